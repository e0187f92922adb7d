"""Births without an age: a row such as `Not stated`, or what a stated total holds beyond its ages.

Each figure by age carries a portion of them, so that selecting, splitting and adding up the figures
does the same to these births.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.read.cells import non_age_kind, range_in
from fertifit.read.meaning.observations import HUGE, Observations, combined, count_of
from fertifit.read.meaning.spans import Span
from fertifit.vocabulary import words

LARGEST_EXCESS = 0.25
"""By judgement: a total with more than this share beyond its ages is of something else."""


def with_lone_totals(melted: Observations, table: Observations) -> Observations:
    """With a blank figure by age beside each count of an area that has none, to keep the area.

    `table` is what `read_ages` has left of `melted`.
    """
    if table.size in (0, melted.size):
        return melted
    has_age = np.zeros(melted.size, dtype=bool)
    has_age[table.serials] = True
    is_count = (melted.values > 0) & (melted.values < HUGE) & (melted.values % 1 == 0)
    is_lone = is_count & melted.age.each(_counts_all_or_unknown) & ~melted.are("rate", "exposure")
    keys = [
        melted.dimensions[place]
        for place, own in enumerate(table.dimensions)
        if count_of([own, table.age], table.size) > len(own.present())
        and len(melted.dimensions[place].present()) > 1
    ]
    groups = combined([melted.measure, *keys], melted.size)
    is_lone &= np.bincount(groups, has_age)[groups] == 0
    for key in (melted.measure, *keys):
        # A new label tells of another kind of figure, unless it is a place, a time or the only key.
        is_open = words.PLACE.found_in(key.name) or words.YEAR.found_in(key.name)
        if not (is_open or [key] == keys):
            is_lone &= key.each(set(key.present(has_age)).__contains__)
    if not len(lone := np.flatnonzero(is_lone)):
        return melted
    lone = lone[np.unique(groups[lone], return_index=True)[1]]
    more = melted.taking(np.concatenate([np.arange(melted.size), lone]))
    values, cells, codes = more.values.copy(), more.cells, more.age.codes
    values[melted.size :], cells[melted.size :] = np.nan, ""
    codes[melted.size :] = codes[table.serials[0]]
    return replace(more, values=values, serials=np.arange(more.size))


def _counts_all_or_unknown(label: str) -> bool:
    label = label.partition("\t")[0]
    return bool(non_age_kind(label)) and not words.TOTAL_FERTILITY.found_in(label)


def without_age(
    table: Observations,
    block: Indices,
    parts: Sequence[tuple[int, Span]],
    totals: set[float],
    unknown: float,
    unlabelled: Sequence[float],
) -> tuple[float, float, Indices]:
    """Of one schedule: its births of unknown age, and what its total holds beyond all of them.

    Args:
        table: The figures by age.
        block: The places of the schedule's.
        parts: Those of them that cover each age once; none if ages repeat, or have no figure.
        totals: The counts that are stated for all ages.
        unknown: That for unknown age.
        unlabelled: The figures whose age is blank. A database leaves an unknown age so.

    Returns:
        Those two numbers, and the places in the block of the figures that make up its sum.
    """
    values = table.values[block]
    gaps, total = np.isnan(values), next(iter(totals)) if len(totals) == 1 else 0
    if gaps.all():
        return unknown, max(total - unknown, 0), np.flatnonzero(~gaps)
    used = np.searchsorted(block, [at for at, _ in parts]) if parts else np.flatnonzero(~gaps)
    counted = values[used].sum()
    if len(unlabelled) == 1 and unlabelled[0] <= LARGEST_EXCESS * (counted + unlabelled[0]):
        unknown += unlabelled[0]
    # Something else may explain an excess: a missing figure, an age left out, or rounding.
    hidden = [range_in(cell) for cell in table.cells[block[gaps]]]
    ages = [span.bounds for code in table.age.codes[block].tolist() if (span := table.spans[code])]
    is_whole = parts and min(ages)[0] <= 15 and max(end for _, end in ages) >= 45
    if not (is_whole and all(hidden)) or (values[used] % 1).any():
        return unknown, 0, used
    excess = total - unknown - counted - sum(ends[1] for ends in hidden if ends)
    unit = np.gcd.reduce(values[used].astype(np.int64))
    rounding = unit * np.sqrt(len(used)) if unit > 1 else 0
    return unknown, float(excess) if rounding < excess <= LARGEST_EXCESS * total else 0, used


def portions(values: Array, used: Sequence[int] | Indices, births: float) -> Array:
    """Of the `births`, for each figure. Those `used` cover each age once."""
    weights = np.zeros(len(values))
    weights[used] = values[used].clip(0)
    weights = weights if weights.any() else np.ones(len(values))
    return np.asarray(births * weights / weights.sum())
