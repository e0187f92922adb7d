"""`keep_area_births`."""

import numpy as np
import pytest

import fertifit
from tests.calls import refusal
from tests.projection.helpers import history
from tests.smoothing.helpers import codes, country, true_rates


def areas():
    return country(true_rates(4, years=6), [0.01, 30, 300, 3000])


def column(result, name):
    return np.array([getattr(row, name) for row in result.rows], dtype=float)


def test_each_record_gives_its_own_births_and_its_figures_follow():
    given = areas()
    answer, (fitted, lower, upper) = given.smoothed(keep_area_births=True)
    assert (fitted * given.women).sum(axis=2) == pytest.approx(given.births.sum(axis=2))
    assert ((lower <= fitted) & (fitted <= upper)).all()
    for kept, free in zip(answer.results, given.smoothed()[0].results, strict=True):
        (tfr, mean_age), (free_tfr, free_mean) = kept.indicators, free.indicators
        assert tfr.value == pytest.approx(column(kept, "fitted").sum())
        assert (tfr.lower, tfr.upper) == pytest.approx(
            (min(free_tfr.lower, tfr.value), max(free_tfr.upper, tfr.value))
        )
        assert mean_age.value == pytest.approx(free_mean.value)


def test_no_births_give_rates_of_zero_under_an_interval_that_reaches_the_usual():
    tfr = areas().smoothed(keep_area_births=True)[0].results[0].indicators[0]
    assert (tfr.value, tfr.lower) == (0, 0)
    assert tfr.upper > 1.5


def test_missing_and_false_figures_keep_their_estimates():
    given = areas()
    given.births[3, 2] = given.births[3, 4, :10] = 0
    schedules = given.schedules
    del schedules[13]["rows"][10:20]
    kept = fertifit.smooth(schedules, keep_area_births=True).results
    free = fertifit.smooth(schedules, keep_births=False).results
    for line in (13, 20, 22):
        observed, fitted = column(kept[line], "observed"), column(kept[line], "fitted")
        missing = np.isnan(observed)
        assert missing.sum() >= 10
        assert fitted[missing] == pytest.approx(column(free[line], "fitted")[missing])
        assert fitted[~missing].sum() == pytest.approx(observed[~missing].sum())
        assert [each.value for each in kept[line].indicators] == pytest.approx(
            [fitted.sum(), np.average(np.arange(15.5, 50), weights=fitted)]
        )


def test_rates_alone_are_not_scaled():
    kept = fertifit.smooth(history(), keep_area_births=True)
    assert kept.tfr == pytest.approx(fertifit.smooth(history()).tfr)
    assert "noise_from_roughness" in codes(kept)


def test_one_area_is_not_told_that_its_births_were_not_kept():
    assert not codes(country(true_rates(1), 200).smoothed(keep_area_births=True)[0])


def test_it_conflicts_with_not_keeping_births():
    error = refusal(fertifit.smooth, history(), keep_area_births=True, keep_births=False)
    assert "Leave one of them out" in error.detail
