"""Whether a mixture's components are two humps, or merely two halves of one.

Two bells fit one skewed hump better than any single curve does, so a better fit is not enough.
The mixture must also show a dent, which no single hump has.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc, fdtrc

from fertifit.core.arrays import Array, Mask
from fertifit.core.curves.base import Curve
from fertifit.core.curves.gamma import GAMMA
from fertifit.core.curves.peristera_kostaki import MODEL_1
from fertifit.core.fitting.search import Search

SINGLE_HUMPS = (MODEL_1, GAMMA)
GRID_STEP = 0.5
LEAST_DENT = 0.01
FALSE_ALARM = 0.02


class Dent(NamedTuple):
    depth: Array
    """As a share of the peak rate."""
    age: Array


def dent(curve: Curve, parameters: Array, first: float, last: float) -> Dent:
    """The deepest sag below a geometric chord. A single hump is log-concave, and has none."""
    ages = np.arange(first, last, GRID_STEP)
    rates = np.maximum(curve.at(ages, parameters), 0)
    sag = np.zeros_like(rates)
    for reach in (4, 6, 8, 11):
        chord = np.sqrt(rates[:, : -2 * reach] * rates[:, 2 * reach :])
        sag[:, reach:-reach] = np.maximum(sag[:, reach:-reach], chord - rates[:, reach:-reach])
    return Dent(sag.max(axis=1) / rates.max(axis=1), ages[sag.argmax(axis=1)])


def chance_of_one_hump(plain: Search, fitted: Array) -> Array:
    """The p-value of the gain in squared error from the best single hump to `fitted`."""
    stack = plain.stack
    single = np.min([plain.by_default(curve).cost[:, 0] for curve in SINGLE_HUMPS], axis=0)
    sse = ((stack.rates - fitted) ** 2).sum(axis=1)
    gain = np.maximum(single - sse, 0)
    # Noise is greatest at the peak, which is also where a second component would take it up.
    height = np.maximum(fitted, 0)
    if stack.exposure is not None:
        noise = (height * height / stack.exposure).sum(axis=1) / height.sum(axis=1)
        return np.asarray(chdtrc(3, gain / noise))
    relative = height / stack.layout.width
    rows = relative.sum(axis=1) ** 2 / (relative**2).sum(axis=1)
    left = np.maximum(rows - 6, 1e-3)
    return np.asarray(fdtrc(3, left, gain / 3 / (sse / left)))


def has_two_humps(curve: Curve, parameters: Array, fitted: Array, plain: Search) -> Mask:
    ages = plain.stack.layout.midpoints
    dented = dent(curve, parameters, ages[0] - 0.5, ages[-1] + 1).depth >= LEAST_DENT
    return dented & (chance_of_one_hump(plain, fitted) < FALSE_ALARM) if dented.any() else dented
