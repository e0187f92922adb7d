"""The learned split without intervals or checks, for code that only needs single ages."""

import numpy as np

from fertifit.core.schedule import AgeDefinition, Schedule
from fertifit.core.split.age_definition import convert_single_ages
from fertifit.core.split.learned import learned_split


def single_ages(schedule: Schedule) -> Schedule:
    """Rates on `groups.span`, gaps filled, with each group's mean kept. Counts are not kept."""
    span = schedule.groups.span
    if len(span) == len(schedule.groups):
        rates = schedule.rates
    elif schedule.rates.any():
        rates = learned_split(schedule).rates
    else:
        rates = np.zeros(len(span))
    return Schedule(span, rates, notices=schedule.notices)


def convert_age_definition(schedule: Schedule, to: AgeDefinition) -> Schedule:
    """Single ages under the definition `to`; a conversion adds one age and keeps the total."""
    return convert_single_ages(single_ages(schedule), to)
