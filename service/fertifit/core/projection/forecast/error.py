"""How far forecasts from a history have been off, as a function of the horizon h.

The error of a forecast's logarithm is taken to follow Student's t, with the scale

    s(h) = first_year (h / (1 + h / levelling))^power × volatility^volatility_power

The constants are learned from past forecasts, for the level and for the age pattern. With a normal
sampling variance v beside it, an interval multiplies and divides the forecast by
exp(sqrt((t s)² + z² v)), where t and z are the two distributions' quantiles.

Shapes: as in `extrapolation`.
"""

import numpy as np
from scipy.special import stdtrit

from fertifit.core.arrays import Array
from fertifit.core.projection.constants import ErrorConstants
from fertifit.core.projection.figures import normalised
from fertifit.core.projection.forecast.extrapolation import HistoryWindow

# The constants below were set by judgement. benchmarks/tune_projections.py takes them as given when
# it calibrates the scales, and benchmarks/projections.py measures the coverage that results.

# Few degrees of freedom, because forecast errors have heavy tails.
T_DEGREES_OF_FREEDOM = 6
# The yearly change in ln TFR of a typical country, and its weight as a prior, in years of data.
USUAL_VOLATILITY, USUAL_YEARS = 0.025, 5
# The limits on a history's volatility, as a multiple of the usual.
VOLATILITY_RANGE = (0.5, 3)
# A squared change over n years is n to this power times a yearly one: between the 1 of a random
# walk and the 2 of a steady trend.
GAP_POWER = 1.7
# The length of the correlation between errors of the age pattern, in years of age.
AGE_CORRELATION = 4.0


def volatility(window: HistoryWindow) -> Array:
    """The size of the yearly changes in ln TFR, as a multiple of the usual, with shape (...).

    It is the root of their weighted mean square, net of sampling noise, shrunk towards 1.
    """
    logs, noise = window.log_totals, 1 / window.births
    previous, previous_noise = logs[0], noise[0]
    step, squares, years = np.ones(logs.shape[1:]), np.zeros(logs.shape[1:]), 0.0
    for value, variance in zip(logs[1:], noise[1:], strict=True):
        change = ((value - previous) ** 2 - variance - previous_noise) / step**GAP_POWER
        # A squared change has a variance that grows as the square of its noise.
        weight = step / (1 + (variance + previous_noise) / USUAL_VOLATILITY**2) ** 2
        squares, years = squares + np.nan_to_num(weight * change), years + np.nan_to_num(weight)
        seen = ~np.isnan(value)
        previous, previous_noise = np.where(seen, [value, variance], [previous, previous_noise])
        step = np.where(seen, 1, step + 1)
    relative = (np.maximum(squares, 0) / USUAL_VOLATILITY**2 + USUAL_YEARS) / (years + USUAL_YEARS)
    return np.asarray(np.sqrt(relative).clip(*VOLATILITY_RANGE))


def error_scale(horizons: Array, volatility: Array, constants: ErrorConstants) -> Array:
    """The scale of the t distribution of a log error, as (horizons, ...)."""
    growth = (horizons / (1 + horizons / constants.levelling)) ** constants.power
    return np.asarray(
        constants.first_year * np.multiply.outer(growth, volatility**constants.volatility_power)
    )


def pattern_leverage(ages: Array, rates: Array, women: Array, mean_is_assumed: bool) -> Array:
    """The standard deviation of ln births for a unit error in each age's log share.

    It is sqrt(g' R g). The gradient is g = p (W / Σ p W - 1), for shares p and women W, and so 0 if
    all ages have as many women. R is a Gaussian correlation over age. An assumed mean age removes
    the part of W that is linear in age. `rates` and `women` are (..., ages).
    """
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
    correlation = np.exp(-0.5 * ((ages[:, None] - ages) / AGE_CORRELATION) ** 2)
    return np.asarray(np.sqrt(np.maximum(((gradient @ correlation) * gradient).sum(axis=-1), 0)))


def interval_factor(scale: Array, sampling_variance: Array, confidence: float) -> Array:
    """What to multiply and divide a forecast by, for the ends of its interval."""
    # With 1e9 degrees of freedom, t is the normal distribution.
    heavy, normal = stdtrit([T_DEGREES_OF_FREEDOM, 1e9], (1 + confidence) / 2)
    return np.asarray(np.exp(np.sqrt((heavy * scale) ** 2 + normal**2 * sampling_variance)))
