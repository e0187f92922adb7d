"""Schedules drawn from a known curve."""

from collections.abc import Sequence

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves.registry import CURVES
from fertifit.core.layout import Layout
from fertifit.core.schedule import Stack

SINGLE_AGES = Layout.single_ages(15, 49)
FIVE_YEAR_GROUPS = Layout(tuple(range(15, 50, 5)), (5,) * 7)


def true_rates(model: str, parameters: Sequence[float], layout: Layout = SINGLE_AGES) -> Array:
    return CURVES[model].row_rates(layout, np.array([parameters], dtype=float))[0]


def draw(
    rates: Array, women: float, runs: int, counts: bool, layout: Layout = SINGLE_AGES, seed: int = 1
) -> Stack:
    """Poisson births among `women` at each single age; without `counts`, the rates alone."""
    exposure = np.tile(women * layout.width, (runs, 1))
    births = np.random.default_rng(seed).poisson(rates * exposure)
    return Stack(layout, births / exposure, exposure if counts else None)
