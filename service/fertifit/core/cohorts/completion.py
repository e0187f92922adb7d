"""The methods that fill in the ages which cohorts have yet to reach."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.cohorts import learned
from fertifit.core.cohorts.table import CohortTable
from fertifit.core.curves import CURVES
from fertifit.core.estimators import EstimatorOptions
from fertifit.core.fitting import FitSpec, make_spec
from fertifit.core.projection import History, HistoryWindow, fit_each, future_rates, volatility
from fertifit.core.schedule import AgeGroups, Schedule

EXTRAPOLATED_YEARS = 5
# The last ages observed at which the errors of each method were measured.
CURVE_ERROR_AGES = (20, 25, 30, 35, 40, 45)
TREND_ERROR_AGES = (15, *CURVE_ERROR_AGES)


@dataclass(frozen=True)
class Completion:
    """Rates as (cohorts, ages), NaN where a cohort could not be completed.

    By cohort, `remaining_error` is the t scale of the log error in what is still to be borne, and
    `total_error` that of the log error in completed fertility.
    """

    rates: Array
    remaining_error: Array
    total_error: Array


def frozen_rates(history: History, horizons: Array) -> Array:
    return np.tile(history.singles[-1], (len(horizons), 1))


def five_year_extrapolation(history: History, horizons: Array) -> Array:
    """Myrskylä, Goldstein and Cheng 2013: the slope of the last five years, for five more."""
    last = history.years[-1]
    back = max(min(EXTRAPOLATED_YEARS - 1, last - history.years[0]), 1)
    slope = (history.singles[-1] - history.at(np.array([last - back]))[0]) / back
    steps = np.minimum(horizons, EXTRAPOLATED_YEARS)[:, None]
    return np.asarray(np.maximum(history.singles[-1] + steps * slope, 0))


PERIOD_METHODS = {
    "damped_trend": future_rates,
    "five_year_extrapolation": five_year_extrapolation,
    "frozen_rates": frozen_rates,
}


def trend_error(table: CohortTable, rates: Array, scales: Sequence[float]) -> Array:
    """The scale measured at each cohort's last age, more for a restless or an outdated history."""
    forecast = np.where(np.isnan(table.rates), rates, 0)
    to_wait = table.ages.single_years - table.last_ages[:, None]
    # Where the next older cohort is much older, its rates are further off than the wait alone.
    outdated = (forecast * table.horizons).sum(axis=1) / ((forecast * to_wait).sum(axis=1) + 1e-300)
    widening = np.sqrt(volatility(HistoryWindow.of(table.recent)) * np.maximum(outdated, 1))
    return np.asarray(np.interp(table.last_ages, TREND_ERROR_AGES, scales) * widening)


def by_period_trend(table: CohortTable, method: str) -> Completion:
    horizons = table.horizons.clip(1)
    future = PERIOD_METHODS[method](table.recent, np.arange(1.0, horizons.max() + 1))
    rates = np.where(
        np.isnan(table.rates), np.take_along_axis(future, horizons - 1, 0), table.rates
    )
    # A cohort that stops short of a younger one has neighbours on both sides, and needs no trend.
    overtaken = np.isnan(table.rates) & (table.horizons < 1)
    for age in np.flatnonzero(overtaken.any(axis=0)):
        known, wanted = ~np.isnan(table.rates[:, age]), overtaken[:, age]
        neighbours = table.cohorts[known], table.rates[known, age]
        rates[wanted, age] = np.interp(table.cohorts[wanted], *neighbours)
    scale = trend_error(table, rates, learned.COHORT_ERROR[method])
    return Completion(rates, scale, np.zeros(len(rates)))


def curve_spec(model: str, cumulative: bool = False) -> FitSpec:
    return make_spec(CURVES[model], options=EstimatorOptions(cumulative=cumulative))


def curve_error(name: str, last_ages: Indices) -> Array:
    """A curve whose errors were not measured is given the worst that were."""
    worst = np.max(list(learned.CURVE_ERROR.values()), axis=0)
    scales = learned.CURVE_ERROR.get(name, worst)
    return np.asarray(np.interp(last_ages, [*CURVE_ERROR_AGES, 50], [*scales, 0]))


def by_curve(table: CohortTable, spec: FitSpec, name: str) -> Completion:
    """Each cohort keeps its observed rates, and goes on as the curve fitted to them does."""
    unfinished = np.flatnonzero(np.isnan(table.rates).any(axis=1) & table.wanted)
    parameters = fit_each(spec, [_so_far(table, int(cohort)) for cohort in unfinished])
    rates = table.rates.copy()
    if (fitted := unfinished[(usable := np.isfinite(parameters).all(axis=1))]).size:
        curves = np.maximum(spec.curve.row_rates(table.ages, parameters[usable]), 0)
        rates[fitted] = np.where(np.isnan(rates[fitted]), curves, rates[fitted])
    errors = curve_error(name, table.last_ages) * np.isnan(table.rates).any(axis=1)
    return Completion(rates, np.zeros(len(rates)), errors)


def _so_far(table: CohortTable, cohort: int) -> Schedule:
    groups = table.groupings[cohort]
    rates = groups.row_means(table.rates[cohort])
    rows = np.flatnonzero(~np.isnan(rates))
    return Schedule(groups.select(rows), rates[rows])


def widened(table: CohortTable, last_age: int) -> CohortTable:
    """The table with empty columns up to `last_age`, for a curve to fill."""
    first, end = table.ages.ages[0], table.ages.ages[-1]
    if end >= last_age:
        return table
    added, definition = tuple(range(end + 1, last_age + 1)), table.ages.age_definition
    columns = ((0, 0), (0, len(added)))
    return replace(
        table,
        ages=AgeGroups.single_ages(first, last_age, definition),
        rates=np.pad(table.rates, columns, constant_values=np.nan),
        observed=np.pad(table.observed, columns),
        before_data=np.pad(table.before_data, columns),
        groupings=tuple(
            AgeGroups(own.ages + added, own.widths + (1,) * len(added), definition)
            for own in table.groupings
        ),
    )


def over_two_years(table: CohortTable) -> CohortTable:
    """A cohort spends each completed age partly in one calendar year and partly in the next."""
    return replace(
        table,
        cohorts=table.cohorts[:-1],
        rates=(table.rates[:-1] + table.rates[1:]) / 2,
        observed=table.observed[:-1] & table.observed[1:],
        before_data=table.before_data[:-1],
        groupings=table.groupings[:-1],
    )
