"""Intervals for the true indicators and rates that do not rest on the fitted curve being right.

A named curve's own intervals are stretched to hold these. They cost no second fit.

Indicators are those of the rows. Rates start from the residuals on the scale of square roots,
e = 2 √(births + 3/8) - 2 √(expected + 3/8), where noise has a variance of 1 at any rate.
A running mean S e is their smooth part, with a variance s. The rest, r, would have a variance ν
from noise alone. It is kept where its mean square R at the ages nearby is far larger than that:

    misfit = S e + w r,   where  w = max(1 - BEYOND_CHANCE ν / R, 0)
    its variance = s + w (1 - s) + (1 - w)² max(R - ν, 0)

So a small area's band is smooth, and a nation's reaches its rates.

Rates are (schedules, rows), and indicators (schedules, indicators).
"""

from dataclasses import replace

import numpy as np
from scipy.special import stdtrit

from fertifit.core.arrays import Array, interpolated
from fertifit.core.fitting.extra_indicators import ExtraIndicators
from fertifit.core.fitting.indicators import MEAN, MODE, PEAK, VARIANCE
from fertifit.core.fitting.observed import errors_of_indicators, indicators_of_rows
from fertifit.core.inference import Estimates, PureNoise, pure_noise
from fertifit.core.prior import general_prior, least_exposure, rates_at, times
from fertifit.core.schedule import AgeGroups, ScheduleBatch

# R rests on about six degrees of freedom, so noise makes it this many times ν once in 100 or so.
BEYOND_CHANCE = 3.0
# The next three were set by judgement, and checked on the Human Fertility Database.
# The standard deviations, in years, of the running means of e and of r².
SMOOTHED_OVER, JUDGED_OVER = 1.5, 3.0
# How wrong a rough split may be within an age group: the error in the yearly slope of its log.
TILT = 0.05
# By judgement: in such a split, a rate of 0 pulls on its neighbours as this share of the usual one.
LEAST_RATIO = 0.01


def curve_free(
    batch: ScheduleBatch, fitted: Array, extras: ExtraIndicators, confidence: float
) -> tuple[Estimates, Estimates]:
    """Of the indicators and of the rates, beside a curve with these `fitted` rates."""
    groups, counted = batch.groups, batch
    if batch.hides_noise:
        # A flexible curve leaves too little of their noise in its residuals.
        counted = replace(batch, exposure=least_exposure(groups, batch.rates))
    noise = pure_noise(counted, fitted)
    quantile = float(stdtrit(noise.freedom, (1 + confidence) / 2))
    rows = _rates(batch, fitted, noise, quantile)

    values = indicators_of_rows(groups.span, _single_ages(groups, batch.rates), extras)
    errors = errors_of_indicators(batch, values, noise.variances, extras)
    # A tilt moves a group's births by its variance of age times the tilt.
    moved = TILT * (groups.width**2 - 1) / 12
    by_mean = moved * groups.width * batch.rates / values[:, :1]
    by_variance = 2 * by_mean * (groups.centres - values[:, MEAN, None])
    for column, by_tilt in ((MEAN, by_mean), (VARIANCE, by_variance)):
        errors[:, column] = np.hypot(errors[:, column], np.linalg.norm(by_tilt, axis=1))
    values[:, [MODE, PEAK]] = np.nan
    lower, upper = np.maximum(values - quantile * errors, 0), values + quantile * errors
    lower[:, MODE], upper[:, MODE] = _possible_modes(groups, rows)
    # A peak stands above its group's mean, most of all at the edge between two groups.
    highest = rows.upper * (1 + TILT * (groups.width - 1))
    lower[:, PEAK], upper[:, PEAK] = rows.lower.max(axis=1), highest.max(axis=1)
    return Estimates(values, errors, errors, lower, upper), rows


def _single_ages(groups: AgeGroups, rates: Array) -> Array:
    """A rough split: the usual shape, times the rows' ratios to it, interpolated in logs."""
    span = groups.span
    if len(groups) == len(span):
        return rates
    usual = rates_at(span, general_prior().overall[0])
    ratios = rates / groups.row_means(usual[groups.in_span])
    logs = np.log(np.maximum(ratios, LEAST_RATIO * (rates * groups.width).sum(axis=1)[:, None]))
    lines = interpolated(span.midpoints, groups.centres, np.eye(len(groups)))
    singles = usual * np.exp(times(lines, logs))
    singles[:, groups.in_span] *= groups.spread(
        rates / groups.row_means(singles[:, groups.in_span])
    )
    return np.asarray(singles)


def _rates(batch: ScheduleBatch, fitted: Array, noise: PureNoise, quantile: float) -> Estimates:
    groups, women = batch.groups, noise.exposure
    curve = 2 * np.sqrt(np.maximum(fitted, 0) * women + 3 / 8)
    residuals = 2 * np.sqrt(batch.rates * women + 3 / 8) - curve
    running = groups.running_mean(SMOOTHED_OVER)
    smooth, of_smooth = times(running, residuals), (running**2).sum(axis=1)
    of_rest = ((np.eye(len(groups)) - running) ** 2).sum(axis=1)
    roughness = times(groups.running_mean(JUDGED_OVER), (residuals - smooth) ** 2)
    kept = np.fmax(1 - BEYOND_CHANCE * of_rest / roughness, 0)
    centre = curve + smooth + kept * (residuals - smooth)
    variance = of_smooth + kept * (1 - of_smooth)
    variance += (1 - kept) ** 2 * np.maximum(roughness - of_rest, 0)
    if batch.effective_exposure is None:
        # What passed for noise may all be real.
        variance = np.maximum(variance, 1)
    reach = quantile * np.sqrt(variance)
    value, lower, upper = (
        np.maximum(np.maximum(root, 0) ** 2 / 4 - 3 / 8, 0) / women
        for root in (centre, centre - reach, centre + reach)
    )
    unknown = np.full_like(value, np.nan)
    return Estimates(value, unknown, unknown, lower, upper)


def _possible_modes(groups: AgeGroups, rows: Estimates) -> tuple[Array, Array]:
    """The span of the rows whose intervals reach the highest rate; for groups, a little more."""
    reach = groups.width / 2 + (groups.width - 1) / 4
    possible = rows.upper >= rows.value.max(axis=1, keepdims=True)
    return (
        np.where(possible, groups.centres - reach, np.inf).min(axis=1),
        np.where(possible, groups.centres + reach, -np.inf).max(axis=1),
    )
