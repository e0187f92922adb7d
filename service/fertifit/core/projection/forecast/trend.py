"""The present level and slope of noisy yearly series."""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array


class Dynamics(NamedTuple):
    """How a series moves: a slope that fades and is renewed, and lasting jolts to the level."""

    slope_sd: float
    persistence: float
    level_shock_sd: float


class Trend(NamedTuple):
    level: Array
    slope: Array
    level_variance: Array


def filter_trend(values: Array, noise: Array, dynamics: Dynamics) -> Trend:
    """A Kalman filter along the first axis, one step a year. NaN marks a year without data.

    `noise` is the variance of each value. Without noise the level is the last value itself; the
    more noise, the further back the filter looks, and the less slope it believes.
    """
    slope_sd, persistence, level_shock_sd = dynamics
    level, slope = np.zeros(values.shape[1:]), np.zeros(values.shape[1:])
    started = np.zeros(values.shape[1:], dtype=bool)
    level_variance, covariance, slope_variance = level, level, level + slope_sd**2
    for value, variance in zip(values, np.broadcast_to(noise, values.shape), strict=True):
        level, slope = level + slope, persistence * slope
        level_variance = level_variance + 2 * covariance + slope_variance + level_shock_sd**2
        covariance = persistence * (covariance + slope_variance) * started
        slope_variance = persistence**2 * slope_variance + (1 - persistence**2) * slope_sd**2

        seen = ~np.isnan(value)
        variance = np.where(seen, variance, 0)
        innovation = np.where(seen, value - level, 0)
        level_gain = seen * np.where(started, level_variance / (level_variance + variance), 1)
        slope_gain = seen * covariance / (level_variance + variance)
        level, slope = level + level_gain * innovation, slope + slope_gain * innovation
        slope_variance = slope_variance - slope_gain * covariance
        covariance = (1 - level_gain) * covariance
        level_variance = np.where(seen, level_gain * variance, level_variance)
        started = started | seen
    return Trend(level, slope, level_variance)


def damped_years(horizons: Array, damping: float) -> Array:
    """The years' worth of slope that a damped trend has added after each horizon."""
    return np.asarray(damping * (1 - damping**horizons) / (1 - damping))


def capped(values: Array, limit: float) -> Array:
    """Small values as they are, large ones bent towards the limit."""
    return np.asarray(limit * np.tanh(values / limit))


def age_kernel(ages: Array, at: Array, bandwidth: float) -> Array:
    """Weights, one line for each of `at`, that average over nearby `ages`."""
    distance = (at.clip(ages[0], ages[-1])[..., None] - ages) / bandwidth
    weights = np.exp(-0.5 * distance**2)
    return np.asarray(weights / weights.sum(axis=-1, keepdims=True))
