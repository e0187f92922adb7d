"""A schedule as its log rates at fixed ages, and how to read it at any other age.

The grid is the midpoints of ages 10 to 55, SIZE in all. Between them the log rate follows a
Catmull-Rom cubic, so it is linear in the grid's values θ:  ln f(x) = basis(x) θ + offset(x).
The offset is 0 within the grid, and falls steadily beyond it.
"""

from functools import lru_cache

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.schedule import AgeGroups

GRID = AgeGroups.single_ages(10, 55)
AGES = GRID.midpoints
SIZE = len(AGES)
# How fast the log rate falls, per year, beyond either end of the grid. Set by judgement: the
# rate halves each year.
DECLINE = 0.7
_CATMULL_ROM = np.array([[0, 2, 0, 0], [-1, 0, 1, 0], [2, -5, 4, -1], [-1, 3, -3, 1]]) / 2


def _placed(ages: Array) -> tuple[Indices, Array, Array]:
    """The grid point at or before each age, how far past it the age is, and the fall beyond."""
    nearest = np.minimum(np.maximum(ages, AGES[0]), AGES[-1])
    left = np.fmax(nearest - AGES[0], 0).astype(int)
    return left, nearest - AGES[0] - left, -DECLINE * np.abs(ages - nearest)


def read_at(ages: Array, log_rates: Array) -> Array:
    """Log rates (fits, SIZE) at exact ages, which are (ages) or (fits, ages)."""
    if ages.ndim == 1:
        basis, offset = _shared_basis(ages.astype(float).tobytes())
        return np.asarray(log_rates @ basis.T + offset)
    # The four points around each age, with the ends repeated, give the coefficients of its cubic.
    left, t, offset = _placed(ages)
    padded = np.concatenate([log_rates[:, :1], log_rates, log_rates[:, -1:], log_rates[:, -1:]], 1)
    places = left + padded.shape[1] * np.arange(len(padded))[:, None]
    around = padded.take(places.ravel() + np.arange(4)[:, None])
    constant, linear, square, cube = (_CATMULL_ROM @ around).reshape(4, *places.shape)
    return np.asarray(constant + t * (linear + t * (square + t * cube)) + offset)


def basis_at(ages: Array) -> tuple[Array, Array]:
    """The same as a matrix: the log rates at `ages` are `basis @ log_rates + offset`."""
    left, t, offset = _placed(ages)
    weights = np.stack([np.ones_like(t), t, t**2, t**3], axis=-1) @ _CATMULL_ROM
    points = np.clip(left[..., None] + np.arange(-1, 3), 0, SIZE - 1)
    return (weights[..., None, :] @ np.eye(SIZE)[points])[..., 0, :], offset


@lru_cache(maxsize=256)
def _shared_basis(ages: bytes) -> tuple[Array, Array]:
    return basis_at(np.frombuffer(ages))


def basis_of(groups: AgeGroups) -> tuple[Array, Array]:
    return _shared_basis(groups.midpoints.astype(float).tobytes())


def rates_at(groups: AgeGroups, log_rates: Array) -> Array:
    """The rates in each single year of the groups, for log rates on the last axis."""
    basis, offset = basis_of(groups)
    return np.asarray(np.exp((basis @ log_rates[..., None])[..., 0] + offset))


def row_rates(groups: AgeGroups, log_rates: Array) -> tuple[Array, Array]:
    """The rows' rates (schedules, rows) and the slopes of their logs (schedules, rows, SIZE).

    For single ages the slopes do not depend on the schedule, and their first axis has length 1.
    """
    basis, _ = basis_of(groups)
    singles = rates_at(groups, log_rates)
    rates = groups.row_means(singles)
    if len(basis) == len(groups):
        return rates, basis[None]
    shares = singles / groups.spread(rates * groups.width)
    membership = groups.spread(np.eye(len(groups)))
    return rates, (membership * shares[:, None, :]) @ basis


def shapes_of(log_rates: Array) -> Array:
    """The same log rates at a total fertility of 1."""
    return np.asarray(log_rates - np.log(np.exp(log_rates).sum(axis=-1, keepdims=True)))


def kernel(years: float) -> Array:
    """The correlation of a smooth departure that lasts about so many years, (SIZE, SIZE)."""
    return matern(AGES, years)


def matern(ages: Array, years: float) -> Array:
    """Matérn's correlation with ν = 5/2 (Rasmussen and Williams 2006, section 4.2)."""
    distance = np.sqrt(5) * np.abs(ages[:, None] - ages) / years
    return np.asarray((1 + distance + distance**2 / 3) * np.exp(-distance))
