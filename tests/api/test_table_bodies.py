"""A table as the body of /fit-batch and /split-batch."""

import csv
import gzip
import io
import json
import threading
from hashlib import sha256

import openpyxl
import pytest

from fertifit.api.media_types import CSV, JSON, XLSX
from fertifit.api.messages.query import AnswerOptions, work_options
from fertifit.api.route_classes import operation_route
from fertifit.operations import OPERATIONS, operation_named
from fertifit.read import source
from tests.api.helpers import AS_JSON, client_with, metric, pointers, problem
from tests.samples import BASE_RATES, EXAMPLES, base

AREAS, AGES = ("Åre", "Örebro"), [f"{age}-{age + 4}" for age in range(15, 50, 5)]
RECORDS = [
    {"area": area, "age": age, "rate": rate}
    for area in AREAS
    for age, rate in zip(AGES, BASE_RATES, strict=True)
]
JSON_STAT = {
    "version": "2.0",
    "class": "dataset",
    "label": "Age-specific fertility rates",
    "id": ["area", "age"],
    "size": [2, 7],
    "dimension": {"area": {"category": {"index": AREAS}}, "age": {"category": {"index": AGES}}},
    "value": BASE_RATES * 2,
}
FORM = "application/x-www-form-urlencoded"
QUICKLY = "/fit-batch?model=hadwiger&bootstrap=0"


def as_csv(records):
    lines = [records[0], *(record.values() for record in records)]
    return "".join(",".join(map(str, line)) + "\n" for line in lines).encode()


TABLE = as_csv(RECORDS)


def rows_of(response):
    assert response.headers["content-type"] == "text/csv; charset=utf-8", response.text
    return list(csv.DictReader(io.StringIO(response.text)))


@pytest.mark.parametrize(
    ("path", "query", "options"),
    [
        ("/fit-batch", "borrow_strength=TRUE", {"borrow_strength": True}),
        (
            "/fit-batch",
            "model=gamma&bootstrap=20&seed=3&confidence=0.8&errors=misfit",
            {"model": "gamma", "bootstrap": {"replicates": 20, "seed": 3}}
            | {"confidence": 0.8, "errors": "misfit"},
        ),
        (
            "/split-batch",
            "method=hfd&open_last_group=true",
            {"method": "hfd", "open_last_group": True},
        ),
    ],
)
def test_one_call_gives_what_reading_and_a_request_give(client, path, query, options):
    reading = "age_definition=reached&select=age=15..44"
    table = client.post(f"/read-table?{reading}", content=TABLE).json()
    expected = client.post(path, json=options | {"schedules": table["schedules"]}).json()
    answer = client.post(f"{path}?{query}&{reading}&format=json", content=TABLE).json()
    assert answer["results"] == expected["results"]
    assert [item["error"] for item in answer["results"]] == [None, None]
    assert answer["warnings"][0]["message"] == table["reading"]["summary"]


@pytest.mark.parametrize(
    ("body", "kinds"),
    [
        (TABLE, [CSV, "application/octet-stream", "text/plain", FORM, JSON, None]),
        (gzip.compress(TABLE, mtime=0), ["application/gzip", FORM, None]),
        (json.dumps(RECORDS), [JSON, FORM, None]),
        (json.dumps({"data": RECORDS}), [JSON]),
        (json.dumps({"rates": RECORDS}), ["application/octet-stream"]),
        (json.dumps(JSON_STAT), [JSON, FORM, None]),
    ],
    ids=["csv", "gzip", "records", "data", "wrapped", "json-stat"],
)
def test_a_table_is_known_under_the_labels_that_clients_give_it(client, body, kinds):
    expected = [(record["area"], record["rate"]) for record in RECORDS]
    for kind in kinds:
        answer = client.post(QUICKLY, content=body, headers={"Content-Type": kind} if kind else {})
        assert [(row["area"], float(row["observed"])) for row in rows_of(answer)] == expected


def test_a_form_joins_births_to_women(client):
    births = as_csv([{"age": age, "births": 100 + n} for n, age in enumerate(AGES)])
    women = as_csv([{"age": age, "women": 2000} for age in AGES])
    first, *_ = rows_of(client.post(QUICKLY, files={"file": births, "exposure": women}))
    assert [float(first[name]) for name in ("births", "exposure", "observed")] == [100, 2000, 0.05]
    assert pointers(problem(client.post(QUICKLY, content=births), 422)) == ["/exposure"]


def test_a_header_tells_a_tables_warnings_from_its_notes(client):
    survey = (EXAMPLES / "survey.csv").read_bytes()
    sound = client.post("/fit-batch", content=survey)
    assert "model_chosen" in rows_of(sound)[0]["warnings"]
    assert "X-Fertifit-Warnings" not in sound.headers
    doubtful = client.post("/fit-batch?model=hadwiger", content=survey)
    assert doubtful.headers["X-Fertifit-Warnings"] == "curve_misfit"


def test_a_request_is_answered_and_refused_as_it_was_before_tables(client):
    request = json.dumps({"model": "gamma", "schedules": [base()]}, indent=1)
    for headers in ({}, AS_JSON):
        assert client.post("/fit-batch", content=request, headers=headers).json()["results"]
        problem(client.post("/fit-batch?model=beta", content=request, headers=headers), 400)
    problem(client.post("/fit-batch", content=request, headers={"Content-Type": FORM}), 415)
    problem(client.post("/fit-batch", content=request, headers={"Accept": "text/xml"}), 406)
    for broken in ("", request[:-1], "@request.json", request.encode("utf-16")):
        problem(client.post("/fit-batch", content=broken, headers=AS_JSON), 400)
    for lacking in ({}, {"model": "gamma"}, {"schedule": base()}):
        assert "/schedules" in pointers(problem(client.post("/fit-batch", json=lacking), 422))
    assert pointers(problem(client.post("/fit-batch", json=[base()]), 422)) == [""]


def test_a_file_that_curl_has_stripped_of_its_line_ends_is_explained(client):
    body = TABLE.replace(b"\n", b"")
    refusal = client.post("/fit-batch", content=body, headers={"Content-Type": FORM})
    assert "--data-binary" in problem(refusal, 415)["detail"]


@pytest.mark.parametrize(
    ("accept", "query", "expected"),
    [
        ("*/*", "", CSV),
        ("application/json, text/xml, application/xml, */*", "", CSV),
        (JSON, "", JSON),
        (XLSX, "", XLSX),
        (JSON, "&format=csv", CSV),
        ("text/html", "&format=xlsx", XLSX),
    ],
)
def test_the_answer_is_csv_unless_another_is_asked_for(client, accept, query, expected):
    answer = client.post(QUICKLY + query, content=TABLE, headers={"Accept": accept})
    assert answer.headers["content-type"].startswith(expected)


def test_the_table_is_chosen_in_the_query_or_in_accept(client):
    by_query = client.post(f"{QUICKLY}&table=summary", content=TABLE)
    by_header = client.post(QUICKLY, content=TABLE, headers={"Accept": f"{CSV}; table=summary"})
    assert [row["area"] for row in rows_of(by_query)] == list(AREAS)
    assert by_header.text == by_query.text
    both = client.post(f"{QUICKLY}&format=csv", content=TABLE, headers=by_header.request.headers)
    assert both.text == by_query.text


def test_a_csv_for_excel_differs_by_its_byte_order_mark_alone(client):
    expected = b"\xef\xbb\xbf" + client.post(QUICKLY, content=TABLE).content
    assert client.post(f"{QUICKLY}&excel=true", content=TABLE).content == expected
    accept = {"Accept": f"{CSV}; excel=true"}
    assert client.post(QUICKLY, content=TABLE, headers=accept).content == expected


def test_a_workbook_records_its_source_and_options(client):
    def about(path, **body):
        workbook = client.post(path, headers={"Accept": XLSX}, **body).content
        _, *rows = openpyxl.load_workbook(io.BytesIO(workbook))["about"].values
        return {name: value for _, name, value in rows}.items()

    digest = {"SHA-256": sha256(TABLE).hexdigest()}
    facts = about(f"{QUICKLY}&select=area=Åre", files={"file": ("län.csv", TABLE)})
    assert (
        facts >= (digest | {"name": "län.csv", "model": "hadwiger", "select": "area=Åre"}).items()
    )
    assert "table_read" in dict(facts)
    assert about("/read-table", content=TABLE) >= digest.items()
    assert ("method", "hfd") in about("/split", json={"schedule": base(), "method": "hfd"})


@pytest.mark.parametrize("path", [QUICKLY, "/split-batch?method=hfd"])
def test_the_readers_doubts_reach_every_format(client, path):
    table = TABLE.replace(b"35-39,%a" % BASE_RATES[4], b"35-39,..", 1)
    doubts = client.post("/read-table", content=table).json()["warnings"]
    assert doubts
    assert client.post(f"{path}&format=json", content=table).json()["warnings"][1:] == doubts
    workbook = client.post(f"{path}&format=xlsx", content=table).content
    sheet = openpyxl.load_workbook(io.BytesIO(workbook))["warnings"]
    first, *_ = rows_of(client.post(path, content=table))
    for doubt in doubts:
        assert doubt["message"] in first["warning_messages"]
        assert any(doubt["message"] in row for row in sheet.values)


@pytest.mark.parametrize("path", [QUICKLY, "/split-batch?method=hfd"])
def test_a_warning_about_the_whole_file_is_on_every_row_and_a_note_on_the_first_schedule(
    client, path
):
    table = as_csv([record | {"rate": round(100 * record["rate"], 2)} for record in RECORDS])
    rows = rows_of(client.post(path, content=table))
    assert all("unit_guessed" in row["warnings"].split() for row in rows)
    assert {row["area"] for row in rows if "table_read" in row["warnings"].split()} == {AREAS[0]}
    assert sum("unit_guessed" in row["warning_messages"] for row in rows) == 1


@pytest.mark.parametrize(
    ("call", "pointer", "advice"),
    [
        ("/fit-batch?modle=gamma", "/modle", "Did you mean `model`?"),
        ("/fit-batch?selct=area=x", "/selct", "Did you mean `select`?"),
        ("/split-batch?bootstrap=0", "/bootstrap", "no such field"),
        ("/fit-batch?model=hadwigger", "/model", "hadwiger"),
        ("/fit-batch?model=gamma&model=beta", "/model", "only once"),
        ("/fit-batch?confidence=95", "/confidence", "too large"),
        ("/fit-batch?confidence=nan", "/confidence", "finite"),
        ("/fit-batch?bootstrap=-1", "/bootstrap", "too small"),
        ("/fit-batch?replicates=0", "/replicates", "as `bootstrap`"),
        ("/fit-batch?seed=9999999999", "/seed", "too large"),
        ("/fit-batch?as_population=true", "/as_population", "Remove it"),
        ("/fit-batch?format=xls", "/format", "xlsx"),
        ("/fit-batch?format=json&table=summary", "/table", "format=csv"),
        ("/fit-batch?format=xlsx&excel=true", "/excel", "format=csv"),
        ("/split-batch?table=parameters", "/table", "summary"),
        ("/split-batch?method=hfd&model=gamma", "/model", "Leave one out"),
        ("/split-batch?select=area=Lund", "/select", "Örebro"),
    ],
)
def test_a_bad_option_is_pointed_at(client, call, pointer, advice):
    refusal = problem(client.post(call, content=TABLE), 422)
    assert pointers(refusal) == [pointer]
    assert advice in refusal["detail"]


@pytest.mark.parametrize("name", OPERATIONS)
def test_no_two_options_of_a_query_share_a_name(name):
    operation = operation_named(name)
    names = [*work_options(operation), *AnswerOptions.model_fields, *operation.reading]
    if name == "evaluate":
        # It is that of the table, if there is one, and else that of the rows.
        names.remove("age_definition")
    assert len(names) == len(set(names))


@pytest.mark.parametrize(
    ("setting", "needed", "call", "status", "pointer"),
    [
        ("max_body_bytes", len(TABLE), QUICKLY, 413, ""),
        ("max_rows", 14, QUICKLY, 422, "/select"),
        ("max_schedules", 2, QUICKLY, 422, "/select"),
        ("max_replicates", 10, "/fit-batch?bootstrap=10", 422, "/bootstrap"),
        ("max_work", 2 * 35 * 10, QUICKLY, 422, "/select"),
    ],
)
def test_the_limits_hold_for_a_table(setting, needed, call, status, pointer):
    def post(limit):
        with client_with(**{setting: limit}) as client:
            return client.post(call, content=TABLE)

    assert post(needed).status_code == 200
    refusal = problem(post(needed - 1), status)
    assert f"FERTIFIT_{setting.upper()}" in refusal["detail"]
    assert pointers(refusal) == [pointer]


def test_a_small_file_that_asks_for_much_work_moves_to_the_slow_lane(monkeypatch):
    steps = []

    def watch(module, name):
        def watched(*arguments, **keywords):
            steps.append((name, threading.current_thread().name.partition("_")[0]))
            return original(*arguments, **keywords)

        original = getattr(module, name)
        monkeypatch.setattr(module, name, watched)

    watch(source, "read_table")
    watch(operation_route, "encode")
    with client_with(queue_length=0) as client:
        rows_of(client.post(QUICKLY, content=TABLE))
        assert steps == [("read_table", "quick"), ("encode", "quick")]
        rows_of(client.post("/fit-batch?model=hadwiger&bootstrap=3000", content=TABLE))
        assert steps[2:] == [("read_table", "quick"), ("read_table", "slow"), ("encode", "slow")]
        assert metric(client, "fertifit_requests_in_flight") == 0


def test_the_deadline_holds_for_a_table():
    with client_with(deadline_seconds=0.3) as client:
        problem(client.post("/fit-batch?model=coale_trussell&bootstrap=50000", content=TABLE), 504)
