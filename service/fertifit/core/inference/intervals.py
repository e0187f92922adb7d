"""Confidence intervals: normal, percentile, and their correction for few degrees of freedom.

An interval is estimate ± z × standard error, or the percentiles of the bootstrap's replicates. If
the noise was taken from the residuals, its variance is itself an estimate, and both kinds are
widened (Bell and McCaffrey 2002). All arrays are (schedules, quantities).
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri, stdtrit

from fertifit.core.arrays import Array, Mask
from fertifit.core.inference.bootstrap import percentiles_of
from fertifit.core.inference.linearisation import Linearisation
from fertifit.core.inference.sandwich import poisson_like, residual_share

# Set by judgement: with fewer degrees of freedom, Student's quantile grows too fast to be of use.
LEAST_FREEDOM = 1.5


class Estimates(NamedTuple):
    """Quantities with their errors and intervals. NaN stands for what is not known."""

    value: Array
    standard_error: Array
    bootstrap_standard_error: Array
    lower: Array
    upper: Array

    def withhold(self, where: Mask) -> None:
        """Keep the values there, and drop their errors and intervals."""
        for field in self[1:]:
            field[where] = np.nan


def normal_estimates(values: Array, errors: Array, confidence: float) -> Estimates:
    """With intervals of the value ± z errors, and no bootstrap."""
    reach = ndtri((1 + confidence) / 2) * errors
    return Estimates(values, errors, np.full_like(values, np.nan), values - reach, values + reach)


def percentile_intervals(
    normal: Estimates, draws: Array, confidence: float, correct_bias: bool
) -> tuple[Array, Array]:
    """The intervals of `draws` (schedules, replicates, quantities), or else the `normal` ones.

    An interval is stretched, if need be, to hold its own estimate.
    """
    values = normal.value
    low, high = percentiles_of(draws, confidence)
    known = np.isfinite(low)
    if correct_bias:
        # With bias b = mean(replicates) - estimate, the replicates centre on truth + 2b.
        succeeded = (~np.isnan(draws).all(axis=2)).sum(axis=1)[:, None]
        bias = np.nansum(draws, axis=1) / succeeded - values
        low, high = low - 2 * bias, high - 2 * bias
    return (
        np.where(known, np.minimum(low, values), normal.lower),
        np.where(known, np.maximum(high, values), normal.upper),
    )


def widened(
    estimates: Estimates, gradients: Array, linear: Linearisation, confidence: float
) -> Estimates:
    """Allow for noise that was estimated from residuals. `gradients` is (fits, quantities, k).

    Let s be each row's share of a quantity's variance, and h its leverage. HC3 overstates that
    variance by Σ s / (1 - h), and has ν = 1 / Σ (s² / (1 - h)) degrees of freedom. The interval is
    multiplied by t(ν) / z over the root of the former, but is never narrowed.
    """
    growth: Array | float = 1.0
    if linear.noise.residuals is not None:
        free_share = residual_share(linear.leverage)[:, None]
        working_variance = poisson_like(linear.fitted)
        shares = (gradients @ linear.influence.of_rates) ** 2 * working_variance[:, None]
        shares /= shares.sum(axis=2, keepdims=True)
        freedom = np.maximum(1 / (shares**2 / free_share).sum(axis=2), LEAST_FREEDOM)
        tail = (1 + confidence) / 2
        factor = _student(freedom, tail) / ndtri(tail) / np.sqrt((shares / free_share).sum(axis=2))
        growth = np.fmax(factor, 1)
    values = estimates.value
    return estimates._replace(
        lower=values - growth * (values - estimates.lower),
        upper=values + growth * (estimates.upper - values),
    )


def with_variance(estimates: Estimates, variances: Array, confidence: float) -> Estimates:
    """With a further error that is independent of their own."""
    values, errors = estimates.value, np.sqrt(variances.clip(0))
    reach = ndtri((1 + confidence) / 2) * errors
    return Estimates(
        values,
        np.hypot(estimates.standard_error, errors),
        np.hypot(estimates.bootstrap_standard_error, errors),
        values - np.hypot(values - estimates.lower, reach),
        values + np.hypot(estimates.upper - values, reach),
    )


def covering(biased: Estimates, unbiased: Estimates) -> Estimates:
    """The `biased` estimates, with any intervals stretched to hold the `unbiased` ones."""
    return biased._replace(
        lower=np.where(unbiased.lower < biased.lower, unbiased.lower, biased.lower),
        upper=np.where(unbiased.upper > biased.upper, unbiased.upper, biased.upper),
    )


def with_bias(biased: Estimates, unbiased: Estimates) -> Estimates:
    """Standard errors become root mean squared errors, with the difference as the bias."""
    bias = np.nan_to_num(biased.value - unbiased.value)
    return biased._replace(
        standard_error=np.hypot(biased.standard_error, bias),
        bootstrap_standard_error=np.hypot(biased.bootstrap_standard_error, bias),
    )


def _student(freedom: Array, tail: float) -> Array:
    """Student's quantile, interpolated, since the exact one would take as long as the fit."""
    return np.asarray(np.exp(np.interp(1 / freedom, *_student_table(tail))))


@lru_cache(maxsize=8)
def _student_table(tail: float) -> tuple[Array, Array]:
    inverse_freedom = np.linspace(1e-3, 1 / LEAST_FREEDOM, 24)
    return inverse_freedom, np.log(stdtrit(1 / inverse_freedom, tail))
