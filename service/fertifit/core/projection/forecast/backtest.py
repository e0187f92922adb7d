"""A trial of the extrapolation on the last years of a caller's own history."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.fitting import dissimilarity
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.figures import summary
from fertifit.core.projection.forecast.error import interval_factor
from fertifit.core.projection.forecast.history import History, history_of
from fertifit.core.projection.forecast.rate_forecast import RateForecast
from fertifit.core.schedule import Schedule


class Trial(NamedTuple):
    """One year held out. Errors of births are in per cent; not finite in a year without births."""

    year: int
    observed_tfr: float
    tfr: float
    tfr_lower: float
    tfr_upper: float
    observed_mean_age: float
    mean_age: float
    births_error: float
    frozen_births_error: float
    dissimilarity: float
    frozen_dissimilarity: float


class Backtest(NamedTuple):
    origin: int
    by_exposure: bool
    trials: list[Trial]
    notices: list[Notice]


def backtest(
    schedules: dict[int, Schedule],
    one_order: bool,
    held_out: int,
    forecaster: Callable[[History, Array], RateForecast],
    confidence: float,
) -> Backtest:
    """Forecast the last `held_out` calendar years from the earlier ones alone."""
    first, last = min(schedules), max(schedules)
    if last - held_out < first:
        remedy = f"Hold out at most {last - first}." if last > first else "Give more years."
        raise InputError(
            f"The history runs from {first} to {last}, so nothing is left to forecast from. "
            f"{remedy}",
            "/backtest/years",
        )
    earlier = history_of({y: s for y, s in schedules.items() if y <= last - held_out}, one_order)
    whole = history_of(schedules)
    later = whole.years > earlier.years[-1]
    forecast = forecaster(earlier, whole.years[later].astype(float))
    assert forecast.error is not None
    by_exposure = all(schedules[year].exposure is not None for year in whole.years[later])
    noise = 1 / (whole.women[later] * (forecast.rates @ forecast.groups.width) + 1)
    factors = interval_factor(
        forecast.error.level, forecast.error.start_variance + noise, confidence
    )

    trials = []
    for year, rates, factor in zip(
        whole.years[later].tolist(), forecast.rates, factors, strict=True
    ):
        seen = schedules[year]
        groups = seen.groups
        lines = np.zeros((2, len(groups.single_years)))
        for line, source in zip(lines, (rates, earlier.rates[-1]), strict=True):
            # On the ages of the year held out, whichever way they are grouped and defined.
            spread = forecast.groups.spread(source)
            line[:] = np.interp(groups.midpoints, forecast.groups.midpoints, spread, 0, 0)
        table = np.vstack([seen.rates, groups.row_means(lines)])
        figures = summary(groups, table)
        births = table @ (
            seen.exposure if by_exposure and seen.exposure is not None else groups.width
        )
        with np.errstate(all="ignore"):
            errors = 100 * (births[1:] / births[0] - 1)
            unlikeness = dissimilarity(table[:1], table[1:], groups.width)
        tfr = figures["tfr"][1]
        values = (
            *figures["tfr"][:2],
            tfr / factor,
            tfr * factor,
            *figures["mean_age"][:2],
            *errors,
            *unlikeness,
        )
        trials.append(Trial(year, *map(float, values)))
    notices = []
    if not np.isfinite(trials).all():
        message = "Some years of the backtest have no births, so their errors are null. Pool years."
        notices.append(Notice(Code.BACKTEST_WITHOUT_BIRTHS, message))
    return Backtest(int(earlier.years[-1]), by_exposure, trials, notices)
