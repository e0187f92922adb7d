"""The warnings of a split.

The thresholds were set by judgement. benchmarks/splitting.py counts how often each warning is
raised on the UN's schedules.
"""

from collections.abc import Iterator

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.fitting import stops_short
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import OF_MISSING_AGES, Schedule, age_ranges
from fertifit.core.split.learned import LearnedSplit, births_behind

# At 100 births the total alone has a Poisson error of 10%. Three groups can show little more than a
# level, a mean and a spread.
FEW_BIRTHS, FEW_GROUPS = 100, 4
# Above the highest single-age rates on record.
HIGHEST_RATE = 0.7
# The largest difference from the learned split that passes, as a share of its peak rate.
DISAGREEMENT = 0.2
# Each of these codes adds nothing where the one beside it is raised.
SAID_BY = {
    **dict.fromkeys(OF_MISSING_AGES, Code.GAPS_FILLED),
    Code.METHODS_DISAGREE: Code.CURVE_FITS_POORLY,
}
NOTHING_TO_SPLIT = Notice(
    Code.NOTHING_TO_SPLIT,
    "The rates are by single age already, so they come back as given and have no intervals: "
    "`lower` and `upper` only repeat them. For smoothed rates with intervals, use `/fit`.",
)


def said_once(notices: list[Notice]) -> list[Notice]:
    raised = {notice.code for notice in notices}
    return [notice for notice in notices if SAID_BY.get(notice.code) not in raised]


def check_split(schedule: Schedule, learned: LearnedSplit, rates: Array) -> Iterator[Notice]:
    """The warnings about `rates`, a split of `schedule`."""
    groups = schedule.groups
    if stops_short(groups.span, learned.rates):
        yield Notice(
            Code.CURVE_BEYOND_DATA_NOT_DETERMINED,
            f"The rows cover only ages {groups.span.ages[0]} to {groups.span.ages[-1]}, so total "
            "fertility and the mean age cover those ages alone. Add the other ages; if the first "
            "or last group includes their births, set `open_first_group` or `open_last_group`.",
        )
    if len(groups) == len(groups.span):
        return
    if not groups.fills_span:
        absent = age_ranges(np.setdiff1d(groups.span.single_years, groups.single_years).tolist())
        yield Notice(
            Code.GAPS_FILLED,
            f"The rates at ages {absent} are estimated from the other ages alone, and count "
            "towards `tfr`. Check their intervals, and supply the rates if they exist.",
        )
    if len(groups) < FEW_GROUPS:
        yield Notice(
            Code.FEW_GROUPS,
            "So few groups say little of the shape, which comes mostly from other populations. "
            "Give finer groups if you can.",
        )
    if learned.unusual or rates.max() > HIGHEST_RATE:
        yield Notice(
            Code.UNUSUAL_SHAPE,
            "These groups are unlike the real schedules that the method learned from, so the "
            "single ages and their intervals are less sure. The data may well be right, but check "
            "the ages, widths and rates.",
        )
    if (apart := np.abs(rates - learned.rates)).max() > DISAGREEMENT * learned.rates.max():
        yield Notice(
            Code.METHODS_DISAGREE,
            f"At age {groups.span.ages[apart.argmax()]}, this method's rate is far from that of "
            "real populations with similar groups. Compare it with the method `learned`.",
        )
    if (births := births_behind(schedule)) < FEW_BIRTHS:
        opening = "There are" if schedule.standard_errors is None else "The standard errors imply"
        yield Notice(
            Code.FEW_BIRTHS,
            f"{opening} only {births:.0f} births, and a split keeps each group's chance variation. "
            "For the underlying rates, fit smoothed rates (`empirical_prior`) instead.",
        )
