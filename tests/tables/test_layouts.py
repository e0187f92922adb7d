"""Every layout of the made-up schedule reads as that schedule, with no option set."""

import re

import pytest

from tests.tables.reading import BASE, labels, rates_of, read
from tests.tables.samples import ONE, SEVERAL, YEARS


@pytest.mark.parametrize("text", ONE.values(), ids=ONE)
def test_one_schedule(text):
    (schedule,) = read(text).schedules
    assert rates_of(schedule) == BASE


@pytest.mark.parametrize(("text", "expected"), SEVERAL.values(), ids=SEVERAL)
def test_several_schedules(text, expected):
    answer = read(text)
    assert labels(answer) == expected
    for schedule in answer.schedules:
        assert rates_of(schedule) == BASE
        time = schedule.label.split(", ")[-1].removesuffix(" DHS")
        period = re.fullmatch(r"(\d{4})-\d{4}", schedule.label)
        year = int(time) if time in YEARS else period and int(period[1])
        assert (schedule.year, schedule.year_span) == (year, 5 if period else 1)
