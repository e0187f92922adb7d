"""Asymptotic variances: Hoem and Berge's sandwich, for every estimator alike.

Each estimate is, to first order, a weighted sum of the rates. Those weights are the bread, and
the variances of the rates are the filling.
"""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri, stdtrit

from fertifit.core.arrays import Array, Mask
from fertifit.core.estimators import Formula, Objective, Recipe
from fertifit.core.schedule import ScheduleBatch

# Below this share of the largest, an eigenvalue of the scaled normal matrix is rounding error.
SINGULAR = 1e-13
# A row with this much leverage is fitted exactly, and its residual says nothing of its noise.
EXACTLY_FITTED = 1 - 1e-6


class Influence(NamedTuple):
    """How the parameters (fits, k, ...) respond to each rate, and to each row of a penalty."""

    of_rates: Array
    of_penalty: Array
    undetermined: Mask


def influence_of_optimum(
    objective: Objective, fitted: Array, jacobian: Array, movable: Mask
) -> Influence:
    """Parameters that are held, or stopped by a bound, do not respond."""
    whitened = np.nan_to_num(objective.whiten(jacobian, fitted)) * movable[..., None]
    root = whitened[:, :, :0] if objective.root is None else objective.root.transpose(0, 2, 1)
    normal = whitened @ whitened.transpose(0, 2, 1) + root @ root.transpose(0, 2, 1)
    inverse, undetermined = pseudo_inverse(normal)
    response = inverse @ whitened
    if objective.matrix is None:
        of_rates = objective.whiten(response, fitted)
    else:
        of_rates = response @ objective.matrix
    return Influence(of_rates, inverse @ root, movable & undetermined)


def pseudo_inverse(normal: Array) -> tuple[Array, Mask]:
    """The inverse of each normal matrix where it has one, and the parameters it leaves open."""
    lengths = np.sqrt(normal.diagonal(axis1=1, axis2=2))
    unit = np.where((lengths > 1e-100) & (lengths < np.inf), 1 / lengths, 0)[..., None]
    values, vectors = np.linalg.eigh(np.nan_to_num(normal * unit * unit.transpose(0, 2, 1)))
    lost = values <= SINGULAR * values[:, -1:]
    scaled = vectors * unit
    inverse = (scaled * np.where(lost, 0, 1 / values)[:, None]) @ scaled.transpose(0, 2, 1)
    return inverse, (vectors**2 * lost[:, None]).sum(axis=2) > 1e-3


def influence_of_formula(formula: Formula, batch: ScheduleBatch, recipe: Recipe) -> Influence:
    count, rows = batch.rates.shape
    step = 1e-7 * batch.rates.max(axis=1)[:, None, None]

    def nudged(sign: int) -> Array:
        rates = (batch.rates[:, None] + sign * step * np.eye(rows)).reshape(-1, rows)
        solved = formula.solve(replace(batch, rates=rates, exposure=None, weights=None), recipe)
        return solved.reshape(count, rows, -1)

    of_rates = ((nudged(1) - nudged(-1)) / (2 * step)).transpose(0, 2, 1)
    return Influence(of_rates, of_rates[..., :0], np.zeros(of_rates.shape[:2], dtype=bool))


class Noise(NamedTuple):
    """The variance of each rate, and of each row of a penalty."""

    of_rates: Array
    of_penalty: Array
    residuals: Array | None
    """Corrected for leverage, where the noise is taken from them; None for Poisson noise."""


def noise_of(
    batch: ScheduleBatch, objective: Objective, fitted: Array, leverage: Array, from_residuals: bool
) -> Noise:
    residuals = None
    if batch.exposure is not None and not from_residuals:
        variances = np.maximum(fitted, 0) / batch.exposure
    else:
        free_share = 1 - np.clip(leverage, 0, 0.95)
        residuals = (batch.rates - fitted) / free_share
        exact = (leverage > EXACTLY_FITTED).all(axis=1, keepdims=True)
        variances = np.where(exact, np.nan, residuals**2)
    # A penalty is a prior, on the same scale as the noise that it is weighed against.
    if objective.root is None or (objective.is_chi_square and residuals is None):
        return Noise(variances, np.ones(len(fitted)), residuals)
    weighed = objective.whiten(np.sqrt(variances)[:, None], fitted)[:, 0] ** 2
    return Noise(variances, weighed.mean(axis=1), residuals)


def variances_of(gradients: Array, influence: Influence, noise: Noise) -> Array:
    """Of each quantity, from its gradient (fits, quantities, k)."""
    sampling = (gradients @ influence.of_rates) ** 2 * noise.of_rates[:, None]
    prior = ((gradients @ influence.of_penalty) ** 2).sum(axis=2) * noise.of_penalty[:, None]
    total: Array = sampling.sum(axis=2) + prior
    return total


def widening(
    weights: Array, noise: Noise, fitted: Array, leverage: Array, confidence: float
) -> Array:
    """By how much intervals from residuals must grow, since their variance is itself estimated.

    This is Bell and McCaffrey's rule: an unbiased variance, and Student's t with the degrees of
    freedom of the few rows that carry the estimate. `weights` is (fits, quantities, rows).
    """
    if noise.residuals is None:
        return np.ones(weights.shape[:2])
    free_share = 1 - np.clip(leverage, 0, 0.95)[:, None]
    # Births are near Poisson, so the fitted rates say where the noise is likely to lie.
    likely = np.abs(fitted) + 0.01 * np.abs(fitted).max(axis=1, keepdims=True)
    shares = weights**2 * likely[:, None]
    shares /= shares.sum(axis=2, keepdims=True)
    freedom = np.maximum(1 / (shares**2 / free_share).sum(axis=2), 1.5)
    tail = (1 + confidence) / 2
    factor = _student(freedom, tail) / ndtri(tail) / np.sqrt((shares / free_share).sum(axis=2))
    return np.asarray(np.fmax(factor, 1))


def _student(freedom: Array, tail: float) -> Array:
    """Interpolated, since the exact quantile would take as long as the fit."""
    return np.asarray(np.exp(np.interp(1 / freedom, *_student_table(tail))))


@lru_cache(maxsize=8)
def _student_table(tail: float) -> tuple[Array, Array]:
    inverse_freedom = np.linspace(1e-3, 1 / 1.5, 24)
    return inverse_freedom, np.log(stdtrit(1 / inverse_freedom, tail))


def covariance_of(influence: Influence, noise: Noise) -> Array:
    return (influence.of_rates * noise.of_rates[:, None]) @ influence.of_rates.transpose(0, 2, 1)
