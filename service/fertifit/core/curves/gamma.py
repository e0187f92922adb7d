"""The gamma density, Pearson's type III (Hoem et al. 1981).

    f(x) = R z^(b - 1) exp(-z) / (c Γ(b)), z = (x - d) / c, and 0 up to d
    mean = d + b c, variance = b c², mode = d + max(b - 1, 0) c

The solver steps in total, mean, standard deviation and d, much as Hoem and Berge (1975) fit in
moments. Ages x and parameters broadcast as `base` describes.
"""

from collections.abc import Iterable

import numpy as np
from scipy.special import digamma, gammaln

from fertifit.core.arrays import Array
from fertifit.core.curves.base import (
    MOMENTS,
    POSITIVE,
    Columns,
    Curve,
    Evaluation,
    Form,
    Parameter,
    Reparametrisation,
    level,
)
from fertifit.core.curves.starts import ScheduleMoments, from_moments


def rate(x: Array, R: Array, b: Array, c: Array, d: Array) -> Evaluation:
    """The gamma curve and its derivatives."""
    inside = x > d
    z = np.where(inside, (x - d) / c, 1.0)
    log_z = np.log(z)
    unit = inside * np.exp((b - 1) * log_z - z - gammaln(b)) / c
    f = R * unit
    return f, lambda: [unit, f * (log_z - digamma(b)), f * (z - b) / c, f * (1 - (b - 1) / z) / c]


def _printed(total: Array, mean: Array, sd: Array, d: Array | float) -> Columns:
    """(R, b, c, d) of the curve with these moments and this origin."""
    return total, ((mean - d) / sd) ** 2, sd**2 / (mean - d), d


def _from_moments(total: Array, mode: Array, mean: Array, variance: Array) -> Columns:
    return _printed(total, mean, np.sqrt(variance), mean - variance / (mean - mode))


def _guesses(moments: ScheduleMoments) -> Iterable[Columns]:
    """Curves with the data's moments, and an origin `lead` sd before the mean.

    The leads were set by judgement, from the least skew allowed to a strong one; see `starts`.
    """
    for lead in (30, 2.6, 1.9, 1.5):
        origin = np.clip(moments.mean - lead * moments.sd, 0, 20)
        yield _printed(moments.total, moments.mean, moments.sd, origin)


GAMMA = Curve(
    "gamma",
    "Gamma (Pearson III)",
    "R (x - d)^(b - 1) exp(-(x - d) / c) / (Γ(b) c^b), and 0 up to d",
    "Hoem et al. 1981",
    (
        level("R"),
        Parameter("b", "Shape", 1, domain=POSITIVE),
        Parameter("c", "Scale, in years", 0.001, domain=POSITIVE),
        Parameter("d", "Origin", 0, 20),
    ),
    rate,
    from_moments(_guesses),
    reparametrisation=Reparametrisation(
        lambda R, b, c, d: (R, d + b * c, np.sqrt(b) * c, d), _printed
    ),
    derived=Form(
        MOMENTS, lambda R, b, c, d: (R, d + np.maximum(b - 1, 0) * c, d + b * c, b * c**2)
    ),
    alternatives=(Form(MOMENTS, _from_moments),),
    special_estimators=("moments",),
)
