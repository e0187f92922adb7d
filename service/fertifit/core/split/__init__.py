"""From age groups to single ages, keeping each group's mean.

`methods` runs a whole split. The pattern within groups comes from `learned`, `hfd` or
`along_curve`, and `balance` makes it meet the means. docs/splitting.md gives the accuracy.
"""

from fertifit.core.split.methods import open_ends, split_schedule
from fertifit.core.split.to_single_ages import convert_age_definition, single_ages

__all__ = ["convert_age_definition", "open_ends", "single_ages", "split_schedule"]
