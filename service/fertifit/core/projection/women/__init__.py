"""The women who bear the projected births.

`counts` turns a caller's population into `woman_years`. Before that, `cohorts` may fill the years
between its counts, and `ageing` carries the last one forward, with the `girls` that it lacks and by
the `ratios` of a history. `coverage` checks the result against the ages of the rates.
"""

from fertifit.core.projection.women.ageing import Ageing
from fertifit.core.projection.women.counts import GivenWomen, Population, read_women
from fertifit.core.projection.women.coverage import NEGLIGIBLE_SHARE, ages_with_women
from fertifit.core.projection.women.ratios import TURNOVER, Past, past_of, pooled
from fertifit.core.projection.women.woman_years import Drift, Women, shared_out

__all__ = [
    "NEGLIGIBLE_SHARE",
    "TURNOVER",
    "Ageing",
    "Drift",
    "GivenWomen",
    "Past",
    "Population",
    "Women",
    "ages_with_women",
    "past_of",
    "pooled",
    "read_women",
    "shared_out",
]
