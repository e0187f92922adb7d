"""Every operation takes its tables as files, and answers as it does in Python."""

import csv
import io
import json

import openpyxl
import pytest
from click.testing import CliRunner

import fertifit
from fertifit.cli import main
from fertifit.operations import OPERATIONS, command_of, operation_named, route_of
from tests.api.file_calls import CALLS, form, paths_of
from tests.api.helpers import client_with, pointers, problem
from tests.samples import EXAMPLES


@pytest.fixture
def paths(tmp_path):
    return lambda name: paths_of(name, tmp_path)


def figures(answer):
    """Each way in adds the reader's notices in its own words."""
    return {name: value for name, value in answer.items() if name != "warnings"}


@pytest.mark.parametrize("name", OPERATIONS)
def test_every_example_gives_one_answer_on_every_way_in(client, name):
    example = operation_named(name).example
    expected = client.post(route_of(name), json=example).json()
    assert getattr(fertifit, name)(example).model_dump(mode="json") == expected
    command = [command_of(name), "-", "--format", "json"]
    assert json.loads(CliRunner().invoke(main, command, json.dumps(example)).stdout) == expected


@pytest.mark.parametrize("name", CALLS)
def test_http_the_command_line_and_python_give_the_same_figures(client, paths, name):
    files, options = paths(name), CALLS[name][1]
    expected = figures(getattr(fertifit, name)(**files, **options).model_dump(mode="json"))
    answer = client.post(route_of(name), params=options | {"format": "json"}, files=form(files))
    assert figures(answer.json()) == expected

    (_, first), *others = files.items()
    flags = [f"--{n.replace('_', '-')}={v}" for n, v in [*others, *options.items()]]
    flags += ["--batch"] * name.endswith("_batch")
    done = CliRunner().invoke(main, [command_of(name), str(first), *flags, "-f", "json"])
    assert figures(json.loads(done.stdout)) == expected


@pytest.mark.parametrize("name", [name for name, (files, _) in CALLS.items() if len(files) == 1])
def test_a_lone_table_may_be_the_body_and_is_answered_as_csv(client, paths, name):
    (path,), options = paths(name).values(), CALLS[name][1]
    answer = client.post(route_of(name), params=options, content=path.read_bytes())
    own = getattr(fertifit, name)(path, **options).to_csv()
    ours, theirs = ([row[:-2] for row in csv.reader(io.StringIO(t))] for t in (own, answer.text))
    assert ours == theirs


def test_other_fields_go_in_the_part_request(client):
    values = [{"name": n, "value": v} for n, v in {"a": 1, "b": 3.5, "c": 29}.items()]
    parts = form({"file": EXAMPLES / "rates.csv"}) | {"request": json.dumps({"parameters": values})}
    answer = client.post("/evaluate?model=hadwiger&format=json", files=parts).json()
    own = fertifit.evaluate(EXAMPLES / "rates.csv", model="hadwiger", parameters=values)
    assert answer["diagnostics"] == own.diagnostics.model_dump()


@pytest.mark.parametrize("text", ["[]", "{", " " * 200_000 + "{}", '{"modle": 1}'])
def test_an_unsound_part_request_is_refused(client, text):
    parts = form({"file": EXAMPLES / "rates.csv"}) | {"request": text}
    assert client.post("/fit", files=parts).status_code in (400, 422)


@pytest.mark.parametrize(
    ("query", "change", "pointer", "words"),
    [
        ("", {"history": None}, "/history", "as the table `history`"),
        ("", {"file": b"a"}, "/population", "given twice"),
        ("", {"histroy": b"a"}, "", "`history`"),
        ("", {"history": b"a,b\nc,d"}, "/age_column", "age"),
        ("&population_select=area=Mars", {}, "/population_select", "no key"),
        ("&population_header_row=-1", {}, "/population_header_row", "too small"),
        ("", {"assumptions": b"year,region,tfr\n2028,Mars,1"}, "/assumptions", "Mars"),
        ("", {"assumptions": b"year,income,tfr\n2028,top,1"}, "/assumptions", "unknown"),
    ],
)
def test_a_fault_points_at_its_part_or_its_option(client, paths, query, change, pointer, words):
    parts = {part: file for part, file in (form(paths("project_regions")) | change).items() if file}
    refusal = problem(client.post(f"/project-regions?last_year=2028{query}", files=parts), 422)
    assert pointers(refusal) == [pointer]
    assert words in refusal["detail"]


@pytest.mark.parametrize("limit", [{"max_rows": 100}, {"max_cells": 500}, {"max_years": 2}])
def test_the_limits_hold_for_files(paths, limit):
    with client_with(**limit) as client:
        answer = client.post(
            "/project-regions?last_year=2028", files=form(paths("project_regions"))
        )
    assert "limit" in problem(answer, 422)["detail"]


def test_a_workbook_records_every_file(client, paths):
    files = paths("project_regions")
    answer = client.post("/project-regions?last_year=2028&format=xlsx", files=form(files))
    about = str(list(openpyxl.load_workbook(io.BytesIO(answer.content))["about"].values))
    assert all(path.name in about for path in files.values())
    assert about.count("SHA-256") == 2


def test_a_fit_does_not_lend_its_definition_of_age_to_a_table():
    fit = fertifit.fit(EXAMPLES / "rates.csv", model="hadwiger")
    table = (EXAMPLES / "rates.csv").read_text().replace("age", "age reached in the year", 1)
    assert fertifit.evaluate(fit, schedule=table.encode()).age_definition == "reached"


def test_a_table_may_not_be_both_a_part_and_a_field_of_the_request(client, paths):
    parts = form(paths("project_births")) | {"request": '{"assumptions": [{"year": 2025}]}'}
    assert pointers(problem(client.post("/project-births", files=parts), 422)) == ["/assumptions"]


def test_a_table_of_rows_that_lacks_a_column_is_told_so(client):
    answer = client.post("/fit-marital-duration", content="age,rate\n20,0.4\n25,0.3\n")
    assert "no column 'duration'" in problem(answer, 422)["detail"]
