"""Regions that add up to their whole.

`whole` sums the regions' women and `histories` their past, by its `weights`, so that they can be
projected as one population; a `total` that was sent beside them takes the place of those sums.
`following` then shares that projection out, by the regions' differentials (see `sharing`) and their
`own` assumptions, among the women that `ageing` gives them. `bounds` has their intervals.
"""

from fertifit.core.projection.regions.ageing import RegionalAgeing
from fertifit.core.projection.regions.following import Followers, Own
from fertifit.core.projection.regions.histories import Histories, histories_of
from fertifit.core.projection.regions.total import histories_under
from fertifit.core.projection.regions.weights import records_in, weights_of, with_last_women
from fertifit.core.projection.regions.whole import Region, summed_population, women_left

__all__ = [
    "Followers",
    "Histories",
    "Own",
    "Region",
    "RegionalAgeing",
    "histories_of",
    "histories_under",
    "records_in",
    "summed_population",
    "weights_of",
    "with_last_women",
    "women_left",
]
