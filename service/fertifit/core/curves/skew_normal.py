"""The skew-normal density, and its flexible form that can show a second hump.

    f(x) = R (2 / omega) φ(z) Φ(alpha z + beta z³), z = (x - xi) / omega

φ and Φ are the standard normal density and distribution function (Mazzuco and Scarpa 2015; Ma and
Genton 2004). The plain curve has beta = 0, mean xi + omega μ and sd omega sqrt(1 - μ²), where μ =
sqrt(2 / π) alpha / sqrt(1 + alpha²); the solver steps in that mean and sd. The starts were set by
judgement; see `starts`. Ages x and parameters broadcast as `base` describes.
"""

import math
from collections.abc import Iterable

import numpy as np
from scipy.special import ndtr

from fertifit.core.arrays import Array
from fertifit.core.curves.base import (
    Columns,
    Curve,
    Evaluation,
    Nested,
    Parameter,
    Reparametrisation,
    age,
    columns_of,
    joined,
    level,
    spread,
)
from fertifit.core.curves.starts import ScheduleMoments, from_grid, from_moments

CITATION = "Mazzuco and Scarpa 2015"
PARAMETERS = (
    level("R"),
    age("xi", "Location; not the mean"),
    spread("omega", "Scale"),
    Parameter("alpha", "Skewness", -50, 50),
)


def _normal(z: Array) -> Array:
    return np.exp(-z * z / 2) / math.sqrt(2 * math.pi)


def rate(
    x: Array, R: Array, xi: Array, omega: Array, alpha: Array, beta: Array | None = None
) -> Evaluation:
    """The curve and its derivatives: the flexible one if `beta` is given."""
    z = (x - xi) / omega
    bend = 0.0 if beta is None else beta * z * z
    bell, tilt = 2 / omega * _normal(z), z * (alpha + bend)
    unit = bell * ndtr(tilt)
    f = R * unit

    def derivatives() -> list[Array]:
        by_tilt = R * bell * _normal(tilt)
        by_xi = (f * z - by_tilt * (alpha + 3 * bend)) / omega
        slopes = [unit, by_xi, by_xi * z - f / omega, by_tilt * z]
        return slopes if beta is None else [*slopes, by_tilt * z * z * z]

    return f, derivatives


def _lean(alpha: Array | float) -> Array:
    """The mean of the standardised density."""
    lean: Array = np.sqrt(2 / np.pi) * alpha / np.sqrt(1 + alpha**2)
    return lean


def _printed(total: Array, mean: Array, sd: Array, alpha: Array | float) -> Columns:
    omega = sd / np.sqrt(1 - _lean(alpha) ** 2)
    return total, mean - omega * _lean(alpha), omega, alpha


def _centred(R: Array, xi: Array, omega: Array, alpha: Array) -> Columns:
    return R, xi + omega * _lean(alpha), omega * np.sqrt(1 - _lean(alpha) ** 2), alpha


def _guesses(moments: ScheduleMoments) -> Iterable[Columns]:
    # The cost is stationary at alpha = 0, so a start on one side does not reach the other.
    return [_printed(moments.total, moments.mean, moments.sd, alpha) for alpha in (-1.5, 1.5, 6.0)]


SKEW_NORMAL = Curve(
    "skew_normal",
    "Skew-normal",
    "R (2 / omega) φ(z) Φ(alpha z), where z = (x - xi) / omega",
    CITATION,
    PARAMETERS,
    rate,
    from_moments(_guesses),
    reparametrisation=Reparametrisation(_centred, _printed),
    special_estimators=("moments",),
)

FLEXIBLE_SKEW_NORMAL = Curve(
    "flexible_skew_normal",
    "Flexible generalised skew-normal",
    "R (2 / omega) φ(z) Φ(alpha z + beta z³), where z = (x - xi) / omega",
    f"{CITATION}; Ma and Genton 2004",
    (*PARAMETERS, Parameter("beta", "Bend; against the sign of alpha, a second hump", -50, 50)),
    rate,
    from_grid(
        rate,
        [
            None,
            np.arange(18, 39, 1.5),
            [3.5, 4.5, 5.5, 6.5, 8, 10, 12.5],
            [-3, -1.5, -0.7, 0, 0.7, 1.5, 3, 6],
            [-2, -0.5, -0.15, 0.15, 0.5, 2, 10],
        ],
        keep=8,
    ),
    nested=(Nested(SKEW_NORMAL, lambda fits, _: joined([*columns_of(fits), 0.0])),),
)
