"""Takes sampling noise out of the P/F ratios, with the help of the census's other districts.

District d has the observed log ratios y = θ + n of `ratios`, and

    θ = μ + u,    μ ~ N(0, FREE 1 1' + (1 - ρ) S),    u ~ N(0, τ² 1 1' + ρ S)

S is that of `history`, at a usual total. τ says how much the districts differ in their reporting,
and ρ how much in their pasts; both are averaged over a grid, by their evidence. A lone table's
answer depends on neither. What is wanted is θ - t, where t is the noise in the log of the reported
total, since that total is what the ratios will multiply. With G the covariance of y about μ, and C
that of n + t with n, its mean is

    y - C G⁻¹ (y - μ).

So a large district keeps its own ratios, and a small one takes on those of the others. Arrays are
(censuses, districts, bands), and matrices have one more axis.
"""

from itertools import product

import numpy as np
from scipy.special import softmax

from fertifit.core.arrays import Array
from fertifit.core.census.history import departures
from fertifit.core.interrupt import checkpoint
from fertifit.core.prior import times

# The variance of the common level, which is left to the data.
FREE = 25.0
# τ, from reporting that is the same everywhere to that which differs by half, and ρ.
GRID = tuple(product((0.01, 0.03, 0.06, 0.1, 0.16, 0.25, 0.4), (0.05, 0.3, 0.6, 0.9)))


def without_noise(logs: Array, noise: Array) -> tuple[Array, Array]:
    """The mean and the covariance of θ - t. `noise` is that of `Ratios`."""
    grid = GRID if logs.shape[1] > 1 else GRID[-1:]
    # Two passes, so that memory does not grow with the grid.
    weights = softmax([_given(logs, noise, *point)[0] for point in grid], axis=0)
    mean, square = np.zeros_like(logs), np.zeros_like(noise[..., 1:, 1:])
    for point, weight in zip(grid, weights[..., None, None], strict=True):
        if weight.max() > 1e-9:
            _, shift, covariance = _given(logs, noise, *point)
            mean += weight * shift
            square += weight[..., None] * (covariance + _outer(shift))
    return logs + mean, square - _outer(mean)


def _outer(vectors: Array) -> Array:
    return vectors[..., None] * vectors[..., None, :]


def _given(logs: Array, noise: Array, tau: float, rho: float) -> tuple[Array, Array, Array]:
    """For one τ and ρ: each census's log evidence, what to add to y, and the covariance."""
    checkpoint()
    spread = departures()
    precision = np.linalg.inv(noise[..., :-1, :-1] + tau**2 + rho * spread)
    prior = np.linalg.inv(FREE + (1 - rho) * spread)
    of_common = np.linalg.inv(prior + precision.sum(axis=1, keepdims=True))
    common = times(of_common, times(precision, logs).sum(axis=1, keepdims=True))
    pull = times(precision, logs - common)
    deviance = (logs * pull).sum(axis=(1, 2)) - np.linalg.slogdet(precision)[1].sum(axis=1)
    deviance -= np.linalg.slogdet(of_common @ prior)[1][:, 0]

    adding_total = np.column_stack([np.eye(len(spread)), np.ones(len(spread))])
    cross = adding_total @ noise[..., :-1]
    gain = cross @ precision
    covariance = adding_total @ noise @ adding_total.T - gain @ cross.mT
    return -deviance / 2, -times(cross, pull), covariance + gain @ of_common @ gain.mT
