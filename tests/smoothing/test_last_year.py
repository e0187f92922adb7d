"""A last year that is short of births in every area."""

import numpy as np
import pytest

import fertifit
from tests.gaps.helpers import projected, table, warned
from tests.smoothing.helpers import codes, country, true_rates

CODE, SOUND = "last_year_incomplete", table("regions")
LAST = SOUND.year.max()


def short(share, chosen=True):
    kept = np.where((SOUND.year == LAST) & chosen, share, 1)
    return SOUND.assign(births=(SOUND.births * kept).round())


def said(result):
    return [notice.message for notice in result.warnings if notice.code == CODE]


@pytest.mark.parametrize("share", [0.85, 0.25])
def test_every_operation_warns_once_and_says_what_to_do(share):
    given = short(share)
    alone = fertifit.project_births(history=given[given.region == "North"], last_year=2026)
    for result in (fertifit.smooth(given), projected(given), alone):
        (message,) = said(result)
        assert f"in {LAST} is {1 - share:.0%} lower" in message
        assert "leave the year out" in warned(result)[CODE]
        assert "sudden_change" not in codes(result)


def test_rates_alone_are_judged_too():
    given = short(0.8)
    given = given.assign(rate=given.births / given.women).drop(columns=["births", "women"])
    assert said(fertifit.smooth(given))


def test_a_total_does_not_repeat_the_warning():
    given = table("nation_among_regions")
    given = given.assign(births=given.births * np.where(given.year == given.year.max(), 1, 2))
    assert len(said(fertifit.smooth(given))) == 1


def test_one_areas_shortfall_is_its_own():
    areas = country(true_rates(4), [500, 500, 500, 50_000])
    areas.births[-1, -1] //= 2
    assert not said(areas.smoothed()[0])


def test_missing_ages_are_no_shortfall():
    assert not said(
        fertifit.smooth(SOUND[(SOUND.year < LAST) | (SOUND.age != sorted(set(SOUND.age))[3])])
    )


def test_a_fall_that_was_under_way_is_no_shortfall():
    rates = true_rates(3, years=5) * 0.88 ** np.arange(5)[:, None]
    assert not said(country(rates, 50_000).smoothed()[0])


def test_chance_in_a_small_area_is_no_shortfall():
    area = country(true_rates(1), 20)
    for end in range(2, 13):
        assert not said(area.in_years(slice(end)).smoothed()[0])
