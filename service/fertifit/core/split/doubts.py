"""The warnings of a split."""

from collections.abc import Iterator

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import Notice
from fertifit.core.rows import age_ranges
from fertifit.core.schedule import Schedule
from fertifit.core.split.learned import LearnedSplit

FEW_BIRTHS, FEW_GROUPS = 100, 4
# Above the highest single-age rates on record.
HIGHEST_RATE = 0.7
# As a share of the peak rate.
DISAGREEMENT = 0.2


def doubts_about(schedule: Schedule, learned: LearnedSplit, rates: Array) -> Iterator[Notice]:
    layout = schedule.layout
    if len(layout) == len(layout.span):
        return
    if layout.has_gaps:
        absent = age_ranges(np.setdiff1d(layout.span.single_years, layout.single_years).tolist())
        yield Notice(
            "gaps_filled",
            f"The rates at ages {absent} are estimated from the other ages alone, and count "
            "towards `tfr`. Mind their intervals.",
        )
    if len(layout) < FEW_GROUPS:
        yield Notice(
            "few_groups",
            "So few groups say little of the shape, which comes mostly from other populations. "
            "Give finer groups if you can.",
        )
    if learned.unusual or rates.max() > HIGHEST_RATE:
        yield Notice(
            "unusual_shape",
            "These groups are unlike the real schedules that the prior has seen, so the single "
            "ages and their intervals are less sure. Check the ages, widths and rates.",
        )
    if (apart := np.abs(rates - learned.rates)).max() > DISAGREEMENT * learned.rates.max():
        yield Notice(
            "methods_disagree",
            f"At age {layout.span.ages[apart.argmax()]} this method is far from what real "
            "schedules with such groups show. Compare it with the method `learned`.",
        )
    births = np.inf if schedule.exposure is None else schedule.rates @ schedule.exposure
    if births < FEW_BIRTHS:
        yield Notice(
            "few_births",
            f"There are only {births:.0f} births, and a split keeps the noise of each group. For "
            "the underlying rates, fit `empirical_prior` instead.",
        )
