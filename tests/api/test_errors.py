import json
import logging

import pytest

from fertifit.api.logs import JsonFormatter
from fertifit.api.route_classes import work_route
from tests.api.helpers import AS_JSON, FIT, pointers, problem
from tests.samples import base

SECRET = "s3cr3t"


def post_text(client, text, path="/fit"):
    return client.post(path, content=text, headers=AS_JSON)


def with_rate(literal):
    return json.dumps(FIT).replace("0.101", literal)


@pytest.mark.parametrize(
    "literal",
    ['"0.1"', "true", "NaN", "Infinity", "-Infinity", "1e999", "9" * 400, "[0.1]", f'"{SECRET}"'],
    ids=lambda literal: literal[:12],
)
def test_what_is_no_finite_number_is_pointed_at(client, literal):
    response = post_text(client, with_rate(literal))
    body = problem(response, 422)
    assert pointers(body) == ["/schedule/rows/2/rate"]
    assert "number" in body["detail"]
    assert SECRET not in response.text


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("", "empty"),
        (f'{{"model": {SECRET}}}', "line 1 column 11"),
        ('{"model": "gamma",}', "trailing comma"),
        ("{} {}", "trailing characters"),
        ("@request.json", "name of a file"),
        (b'{"model": "\xe9"}', "UTF-8"),
        ("{}".encode("utf-16"), "UTF-8"),
        ('{"confidence": ' + "9" * 5000 + "}", "out of range"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_broken_json_is_explained(client, text, advice):
    response = post_text(client, text)
    assert advice in problem(response, 400)["detail"]
    assert SECRET not in response.text


@pytest.mark.parametrize("text", ["[]", "null", "3", '"fit"'])
def test_the_body_must_be_an_object(client, text):
    assert pointers(problem(post_text(client, text), 422)) == [""]


def test_a_byte_order_mark_is_no_fault(client):
    assert post_text(client, json.dumps(FIT).encode("utf-8-sig")).status_code == 200


def test_an_unknown_key_gets_the_nearest_name(client):
    request = {"modle": "gamma", "schedule": {"rows": [{"age": 20, "Rate": 0.1, "a/b~": 1}]}}
    errors = problem(client.post("/fit", json=request), 422)["errors"]
    details = {error["pointer"]: error["detail"] for error in errors}
    assert "Did you mean `model`?" in details["/modle"]
    assert "Did you mean `rate`?" in details["/schedule/rows/0/Rate"]
    assert "age, width, rate" in details["/schedule/rows/0/a~1b~0"]


@pytest.mark.parametrize(
    ("change", "pointer", "words"),
    [
        ({"schedule": {}}, "/schedule/rows", "required"),
        ({"schedule": [base()]}, "/schedule", "object"),
        ({"schedule": {"rows": {}}}, "/schedule/rows", "list"),
        ({"schedule": {"rows": [{"age": 20.5}]}}, "/schedule/rows/0/age", "whole number"),
        ({"schedule": {"rows": [{"age": 2**40}]}}, "/schedule/rows/0/age", "too large"),
        ({"schedule": base(label="x" * 501)}, "/schedule/label", "500"),
        ({"estimator": SECRET}, "/estimator", "'poisson'"),
        ({"model": "hadwinger"}, "/model", "hadwiger_mixture"),
        ({"model": ["gamma"]}, "/model", "text"),
        ({"confidence": 95}, "/confidence", "0.9999 or less"),
        ({"bootstrap": {"replicates": -1}}, "/bootstrap/replicates", "0 or more"),
        ({"cumulative": "yes"}, "/cumulative", "true or false"),
        ({"parameters": [{"name": "a"}, {"name": 1}]}, "/parameters/1/name", "text"),
        ({"selected_ages": [{"age": 20}]}, "/selected_ages", "at least 3"),
    ],
)
def test_a_fault_has_a_pointer_and_a_remedy(client, change, pointer, words):
    response = client.post("/fit", json=FIT | change)
    (error,) = problem(response, 422)["errors"]
    assert error["pointer"] == pointer
    assert words in error["detail"]
    assert SECRET not in response.text


@pytest.mark.parametrize("request_", [{"schedule": base(label="\ud800")}, {"\udc00": 1}])
def test_a_lone_surrogate_is_refused_with_its_line_and_column(client, request_):
    detail = problem(post_text(client, json.dumps(request_)), 400)["detail"]
    assert "hex escape at line 1 column" in detail


@pytest.mark.parametrize(("depth", "too_deep"), [(32, False), (33, True)])
def test_the_limit_on_nesting_admits_its_value(client, depth, too_deep):
    detail = problem(post_text(client, "[" * depth + "1" + "]" * depth), 422)["detail"]
    assert ("FERTIFIT_MAX_DEPTH" in detail) == too_deep


@pytest.mark.parametrize("depth", [40, 250, 100_000])
@pytest.mark.parametrize(("opening", "closing"), [("[", "]"), ('{"a":', "}")])
def test_deep_nesting_is_refused(client, depth, opening, closing):
    text = f'{{"schedule": {opening * depth}1{closing * depth}}}'
    assert "FERTIFIT_MAX_DEPTH" in problem(post_text(client, text), 422)["detail"]


@pytest.mark.parametrize("path", ["/fit-batch", "/split-batch"])
def test_a_problem_inside_a_batch_has_the_status_phrase_as_its_title(client, path):
    error = client.post(path, json={"schedules": [base(), {"rows": []}]}).json()["results"][1][
        "error"
    ]
    assert (error["status"], error["title"]) == (422, "Unprocessable Content")


def test_a_flood_of_faults_gets_a_short_answer(client):
    rows = [{"age": str(age), "rate": "0.1"} for age in range(15, 50)]
    body = problem(client.post("/fit-batch", json={"schedules": [{"rows": rows}] * 500}), 422)
    assert len(body["errors"]) == 20
    assert pointers(body)[0] == "/schedules/0/rows/0/age"


@pytest.mark.parametrize("kind", ["text/plain", "application/x-www-form-urlencoded", "text/csv"])
def test_the_content_type_must_be_json(client, kind):
    response = client.post("/fit", content=json.dumps(FIT), headers={"Content-Type": kind})
    assert "application/json" in problem(response, 415)["detail"]


@pytest.mark.parametrize("headers", [{}, {"Content-Type": "Application/JSON; charset=UTF-8"}])
def test_json_needs_no_exact_label(client, headers):
    assert client.post("/fit", content=json.dumps(FIT), headers=headers).status_code == 200


def test_options_in_the_query_are_not_ignored(client):
    problem(client.post("/fit?model=gamma", json=FIT), 400)


def test_unknown_paths_and_methods(client):
    assert SECRET not in problem(client.get(f"/{SECRET}"), 404)["detail"]
    problem(client.get("/docs/assets/none.js"), 404)
    response = client.get("/fit")
    assert "POST" in problem(response, 405)["detail"]
    assert response.headers["allow"] == "POST"


def test_a_fault_of_ours_is_logged_and_keeps_its_message_private(client, monkeypatch, caplog):
    def fail(*_):
        raise RuntimeError(SECRET)

    monkeypatch.setattr(work_route, "checked_work", fail)
    with caplog.at_level(logging.ERROR, "fertifit"):
        response = client.post("/fit", json=FIT)
    assert response.headers["x-request-id"] in problem(response, 500)["detail"]
    line = JsonFormatter().format(caplog.records[0])
    assert json.loads(line)["exception"] == "RuntimeError"
    assert SECRET not in response.text + line
