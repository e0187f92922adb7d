"""Births from women and rates: B(t, x) = W(t, x) f(t, x), for year t and single age x.

W is woman-years, and f the forecast rates after they are moved to the assumptions. Both are taken
as even within their age groups, which need not be the same.
"""

from dataclasses import dataclass

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.assumptions import Targets, meet
from fertifit.core.projection.figures import summary
from fertifit.core.projection.forecast import RateForecast
from fertifit.core.projection.intervals import (
    Bounds,
    assumed_bounds,
    base_bounds,
    forecast_bounds,
    no_bounds,
)
from fertifit.core.projection.women import Women, ages_with_women
from fertifit.core.schedule import AgeGroups, shared_groups

# Set by judgement, wide enough that nearly all schedules on record lie within them.
USUAL_RANGES = {"tfr": (0.0, 10.0), "mean_age": (21.0, 37.0), "variance": (12.0, 80.0)}


@dataclass(frozen=True)
class Projection:
    """The births of one scenario.

    Attributes:
        groups: The age groups of the rates, less any ages that have no women.
        rates: As (years, groups).
        figures: Those of `figures.summary`, each as (years,).
        births: As (years, single ages from 0).
    """

    groups: AgeGroups
    rates: Array
    figures: dict[str, Array]
    births: Array
    bounds: Bounds
    notices: list[Notice]

    def total(self, place: int) -> float:
        """The births of the year at `place`, at all ages."""
        return float(self.births[place].sum())


def project(
    women: Women, forecast: RateForecast, targets: Targets, confidence: float
) -> Projection:
    """Move the forecast to the targets, and apply it to the women.

    The interval is the first that exists of an assumed range, a forecast error and a base's error.
    """
    kept, notices = ages_with_women(women, forecast.groups, forecast.rates)
    groups, rows = _trimmed(forecast.groups, kept)
    if forecast.curve_mode is not None:
        # The curve was built to have the assumed mode, so the rates need not be moved to it.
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
        bounds = assumed_bounds(*centre, targets)
    elif forecast.error is not None:
        bounds = forecast_bounds(groups, rates, exposure, forecast.error, targets, confidence)
    elif forecast.replicates is not None:
        replicates = forecast.replicates[:, rows]
        bounds = base_bounds(groups, rates, exposure, replicates, targets, confidence)
    else:
        bounds = no_bounds(len(rates))
    # Rounding, or a skewed bootstrap, must not leave a figure outside its own interval.
    for ends, figure in zip((bounds.births, bounds.tfr), centre, strict=True):
        ends[:] = np.minimum(ends[0], figure), np.maximum(ends[1], figure)
    return Projection(
        groups, rates, figures, births, bounds, notices + _check_figures(figures, targets)
    )


def _trimmed(groups: AgeGroups, kept: Mask) -> tuple[AgeGroups, Mask]:
    """The groups cut to the consecutive single years `kept`, and which rows remain."""
    first, last = groups.single_years[kept][[0, -1]]
    starts = np.maximum(groups.ages, first)
    widths = np.minimum(np.add(groups.ages, groups.widths), last + 1) - starts
    rows = widths > 0
    ages, widths = (tuple(column[rows].tolist()) for column in (starts, widths))
    return shared_groups(ages, widths, groups.age_definition), rows


def births_by_group(women: Women, projection: Projection, place: int) -> tuple[Array, Array, Array]:
    """Woman-years, rates and births in the year at `place`, in that year's groups of women.

    A group's rate is its births over its women; without women, the mean of its single-age rates.
    """
    groups = women.groupings[place]
    by_age = np.zeros((3, women.exposure.shape[1]))
    by_age[:2] = women.exposure[place], projection.births[place]
    by_age[2, projection.groups.single_years] = projection.groups.spread(projection.rates[place])
    exposure, births, unweighted_rates = groups.row_means(by_age[:, groups.single_years])
    rates = np.divide(births, exposure, out=unweighted_rates, where=exposure > 1e-100)
    return exposure * groups.width, rates, births * groups.width


def births_by_sex(births: float, sex_ratio: float) -> tuple[float, float]:
    """Girls and boys, with `sex_ratio` boys born for each girl."""
    return births / (1 + sex_ratio), births * sex_ratio / (1 + sex_ratio)


def _check_figures(figures: dict[str, Array], targets: Targets) -> list[Notice]:
    notices = []
    for name, (low, high) in USUAL_RANGES.items():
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
