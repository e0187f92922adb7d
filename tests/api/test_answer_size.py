"""Every route is limited by the size of its answer, before the work, and writing can be stopped."""

import io
import zipfile

import numpy as np
import pytest

import fertifit
from fertifit.api.limits import answer_bytes, checked_work
from fertifit.api.media_types import CSV, JSON, TABLES, XLSX
from fertifit.api.messages.formats import Format, encode
from fertifit.api.route_classes.work_route import SMALL_WORK
from fertifit.api.routes import router
from fertifit.api.settings import Settings
from fertifit.core.interrupt import watched_by
from fertifit.operations import OPERATIONS, costs
from fertifit.present import json_text
from fertifit.present.tables import tidy
from tests.api.helpers import client_with, pointers, problem
from tests.contract.recordings import examples
from tests.samples import EXAMPLES, base

ROUTES = {route.path: route for route in router.routes}
HISTORY = [
    each.model_dump() for each in fertifit.read_table(EXAMPLES / "history.csv").schedules[-8:]
]
WOMEN = [{"year": 2025, "age": age, "women": 1000} for age in range(15, 50)]
PAST_WOMEN = [row | {"year": year} for year in range(1970, 2025) for row in WOMEN]
LONG = [{"name": f"key {n}", "value": "é" * 500} for n in range(10)]
LEVEL = {"tfr": 1.5, "mean_age": 30}


def variants(count):
    rows = [[{"year": 2040, "tfr": 1.2 + n / 30}] for n in range(count)]
    return [{"name": f"Variant {n}", "assumptions": own} for n, own in enumerate(rows)]


def regions(count, years, scenarios):
    parts = [{"label": f"R{n}", "history": HISTORY, "population": WOMEN} for n in range(count)]
    return {"regions": parts, "last_year": 2024 + years, "scenarios": variants(scenarios)}


def drawn(count, years):
    fields = {"history": HISTORY, "population": WOMEN, "last_year": 2024 + years}
    return fields | {"trajectories": {"count": count}}


PROJECTIONS = [
    ("/project-regions", regions(3, 12, 2)),
    ("/project-births", drawn(20, 10)),
    ("/project-births", {"history": HISTORY, "population": PAST_WOMEN, "last_year": 2027}),
    ("/project-births", {"history": HISTORY, "last_year": 2060, "scenarios": variants(3)}),
    ("/project-births", {"base": base(year=1950), "last_year": 2060}),
    ("/project-births", {"base": base(keys=LONG), "population": WOMEN, "model": "gamma"}),
    ("/project-births", {"assumptions": [{"year": 1900} | LEVEL], "last_year": 2060}),
    ("/project-births", {"rates": [base(year=1990), base(year=2000)], "last_year": 2060}),
]
OTHERS = [
    ("/fit-batch", {"schedules": [base(keys=LONG)] * 3}),
    ("/fit-batch", {"schedules": HISTORY, "model": "cubic_spline", "bootstrap": {"replicates": 0}}),
    ("/split-batch", {"schedules": [base(keys=LONG)] * 3}),
    ("/smooth", {"schedules": [each | {"keys": LONG} for each in HISTORY]}),
]


def answered(path, body):
    request = ROUTES[path].request_model.model_validate(body)
    return ROUTES[path].cost(request), ROUTES[path].endpoint(request)


def written(answer, kind, table=None):
    body = encode(answer, Format(kind, table))
    content = b"".join(body.pieces)
    body.close()
    return content


def check_estimate(path, body):
    cost, answer = answered(path, body)
    assert written(answer, JSON).decode() == answer.model_dump_json()
    assert len(written(answer, JSON)) < answer_bytes(cost, JSON), path
    assert len(written(answer, CSV)) < answer_bytes(cost, CSV), path
    sheets = zipfile.ZipFile(io.BytesIO(written(answer, XLSX))).infolist()
    unpacked = sum(each.file_size for each in sheets if "worksheets" in each.filename)
    # An answer with every table has their headers, and `about`.
    assert unpacked - 30_000 < answer_bytes(cost, XLSX), path
    assert len(written(answer, TABLES)) - 30_000 < answer_bytes(cost, TABLES), path


def test_the_women_of_past_years_do_not_count_as_projected():
    body = {"history": HISTORY, "last_year": 2040}
    long, short = (
        answered("/project-births", body | {"population": women})[0].years
        for women in (PAST_WOMEN, PAST_WOMEN[-35:])
    )
    assert long == short


def test_the_estimate_covers_the_example_of_every_route(client):
    sent = [each for _, each in examples(client.get("/openapi.json").json())]
    sent = [each for each in sent if each["method"] == "POST"]
    sent = [each for each in sent if each["path"] not in ("/chart", "/read-table")]
    assert len(sent) == len(OPERATIONS)
    for each in sent:
        check_estimate(each["path"], each["request"])


@pytest.mark.parametrize(("path", "body"), PROJECTIONS + OTHERS)
def test_the_estimate_covers_answers_far_larger_than_their_requests(path, body):
    check_estimate(path, body)


@pytest.mark.parametrize(("path", "body"), PROJECTIONS)
def test_the_rows_of_a_projection_are_counted_closely(path, body):
    cost, answer = answered(path, body)
    by_age = (costs.RATE, costs.BOUNDED_RATE)
    counted = sum(rows.number * np.size(rows.names[0]) for rows in cost.rows if rows.kind in by_age)
    made = answer.model_dump_json().count('"age":')
    # A projection from assumptions alone is counted with the most ages that it can have.
    assert made <= counted <= (1.1 if body.keys() & {"regions", "history", "base"} else 6) * made


@pytest.mark.parametrize(
    ("path", "body", "kind", "pointer", "remedy"),
    [
        ("/project-regions", regions(105, 75, 20), JSON, "/regions", "Send fewer scenarios"),
        ("/project-births", drawn(1300, 25), XLSX, "/trajectories/count", "Ask for CSV or JSON"),
        ("/project-births", drawn(10_000, 50), CSV, "/trajectories/count", "another `seed`"),
    ],
)
def test_a_large_answer_is_refused_before_any_work(
    client, monkeypatch, path, body, kind, pointer, remedy
):
    monkeypatch.setattr(type(ROUTES[path]), "answer", lambda *_: pytest.fail("Work was done"))
    refusal = problem(client.post(path, json=body, headers={"Accept": kind}), 422)
    assert remedy in refusal["detail"]
    assert "FERTIFIT_MAX_ANSWER_BYTES" in refusal["detail"]
    assert pointers(refusal) == [pointer]


@pytest.mark.parametrize("path", ["/read-table", "/fit-batch", "/split-batch", "/smooth"])
def test_a_file_is_held_to_the_same_limit(path):
    with client_with(max_answer_bytes=100_000) as client:
        refusal = problem(client.post(path, content=(EXAMPLES / "areas.csv").read_bytes()), 422)
    assert "FERTIFIT_MAX_ANSWER_BYTES" in refusal["detail"]
    assert pointers(refusal) == ["/select"]


@pytest.mark.parametrize(
    ("path", "body"),
    [("/project-regions", regions(105, 75, 1)), ("/project-births", drawn(1142, 50))],
)
def test_real_use_is_accepted_and_keeps_out_of_the_quick_lane(path, body):
    request = ROUTES[path].request_model(**body)
    assert checked_work(request, ROUTES[path].cost(request), Settings()) > SMALL_WORK


@pytest.mark.parametrize("kind", [JSON, CSV, XLSX])
def test_writing_stops_at_a_checkpoint_and_leaves_no_file(kind, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    for module in (json_text, tidy):
        monkeypatch.setattr(module, "ROWS_TOGETHER", 100)
    _, answer = answered("/project-births", drawn(30, 5))
    checks = []
    with watched_by(lambda: checks.append(None)):
        written(answer, kind, "trajectory_rates")
    assert len(checks) >= 30
    left = iter(range(len(checks) // 2, -1, -1))

    def check():
        if not next(left):
            raise KeyboardInterrupt

    with watched_by(check), pytest.raises(KeyboardInterrupt):
        written(answer, kind, "trajectory_rates")
    assert list(tmp_path.iterdir()) == []
