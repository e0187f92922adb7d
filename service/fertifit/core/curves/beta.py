"""The beta density (Hoem et al. 1981), and Pearson's type I (Mitra and Romaniuk 1973, section 1).

    f(x) = R z^(A - 1) (1 - z)^(B - 1) / (Β(A, B) (beta - alpha)), z = (x - alpha) / (beta - alpha)
    mean = alpha + (beta - alpha) A / (A + B)
    variance = (beta - alpha)² A B / ((A + B)² (A + B + 1))

f is 0 outside 0 < z < 1. Type I is the same curve with exponents m1 = A - 1 and m2 = B - 1, and its
ends held unless a request frees them. The solver steps in total, mean, standard deviation and the
two ends. Ages x and parameters broadcast as `base` describes.
"""

from collections.abc import Iterable

import numpy as np
from scipy.special import betaln, digamma

from fertifit.core.arrays import Array
from fertifit.core.curves.base import (
    MOMENTS,
    NOT_NEGATIVE,
    POSITIVE,
    Columns,
    Curve,
    Evaluation,
    Form,
    Nested,
    Parameter,
    Reparametrisation,
    level,
)
from fertifit.core.curves.starts import ScheduleMoments, from_moments
from fertifit.core.solver import DifferenceBound

Age = Array | float
# Added to type I's parameters, this gives the beta curve's.
EXPONENT_SHIFT = np.array([0, 1, 1, 0, 0])


def rate(x: Array, R: Array, A: Array, B: Array, alpha: Array, beta: Array) -> Evaluation:
    """The beta curve and its derivatives."""
    span = beta - alpha
    inside = (x > alpha) & (x < beta)
    z = np.where(inside, (x - alpha) / span, 0.5)
    log_z, log_rest = np.log(z), np.log1p(-z)
    unit = inside * np.exp((A - 1) * log_z + (B - 1) * log_rest - betaln(A, B)) / span
    f = R * unit

    def derivatives() -> list[Array]:
        both, per_year = digamma(A + B), f / span
        return [
            unit,
            f * (log_z + (both - digamma(A))),
            f * (log_rest + (both - digamma(B))),
            per_year * (A + B - 1 - (A - 1) / z),
            per_year * ((B - 1) / (1 - z) - (A + B - 1)),
        ]

    return f, derivatives


def pearson_rate(x: Array, R: Array, m1: Array, m2: Array, start: Array, end: Array) -> Evaluation:
    """Pearson's type I and its derivatives."""
    return rate(x, R, m1 + 1, m2 + 1, start, end)


def from_mean_and_sd(total: Array, mean: Array, sd: Array, alpha: Age, beta: Age) -> Columns:
    """(R, A, B, alpha, beta) of the beta curve with these moments and ends."""
    size = (mean - alpha) * (beta - mean) / sd**2 - 1
    place = (mean - alpha) / (beta - alpha)
    return total, size * place, size * (1 - place), alpha, beta


def _mean_and_sd(R: Array, A: Array, B: Array, alpha: Array, beta: Array) -> Columns:
    scale = (beta - alpha) / (A + B)
    return R, alpha + A * scale, scale * np.sqrt(A * B / (A + B + 1)), alpha, beta


def _moments(R: Array, A: Array, B: Array, alpha: Array, beta: Array) -> Columns:
    _, mean, sd, *_ = _mean_and_sd(R, A, B, alpha, beta)
    return R, alpha + (beta - alpha) * np.clip((A - 1) / (A + B - 2), 0, 1), mean, sd**2


def _from_moments(total: Array, mode: Array, mean: Array, variance: Array, end: Array) -> Columns:
    """Four moments leave one of five parameters open, so either end of the span is given too."""
    to_mean, to_mode = mean - end, mode - end
    size = (to_mean * (2 * to_mode - to_mean) - variance) / (variance - to_mean * (mean - mode))
    other = end + to_mean * size - to_mode * (size - 2)
    ends = np.minimum(end, other), np.maximum(end, other)
    return from_mean_and_sd(total, mean, np.sqrt(variance), *ends)


def _pearson_form(R: Array, m1: Array, m2: Array, start: Array, end: Array) -> Columns:
    """The modal rate y0, and the years a1 and a2 from the mode to each end."""
    a1 = (end - start) * m1 / (m1 + m2)
    return pearson_rate(start + a1, R, m1, m2, start, end)[0], a1, end - start - a1


def _as_pearson(beta_parameters: Columns) -> Columns:
    R, A, B, alpha, beta = beta_parameters
    return R, A - 1, B - 1, alpha, beta


def _guesses(moments: ScheduleMoments) -> Iterable[Columns]:
    """Curves with the data's moments, and ends `lead` and `tail` sd from the mean.

    The pairs were set by judgement, to span both directions of skew; see `starts`.
    """
    for lead, tail in (
        (30, 3.5),
        (30, 30),
        (2.6, 2.6),
        (2.3, 30),
        (1.9, 3.2),
        (1.55, 3.2),
        (1.6, 12),
        (2.4, 1.6),
    ):
        alpha = np.clip(moments.mean - lead * moments.sd, 0, 20)
        beta = np.clip(moments.mean + tail * moments.sd, 35, 200)
        yield from_mean_and_sd(moments.total, moments.mean, moments.sd, alpha, beta)


def _pearson_guesses(moments: ScheduleMoments) -> Iterable[Columns]:
    yield _as_pearson(from_mean_and_sd(moments.total, moments.mean, moments.sd, 15.0, 50.0))
    yield moments.total, 2.0, 3.0, 15.0, 50.0


PEARSON_1 = Curve(
    "pearson_1",
    "Pearson I",
    "y0 (1 + u / a1)^m1 (1 - u / a2)^m2, where u = x - start - a1, a1 + a2 = end - start, "
    "m1 / a1 = m2 / a2, and the area is R",
    "Mitra and Romaniuk 1973; Mitra 1967",
    (
        level("R"),
        Parameter("m1", "Exponent of the rise", 0, 499, NOT_NEGATIVE),
        Parameter("m2", "Exponent of the fall", 0, 499, NOT_NEGATIVE),
        Parameter("start", "First age of childbearing", 0, 20, held_at=15),
        Parameter("end", "Last age of childbearing", 35, 200, held_at=50),
    ),
    pearson_rate,
    from_moments(_pearson_guesses),
    difference_bounds=(DifferenceBound(3, 4, 1),),
    reparametrisation=Reparametrisation(
        lambda R, m1, m2, *span: _mean_and_sd(R, m1 + 1, m2 + 1, *span),
        lambda *moments: _as_pearson(from_mean_and_sd(*moments)),
    ),
    derived=Form(("y0", "a1", "a2"), _pearson_form),
    special_estimators=("moments", "four_moments", "mean_and_mode", "mode_and_peak"),
)

BETA = Curve(
    "beta",
    "Beta",
    "R (x - alpha)^(A - 1) (beta - x)^(B - 1) / (Β(A, B) (beta - alpha)^(A + B - 1)), "
    "between alpha and beta",
    "Hoem et al. 1981",
    (
        level("R"),
        Parameter("A", "Shape of the rise", 1, 500, POSITIVE),
        Parameter("B", "Shape of the fall", 1, 500, POSITIVE),
        Parameter("alpha", "Lower end of the curve", 0, 20),
        Parameter("beta", "Upper end; often far beyond any age of childbearing", 35, 200),
    ),
    rate,
    from_moments(_guesses),
    nested=(Nested(PEARSON_1, lambda fits, _: fits + EXPONENT_SHIFT),),
    difference_bounds=(DifferenceBound(3, 4, 1),),
    reparametrisation=Reparametrisation(_mean_and_sd, from_mean_and_sd),
    derived=Form(MOMENTS, _moments),
    alternatives=(
        Form((*MOMENTS, "alpha"), _from_moments),
        Form((*MOMENTS, "beta"), _from_moments),
    ),
    special_estimators=("moments",),
)
