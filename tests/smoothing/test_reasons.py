"""A record to check is given only the reasons that were used."""

import numpy as np
import pytest

import fertifit
from tests.smoothing.helpers import country, true_rates


def shifted(births):
    births[:] = np.roll(births, 4)


def mistyped(births):
    births[25] *= 10


@pytest.mark.parametrize(
    ("fault", "areas", "years"),
    [(shifted, 30, 1), (shifted, 1, 12), (mistyped, 30, 1), (mistyped, 1, 12)],
)
def test_years_and_areas_are_cited_only_if_there_are_any(fault, areas, years):
    given = country(true_rates(1, years).repeat(areas, axis=0), 5000)
    fault(given.births[0, years // 2])
    answer, _ = given.smoothed()
    (doubt,) = answer.to_check
    assert ("years" in doubt.reason, "areas" in doubt.reason) == (years > 1, areas > 1)
    assert not any("years" in n.message for n in answer.warnings if n.code == "record_to_check")


def test_a_blank_year_is_not_cited():
    given = country(true_rates(1, 1).repeat(30, axis=0), 5000)
    mistyped(given.births[0, 0])
    blank = given.schedules[0] | {"year": 2001, "rows": [{"age": a} for a in range(15, 50)]}
    (doubt,) = fertifit.smooth([*given.schedules, blank]).to_check
    assert "years" not in doubt.reason


def test_what_an_area_has_in_all_its_years_is_no_fault_of_one():
    rates = true_rates(8)
    rates[0, :, 12] *= 0.5
    assert country(rates, 100_000).smoothed()[0].to_check == []


def test_a_fault_in_two_years_running_is_still_listed():
    given = country(true_rates(8), 5000)
    mistyped(given.births[0, 5])
    mistyped(given.births[0, 6])
    assert sorted(doubt.index for doubt in given.smoothed()[0].to_check) == [5, 6]
