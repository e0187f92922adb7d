"""Asymptotic variances, for every estimator alike (Hoem and Berge 1975).

An estimate responds to the rates by B (see `linearisation`), so its covariance is the sandwich
B V Bᵀ. V is diagonal, with the variance of each rate:

    from a survey   s²                       its standard errors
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


def sampling_variances(batch: ScheduleBatch, expected: Array) -> Array | None:
    """V where the data tell it, if the true rates are `expected`; None with rates alone."""
    if (exposure := batch.effective_exposure) is None:
        return None
    poisson = np.maximum(expected, 0) / exposure
    # A survey gives an error of 0 to a group without births, which is not thereby certain.
    errors = batch.standard_errors
    return poisson if errors is None else np.where(errors > 0, errors**2, poisson)


def poisson_like(rates: Array) -> Array:
    """The working pattern of unknown noise: in proportion to the rate, plus 1% of the peak."""
    size = np.abs(rates)
    return np.asarray(size + 0.01 * size.max(axis=1, keepdims=True))


def noise_of(
    batch: ScheduleBatch, objective: Objective, fitted: Array, leverage: Array, from_residuals: bool
) -> Noise:
    """V. It is taken from the residuals if that is asked for, or if the data do not tell it."""
    residuals, variances = None, None if from_residuals else sampling_variances(batch, fitted)
    if variances is None:
        # Less than one degree of freedom is no residual at all, and would give errors near 0.
        spent = (1 - leverage).sum(axis=1, keepdims=True) < EXACTLY_FITTED
        residuals = np.where(spent, np.nan, (batch.rates - fitted) / residual_share(leverage))
        variances = residuals**2
    # A penalty's rows have the variance of the whitened rates that they are weighed against.
    if objective.penalty is None or (objective.is_chi_square and residuals is None):
        return Noise(variances, np.ones(len(fitted)), residuals)
    whitened = objective.whiten(np.sqrt(variances)[:, None], fitted)[:, 0] ** 2
    return Noise(variances, whitened.mean(axis=1), residuals)


def covariance_of(influence: Influence, noise: Noise) -> Array:
    """B V Bᵀ, (schedules, k, k)."""
    return (influence.of_rates * noise.of_rates[:, None]) @ influence.of_rates.mT


def variances_of(
    gradients: Array, influence: Influence, noise: Noise, less: Array | None = None
) -> Array:
    """The delta method: the variance of each quantity, from gradients (fits, quantities, k).

    `less` holds the weights of sums of the observed rates that are taken off the quantities.
    """
    by_rates, by_penalty = gradients @ influence.of_rates, gradients @ influence.of_penalty
    if less is not None:
        by_rates -= less
    sampling = np.square(by_rates, out=by_rates) @ noise.of_rates[..., None]
    prior = np.einsum("sqm,sqm->sq", by_penalty, by_penalty) * noise.of_penalty[:, None]
    return np.asarray(sampling[..., 0] + prior)
