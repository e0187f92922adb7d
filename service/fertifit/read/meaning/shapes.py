"""Tells rates, births and women apart by their size and shape, where no header does.

Over the childbearing ages women are many and nearly level, while births and rates rise to a hump.
The bounds here were set by judgement.
"""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from fertifit.core.arrays import Array
from fertifit.read.meaning.column_roles import FERTILITY_MEASURES
from fertifit.read.meaning.observations import HUGE
from fertifit.read.structure import Column
from fertifit.vocabulary import measure_in, unit_in, words

Kind = Literal["rate", "births", "exposure"]
ROWS_COMPARED = 2000
"""Enough to judge a column by."""
# No population has more births a year per 1,000 women of one age, and few have less at the peak.
HIGHEST_PER_1000, LOWEST_PEAK_PER_1000 = 500, 40

ALIKE = 3
"""Variants of one measure differ by less than this factor. Set by judgement."""


def are_alike(sizes: Sequence[float]) -> bool:
    """Whether figures of these mean sizes could be variants of one measure."""
    return 0 < max(sizes) < ALIKE * min(sizes)


def measure_of(values: Array, ages: Array, context: list[str]) -> tuple[Kind, bool]:
    """What unnamed figures are, and whether that is a mere guess from their size and shape.

    `context` holds the labels and titles that may tell, from the nearest outwards.
    """
    positive = values[values > 0]
    is_whole = bool((positive % 1 == 0).all())
    if not len(positive) or (not is_whole and np.mean(positive > 1) < 0.2):
        return "rate", False
    top, level = float(np.quantile(positive, 0.95)), is_level(values, ages)
    said = [kind for text in context if (kind := measure_in(text)) in FERTILITY_MEASURES]
    says_births = any(map(words.BIRTHS.found_in, context))
    has_unit = any(unit_in(text) not in (None, "per_woman") for text in context)
    if said[:1] == ["exposure"] and level is not False:
        return "exposure", False
    # Where mothers are old, births are nearly level after 30. But they are few before 20.
    young = values[(ages >= 15) & (ages < 20)]
    rises = bool(len(young)) and young.mean() < 0.2 * positive.mean()
    # No one gives birth before 10, or after 60.
    level = level or bool(
        (values[ages < 10] > 0).any() and (values[ages > 60] > 0).any() and not says_births
    )
    if level and not has_unit and not (rises and says_births):
        return "exposure", "exposure" not in said
    if said[:1] == ["births"] and (is_whole or not has_unit):
        return "births", False
    if any(map(words.THOUSANDS.found_in, context)) and not has_unit and "rate" not in said:
        return "births", not says_births
    could_be_rates = not is_whole or (top < HIGHEST_PER_1000 and not says_births)
    if has_unit or ("rate" in said and could_be_rates):
        return "rate", False
    if says_births:
        return "births", False
    if top < HIGHEST_PER_1000 and not is_whole:
        return "rate", False
    is_counted = any(map(words.COUNT.is_all_of, context))
    is_like_rates = (
        top > LOWEST_PEAK_PER_1000 and values.max() < HIGHEST_PER_1000 and not is_counted
    )
    return "rate" if is_like_rates else "births", True


def is_level(values: Array, ages: Array) -> bool | None:
    """Whether the late ages have over a third as much as the peak ages, as women do.

    None if the table lacks either.
    """
    middle, ends = values[(ages >= 23) & (ages <= 32)], values[(ages >= 44) & (ages <= 55)]
    if not len(ends):
        ends = values[(ages >= 40) & (ages <= 55)]
    if not len(middle) or not len(ends):
        return None
    return bool(ends.mean() > 0.33 * middle.mean())


def is_like_births(values: Array, ages: Array) -> bool:
    """Whether there are few at both ends of childbearing, or next to none at the late one."""
    young, middle, late = (
        np.nan_to_num(values[(ages >= first) & (ages < end)]).sum()
        / max(np.count_nonzero((ages >= first) & (ages < end)), 1)
        for first, end in ((15, 20), (23, 33), (40, 56))
    )
    return bool((ages >= 40).any() and late < (0.33 if young < 0.15 * middle else 0.2) * middle)


def size_of(column: Column) -> float:
    """The mean of the column's first figures."""
    numbers = np.abs(np.fmax(*column.cells.figures)[:ROWS_COMPARED])
    return float(np.nansum(numbers.clip(max=HUGE))) / max(int((numbers >= 0).sum()), 1)
