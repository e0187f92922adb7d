"""Asymptotic variances, for every estimator alike (Hoem and Berge 1975).

An estimate responds to the rates by B (see `linearisation`), so its covariance is the sandwich
B V Bᵀ. V is diagonal, with the variance of each rate:

    with counts     f / E                    Poisson births on exposure E
    from residuals  ((y - f) / (1 - h))²     for leverage h: HC3 (MacKinnon and White 1985)

A penalty is read as a prior, and adds its own share as in a Bayesian interval.
"""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.estimators import Objective
from fertifit.core.inference.linearisation import Influence, Noise
from fertifit.core.schedule import ScheduleBatch

# A row with this much leverage is fitted exactly, and its residual says nothing of its noise.
EXACTLY_FITTED = 1 - 1e-6
# Leverage is capped, by judgement, so that no residual is inflated more than twentyfold.
MOST_LEVERAGE = 0.95


def residual_share(leverage: Array) -> Array:
    """1 - h: the share of a row's error that shows in its residual."""
    return 1 - np.clip(leverage, 0, MOST_LEVERAGE)


def noise_of(
    batch: ScheduleBatch, objective: Objective, fitted: Array, leverage: Array, from_residuals: bool
) -> Noise:
    """V. It is taken from the residuals if that is asked for, or if there are no counts."""
    residuals = None
    if batch.exposure is not None and not from_residuals:
        variances = np.maximum(fitted, 0) / batch.exposure
    else:
        residuals = (batch.rates - fitted) / residual_share(leverage)
        exact = (leverage > EXACTLY_FITTED).all(axis=1, keepdims=True)
        variances = np.where(exact, np.nan, residuals**2)
    # A penalty's rows have the variance of the whitened rates that they are weighed against.
    if objective.penalty is None or (objective.is_chi_square and residuals is None):
        return Noise(variances, np.ones(len(fitted)), residuals)
    whitened = objective.whiten(np.sqrt(variances)[:, None], fitted)[:, 0] ** 2
    return Noise(variances, whitened.mean(axis=1), residuals)


def covariance_of(influence: Influence, noise: Noise) -> Array:
    """B V Bᵀ, (schedules, k, k)."""
    return (influence.of_rates * noise.of_rates[:, None]) @ influence.of_rates.mT


def variances_of(gradients: Array, influence: Influence, noise: Noise) -> Array:
    """The delta method: the variance of each quantity, from gradients (fits, quantities, k)."""
    sampling = (gradients @ influence.of_rates) ** 2 * noise.of_rates[:, None]
    prior = ((gradients @ influence.of_penalty) ** 2).sum(axis=2) * noise.of_penalty[:, None]
    total: Array = sampling.sum(axis=2) + prior
    return total
