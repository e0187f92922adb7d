"""A caller's list of schedules, sorted by birth order and by year or cohort."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.projection import orders_notice
from fertifit.core.schedule import Schedule, age_ranges
from fertifit.operations.convert import read_schedule
from fertifit_schemas import common

LONGEST_SERIES, MOST_YEARS_OF_ALL_ORDERS = 300, 1500
HIGHEST_ORDER = 20
# Projections fill in missing ages and say so themselves, and a level of 1 is no oddity in a series.
REPEATED_OR_IDLE = (Code.GAP_IN_AGES, Code.ROWS_LEFT_OUT, Code.RATES_LOOK_LIKE_SHARES)

Series = dict[int, Schedule]


def read_series(
    given: Sequence[common.Schedule], pointer: str, key: Literal["year", "cohort"]
) -> tuple[dict[int | None, Series], list[Notice]]:
    """One series for each birth order, in ascending order; None, last, for all births."""
    if not given:
        raise InputError(f"There are no schedules. Give one for each {key}.", pointer)
    series: dict[int | None, Series] = defaultdict(dict)
    places: dict[tuple[int | None, int], int] = {}
    doubts: dict[Code, dict[int, str]] = defaultdict(dict)
    for place, schedule in enumerate(given):
        checkpoint()
        here, time, order = f"{pointer}/{place}", getattr(schedule, key), schedule.birth_order
        if time is None or not 0 <= time <= 9999:
            raise InputError(f"Give each schedule its `{key}`, from 0 to 9999.", f"{here}/{key}")
        if order is not None and not 1 <= order <= HIGHEST_ORDER:
            detail = f"Give a `birth_order` from 1 to {HIGHEST_ORDER}, or none for all births."
            raise InputError(detail, f"{here}/birth_order")
        if (earlier := places.setdefault((order, time), place)) != place:
            raise InputError(
                f"There are two schedules for the {key} {time}. Send one population at a time, or "
                "give each its `birth_order`.",
                f"{pointer}/{earlier}/{key}",
                f"{here}/{key}",
            )
        series[order][time] = read_schedule(schedule, here)
        for code, message, _ in series[order][time].notices:
            doubts[code].setdefault(time, message)
    times = [time for _, time in places]
    longest = min(LONGEST_SERIES, MOST_YEARS_OF_ALL_ORDERS // len(series))
    if max(times) - min(times) > longest:
        detail = f"The schedules run from {min(times)} to {max(times)}. Check each `{key}`"
        raise InputError(f"{detail}: at most {longest} years are taken.", pointer)
    notices = [
        Notice(code, f"In {age_ranges(sorted(found))}: {found[max(found)]}")
        for code, found in doubts.items()
        if code not in REPEATED_OR_IDLE
        or (code == Code.RATES_LOOK_LIKE_SHARES and len(found) == len(set(times)))
    ]
    return {order: series[order] for order in sorted(series, key=lambda o: o or 99)}, notices


def all_births(series: dict[int | None, Series], pointer: str) -> tuple[Series, list[Notice]]:
    """The series without a birth order, or else the sum of the orders."""
    if None in series:
        message = (
            "The schedules with a `birth_order` were not used, as those of all births are there."
        )
        unused = Notice(Code.BIRTH_ORDERS_IGNORED, f"{message} Send one kind or the other.")
        return series[None], [unused] * (len(series) > 1)
    first, *others = series.values()
    groupings = {time: schedule.groups for time, schedule in first.items()}
    if any({time: s.groups for time, s in other.items()} != groupings for other in others):
        detail = "Give every birth order the same years and age groups, so that they can be added."
        raise InputError(detail, pointer)
    total = {
        time: Schedule(s.groups, sum((other[time].rates for other in others), s.rates), s.exposure)
        for time, s in first.items()
    }
    return total, orders_notice(list(series))
