"""How, in a comparison, a curve that brings knowledge from outside stands against the others.

The head start is taken off its information criterion. It holds in full up to some number of
births, and falls to 0 in a straight line in their logarithm.
"""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.fitting import Fits
from fertifit.core.schedule import ScheduleBatch

# The head start, the births up to which it holds in full, and those at which it is gone. Set on
# areas simulated from real schedules and from Hadwiger's curve: in a small area the prior is
# nearer the truth than the winner among the other curves, even when one of them is true.
WITH_COUNTS = (40.0, 3_500, 12_000)
# The births behind rates alone are inferred from their roughness, which may have other causes.
WITH_RATES_ALONE = (25.0, 1_000, 5_000)
USUAL_ROWS = 35


def head_start(fits: Fits, batch: ScheduleBatch) -> Array:
    """What to take off a curve's information criterion, for each schedule as it was given.

    An information criterion sees only these rows. It cannot credit a prior for what it has learned
    from other schedules, and it flatters the best of many curves.
    """
    exposure = fits.points.batch.exposure
    if fits.points.spec.curve.prior is None or exposure is None:
        return np.zeros(len(batch))
    full, few, many = WITH_RATES_ALONE if batch.exposure is None else WITH_COUNTS
    births = (exposure * batch.rates).sum(axis=1)
    # It is multiplied by sqrt(35 / n) for n < 35 rows: on few rows the criteria are noisier, and
    # AICc charges far more for a parameter.
    full *= np.sqrt(max(USUAL_ROWS / len(batch.groups), 1))
    return np.asarray(np.interp(np.log(births), np.log([few, many]), (full, 0)))
