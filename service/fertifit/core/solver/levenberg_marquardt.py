"""The Levenberg-Marquardt loop. No problem's arithmetic depends on the rest of its batch."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.interrupt import checkpoint
from fertifit.core.solver.constraints import Constraints, step_within

LEAST_DAMPING, MOST_DAMPING = 1e-14, 1e7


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

    def take(self, problems: Indices) -> "_Point":
        return _Point(*[field.take(problems, axis=0) for field in self])


def solve(
    model: Model,
    starts: Array,
    constraints: Constraints,
    settings: Settings | None = None,
    *,
    negligible: Array | float = 0.0,
    start_group: Indices | None = None,
) -> Solution:
    """Minimise each problem's cost from its start.

    A gain below `negligible` counts as none, which lets exact fits converge. Problems with the
    same `start_group` are starts of one search, and those that cannot win are stopped early.
    """
    settings = settings or Settings()
    count, size = starts.shape
    done = Solution(
        constraints.project(starts), np.full(count, np.inf), np.zeros(count, dtype=bool)
    )
    leaders = np.full(count if start_group is None else start_group.max(initial=0) + 1, np.inf)
    with np.errstate(all="ignore"):
        here = _linearise(model, done.parameters, np.arange(count))
        live = np.flatnonzero(np.isfinite(here.cost))
        here, floor = here.take(live), np.broadcast_to(negligible, count)[live]
        damping = np.full(len(live), settings.damping)
        growth = np.full(len(live), 2.0)
        last_flat = np.full(len(live), np.inf)
        scale = np.zeros((len(live), size))
        for iteration in range(settings.iterations + 1):
            checkpoint()
            # A scale that fades slowly keeps a parameter that has lost its effect from leaping.
            scale = np.maximum(0.5 * scale, here.curvature.diagonal(axis1=1, axis2=2))
            damped = here.curvature.copy()
            damped.reshape(len(live), size * size)[:, :: size + 1] += (
                damping[:, None] * scale + 1e-290
            )
            steps, pinned = step_within(constraints, here.parameters, here.gradient, damped)
            bent = (here.curvature @ steps[..., None])[..., 0]
            gain = -np.vecdot(2 * here.gradient + bent, steps)

            # Undoing the damping makes this a measure of the projected gradient, not of the step.
            prospect = np.abs(gain) * (1 + damping)
            enough = settings.tolerance * here.cost + floor
            if start_group is not None:
                searches = start_group[live]
                np.minimum.at(leaders, searches, here.cost)
                enough += (here.cost - leaders[searches]) / _hopeless(iteration, settings)
            # Rounding or a kink can stall a problem short of a strict tolerance, but not this one.
            flat = max(settings.tolerance, 1e-8) * here.cost + 1e4 * floor
            last_flat = np.where(prospect <= flat, here.cost, last_flat)
            converged = last_flat - here.cost <= 10 * flat
            stalled = damping > np.where(converged, 10, MOST_DAMPING)
            finished = (prospect <= enough) | stalled | (iteration == settings.iterations)
            if np.count_nonzero(finished):
                ended = live[finished]
                done.parameters[ended] = here.parameters[finished]
                done.cost[ended], done.converged[ended] = here.cost[finished], converged[finished]
                going = (~finished).nonzero()[0]
                here, live, pinned = here.take(going), live[going], pinned[going]
                damping, growth, scale = damping[going], growth[going], scale[going]
                floor = floor[going]
                steps, gain, last_flat = steps[going], gain[going], last_flat[going]
            if not len(live):
                break

            trial = _linearise(model, _moved(here, steps, pinned, constraints, settings), live)
            ratio = (here.cost - trial.cost) / gain
            better = trial.cost < here.cost
            shrink = np.minimum(np.maximum(1 - (2 * ratio - 1) ** 3, 0.1), 2.0)
            damping = np.maximum(damping * np.where(better, shrink, growth), LEAST_DAMPING)
            growth = np.where(better, 3.0, 2 * growth)
            _learn_curvature(here, trial, settings, iteration)
            if len(worse := (~better).nonzero()[0]):
                for new, old in zip(trial, here, strict=True):
                    new[worse] = old[worse]
            here = trial
    return done


def _hopeless(iteration: int, settings: Settings) -> float:
    """A start is given up when it trails the best of its rivals by this many times its next gain.

    Early gains say little of where a start is heading; later ones say most of it. Along a
    curved valley they say less.
    """
    return max(20 * 0.8**iteration, 2) * (5 if settings.move else 1)


def _linearise(model: Model, parameters: Array, problems: Indices) -> _Point:
    residuals, jacobian, cost = model(parameters, problems)
    gradient = (jacobian @ residuals[..., None])[..., 0]
    curvature = jacobian @ jacobian.transpose(0, 2, 1)
    sound = np.isfinite(cost + curvature.trace(axis1=1, axis2=2))
    return _Point(parameters, np.where(sound, cost, np.inf), gradient, curvature)


def _learn_curvature(here: _Point, trial: _Point, settings: Settings, iteration: int) -> None:
    """Where progress is slow, correct the curvature by the change in gradient (Fletcher and Xu).

    Gauss-Newton curvature ignores the residuals' own, so it crawls on noisy data and stalls at a
    kink. A BFGS update sees both. Along a curved valley it misleads, so there it comes in later.
    """
    # The longer a problem takes, the larger the gain that still counts as slow.
    first_share, patience = (2e-5, 80) if settings.move else (2e-3, 20)
    share = min(first_share * 1.1 ** max(iteration - patience, 0), 0.05)
    slow = np.abs(here.cost - trial.cost) < share * here.cost
    if not np.count_nonzero(slow):
        return
    step, change = trial.parameters - here.parameters, trial.gradient - here.gradient
    bent = (here.curvature @ step[..., None])[..., 0]
    expected, seen = np.vecdot(step, bent), np.vecdot(step, change)
    slow &= (seen > 0.05 * expected) & (expected > 1e-14 * here.cost)
    change, bent = change / np.sqrt(seen)[:, None], bent / np.sqrt(expected)[:, None]
    updated = (
        here.curvature + change[:, :, None] * change[:, None] - bent[:, :, None] * bent[:, None]
    )
    np.copyto(trial.curvature, updated, where=slow[:, None, None])
    np.copyto(here.curvature, updated, where=slow[:, None, None])


def _moved(
    here: _Point, steps: Array, pinned: Mask, constraints: Constraints, settings: Settings
) -> Array:
    moved = here.parameters + steps
    if np.count_nonzero(pinned):
        # Adding a step can miss its bound by a rounding error.
        bound = np.where(
            constraints.upper - moved < moved - constraints.lower,
            constraints.upper,
            constraints.lower,
        )
        moved = np.where(pinned, bound, moved)
    if settings.move is not None:
        curved = settings.move(here.parameters, steps)
        usable = np.isfinite(curved).all(axis=1, keepdims=True)
        moved = np.where(usable & ~pinned, curved, moved)
    return constraints.project(moved)
