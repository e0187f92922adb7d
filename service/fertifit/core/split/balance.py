"""Adjust a single-age pattern p, as smoothly as possible, until it has each group's mean.

The result is p exp(b), where the bend b solves

    minimise    Σ w (Δ²b)² + TENSION Σ w (Δb)², with weights w = p / max p
    subject to  A (p exp(b)) = rates

A averages single ages into groups. The constraint is linearised in logs, and the Lagrange system
solved again until it holds. A last scaling of each group makes the means exact.

Shapes: p and b are (ages of the span), rates are (rows), and A is (rows, ages). The method is our
own. Its constants were set by judgement, and benchmarks/splitting.py shows their effect.
"""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.schedule import AgeGroups

# The most that the bend changes a group's log mean. The last scaling does the rest.
DEEPEST_BEND = 5.0
# The cost of the bend's slope beside that of its curvature. It keeps one group's bend local.
TENSION = 0.3
# A rate of 0 has no log. The bend aims at NEAR_ZERO times the highest rate instead, but at no less
# than DEEPEST_DIP times the pattern's mean there: a deeper dip would raise spikes beside it.
NEAR_ZERO, DEEPEST_DIP = 0.005, 0.08
# Stop when every log mean is this near its goal, or after so many steps.
SETTLED, MOST_STEPS = 1e-7, 30


def covered_ages(groups: AgeGroups) -> Array:
    """The matrix that averages the single ages of `groups.span` into rows."""
    chosen = np.eye(len(groups.span))[:, groups.in_span]
    return groups.row_means(chosen).T


def keep_means(pattern: Array, groups: AgeGroups, rates: Array) -> Array:
    """Multiply a positive pattern on `groups.span` by a smooth curve, to average to `rates`.

    Scaling each group by its own factor would leave a step at every edge.
    """
    averaging = covered_ages(groups)
    size = len(pattern)
    means = averaging @ pattern
    goals = np.where(rates > 0, rates, np.clip(NEAR_ZERO * rates.max(), DEEPEST_DIP * means, means))
    wanted = np.clip(np.log(goals) - np.log(means), -DEEPEST_BEND, DEEPEST_BEND)
    slope, curvature = (np.diff(np.eye(size), order, axis=0) for order in (1, 2))
    system = np.zeros((size + len(groups),) * 2)
    # Stiff where rates are high, so that a misfit in the thin tails stays there.
    stiffness = np.maximum(pattern / pattern.max(), 1e-4)
    between = np.sqrt(stiffness[1:] * stiffness[:-1])
    system[:size, :size] = (curvature.T * stiffness[1:-1]) @ curvature + TENSION * (
        slope.T * between
    ) @ slope
    bend = np.zeros(size)
    for _ in range(MOST_STEPS):
        parts = averaging * pattern * np.exp(bend)
        shortfall = wanted - np.log(parts.sum(axis=1) / means)
        if np.abs(shortfall).max() < SETTLED:
            break
        shares = parts / parts.sum(axis=1, keepdims=True)
        system[size:, :size], system[:size, size:] = shares, shares.T
        goal = np.concatenate([np.zeros(size), shortfall + shares @ bend])
        bend = np.linalg.solve(system, goal)[:size].clip(-3 * DEEPEST_BEND, 3 * DEEPEST_BEND)
    return scale_groups(pattern * np.exp(bend), groups, rates)


def scale_groups(pattern: Array, groups: AgeGroups, rates: Array) -> Array:
    """Give each group its mean by a factor of its own. Gaps stay as they are."""
    inside = groups.in_span
    means = groups.spread(groups.row_means(pattern[inside]))
    relative = np.divide(pattern[inside], means, out=np.ones(len(inside)), where=means > 0)
    scaled = pattern.copy()
    scaled[inside] = relative * groups.spread(rates)
    return scaled
