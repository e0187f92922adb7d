"""The product of marriage, natural fertility and birth control (Coale and Trussell 1974).

    f(x) ∝ G(x) n(x) exp(m v(x)), scaled so that ages 12 to 49 sum to R
    G(x) = Q(s, exp(-0.2881 u)) - Q(s, exp(0.2881 × 6.06)), u = (x - a0) / k - 6.06

n and v are the standards in `constants`, linear between midpoints. G is the share ever married
(Coale and McNeil 1972), and 0 before a0; Q is the regularised upper incomplete gamma function, and
s = 0.174 / 0.2881. The adjusted curve (Kosmas 2005, section 5.5) has, from age 15 to 20,

    f(x) = f(20) ((x - 15) / 5)^r, r = max(5 f(20) / (the plain curve's fertility before 20) - 1, 0)

Ages x and parameters broadcast as `base` describes.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
import scipy
from scipy.special import gamma, gammaincc

from fertifit.core.arrays import Array
from fertifit.core.curves.base import POSITIVE, Curve, Evaluation, Parameter, level
from fertifit.core.curves.constants import CONTROL_PATTERN, NATURAL_FERTILITY
from fertifit.core.curves.starts import from_grid

MIDPOINTS = np.arange(12.5, 50)
# The standard of first marriage (Coale and McNeil 1972).
DECAY, CENTRE = 0.2881, 6.06
SHAPE = 0.174 / DECAY
# In years of the standard. The step sets the accuracy of `_marriage_table`; by the end, G is
# constant to double precision.
TABLE_STEP, TABLE_END = 1 / 64, 200


def natural_fertility(x: Array) -> Array:
    """n at exact ages, falling to 0 at 11.5 and 50.5."""
    return np.interp(x, np.arange(11.5, 51), (0, *NATURAL_FERTILITY, 0))


@cache
def _marriage_table() -> Array:
    """Cubic pieces of the standard's share ever married, good to 1e-12.

    The incomplete gamma function behind it would take nine tenths of a fit's time.
    """
    years = np.arange(0, TABLE_END + 2 * TABLE_STEP, TABLE_STEP)
    z = np.exp(-DECAY * (years - CENTRE))
    married = gammaincc(SHAPE, z) - gammaincc(SHAPE, z[0])
    density = DECAY / gamma(SHAPE) * z**SHAPE * np.exp(-z)
    return np.asarray(scipy.interpolate.CubicHermiteSpline(years, married, density).c)


def ever_married(x: Array, a0: Array, k: Array) -> Evaluation:
    """G and its derivatives by a0 and k."""
    years = np.fmin(np.fmax((x - a0) / k, 0), TABLE_END)
    piece = (years * (1 / TABLE_STEP)).astype(np.intp)
    t = years - piece * TABLE_STEP
    cubic, square, linear, constant = _marriage_table().take(piece, axis=1)

    def derivatives() -> list[Array]:
        by_a0 = (years > 0) * (linear + t * (2 * square + 3 * t * cubic)) / -k
        return [by_a0, by_a0 * years]

    return constant + t * (linear + t * (square + t * cubic)), derivatives


def _pattern(x: Array, a0: Array, k: Array, m: Array) -> Evaluation:
    married, by_marriage = ever_married(x, a0, k)
    control = np.interp(x, MIDPOINTS, CONTROL_PATTERN)
    marital = natural_fertility(x) * np.exp(m * control)
    f = married * marital
    return f, lambda: [*(marital * slope for slope in by_marriage()), f * control]


def _adjusted_pattern(x: Array, *shape: Array) -> Evaluation:
    """Below 20, a power of the years since 15 that keeps the rate at 20 and the total before."""
    f, by_shape = _pattern(x, *shape)
    young, by_young = _pattern(np.append(MIDPOINTS[:8], 20.0), *shape)
    at_20, before_20 = young[:, -1:], young[:, :-1].sum(axis=1, keepdims=True) + 1e-100
    power = np.maximum(5 * at_20 / before_20 - 1, 0)
    teenage = (x > 15) & (x < 20)
    log_years = np.log(np.where(teenage, (x - 15) / 5, 1.0))
    rise = teenage * np.exp(power * log_years)

    def derivatives() -> list[Array]:
        result = []
        for plain, slope in zip(by_shape(), by_young(), strict=True):
            by_20, by_before = slope[:, -1:], slope[:, :-1].sum(axis=1, keepdims=True)
            by_power = (power > 0) * 5 * (by_20 - at_20 * by_before / before_20) / before_20
            result.append(np.where(x < 20, rise * (by_20 + at_20 * log_years * by_power), plain))
        return result

    return np.where(x < 20, at_20 * rise, f), derivatives


def _scaled(pattern: Callable[..., Evaluation]) -> Callable[..., Evaluation]:
    """The pattern, scaled so that ages 12 to 49 sum to R."""

    def rate(x: Array, R: Array, *shape: Array) -> Evaluation:
        # The ages asked for are mostly the standard's, and need to be computed only once.
        if x.ndim == 1:
            ages = np.union1d(x, MIDPOINTS)
            asked, standard = np.searchsorted(ages, x), np.searchsorted(ages, MIDPOINTS)
        else:
            ages = np.hstack([x, np.broadcast_to(MIDPOINTS, (len(x), len(MIDPOINTS)))])
            asked, standard = np.split(np.arange(ages.shape[1]), [x.shape[1]])
        f, by_shape = pattern(ages, *shape)
        total = f.take(standard, axis=1).sum(axis=1, keepdims=True)
        unit = f.take(asked, axis=1) / total

        def by_one(slope: Array) -> Array:
            by_total = slope.take(standard, axis=1).sum(axis=1, keepdims=True)
            return np.asarray((slope.take(asked, axis=1) - unit * by_total) * (R / total))

        return R * unit, lambda: [unit, *map(by_one, by_shape())]

    return rate


rate, adjusted_rate = _scaled(_pattern), _scaled(_adjusted_pattern)
# Values of R, a0, k and m to try as starts, by judgement; see `starts`. The cost has a corner
# wherever a0 crosses a row's midpoint, so a0 is tried in each year of the usual range.
GRID = (
    None,
    [2, 8, 11.1, 13.1, 14.1, 15.1, 16.1, 17.1, 18.1, 19.1, 20.1, 22.1, 24.1, 27.1],
    np.geomspace(0.12, 8, 12),
    [-0.5, 0, 0.4, 0.8, 1.3, 1.8, 2.4, 3.1, 4, 5.5, 8],
)

COALE_TRUSSELL = Curve(
    "coale_trussell",
    "Coale-Trussell",
    "G(x; a0, k) n(x) exp(m v(x)), scaled so that ages 12 to 49 sum to R",
    "Coale and Trussell 1974",
    (
        level("R"),
        Parameter("a0", "Age at which marriages begin", 0, 30),
        Parameter("k", "Slowness of marriage, against the Swedish standard", 0.05, 10, POSITIVE),
        Parameter("m", "Degree of birth control", -1, 10),
    ),
    rate,
    from_grid(rate, GRID, keep=4),
    special_estimators=("moments", "coale_trussell_matching"),
    has_corners=True,
)

COALE_TRUSSELL_ADJUSTED = replace(
    COALE_TRUSSELL,
    name="coale_trussell_adjusted",
    title="Coale-Trussell, adjusted under age 20",
    formula="coale_trussell from 20 on; below, a power of x - 15 that keeps the rate at 20 and "
    "the fertility before it",
    citation="Coale and Trussell 1974; Kosmas 2005, section 5.5",
    rate=adjusted_rate,
    starts=from_grid(adjusted_rate, GRID, keep=4),
)
