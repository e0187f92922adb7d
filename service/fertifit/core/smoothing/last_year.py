"""A last year that is short of births everywhere, as when some are still to be registered.

No area stands out from the others then, and no later year shows the fall to be a blip. So only its
size can tell, and the figures are warned of and left as they are.
"""

import numpy as np

from fertifit.core.arrays import TINY, Array, Indices
from fertifit.core.notices import Code, Notice
from fertifit.core.smoothing.records import Records

# Sweden's counties together were never more than 6% short in a full year, from 1970 to 2015.
SHORTFALL = 0.1
# In standard errors, so that a small area's noise does not count.
BEYOND_CHANCE = 4


def say_if_short(years: Indices, totals: Array, women: Array) -> list[Notice]:
    """From total fertility, and the women at each age, as (areas, years). A total may be NaN.

    The last year is set against the one before, less any fall that was under way.
    """
    known = ~np.isnan(totals)
    times = np.flatnonzero(known.any(axis=0))
    if len(times) < 2:
        return []
    before, last = times[-2:]

    def births(earlier: int, later: int) -> Array:
        """Of the areas that have both years, as (2, areas), for the women of the later."""
        both = known[:, earlier] & known[:, later]
        return np.asarray(totals[both][:, [earlier, later]].T * women[both, later])

    expected, counted = births(before, last)
    if not expected.any():
        return []
    gap, usual = years[last] - years[before], expected.sum()
    if len(times) > 2:
        first, second = births(times[-3], before).sum(axis=1)
        if second < first:
            expected = expected * (second / first) ** (gap / (years[before] - years[times[-3]]))
    share, least = counted.sum() / (expected.sum() + TINY), (1 - SHORTFALL) ** gap
    both = known[:, before] & known[:, last]
    # The variance of the difference, if nothing had changed. The earlier year may be the noisier.
    variance = totals[both, before] @ (women[both, last] ** 2 / women[both, before]) + usual
    is_short = counted < expected * least**0.5
    if (
        share > least
        or expected.sum() - counted.sum() < BEYOND_CHANCE * np.sqrt(variance)
        or 2 * is_short.sum() <= np.count_nonzero(expected)
    ):
        return []
    where = f", and {is_short.sum():,} of {len(is_short):,} areas are short" * (len(is_short) > 1)
    message = (
        f"Fertility in {years[last]} is {1 - counted.sum() / usual:.0%} lower than in "
        f"{years[before]}{where}. The year may be incomplete, but was used as given. If births "
        "are still to be registered, or they cover only part of the year, leave the year out or "
        "scale its births up."
    )
    return [Notice(Code.LAST_YEAR_INCOMPLETE, message)]


def say_if_records_short(records: Records, fitted: Array) -> list[Notice]:
    """The `fitted` rates, as (records, cells), stand for the ages that a record lacks."""
    totals, women = np.full((2, records.area_count, len(records.years)), np.nan)
    latest = np.unique(records.time[records.women.any(axis=1)])[-3:]
    for line in np.flatnonzero(np.isin(records.time, latest) & records.women.any(axis=1)).tolist():
        cells, at = records.cells_of(line), (records.area[line], records.time[line])
        rates, lived = fitted[line, cells] + TINY, records.women[line, cells]
        width = records.width[cells]
        women[at] = rates @ lived / (rates @ width)
        totals[at] = np.divide(records.births[line, cells], lived, rates, where=lived > 0) @ width
    return say_if_short(records.years, totals, women)
