"""The present level and slope of noisy yearly series, by a Kalman filter.

The model is a local linear trend with a damped slope. For observations y, level l and slope b:

    y(t) = l(t) + ε,                 Var ε = noise(t)
    l(t) = l(t - 1) + b(t - 1) + η,  Var η = level_shock_sd²
    b(t) = φ b(t - 1) + ζ,           Var ζ = (1 - φ²) slope_sd², with φ the persistence

The level has a diffuse prior, so it starts at the first observation. The slope starts from its
stationary distribution, with mean 0 and standard deviation slope_sd.

Shapes: values are (years, ...), and each part of the result is (...).
"""

from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp, softmax

from fertifit.core.arrays import Array
from fertifit.core.projection.figures import normalised

# Multiples of the usual size of yearly changes, equally likely beforehand. Set by judgement.
PACES = (0.125, 0.25, 0.5, 1.0, 2.0, 4.0)


class Dynamics(NamedTuple):
    """The parameters of the model above."""

    slope_sd: float
    persistence: float
    level_shock_sd: float


class Trend(NamedTuple):
    """The filtered state in the last year, and the log likelihood of the values but the first."""

    level: Array
    slope: Array
    level_variance: Array
    log_likelihood: Array


def filter_trend(values: Array, noise: Array, dynamics: Dynamics) -> Trend:
    """Filter along the first axis, one step a year. NaN marks a year without data.

    `noise` is the variance of each value. Without noise the level is the last value itself; with
    more, it averages over more years, and the slope shrinks towards 0.
    """
    slope_sd, persistence, level_shock_sd = dynamics
    level, slope = np.zeros(values.shape[1:]), np.zeros(values.shape[1:])
    started = np.zeros(values.shape[1:], dtype=bool)
    level_variance, covariance, slope_variance = level, level, level + slope_sd**2
    log_likelihood = level
    for value, variance in zip(values, np.broadcast_to(noise, values.shape), strict=True):
        # Predict.
        level, slope = level + slope, persistence * slope
        level_variance = level_variance + 2 * covariance + slope_variance + level_shock_sd**2
        covariance = persistence * (covariance + slope_variance) * started
        slope_variance = persistence**2 * slope_variance + (1 - persistence**2) * slope_sd**2

        # Update, where there is a value.
        seen = ~np.isnan(value)
        variance = np.where(seen, variance, 0)
        innovation = np.where(seen, value - level, 0)
        spread = level_variance + variance
        log_likelihood = (
            log_likelihood - (seen & started) * (np.log(spread) + innovation**2 / spread) / 2
        )
        level_gain = seen * np.where(started, level_variance / spread, 1)
        slope_gain = seen * covariance / spread
        level, slope = level + level_gain * innovation, slope + slope_gain * innovation
        slope_variance = slope_variance - slope_gain * covariance
        covariance = (1 - level_gain) * covariance
        level_variance = np.where(seen, level_gain * variance, level_variance)
        started = started | seen
    return Trend(level, slope, level_variance, log_likelihood)


def filter_at_own_pace(values: Array, noise: Array, dynamics: Dynamics) -> Trend:
    """The same, for a series that may be calmer or livelier than `dynamics` says.

    The filters at each of `PACES` are averaged by their likelihood. Years that differ by no more
    than their noise are then pooled, and a real change is still followed.
    """
    slope_sd, persistence, level_shock_sd = dynamics
    paced = (Dynamics(pace * slope_sd, persistence, pace * level_shock_sd) for pace in PACES)
    levels, slopes, variances, logs = np.stack([filter_trend(values, noise, d) for d in paced], 1)
    weights = softmax(logs, axis=0)
    level, slope = (weights * levels).sum(axis=0), (weights * slopes).sum(axis=0)
    variance = (weights * (variances + (levels - level) ** 2)).sum(axis=0)
    return Trend(level, slope, variance, logsumexp(logs, axis=0, b=1 / len(PACES)))


def damped_years(horizons: Array, damping: float) -> Array:
    """d + d² + ... + d^h: the multiple of its slope that a damped trend adds in h years."""
    return np.asarray(damping * (1 - damping**horizons) / (1 - damping))


def capped(values: Array, limit: float | Array) -> Array:
    """A soft limit, limit × tanh(value / limit), which leaves small values as they are."""
    return np.asarray(limit * np.tanh(values / limit))


def age_kernel(ages: Array, at: Array, bandwidth: float) -> Array:
    """Gaussian weights as (..., at, ages), each line adding up to 1."""
    distance = (at.clip(ages[0], ages[-1])[..., None] - ages) / bandwidth
    return normalised(np.exp(-0.5 * distance**2))
