"""Disturbances so much larger than their kind that they get a wide variance of their own.

A surprising blip or cell is then followed where it stands, and moves no neighbour. A surprising
step stays sharp. This stands in for a heavy-tailed distribution.

Given a score u and an information D without it, the log Bayes factor for a wide variance W is

    (u'(W⁻¹ + D)⁻¹u - ln |I + W D|) / 2

which is the test for shocks of de Jong and Penzer (1998). Shapes: as in `series`.
"""

from typing import NamedTuple

import numpy as np
import scipy
from scipy.special import kl_div

from fertifit.core.arrays import TINY, Array, Mask
from fertifit.core.prior import times
from fertifit.core.smoothing.series import (
    WIDE_CELL,
    Pass,
    Surprises,
    wide_variance,
)
from fertifit.core.smoothing.state_space import Score

# The constants below were set by judgement.

# The log Bayes factor that makes a surprise. In the level, that is over four standard errors.
SURPRISING = 7.0
# The same for a cell, as half its squared deviation. It is higher, since there are many cells.
SURPRISING_CELL = 15.0
# One fault makes the years within this many of it look odd too.
NEAR = 3
# Most faults are in the level alone, or in the level and the timing of births.
LEADING = (1, 3)


class Evidence(NamedTuple):
    """For surprises, as log Bayes factors in the shapes of `Surprises`.

    `cell_births` are those that the other cells and years lead one to expect in each cell.
    """

    blips: Array
    steps: Array
    cells: Array
    cell_births: Array


def evidence_of(found: Pass, births: Array, expected: Array, surprises: Surprises) -> Evidence:
    """Each disturbance is judged as if it were not a surprise already."""
    # A cell is set against the fit without it, by the Poisson deviance, since counts may be tiny.
    others = 1 - (found.weights * found.signal_variance).clip(max=1 - 1e-9)
    without = expected * np.exp((found.signal - found.residuals * (1 / others - 1)).clip(-30, 30))
    unsure = found.roughness - WIDE_CELL * surprises.cells + found.signal_variance / others
    deviance = kl_div(births, without + TINY)
    # A step needs two years with data on each side. With one, it is the same as a blip.
    has_data = expected.any(axis=-1)
    before = has_data.cumsum(axis=1) - has_data
    can_step = (before >= 2) & (has_data.sum(axis=1, keepdims=True) - before >= 2)
    return Evidence(
        _log_bayes_factors(found.states.blips, surprises.blips),
        _log_bayes_factors(found.states.steps, surprises.steps) * can_step,
        deviance / (1 + np.maximum(without, births) * unsure),
        without,
    )


def _log_bayes_factors(found: Score, is_wide: Mask) -> Array:
    """The largest of those for a surprise in the `LEADING` coefficients or in all; at least 0."""
    wide, factors = wide_variance(found.score.shape[-1]), np.zeros(is_wide.shape)
    # The components are nearly uncorrelated, so where none stands out, none is worth working out.
    squares = found.score**2 / (np.einsum("...kk->...k", found.information).clip(0) + TINY)
    tried = is_wide | (squares.max(axis=-1) > SURPRISING)
    score, information = found.score[tried], found.information[tried]
    # Take out a wide variance that is there: 1 / D = 1 / D₀ + W, and u / D is the same.
    undoing = np.linalg.inv(np.eye(len(wide)) - information * wide * is_wide[tried, None, None])
    score, information = times(undoing, score) * wide**0.5, undoing @ information
    spread = np.eye(len(wide)) + information * np.outer(wide, wide) ** 0.5
    for size in (*LEADING, len(wide)):
        part, own = spread[:, :size, :size], score[:, :size]
        squared = (own * times(np.linalg.inv(part), own)).sum(axis=-1)
        factors[tried] = np.maximum(factors[tried], (squared - np.linalg.slogdet(part)[1]) / 2)
    return factors


def surprises_in(evidence: Evidence, before: Surprises) -> Surprises:
    """Those that still hold, and each new one that has more evidence than any near it."""
    blips, steps, cells = evidence.blips, evidence.steps, evidence.cells
    holding = blips > SURPRISING, steps > SURPRISING, cells > SURPRISING_CELL
    blip, step, cell = (
        each * holds * ~was
        for each, holds, was in zip((blips, steps, cells), holding, before, strict=True)
    )
    new = np.maximum(np.maximum(blip, step), cell.max(axis=-1))
    best = scipy.ndimage.maximum_filter1d(new, 2 * NEAR + 1, axis=1, mode="nearest")
    return Surprises(
        holding[0] & (before.blips | (blips >= best)),
        holding[1] & (before.steps | (steps >= best)),
        holding[2] & (before.cells | (cells >= best[..., None])),
    )
