"""The ages that a table of areas and years lacks.

They become rates of NaN, which the smoother estimates as it does a blank year. Left as they came,
they would count as no fertility.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import ROUTINE_SHARE, AgeGroups, Schedule, age_ranges, shared_groups
from fertifit.core.smoothing.records import Record

# The narrowest span that offices tabulate. An area that lacks some of it in every year takes those
# ages from the other areas; beyond it, each area keeps its own span.
NARROWEST_SPAN = range(15, 45)


def with_all_ages(given: Sequence[Record]) -> list[Record]:
    """Each record with a row for every age that its area has in any year, and none left between.

    An open group holds the births beyond it already, so no row is added there.
    """
    by_area: dict[int, Counter[AgeGroups]] = defaultdict(Counter)
    for record in given:
        by_area[record.area][record.schedule.groups] += 1
    of_all = _commonest_first(Counter(record.schedule.groups for record in given))
    first, end = _span_of(of_all)
    first, end = max(first, NARROWEST_SPAN.start), min(end, NARROWEST_SPAN.stop)
    of_area = {area: _commonest_first(own) for area, own in by_area.items()}

    @cache
    def completed(
        groups: AgeGroups, own: tuple[AgeGroups, ...], open_ends: tuple[bool, bool]
    ) -> AgeGroups:
        checkpoint()
        (start, stop), (low, high) = _span_of([groups]), _span_of(own)
        start = start if open_ends[0] else min(low, first)
        stop = stop if open_ends[1] else max(high, end)
        return _covering(range(start, stop), [groups, *own, *of_all], int(np.median(groups.widths)))

    wanted = [completed(r.schedule.groups, of_area[r.area], r.schedule.open_ends) for r in given]
    rows, needed = sum(len(r.schedule.groups) for r in given), sum(map(len, wanted))
    if needed > 2 * rows:
        raise InputError(
            f"Over half of the rows are missing: there are {rows:,}, and the ages need {needed:,}. "
            "Give each area a row for every age, with 0 where there were no births."
        )
    return [r._replace(schedule=_on(g, r.schedule)) for r, g in zip(given, wanted, strict=True)]


def say_estimated(schedule: Schedule, fitted: Array) -> list[Notice]:
    """A notice if the schedule has rates of NaN, for which those `fitted` stand."""
    groups, missing = schedule.groups, np.isnan(schedule.rates)
    if not missing.any():
        return []
    if missing.all():
        message = (
            "There are no figures, or no women, so the rates were estimated from the other years "
            "and areas."
        )
        return [Notice(Code.RECORD_WITHOUT_DATA, message)]
    ages = groups.single_years[groups.spread(missing).astype(bool)]
    message = (
        f"Ages {age_ranges(ages.tolist())} have no figure or no women, so their rates were "
        "estimated from the other ages, years and areas. Supply them, with 0 where there were no "
        "births."
    )
    fertility = fitted * groups.width
    is_routine = fertility[missing].sum() < ROUTINE_SHARE * fertility.sum()
    return [Notice(Code.RATES_INTERPOLATED, message, routine=bool(is_routine))]


def common_groups(groupings: Sequence[AgeGroups]) -> AgeGroups:
    """The groups of the first, then those of the others that do not overlap, then single ages."""
    return _covering(range(*_span_of(groupings)), groupings, 1)


def _commonest_first(counts: Counter[AgeGroups]) -> tuple[AgeGroups, ...]:
    """In an order that does not depend on that of the records."""
    return tuple(sorted(counts, key=lambda g: (-counts[g], g.ages, g.widths, g.age_definition)))


def _span_of(groupings: Sequence[AgeGroups]) -> tuple[int, int]:
    """The first age that any covers, and the age after the last."""
    return min(g.ages[0] for g in groupings), max(g.last_age for g in groupings) + 1


def _covering(ages: range, groupings: Sequence[AgeGroups], usual: int) -> AgeGroups:
    """The first's groups, those of the others that fit among them, and rows for the ages left.

    Those rows have the `usual` width, where there is room. The definition of age is the first's.
    """
    free = set(ages)
    rows: dict[int, int] = {}
    for groups in dict.fromkeys(groupings):
        for age, width in zip(groups.ages, groups.widths, strict=True):
            if free.issuperset(range(age, age + width)):
                rows[age] = width
                free.difference_update(range(age, age + width))
        if not free:
            break
    while free:
        age = min(free)
        rows[age] = next(n for n in range(1, usual + 1) if n == usual or age + n not in free)
        free.difference_update(range(age, age + rows[age]))
    firsts, widths = zip(*sorted(rows.items()), strict=True)
    return shared_groups(firsts, widths, groupings[0].age_definition)


def _on(groups: AgeGroups, schedule: Schedule) -> Schedule:
    """The schedule among more rows, which hold NaN."""
    if groups == schedule.groups:
        return schedule

    def spaced(column: Array) -> Array:
        wider = np.full((len(groups), *column.shape[1:]), np.nan)
        wider[np.searchsorted(groups.ages, schedule.groups.ages)] = column
        return wider

    names = "rates", "exposure", "standard_errors", "incomplete", "heaping"
    columns: dict[str, Any] = {name: getattr(schedule, name) for name in names}
    columns |= {name: spaced(column) for name, column in columns.items() if column is not None}
    return replace(schedule, groups=groups, weights=None, **columns)
