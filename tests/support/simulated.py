"""Schedules drawn from a known curve."""

from collections.abc import Sequence

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves import CURVES
from fertifit.core.schedule import AgeGroups, ScheduleBatch

SINGLE_AGES = AgeGroups.single_ages(15, 49)
FIVE_YEAR_GROUPS = AgeGroups(tuple(range(15, 50, 5)), (5,) * 7)


def true_rates(model: str, parameters: Sequence[float], groups: AgeGroups = SINGLE_AGES) -> Array:
    return CURVES[model].row_rates(groups, np.array([parameters], dtype=float))[0]


def draw(
    rates: Array,
    women: float,
    runs: int,
    counts: bool,
    groups: AgeGroups = SINGLE_AGES,
    seed: int = 1,
) -> ScheduleBatch:
    """Poisson births among `women` at each single age; without `counts`, the rates alone."""
    exposure = np.tile(women * groups.width, (runs, 1))
    births = np.random.default_rng(seed).poisson(rates * exposure)
    return ScheduleBatch(groups, births / exposure, exposure if counts else None)
