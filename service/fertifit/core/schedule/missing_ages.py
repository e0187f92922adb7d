"""Ages that a caller's rows lack, or only seem to: gaps, blank ends, lost widths and padding."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule.age_groups import (
    FIRST_FERTILE_AGE,
    LAST_FERTILE_AGE,
    AgeGroups,
    shared_groups,
)
from fertifit.core.schedule.schedules import Schedule

# Work that estimates missing ages adds to these notices, or has one of its own in their place.
OF_MISSING_AGES = (Code.GAP_IN_AGES, Code.ROWS_LEFT_OUT)
# To lack less of fertility than this is routine, as where some years run from 12 and some from 15.
ROUTINE_SHARE = 0.001
# After so many births at 35-39, chance leaves none at 40-44 about once in 100.
BIRTHS_BEFORE_PADDING = 30


def _lacks_widths(groups: AgeGroups) -> bool:
    return groups.has_gaps and max(groups.widths) == 1 and bool(np.diff(groups.ages).min() > 1)


def with_widths(groups: AgeGroups) -> tuple[AgeGroups, list[Notice]]:
    """Single ages that step by several years are most likely groups without their `width`."""
    if not _lacks_widths(groups):
        return groups, []
    steps = np.diff(groups.ages).tolist()
    if min(steps) == 5 and not any(age % 5 for age in groups.ages):
        message = (
            "The ages step by 5 while each width is 1, so the rows were read as five-year groups. "
            "To say so, set `width` to 5. If they are single ages, list those between, each "
            "without a rate."
        )
        wider = shared_groups(groups.ages, (5,) * len(groups), groups.age_definition)
        return wider, [Notice(Code.WIDTHS_MISSING, message)]
    step = max(sorted(set(steps)), key=steps.count)
    message = (
        f"The ages step by {step} while each width is 1, so each row was read as one single "
        f"year. If the rows are age groups, set `width` to {step}."
    )
    return groups, [Notice(Code.WIDTHS_MISSING, message)]


def reach_of(listed: AgeGroups, known: AgeGroups) -> tuple[int, int] | None:
    """The span with the ages of childbearing that were listed without a figure at either end."""
    first = min(max(listed.ages[0], FIRST_FERTILE_AGE), known.ages[0])
    last = max(min(listed.last_age, LAST_FERTILE_AGE), known.last_age)
    return None if (first, last) == (known.ages[0], known.last_age) else (first, last)


def gap_notices(groups: AgeGroups) -> list[Notice]:
    if not groups.has_gaps or _lacks_widths(groups):
        return []
    absent = sorted(set(groups.span.ages) - set(groups.single_years.tolist()))
    message = f"No row covers ages {age_ranges(absent)}. Supply them if they exist."
    return [Notice(Code.GAP_IN_AGES, message)]


def padded_from(groups: AgeGroups, rates: Array, exposure: Array | None) -> int | None:
    """The first of the zeros with which spreadsheets fill the ages that are still to come."""
    if rates[-1] > 0 or not len(born := rates.nonzero()[0]):
        return None
    last = born[-1]
    # Padding follows a run of births that stops dead: by age 43, at 15% of the peak or more, and
    # where 15 births were to be expected. In a small population, chance alone ends in zeros.
    steady = last >= 1 and rates[max(last - 4, 1) : last].all()
    plenty = exposure is None or rates[last] * exposure[last + 1] >= 15
    if groups.ages[last + 1] > 43 or rates[last] < 0.15 * rates.max() or not (steady and plenty):
        return None
    return int(last + 1)


def without_padding(schedule: Schedule, of_cohort: bool) -> Schedule:
    """The zeros are kept if they may be true: in a period, or where births may be few."""
    groups, rates, women = schedule.groups, schedule.rates, schedule.exposure
    if (first := padded_from(groups, rates, women)) is None:
        return schedule
    message = (
        f"The rates drop from {rates[first - 1]:.3g} to 0 at age {groups.ages[first]} and stay 0. "
    )
    # Without counts, the lowest rate stands for one birth at least.
    births = rates[first - 1] * (1 / rates[rates > 0].min() if women is None else women[first])
    if is_padding := bool(of_cohort and births >= BIRTHS_BEFORE_PADDING):
        schedule = schedule.select(np.arange(first))
        message += "The zeros were left out, as ages that the cohort has not reached."
    else:
        message += (
            "The zeros were taken as observed. If those ages are unknown or still to come, leave "
            "their figures empty, or leave the rows out."
        )
    notice = Notice(Code.RATES_END_IN_ZEROS, message, routine=is_padding)
    return replace(schedule, notices=(*schedule.notices, notice))


def age_ranges(ages: Sequence[int]) -> str:
    """Ascending ages in words, such as "25-29, 33"."""
    runs = np.split(np.array(ages), np.flatnonzero(np.diff(ages) > 1) + 1)
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)
