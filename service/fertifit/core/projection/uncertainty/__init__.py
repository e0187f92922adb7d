"""How sure a projection is.

`intervals` bounds its births, total fertility and rates, and `trajectories` draws whole futures
that agree with those bounds. Both take a history's errors from `forecast_errors`, and hold what
they draw to the assumptions through `draws`, which also gives them the `women_errors`.
"""

from fertifit.core.projection.uncertainty.draws import Central
from fertifit.core.projection.uncertainty.intervals import Bounds, bounds_of, reach_of
from fertifit.core.projection.uncertainty.trajectories import Trajectories, trajectories_of

__all__ = ["Bounds", "Central", "Trajectories", "bounds_of", "reach_of", "trajectories_of"]
