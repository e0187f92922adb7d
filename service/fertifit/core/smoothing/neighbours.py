"""What an area's own nearest years show, with no model between."""

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.schedule import AgeGroups

# Their median is not swayed by two faulty years among them. Set by judgement.
NEAREST_YEARS = 5


def nearest(years: Indices, year: int) -> Indices:
    """The places of the `NEAREST_YEARS` among `years`; of two as near, the earlier."""
    return np.lexsort((years, abs(years - year)))[:NEAREST_YEARS]


def rates_in(wanted: AgeGroups, groups: AgeGroups, rates: Array) -> Array:
    """The rates of `groups`, roughly, in those `wanted`. NaN where they lack some of the ages."""
    if groups == wanted:
        return rates
    singles = np.interp(wanted.midpoints, groups.centres, rates)
    is_whole = wanted.row_means(1.0 * ~np.isin(wanted.single_years, groups.single_years)) == 0
    found = np.where(is_whole, wanted.row_means(singles), np.nan)
    if groups.age_definition == wanted.age_definition:
        _, ours, theirs = np.intersect1d(wanted.ages, groups.ages, return_indices=True)
        is_same = wanted.width[ours] == groups.width[theirs]
        found[ours[is_same]] = rates[theirs[is_same]]
    return found
