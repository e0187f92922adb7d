"""The prior of a schedule's shape: a mixture of normal distributions of its log rates."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fertifit.core.arrays import Array


@dataclass(frozen=True, eq=False)
class GaussianMixture:
    """Weights (n), means (n, SIZE) and covariances (n, SIZE, SIZE) of n components.

    Means and covariances may have a first axis more, for a prior that differs by schedule. It
    says nothing of the level, which the data alone decide.
    """

    weights: Array
    means: Array
    covariances: Array

    @staticmethod
    def of(*parts: tuple[float, "GaussianMixture"]) -> "GaussianMixture":
        """Several mixtures as one, each with its share of the weight."""
        weights = np.concatenate([share * part.weights for share, part in parts])
        lead = np.broadcast_shapes(*(part.means.shape[:-2] for _, part in parts))
        means = [np.broadcast_to(p.means, (*lead, *p.means.shape[-2:])) for _, p in parts]
        spreads = [
            np.broadcast_to(p.covariances, (*lead, *p.covariances.shape[-3:])) for _, p in parts
        ]
        return GaussianMixture(
            weights / weights.sum(), np.concatenate(means, -2), np.concatenate(spreads, -3)
        )

    @staticmethod
    def single(mean: Array, covariance: Array) -> "GaussianMixture":
        return GaussianMixture(np.ones(1), mean[..., None, :], covariance[..., None, :, :])

    @cached_property
    def overall(self) -> tuple[Array, Array]:
        """The mean and covariance of the whole."""
        return self.moments(self.weights)

    def moments(self, weights: Array) -> tuple[Array, Array]:
        """The mean and covariance under other weights, which may differ by schedule.

        The covariance is Σ w (Σₖ + (μₖ - μ)(μₖ - μ)ᵀ): within the components, and between them.
        """
        row = weights[..., None, :]
        mean = row @ self.means
        between = scatter(self.means - mean, weights)
        within = row @ self.covariances.reshape(*self.means.shape[:-1], -1)
        return mean[..., 0, :], within.reshape(between.shape) + between


def scatter(departures: Array, weights: Array) -> Array:
    """The weighted sum of outer products over the last axis but one."""
    return (departures * weights[..., None]).mT @ departures
