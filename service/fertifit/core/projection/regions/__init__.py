"""Regions that add up to their whole.

`whole` sums the regions' women and `histories` their past, so that they can be projected as one
population; a `total` that was sent beside them takes the place of those sums. `following` then
shares that projection out, by the regions' differentials, among the women that `ageing` gives them.
"""

from fertifit.core.projection.regions.ageing import RegionalAgeing
from fertifit.core.projection.regions.following import Followers
from fertifit.core.projection.regions.histories import histories_of, records_in, weights_of
from fertifit.core.projection.regions.total import histories_under
from fertifit.core.projection.regions.whole import Region, summed_population

__all__ = [
    "Followers",
    "Region",
    "RegionalAgeing",
    "histories_of",
    "histories_under",
    "records_in",
    "summed_population",
    "weights_of",
]
