"""From a caller's series to completed cohorts: the steps, in order."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fertifit.core.cohorts.birth_orders import with_sums
from fertifit.core.cohorts.checks import checked, summarise_notices
from fertifit.core.cohorts.choice import Method, choose_method
from fertifit.core.cohorts.completion import fill_in
from fertifit.core.cohorts.estimates import Cohort, estimate
from fertifit.core.cohorts.table import CohortTable, from_cohorts, from_periods
from fertifit.core.errors import InputError, located_at
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.projection import (
    NEGLIGIBLE_SHARE,
    Series,
    SeriesByOrder,
    check_history,
    history_of,
    orders_notice,
    recorded_years,
)
from fertifit.core.schedule import FIRST_FERTILE_AGE, AgeDefinition
from fertifit.core.smoothing import without_false_zeros


class CohortOptions(NamedTuple):
    """What a caller asks for. None leaves a choice open.

    Attributes:
        by_period: Whether the series are keyed by calendar year, not by cohort.
        two_years: Average each cohort's diagonal with the next.
        first_cohort, last_cohort: The cohorts to report. All the data are used regardless.
    """

    by_period: bool
    method: str | None
    model: str | None
    two_years: bool
    first_cohort: int | None
    last_cohort: int | None
    confidence: float


class CompletedCohorts(NamedTuple):
    """`cohorts` run from the oldest, each with its birth orders and then all births."""

    method: Method
    age_definition: AgeDefinition
    cohorts: list[Cohort]
    notices: list[Notice]


def complete(series: SeriesByOrder, options: CohortOptions, pointer: str) -> CompletedCohorts:
    """Complete each birth order by itself, and add them up. `pointer` locates the series."""
    method, notices = choose_method(options.method, options.model, series, options.by_period)
    default, _ = choose_method(None, None, series, options.by_period)
    definitions = {s.groups.age_definition for own in series.values() for s in own.values()}
    # Only a single history can be converted to one definition.
    if len(definitions) > 1 and (len(series) > 1 or not options.by_period):
        raise InputError("Give every schedule the same `age_definition`.", pointer)

    by_cohort: dict[int, list[Cohort]] = defaultdict(list)
    orders: dict[Notice, list[int | None]] = defaultdict(list)
    for order, schedules in series.items():
        checkpoint()
        table = _table(schedules, options, one_order=order is not None)
        definition = table.ages.age_definition
        if options.two_years and not (options.by_period and definition == "completed"):
            detail = "`two_years` is for a `history` by completed age; these rates follow cohorts."
            raise InputError(f"{detail} Leave it out.", "/cohort_rule")
        usual: dict[int, Cohort] = {}
        if method.model and method != default:
            usual = {c.cohort: c for c in _complete_table(table, order, default, options, {})[0]}
        cohorts, own_notices = _complete_table(table, order, method, options, usual)
        for notice in (*table.notices, *own_notices):
            orders[notice].append(order)
        for cohort in cohorts:
            by_cohort[cohort.cohort].append(cohort)
    for notice, own in orders.items():
        names = ", ".join("all births" if each is None else f"birth order {each}" for each in own)
        whose = f"For {names}: " * (len(own) < len(series))
        notices.append(notice._replace(message=whose + notice.message))
    if not by_cohort:
        raise InputError(
            "No cohort that was asked for is observed from the start of childbearing. Give earlier "
            "years, or move `first_cohort` and `last_cohort`.",
            pointer,
        )
    if None not in series and len(series) > 1:
        with located_at(pointer):
            by_cohort, sum_notices = with_sums(by_cohort, len(series))
        notices += [*orders_notice(list(series)), *sum_notices]
    cohorts = [checked(part) for cohort in sorted(by_cohort) for part in by_cohort[cohort]]
    return CompletedCohorts(method, definition, cohorts, notices + summarise_notices(cohorts))


def _table(schedules: Series, options: CohortOptions, one_order: bool) -> CohortTable:
    if options.by_period:
        schedules, of_zeros = recorded_years(schedules)
        history = history_of(schedules, one_order)
        table = from_periods(history)
        table = replace(
            table, notices=(*of_zeros, *history.notices, *check_history(history), *table.notices)
        )
    else:
        kept = {cohort: without_false_zeros(each)[0] for cohort, each in schedules.items()}
        table = from_cohorts(kept, one_order)
    first, last = options.first_cohort, options.last_cohort
    asked_for = (-np.inf if first is None else first, np.inf if last is None else last)
    return replace(table, asked_for=asked_for)


def _complete_table(
    table: CohortTable,
    order: int | None,
    method: Method,
    options: CohortOptions,
    usual: dict[int, Cohort],
) -> tuple[list[Cohort], list[Notice]]:
    """`usual` holds the cohorts by the default method, if a named curve is to be judged by them."""
    table, completion, notices = fill_in(table, method, options.by_period, options.two_years)
    is_wanted = table.wanted
    cohorts = [
        estimate(table, completion, place, order, method, options.confidence, usual.get(born))
        for place, born in enumerate(table.cohorts.tolist())
        if is_wanted[place]
    ]
    if not options.by_period:
        return cohorts, notices
    # A history also touches cohorts that have yet to start, and some that started before it.
    cohorts = [c for c in cohorts if c.last_age >= min(FIRST_FERTILE_AGE, table.ages.ages[-1])]
    if too_old := [c.cohort for c in cohorts if c.lacks_early_ages]:
        cohorts = [c for c in cohorts if c.cohort > too_old[-1]]
        message = (
            f"The women born up to {too_old[-1]} are not reported, since over "
            f"{NEGLIGIBLE_SHARE:.0%} of their births came before the history begins. Give earlier "
            "years to include them."
        )
        notices.append(Notice(Code.COHORTS_LEFT_OUT, message))
    return cohorts, notices
