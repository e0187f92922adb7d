"""The shipped nginx configuration before two real replicas."""

import os
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
import pytest

from fertifit.api.settings import MEBIBYTE, Settings
from tests.api.helpers import FIT, log_lines, problem, wait_until
from tests.support.server import free_port, is_up, running_server

NGINX = shutil.which("nginx", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
SHIPPED = Path("deploy/nginx.conf").read_text()
REPLICA = "server fertifit:8000 max_fails=1 fail_timeout=5s;"


@contextmanager
def proxy(*replicas):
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
        with subprocess.Popen(command) as process:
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


def test_the_proxy_admits_what_the_service_does():
    assert f"client_max_body_size {Settings().max_body_bytes // MEBIBYTE}m;" in SHIPPED
