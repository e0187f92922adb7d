"""The Levenberg-Marquardt loop. No problem's arithmetic depends on the rest of its batch."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.interrupt import checkpoint
from fertifit.core.solver.region import Region, step_within

LEAST_DAMPING, MOST_DAMPING = 1e-14, 1e7
# A problem is given up when it trails its rivals by this many times its next gain.
HOPELESS = 300.0


class Linearised(NamedTuple):
    """Residuals (problems, m), their Jacobian (problems, k, m), and the cost (problems).

    The cost is the sum of squared residuals, or any function whose gradient is that sum's with
    the weights held, such as a deviance.
    """

    residuals: Array
    jacobian: Array
    cost: Array


Model = Callable[[Array, Indices], Linearised]
"""Takes the parameters of some of the problems, and those problems' places in the batch."""


@dataclass(frozen=True)
class Settings:
    """`tolerance` is the share of its cost that a problem may still stand to lose when it stops.

    `move` applies a step along a curved valley in place of a straight line.
    """

    tolerance: float = 1e-13
    iterations: int = 300
    damping: float = 1e-3
    move: Callable[[Array, Array], Array] | None = None


class Solution(NamedTuple):
    parameters: Array
    cost: Array
    converged: Mask


class _Point(NamedTuple):
    parameters: Array
    cost: Array
    gradient: Array
    curvature: Array

    def take(self, problems: Indices | Mask) -> "_Point":
        return _Point(*(field[problems] for field in self))


def solve(
    model: Model,
    starts: Array,
    region: Region,
    settings: Settings | None = None,
    *,
    negligible: Array | float = 0.0,
    rivals: Indices | None = None,
) -> Solution:
    """Minimise each problem's cost from its start.

    A gain below `negligible` counts as none, which lets exact fits converge. Problems with the
    same number in `rivals` are starts of one search, and those that cannot win are stopped early.
    """
    settings = settings or Settings()
    count, size = starts.shape
    done = Solution(region.project(starts), np.full(count, np.inf), np.zeros(count, dtype=bool))
    floor = np.broadcast_to(negligible, count)
    leaders = np.full(count if rivals is None else rivals.max(initial=0) + 1, np.inf)
    with np.errstate(all="ignore"):
        here = _linearise(model, done.parameters, np.arange(count))
        live = np.flatnonzero(np.isfinite(here.cost))
        here = here.take(live)
        damping = np.full(len(live), settings.damping)
        growth = np.full(len(live), 2.0)
        scale = np.zeros((len(live), size))
        for remaining in range(settings.iterations, -1, -1):
            checkpoint()
            # A scale that fades slowly keeps a parameter that has lost its effect from leaping.
            scale = np.maximum(0.5 * scale, here.curvature.diagonal(axis1=1, axis2=2))
            damped = here.curvature.copy()
            damped.reshape(len(live), size * size)[:, :: size + 1] += (
                damping[:, None] * scale + 1e-290
            )
            steps, pinned = step_within(region, here.parameters, here.gradient, damped)
            bent = (here.curvature @ steps[..., None])[..., 0]
            gain = -((2 * here.gradient + bent) * steps).sum(axis=1)

            # Undoing the damping makes this a measure of the projected gradient, not of the step.
            prospect = np.abs(gain) * (1 + damping)
            enough = settings.tolerance * here.cost + floor[live]
            if rivals is not None:
                np.minimum.at(leaders, rivals[live], here.cost)
                enough += (here.cost - leaders[rivals[live]]) / HOPELESS
            finished = (prospect <= enough) | (damping > MOST_DAMPING) | (remaining == 0)
            if finished.any():
                ended = live[finished]
                done.parameters[ended] = here.parameters[finished]
                done.cost[ended] = here.cost[finished]
                # Rounding can stall a problem short of a strict tolerance, but not of this one.
                flat = max(settings.tolerance, 1e-8) * here.cost + 1e4 * floor[live]
                done.converged[ended] = (prospect <= flat)[finished]
                going = np.flatnonzero(~finished)
                here, live, pinned = here.take(going), live[going], pinned[going]
                damping, growth, scale = damping[going], growth[going], scale[going]
                steps, gain = steps[going], gain[going]
            if not len(live):
                break

            trial = _linearise(model, _moved(here, steps, pinned, region, settings), live)
            ratio = (here.cost - trial.cost) / gain
            better = trial.cost < here.cost
            shrink = np.minimum(np.maximum(1 - (2 * ratio - 1) ** 3, 0.1), 2.0)
            damping = np.maximum(damping * np.where(better, shrink, growth), LEAST_DAMPING)
            growth = np.where(better, 3.0, 2 * growth)
            if not better.all():
                for new, old in zip(trial, here, strict=True):
                    new[~better] = old[~better]
            here = trial
    return done


def _linearise(model: Model, parameters: Array, problems: Indices) -> _Point:
    residuals, jacobian, cost = model(parameters, problems)
    gradient = (jacobian @ residuals[..., None])[..., 0]
    curvature = jacobian @ jacobian.transpose(0, 2, 1)
    sound = np.isfinite(cost + curvature.trace(axis1=1, axis2=2))
    return _Point(parameters, np.where(sound, cost, np.inf), gradient, curvature)


def _moved(here: _Point, steps: Array, pinned: Mask, region: Region, settings: Settings) -> Array:
    moved = here.parameters + steps
    if pinned.any():
        # Adding a step can miss its bound by a rounding error.
        bound = np.where(region.upper - moved < moved - region.lower, region.upper, region.lower)
        moved = np.where(pinned, bound, moved)
    if settings.move is not None:
        curved = settings.move(here.parameters, steps)
        usable = np.isfinite(curved).all(axis=1, keepdims=True)
        moved = np.where(usable & ~pinned, curved, moved)
    return region.project(moved)
