"""Makes `add_up` safe: a category that is the sum of others is not added to them.

Totals are told by their figures, so their labels may be in any language.
"""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.core.smoothing import is_sum, subtotals
from fertifit.read.meaning import HUGE, Dimension, Observations, combined
from fertifit.read.names import quoted
from fertifit.read.report import Report
from fertifit.vocabulary import is_total

MOST_COMPARED = 200
"""Figures of each category that are compared."""


def without_totals(
    table: Observations, place: int, others: list[Dimension], declared: str | None
) -> Observations:
    """Leave only categories that count everyone once.

    `others` are the rest of the keys, and `declared` the label that the format calls the total.
    """
    dimension = table.dimensions[place]
    labels = dimension.present()
    figures = _by_category(table, dimension, others)
    whole, depth = _grand_total(figures)
    # A declared label that is not the largest is a default, such as a variant, and no total.
    if len(labels) > 1 and labels[whole] == declared:
        return _declared_total_alone(table, dimension, labels[whole], adds_up=depth > 0)
    totals = subtotals(figures) | ({whole} if depth == 1 else set())
    parts = [i for i in range(len(labels)) if i not in totals]
    if depth > 1 and (whole in totals or is_total(labels[whole])):
        # Regions and districts stand in lists of their own, so only the total is safe.
        parts = parts if is_sum(figures[parts].sum(0), figures[whole]) else [whole]
    if depth == 1 and is_total(labels[whole]):
        known = np.bincount(dimension.codes, ~np.isnan(table.values))[np.unique(dimension.codes)]
        # The total may be there for years in which its parts are not.
        parts = [whole] if known[whole] == known.max() > known[parts].min() else parts
    kept = {labels[i] for i in parts}
    if len(kept) > 1 and (named := [x for x in labels if x in kept and is_total(x)]):
        raise InputError(
            f"'{dimension.name}' has a total, {quoted(named, 1)}, which is not the sum of the "
            "rest, and would be counted twice. Choose the total, or the parts to add, with "
            "`select`.",
            "/add_up",
        )
    if len(kept) == len(labels):
        return table
    sums = [labels[i] for i in sorted(totals)] or list(kept)
    done = "was used alone" if parts == [whole] else "was not added to them"
    message = (
        f"In '{dimension.name}', {quoted([labels[whole]] if parts == [whole] else sums)} is the "
        f"sum of other categories, and {done}. If that is a coincidence, add them up in the file."
    )
    table = table.without(~dimension.each(kept.__contains__), "sum_of_others", dimension)
    return table.reporting(Report.of(Code.TOTAL_NOT_ADDED, message, all(map(is_total, sums))))


def _declared_total_alone(
    table: Observations, dimension: Dimension, total: str, adds_up: bool
) -> Observations:
    """The total stands for the sum, even if some of its parts are withheld or not listed."""
    message = f"'{total[:60]}' is the file's own total of '{dimension.name}', and was used alone."
    if not adds_up:
        message += " The rest do not add up to it. To add those instead, name them in `select`."
    table = table.without(dimension.each(total.__ne__), "sum_of_others", dimension)
    return table.reporting(Report.of(Code.TOTAL_NOT_ADDED, message, adds_up))


def _by_category(table: Observations, dimension: Dimension, others: list[Dimension]) -> Array:
    """The figures as (categories present, slots), at the slots where fewest are missing."""
    slots = combined([*others, table.age, table.measure], table.size)
    known = (table.values >= 0) & (table.values < HUGE)
    births = known & table.are("births")
    # The same women may stand beside the births of every category.
    known = births if births.any() else known
    counts = np.bincount(slots[known], minlength=1)
    fullest = np.flatnonzero(counts == counts.max())
    fullest = fullest[:: len(fullest) // MOST_COMPARED + 1]
    used = known & np.isin(slots, fullest)
    present, codes = np.unique(dimension.codes, return_inverse=True)
    figures = np.zeros((len(present), len(fullest)))
    figures[codes[used], np.searchsorted(fullest, slots[used])] = table.values[used]
    return figures


def _grand_total(figures: Array) -> tuple[int, int]:
    """The largest category, and how many times the others add up to it; 0 if they do not."""
    sizes = figures.sum(axis=1)
    whole = int(sizes.argmax())
    if np.count_nonzero(sizes) < 3 or np.count_nonzero(sizes == sizes[whole]) > 1:
        return whole, 0
    rest = figures.sum(axis=0) - figures[whole]
    depth = round(rest.sum() / sizes[whole])
    return whole, depth if depth and is_sum(rest / depth, figures[whole]) else 0
