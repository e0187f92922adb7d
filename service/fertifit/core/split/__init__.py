"""From age groups to single ages, keeping each group's mean.

`methods` runs a whole split. The pattern within groups comes from `learned`, `hfd` or
`along_curve`, `balance` makes it meet the means, and `tails` mends an end that turns up.
docs/methods/accuracy-and-speed.md gives the accuracy.
"""

from fertifit.core.split.estimates import split_estimates
from fertifit.core.split.methods import split_schedule
from fertifit.core.split.open_groups import kept_closed, open_ends
from fertifit.core.split.to_single_ages import convert_age_definition, single_ages

__all__ = [
    "convert_age_definition",
    "kept_closed",
    "open_ends",
    "single_ages",
    "split_estimates",
    "split_schedule",
]
