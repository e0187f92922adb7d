"""The forecast of total fertility: steady in the data, and with a long run that can be set."""

import json
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.calls import refusal
from tests.projection.helpers import (
    CASES,
    bell,
    column,
    complete,
    history,
    project,
    schedule,
    women,
)
from tests.samples import codes

YEARS = range(1995, 2021)


def totals(past, last_year=2030, **fields):
    return column(project(None, history=past, last_year=last_year, **fields)["years"], "tfr")


def ending_on(factor, level, slope=0.0, postponing=0.0):
    def rates(year):
        total = level * np.exp(slope * (year - 2020)) * (factor if year == 2020 else 1)
        return bell(total, 29 + postponing * (year - 2020))

    return history(YEARS, rates)


@pytest.mark.parametrize("level", [1.3, 2, 3, 5])
@pytest.mark.parametrize("slope", [0, -0.003, -0.02, 0.01])
@pytest.mark.parametrize("postponing", [0, 0.1])
def test_two_per_cent_in_the_last_year_moves_ten_years_on_by_under_five(level, slope, postponing):
    low, high = (totals(ending_on(f, level, slope, postponing))[-1] for f in (0.99, 1.01))
    assert 1 < high / low <= 1.05


@given(seed=st.integers(0, 1000), level=st.floats(0.8, 7), year=st.integers(2015, 2020))
def test_the_forecast_is_continuous_in_the_data(seed, level, year):
    walk = level * np.exp(np.random.default_rng(seed).normal(0, 0.02, len(YEARS)).cumsum())

    def forecast(nudge):
        return totals(history(YEARS, lambda y: bell(walk[y - 1995] * (nudge if y == year else 1))))

    assert forecast(1.0001) == pytest.approx(forecast(1), rel=0.0004)


def last(past, last_year=2040, **fields):
    return project(None, history=past, last_year=last_year, **fields)["years"][-1]


@pytest.mark.parametrize("mean_age", [27, 32])
def test_a_recovery_from_low_fertility_is_in_the_interval_and_not_in_the_forecast(mean_age):
    year = last(history(YEARS, lambda year: bell(1.25, mean_age + 0.15 * (year - 2020))))
    assert year["tfr"] == pytest.approx(1.25, rel=0.005)
    assert year["tfr_upper"] > 1.55


@pytest.mark.parametrize("slope", [0, -0.01])
def test_high_fertility_may_fall_far_but_hardly_rise(slope):
    (year,) = project(women((2040,)), history=ending_on(1, 6, slope))["years"]
    assert year["tfr"] < year["tfr_upper"] < 1.15 * 6
    assert 1.5 < year["tfr_lower"] < 3
    assert year["lower"] < 0.5 * year["births"]
    assert year["upper"] < 1.15 * year["births"]
    peak = year["rates"][14]
    assert peak["rate"] / peak["lower"] > 1.3 * peak["upper"] / peak["rate"]


def test_a_calm_history_of_young_mothers_may_collapse():
    young, old = (last(history(YEARS, lambda _, a=a: bell(2, a, 4)), 2030) for a in (24.5, 30))
    assert young["tfr_lower"] < 1.25 < 1.4 < old["tfr_lower"]
    assert young["tfr_upper"] == pytest.approx(old["tfr_upper"], rel=0.01)


def swinging(level):
    return history(YEARS, lambda year: bell(level * np.exp(0.06 * np.sin(year - 2020))))


def test_no_end_or_trajectory_goes_beyond_the_totals_that_populations_have_shown():
    fields = {"confidence": 0.999, "trajectories": {"count": 300, "seed": 1}}
    result = project(women((2060,)), history=swinging(7.5), **fields)
    drawn = [each["years"][0]["tfr"] for each in result["trajectories"]]
    assert (result["years"][0]["tfr_upper"], max(drawn)) == pytest.approx((9, 9), rel=0.005)
    assert last(swinging(1.8), 2060, confidence=0.9999)["tfr_lower"] == pytest.approx(
        0.5, rel=0.005
    )


@pytest.mark.parametrize("level", [0.1, 10])
def test_a_total_beyond_those_still_has_an_interval(level):
    year = last(swinging(level))
    assert 1.2 * year["tfr_lower"] < year["tfr"] < year["tfr_upper"] / 1.04


def test_the_backtest_has_the_ends_of_the_projection():
    past = swinging(8)
    tried = project(women(), history=past, backtest={"years": 10})["backtest"]["years"]
    blind = project(None, history=past[:-10], last_year=2020)["years"]
    for end in ("tfr_lower", "tfr_upper"):
        assert column(tried, end) == pytest.approx(column(blind, end), rel=0.002)


def test_a_young_cohort_of_high_fertility_may_fall_far_short_but_not_pass_the_limit():
    (cohort,) = complete(history=ending_on(1, 8), first_cohort=2002, last_cohort=2002)["cohorts"]
    assert cohort["lower"] < 5
    assert cohort["upper"] == pytest.approx(9)


def test_a_small_areas_last_year_counts_for_no_more_than_the_others():
    request = json.loads((CASES / "steady_small_area.json").read_bytes())
    assert column(project(**request)["years"], "births") == pytest.approx([172] * 3, rel=0.035)


def test_the_long_run_level_is_told_and_is_where_the_forecast_ends():
    result = project(None, history=ending_on(1, 4, -0.02), last_year=2220)
    (note,) = (n for n in result["warnings"] if n["code"] == "long_run_level")
    told = float(re.search(r"\d\.\d\d", note["message"])[0])
    assert (note["severity"], told) == (
        "note",
        pytest.approx(result["years"][-1]["tfr"], abs=0.005),
    )


@pytest.mark.parametrize("source", [{"history": history()}, {"base": schedule(bell(), year=2020)}])
@pytest.mark.parametrize("level", [1.1, 2.1])
def test_a_long_run_level_is_reached_without_a_jump(source, level):
    free, steered = (
        column(project(None, last_year=2100, long_run_tfr=long_run, **source)["years"], "tfr")
        for long_run in (None, level)
    )
    assert steered[0] == pytest.approx(free[0], rel=0.012)
    assert steered[29] == pytest.approx(level, rel=0.03)
    assert steered[-1] == pytest.approx(level, rel=0.003)


def test_scenarios_may_differ_in_their_long_run_or_assume_a_total_instead():
    scenarios = [
        {"name": "low", "long_run_tfr": 1.2},
        {"name": "shared"},
        {"name": "fixed", "assumptions": [{"year": 2040, "tfr": 1.5}]},
    ]
    result = project(None, history=history(), last_year=2090, long_run_tfr=2.0, scenarios=scenarios)
    ends = [scenario["years"][-1]["tfr"] for scenario in result["scenarios"]]
    assert ends == pytest.approx([1.2, 2.0, 1.5], rel=0.005)
    assert "long_run_level" not in codes(result)


def test_a_long_run_level_beside_an_assumed_total_is_refused():
    fields = {"history": history(), "assumptions": [{"year": 2030, "tfr": 1.5}], "long_run_tfr": 2}
    assert refusal(project, women(), **fields).pointers == ("/long_run_tfr",)


def test_a_warning_starts_beyond_the_horizons_that_were_scored():
    found = [codes(project(None, history=history(), last_year=year)) for year in (2050, 2051)]
    assert ["long_horizon" in each for each in found] == [False, True]
