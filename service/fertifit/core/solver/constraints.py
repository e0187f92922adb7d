"""The feasible set of the parameters, and the solver's step within it.

The constraints are a box, lower ≤ p ≤ upper, and difference bounds, least ≤ p[later] - p[earlier] ≤
most. The step approximately solves

    minimise 2 g's + s'A s, subject to p + s being feasible,

by an active-set method (Nocedal and Wright 2006, chapter 16) that only adds constraints: solve A s
= -g, hold the first constraint that s would cross, and solve again. A box bound is held by fixing
its parameter, and a difference bound by a stiff quadratic penalty.

Shapes: bounds are (k); points p, half gradients g and steps s are (problems, k); the damped
curvature A is (problems, k, k).
"""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask

# The penalty's weight, as a multiple of the two parameters' curvature. By judgement: heavy enough
# to hold the difference, light enough to keep the system well conditioned.
DIFFERENCE_STIFFNESS = 1e6
# A difference this near its limit is at it. By judgement: far above rounding error, and far below
# any difference of ages that matters.
DIFFERENCE_SLACK = 1e-7


class DifferenceBound(NamedTuple):
    """Parameter `later` exceeds parameter `earlier` by `least` to `most`."""

    earlier: int
    later: int
    least: float = 0.0
    most: float = np.inf


@dataclass(frozen=True)
class Constraints:
    """A box, in which equal bounds hold a parameter, and bounds on differences of parameters."""

    lower: Array
    upper: Array
    difference_bounds: tuple[DifferenceBound, ...] = ()

    @cached_property
    def held(self) -> Mask:
        """The parameters whose bounds are equal, (k)."""
        held: Mask = self.lower == self.upper
        return held

    def clip(self, points: Array) -> Array:
        """The nearest points of the box, whatever their differences."""
        return np.minimum(np.maximum(points, self.lower), self.upper)

    def project(self, points: Array) -> Array:
        """Feasible points near these: clip, then move later parameters, then earlier ones."""
        points = self.clip(points)
        if any(np.count_nonzero(active) for active in self._at_difference_limits(points)):
            for bound in self.difference_bounds:
                self._push(points, bound.earlier, bound.later, bound.least, bound.most)
            for bound in reversed(self.difference_bounds):
                self._push(points, bound.later, bound.earlier, -bound.most, -bound.least)
        return points

    def _push(self, points: Array, anchor: int, moved: int, least: float, most: float) -> None:
        base = points[..., anchor]
        within = np.minimum(np.maximum(points[..., moved], base + least), base + most)
        points[..., moved] = np.minimum(np.maximum(within, self.lower[moved]), self.upper[moved])

    def _at_difference_limits(self, points: Array) -> list[Mask]:
        """For each difference bound, the points that are at or beyond one of its limits."""
        reached = []
        for earlier, later, least, most in self.difference_bounds:
            apart = points[..., later] - points[..., earlier]
            reached.append((apart <= least + DIFFERENCE_SLACK) | (apart >= most - DIFFERENCE_SLACK))
        return reached

    def on_bound(self, points: Array) -> Mask:
        """The free parameters that are on the box, or stopped by a difference bound."""
        stopped = (points <= self.lower) | (points >= self.upper)
        for bound, active in zip(
            self.difference_bounds, self._at_difference_limits(points), strict=True
        ):
            stopped[..., bound.earlier if self.held[bound.later] else bound.later] |= active
        return stopped & ~self.held


def step_within(
    constraints: Constraints, points: Array, gradient: Array, matrix: Array
) -> tuple[Array, Mask]:
    """Minimise the quadratic model within the constraints, by pinning what would cross them.

    Returns the steps and the parameters that they put on a bound. `matrix` is overwritten.
    """
    pinned = (
        points == np.where(gradient < 0, constraints.upper, constraints.lower)
    ) | constraints.held
    descent = -gradient
    steps = _solve_pinned(matrix, descent, pinned, None)
    live = np.arange(len(points))
    here, step = points, steps
    active = np.zeros((len(points), len(constraints.difference_bounds)), dtype=bool)
    for _ in range(2 + len(constraints.difference_bounds)):
        target = here + step
        allowed = constraints.clip(target)
        leaving = (allowed != target) & ~pinned[live]
        if not constraints.difference_bounds and not np.count_nonzero(leaving):
            break
        # Only the first constraint in the step's way is added, so that the model keeps falling.
        allowed -= here
        reach = np.where(leaving, allowed / step, np.inf)
        first_reach = np.minimum.reduce(reach, axis=1)
        crossings = [_crossing(bound, here, step) for bound in constraints.difference_bounds]
        for place, (bound_reach, _) in enumerate(crossings):
            bound_reach[active[live, place]] = np.inf
            first_reach = np.minimum(first_reach, bound_reach)
        blocked = (first_reach < np.inf).nonzero()[0]
        if not len(blocked):
            break
        live, here, first_reach = live[blocked], here[blocked], first_reach[blocked]
        pinned[live] = now_pinned = pinned[live] | (reach[blocked] == first_reach[:, None])
        for place, (bound_reach, change) in enumerate(crossings):
            if len(hit := (bound_reach[blocked] == first_reach).nonzero()[0]):
                active[live[hit], place] = True
                _hold_difference(
                    constraints.difference_bounds[place],
                    matrix,
                    descent,
                    live[hit],
                    change[blocked[hit]],
                )
        steps[live] = step = _solve_pinned(
            matrix[live], descent[live], now_pinned, allowed[blocked]
        )
    if np.count_nonzero(active):
        # A penalty lets the step overshoot slightly, which would inflate the predicted gain.
        exact = constraints.project(points + steps) - points
        steps = np.where(active.any(axis=1, keepdims=True), exact, steps)
    return steps, pinned


def _crossing(bound: DifferenceBound, points: Array, steps: Array) -> tuple[Array, Array]:
    """The share of each step at which a difference meets its limit, and its change up to there."""
    difference = points[:, bound.later] - points[:, bound.earlier]
    change = steps[:, bound.later] - steps[:, bound.earlier]
    allowed = np.minimum(np.maximum(difference + change, bound.least), bound.most) - difference
    return np.where(np.abs(allowed - change) > 1e-13, allowed / change, np.inf), allowed


def _hold_difference(
    bound: DifferenceBound, matrix: Array, descent: Array, problems: Indices, change: Array
) -> None:
    """Add the penalty stiffness (s[later] - s[earlier] - change)² to these problems, in place."""
    axes = _identity(descent.shape[1])
    direction = axes[bound.later] - axes[bound.earlier]
    held = matrix[problems]
    stiffness = DIFFERENCE_STIFFNESS * (
        held[:, bound.earlier, bound.earlier] + held[:, bound.later, bound.later]
    )
    matrix[problems] = held + stiffness[:, None, None] * (direction[:, None] * direction)
    descent[problems] += (stiffness * change)[:, None] * direction


@cache
def _identity(size: int) -> Array:
    return np.eye(size)


def _solve_pinned(matrix: Array, descent: Array, pinned: Mask, forced: Array | None) -> Array:
    """Solve matrix s = descent for the free parameters. Pinned ones step by `forced`, or 0."""
    if np.count_nonzero(pinned):
        if forced is None:
            descent = np.where(pinned, 0.0, descent)
        else:
            forced = np.where(pinned, forced, 0.0)
            descent = np.where(pinned, forced, descent - (matrix @ forced[..., None])[..., 0])
        matrix = np.where(
            pinned[:, :, None] | pinned[:, None, :], _identity(descent.shape[1]), matrix
        )
    try:
        return np.linalg.solve(matrix, descent[..., None])[..., 0]
    except np.linalg.LinAlgError:
        # One singular problem must not sink the batch. Its step is refused, and damping grows.
        singular = np.linalg.slogdet(matrix).sign == 0
        matrix = np.where(singular[:, None, None], np.nan, matrix)
        return np.linalg.solve(matrix, descent[..., None])[..., 0]
