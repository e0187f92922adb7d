"""From age groups to single ages."""

from fertifit.core.split.methods import open_ends, split_schedule
from fertifit.core.split.to_single_ages import convert_age_definition, single_ages

__all__ = ["convert_age_definition", "open_ends", "single_ages", "split_schedule"]
