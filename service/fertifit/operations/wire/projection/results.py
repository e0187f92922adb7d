"""From the core's projections to the wire's."""

from collections.abc import Iterable
from typing import Any, Protocol

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.interrupt import checkpoint
from fertifit.core.projection import (
    Backtest,
    Observed,
    ProjectedScenario,
    Projection,
    Source,
    Trajectories,
    Women,
    births_by_group,
    births_by_sex,
    periods_of,
)
from fertifit.data import Given, Table
from fertifit.operations.wire.results import by_age
from fertifit_schemas import project_births as wire
from fertifit_schemas.fit_result import RateRow

OF_WOMEN = (
    "The number of women is taken as known, unless it was projected by cohort change ratios, in "
    "which case its error is covered too."
)
# The wire's description of each value of `covers`.
COVERS = {
    "forecast_error": "The error that this method made in past forecasts of level and age pattern, "
    f"and chance variation in any births. {OF_WOMEN}",
    "pattern_error": "The forecast error of the age pattern, and chance variation in births. "
    f"Total fertility is taken as assumed: give `tfr_lower` and `tfr_upper` for a range. "
    f"{OF_WOMEN}",
    "base_error": "Only the error with which the base is estimated, and chance variation in "
    "births. It leaves out future change in fertility, which is far larger: give a `history`, or "
    "`tfr_lower` and `tfr_upper`.",
    "assumed_range": "The range of fertility that the request assumes, and nothing else. It is not "
    "a confidence interval.",
    "nothing": "The request holds no measure of uncertainty, so there is no interval. Give "
    "`tfr_lower` and `tfr_upper`, or a `history`.",
}


class Shaping(Protocol):
    """What a request says of the shape of its answer."""

    sex_ratio: float
    period_years: int | None


def scenario_fields(scenario: ProjectedScenario, request: Shaping) -> dict[str, Any]:
    """The `years`, the `periods` and the `intervals` of one projection."""
    bounds = scenario.projection.bounds
    intervals = wire.Intervals(
        covers=bounds.covers, confidence=bounds.confidence, description=COVERS[bounds.covers]
    )
    return {**tables_of(scenario, scenario.projection, request), "intervals": intervals}


def tables_of(
    scenario: ProjectedScenario, projection: Projection, request: Shaping
) -> dict[str, Any]:
    """The `years` and `periods` of a scenario's projection, or of one region's share of it."""
    checkpoint()
    women, first, bounds = scenario.source.women, scenario.source.first, projection.bounds
    groups, rates, (lower, upper) = projection.central.shown, projection.rates, bounds.rates
    places, tfr = range(len(women.years)), projection.figures["tfr"]
    percent = 100 * rates * groups.width / np.where(tfr > 0, tfr, np.nan)[:, None]
    parameters = scenario.parameters
    values = np.reshape(list(parameters.values()), (-1, len(places))).T
    years = Table.of(
        wire.ProjectedYear,
        len(places),
        year=women.years,
        **_counts(women, np.array([projection.central.births, *bounds.births]), request),
        tfr_lower=bounds.tfr[0],
        tfr_upper=bounds.tfr[1],
        **projection.figures,
        rows=[_births_rows(women, projection, n) if women.are_given else [] for n in places],
        rates=by_age(
            wire.ProjectedRate, groups, rate=rates, lower=lower, upper=upper, percent=percent
        ),
        parameters=Table.of(
            wire.ProjectedParameter, values.shape, name=list(parameters), value=values
        ),
    )
    tables: dict[str, Any] = {"years": years.take(slice(first, None)), "periods": []}
    if request.period_years:
        periods = periods_of(projection, first, request.period_years)
        tables["periods"] = Table.of(
            wire.ProjectedPeriod,
            len(periods.years),
            year=periods.years,
            year_span=request.period_years,
            **_counts(women, periods.births, request),
            tfr=periods.rates @ groups.width,
            rates=by_age(RateRow, groups, rate=periods.rates),
        )
    return tables


def _counts(women: Women, births: Array, request: Shaping) -> dict[str, Array]:
    """From the births and the ends of their interval. Without women, all are null."""
    counts = np.array([*births, *births_by_sex(births[0], request.sex_ratio)])
    counts = counts if women.are_given else np.nan * counts
    return dict(zip(("births", "lower", "upper", "girls", "boys"), counts, strict=True))


def _births_rows(women: Women, projection: Projection, place: int) -> Array:
    groups = women.groupings[place]
    return np.array([groups.ages, groups.widths, *births_by_group(groups, projection, place)]).T


def observed_years(observed: Observed, past: Iterable[Given]) -> Array:
    """The history. The counts of longer periods may be sums or means, and so are left out."""
    periods = {schedule.middle_year for schedule in past if schedule.year_span > 1}
    births = np.where([year in periods for year in observed.years], np.nan, observed.births)
    return np.column_stack([observed.years, observed.tfr, observed.mean_age, births])


def trajectory_results(source: Source, projection: Projection, drawn: Trajectories) -> Table:
    """The trajectories, numbered from 1."""
    groups, first = projection.central.shown, source.first
    rates = drawn.rates[:, first:]
    years = Table.of(
        wire.TrajectoryYear,
        rates.shape[:2],
        year=source.women.years[first:],
        tfr=rates @ groups.width,
        births=drawn.births[:, first:] if source.women.are_given else np.nan,
        rates=by_age(RateRow, groups, rate=rates),
    )
    return Table.of(wire.Trajectory, len(rates), number=np.arange(len(rates)) + 1, years=years)


def backtest_result(backtest: Backtest) -> Table:
    errors = ("births_error", "frozen_births_error", "dissimilarity", "frozen_dissimilarity")
    return Table.row(
        wire.Backtest,
        origin=backtest.origin,
        women="exposure" if backtest.by_exposure else "equal",
        years=backtest.years,
        **{name: backtest.mean_absolute(name) for name in errors},
        coverage=backtest.coverage,
    )
