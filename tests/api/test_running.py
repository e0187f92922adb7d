"""Real servers: queues, deadlines, callers who leave, logs, metrics and shutdown."""

import json
import os
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path

import httpx
import psutil
import pytest
import yaml

from fertifit.api import lanes
from tests.api.helpers import (
    AS_JSON,
    ENDLESS,
    FIT,
    client_with,
    log_lines,
    metric,
    problem,
    wait_until,
)
from tests.samples import base
from tests.support.server import SERVE, free_port, running_server

SLOW_FIT = FIT | {"bootstrap": {"replicates": 6000}}
AS_FORM = {"Content-Type": "multipart/form-data; boundary=x"}
IN_FLIGHT = "fertifit_requests_in_flight"


def caller(server):
    return httpx.Client(base_url=server.url, timeout=90)


def started(server, path, request):
    """A request that has been sent, and whose answer has not been read."""
    connection = HTTPConnection("127.0.0.1", server.port, timeout=90)
    connection.request("POST", path, json.dumps(request), AS_JSON)
    return closing(connection)


def test_a_burst_queues(live_server):
    with caller(live_server) as client, ThreadPoolExecutor(64) as pool:
        responses = list(pool.map(lambda _: client.post("/fit", json=FIT), range(64)))
    assert {(r.status_code, r.text) for r in responses} == {(200, responses[0].text)}


def test_an_offer_of_http2_does_not_lose_the_body(live_server):
    offer = {"Connection": "Upgrade, HTTP2-Settings", "Upgrade": "h2c", "HTTP2-Settings": ""}
    with caller(live_server) as client:
        assert client.post("/fit", json=FIT, headers=offer).status_code == 200


def test_under_endless_work_the_rest_is_served_the_excess_refused_and_leaving_stops_it():
    with running_server(queue_length=1) as server, caller(server) as client:
        with started(server, "/fit-batch", ENDLESS), started(server, "/fit-batch", ENDLESS):
            wait_until(lambda: metric(client, IN_FLIGHT) == 2)
            assert client.get("/health").status_code == 200
            assert client.post("/fit", json=FIT).status_code == 200
            for request in (ENDLESS, {"schedules": [base()] * 2000}):
                refusal = client.post("/fit-batch", json=request)
                problem(refusal, 503)
                assert int(refusal.headers["retry-after"]) > 0
        wait_until(lambda: metric(client, IN_FLIGHT) == 0)
        # This needs the thread that the endless work had.
        assert client.post("/fit", json=SLOW_FIT).status_code == 200
        assert [line.get("status") for line in log_lines(server)].count(499) == 2
        assert {line["level"] for line in log_lines(server)} == {"info"}


def test_the_deadline_stops_the_work():
    # Leaving the block waits for the lanes, so this would hang if the work went on.
    with client_with(deadline_seconds=0.3) as client:
        refusal = problem(client.post("/fit-batch", json=ENDLESS), 504)
    assert "FERTIFIT_DEADLINE_SECONDS" in refusal["detail"]


@pytest.mark.skipif(os.name != "posix", reason="It needs signals")
def test_two_workers_add_up_their_metrics_log_no_data_and_finish_before_they_stop():
    fits = 'fertifit_requests_total{method="POST",route="/fit",status="200"}'
    long_fit = FIT | {"model": "beta", "bootstrap": {"replicates": 50_000}}
    private = FIT | {"schedule": base(label="Private")}

    def served_by():
        return [line["process"] for line in log_lines(server) if line.get("route") == "/fit"]

    def fit_afresh(_):
        httpx.post(f"{server.url}/fit", json=private, timeout=90).raise_for_status()

    with running_server(workers=2) as server, caller(server) as client:
        sent = 0
        with ThreadPoolExecutor(8) as pool:
            while len(set(served_by())) < 2:
                sent += len(list(pool.map(fit_afresh, range(8))))
                assert sent < 1000
        wait_until(lambda: len(served_by()) == sent)
        assert metric(client, fits) == sent
        assert metric(client, "fertifit_workers") == 2
        client.get("/Private?Private", headers={"X-Request-ID": "job-17"})
        client.post("/fit", json={"Private": "Private"})
        part = ("Private", b"Private", "text/csv", {"Content-Transfer-Encoding": "Private"})
        client.post("/read-table", files={"file": part})
        client.post("/read-table", content=b"Private", headers=AS_FORM)

        with started(server, "/fit", long_fit) as running:
            wait_until(lambda: metric(client, IN_FLIGHT) == 1)
            server.process.terminate()
            assert json.load(running.getresponse())["bootstrap"]["replicates"] == 50_000
        assert server.process.wait(60) == 0
        assert "Private" not in server.log.read_text()
        (line,) = [line for line in log_lines(server) if line.get("request_id") == "job-17"]
        assert (line["route"], line["status"]) == ("other", 404)


@pytest.mark.parametrize("workers", [1, 2])
def test_the_metrics_port_needs_no_key_and_serves_nothing_else(workers):
    port = free_port()
    with (
        running_server(workers, api_key="key", metrics_port=port) as server,
        caller(server) as client,
        httpx.Client(base_url=f"http://127.0.0.1:{port}") as scraper,
    ):
        problem(client.get("/metrics"), 401)
        client.post("/fit", json=FIT, headers={"X-API-Key": "key"}).raise_for_status()
        wait_until(lambda: metric(scraper, 'fertifit_requests_total{method="POST"') == 1)
        assert metric(scraper, "fertifit_workers") == workers
        assert "hadwiger" not in scraper.get("/models").text + scraper.post("/fit", json=FIT).text
        assert {line["level"] for line in log_lines(server)} == {"info"}


def test_no_metrics_port_is_open_by_default(live_server):
    sockets = psutil.Process(live_server.process.pid).net_connections()
    assert [s.laddr.port for s in sockets if s.status == psutil.CONN_LISTEN] == [live_server.port]


def test_a_metrics_port_in_use_is_named_without_a_traceback():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        environment = os.environ | {"FERTIFIT_METRICS_PORT": str(taken.getsockname()[1])}
        result = subprocess.run(SERVE, env=environment, capture_output=True, text=True, timeout=60)
    assert result.returncode == 1
    assert result.stderr.startswith("FERTIFIT_METRICS_PORT: ")


def test_kubernetes_scrapes_the_metrics_port_and_keeps_it_out_of_the_service():
    deployment, service, *_ = yaml.safe_load_all(Path("deploy/kubernetes.yaml").read_text())
    pod = deployment["spec"]["template"]
    (container,) = pod["spec"]["containers"]
    settings = {each["name"]: each.get("value") for each in container["env"]}
    ports = {each["name"]: str(each["containerPort"]) for each in container["ports"]}
    scraped = pod["metadata"]["annotations"]["prometheus.io/port"]
    assert scraped == settings["FERTIFIT_METRICS_PORT"] == ports["metrics"]
    assert scraped not in [ports[each["targetPort"]] for each in service["spec"]["ports"]]


def test_behind_a_proxy_that_strips_a_prefix_the_docs_point_there():
    with running_server(root_path="/fertility/", api_key="key") as server, caller(server) as client:
        assert "'/fertility/openapi.json'" in client.get("/docs").text
        assert client.get("/openapi.json").json()["servers"] == [{"url": "/fertility"}]
        assert client.get("/docs/assets/swagger-ui.css").status_code == 200
        assert client.post("/fit", json=FIT).status_code == 401


def test_a_worker_has_one_blas_thread():
    script = (
        "import threadpoolctl; from fertifit.api.server import create_worker; create_worker();"
        "print({pool['num_threads'] for pool in threadpoolctl.threadpool_info()} - {1})"
    )
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "2"}
    others = subprocess.check_output([sys.executable, "-c", script], env=environment)
    assert others.strip() == b"set()"


def test_a_bad_setting_is_named_without_a_traceback():
    environment = os.environ | {"FERTIFIT_MAX_ROWS": "many"}
    result = subprocess.run(SERVE, env=environment, capture_output=True, text=True, timeout=60)
    assert result.returncode == 1
    assert result.stderr.startswith("FERTIFIT_MAX_ROWS: ")


def test_work_gives_way_to_refusals_but_never_stops(monkeypatch):
    clock, pauses = [1.0], []
    monkeypatch.setattr(lanes, "perf_counter", lambda: clock[0])
    monkeypatch.setattr(lanes, "sleep", pauses.append)
    way = lanes.RightOfWay()
    for refusals, worked in ((0, 1), (3, 1), (10_000, 0), (0, 1), (0, 1)):
        for _ in range(refusals):
            way.claim()
        clock[0] += worked
        way.give()
    assert pauses == pytest.approx([3 * lanes.REFUSAL_SECONDS, lanes.LONGEST_PAUSE])
