"""Age groups, schedules of rates, batches of schedules, and the checks on a caller's rows."""

from fertifit.core.schedule.age_groups import (
    OLDEST_AGE,
    AgeDefinition,
    AgeGroups,
    checked_groups,
    group_name,
    shared_groups,
)
from fertifit.core.schedule.schedules import Schedule, ScheduleBatch, alike
from fertifit.core.schedule.validation import (
    age_ranges,
    beyond_belief,
    build_schedule,
    checked_rates,
)

__all__ = [
    "OLDEST_AGE",
    "AgeDefinition",
    "AgeGroups",
    "Schedule",
    "ScheduleBatch",
    "age_ranges",
    "alike",
    "beyond_belief",
    "build_schedule",
    "checked_groups",
    "checked_rates",
    "group_name",
    "shared_groups",
]
