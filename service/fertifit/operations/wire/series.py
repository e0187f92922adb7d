"""A caller's list of schedules, sorted by birth order and by year or cohort."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Literal

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.projection import SeriesByOrder
from fertifit.core.schedule import NO_FIGURES, OF_MISSING_AGES, Schedule, age_ranges
from fertifit.core.split import kept_closed
from fertifit.data import Given, Schedules, accepted
from fertifit.data.keys import named, shared_keys, shared_parts, with_order
from fertifit.read import without_times

# Limits on the work of one request, set by judgement.
LONGEST_SERIES, MOST_YEARS_OF_ALL_ORDERS = 300, 1500
HIGHEST_ORDER = 20


def closed(schedule: Schedule) -> Schedule:
    """With a notice if it has open groups, which a projection does not spread."""
    return kept_closed(schedule, *schedule.open_ends)


def shared_label(given: Sequence[Given]) -> str | None:
    """Whose schedules they are: by their keys, or else by what their labels share but for time."""
    if not (name := named(shared_keys(given))) and given:
        times = [each.cohort if each.year is None else each.year for each in given]
        name = shared_parts(without_times([each.label or "" for each in given], times))
    orders = {each.birth_order for each in given}
    return with_order(name, orders.pop() if len(orders) == 1 else None) or None


def read_series(
    given: Mapping[int, Given], pointer: str, key: Literal["year", "cohort"]
) -> tuple[SeriesByOrder, list[Notice]]:
    """Check each schedule, and sort them by birth order and by `key`.

    They are keyed by their place under `pointer`. A period of several years is put at its middle.
    The schedules' notices are merged into one for each code, which names the years or cohorts.
    """
    if not given:
        raise InputError(f"There are no schedules. Give one for each {key}.", pointer)
    series: SeriesByOrder = defaultdict(dict)
    places: dict[tuple[int | None, int], int] = {}
    raised: dict[Code, dict[int, Notice]] = defaultdict(dict)
    outcomes = Schedules(given.values()).checked(as_records=True)
    for (place, schedule), outcome in zip(given.items(), outcomes, strict=True):
        checkpoint()
        here, order = f"{pointer}/{place}", schedule.birth_order
        time = schedule.middle_year if key == "year" else schedule.cohort
        if time is None or not 0 <= time <= 9999:
            raise InputError(f"Give each schedule its `{key}`, from 0 to 9999.", f"{here}/{key}")
        if (read := accepted(outcome, here)).is_blank:
            message = (
                "No age has a rate, or births and women, so the schedule was left out. Supply them "
                "if they exist."
            )
            raised[Code.SCHEDULES_LEFT_OUT][time] = Notice(Code.SCHEDULES_LEFT_OUT, message)
            continue
        if key == "year" and schedule.year_span > 1:
            message = "The rates of a period of several years were placed at its middle year."
            raised[Code.SPANS_CENTRED][time] = Notice(Code.SPANS_CENTRED, message)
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
        series[order][time] = closed(read)
        for notice in series[order][time].notices:
            if time not in raised[notice.code] or raised[notice.code][time].routine:
                raised[notice.code][time] = notice
    if not series:
        raise InputError(NO_FIGURES, f"{pointer}/{next(iter(given))}/rows")
    times = [time for _, time in places]
    longest = min(LONGEST_SERIES, MOST_YEARS_OF_ALL_ORDERS // len(series))
    if max(times) - min(times) > longest:
        detail = f"The schedules run from {min(times)} to {max(times)}. Check each `{key}`"
        raise InputError(f"{detail}: at most {longest} years are taken.", pointer)
    notices = [
        merged(found)
        for code, found in raised.items()
        # A history fills in missing ages, and has its own notice for that.
        if code not in OF_MISSING_AGES
        # A real series may pass through a total of 1; only one that stays there looks like shares.
        and (code != Code.RATES_LOOK_LIKE_SHARES or len(found) == len(set(times)))
    ]
    return {order: series[order] for order in sorted(series, key=lambda o: o or 99)}, notices


def merged(found: dict[int, Notice]) -> Notice:
    """The latest of the gravest notices of one code, naming all their years or cohorts."""
    latest = found[max(found, key=lambda time: (not found[time].routine, time))]
    return latest._replace(message=f"In {age_ranges(sorted(found))}: {latest.message}")
