import csv
import gc
import io
import json
import re
import tempfile
import time
import tracemalloc
from pathlib import Path

import openpyxl
import pytest

from fertifit.api.document import EXAMPLES
from fertifit.api.media_types import CSV, JSON, SVG, XLSX
from fertifit.api.messages import formats
from fertifit.api.messages.files import _parts_in
from fertifit.api.messages.formats import preferred
from fertifit.operations.fit_batch import fit_batch
from fertifit.operations.split_batch import split_batch
from fertifit_schemas.fit import FitBatchRequest
from fertifit_schemas.split_batch import SplitBatchRequest
from tests.api.helpers import FIT, pointers, problem
from tests.samples import base

BIRTHS = b"age,births\n15-19,120\n20-24,480\n25-29,1010\n30-34,1180\n35-39,610\n40-44,130\n"
WOMEN = b"age,women\n" + b"".join(b"%d-%d,10000\n" % (age, age + 4) for age in range(15, 45, 5))


def test_health_and_every_answer_name_the_version(client):
    health = client.get("/health").json()
    assert health["status"] == "ok"
    for response in (client.post("/fit", json=FIT), client.get("/none"), client.head("/health")):
        assert response.headers["x-fertifit-version"] == health["version"]


def test_the_docs_load_nothing_from_elsewhere(client):
    page = client.get("/docs").text
    assert "//" not in page
    assets = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(assets) == 3
    assert [client.get(asset).status_code for asset in assets] == [200] * 3


@pytest.mark.parametrize("count", [1, 3, 420])
def test_a_batch_sent_in_pieces_is_the_operations_own_json(client, count, monkeypatch):
    monkeypatch.setattr(formats, "MOST_IN_MEMORY", 100_000)
    schedules = [base(label=f'"results":[{n}') for n in range(count - 1)] + [{"rows": []}]
    request = {"model": "hadwiger", "bootstrap": {"replicates": 0}, "schedules": schedules}
    response = client.post("/fit-batch", json=request)
    assert response.text == fit_batch(FitBatchRequest(**request)).model_dump_json()
    assert int(response.headers["content-length"]) == len(response.content)


def test_a_batch_of_splits_is_the_operations_own_json(client):
    request = {"method": "hfd", "schedules": [base(), {"rows": []}, base(label="Last")]}
    response = client.post("/split-batch", json=request)
    assert response.text == split_batch(SplitBatchRequest(**request)).model_dump_json()
    assert "1 of 3 schedules could not be split" in response.json()["warnings"][0]["message"]


@pytest.mark.parametrize(
    ("accept", "expected"),
    [
        ("", JSON),
        ("*/*", JSON),
        ("text/csv, */*", CSV),
        ("TEXT/*", CSV),
        ("application/json;q=0.5, text/csv", CSV),
        ("application/json, text/plain, */*", JSON),
        ("text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2", JSON),
        ("application/json;q=0, */*", CSV),
        ("application/problem+json", JSON),
        ("application/problem+json, text/csv;q=0.1", CSV),
        ("application/json; charset=utf-8", JSON),
        (", text/csv,,", CSV),
    ],
)
def test_the_accept_header_chooses_the_format(accept, expected):
    assert preferred(accept, [JSON, CSV, XLSX]).media_type == expected


@pytest.mark.parametrize(
    ("path", "body"),
    [("/fit", json.dumps(FIT)), ("/fit-batch", EXAMPLES["read_table"])],
    ids=range(2),
)
def test_every_line_of_accept_is_read(client, path, body):
    lines = [("Accept", f"{JSON}; q=0.5"), ("Accept", f"{CSV}; table=parameters")]
    answer = client.post(path, content=body, headers=lines)
    assert answer.headers["content-type"].startswith(CSV)
    assert answer.text == client.post(path, content=body, headers=lines[1:]).text


@pytest.mark.parametrize(
    ("accept", "status"),
    [("json", 406), ("a/b/c", 406), ("*/*; q=0", 406), ('text/csv; a="' + ";" * 60_000, 431)],
    ids=range(4),
)
def test_an_unusable_accept_is_refused(client, accept, status):
    assert (
        "Accept"
        in problem(client.post("/fit", json=FIT, headers={"Accept": accept}), status)["detail"]
    )


def test_csv_and_xlsx_hold_the_numbers_of_the_json(client):
    def answer(accept):
        return client.post("/fit", json=FIT, headers={"Accept": accept})

    def column(accept, name):
        return [float(row[name]) for row in csv.DictReader(io.StringIO(answer(accept).text))]

    result = answer(JSON).json()
    fitted = [row["fitted"] for row in result["rows"]]
    assert answer(CSV).headers["content-type"] == "text/csv; charset=utf-8"
    assert column(CSV, "fitted") == fitted
    assert column(f"{CSV}; table=parameters", "value") == [p["value"] for p in result["parameters"]]
    header, *rows = openpyxl.load_workbook(io.BytesIO(answer(XLSX).content))["rates"].values
    assert [row[header.index("fitted")] for row in rows] == pytest.approx(fitted, rel=1e-14)
    assert "parameters" in problem(answer(f"{CSV}; table=none"), 422)["detail"]
    assert CSV in problem(answer("application/xml"), 406)["detail"]


@pytest.mark.parametrize("operation", sorted(EXAMPLES.keys() - {"chart"}))
@pytest.mark.parametrize("accept", [CSV, XLSX])
def test_every_result_can_be_a_table(client, operation, accept):
    example = EXAMPLES[operation]
    body = example if isinstance(example, str) else json.dumps(example)
    path = "/" + operation.replace("_", "-")
    response = client.post(path, content=body, headers={"Accept": accept})
    assert response.status_code == 200
    assert response.headers["content-type"].startswith(accept)


def test_an_answer_can_be_sent_back_for_a_chart(client):
    response = client.post("/chart", json={"curves": [client.post("/fit", json=FIT).json()]})
    assert response.headers["content-type"] == SVG
    assert "<svg" in response.text


@pytest.mark.parametrize("kind", ["text/csv", "application/x-www-form-urlencoded", JSON])
def test_a_file_is_read_whatever_its_content_type(client, kind):
    data = Path("examples/history.csv").read_bytes()
    query = "select=year=2000&select=year=2001"
    answer = client.post(f"/read-table?{query}", content=data, headers={"Content-Type": kind})
    assert [schedule["year"] for schedule in answer.json()["schedules"]] == [2000, 2001]


def test_a_form_joins_births_to_women(client):
    answer = client.post("/read-table", files={"file": BIRTHS, "exposure": WOMEN}).json()
    first = answer["schedules"][0]["rows"][0]
    assert (first["births"], first["exposure"]) == (120, 10000)
    batch = client.post("/fit-batch", json={"model": "gamma", "schedules": answer["schedules"]})
    assert batch.json()["results"][0]["fit"]["converged"]


@pytest.mark.parametrize(
    ("query", "pointer"),
    [("shet=1", "/shet"), ("width=x", "/width"), ("unit=%ff", "/unit"), ("year=1&year=2", "/year")],
)
def test_a_bad_option_of_a_file_is_pointed_at(client, query, pointer):
    assert pointers(problem(client.post(f"/read-table?{query}", content=BIRTHS), 422)) == [pointer]


def test_a_query_of_many_names_is_refused_without_holding_up_the_worker(client):
    query = "&".join(f"{number:x}" for number in range(13_000))
    start = time.process_time()
    problem(client.post(f"/read-table?{query}", content=BIRTHS), 422)
    assert time.process_time() - start < 1


def test_bad_forms_are_explained(client):
    problem(client.post("/read-table", files={"exposure": WOMEN}), 422)
    problem(client.post("/read-table", files={"file": BIRTHS}, data={"sheet": "1"}), 422)
    for kind in ("multipart/form-data", "multipart/form-data; boundary=x"):
        for body in (BIRTHS, b"--x\r\nContent-Disposition: form-data; name=file\r\n\r\nage"):
            problem(client.post("/read-table", content=body, headers={"Content-Type": kind}), 400)


def form_of(*parts):
    """Each part is what follows `name=` in its head, and its bytes."""
    opening = b"--x\r\nContent-Disposition: form-data; name="
    body = b"".join(opening + head + b"\r\n\r\n" + data + b"\r\n" for head, data in parts)
    return {
        "content": body + b"--x--",
        "headers": {"Content-Type": "multipart/form-data; boundary=x"},
    }


@pytest.mark.parametrize("head", [b"file", b'file; filename="a.csv"', b'file; filename=""'])
def test_a_part_keeps_its_bytes_and_stays_off_the_disk(head, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "/no/such/folder")
    data = bytes(range(256)) * 8000
    assert _parts_in(form_of((head, data))["content"], b"x", ["file"])["file"].content == data


def test_a_form_is_freed_without_the_collector():
    """A worker collects seldom, so forms that were left in cycles would fill its memory."""
    body = form_of((b"file; filename=a", bytes(1_000_000)))["content"]
    gc.disable()
    tracemalloc.start()
    try:
        _parts_in(body, b"x", ["file"])
        assert tracemalloc.get_traced_memory()[0] < 100_000
    finally:
        tracemalloc.stop()
        gc.enable()


@pytest.mark.parametrize(
    ("parts", "status"),
    [
        ([(b"file", BIRTHS)] * 2, 422),
        ([(b"file; filename=a", b"")] * 100_000, 422),
        ([(b"file" + b"\r\nA: b" * 100_000, BIRTHS)], 400),
        ([(b"file" + b";" * 1_000_000, BIRTHS)], 400),
        ([(b"file\r\nContent-Transfer-Encoding: base64", b"a")], 400),
    ],
    ids=["twice", "parts", "headers", "long header", "base64"],
)
def test_an_unsound_form_is_refused(client, parts, status):
    problem(client.post("/read-table", **form_of(*parts)), status)
