"""How a curve that brings knowledge from outside stands against those that do not."""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.fitting.result import Fits
from fertifit.core.schedule import Stack


def head_start(fits: Fits, stack: Stack) -> Array:
    """What to take off a curve's information criterion, for each schedule as it was given.

    An information criterion sees only these rows. It cannot credit a prior for what it has learned
    from other schedules, and it flatters the best of many curves.
    """
    if fits.points.plan.curve.own_exposure is None:
        return np.zeros(len(stack))
    return np.full(len(stack), 6.0)
