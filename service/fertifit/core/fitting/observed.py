"""Indicators from the rows as they are, with intervals that assume no curve.

Each row counts at its middle. Total fertility, mean age, variance and the reproduction rates are
smooth functions of the rates, so their errors follow from the rates' own variances by the delta
method. With rates alone the noise is unknown, and the intervals are NaN.

Rates are (schedules, rows), and indicators (schedules, indicators), as in `indicators`.
"""

import numpy as np
from scipy.special import ndtri

from fertifit.core.arrays import Array
from fertifit.core.fitting.extra_indicators import ExtraIndicators
from fertifit.core.fitting.indicators import MEAN, MODE, PEAK, VARIANCE, moment_gradients, moments
from fertifit.core.inference import Estimates, normal_estimates, sampling_variances
from fertifit.core.schedule import AgeGroups, ScheduleBatch


def observed_indicators(
    batch: ScheduleBatch, extras: ExtraIndicators, confidence: float = 0.95
) -> Estimates:
    """In the order of `indicator_names`. Missing ages add nothing."""
    groups, rates = batch.groups, batch.rates
    values = indicators_of_rows(groups, rates, extras)
    if (variances := sampling_variances(batch, rates)) is None:
        return normal_estimates(values, np.full_like(values, np.nan), confidence)
    errors = errors_of_indicators(batch, values, variances, extras)
    estimates = normal_estimates(values, errors, confidence)
    for bound, of_peak in zip(estimates[-2:], _peak(batch, variances, confidence), strict=True):
        bound[:, [MODE, PEAK]] = np.where(values[:, :1] > 0, of_peak, np.nan)
    return estimates._replace(lower=np.maximum(estimates.lower, 0))


def indicators_of_rows(groups: AgeGroups, rates: Array, extras: ExtraIndicators) -> Array:
    """Their values, to which missing ages add nothing."""
    total, mean, variance = moments(groups.centres, rates * groups.width)
    mode = np.where(total > 0, groups.centres[rates.argmax(axis=1)], np.nan)
    daughters = extras.daughters(groups).values()
    reproduction = [(groups.spread(rates) * weights).sum(axis=1) for weights in daughters]
    return np.column_stack([total, mean, mode, rates.max(axis=1), variance, *reproduction])


def errors_of_indicators(
    batch: ScheduleBatch, values: Array, variances: Array, extras: ExtraIndicators
) -> Array:
    """The standard errors of those `values`, for rates with `variances`; NaN for mode and peak."""
    groups, errors = batch.groups, np.full_like(values, np.nan)
    gradients = moment_gradients(groups.centres, *values.T[[0, MEAN, VARIANCE]])
    gradients += [groups.row_means(weights) for weights in extras.daughters(groups).values()]
    smooth = np.delete(np.arange(values.shape[1]), [MODE, PEAK])
    for column, gradient in zip(smooth, gradients, strict=True):
        by_rates = gradient * groups.width
        variance = (by_rates**2 * variances).sum(axis=1)
        if batch.filled_in is not None:
            variance += (by_rates * (batch.filled_in @ by_rates[..., None])[..., 0]).sum(axis=1)
        errors[:, column] = np.sqrt(variance)
    return errors


def _peak(batch: ScheduleBatch, variances: Array, confidence: float) -> tuple[Array, Array]:
    """The lower bounds of the modal age and rate, (schedules, 2), and their upper bounds.

    The mode lies in some row that is not clearly below the highest. The highest of several noisy
    rates is too high as a rule, so the comparisons are made with Bonferroni's correction.
    """
    groups, rates, errors = batch.groups, batch.rates, np.sqrt(variances)
    tail = (1 - confidence) / 2
    z, z_of_many = -ndtri(tail), -ndtri(tail / len(groups))
    top = np.arange(len(rates)), rates.argmax(axis=1)
    behind = rates[top][:, None] - rates
    possible = behind <= z_of_many * np.sqrt(variances + variances[top][:, None])
    youngest = np.where(possible, groups.centres - groups.width / 2, np.inf).min(axis=1)
    oldest = np.where(possible, groups.centres + groups.width / 2, -np.inf).max(axis=1)
    return (
        np.column_stack([youngest, (rates - z_of_many * errors).max(axis=1)]),
        np.column_stack([oldest, (rates + z * errors).max(axis=1)]),
    )
