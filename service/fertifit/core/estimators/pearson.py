"""Pearson's type I curve in closed form (Mitra and Romaniuk 1973; Elderton and Johnson 1969).

The curve is proportional to (x - start)^m1 (end - x)^m2. With the span given, its mean and mode

    mean = start + (end - start) (m1 + 1) / (m1 + m2 + 2)
    mode = start + (end - start) m1 / (m1 + m2)

its variance and its peak each give one equation for the exponents, and any two fix them. With
skewness and kurtosis as well, the span follows too. Inputs are (schedules,), and the parameters
R, m1, m2, start and end come back on a last axis.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import betaln, xlogy

from fertifit.core.arrays import Array, Indices
from fertifit.core.curves import EXPONENT_SHIFT, from_mean_and_sd, joined
from fertifit.core.estimators.base import Formula, Specification
from fertifit.core.schedule import ScheduleBatch

Age = Array | float


class Moments(NamedTuple):
    """Of the distribution of births by age, each (schedules,). A normal has kurtosis 3."""

    total: Array
    mean: Array
    variance: Array
    skewness: Array
    kurtosis: Array


def moments_of(batch: ScheduleBatch) -> Moments:
    """Moments of the single years. Those of wider groups get Sheppard's corrections."""
    groups = batch.groups
    mass = batch.rates * groups.width
    total = mass.sum(axis=1)
    shares = mass / total[:, None]
    mean = (shares * groups.centres).sum(axis=1)
    second, third, fourth = (
        (shares * (groups.centres - mean[:, None]) ** power).sum(axis=1) for power in (2, 3, 4)
    )
    squared_width = (shares * groups.width**2).sum(axis=1) / shares.sum(axis=1)
    within = (squared_width - 1) / 12
    second = second - within
    fourth = fourth - 6 * second * within - within * (3 * squared_width - 7) / 20
    return Moments(total, mean, second, third / second**1.5, fourth / second**2)


def kappa(skewness: Array, kurtosis: Array) -> Array:
    """Pearson's criterion: negative for type I."""
    b1, b2 = skewness**2, kurtosis
    return b1 * (b2 + 3) ** 2 / (4 * (4 * b2 - 3 * b1) * (2 * b2 - 3 * b1 - 6))


def _valid(parameters: Array) -> Array:
    return np.where((parameters[..., 1:3] >= 0).all(axis=-1, keepdims=True), parameters, np.nan)


def from_two_moments(total: Array, mean: Array, variance: Array, start: Age, end: Age) -> Array:
    """R, m1, m2, start and end on a last axis; NaN where no one-humped curve has these moments."""
    as_beta = joined(from_mean_and_sd(total, mean, np.sqrt(variance), start, end))
    return _valid(as_beta - EXPONENT_SHIFT)


def from_four_moments(seen: Moments) -> Array:
    """`size` is m1 + m2 + 2 = 6 (β₂ - β₁ - 1) / (6 + 3 β₁ - 2 β₂), and `rise` is m1 + 1."""
    b1, b2 = seen.skewness**2, seen.kurtosis
    size = 6 * (b2 - b1 - 1) / (6 + 3 * b1 - 2 * b2)
    root = np.sqrt(b1 * (size + 2) ** 2 + 16 * (size + 1))
    rise = size / 2 * (1 - (size + 2) * seen.skewness / root)
    length = np.sqrt(seen.variance) * root / 2
    start = seen.mean - length * rise / size
    return _valid(joined((seen.total, rise - 1, size - rise - 1, start, start + length)))


def from_mean_and_mode(total: Array, mean: Array, mode: Array, start: Age, end: Age) -> Array:
    """Each exponent is `per_year` times the years on its side of the mode."""
    per_year = (start + end - 2 * mean) / ((end - start) * (mean - mode))
    exponents = per_year * (mode - start), per_year * (end - mode)
    return _valid(
        joined((total, *(np.where(np.isfinite(m), m, np.nan) for m in exponents), start, end))
    )


def from_mode_and_peak(total: Array, mode: Array, peak: Array, start: Age, end: Age) -> Array:
    """The mode fixes the ratio of the exponents, and the peak rate their sum."""
    place = (mode - start) / (end - start)
    wanted = np.log(peak * (end - start) / total)
    # The peak rises steadily with the sum of the exponents, so bisection finds that sum.
    low, high = np.full_like(wanted, -12), np.full_like(wanted, 12)
    for _ in range(55):
        middle = (low + high) / 2
        m1, m2 = np.exp(middle) * place, np.exp(middle) * (1 - place)
        short = xlogy(m1, place) + xlogy(m2, 1 - place) - betaln(m1 + 1, m2 + 1) < wanted
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return _valid(joined((total, np.where(np.abs(middle) < 11, m1, np.nan), m2, start, end)))


def _mode(batch: ScheduleBatch, spec: Specification) -> Array:
    """The caller's, else the middle of the highest single age, else a parabola's through groups."""
    if spec.options.modal_age is not None:
        return np.full(len(batch), spec.options.modal_age)
    ages = batch.groups.centres
    highest: Indices = batch.rates.argmax(axis=1)
    if max(batch.groups.widths) == 1:
        return ages[highest]
    rows = np.clip(highest, 1, len(ages) - 2)[:, None] + np.arange(-1, 2)
    x = ages[rows]
    slopes = np.diff(np.take_along_axis(batch.rates, rows, axis=1)) / np.diff(x)
    where = (x[:, 1:] + x[:, :-1]) / 2
    vertex = where[:, 0] - slopes[:, 0] * np.diff(where)[:, 0] / np.diff(slopes)[:, 0]
    return np.asarray(np.where(rows[:, 1] == highest, vertex, ages[highest]))


def _span(spec: Specification) -> tuple[float, float]:
    return spec.constraints.lower[3], spec.constraints.lower[4]


def _two_moments(batch: ScheduleBatch, spec: Specification) -> Array:
    return from_two_moments(*moments_of(batch)[:3], *_span(spec))


def _mean_and_mode(batch: ScheduleBatch, spec: Specification) -> Array:
    return from_mean_and_mode(*moments_of(batch)[:2], _mode(batch, spec), *_span(spec))


def _mode_and_peak(batch: ScheduleBatch, spec: Specification) -> Array:
    total, peak = moments_of(batch).total, batch.rates.max(axis=1)
    return from_mode_and_peak(total, _mode(batch, spec), peak, *_span(spec))


def _not_on_span(what: str, spec: Specification, remedy: str = "") -> str:
    start, end = _span(spec)
    return (
        f"No Pearson I curve on ages {start:g} to {end:g} has {what}. {remedy}Move the span with "
        "`parameters`, or use `least_squares`."
    )


def _explain_two(batch: ScheduleBatch, spec: Specification) -> str:
    seen = moments_of(batch)
    return _not_on_span(f"mean {seen.mean[0]:.2f} and variance {seen.variance[0]:.2f}", spec)


def _explain_four(batch: ScheduleBatch, _: Specification) -> str:
    return (
        f"These moments give Pearson's κ = {kappa(*moments_of(batch)[3:])[0]:.3g} and belong to "
        "no one-humped type I curve, which needs κ below 0. Use `moments` or `least_squares`."
    )


def _explain_mode(batch: ScheduleBatch, spec: Specification) -> str:
    mean, middle = moments_of(batch).mean[0], sum(_span(spec)) / 2
    low, high = (_span(spec)[0], mean) if mean < middle else (mean, _span(spec)[1])
    remedy = f"With that mean, `modal_age` must lie between {low:.2f} and {high:.2f}. "
    return _not_on_span(f"mean {mean:.2f} and mode {_mode(batch, spec)[0]:.2f}", spec, remedy)


def _explain_peak(batch: ScheduleBatch, spec: Specification) -> str:
    what = f"a peak of {batch.rates.max():.4g} at age {_mode(batch, spec)[0]:.2f} and this total"
    return _not_on_span(what, spec)


TWO_MOMENTS = Formula(_two_moments, _explain_two)
FOUR_MOMENTS = Formula(
    lambda batch, _: from_four_moments(moments_of(batch)),
    _explain_four,
    diagnostics=lambda batch: {"kappa": kappa(*moments_of(batch)[3:])},
)
MEAN_AND_MODE = Formula(_mean_and_mode, _explain_mode, uses_mode=True)
MODE_AND_PEAK = Formula(_mode_and_peak, _explain_peak, uses_mode=True)
