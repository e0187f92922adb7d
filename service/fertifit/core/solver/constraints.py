"""Where the parameters may lie, and the best step that stays there."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask

# Heavy enough to hold a gap to rounding error, light enough to keep the system well posed.
GAP_STIFFNESS = 1e6
GAP_SLACK = 1e-7


class DifferenceBound(NamedTuple):
    """Parameter `later` exceeds parameter `earlier` by `least` to `most`."""

    earlier: int
    later: int
    least: float = 0.0
    most: float = np.inf


@dataclass(frozen=True)
class Constraints:
    """A box, in which equal bounds hold a parameter, and gaps between pairs of parameters."""

    lower: Array
    upper: Array
    difference_bounds: tuple[DifferenceBound, ...] = ()

    @cached_property
    def held(self) -> Mask:
        held: Mask = self.lower == self.upper
        return held

    def clip(self, points: Array) -> Array:
        return np.minimum(np.maximum(points, self.lower), self.upper)

    def project(self, points: Array) -> Array:
        """A nearby point of the region."""
        points = self.clip(points)
        if any(np.count_nonzero(closed) for closed in self.closed_gaps(points)):
            for gap in self.difference_bounds:
                self._push(points, gap.earlier, gap.later, gap.least, gap.most)
            for gap in reversed(self.difference_bounds):
                self._push(points, gap.later, gap.earlier, -gap.most, -gap.least)
        return points

    def _push(self, points: Array, anchor: int, moved: int, least: float, most: float) -> None:
        base = points[..., anchor]
        within = np.minimum(np.maximum(points[..., moved], base + least), base + most)
        points[..., moved] = np.minimum(np.maximum(within, self.lower[moved]), self.upper[moved])

    def closed_gaps(self, points: Array) -> list[Mask]:
        """For each gap, the points at which it is at one of its limits."""
        widths = (
            points[..., gap.later] - points[..., gap.earlier] for gap in self.difference_bounds
        )
        return [
            (width <= gap.least + GAP_SLACK) | (width >= gap.most - GAP_SLACK)
            for gap, width in zip(self.difference_bounds, widths, strict=True)
        ]

    def on_bound(self, points: Array) -> Mask:
        """The free parameters that a bound or a gap stops."""
        stopped = (points <= self.lower) | (points >= self.upper)
        for gap, closed in zip(self.difference_bounds, self.closed_gaps(points), strict=True):
            stopped[..., gap.earlier if self.held[gap.later] else gap.later] |= closed
        return stopped & ~self.held


def step_within(
    constraints: Constraints, points: Array, gradient: Array, matrix: Array
) -> tuple[Array, Mask]:
    """Minimise the quadratic model inside the region, by pinning what would leave it.

    Returns the steps and the parameters that they put on a bound. `matrix` is overwritten.
    """
    pinned = (
        points == np.where(gradient < 0, constraints.upper, constraints.lower)
    ) | constraints.held
    pull = -gradient
    steps = _solve_pinned(matrix, pull, pinned, None)
    live = np.arange(len(points))
    here, step = points, steps
    closed = np.zeros((len(points), len(constraints.difference_bounds)), dtype=bool)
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
        crossings = [_crossing(gap, here, step) for gap in constraints.difference_bounds]
        for place, (gap_reach, _) in enumerate(crossings):
            gap_reach[closed[live, place]] = np.inf
            first_reach = np.minimum(first_reach, gap_reach)
        blocked = (first_reach < np.inf).nonzero()[0]
        if not len(blocked):
            break
        live, here, first_reach = live[blocked], here[blocked], first_reach[blocked]
        pinned[live] = now_pinned = pinned[live] | (reach[blocked] == first_reach[:, None])
        for place, (gap_reach, change) in enumerate(crossings):
            if len(hit := (gap_reach[blocked] == first_reach).nonzero()[0]):
                closed[live[hit], place] = True
                _hold_gap(
                    constraints.difference_bounds[place],
                    matrix,
                    pull,
                    live[hit],
                    change[blocked[hit]],
                )
        steps[live] = step = _solve_pinned(matrix[live], pull[live], now_pinned, allowed[blocked])
    if np.count_nonzero(closed):
        # The stiffness gives a little, which would pass for a gain that is not to be had.
        exact = constraints.project(points + steps) - points
        steps = np.where(closed.any(axis=1, keepdims=True), exact, steps)
    return steps, pinned


def _crossing(gap: DifferenceBound, points: Array, steps: Array) -> tuple[Array, Array]:
    """The share of each step at which a gap meets its limit, and its change up to there."""
    width = points[:, gap.later] - points[:, gap.earlier]
    change = steps[:, gap.later] - steps[:, gap.earlier]
    allowed = np.minimum(np.maximum(width + change, gap.least), gap.most) - width
    return np.where(np.abs(allowed - change) > 1e-13, allowed / change, np.inf), allowed


def _hold_gap(
    gap: DifferenceBound, matrix: Array, pull: Array, problems: Indices, change: Array
) -> None:
    direction = _identity(pull.shape[1])[gap.later] - _identity(pull.shape[1])[gap.earlier]
    held = matrix[problems]
    stiffness = GAP_STIFFNESS * (held[:, gap.earlier, gap.earlier] + held[:, gap.later, gap.later])
    matrix[problems] = held + stiffness[:, None, None] * (direction[:, None] * direction)
    pull[problems] += (stiffness * change)[:, None] * direction


@cache
def _identity(size: int) -> Array:
    return np.eye(size)


def _solve_pinned(matrix: Array, pull: Array, pinned: Mask, forced: Array | None) -> Array:
    if np.count_nonzero(pinned):
        if forced is None:
            pull = np.where(pinned, 0.0, pull)
        else:
            forced = np.where(pinned, forced, 0.0)
            pull = np.where(pinned, forced, pull - (matrix @ forced[..., None])[..., 0])
        matrix = np.where(pinned[:, :, None] | pinned[:, None, :], _identity(pull.shape[1]), matrix)
    try:
        return np.linalg.solve(matrix, pull[..., None])[..., 0]
    except np.linalg.LinAlgError:
        # One singular problem must not sink the batch. Its step is refused, and damping grows.
        singular = np.linalg.slogdet(matrix).sign == 0
        matrix = np.where(singular[:, None, None], np.nan, matrix)
        return np.linalg.solve(matrix, pull[..., None])[..., 0]
