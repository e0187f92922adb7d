"""Women times rates, with an interval that says what it covers."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.assumptions import Targets, meet, tilted
from fertifit.core.projection.figures import shares_of, summary
from fertifit.core.projection.forecast import (
    ForecastError,
    RateForecast,
    interval_factor,
    pattern_leverage,
)
from fertifit.core.projection.women import Women, ages_with_women
from fertifit.core.schedule import AgeGroups, shared_groups

COVERS = {
    "forecast_error": "The error that this method made in past forecasts of level and age pattern, "
    "and chance variation in births. The women are taken as known.",
    "pattern_error": "Only the forecast error of the age pattern, and chance variation in births. "
    "Total fertility is taken as assumed: give `tfr_lower` and `tfr_upper` for a range.",
    "base_error": "Only the error with which the base is estimated. It leaves out future change "
    "in fertility, which is far larger: give a `history`, or `tfr_lower` and `tfr_upper`.",
    "assumed_range": "The range of fertility that the request assumes, and nothing else. It has no "
    "probability but the one you give it.",
    "nothing": "The request holds no measure of uncertainty, so `lower` and `upper` are null. Give "
    "`tfr_lower` and `tfr_upper`, or a `history`.",
}
# Nearly all schedules on record lie within these.
USUAL = {"tfr": (0.0, 10.0), "mean_age": (21.0, 37.0), "variance": (12.0, 80.0)}


class Bounds(NamedTuple):
    """Lower and upper ends as (2, years), NaN where there are none."""

    covers: str
    births: Array
    tfr: Array


@dataclass(frozen=True)
class Projection:
    """Rates by year on `layout`, their summary figures, and births by year and age from 0."""

    groups: AgeGroups
    rates: Array
    figures: dict[str, Array]
    births: Array
    bounds: Bounds
    notices: list[Notice]


def project(
    women: Women, forecast: RateForecast, targets: Targets, confidence: float
) -> Projection:
    kept, notices = ages_with_women(women, forecast.groups, forecast.rates)
    groups, rows = _trimmed(forecast.groups, kept)
    if forecast.curve_mode is not None:
        figures = {name: targets[name] for name in targets.figures if name != "modal_age"}
        targets = Targets(targets.years, figures, targets.paths)
    rates = meet(groups, forecast.rates[:, rows], targets)
    figures = summary(groups, rates)
    if forecast.curve_mode is not None:
        figures["modal_age"] = np.where(figures["tfr"] > 0, forecast.curve_mode, np.nan)

    exposure = np.nan_to_num(women.exposure[:, groups.single_years])
    births = np.zeros_like(women.exposure)
    births[:, groups.single_years] = exposure * groups.spread(rates)
    centre = births.sum(axis=1), figures["tfr"]
    if "lower" in targets:
        ratios = np.nan_to_num([targets["lower"], targets["upper"]], nan=1.0)
        bounds = Bounds("assumed_range", *(ratios * figure for figure in centre))
    elif forecast.error is not None:
        bounds = _forecast_bounds(groups, rates, exposure, forecast.error, targets, confidence)
    elif forecast.replicates is not None:
        replicates = forecast.replicates[:, rows]
        bounds = _base_bounds(groups, rates, exposure, replicates, targets, confidence)
    else:
        bounds = Bounds("nothing", *np.full((2, 2, len(rates)), np.nan))
    # Rounding, or a lopsided bootstrap, must not leave a figure outside its own interval.
    for ends, figure in zip(bounds[1:], centre, strict=True):
        ends[:] = np.minimum(ends[0], figure), np.maximum(ends[1], figure)
    return Projection(groups, rates, figures, births, bounds, notices + _checks(figures, targets))


def _trimmed(groups: AgeGroups, kept: Mask) -> tuple[AgeGroups, Mask]:
    """The layout on some of its single years, which are consecutive, and the rows that remain."""
    first, last = groups.single_years[kept][[0, -1]]
    starts = np.maximum(groups.ages, first)
    widths = np.minimum(np.add(groups.ages, groups.widths), last + 1) - starts
    rows = widths > 0
    ages, widths = (tuple(column[rows].tolist()) for column in (starts, widths))
    return shared_groups(ages, widths, groups.age_definition), rows


def _forecast_bounds(
    groups: AgeGroups,
    rates: Array,
    exposure: Array,
    error: ForecastError,
    targets: Targets,
    confidence: float,
) -> Bounds:
    singles, free = groups.spread(rates), np.isnan(targets["tfr"])
    births, sides = (singles * exposure).sum(axis=1), np.array([[-1], [1]])
    leverage = pattern_leverage(groups.midpoints, singles, exposure, "mean_age" in targets)
    scale = np.hypot(error.level * free, error.pattern * leverage)
    chance = error.start_variance * free + 1 / (births + 1)
    tfr_factor = interval_factor(error.level, error.start_variance, confidence)
    return Bounds(
        "pattern_error" if "tfr" in targets else "forecast_error",
        births * interval_factor(scale, chance, confidence) ** sides,
        np.where(free, singles.sum(axis=1) * tfr_factor**sides, np.nan),
    )


def _base_bounds(
    groups: AgeGroups,
    rates: Array,
    exposure: Array,
    replicates: Array,
    targets: Targets,
    confidence: float,
) -> Bounds:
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
    return Bounds("base_error", *ends)


def _checks(figures: dict[str, Array], targets: Targets) -> list[Notice]:
    notices = []
    for name, (low, high) in USUAL.items():
        odd = np.flatnonzero((figures[name] < low) | (figures[name] > high))
        if len(odd):
            message = (
                f"In {targets.years[odd[0]]:.0f} the rates have a `{name}` of "
                f"{figures[name][odd[0]]:.3g}; nearly all populations lie between {low:g} and "
                f"{high:g}. Check the assumptions and the ages of the schedules."
            )
            notices.append(Notice(Code.UNUSUAL_FERTILITY, message))
    if (figures["tfr"] == 0).any():
        message = "Some years have no fertility, so their timing is null. Check `tfr`."
        notices.append(Notice(Code.NO_FERTILITY, message))
    return notices
