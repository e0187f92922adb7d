"""How far the P/F ratios stray from the factor that would put the recent births right.

Parities hold the fertility of past years, less the children whom older women leave out. So the log
ratios at 20-24 to 45-49 are

    θ = ln(true total / reported total) + e,      S = s² PAST + FAULTS

where e has Student's distribution about 0 with the matrix S. PAST is what real histories give, and
FAULTS what misstated ages and dates add. Low fertility swings more, in proportion, so s falls as
the total rises. S holds second moments, not a covariance about a mean, so that ratios which agree
are believed as they stand.

The level with the least error is w'θ, with w = S⁻¹ 1 / (1' S⁻¹ 1) (generalised least squares). Most
of w lies at 20-24, and a negative weight at 45-49 carries a trend back to the present. Ratios that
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
    """s."""
    return np.asarray((total / USUAL_TOTAL) ** -SCALE_POWER)


def departures(total: Array | float = USUAL_TOTAL) -> Array:
    """S, for each total."""
    scale = scale_at(np.asarray(total))[..., None, None]
    return np.asarray(scale**2 * np.array(learned.PAST) + np.array(learned.FAULTS))


def weights(spread: Array) -> Array:
    """w, from S."""
    precisions = np.linalg.inv(spread).sum(axis=-1)
    return np.asarray(precisions / precisions.sum(axis=-1, keepdims=True))


def disagreement(covariance: Array) -> Array:
    """The precision of log ratios with this covariance, if their common level is left free."""
    precision = np.linalg.inv(covariance)
    sums = precision.sum(axis=-1, keepdims=True)
    return np.asarray(precision - sums * sums.mT / sums.sum(axis=-2, keepdims=True))


def method_error(logs: Array, unsure: Array, spread: Array, confidence: float) -> Array:
    """Half the width of the interval of w'θ, where θ has these means and `unsure` covariances."""
    precision, freedom = disagreement(spread), FREEDOM + logs.shape[1] - 1
    distance = (logs * times(precision, logs)).sum(axis=1) + (precision * unsure).sum(axis=(1, 2))
    variance = (FREEDOM + distance) / freedom / np.linalg.inv(spread).sum(axis=(1, 2))
    return np.asarray(stdtrit(freedom, (1 + confidence) / 2) * np.sqrt(variance))
