"""Series of Poisson births by year and cell, smoothed one pass at a time.

    births ~ Poisson(expected × exp(departure)),    departure = basis θ(t) + roughness

θ follows `state_space`, and the roughness is independent from cell to cell. A pass linearises the
births at the last departures, as in Laplace's approximation, and smooths.

Shapes: cells are (series, years, cells); the rest is as in `state_space`.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array, Indices, Mask
from fertifit.core.smoothing.cells import Cells
from fertifit.core.smoothing.state_space import Score, Smoothed, smooth_states
from fertifit.core.smoothing.variances import Variances

# The constants below were set by judgement.

# The variance of a surprise: in the level, in each component of the shape, and in a cell.
WIDE_LEVEL, WIDE_SHAPE, WIDE_CELL = 0.5**2, 2.0**2, 2.0**2
# The longest step of a log rate in one pass.
LARGEST_STEP = 2.0


class Surprises(NamedTuple):
    """Which disturbances have a wide variance beside their own; see `surprises`."""

    blips: Mask
    steps: Mask
    cells: Mask

    @staticmethod
    def none(shape: tuple[int, ...]) -> "Surprises":
        """For cells of this shape. Blips and steps are (series, years)."""
        return Surprises(*(np.zeros(each, dtype=bool) for each in (shape[:2], shape[:2], shape)))


@dataclass(frozen=True)
class Pass:
    """The posterior after one pass.

    Attributes:
        departures: The log rates less those expected.
        signal, signal_variance: The mean and variance of basis θ.
        residuals, weights: How far each cell's births lie from that, and with what precision.
        roughness: The variance of each cell's roughness.
    """

    basis: Array
    states: Smoothed
    departures: Array
    signal: Array
    signal_variance: Array
    residuals: Array
    weights: Array
    roughness: Array

    @property
    def variance(self) -> Array:
        """Of the departures. The roughness takes `weights` × `roughness` of a residual."""
        smooth = 1 - self.weights * self.roughness
        return np.asarray(smooth**2 * self.signal_variance + smooth * self.roughness)

    @property
    def of_cells(self) -> Score:
        """What the data say of each cell's roughness."""
        weights = self.weights
        return Score(weights * self.residuals, weights * (1 - weights * self.signal_variance))

    def variance_of(self, gradients: Array) -> Array:
        """Of sums of the departures, whose weights are `gradients`: (..., series, years, cells)."""
        smooth = 1 - self.weights * self.roughness
        by_state = ((gradients * smooth) @ self.basis)[..., None, :]
        of_signal = (by_state @ self.states.covariance @ by_state.mT)[..., 0, 0]
        return np.asarray(of_signal.clip(0) + (gradients**2 * smooth * self.roughness).sum(axis=-1))


def wide_variance(size: int) -> Array:
    """That of a surprising blip or step, by coefficient."""
    return np.array([WIDE_LEVEL, *[WIDE_SHAPE] * (size - 1)])


def _linearised(births: Array, fitted: Array) -> tuple[Array, Array]:
    """The step in the log rate that the births ask for, and its precision.

    Where births y exceed the fitted f, their logarithmic mean stands for f, so that a step lands on
    ln y and does not overshoot it.
    """
    excess = np.maximum(births / (fitted + TINY) - 1, 1e-9)
    precision = fitted * excess / np.log1p(excess)
    return (births - fitted) / (precision + TINY), precision


def _of_unknown_age(
    births: Array, fitted: Array, start: Array, basis: Array, rough: Array
) -> Score:
    """Their sum tells of the cells' departures only in the mean, weighted by the births."""
    total = fitted.sum(axis=-1)
    shares = fitted / (total[..., None] + TINY)
    step, precision = _linearised(births.sum(axis=-1), total)
    weight = precision / (1 + precision * (shares**2 * rough).sum(axis=-1))
    value, slopes = (shares * start).sum(axis=-1) + step, shares @ basis
    weighted = weight[..., None] * slopes
    return Score(value[..., None] * weighted, weighted[..., None] * slopes[..., None, :])


def one_pass(
    counts: Array,
    start: Array,
    cells: Cells,
    gaps: Indices,
    variances: Variances,
    surprises: Surprises,
) -> Pass:
    """`counts` are those of `Records.seen`, with expected births in place of women.

    `start` are the departures to linearise at.
    """
    basis, size = cells.basis, cells.basis.shape[1]
    births, expected, *unaged = counts
    step, precision = _linearised(births, expected * np.exp(start))
    values = start + step
    rough = variances.roughness * cells.roughness + WIDE_CELL * surprises.cells
    weights = precision / (1 + precision * rough)

    pairs = (basis[:, :, None] * basis[:, None, :]).reshape(len(basis), -1)
    information = (weights @ pairs).reshape(*births.shape[:2], size, size)
    score = (weights * values) @ basis
    if unaged:
        more = _of_unknown_age(unaged[0], unaged[1] * np.exp(start), start, basis, rough)
        score, information = score + more.score, information + more.information
    wide = wide_variance(size)
    usual_steps = np.vstack([variances.first, gaps[:, None] * variances.step])
    states = smooth_states(
        Score(score, information),
        gaps,
        variances.blip + wide * surprises.blips[..., None],
        usual_steps + wide * surprises.steps[..., None],
        variances.slope,
    )
    signal = states.mean @ basis.T
    signal_variance = np.maximum(states.covariance.reshape(*births.shape[:2], -1) @ pairs.T, 0)
    residuals = values - signal
    step = (signal + weights * rough * residuals - start).clip(-LARGEST_STEP, LARGEST_STEP)
    return Pass(basis, states, start + step, signal, signal_variance, residuals, weights, rough)
