"""Where the parameters may lie, and the best step that stays there."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask

# Heavy enough to hold a gap to rounding error, light enough to keep the system well posed.
GAP_STIFFNESS = 1e9
GAP_SLACK = 1e-7


class Gap(NamedTuple):
    """Parameter `later` exceeds parameter `earlier` by `least` to `most`."""

    earlier: int
    later: int
    least: float = 0.0
    most: float = np.inf


@dataclass(frozen=True)
class Region:
    """A box, in which equal bounds hold a parameter, and gaps between pairs of parameters."""

    lower: Array
    upper: Array
    gaps: tuple[Gap, ...] = ()

    @cached_property
    def held(self) -> Mask:
        held: Mask = self.lower == self.upper
        return held

    def clip(self, points: Array) -> Array:
        return np.minimum(np.maximum(points, self.lower), self.upper)

    def project(self, points: Array) -> Array:
        """A nearby point of the region."""
        points = self.clip(points)
        for gap in self.gaps:
            self._push(points, gap.earlier, gap.later, gap.least, gap.most)
        for gap in reversed(self.gaps):
            self._push(points, gap.later, gap.earlier, -gap.most, -gap.least)
        return points

    def _push(self, points: Array, anchor: int, moved: int, least: float, most: float) -> None:
        base = points[..., anchor]
        within = np.minimum(np.maximum(points[..., moved], base + least), base + most)
        points[..., moved] = np.minimum(np.maximum(within, self.lower[moved]), self.upper[moved])

    def closed_gaps(self, points: Array) -> list[Mask]:
        """For each gap, the points at which it is at one of its limits."""
        widths = (points[..., gap.later] - points[..., gap.earlier] for gap in self.gaps)
        return [
            (width <= gap.least + GAP_SLACK) | (width >= gap.most - GAP_SLACK)
            for gap, width in zip(self.gaps, widths, strict=True)
        ]

    def on_bound(self, points: Array) -> Mask:
        """The free parameters that a bound or a gap stops."""
        stopped = (points <= self.lower) | (points >= self.upper)
        for gap, closed in zip(self.gaps, self.closed_gaps(points), strict=True):
            stopped[..., gap.earlier if self.held[gap.later] else gap.later] |= closed
        return stopped & ~self.held


def step_within(
    region: Region, points: Array, gradient: Array, matrix: Array
) -> tuple[Array, Mask]:
    """Minimise the quadratic model inside the region, by pinning what would leave it.

    Returns the steps and the parameters that they put on a bound. `matrix` is overwritten.
    """
    pinned = (points <= region.lower) & (gradient >= 0) | (points >= region.upper) & (gradient <= 0)
    pull = -gradient
    steps = _solve_pinned(matrix, pull, pinned, None)
    live = np.arange(len(points))
    here, step = points, steps
    for _ in range(3):
        allowed = region.clip(here + step)
        leaving = (allowed != here + step) & ~pinned[live]
        # Only the first constraint in the step's way is added, so that the model keeps falling.
        reach = np.where(leaving, (allowed - here) / step, np.inf)
        first_reach = reach.min(axis=1)
        crossings = [_crossing(gap, here, step) for gap in region.gaps]
        for gap_reach, _ in crossings:
            first_reach = np.minimum(first_reach, gap_reach)
        blocked = np.flatnonzero(first_reach < np.inf)
        if not len(blocked):
            break
        live, here, first_reach = live[blocked], here[blocked], first_reach[blocked]
        pinned[live] |= reach[blocked] == first_reach[:, None]
        for gap, (gap_reach, change) in zip(region.gaps, crossings, strict=True):
            if (hit := gap_reach[blocked] == first_reach).any():
                _hold_gap(gap, matrix, pull, live[hit], change[blocked][hit])
        step = _solve_pinned(matrix[live], pull[live], pinned[live], allowed[blocked] - here)
        steps[live] = step
    return steps, pinned


def _crossing(gap: Gap, points: Array, steps: Array) -> tuple[Array, Array]:
    """The share of each step at which a gap meets its limit, and its change up to there."""
    width = points[:, gap.later] - points[:, gap.earlier]
    change = steps[:, gap.later] - steps[:, gap.earlier]
    allowed = np.minimum(np.maximum(width + change, gap.least), gap.most) - width
    return np.where(np.abs(allowed - change) > GAP_SLACK, allowed / change, np.inf), allowed


def _hold_gap(gap: Gap, matrix: Array, pull: Array, problems: Indices, change: Array) -> None:
    direction = np.zeros(pull.shape[1])
    direction[[gap.earlier, gap.later]] = -1, 1
    stiffness = GAP_STIFFNESS * (matrix[problems].diagonal(axis1=1, axis2=2) * direction**2).sum(1)
    matrix[problems] += stiffness[:, None, None] * np.outer(direction, direction)
    pull[problems] += (stiffness * change)[:, None] * direction


def _solve_pinned(matrix: Array, pull: Array, pinned: Mask, forced: Array | None) -> Array:
    if pinned.any():
        if forced is None:
            pull = np.where(pinned, 0.0, pull)
        else:
            forced = np.where(pinned, forced, 0.0)
            pull = np.where(pinned, forced, pull - (matrix @ forced[..., None])[..., 0])
        matrix = np.where(pinned[:, :, None] | pinned[:, None, :], np.eye(pull.shape[1]), matrix)
    try:
        return np.linalg.solve(matrix, pull[..., None])[..., 0]
    except np.linalg.LinAlgError:
        # One singular problem must not sink the batch. Its step is refused, and damping grows.
        singular = np.linalg.slogdet(matrix).sign == 0
        matrix = np.where(singular[:, None, None], np.nan, matrix)
        return np.linalg.solve(matrix, pull[..., None])[..., 0]
