"""Intervals for projected births and total fertility, each saying what it covers.

From a history, births B are multiplied and divided by `interval_factor(s, v)`, where

    s² = s_level² + (s_pattern × leverage)²,    v = start variance + 1 / (B + 1).

s_level, s_pattern and the leverage are those of `forecast.error`; 1 / (B + 1) is the Poisson
variance of ln B. In a year whose total fertility is assumed, s_level and the start variance drop
out. From a base, the ends are percentiles over its bootstrap replicates, each moved to the assumed
total, mean and variance. No interval covers error in the women.

Shapes: rates are (years, groups), exposure is (years, single ages), and replicates are
(replicates, groups).
"""

from typing import Literal, NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.interrupt import checkpoint
from fertifit.core.projection.assumptions import Targets, tilted
from fertifit.core.projection.figures import shares_of
from fertifit.core.projection.forecast import ForecastError, interval_factor, pattern_leverage
from fertifit.core.schedule import AgeGroups

Covers = Literal["forecast_error", "pattern_error", "base_error", "assumed_range", "nothing"]


class Bounds(NamedTuple):
    """Lower and upper ends as (2, years), NaN where there are none.

    `confidence` is None where no probability is claimed for them.
    """

    covers: Covers
    births: Array
    tfr: Array
    confidence: float | None = None


def assumed_bounds(births: Array, tfr: Array, targets: Targets) -> Bounds:
    """The caller's range of total fertility, with births in proportion."""
    ratios = np.nan_to_num([targets["lower"], targets["upper"]], nan=1.0)
    return Bounds("assumed_range", ratios * births, ratios * tfr)


def no_bounds(years: int) -> Bounds:
    """For a request that holds no measure of uncertainty."""
    return Bounds("nothing", np.full((2, years), np.nan), np.full((2, years), np.nan))


def forecast_bounds(
    groups: AgeGroups,
    rates: Array,
    exposure: Array,
    error: ForecastError,
    targets: Targets,
    confidence: float,
) -> Bounds:
    """From the errors of past forecasts, and Poisson variation in births."""
    singles, free = groups.spread(rates), np.isnan(targets["tfr"])
    births, sides = (singles * exposure).sum(axis=1), np.array([[-1], [1]])
    leverage = pattern_leverage(groups.midpoints, singles, exposure, "mean_age" in targets)
    scale = np.hypot(error.level * free, error.pattern * leverage)
    sampling_variance = error.start_variance * free + 1 / (births + 1)
    tfr_factor = interval_factor(error.level, error.start_variance, confidence)
    return Bounds(
        "pattern_error" if "tfr" in targets else "forecast_error",
        births * interval_factor(scale, sampling_variance, confidence) ** sides,
        np.where(free, singles.sum(axis=1) * tfr_factor**sides, np.nan),
        confidence,
    )


def base_bounds(
    groups: AgeGroups,
    rates: Array,
    exposure: Array,
    replicates: Array,
    targets: Targets,
    confidence: float,
) -> Bounds:
    """Percentile intervals from `replicates`, which are multiples of the base's rates."""
    women = groups.row_means(exposure) * groups.width
    ends = np.empty((2, 2, len(rates)))
    for year, line in enumerate(rates):
        checkpoint()
        draws = line * replicates
        free = np.isnan(targets["tfr"][year])
        totals = draws @ groups.width if free else np.full(len(draws), line @ groups.width)
        patterns: Array = shares_of(groups, draws) / groups.width
        mean, variance = (np.full(len(draws), targets[n][year]) for n in ("mean_age", "variance"))
        if not np.isnan(mean[0]) or not np.isnan(variance[0]):
            patterns = tilted(groups, patterns, mean, variance)
        outcomes = np.array([totals * (patterns @ women[year]), totals])
        ends[..., year] = np.quantile(outcomes, [(1 - confidence) / 2, (1 + confidence) / 2], 1).T
        if not free:
            ends[1, :, year] = np.nan
    return Bounds("base_error", ends[0], ends[1], confidence)
