"""Learn the prior's components from collections of real schedules.

1. Each single-age schedule becomes log rates on the grid, at a total fertility of 1.
2. Shifted, stretched and blended copies are added, to stand in for populations not seen.
3. Soft k-means divides them into overlapping clusters, whose means and covariances are components.
4. Schedules in five-year groups add components of their own. Their covariance within a group,
   which groups cannot show, is taken from the single-age schedules.

Shapes are (schedules, SIZE). The constants were chosen on countries left out of the learning, by
`benchmarks.small_areas` and `benchmarks.splitting`.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from fertifit.core.arrays import Array
from fertifit.core.prior.grid import AGES, basis_at, basis_of, kernel, shapes_of
from fertifit.core.prior.mixture import GaussianMixture, scatter
from fertifit.core.prior.posterior import LEVEL_VARIANCE, chunks, find_mode, update
from fertifit.core.schedule import AgeGroups

COMPONENTS, GROUPED_COMPONENTS = 9, 5
# The softness of the clusters, in mean squared distances from a shape to its nearest centre.
OVERLAP = 5.0
# Years of shift, stretch, and weight of the altered copies that stand in for unseen populations.
COPIES = (
    (0, 1, 1),
    *((shift, 1, 0.3) for shift in (-1.2, -0.5, 0.5, 1.2)),
    *((0, stretch, 0.5) for stretch in (0.93, 1.07)),
)
BLEND_WEIGHT = 0.3
MIDDLE_AGE = 28
# Smooth departures that every component allows beyond those seen.
SLACK = 0.1**2 * kernel(20) + 0.005**2 * kernel(3)


class Collection(NamedTuple):
    """Rates (schedules, rows) by age group, and the weight that each schedule carries."""

    groups: AgeGroups
    rates: Array
    weight: float

    @property
    def shares(self) -> Array:
        return np.asarray(self.rates / (self.rates @ self.groups.width)[:, None])

    def exposure_for(self, births: float) -> Array:
        return np.tile(births * self.groups.width, (len(self.rates), 1))


def learn(single_ages: Sequence[Collection], grouped: Collection) -> GaussianMixture:
    """The components of schedules by single age and in curves fitted to grouped ones."""
    shapes = np.vstack([_log_shape(collection) for collection in single_ages])
    weights = np.concatenate([np.full(len(c.rates), c.weight) for c in single_ages])
    # Two schedules added up are a population of two parts, such as one with an early hump.
    blends = shapes_of(np.logaddexp(shapes, np.random.default_rng(0).permutation(shapes)))
    copies = [_moved(shapes, shift, stretch) for shift, stretch, _ in COPIES]
    shares = [share for *_, share in COPIES] + [BLEND_WEIGHT]
    seen = _components(
        np.vstack([*copies, blends]), np.outer(shares, weights).ravel(), COMPONENTS, SLACK
    )
    # Curves through groups say little of what happens within one. Single ages supply that.
    curves = _curves_through(grouped, shapes, weights)
    within_groups = _within_groups(seen.overall[1], grouped.groups)
    world = _components(curves, np.ones(len(curves)), GROUPED_COMPONENTS, SLACK + within_groups)
    return GaussianMixture.of((weights.sum(), seen), (grouped.weight * len(curves), world))


def _within_groups(covariance: Array, groups: AgeGroups) -> Array:
    """What is left of a covariance once the mean log rate of each group is known."""
    averaging = groups.row_means(basis_of(groups)[0].T).T
    cross = covariance @ averaging.T
    return np.asarray(covariance - cross @ np.linalg.solve(averaging @ cross, cross.T))


def _log_shape(collection: Collection) -> Array:
    """Log rates on the grid: the data where births are many, a smooth curve through the zeros."""
    groups, shares = collection.groups, collection.shares
    hump = np.interp(
        AGES, (10, 13, 16, 20, 28, 36, 42, 47, 56), (-12, -7, -2.5, -0.5, 0, -1, -2.7, -6, -11)
    )
    start = np.tile(shapes_of(hump), (len(shares), 1))
    loose = LEVEL_VARIANCE + 2**2 * kernel(14) + 0.1**2 * kernel(4)
    smooth, _ = find_mode(start, loose, groups, shares, collection.exposure_for(3e4))
    close, _ = find_mode(smooth, 0.1**2 * kernel(1.5), groups, shares, collection.exposure_for(3e5))
    return shapes_of(close)


def _moved(shapes: Array, shift: float, stretch: float) -> Array:
    basis, offset = basis_at(MIDDLE_AGE + (AGES - shift - MIDDLE_AGE) / stretch)
    return shapes_of(shapes @ basis.T + offset)


def _curves_through(grouped: Collection, shapes: Array, weights: Array) -> Array:
    """Fit grouped schedules with a loose prior, as many are broader than any single-age one."""
    moves = [(-2, 1), (0, 1), (1, 1), (-1, 1.1), (0, 1.2), (-1.5, 1.2), (0, 1.35), (-1.5, 1.35)]
    moved = np.vstack([_moved(shapes, *move) for move in moves])
    loose = _components(moved, np.tile(weights, len(moves)), 12, 0.3**2 * kernel(10))
    shares, exposure = grouped.shares, grouped.exposure_for(1e5)
    beliefs = (update(loose, grouped.groups, shares[c], exposure[c]) for c in chunks(len(shares)))
    return shapes_of(np.vstack([belief.log_rates for belief in beliefs]))


def _components(shapes: Array, weights: Array, count: int, slack: Array) -> GaussianMixture:
    """Overlapping clusters of the shapes, each with its own mean and covariance."""
    members = _memberships(shapes, weights / weights.sum(), count)
    sizes = members.sum(axis=0)
    means = members.T @ shapes / sizes[:, None]
    spreads = [scatter(shapes - means[k], members[:, k] / sizes[k]) for k in range(count)]
    return GaussianMixture(sizes, means, np.array(spreads) + slack)


def _memberships(shapes: Array, weights: Array, count: int) -> Array:
    """k-means on root rates, where the thin tails count for little; then softened."""
    points = np.exp(shapes / 2)
    points = points - weights @ points
    points = points @ np.linalg.eigh(scatter(points, weights))[1][:, -6:]
    centres = np.random.default_rng(0).choice(points, count, replace=False, p=weights)
    for _ in range(30):
        distances = (centres**2).sum(axis=1) - 2 * points @ centres.T
        nearest = np.eye(count)[distances.argmin(axis=1)] * weights[:, None]
        centres = nearest.T @ points / (nearest.sum(axis=0)[:, None] + 1e-12)
    usual = weights @ (distances.min(axis=1) + (points**2).sum(axis=1))
    return np.asarray(softmax(-distances / (OVERLAP * usual), axis=1) * weights[:, None])
