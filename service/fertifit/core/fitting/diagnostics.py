"""How closely a curve follows a schedule.

For n rows, p effective parameters and log-likelihood L:

    AIC = -2 L + 2 p      BIC = -2 L + p ln n
    AICc = -2 L + 2 p n / (n - p - 1)      (Hurvich and Tsai 1989)

With counts there are also Pearson's χ² = Σ E (y - f)² / f and the deviance. Rates are
(schedules, rows), and each figure is (schedules,), with NaN where it is not defined.
"""

import numpy as np
from scipy.special import chdtrc

from fertifit.core.arrays import Array
from fertifit.core.estimators import Objective, deviance
from fertifit.core.schedule import ScheduleBatch

# In a row where the curve expects less than this many births and there are some, it counts as
# expecting this many. Otherwise one birth beyond the curve's end would make the figures infinite.
LEAST_EXPECTED = 0.001
# With fewer degrees of freedom, the fit all but passes through the rows. What is left is rounding
# and the pull of a penalty, so no figure is given that tests it or divides by them.
LEAST_FREEDOM = 1 - 1e-6


def dissimilarity(observed: Array, fitted: Array, width: Array) -> Array:
    """The per cent of births that must change age group to turn one shape into the other."""
    first, second = (r * width / (r * width).sum(axis=1, keepdims=True) for r in (observed, fitted))
    index: Array = 50 * np.abs(first - second).sum(axis=1)
    return index


def diagnose(
    batch: ScheduleBatch, fitted: Array, parameters: Array, scorer: Objective
) -> dict[str, Array]:
    """`parameters` is their effective number, and `scorer` sets the likelihood of the criteria."""
    rates, rows = batch.rates, len(batch.groups)
    freedom = rows - parameters
    left = np.where(freedom >= LEAST_FREEDOM, freedom, np.nan)
    sse = ((rates - fitted) ** 2).sum(axis=1)
    about_mean = ((rates - rates.mean(axis=1, keepdims=True)) ** 2).sum(axis=1)
    unexplained = sse / np.where(np.ptp(rates, axis=1) > 0, about_mean, np.nan)
    misfit, counted = scorer.minus_twice_log_likelihood(fitted)
    # Through every row, the likelihood has no bound, and no rows are left to charge against it.
    misfit = np.where((sse == 0) & np.isnan(left), np.nan, misfit)
    spare = np.where(counted - parameters > 1 + 1e-6, counted - parameters - 1, np.nan)
    figures = {
        "sse": sse,
        "rmse": np.sqrt(sse / rows),
        "r_squared": 1 - unexplained,
        "adjusted_r_squared": 1 - unexplained * (rows - 1) / left,
        "dissimilarity": dissimilarity(rates, fitted, batch.groups.width),
        "aic": misfit + 2 * parameters,
        "aicc": misfit + 2 * parameters * counted / spare,
        "bic": misfit + np.log(counted) * parameters,
        "effective_parameters": parameters,
        "degrees_of_freedom": np.maximum(freedom, 0),
    }
    if batch.exposure is not None:
        least = np.minimum(rates, LEAST_EXPECTED / batch.exposure)
        expected = np.maximum(fitted, least + 1e-300)
        chi_square = (batch.exposure * (rates - expected) ** 2 / expected).sum(axis=1)
        figures |= {
            "chi_square": chi_square,
            "p_value": chdtrc(left, chi_square),
            "deviance": deviance(rates, expected, batch.exposure),
            "dispersion": chi_square / left,
        }
    return figures
