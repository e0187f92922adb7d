"""Age groups, schedules of rates, batches of schedules, and the checks on a caller's rows."""

from fertifit.core.schedule.age_groups import (
    FIRST_FERTILE_AGE,
    LAST_FERTILE_AGE,
    OLDEST_AGE,
    AgeDefinition,
    AgeGroups,
    checked_groups,
    group_name,
    shared_groups,
)
from fertifit.core.schedule.missing_ages import OF_MISSING_AGES, ROUTINE_SHARE, age_ranges
from fertifit.core.schedule.noise import NOISELESS_WOMEN, women_implied
from fertifit.core.schedule.schedules import Schedule, ScheduleBatch, alike
from fertifit.core.schedule.validation import (
    NO_FIGURES,
    PERCENT_ROUNDING,
    Reading,
    beyond_belief,
    build_schedules,
    checked_rates,
    lacking,
    per_percent,
)

__all__ = [
    "FIRST_FERTILE_AGE",
    "LAST_FERTILE_AGE",
    "NOISELESS_WOMEN",
    "NO_FIGURES",
    "OF_MISSING_AGES",
    "OLDEST_AGE",
    "PERCENT_ROUNDING",
    "ROUTINE_SHARE",
    "AgeDefinition",
    "AgeGroups",
    "Reading",
    "Schedule",
    "ScheduleBatch",
    "age_ranges",
    "alike",
    "beyond_belief",
    "build_schedules",
    "checked_groups",
    "checked_rates",
    "group_name",
    "lacking",
    "per_percent",
    "shared_groups",
    "women_implied",
]
