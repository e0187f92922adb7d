"""The forecast tried on the last years of a caller's own history.

Each year held out is forecast from the earlier years alone, and so is the baseline of frozen rates,
which repeats the last of them. With observed rates f, forecast rates g and women W by age:

    error in births = 100 (Σ W g / Σ W f - 1)
    dissimilarity   = 50 Σ |g / Σ g - f / Σ f|, the per cent of births put at the wrong age

W is the history's exposure if every year held out has it, and otherwise equal at all ages.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.fitting import dissimilarity
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.figures import summary
from fertifit.core.projection.forecast.error import SIDES, interval_factor, limited_scales
from fertifit.core.projection.forecast.history import History, history_of
from fertifit.core.projection.forecast.rate_forecast import RateForecast
from fertifit.core.schedule import Schedule


class BacktestYear(NamedTuple):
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
    """The years held out, forecast from `origin`. `by_exposure` says that W was the exposure."""

    origin: int
    by_exposure: bool
    years: list[BacktestYear]
    notices: list[Notice]

    def mean_absolute(self, field: str) -> float:
        """The mean size of a field of `BacktestYear` over the years that have it, or NaN."""
        sizes = [abs(getattr(year, field)) for year in self.years]
        known = [size for size in sizes if np.isfinite(size)]
        return sum(known) / len(known) if known else np.nan

    @property
    def coverage(self) -> float:
        """The share of years whose observed total fertility lies within its interval."""
        covered = [year.tfr_lower <= year.observed_tfr <= year.tfr_upper for year in self.years]
        return sum(covered) / len(covered)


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
    totals = forecast.singles.sum(axis=1)
    noise = forecast.error.start_variance + 1 / (whole.women[later] * totals + 1)
    scales = limited_scales(forecast.error.level, totals, confidence)
    ends = interval_factor(scales, noise, confidence) ** SIDES

    years = []
    for year, rates, factors in zip(
        whole.years[later].tolist(), forecast.singles, ends.T, strict=True
    ):
        observed = schedules[year]
        groups = observed.groups
        lines = np.zeros((2, len(groups.single_years)))
        for line, source in zip(lines, (rates, earlier.singles[-1]), strict=True):
            # On the ages of the year held out, whichever way they are grouped and defined.
            line[:] = np.interp(groups.midpoints, forecast.groups.midpoints, source, 0, 0)
        # Three lines: observed, forecast and frozen.
        table = np.vstack([observed.rates, groups.row_means(lines)])
        figures = summary(groups, table)
        births = table @ (
            observed.exposure if by_exposure and observed.exposure is not None else groups.width
        )
        with np.errstate(all="ignore"):
            errors = 100 * (births[1:] / births[0] - 1)
            dissimilarities = dissimilarity(table[:1], table[1:], groups.width)
        values = (
            *figures["tfr"][:2],
            *figures["tfr"][1] * factors,
            *figures["mean_age"][:2],
            *errors,
            *dissimilarities,
        )
        years.append(BacktestYear(year, *map(float, values)))
    notices = []
    if not np.isfinite(years).all():
        message = (
            "Some years of the backtest have no births, so their errors are null. Combine "
            "several years into longer periods."
        )
        notices.append(Notice(Code.BACKTEST_WITHOUT_BIRTHS, message))
    return Backtest(int(earlier.years[-1]), by_exposure, years, notices)
