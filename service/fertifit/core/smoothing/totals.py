"""Areas that are sums of other areas, as told by their births and women.

Offices list the nation among its regions, and a region among its districts. Counted as parts, they
would count everyone twice.

A total need not add up, since some of its areas may not be listed. But it holds the very births of
those that are, and so rises and falls by chance with them. A real region of its size does not.

Shapes: counts are (areas, births and women, years, bands of age), and NaN where not known.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from fertifit.core.arrays import TINY, Array
from fertifit.core.interrupt import checkpoint
from fertifit.core.schedule import OLDEST_AGE, AgeGroups
from fertifit.core.smoothing.false_figures import without_false_figures
from fertifit.core.smoothing.records import Record
from fertifit.core.smoothing.sums import (
    SUBTOTAL_TOLERANCE,
    is_sum,
    scattered_sums,
    subtotals,
)

# The constants below were chosen on `benchmarks.gaps`.

# The log odds that the largest area is a total, before the noise is seen: where the others hold
# this share of it, and where they hold less.
NEARLY_ALL, ODDS_IF_NEARLY_ALL, ODDS_OTHERWISE = 0.9, 2.0, -6.0
# The noise in a total's ratio to its listed areas, as a share of that between two separate areas.
SHARED_NOISE = 0.3
# The years that are compared, in bands of so many ages. Fewer births than this show no noise.
YEARS_COMPARED, BAND, FEWEST_BIRTHS = 10, 5, 10


def sums_among(given: Sequence[Record]) -> set[int]:
    """The areas that add up some of the others, or most of them and some that are not listed."""
    counts = _counts(without_false_figures(given)[0])
    # The births are scaled to weigh as much as the women.
    scale = np.nansum(counts[:, 1]) / (np.nansum(counts[:, 0]) + 1)
    figures = (counts * np.array([scale, 1])[:, None, None]).reshape(len(counts), -1)
    known = ~np.isnan(figures)
    is_counted = known.any(axis=1)
    if is_counted.sum() < 3:
        return set()
    # Sums are exact only in the slots that every area has; failing those, in the fullest.
    fullness = known.sum(axis=0)
    in_full = fullness == is_counted.sum()
    fullest = in_full if in_full.sum() > 2 else fullness >= np.median(fullness[fullness > 0])
    exact = np.nan_to_num(figures[:, fullest])
    sums = subtotals(exact) | scattered_sums(exact)
    largest = int(exact.sum(axis=1).argmax())
    parts = [area for area in np.flatnonzero(is_counted).tolist() if area not in {largest, *sums}]
    if len(parts) > 1 and _holds(counts[largest], counts[parts]):
        sums.add(largest)
    return sums


def _holds(whole: Array, parts: Array) -> bool:
    """Whether the `parts` lie within the area `whole`, and are most of it."""
    known = ~np.isnan(whole) & ~np.isnan(parts).all(axis=0)
    listed = np.nansum(parts, axis=0) * known
    counted = np.where(known, whole, 0)
    # The women of a total may be estimated apart from those of its areas.
    if is_sum(listed[0], counted[0]) and _shows_noise(parts[:, 0]):
        return True
    # What is left for the areas not listed cannot be negative, but for a fault in a year or two.
    lacking = (listed - counted).clip(0).sum(axis=-1) / (counted.sum(axis=-1) + TINY)
    in_years = known.any(axis=(0, 2))
    if not in_years.any() or np.median(lacking.mean(axis=0)[in_years]) > SUBTOTAL_TOLERANCE:
        return is_sum(listed, counted)
    # Each part's share is taken where it has figures, so that its gaps do not lower it.
    beside = np.where(np.isnan(parts), 0, counted).sum(axis=(2, 3))
    shares = np.nansum(parts * known, axis=(2, 3)) / (beside + TINY)
    # A part that has figures in few years is not in the median above, and may not fit at all.
    if shares[:, 1].sum() > 1 / NEARLY_ALL:
        return False
    odds = ODDS_IF_NEARLY_ALL if shares.sum(axis=0).mean() >= NEARLY_ALL else ODDS_OTHERWISE
    if _shows_noise(parts[:, 0]):
        odds += _evidence_of_sharing(whole[0], _summed(parts[:, 0]))
    return odds > 0


def _shows_noise(births: Array) -> bool:
    """Whether two halves of these areas differ as chance would have it. Modelled births do not."""
    return _evidence_of_sharing(_summed(births[::2]), _summed(births[1::2])) <= 0


def _summed(births: Array) -> Array:
    """NaN where the areas without a figure usually have over a twentieth of the births."""
    known = ~np.isnan(births)
    usual = np.nansum(births, axis=1, keepdims=True) / known.sum(axis=1, keepdims=True).clip(1)
    is_near = 20 * (usual * ~known).sum(axis=0) < usual.sum(axis=0)
    return np.where(is_near, np.where(known, births, usual).sum(axis=0), np.nan)


def _evidence_of_sharing(births: Array, others: Array) -> float:
    """The log Bayes factor that the `others` are among the `births`, both as (years, bands).

    Their log ratio is differenced over years and then over bands, which leaves little but noise. It
    is taken as Student's t on 4 degrees of freedom, so that a fault counts for little. Neighbouring
    differences overlap, so each counts half.
    """
    births, others = (np.where(each >= FEWEST_BIRTHS, each, np.nan) for each in (births, others))
    bends = np.diff(np.diff(np.log(births / others), axis=0), axis=1)
    noise = 1 / births + 1 / others
    noise = noise[1:] + noise[:-1]
    squares = bends**2 / (noise[:, 1:] + noise[:, :-1])
    shared = np.log((4 + squares) / (4 + squares / SHARED_NOISE**2)) * 5 / 2 - np.log(SHARED_NOISE)
    return float(np.nansum(shared) / 2)


def _counts(given: Sequence[Record]) -> Array:
    """In the years that most areas have. A band that lacks some of its ages is not known."""
    counted = [record for record in given if record.schedule.exposure is not None]
    by_year = Counter(record.year for record in counted)
    years = sorted(sorted(by_year, key=lambda year: (by_year[year], year))[-YEARS_COMPARED:])
    areas = max(record.area for record in given) + 1
    table = np.full((areas, 3, len(years), OLDEST_AGE // BAND + 1), np.nan)
    for area, year, schedule in counted:
        if year in years and (women := schedule.exposure) is not None:
            checkpoint()
            bands, shares = _bands(schedule.groups)
            own = np.array([women * schedule.rates, women, schedule.groups.width])
            table[area, :, years.index(year)][:, bands] = own @ shares
    ages = table[:, 2:]
    return np.where(ages.round() >= np.fmax.reduce(ages, axis=0).round(), table[:, :2], np.nan)


@lru_cache(maxsize=256)
def _bands(groups: AgeGroups) -> tuple[list[int], Array]:
    """The bands that the groups touch, and each group's share in each, as (groups, bands)."""
    of_ages = groups.single_years // BAND
    bands = np.unique(of_ages)
    return bands.tolist(), groups.row_means((of_ages == bands[:, None]).astype(float)).T
