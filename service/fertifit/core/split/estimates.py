"""Single ages from groups whose rates were estimated, each with an interval of its own.

On the scale of root rates, a single age's interval joins in quadrature the error of the split with
its group's own, which it takes over in proportion.
"""

import numpy as np

from fertifit.core.arrays import TINY, Array
from fertifit.core.schedule import NOISELESS_WOMEN, AgeGroups, Schedule
from fertifit.core.split.intervals import bounds_around, split_errors
from fertifit.core.split.learned import learned_split


def split_estimates(groups: AgeGroups, estimates: Array, confidence: float) -> Array:
    """From the rates and their two ends as (3, groups), the same as (3, single ages).

    The groups must have no gaps. The rates are those underlying, and so have no Poisson noise.
    """
    of_groups = groups.spread(estimates)
    if len(groups) == len(groups.single_years) or not estimates[0].any():
        return of_groups
    schedule = Schedule(groups, estimates[0])
    learned = learned_split(schedule)
    rates, women = learned.rates, np.full(len(learned.rates), NOISELESS_WOMEN)
    errors = split_errors(schedule, rates, learned, women)
    of_split = np.sqrt(bounds_around(rates, errors, 0.0, confidence))
    shape = np.where(of_groups[0] > 0, rates / (of_groups[0] + TINY), 1)
    down, up = np.hypot(of_split - np.sqrt(rates), np.sqrt(of_groups[1:] * shape) - np.sqrt(rates))
    lower, upper = (np.sqrt(rates) - down).clip(0) ** 2, (np.sqrt(rates) + up) ** 2
    return np.array([rates, np.minimum(lower, rates), np.maximum(upper, rates)])
