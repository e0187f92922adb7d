"""The error in births that comes of ageing a count of women by cohort change ratios.

In each year k after the count, the log ratios are out by a lasting error u(k) and by chance:

    ln B(t) - ln forecast(t) = Σ w(t, k) (u(k) + c(t) z(k)),    over the years k before t

w(t, k) is the share of year t's births whose mothers lived through year k. The errors of years
before a mother's birth reach her through `Central.echoed`. u has the variance that `women.ratios`
gives. z is independent from year to year, and
c² = TURNOVER Σ p(x)² / W(x) for each age's share p of the births and its women W.
"""

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.projection.figures import normalised
from fertifit.core.projection.women import TURNOVER, Drift

# The correlation of u from one year to the next. Set by judgement.
PERSISTENCE = 0.95


def women_loadings(drift: Drift, ages: Indices, singles: Array, exposure: Array) -> Array:
    """L as (years, shocks), such that L L' is the covariance of those errors.

    `singles` and `exposure` are (years, `ages`).
    """
    steps = np.arange(np.ceil(drift.horizons.max()))
    since = drift.horizons[:, None] - steps
    shares = normalised(singles * exposure)
    as_old = np.cumsum(np.pad(shares, [(0, 0), (0, 1)])[:, ::-1], axis=1)[:, ::-1]
    lived = since.clip(0, 1) * np.take_along_axis(as_old, np.searchsorted(ages, since), axis=1)
    # The Cholesky factor of the correlations PERSISTENCE^|k - l|.
    lasting = np.tril(PERSISTENCE ** abs(steps[:, None] - steps))
    lasting[:, 1:] *= np.sqrt(1 - PERSISTENCE**2)
    chance = TURNOVER * (shares**2 / (exposure + 1)).sum(axis=1, keepdims=True)
    return np.hstack([np.sqrt(drift.variance) * lived @ lasting, np.sqrt(chance) * lived])
