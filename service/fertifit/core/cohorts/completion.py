"""The methods that fill in the ages which cohorts have yet to reach.

A *period method* forecasts each age's rate h years past the last one observed, f(x, T):

    frozen_rates              f(x, T)
    five_year_extrapolation   max(0, f(x, T) + min(h, 5) (f(x, T) - f(x, T - 4)) / 4)
    damped_trend              the forecast of core.projection

The second is that of Myrskylä, Goldstein and Cheng (2013). Each maps a history and horizons to
rates as (horizons, ages). A *curve* is instead fitted to each cohort's own rates; `gompertz` is
fitted to their cumulated sums (Romaniuk and Tanny 1969). Observed rates are never changed.

The errors are those that each method made on past cohorts cut at the same age, kept in `learned`.
Those were cohorts of low fertility. So on each side a period method's error is at least the drift
of a projection, averaged over the births still to come.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array, Indices, interpolated
from fertifit.core.cohorts import learned
from fertifit.core.cohorts.choice import FALLBACK_CURVE, USUAL_LAST_AGE, Method
from fertifit.core.cohorts.table import CohortTable
from fertifit.core.curves import CURVES
from fertifit.core.estimators import EstimatorOptions
from fertifit.core.fitting import FitSpec, make_spec
from fertifit.core.notices import Code, Notice
from fertifit.core.projection import (
    History,
    HistoryWindow,
    drifts,
    fit_each,
    future_rates,
    volatility,
)
from fertifit.core.projection.learned import DRIFT, LEVEL_ERROR
from fertifit.core.schedule import LAST_FERTILE_AGE, AgeGroups, Schedule

# As in Myrskylä, Goldstein and Cheng (2013).
EXTRAPOLATED_YEARS = 5
# The last ages observed at which benchmarks/tune_projections.py measures each method's errors.
CURVE_ERROR_AGES = (16, 18, 20, 25, 30, 35, 40, 45)
TREND_ERROR_AGES = (15, 20, 25, 30, 35, 40, 45)


class Completion(NamedTuple):
    """Rates as (cohorts, ages), NaN where a cohort could not be completed.

    By cohort, `remaining_error` holds the lower and the upper t scale of the log error in what is
    still to be borne, and `total_error` is that of the log error in completed fertility.
    """

    rates: Array
    remaining_error: Array
    total_error: Array


def frozen_rates(history: History, horizons: Array) -> Array:
    """The latest rates, at every horizon."""
    return np.tile(history.singles[-1], (len(horizons), 1))


def five_year_extrapolation(history: History, horizons: Array) -> Array:
    """Each age's slope over the last five years, continued for five more."""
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
    """The t scale of the log error in each cohort's remaining fertility, as (cohorts,).

    `scales` are given at `TREND_ERROR_AGES`. They are interpolated at the cohort's last age, and
    multiplied by sqrt(volatility × outdatedness).
    """
    forecast = np.where(np.isnan(table.rates), rates, 0)
    to_wait = table.ages.single_years - table.last_ages[:, None]
    # Mean horizon over mean wait: above 1 where the latest rates come from much older cohorts.
    outdated = (forecast * table.horizons).sum(axis=1) / ((forecast * to_wait).sum(axis=1) + 1e-300)
    widening = np.sqrt(volatility(HistoryWindow.of(table.recent)) * np.maximum(outdated, 1))
    return np.asarray(np.interp(table.last_ages, TREND_ERROR_AGES, scales) * widening)


def by_period_trend(table: CohortTable, method: str) -> Completion:
    """Fill each empty cell with the period method's forecast for its age and horizon."""
    horizons = table.horizons.clip(1)
    years = np.arange(1.0, horizons.max() + 1)
    future = PERIOD_METHODS[method](table.recent, years)
    rates = np.where(
        np.isnan(table.rates), np.take_along_axis(future, horizons - 1, 0), table.rates
    )
    # Where a younger cohort has already been seen at an age, interpolate between cohorts instead.
    overtaken = np.isnan(table.rates) & (table.horizons < 1)
    rates[overtaken] = interpolated(table.cohorts, table.cohorts, table.rates)[overtaken]
    scale = trend_error(table, rates, learned.COHORT_ERROR[method])
    to_come = np.where(np.isnan(table.rates), rates, 0)
    by_age = drifts(HistoryWindow.of(table.recent), years, LEVEL_ERROR, DRIFT)[:, horizons - 1]
    drift = (by_age * to_come).sum(axis=-1) / (to_come.sum(axis=-1) + TINY)
    return Completion(rates, np.maximum(scale, drift).T, np.zeros(len(rates)))


def curve_spec(model: str, cumulative: bool = False) -> FitSpec:
    """How a curve is fitted to a cohort: by its default estimator, to rates or their sums."""
    return make_spec(CURVES[model], options=EstimatorOptions(cumulative=cumulative))


def curve_error(name: str, last_ages: Indices) -> Array:
    """The t scale of the log error in completed fertility, for cohorts seen up to `last_ages`.

    It falls to 0 at age 50. A curve whose errors were not measured is given the worst that were.
    """
    worst = np.max(list(learned.CURVE_ERROR.values()), axis=0)
    scales = learned.CURVE_ERROR.get(name, worst)
    return np.asarray(np.interp(last_ages, [*CURVE_ERROR_AGES, 50], [*scales, 0]))


def by_curve(table: CohortTable, spec: FitSpec, name: str) -> Completion:
    """Each cohort keeps its observed rates, and goes on as the curve fitted to them does."""
    unfinished = np.flatnonzero(np.isnan(table.rates).any(axis=1) & table.wanted)
    parameters = fit_each(spec, [_observed_schedule(table, int(cohort)) for cohort in unfinished])
    rates = table.rates.copy()
    if (fitted := unfinished[(usable := np.isfinite(parameters).all(axis=1))]).size:
        curves = np.maximum(spec.curve.row_rates(table.ages, parameters[usable]), 0)
        rates[fitted] = np.where(np.isnan(rates[fitted]), curves, rates[fitted])
    errors = curve_error(name, table.last_ages) * np.isnan(table.rates).any(axis=1)
    return Completion(rates, np.zeros((len(rates), 2)), errors)


def _observed_schedule(table: CohortTable, cohort: int) -> Schedule:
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
    """Average neighbouring diagonals, to give the women born within each calendar year.

    They spend each completed age partly in one year and partly in the next.
    """
    return replace(
        table,
        cohorts=table.cohorts[:-1],
        rates=(table.rates[:-1] + table.rates[1:]) / 2,
        observed=table.observed[:-1] & table.observed[1:],
        before_data=table.before_data[:-1],
        variance=(table.variance[:-1] + table.variance[1:]) / 2,
        groupings=table.groupings[:-1],
    )


def fill_in(
    table: CohortTable, method: Method, by_period: bool, two_years: bool
) -> tuple[CohortTable, Completion, list[Notice]]:
    """Complete every cohort. Returns too the table that the completion's lines and ages match.

    A history's cohorts are completed to its last age. Cohort schedules that all stop before
    `USUAL_LAST_AGE` are completed to `LAST_FERTILE_AGE`, by a curve.
    """
    notices: list[Notice] = []
    end = table.ages.ages[-1]
    open_ended = not by_period and end < USUAL_LAST_AGE
    if method.model:
        table = over_two_years(table) if two_years else table
        table = widened(table, LAST_FERTILE_AGE) if open_ended else table
        spec = curve_spec(method.model, cumulative=method.name == "gompertz")
        name = "cumulated_gompertz" if method.name == "gompertz" else method.model
        completion = by_curve(table, spec, name)
        if not open_ended and np.isnan(table.rates[table.wanted]).any():
            message = (
                "A curve uses only each cohort's own rates. In tests, curves have been less "
                "accurate than the method `damped_trend`, which uses the older cohorts too. "
                "Compare the two."
            )
            notices.append(Notice(Code.CURVE_LESS_RELIABLE, message))
    else:
        completion = by_period_trend(table, method.name)
        if two_years:
            table = over_two_years(table)
            completion = Completion(*((part[:-1] + part[1:]) / 2 for part in completion))
        if open_ended:
            table, completion = _with_tail(table, completion)
            message = (
                f"No cohort has been observed beyond age {end}, so later ages come from the "
                f"`{FALLBACK_CURVE}` curve, which is less reliable. Add older cohorts."
            )
            notices.append(Notice(Code.LATE_AGES_FROM_CURVE, message))
    if not open_ended and end < LAST_FERTILE_AGE:
        message = f"The rates end at age {end}, and so does completed fertility."
        notices.append(Notice(Code.ENDS_EARLY, f"{message} Supply later ages if they exist."))

    return table, completion, notices


def _with_tail(table: CohortTable, completion: Completion) -> tuple[CohortTable, Completion]:
    """Add the ages that no cohort has reached, from a curve through the completed rates."""
    end, wide = table.ages.ages[-1], widened(table, LAST_FERTILE_AGE)
    filled = widened(replace(table, rates=completion.rates), LAST_FERTILE_AGE)
    tail = by_curve(filled, curve_spec(FALLBACK_CURVE), FALLBACK_CURVE)
    errors = curve_error(FALLBACK_CURVE, np.full(len(completion.rates), end))
    return wide, Completion(tail.rates, completion.remaining_error, errors)
