"""Areas that are sums of other areas, as told by their births and women.

Offices list the nation among its regions, and a region among its districts. Counted as parts, they
would count everyone twice.

Shapes: figures are (areas, slots), and a slot is a count of one year and age.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.interrupt import checkpoint
from fertifit.core.schedule import OLDEST_AGE, AgeGroups
from fertifit.core.smoothing.records import Record

# The share by which rounded parts may miss their total. Set by judgement.
TOTAL_TOLERANCE = 0.005
# Tighter, since among many runs of areas one could come near by chance.
SUBTOTAL_TOLERANCE = 0.0005
# A total is known by its size while the areas listed hold this share of it. A real region hardly
# ever exceeds such a sum at every age: see `benchmarks.gaps`, which chose the share.
LEAST_LISTED = 0.9
# The years that are compared, in bands of so many ages.
YEARS_COMPARED, BAND = 10, 5


def sums_among(given: Sequence[Record]) -> set[int]:
    """The areas that add up a run of their neighbours in the list, or nearly all the others."""
    figures = _counts(given)
    sums = subtotals(np.nan_to_num(figures))
    sizes = np.nansum(figures, axis=1)
    largest = int(sizes.argmax())
    parts = [area for area in np.flatnonzero(sizes).tolist() if area not in {largest, *sums}]
    known = ~np.isnan(figures[largest])
    whole, listed = figures[largest, known], np.nansum(figures[parts], axis=0)[known]
    # What is left for the areas that are not listed cannot be negative in any slot.
    has_room = (listed - whole).clip(0).sum() <= SUBTOTAL_TOLERANCE * whole.sum()
    is_near = has_room and listed.sum() >= LEAST_LISTED * whole.sum()
    return sums | ({largest} if len(parts) > 1 and (is_near or is_sum(listed, whole)) else set())


def _counts(given: Sequence[Record]) -> Array:
    """Births and women, in the slots that most areas have. The births are scaled to weigh alike."""
    counted = [record for record in given if record.schedule.exposure is not None]
    by_year = Counter(record.year for record in counted)
    years = sorted(by_year, key=lambda year: (by_year[year], year))[-YEARS_COMPARED:]
    areas = max(record.area for record in given) + 1
    table = np.full((areas, 2, len(years), OLDEST_AGE // BAND + 1), np.nan)
    for area, year, schedule in counted:
        if year in years and schedule.exposure is not None:
            checkpoint()
            bands, shares = _bands(schedule.groups)
            counts = np.array([schedule.exposure * schedule.rates, schedule.exposure])
            table[area, :, years.index(year)][:, bands] = counts @ shares
    table[:, 0] *= np.nansum(table[:, 1]) / max(np.nansum(table[:, 0]), 1)
    figures = table.reshape(areas, -1)
    known = (~np.isnan(figures)).sum(axis=0)
    return figures[:, known >= (np.median(known[known > 0]) if known.any() else 1)]


@lru_cache(maxsize=256)
def _bands(groups: AgeGroups) -> tuple[list[int], Array]:
    """The bands that the groups touch, and each group's share in each, as (groups, bands)."""
    of_ages = groups.single_years // BAND
    bands = np.unique(of_ages)
    return bands.tolist(), groups.row_means((of_ages == bands[:, None]).astype(float)).T


def is_sum(parts: Array, total: Array, tolerance: float = TOTAL_TOLERANCE) -> bool:
    """One or two figures that agree could do so by chance."""
    is_near = np.abs(parts - total).sum() <= tolerance * total.sum()
    return bool(is_near and np.count_nonzero(total) > 2)


def subtotals(figures: Array) -> set[int]:
    """The lines that are the sum of a run just after or before them, at any depth."""
    found: set[int] = set()
    while True:
        left = [i for i in np.flatnonzero(figures.any(axis=1)).tolist() if i not in found]
        runs = (_heads_of_runs(figures, order) for order in (left, left[::-1]))
        if not (heads := max(runs, key=len)):
            return found
        found |= heads


def _heads_of_runs(figures: Array, order: list[int]) -> set[int]:
    checkpoint()
    running = np.cumsum(figures[order], axis=0)
    sizes = running.sum(axis=1)
    heads = set()
    for at, line in enumerate(order):
        own = figures[line]
        last = int(np.searchsorted(sizes, sizes[at] + own.sum() * (1 - SUBTOTAL_TOLERANCE)))
        if at + 2 <= last < len(order) and is_sum(
            running[last] - running[at], own, SUBTOTAL_TOLERANCE
        ):
            heads.add(line)
    return heads
