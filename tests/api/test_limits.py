import json
import socket
import sys
from pathlib import Path

import httpx
import psutil
import pytest

from fertifit.api.limits import checked_work
from fertifit.api.settings import Settings
from fertifit.operations.fit_batch import fit_batch
from fertifit_schemas.common import Schedule
from fertifit_schemas.fit import FitBatchRequest
from tests.api.helpers import AS_JSON, FIT, client_with, pointers, problem
from tests.samples import base
from tests.support.server import running_server

BATCH = {"model": "hadwiger", "schedules": [base()] * 3, "bootstrap": {"replicates": 10}}
SPLITS = {"schedules": [base()] * 3}
WOMEN = [{"year": y, "age": 15, "width": 35, "women": 1000} for y in (2030, 2031, 2032)]
PROJECTION = {"base": base(), "population": WOMEN}
AGED = {"base": base(), "population": WOMEN[:1], "last_year": 2039}
# Two regions, each with 7 rows of history and one of women, who are aged over ten years.
REGIONS = {
    "regions": [{"history": [base(year=2029)], "population": WOMEN[:1]}] * 2,
    "last_year": 2039,
}
TABLE = Path("examples/five_year.csv").read_bytes()


@pytest.mark.parametrize(
    ("setting", "needed", "path", "body", "status", "pointer"),
    [
        ("max_body_bytes", len(json.dumps(FIT)), "/fit", FIT, 413, ""),
        ("max_schedules", 3, "/fit-batch", BATCH, 422, "/schedules"),
        ("max_rows", 21, "/fit-batch", BATCH, 422, "/schedules"),
        ("max_rows", 10, "/project-births", PROJECTION, 422, "/base"),
        ("max_years", 3, "/project-births", PROJECTION, 422, "/population"),
        ("max_years", 10, "/project-births", AGED, 422, "/population"),
        ("max_years", 10, "/project-regions", REGIONS, 422, "/regions"),
        ("max_rows", 2 * (7 + 1), "/project-regions", REGIONS, 422, "/regions"),
        ("max_rows", 14, "/chart", {"curves": [base()] * 2}, 422, "/curves"),
        ("max_replicates", 10, "/fit-batch", BATCH, 422, "/bootstrap/replicates"),
        ("max_work", 3 * 35 * (10 + 10), "/fit-batch", BATCH, 422, "/bootstrap/replicates"),
        ("max_schedules", 3, "/split-batch", SPLITS, 422, "/schedules"),
        ("max_work", 3 * 35 * 200, "/split-batch", SPLITS, 422, "/schedules"),
    ],
)
def test_a_limit_admits_its_value_and_refuses_more(setting, needed, path, body, status, pointer):
    def post(limit):
        with client_with(**{setting: limit}) as client:
            return client.post(path, content=json.dumps(body), headers=AS_JSON)

    assert post(needed).status_code == 200
    refusal = problem(post(needed - 1), status)
    assert f"FERTIFIT_{setting.upper()}" in refusal["detail"]
    assert f"{needed - 1:,}" in refusal["detail"]
    assert pointers(refusal) == [pointer]


def test_the_limits_of_files_come_from_the_settings(client):
    assert client.post("/read-table", content=TABLE).status_code == 200
    with client_with(max_cells=10) as strict:
        assert "10 cells" in problem(strict.post("/read-table", content=TABLE), 422)["detail"]
    with client_with(max_rows=6) as strict:
        assert pointers(problem(strict.post("/read-table", content=TABLE), 422)) == ["/select"]
        assert strict.post("/read-table?select=age=15..30", content=TABLE).status_code == 200


@pytest.mark.parametrize(
    ("schedules", "ages", "width", "model", "replicates"),
    [
        (2000, range(12, 56), 1, None, 200),
        (2859, range(15, 45, 5), 5, None, 200),
        (1, range(12, 56), 1, None, 10_000),
        (10_000, range(15, 50), 1, "gamma", 200),
    ],
)
def test_the_default_limits_lie_above_real_use(schedules, ages, width, model, replicates):
    rows = [{"age": age, "width": width, "births": 12345.67, "exposure": 123456.78} for age in ages]
    request = FitBatchRequest(
        model=model,
        schedules=[Schedule(rows=rows)] * schedules,
        bootstrap={"replicates": replicates},
    )
    settings = Settings()
    assert (
        checked_work(request, fit_batch.cost(request), settings)
        >= schedules * len(ages) * replicates
    )
    assert schedules <= settings.max_schedules
    assert schedules * len(json.dumps({"rows": rows})) < settings.max_body_bytes


def test_absurd_widths_are_the_rows_fault_not_a_limits(client):
    schedule = {"rows": [{"age": 15, "width": 2**31 - 1, "rate": 0.1}]}
    refusal = problem(client.post("/fit", json={"schedule": schedule}), 422)
    assert pointers(refusal)[0].startswith("/schedule/rows/0")


def test_settings_come_from_the_environment(monkeypatch):
    monkeypatch.setenv("FERTIFIT_MAX_ROWS", "12")
    monkeypatch.setenv("FERTIFIT_API_KEY", "")
    assert (Settings().max_rows, Settings().api_key) == (12, None)


def test_every_setting_is_documented():
    manual = (
        Path("docs/reference/http.md").read_text()
        + Path("docs/reference/deployment.md").read_text()
    )
    assert [n for n in Settings.model_fields if f"`FERTIFIT_{n.upper()}`" not in manual] == []


@pytest.fixture(scope="module")
def capped():
    """A server that may take only 500 MB more than it starts with, and a minute of processor."""
    if sys.platform != "linux":
        pytest.skip("The caps need Linux")
    with running_server(stall_seconds=2) as server, httpx.Client(base_url=server.url) as client:
        process = psutil.Process(server.process.pid)
        room = process.memory_info().data + 500 * 10**6
        seconds = int(sum(process.cpu_times()[:2])) + 60
        process.rlimit(psutil.RLIMIT_DATA, (room, room))
        process.rlimit(psutil.RLIMIT_CPU, (seconds, seconds))
        client.timeout = 120
        yield server, client
        assert client.post("/fit", json=FIT).status_code == 200


@pytest.mark.parametrize(
    ("head", "item", "count", "tail"),
    [
        ('{"schedules": [', "{},", 15_000_000, "{}]}"),
        ('{"schedules": [', "{},", 1_000_000, "{}]}"),
        ('{"schedules": [{"rows": [', "{},", 1_000_000, "{}]}]}"),
        ('{"standard_schedule": {"rows": [', "1,", 3_000_000, "1]}}"),
        ('{"parameters": [', "{},", 390_000, "{}]}"),
        ('{"model": "', "x", 40_000_000, '"}'),
        ("", "[", 3_000_000, ""),
        ('{"bootstrap": {"replicates": 50000}, "schedules": [', json.dumps(base()) + ",", 999,
         json.dumps(base()) + "]}"),
    ],
    ids=["values", "schedules", "rows", "numbers", "faults", "text", "nesting", "work"],
)  # fmt: skip
def test_huge_requests_are_refused_under_caps(capped, head, item, count, tail):
    response = capped[1].post("/fit-batch", content=head + item * count + tail, headers=AS_JSON)
    problem(response, 422)
    assert len(response.content) < 10_000


def test_a_chunked_body_is_counted_as_it_arrives(capped):
    chunks = (b" " * 2**20 for _ in range(60))
    problem(capped[1].post("/fit", content=chunks, headers=AS_JSON), 413)


@pytest.mark.parametrize(("declared", "status"), [(10**12, b"413"), (100, b"408")])
def test_a_body_that_never_comes_is_not_awaited(capped, declared, status):
    with socket.create_connection(("127.0.0.1", capped[0].port), timeout=60) as connection:
        connection.sendall(
            b"POST /fit HTTP/1.1\r\nHost: x\r\nContent-Length: %d\r\n\r\n" % declared
        )
        assert connection.recv(1000).split()[1] == status
