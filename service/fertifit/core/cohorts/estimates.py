"""Completed fertility by cohort, with its interval and its doubts."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.cohorts import completion
from fertifit.core.cohorts.completion import Completion
from fertifit.core.cohorts.table import FIRST_FERTILE_AGE, CohortTable
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.projection import NEGLIGIBLE_SHARE, interval_factor
from fertifit.core.schedule import AgeGroups

LAST_FERTILE_AGE = 49
# Many offices' tables end here, with well under 1% of births to come.
USUAL_LAST_AGE = 44
# The curve for ages that no cohort has reached.
FALLBACK_CURVE = "empirical_prior"
# Below these last ages, past errors exceed about a tenth of a child.
YOUNG, YOUNG_FOR_A_CURVE = 28, 35
MOST_CHILDREN = 12


class Method(NamedTuple):
    """`model` is set for `gompertz` and `curve`."""

    name: str
    model: str | None = None


@dataclass(frozen=True)
class Cohort:
    """Rates on `layout`. They, and the figures after `so_far`, are NaN where they are not known."""

    cohort: int
    groups: AgeGroups
    rates: Array
    observed: Mask
    last_age: int
    so_far: float
    completed: float
    lower: float
    upper: float
    notices: tuple[Notice, ...]


def complete(
    table: CohortTable, method: Method, confidence: float, from_periods: bool, two_years: bool
) -> tuple[list[Cohort], list[Notice]]:
    """A history's cohorts are completed to its last age; cohort schedules to at least 44."""
    notices: list[Notice] = []
    end = table.ages.ages[-1]
    open_ended = not from_periods and end < USUAL_LAST_AGE
    if method.model:
        table = completion.over_two_years(table) if two_years else table
        table = completion.widened(table, LAST_FERTILE_AGE) if open_ended else table
        spec = completion.curve_spec(method.model, cumulative=method.name == "gompertz")
        name = "cumulated_gompertz" if method.name == "gompertz" else method.model
        done = completion.by_curve(table, spec, name)
        if not open_ended and np.isnan(table.rates[table.wanted]).any():
            message = (
                "A curve sees only each cohort's own rates, and has erred several times as much as "
                "`damped_trend`, which learns from the older cohorts too. Compare the two."
            )
            notices.append(Notice(Code.CURVE_LESS_RELIABLE, message))
    else:
        done = completion.by_period_trend(table, method.name)
        if two_years:
            table = completion.over_two_years(table)
            parts = done.rates, done.remaining_error, done.total_error
            done = Completion(*((part[:-1] + part[1:]) / 2 for part in parts))
        if open_ended:
            table, done = _with_tail(table, done)
            message = (
                f"No cohort has been observed beyond age {end}, so later ages come from the "
                f"`{FALLBACK_CURVE}` curve, which is less reliable. Add older cohorts."
            )
            notices.append(Notice(Code.LATE_AGES_FROM_CURVE, message))
    if not open_ended and end < LAST_FERTILE_AGE:
        message = f"The rates end at age {end}, and so does completed fertility."
        notices.append(Notice(Code.ENDS_EARLY, f"{message} Supply later ages if they exist."))

    results = [
        _result(table, done, place, method, confidence)
        for place in np.flatnonzero(table.wanted).tolist()
    ]
    if from_periods:
        results = [result for result in results if result.last_age >= min(FIRST_FERTILE_AGE, end)]
        if old := [result.cohort for result in results if _began_unseen(result)]:
            results = [result for result in results if result.cohort > old[-1]]
            message = (
                "Cohorts that bore children before the history begins are not reported. Give "
                "earlier years to include them."
            )
            notices.append(Notice(Code.COHORTS_LEFT_OUT, message))
    return results, notices


def _with_tail(table: CohortTable, done: Completion) -> tuple[CohortTable, Completion]:
    end, wide = table.ages.ages[-1], completion.widened(table, LAST_FERTILE_AGE)
    so_far = completion.widened(replace(table, rates=done.rates), LAST_FERTILE_AGE)
    tail = completion.by_curve(so_far, completion.curve_spec(FALLBACK_CURVE), FALLBACK_CURVE)
    errors = completion.curve_error(FALLBACK_CURVE, np.full(len(done.rates), end))
    return wide, Completion(tail.rates, done.remaining_error, errors)


def _began_unseen(cohort: Cohort) -> bool:
    return any(notice.code == Code.EARLY_AGES_MISSING for notice in cohort.notices)


def _result(
    table: CohortTable, done: Completion, place: int, method: Method, confidence: float
) -> Cohort:
    rates, observed, given_groups = (
        done.rates[place],
        table.observed[place],
        table.groupings[place],
    )
    ahead = np.isnan(table.rates[place])
    last_age = table.ages.ages[0] - 1 + int((~ahead).sum())
    reached, remaining = rates[~ahead].sum(), rates[ahead].sum()
    total = reached + remaining

    chance = 2 / (table.recent.women[-1] * np.nan_to_num(remaining) + 1)
    sides = np.array([-1, 1])
    of_remaining = interval_factor(done.remaining_error[place], chance, confidence) ** sides
    of_total = interval_factor(done.total_error[place], np.array(0.0), confidence) ** sides
    # Early rates that were borrowed from a later cohort may be off by half.
    borrowed = rates[table.before_data[place]].sum() / 2
    margins = np.hypot(np.hypot(remaining * (of_remaining - 1), total * (of_total - 1)), borrowed)
    lower = np.maximum(total - margins[0], reached - borrowed)
    upper = np.minimum(total + margins[1], max(total, 2 * MOST_CHILDREN))

    notices = _checks(table, place, rates, last_age, method)
    if any(notice.code in (Code.EARLY_AGES_MISSING, Code.NOT_COMPLETED) for notice in notices):
        total = lower = upper = np.nan
        rates = np.where(ahead | table.before_data[place], np.nan, rates)
    return Cohort(
        int(table.cohorts[place]),
        given_groups,
        given_groups.row_means(rates),
        given_groups.row_means(observed.astype(float)) == 1,
        last_age,
        float(rates[~ahead & ~table.before_data[place]].sum()),
        float(total),
        float(lower),
        float(upper),
        tuple(notices),
    )


def _checks(
    table: CohortTable, place: int, rates: Array, last_age: int, method: Method
) -> list[Notice]:
    ages, known = table.ages.single_years, np.nan_to_num(rates)
    first = int(table.before_data[place].argmin())
    unseen = known[:first].sum()
    whole = max(known.sum(), table.recent.singles[0].sum() * np.isnan(rates).any())
    cut_short = ages[0] > FIRST_FERTILE_AGE + 1 and known[0] > 0.25 * known.max()
    if unseen > NEGLIGIBLE_SHARE * whole or cut_short:
        message = (
            f"The cohort's rates before age {ages[first]} are missing, so its completed "
            "fertility is null. Supply them, with rate 0 where there were no births."
        )
        return [Notice(Code.EARLY_AGES_MISSING, message)]
    if not rates.sum() <= max(MOST_CHILDREN, 1.2 * known[ages <= last_age].sum()):
        message = (
            f"The ages observed do not determine the `{method.model or FALLBACK_CURVE}` curve, so "
            "completed fertility is null. Add older cohorts and use `damped_trend`."
        )
        return [Notice(Code.NOT_COMPLETED, message)]
    notices = []
    if last_age < min(YOUNG_FOR_A_CURVE if method.model else YOUNG, ages[-1]):
        remedy = "add older cohorts and use `damped_trend`" if method.model else "not on its centre"
        message = (
            f"The cohort has been observed only to age {last_age}, which says little about its "
            f"completed fertility. Rely on the interval, {'or ' * bool(method.model)}{remedy}."
        )
        notices.append(Notice(Code.COHORT_TOO_YOUNG, message))
    return notices


def sum_of_orders(parts: list[Cohort]) -> Cohort:
    """The ends of the intervals are added, as if all orders erred together."""
    first = parts[0]
    if any(part.groups != first.groups for part in parts):
        raise InputError("Give every birth order the same age groups, so that they can be added.")
    notices = {notice.code: notice for part in parts for notice in part.notices}
    return Cohort(
        first.cohort,
        first.groups,
        np.sum([part.rates for part in parts], axis=0),
        np.all([part.observed for part in parts], axis=0),
        min(part.last_age for part in parts),
        sum(part.so_far for part in parts),
        sum(part.completed for part in parts),
        sum(part.lower for part in parts),
        sum(part.upper for part in parts),
        tuple(notices.values()),
    )
