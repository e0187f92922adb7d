"""What the mixture prior and a schedule's births say together.

Births are Poisson with mean E f(θ), for exposure E and log rates θ on the grid. Near a pilot
estimate they act as normal observations with unit variance:

    z = X θ + noise,   where  X = sqrt(E f) d ln f / dθ.

Under a normal prior N(μ, Σ), z is then N(X μ, X Σ Xᵀ + I). That gives each component's evidence in
closed form, and a Newton step to the mode (Rasmussen and Williams 2006, section 3.4):

    θ = μ + Σ Xᵀ (X Σ Xᵀ + I)⁻¹ (z - X μ).

`update` weighs the components by their evidence, and replaces the mixture by the one normal with
the same mean and covariance. Log rates are (schedules, SIZE), covariances (schedules, SIZE, SIZE)
and rates (schedules, rows). No schedule's result depends on the others.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from fertifit.core.arrays import Array
from fertifit.core.interrupt import checkpoint
from fertifit.core.prior.grid import kernel, rates_at, row_rates
from fertifit.core.prior.mixture import GaussianMixture
from fertifit.core.schedule import AgeGroups

# Added to every entry of a covariance, it leaves the level to the data: a standard deviation of 5
# in the log of total fertility.
LEVEL_VARIANCE = 25.0
# Newton's steps in the log rates: the longest, the size at which to stop, and their most. The
# solver polishes the mode afterwards.
LARGEST_STEP, SETTLED, MOST_STEPS = 3.0, 0.02, 60
# More births change no estimate, and would cost the linear algebra its digits.
MOST_BIRTHS = 1e9
# The constants from here to PASSES were chosen on the simulations of `benchmarks.small_areas`.
# Rates alone are taken to rest on about so many births, a guess that counts as this many degrees
# of freedom against what their roughness says; and on no fewer than the last.
USUAL_BIRTHS, USUAL_BIRTHS_WEIGHT, FEWEST_BIRTHS = 3e4, 0.5, 5.0
NEGLIGIBLE_WEIGHT = 1e-3
# The pilot is free to take an unusual but smooth shape, which would otherwise pass for noise.
PILOT_SLACK = 0.5**2 * kernel(6)
# Rounds of finding the mode and weighing the components there.
PASSES = 2
CHUNK = 16


class GaussianApproximation(NamedTuple):
    """For each schedule, the one normal prior that stands for the mixture given its data."""

    centre: Array
    covariance: Array
    log_rates: Array
    """Near the posterior mode."""
    weights: Array
    """Of the components, (schedules, components)."""
    exposure: Array
    """As given, or as the roughness of the rates implies."""


@dataclass(frozen=True)
class Observations:
    """Births as `values = design @ log_rates + noise`, the noise having unit variance.

    The design is `root` times `slopes`. Single ages have one set of slopes for all schedules.
    """

    root: Array
    slopes: Array
    values: Array

    @cached_property
    def design(self) -> Array:
        return self.root[..., None] * self.slopes

    @staticmethod
    def near(log_rates: Array, groups: AgeGroups, rates: Array, exposure: Array) -> "Observations":
        fitted, slopes = row_rates(groups, log_rates)
        # Where a rate y is above f, the weight uses their logarithmic mean (y - f) / ln(y / f) in
        # place of f, so that a Newton step lands on ln y and does not overshoot it.
        excess = np.maximum(rates / fitted - 1, 1e-9)
        root = np.sqrt(exposure * fitted * excess / np.log1p(excess))
        values = exposure * (rates - fitted) / root + root * times(slopes, log_rates)
        return Observations(root, slopes, values)

    def spread_under(self, covariance: Array) -> tuple[Array, Array]:
        """The covariance of the log rates with the values, and that of the values."""
        cross = covariance @ self.design.mT
        return cross, self.design @ cross + np.eye(self.values.shape[-1])

    def posterior_covariance(self, covariance: Array) -> Array:
        cross, spread = self.spread_under(covariance)
        return np.asarray(covariance - cross @ np.linalg.solve(spread, cross.mT))


def times(matrices: Array, vectors: Array) -> Array:
    """Each matrix times its vector."""
    return (matrices @ vectors[..., None])[..., 0]


def chunks(count: int) -> Iterator[slice]:
    """A few schedules at a time, which bounds memory and keeps the matrices in cache."""
    for first in range(0, count, CHUNK):
        checkpoint()
        yield slice(first, first + CHUNK)


def update(
    prior: GaussianMixture, groups: AgeGroups, rates: Array, exposure: Array | None
) -> GaussianApproximation:
    """Weigh the components against a chunk of schedules, none of which may be all zeros.

    Without `exposure`, the women behind the rates are estimated from their roughness.
    """
    total = (rates * groups.width).sum(axis=1, keepdims=True)
    women = USUAL_BIRTHS * groups.width / total if exposure is None else exposure
    women = women * np.minimum(1, MOST_BIRTHS / (women * rates).sum(axis=1, keepdims=True))
    mean, covariance = prior.overall
    usual = rates_at(groups, mean).sum(axis=-1, keepdims=True)
    level = np.log(total / usual)
    centre, covariance = mean + level, covariance + PILOT_SLACK
    log_rates = centre
    for _ in range(PASSES):
        log_rates, women = find_mode(
            centre, covariance + LEVEL_VARIANCE, groups, rates, women, log_rates, exposure is None
        )
        weights = _weigh(prior, level, Observations.near(log_rates, groups, rates, women))
        mean, covariance = prior.moments(weights)
        centre = mean + level
    covariance = covariance + LEVEL_VARIANCE
    log_rates, _ = find_mode(centre, covariance, groups, rates, women, log_rates)
    return GaussianApproximation(centre, covariance, log_rates, weights, women)


def limited(step: Array) -> Array:
    """Steps in the log rates, shortened to LARGEST_STEP."""
    largest = np.abs(step).max(axis=1, keepdims=True)
    return np.asarray(step * LARGEST_STEP / np.maximum(largest, LARGEST_STEP))


def find_mode(
    centre: Array,
    covariance: Array,
    groups: AgeGroups,
    rates: Array,
    exposure: Array,
    start: Array | None = None,
    estimate_exposure: bool = False,
) -> tuple[Array, Array]:
    """The posterior mode, roughly, under a normal prior; and the exposure used."""
    log_rates, exposure = (centre if start is None else start).copy(), exposure.copy()
    active = np.arange(len(rates))
    for _ in range(MOST_STEPS):
        checkpoint()
        observations = Observations.near(log_rates[active], groups, rates[active], exposure[active])
        cross, spread = observations.spread_under(
            covariance[active] if covariance.ndim > 2 else covariance
        )
        innovation = observations.values - times(observations.design, centre[active])
        pull = cross @ np.linalg.solve(spread, innovation[..., None])
        step = centre[active] + pull[..., 0] - log_rates[active]
        log_rates[active] += limited(step)
        change = np.abs(step).max(axis=1)
        if estimate_exposure:
            factor = _exposure_factor(
                log_rates[active], spread, groups, rates[active], exposure[active]
            )
            # Misfit on the way to the mode is not noise.
            factor = np.where(change < 0.5, factor, 1)
            exposure[active] *= factor[:, None]
            change = np.maximum(change, np.abs(np.log(factor)))
        if not len(active := active[change > SETTLED]):
            break
    return log_rates, exposure


def _exposure_factor(
    log_rates: Array, spread: Array, groups: AgeGroups, rates: Array, exposure: Array
) -> Array:
    """A step towards the exposure at which the deviance matches its degrees of freedom.

    It is the evidence update of MacKay (1992): the noise's precision is multiplied by
    ν / deviance, where ν = trace((X Σ Xᵀ + I)⁻¹).
    """
    fitted = row_rates(groups, log_rates)[0]
    log_ratio = np.log(np.where(rates > 0, rates / fitted, 1))
    deviance = 2 * (exposure * (rates * log_ratio - rates + fitted)).sum(axis=1).clip(0)
    # A rate of 0 tells nothing of the size of the noise.
    freedom = np.trace(np.linalg.inv(spread), axis1=1, axis2=2) - (rates == 0).sum(axis=1)
    births = (exposure * rates).sum(axis=1)
    factor = (np.maximum(freedom, 0) + USUAL_BIRTHS_WEIGHT) / (
        deviance + USUAL_BIRTHS_WEIGHT * births / USUAL_BIRTHS
    )
    return np.asarray(np.maximum(factor, FEWEST_BIRTHS / births))


def _weigh(prior: GaussianMixture, level: Array, observations: Observations) -> Array:
    """The posterior weight of each component."""
    # Dividing the values by `root` changes every component's density alike, and leaves the products
    # of the slopes and the prior the same for all schedules that share both.
    slopes, root = observations.slopes[:, None], observations.root[:, None]
    spread = slopes @ (prior.covariances + LEVEL_VARIANCE) @ slopes.mT
    innovation = observations.values[:, None] / root - times(slopes, prior.means + level[:, None])
    weights = softmax(np.log(prior.weights) + _log_density(innovation, spread, root**-2), axis=1)
    # The covariance of an unusual component is so large that even a trace of it would count.
    weights[weights < NEGLIGIBLE_WEIGHT] = 0
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def _log_density(values: Array, covariance: Array, noise: Array) -> Array:
    """Of a centred normal with `noise` added to the diagonal of its covariance, up to a constant.

    With the values as a last row, the last row of the Cholesky factor L is L⁻¹ values, so one
    factorisation gives both the determinant and the Mahalanobis distance. It reads only the lower
    triangle, whose corner need only be large.
    """
    count, components, size = values.shape
    bordered = np.full((components, size + 1, size + 1), 1e100)
    diagonal = np.einsum("ckk->ck", bordered)[:, :size]
    pivots, whitened = np.empty((2, *values.shape))
    # One schedule's matrices stay in cache, where a chunk's would not.
    for i, own in enumerate(np.broadcast_to(covariance, (count, components, size, size))):
        bordered[:, :size, :size], bordered[:, size, :size] = own, values[i]
        diagonal += noise[i]
        root = np.linalg.cholesky(bordered)
        pivots[i], whitened[i] = root.diagonal(axis1=1, axis2=2)[:, :size], root[:, size, :size]
    return np.asarray(-0.5 * (whitened**2).sum(axis=-1) - np.log(pivots).sum(axis=-1))
