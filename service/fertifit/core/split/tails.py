"""Make single-age rates rise through the youngest ages and fall through the oldest.

A split can turn up at its very ends. `balance` bends a pattern most where its rates are lowest, so
a thin end group with more births than the pattern expects gets them at its outermost ages; and a
spline or a formula may turn up by itself. Where that has happened, the groups from that end to two
past the fault are split again. For the young end, the log rates y solve

    minimise    Σ w (Δ²b)² + TENSION Σ w (Δb)², where b = y - ln p
    subject to  each group's mean, and Δy ≥ g at each step that must rise

by sequential quadratic programming (scipy's SLSQP). p is the learned pattern, but in the last of
these groups it is the split itself, and the sums take in the next two ages, which stay as they are.
So the change dies out smoothly. The weights w grow with p, though less than in `balance`. The old
end is the mirror image.

A step must rise if its group's mean lies above that of the group before and below that of the
group after; a gap counts as a group. Its g is half the lesser log slope between those means. Rates
that grow at g within each group then meet every constraint, and are the start.

Shapes: rates and p are (ages of the span), and g is (ages - 1). The method is our own.
"""

import numpy as np
import scipy
from scipy.special import logsumexp

from fertifit.core.arrays import Array, Indices
from fertifit.core.schedule import AgeGroups
from fertifit.core.split.balance import TENSION

# Rates rise up to the first age and fall from the second. By judgement: an early hump can peak at
# 19, and high birth orders in the late thirties.
RISING_UNTIL, FALLING_FROM = 18, 40
# The limit of g, for a group beside one of 0. By judgement: real tails are steeper than this.
STEEPEST_DEMAND = 0.4
# w is p / max p, or LEAST_HEIGHT if that is more, to this power. Of 0, 0.25, 0.5 and 1 on the UN's
# schedules, 0 left a kink at the join, and 1 left ages 10 to 14 nearly level.
STIFFENING, LEAST_HEIGHT = 0.5, 1e-4
# A relative fall that is put down to rounding.
ROUNDING = 1e-9


def with_monotone_tails(rates: Array, groups: AgeGroups, pattern: Array) -> Array:
    """`rates` on `groups.span`, with the same means. An end without the fault is left as it is."""
    ages = groups.span.single_years
    edges = np.union1d([ages[0], *groups.ages], np.add(groups.ages, groups.widths))
    blocks = np.searchsorted(edges, ages, side="right") - 1
    rates = _rising(rates, blocks, pattern, int((ages < RISING_UNTIL).sum()))
    mirrored = rates[::-1], blocks[-1] - blocks[::-1], pattern[::-1]
    return _rising(*mirrored, int((ages > FALLING_FROM).sum()))[::-1].copy()


def _rising(rates: Array, blocks: Indices, pattern: Array, steps: int) -> Array:
    """Mend the first `steps` steps. `blocks` numbers each age's group or gap, from 0."""
    if not (np.diff(rates)[:steps] < 0).any():
        return rates
    means = np.bincount(blocks, rates) / np.bincount(blocks)
    demands = _least_slopes(means, blocks)
    demands[steps:] = np.nan
    last = 0
    while True:
        falls = np.flatnonzero((rates[1:] < (1 - ROUNDING) * rates[:-1]) & ~np.isnan(demands))
        # A new fall at the join takes in one more group.
        if not len(falls) or last >= (wider := int(blocks[falls[-1] + 1]) + 2):
            return rates
        last = wider
        rates = _split_again(rates, blocks, means, pattern, demands, last)


def _least_slopes(means: Array, blocks: Indices) -> Array:
    """g for each step from one age to the next; NaN where the groups do not ask for a rise."""
    centres = np.bincount(blocks, np.arange(len(blocks))) / np.bincount(blocks)
    with np.errstate(all="ignore"):
        between = np.pad(np.diff(np.log(means)) / np.diff(centres), 1, constant_values=np.inf)
    least = np.minimum(between[:-1], between[1:])
    by_age = np.where(least > ROUNDING, np.minimum(least / 2, STEEPEST_DEMAND), np.nan)[blocks]
    by_age[means[blocks] == 0] = np.nan
    return np.asarray(np.minimum(by_age[:-1], by_age[1:]))


def _split_again(
    rates: Array, blocks: Indices, means: Array, pattern: Array, demands: Array, last: int
) -> Array:
    """Solve for the ages up to the end of the block `last`, but for those in groups of 0."""
    ages, end = np.arange(len(rates)), int((blocks <= last).sum())
    free = np.flatnonzero((ages < end) & (means[blocks] > 0))
    held = (ages >= end) & (ages < end + 2) & (rates > 0)
    members = blocks[free] == np.unique(blocks[free])[:, None]
    log_totals = np.log(means[np.unique(blocks[free])] * members.sum(axis=1))

    slope, curvature = (np.diff(np.eye(len(ages)), order, axis=0) for order in (1, 2))
    differences = np.vstack([curvature, np.sqrt(TENSION) * slope])
    differences = differences[~differences[:, ~(held | np.isin(ages, free))].any(axis=1)]
    heights = np.max((differences != 0) * pattern, axis=1, keepdims=True) / pattern[free].max()
    differences *= np.maximum(heights, LEAST_HEIGHT) ** (STIFFENING / 2)
    sound, logs = (blocks >= last) & (rates > 0), np.log(np.where(rates > 0, rates, 1))
    own = ~differences[:, ~sound].any(axis=1)
    usual = np.where(own, differences @ logs, differences @ np.log(pattern))
    offset = differences @ (logs * held) - usual
    design = differences[:, free]
    steps = np.flatnonzero(~np.isnan(demands[: end - 1]))
    rises = slope[steps][:, free]

    def excess(logs: Array) -> Array:
        return np.asarray(logsumexp(np.where(members, logs, -np.inf), axis=1) - log_totals)

    def balanced(logs: Array) -> Array:
        return np.asarray(logs - excess(logs) @ members)

    def cost(logs: Array) -> tuple[float, Array]:
        residuals = design @ logs + offset
        return residuals @ residuals / 2, residuals @ design

    start = balanced(np.pad(np.nancumsum(demands), (1, 0))[free])
    means_kept = {
        "type": "eq",
        "fun": excess,
        "jac": lambda logs: members * np.exp(balanced(logs) - log_totals @ members),
    }
    rising = {"type": "ineq", "fun": lambda y: rises @ y - demands[steps], "jac": lambda _: rises}
    options = {"maxiter": 300, "ftol": 1e-10}
    found = scipy.optimize.minimize(
        cost, start, jac=True, method="SLSQP", constraints=[means_kept, rising], options=options
    )
    logs = balanced(found.x)
    mended = rates.copy()
    mended[free] = np.exp(logs if (rises @ logs >= 0).all() else start)
    return mended
