"""How far forecasts from a history have been off, as a function of the horizon."""

import numpy as np
from scipy.special import stdtrit

from fertifit.core.arrays import Array
from fertifit.core.projection.constants import ErrorConstants
from fertifit.core.projection.figures import normalised
from fertifit.core.projection.forecast.extrapolation import HistoryWindow

# Forecast errors have heavy tails: they follow Student's t, with these degrees of freedom.
T_DEGREES_OF_FREEDOM = 6
# The yearly change in log total fertility of a typical country, and the years of data it is worth.
USUAL_VOLATILITY, USUAL_YEARS = 0.025, 5
# Errors of the age pattern are alike over about this many years of age.
AGE_CORRELATION = 4.0


def volatility(window: HistoryWindow) -> Array:
    """The history's yearly changes, net of sampling noise, as a multiple of the usual."""
    logs, noise = window.log_totals, 1 / window.births
    previous, previous_noise = logs[0], noise[0]
    step, squares, years = np.ones(logs.shape[1:]), np.zeros(logs.shape[1:]), 0.0
    for value, variance in zip(logs[1:], noise[1:], strict=True):
        change = ((value - previous) ** 2 - variance - previous_noise) / step**1.7
        # A noisy year says little about the changes beneath it.
        weight = step / (1 + (variance + previous_noise) / USUAL_VOLATILITY**2) ** 2
        squares, years = squares + np.nan_to_num(weight * change), years + np.nan_to_num(weight)
        seen = ~np.isnan(value)
        previous, previous_noise = np.where(seen, [value, variance], [previous, previous_noise])
        step = np.where(seen, 1, step + 1)
    relative = (np.maximum(squares, 0) / USUAL_VOLATILITY**2 + USUAL_YEARS) / (years + USUAL_YEARS)
    return np.asarray(np.sqrt(relative).clip(0.5, 3))


def error_scale(horizons: Array, volatility: Array, constants: ErrorConstants) -> Array:
    """The scale of the t distribution of a log error, as (horizons, ...)."""
    growth = (horizons / (1 + horizons / constants.levelling)) ** constants.power
    return np.asarray(
        constants.first_year * np.multiply.outer(growth, volatility**constants.volatility_power)
    )


def pattern_leverage(ages: Array, rates: Array, women: Array, mean_is_assumed: bool) -> Array:
    """How much an error of the age pattern moves log births. With equal cohorts, not at all."""
    shares = normalised(rates)
    mothers = np.maximum((shares * women).sum(axis=-1, keepdims=True), 1e-300)
    surplus = women / mothers - 1
    if mean_is_assumed:
        offset = ages - (shares @ ages)[..., None]
        spread = np.maximum((shares * offset**2).sum(axis=-1, keepdims=True), 1e-9)
        surplus = (
            surplus - offset * (shares * offset * surplus).sum(axis=-1, keepdims=True) / spread
        )
    gradient = shares * surplus
    alike = np.exp(-0.5 * ((ages[:, None] - ages) / AGE_CORRELATION) ** 2)
    return np.asarray(np.sqrt(np.maximum(((gradient @ alike) * gradient).sum(axis=-1), 0)))


def interval_factor(scale: Array, sampling_variance: Array, confidence: float) -> Array:
    """What to multiply and divide by. Sampling noise is normal, and gets no heavy tail."""
    heavy, normal = stdtrit([T_DEGREES_OF_FREEDOM, 1e9], (1 + confidence) / 2)
    return np.asarray(np.exp(np.sqrt((heavy * scale) ** 2 + normal**2 * sampling_variance)))
