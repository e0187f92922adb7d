"""The shipped nginx configuration before two real replicas."""

import os
import re
import shutil
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from http.client import HTTPResponse
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread
from types import SimpleNamespace

import httpx
import pytest

from fertifit.api.document import EXAMPLES
from fertifit.api.settings import MEBIBYTE, Settings
from tests.api.helpers import FIT, log_lines, problem, wait_until
from tests.support.server import free_port, is_up, running_server

NGINX = shutil.which("nginx", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
SHIPPED = Path("deploy/nginx.conf").read_text()
REPLICA = "server fertifit:8000 max_fails=1 fail_timeout=5s;"


@contextmanager
def proxy(*replicas, errors=None):
    """Only the addresses and the places of files are changed."""
    port = free_port()
    with TemporaryDirectory() as folder:
        # Started by root, nginx works as another user, who must reach its temporary files.
        os.chmod(folder, 0o755)
        changes = {
            "/tmp/": f"{folder}/",
            "/dev/stdout": f"{folder}/access.log",
            "listen 8080": f"listen 127.0.0.1:{port}",
            REPLICA: "".join(REPLICA.replace("fertifit:8000", r.url[7:]) for r in replicas),
        }
        text = SHIPPED
        for old, new in changes.items():
            assert old in text
            text = text.replace(old, new)
        Path(folder, "nginx.conf").write_text(text)
        command = [NGINX, "-e", "stderr", "-p", folder, "-c", "nginx.conf", "-g", "daemon off;"]
        with subprocess.Popen(command, stderr=errors) as process:
            try:
                wait_until(lambda: is_up(port))
                with httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=90) as client:
                    yield client
            finally:
                process.terminate()


def fits_by(replica):
    return sum(line.get("route") == "/fit" for line in log_lines(replica))


@pytest.mark.skipif(not NGINX, reason="nginx is not installed")
def test_stopping_a_replica_under_load_loses_no_request(live_server):
    requests = [FIT | {"bootstrap": {"replicates": 50, "seed": seed}} for seed in range(10)]
    alone = [httpx.post(f"{live_server.url}/fit", json=r, timeout=90).text for r in requests]
    assert len(set(alone)) == 10

    with running_server() as first, running_server() as second, proxy(first, second) as client:
        with ThreadPoolExecutor(12) as pool:
            answers = pool.map(lambda request: client.post("/fit", json=request), requests * 30)
            wait_until(lambda: fits_by(first) >= 20 and fits_by(second) >= 20)
            first.process.terminate()
            first.process.wait(60)
            assert [answer.text for answer in answers] == alone * 30
        assert fits_by(second) > fits_by(first) + 20

        problem(client.post("/fit", content=b" " * (Settings().max_body_bytes + 1)), 413)
        second.process.terminate()
        second.process.wait(60)
        refusal = client.post("/fit", json=FIT)
        problem(refusal, 503)
        assert refusal.headers["retry-after"]


def sent_raw(port, target, headers=""):
    """In pieces, as over a network. httpx would not send so long a query, nor a malformed one."""
    table = EXAMPLES["read_table"]
    head = f"POST {target} HTTP/1.1\r\nHost: x\r\nContent-Length: {len(table)}\r\n{headers}\r\n"
    message = (head + table).encode()
    with socket.create_connection(("127.0.0.1", port), timeout=60) as connection:
        for start in range(0, len(message), 10_000):
            connection.sendall(message[start : start + 10_000])
            time.sleep(0.01)
        with HTTPResponse(connection) as answer:
            answer.begin()
            return httpx.Response(answer.status, headers=answer.getheaders(), content=answer.read())


@pytest.mark.skipif(not NGINX, reason="nginx is not installed")
def test_a_long_query_gets_an_answer_or_a_problem(live_server):
    def selecting(count):
        return "/read-table?" + "&".join(["select=age=15..49"] * count)

    def header_of(length):
        return f"Cookie: {'x' * length}\r\n"

    expected = sent_raw(live_server.port, selecting(1)).json()["schedules"]
    with proxy(live_server) as client:
        port = client.base_url.port
        for where in (port, live_server.port):
            for count, length in ((500, 1), (3600, 1), (3600, 65_000)):
                answer = sent_raw(where, selecting(count), header_of(length))
                assert answer.json()["schedules"] == expected
        problem(sent_raw(port, selecting(3700)), 414)
        problem(sent_raw(port, selecting(1), header_of(70_000)), 431)
        problem(sent_raw(port, "/read-table?select=area=New York"), 400)
        problem(client.get("/metrics"), 404)


def test_the_proxy_admits_what_the_service_does():
    assert f"client_max_body_size {Settings().max_body_bytes // MEBIBYTE}m;" in SHIPPED


@contextmanager
def dying_replica(seconds, received):
    """Answers a GET, and drops the connection so many seconds into any POST."""

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"

        def do_GET(self):
            self.send_response_only(200)
            self.send_header("Content-Length", "0")
            self.end_headers()

        def do_POST(self):
            received.append(self.path)
            time.sleep(seconds)
            self.close_connection = True

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, args=(0.05,)).start()
        try:
            yield SimpleNamespace(url=f"http://127.0.0.1:{server.server_port}")
        finally:
            server.shutdown()


@pytest.mark.skipif(not NGINX, reason="nginx is not installed")
@pytest.mark.parametrize(("seconds", "most"), [(0, 2), (2, 1)])
def test_a_fatal_request_spares_the_other_replicas_and_is_not_logged(tmp_path, seconds, most):
    received = []
    with ExitStack() as stack:
        replicas = [stack.enter_context(dying_replica(seconds, received)) for _ in range(3)]
        errors = stack.enter_context((tmp_path / "errors").open("wb"))
        client = stack.enter_context(proxy(*replicas, errors=errors))
        # These would leave open connections, failures on which nginx does not count.
        for _ in range(6):
            client.get("/health")
        problem(client.post("/read-table?select=region%3DSecret", content=b"x"), 503)
        assert 1 <= len(received) <= most
        assert client.get("/health").status_code == 200
    assert "Secret" not in (tmp_path / "errors").read_text()


def test_compose_has_a_replica_to_spare_and_memory_for_its_tmpfs():
    compose = Path("docker-compose.yml").read_text()

    def mebibytes(before):
        sizes = re.findall(before + r"(\d+)([mg])", compose)
        return [int(number) * (1024 if unit == "g" else 1) for number, unit in sizes]

    (worker, nginx), (worker_tmp, nginx_tmp) = mebibytes("memory: "), mebibytes("/tmp:size=")
    assert worker - worker_tmp >= 1024
    assert nginx - nginx_tmp >= 256
    tries = re.search(r"proxy_next_upstream_tries (\d+);", SHIPPED)[1]
    assert int(re.search(r"replicas: (\d+)", compose)[1]) > int(tries)
