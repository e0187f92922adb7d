"""Imitations of offices' tables, against the readings in cases/layouts/expected.json."""

import json
from pathlib import Path

import pytest

from tests.tables.reading import codes, labels, read, refusal

FOLDER = Path(__file__).parent / "cases" / "layouts"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
FIELDS = {"rates_per_woman": "rate", "births": "births", "women": "exposure"}
READABLE = [name for name, case in EXPECTED.items() if case["n_schedules"]]


@pytest.fixture
def content(name):
    return (FOLDER / name).read_bytes()


@pytest.mark.parametrize("name", READABLE)
def test_the_reading_is_the_expected_one(name, content):
    case = EXPECTED[name]
    flags = (flag.removeprefix("--").replace("-", "_") for flag in case["options"][::2])
    answer = read(content, **dict(zip(flags, case["options"][1::2], strict=True)))
    assert len(answer.schedules) == case["n_schedules"]
    assert labels(answer) == case.get("labels", labels(answer))
    # A label may also name the block that the schedule stands in.
    (schedule,) = (
        schedule
        for schedule in answer.schedules
        if case["schedule"] in (None, schedule.label)
        or ("women" in case and schedule.label.endswith(f", {case['schedule']}"))
    )
    assert [row.age for row in schedule.rows] == case["ages"]
    assert [row.width for row in schedule.rows] == case["widths"]
    (measure,) = FIELDS.keys() & case.keys()
    figures = [getattr(row, FIELDS[measure]) for row in schedule.rows]
    assert figures == pytest.approx(case[measure], rel=1e-12)


@pytest.mark.parametrize("name", ["06_residents_of_both_sexes.csv"])
def test_residents_are_not_assumed_to_be_women(content):
    assert "women_not_identified" in codes(read(content))


@pytest.mark.parametrize("name", ["19_stata_file.dta"])
def test_a_foreign_format_is_named(content):
    assert "Stata" in refusal(content).detail
