"""Schedules by birth order, and their sum."""

from collections.abc import Sequence

import numpy as np

from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import Schedule, age_ranges

Series = dict[int, Schedule]
"""Schedules by year, or by cohort."""
SeriesByOrder = dict[int | None, Series]
"""A series for each birth order, ascending. None, last, stands for all births."""


def covers_all_births(orders: Sequence[int | None]) -> bool:
    """Whether these ascending orders amount to all births.

    They do if they run from 1 to at least 3 without a gap. The highest is then taken to stand for
    all above it, as in a table of 1, 2 and 3+.
    """
    return None in orders or (len(orders) >= 3 and orders[-1] == len(orders))


def orders_notice(orders: Sequence[int | None], verb: str = "counted") -> list[Notice]:
    """A notice if only some births are `verb`, or else nothing."""
    if covers_all_births(orders):
        return []
    message = (
        f"Only births of order {', '.join(map(str, orders))} are {verb}. For all births, give "
        "every order, with the highest as an open order such as 5+."
    )
    return [Notice(Code.BIRTH_ORDERS_INCOMPLETE, message)]


def all_births(series: SeriesByOrder) -> tuple[Series, list[Notice]]:
    """The series without a birth order, or else the sum of the orders."""
    if None in series:
        message = (
            "The schedules with a `birth_order` were not used, because the data also have "
            "schedules of all births."
        )
        unused = Notice(Code.BIRTH_ORDERS_IGNORED, f"{message} Send one kind or the other.")
        return series[None], [unused] * (len(series) > 1)
    first, *others = series.values()
    groupings = {time: schedule.groups for time, schedule in first.items()}
    if any({time: s.groups for time, s in other.items()} != groupings for other in others):
        detail = "Give every birth order the same years and age groups, so that they can be added."
        raise InputError(detail)
    total = {time: _added([part[time] for part in series.values()]) for time in first}
    notices = orders_notice(list(series))
    if partial := [
        time
        for time in sorted(total)
        if len({part[time].standard_errors is None for part in series.values()}) > 1
    ]:
        message = (
            f"In {age_ranges(partial)} only some birth orders have standard errors. The others "
            "were taken to come from a sample of the same size. Supply them to be exact."
        )
        notices.append(Notice(Code.STANDARD_ERRORS_INTERPOLATED, message))
    return total, notices


def _added(orders: list[Schedule]) -> Schedule:
    """One year's birth orders as all births. Their standard errors are taken as independent."""
    first = orders[0]
    rates = sum((order.rates for order in orders[1:]), first.rates)
    errors = None
    samples = (o.effective_exposure for o in orders if o.standard_errors is not None)
    if (women := next(samples, None)) is not None:
        variances = (
            o.rates / women if o.standard_errors is None else o.standard_errors**2 for o in orders
        )
        errors = np.sqrt(sum(variances))
    return Schedule(
        first.groups, rates, first.exposure, standard_errors=errors, open_ends=first.open_ends
    )
