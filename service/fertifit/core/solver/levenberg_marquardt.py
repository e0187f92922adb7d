"""Levenberg-Marquardt minimisation of a batch of independent least-squares problems.

Each problem has k parameters p, m residuals r(p) and the cost C = r'r. With the Jacobian J stored
as (k, m), the half gradient g = J r and the Gauss-Newton curvature H = J J', an iteration is

    step     (H + λ D) s = -g, within the constraints    (Levenberg 1944; Marquardt 1963)
    scale    D = max(D / 2, diag H)
    gain     G = -(2 g + H s)'s, the fall in C that the quadratic model predicts
    ratio    ρ = (C(p) - C(p + s)) / G
    damping  if C fell, take the step and multiply λ by 1 - (2ρ - 1)³, kept within 0.1 to 2;
             if not, multiply λ by a factor that doubles at each refusal    (after Nielsen 1999)

A problem stops when |G| (1 + λ) ≤ tolerance C + negligible, when λ passes its limit, or when the
iterations run out. Where progress is slow, H comes from a BFGS update (Fletcher and Xu 1987).

Shapes: parameters, g and D are (problems, k); H is (problems, k, k); C and λ are (problems).
Finished problems leave the arrays, and `live` holds the places in the batch of those that remain.
Products are taken problem by problem, so the rest of a batch affects a result only through the
rounding of some BLAS kernels. docs/methods/fitting.md states the tolerance.

Apart from Nielsen's cubic, the constants were set by judgement, for fertility curves. No script
chooses them. After changing one, run benchmarks/optimum.py (how often the best optimum is reached),
benchmarks/speed.py and tests/solver/test_nist.py.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.interrupt import checkpoint
from fertifit.core.solver.constraints import Constraints, step_within

# Less damping than this is lost in rounding. A problem that needs more than this has stalled.
LEAST_DAMPING, MOST_DAMPING = 1e-14, 1e7
# Rounding or a kink can stall a problem short of a strict tolerance. It still counts as converged
# if it met this looser one, and its cost has hardly fallen since.
LOOSE_TOLERANCE = 1e-8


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
    """How far and how fast to iterate.

    Attributes:
        tolerance: Stop when the predicted fall in the cost is below this share of the cost.
        iterations: The most steps to try, refused ones included.
        damping: The first λ. Less suits a start that is known to be near the optimum.
        move: Takes points and steps, both (problems, k), and gives the new points. It replaces
            p + s, so that a step can follow a reparametrisation.
    """

    tolerance: float = 1e-13
    iterations: int = 300
    damping: float = 1e-3
    move: Callable[[Array, Array], Array] | None = None


class Solution(NamedTuple):
    """Parameters (problems, k), cost (problems) and whether each problem converged.

    A problem that could not be evaluated at its start has an infinite cost.
    """

    parameters: Array
    cost: Array
    converged: Mask


class _Point(NamedTuple):
    """Parameters p with C, g and H there."""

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

    Args:
        model: Gives the residuals, Jacobian and cost.
        starts: (problems, k). A start outside the constraints is moved inside them.
        constraints: The same for every problem.
        settings: The defaults are those of an ordinary fit.
        negligible: A gain below this counts as none, which lets exact fits converge. One figure,
            or one for each problem.
        start_group: (problems). Problems with the same number are starts of one search, and those
            that cannot catch up with the best of their group are stopped early.
    """
    settings = settings or Settings()
    count, size = starts.shape
    done = Solution(
        constraints.project(starts), np.full(count, np.inf), np.zeros(count, dtype=bool)
    )
    best_in_group = np.full(
        count if start_group is None else start_group.max(initial=0) + 1, np.inf
    )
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
            # D at most halves, or a parameter whose derivative vanishes would take a huge step.
            scale = np.maximum(0.5 * scale, here.curvature.diagonal(axis1=1, axis2=2))
            damped = here.curvature.copy()
            damped.reshape(len(live), size * size)[:, :: size + 1] += (
                damping[:, None] * scale + 1e-290
            )
            steps, pinned = step_within(constraints, here.parameters, here.gradient, damped)
            bent = (here.curvature @ steps[..., None])[..., 0]
            gain = -np.vecdot(2 * here.gradient + bent, steps)

            # Heavy damping shrinks the gain by about 1 + λ, which must not pass for convergence.
            undamped_gain = np.abs(gain) * (1 + damping)
            enough = settings.tolerance * here.cost + floor
            if start_group is not None:
                groups = start_group[live]
                np.minimum.at(best_in_group, groups, here.cost)
                enough += (here.cost - best_in_group[groups]) / _catch_up_factor(
                    iteration, settings
                )
            flat = max(settings.tolerance, LOOSE_TOLERANCE) * here.cost + 1e4 * floor
            # The cost when the loose tolerance was last met.
            last_flat = np.where(undamped_gain <= flat, here.cost, last_flat)
            converged = last_flat - here.cost <= 10 * flat
            stalled = damping > np.where(converged, 10, MOST_DAMPING)
            finished = (undamped_gain <= enough) | stalled | (iteration == settings.iterations)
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
            _bfgs_update(here, trial, settings, iteration)
            if len(worse := (~better).nonzero()[0]):
                for new, old in zip(trial, here, strict=True):
                    new[worse] = old[worse]
            here = trial
    return done


def _catch_up_factor(iteration: int, settings: Settings) -> float:
    """Drop a start whose cost exceeds its group's best by this many times its predicted gain.

    The factor falls from 20 to 2, as early gains say little of how far a start will get. It is five
    times larger under a reparametrisation, where starts take longer to catch up.
    """
    return max(20 * 0.8**iteration, 2) * (5 if settings.move else 1)


def _linearise(model: Model, parameters: Array, problems: Indices) -> _Point:
    residuals, jacobian, cost = model(parameters, problems)
    gradient = (jacobian @ residuals[..., None])[..., 0]
    curvature = jacobian @ jacobian.transpose(0, 2, 1)
    sound = np.isfinite(cost + curvature.trace(axis1=1, axis2=2))
    return _Point(parameters, np.where(sound, cost, np.inf), gradient, curvature)


def _bfgs_update(here: _Point, trial: _Point, settings: Settings, iteration: int) -> None:
    """Where progress is slow, replace H by its BFGS update, in place (Fletcher and Xu 1987).

    With the step s and the change in gradient y, H becomes H + y y' / s'y - H s s' H / s'H s.
    Gauss-Newton leaves out the residuals' second derivatives, so it is slow on noisy data and
    stalls at a kink; y reflects both. The update is skipped unless s'y > 0.05 s'H s, which keeps H
    positive definite. It assumes straight steps, so it comes in later under a reparametrisation.
    """
    # The longer a problem takes, the larger the gain that still counts as slow.
    first_share, patience = (2e-5, 80) if settings.move else (2e-3, 20)
    share = min(first_share * 1.1 ** max(iteration - patience, 0), 0.05)
    slow = np.abs(here.cost - trial.cost) < share * here.cost
    if not np.count_nonzero(slow):
        return
    step, change = trial.parameters - here.parameters, trial.gradient - here.gradient
    bent = (here.curvature @ step[..., None])[..., 0]
    expected, observed = np.vecdot(step, bent), np.vecdot(step, change)
    slow &= (observed > 0.05 * expected) & (expected > 1e-14 * here.cost)
    change, bent = change / np.sqrt(observed)[:, None], bent / np.sqrt(expected)[:, None]
    updated = (
        here.curvature + change[:, :, None] * change[:, None] - bent[:, :, None] * bent[:, None]
    )
    trial.curvature[slow] = here.curvature[slow] = updated[slow]


def _moved(
    here: _Point, steps: Array, pinned: Mask, constraints: Constraints, settings: Settings
) -> Array:
    """The trial points: p + s or `settings.move`, with pinned parameters exactly on a bound."""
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
