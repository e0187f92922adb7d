"""The errors of a forecast from a history, as linear functions of independent shocks.

    ln f(t, x) - ln forecast(t, x) = τ (level(t) + pattern(t, x)) + start(t)

`level` and `pattern` are Gaussian, with the scales and correlations of `forecast.error`, except
that `level` has one scale where it is negative and another where it is positive. The factor τ,
common to all years, gives them Student's heavy tails. `start` is the sampling error of the level
that the forecast sets out from. Any weighted sum of the rates, such as the births or the rate of an
age group, then has to first order the log error Σ p(x) (ln f - ln forecast), for each age's share p
of that sum.

What is assumed has no error: an assumed total takes out `level` and `start`, and an assumed mean or
variance takes out the part of `pattern` that would move it.
"""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.projection import learned
from fertifit.core.projection.figures import normalised
from fertifit.core.projection.forecast import ForecastError, age_loadings, year_loadings
from fertifit.core.projection.uncertainty.draws import Central

# Noise in the starting pattern, as a multiple of the variance of the starting level: the peak's
# share rests on the births of the ages around it, about a quarter of all. Set by judgement.
PATTERN_NOISE = 3.0


class ForecastErrors(NamedTuple):
    """Each error's loadings on the shocks.

    Attributes:
        scales, level: `level` has a scale of 1, as (years, year shocks). It is multiplied by the
            lower or the upper of `scales`, which are (2, years).
        start: As (years,), on one shock.
        by_age, by_year: `pattern` is their product, on a shock for each pair of an age shock and a
            year shock. They are (years, single ages, age shocks) and (years, year shocks).
    """

    scales: Array
    level: Array
    start: Array
    by_age: Array
    by_year: Array

    @staticmethod
    def of(central: Central, error: ForecastError) -> "ForecastErrors":
        free = np.isnan(central.targets["tfr"])
        level = year_loadings(error.horizons, learned.LEVEL_ERROR)
        scale = np.sqrt(error.pattern**2 + PATTERN_NOISE * error.start_variance)
        moments = [~np.isnan(central.targets[name]) for name in ("mean_age", "variance")]
        by_age = keeping_moments(central.groups.midpoints, central.singles, *moments)
        by_year = year_loadings(error.horizons.clip(1), learned.PATTERN_ERROR)
        start = np.sqrt(error.start_variance) * free
        return ForecastErrors(
            error.level * free, level, start, scale[:, None, None] * by_age, by_year
        )


def keeping_moments(ages: Array, rates: Array, mean: Mask, variance: Mask) -> Array:
    """`age_loadings` for errors that keep the total, and where True the mean or the variance too.

    They are the residuals of a regression on the powers of age, weighted by fertility. `rates` are
    (..., ages), and `mean` and `variance` are (...).
    """
    shares, loadings = normalised(rates), age_loadings(ages, rates)
    # Moving to a variance keeps the mean, as in `assumptions.tilted`.
    kept = np.stack(np.broadcast_arrays(True, mean | variance, variance), axis=-1)
    powers = ((ages - ages.mean()) / 10)[:, None] ** np.arange(3) * kept[..., None, :]
    weighted = np.swapaxes(powers * shares[..., None], -1, -2)
    slopes = np.linalg.solve(weighted @ powers + 1e-12 * np.eye(3), weighted @ loadings)
    return np.asarray(loadings - powers @ slopes)
