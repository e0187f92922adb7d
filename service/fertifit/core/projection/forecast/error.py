"""How far forecasts from a history have been off, by horizon h and by age x.

The error of a forecast's logarithm is taken to follow Student's t. Names in backticks are learned
constants, and past forecasts gave one set for the level and one for the age pattern. The scale is

    s(h) = `first_year` g(h) volatility^`volatility_power`,    g(h) = h / (1 + h / `levelling`)

That of the pattern is s(h) a(x), where a grows from 1 at the peak towards the ends of childbearing,
and is alike at nearby ages. The errors after h and k > h years have the correlation
(h / k)^`forgetting`.

The errors of the level are lopsided: high totals have fallen far below their forecasts, and low
ones have risen far above them. So their distribution is in two halves, which meet at the forecast.
Each has the scale sqrt(s(h)² + d(h)²), with the drift

    below:  d(h)² = (`fall` R approach(h))² + (`sudden` R Y g(h))²
    above:  d(h)  = `rise` U approach(h)

R is the room to fall to LOWEST and U the room to rise to `norm`, in logarithms as in `level`. The
`sudden` term is for the onset of postponement, which took a third off the totals of eastern Europe
after 1990, however calm they had been. It needs young mothers and low fertility:
Y = tanh(max(`young_age` - mean age, 0) / AGE_ROOM) × `is_low` of `window`.

No error takes the total beyond those that populations have shown: see `limits_of`.

With a normal sampling variance v beside it, an interval multiplies and divides the forecast by
exp(sqrt((t s)² + z² v)), where t and z are the two distributions' quantiles.

Shapes: as in `window`.
"""

import numpy as np
from scipy.special import stdtrit

from fertifit.core.arrays import TINY, Array
from fertifit.core.projection import learned
from fertifit.core.projection.constants import DriftConstants, ErrorConstants
from fertifit.core.projection.forecast.level import approach, present_level, rooms
from fertifit.core.projection.forecast.window import HistoryWindow

# The constants below were set by judgement. benchmarks/tune_projections.py takes them as given when
# it calibrates the scales, and benchmarks/projections.py measures the coverage that results.

# Few degrees of freedom, because forecast errors have heavy tails.
T_DEGREES_OF_FREEDOM = 6
# Just beyond the least and the greatest totals of the UN's World Population Prospects 2024.
LOWEST, HIGHEST = 0.5, 9.0
# A total that is near or past these, as a birth order's is, may still move by these factors.
LEAST_MOVES = (1 / 3, 1.05)
# Y rises over about these years of mean age.
AGE_ROOM = 3.0
# The root mean square yearly change in ln TFR of the tuning countries, and its weight as a prior,
# in years of data. Their median is less, and would leave a short history too sure of itself.
USUAL_VOLATILITY, USUAL_YEARS = 0.035, 5
# The limits on a history's volatility, as a multiple of the usual.
VOLATILITY_RANGE = (1 / 3, 2.2)
# A squared change over n years is n to this power times a yearly one: between the 1 of a random
# walk and the 2 of a steady trend.
GAP_POWER = 1.7
# a(x) is (rate / peak + TAIL_FLOOR) to the power -TAIL_POWER.
TAIL_FLOOR, TAIL_POWER = 0.01, 1 / 3
# Errors of the pattern are mostly a smooth wave over age, and partly those of single cohorts: the
# length of each Gaussian correlation in years of age, and its share of the variance.
AGE_CORRELATIONS = ((4.0, 0.9), (0.8, 0.1))

# The signs of the lower and the upper end.
SIDES = np.array([[-1], [1]])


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
    """s(h), as (horizons, ...)."""
    growth = constants.first_year * horizons / (1 + horizons / constants.levelling)
    return np.asarray(np.multiply.outer(growth, volatility**constants.volatility_power))


def drifts(
    window: HistoryWindow, horizons: Array, constants: ErrorConstants, drift: DriftConstants
) -> Array:
    """d(h) below the forecast and above it, as (2, horizons, ...)."""
    level, (mean_age, is_low, _) = present_level(window).level, window.timing
    (to_fall, _), (_, to_rise) = (rooms(window, level, end) for end in (LOWEST, learned.LEVEL.norm))
    youth = np.tanh(np.maximum(drift.young_age - mean_age, 0) / AGE_ROOM) * is_low
    years = horizons.reshape(-1, *[1] * level.ndim)
    sudden = drift.sudden * youth * years / (1 + years / constants.levelling)
    below = to_fall * np.hypot(drift.fall * approach(years), sudden)
    return np.array([below, to_rise * drift.rise * approach(years)])


def level_scales(
    window: HistoryWindow, horizons: Array, constants: ErrorConstants, drift: DriftConstants
) -> Array:
    """The scales of the level's error below the forecast and above it, as (2, horizons, ...)."""
    swings = error_scale(horizons, volatility(window), constants)
    return np.asarray(np.hypot(swings, drifts(window, horizons, constants, drift)))


def limits_of(totals: Array) -> Array:
    """The least and the most that forecast totals may turn out to be, as (2, ...)."""
    lowest, highest = np.multiply.outer(LEAST_MOVES, totals)
    return np.array([np.minimum(lowest, LOWEST), np.maximum(highest, HIGHEST)])


def limited(errors: Array, totals: Array) -> Array:
    """Log errors of the totals, cut at their limits."""
    return np.asarray(errors.clip(*np.log(limits_of(totals + TINY) / (totals + TINY))))


def limited_scales(scales: Array, totals: Array, confidence: float) -> Array:
    """The lower and upper scales, as (2, totals), that give the ends of the `limited` errors."""
    quantiles = SIDES * stdtrit(T_DEGREES_OF_FREEDOM, (1 + confidence) / 2)
    return np.asarray(limited(quantiles * scales, totals) / quantiles)


def year_loadings(horizons: Array, constants: ErrorConstants) -> Array:
    """L as (horizons, shocks), such that L L' is the correlation of errors at ascending horizons.

    The errors are a Brownian motion in the time h^(2 forgetting), scaled to a variance of 1.
    """
    times = horizons ** (2 * constants.forgetting)
    steps = np.sqrt(np.diff(times, prepend=0))
    return np.asarray(np.tri(len(times)) * steps / np.sqrt(times + TINY)[:, None])


def age_loadings(ages: Array, rates: Array) -> Array:
    """L as (..., ages, shocks), such that L L' is the covariance of a(x) errors by single age."""
    gaps = ages[:, None] - ages
    correlation = sum(share * np.exp(-0.5 * (gaps / span) ** 2) for span, share in AGE_CORRELATIONS)
    relative = rates / (rates.max(axis=-1, keepdims=True) + TINY)
    sizes = (relative + TAIL_FLOOR) ** -TAIL_POWER
    return np.asarray(sizes[..., None] * np.linalg.cholesky(correlation))


def interval_factor(scale: Array, sampling_variance: Array, confidence: float) -> Array:
    """What to multiply and divide a forecast by, for the ends of its interval."""
    # With 1e9 degrees of freedom, t is the normal distribution.
    heavy, normal = stdtrit([T_DEGREES_OF_FREEDOM, 1e9], (1 + confidence) / 2)
    return np.asarray(np.exp(np.sqrt((heavy * scale) ** 2 + normal**2 * sampling_variance)))
