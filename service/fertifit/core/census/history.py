"""How far the P/F ratios stray from the factor that would put the recent births right.

Parities hold the fertility of past years, less the children whom older women leave out. So the log
ratios at 20-24 to 45-49 are

    θ = ln(true total / reported total) + s e,      s = (total / 4) ^ -SCALE_POWER

where e has Student's distribution about 0, with the matrix S of `learned`. S holds second moments,
not a covariance about a mean, so that ratios which agree are believed as they stand. The level with
the least error is w'θ, with w = S⁻¹ 1 / (1' S⁻¹ 1) (Aitken's generalised least squares). Most of
it lies at 20-24, and a negative weight at 45-49 carries a trend back to the present. Ratios that
disagree more than usual widen the interval, as Student's conditional distribution has it.

Log ratios are (tables, bands), and their covariances (tables, bands, bands).
"""

import numpy as np
from scipy.special import stdtrit

from fertifit.core.arrays import Array
from fertifit.core.census import learned
from fertifit.core.prior import times

# Chosen on the countries from which S is learned: a higher power covers more of the lowest totals,
# and fewer of the highest, which are those that need the method.
FREEDOM, SCALE_POWER = 10, 0.6
USUAL_TOTAL = 4


def scale_at(total: Array) -> Array:
    """s: low fertility swings more, in proportion, and its timing shifts more."""
    return np.asarray((total / USUAL_TOTAL) ** -SCALE_POWER)


def departures() -> Array:
    """S."""
    return np.array(learned.DEPARTURES)


def weights() -> Array:
    """w."""
    precisions = np.linalg.inv(departures()).sum(axis=1)
    return np.asarray(precisions / precisions.sum())


def disagreement(covariance: Array) -> Array:
    """The precision of log ratios with this covariance, if their common level is left free."""
    precision = np.linalg.inv(covariance)
    sums = precision.sum(axis=-1, keepdims=True)
    return np.asarray(precision - sums * sums.mT / sums.sum(axis=-2, keepdims=True))


def method_error(logs: Array, unsure: Array, total: Array, confidence: float) -> Array:
    """Half the width of the interval of w'θ, where θ has these means and `unsure` covariances."""
    spread, variance = departures(), scale_at(total) ** 2
    precision, freedom = disagreement(spread), FREEDOM + len(spread) - 1
    distance = (logs * times(precision, logs)).sum(axis=1) + (precision * unsure).sum(axis=(1, 2))
    variance = (FREEDOM * variance + distance) / freedom / np.linalg.inv(spread).sum()
    return np.asarray(stdtrit(freedom, (1 + confidence) / 2) * np.sqrt(variance))
