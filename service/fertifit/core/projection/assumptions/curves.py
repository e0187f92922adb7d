"""A schedule from a few assumed figures (Mitra and Romaniuk 1973, sections 3 and 8).

On a span of ages from a to b, each family is determined by its mean μ and variance σ². Its mode is

    Pearson I   a + (b - a) m₁ / (m₁ + m₂), with the exponents m₁, m₂ that give μ and σ²
    gamma       μ - σ² / (μ - a)
    Hadwiger    as core.curves derives it

An assumed mode is turned into σ² by bisection. With neither, σ is the usual one at that total
fertility F: s₀ + s₁ log₂(F / 2.1), with (s₀, s₁) = `TYPICAL_SPREAD`, which
benchmarks/tune_projections.py fits by least squares.

Cutting a curve at the span and reading it at single ages moves its moments, so μ and σ² are
corrected by fixed-point iteration until the rates themselves have the assumed ones.

Shapes: figures are (years,), and rates are (years, single ages).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves import GAMMA, HADWIGER, PEARSON_1, Columns, joined
from fertifit.core.errors import InputError
from fertifit.core.estimators import from_two_moments
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.assumptions.reshape import tilted
from fertifit.core.projection.assumptions.targets import Targets
from fertifit.core.projection.figures import shares_of, summary
from fertifit.core.projection.learned import TYPICAL_SPREAD
from fertifit.core.schedule import AgeDefinition, AgeGroups

# All set by judgement. A curve narrower than this falls between the single ages it is read at.
LEAST_VARIANCE = 1.0
# How far a curve may miss the mean, in years, and the variance. A tilt of the rates does the rest.
MEAN_TOLERANCE, VARIANCE_TOLERANCE = 0.1, 0.5


class Span(NamedTuple):
    """The exact ages between which a curve has births."""

    start: float = 15.0
    end: float = 50.0

    def ages(self, definition: AgeDefinition) -> AgeGroups:
        """The single ages whose middles lie within it."""
        midpoint = 0.5 if definition == "completed" else 0.0
        first, last = np.floor(self.start - midpoint) + 1, np.ceil(self.end - midpoint) - 1
        return AgeGroups.single_ages(int(first), int(last), definition)


class Family(NamedTuple):
    """A curve of total 1 that its mean and variance determine, given the span."""

    title: str
    rates: Callable[[Array, Array, Array, Span], Array]
    mode: Callable[[Array, Array, Span], Array]
    widest: Callable[[Array, Span], Array]
    """The variance at which the curve ceases to have a peak inside the span."""


def _pearson(mean: Array, variance: Array, span: Span) -> Array:
    return from_two_moments(np.ones_like(mean), mean, variance, *span)


def _pearson_mode(mean: Array, variance: Array, span: Span) -> Array:
    _, m1, m2, *_ = _pearson(mean, variance, span).T
    return np.asarray(span.start + (span.end - span.start) * m1 / (m1 + m2))


def _pearson_widest(mean: Array, span: Span) -> Array:
    before, after = mean - span.start, span.end - mean
    # Just short of the limit, where rounding could make an exponent negative.
    return np.asarray(
        (1 - 1e-9) * before * after / (1 + (before + after) / np.minimum(before, after))
    )


def _hadwiger(mean: Array, variance: Array) -> Columns:
    return HADWIGER.alternatives[0].convert(1.0, mean, variance)


def _hadwiger_mode(mean: Array, variance: Array, _: Span) -> Array:
    assert HADWIGER.derived is not None
    return np.asarray(HADWIGER.derived.convert(*_hadwiger(mean, variance))[1])


def _gamma_mode(mean: Array, variance: Array, span: Span) -> Array:
    return mean - variance / (mean - span.start)


def _gamma_rates(ages: Array, mean: Array, variance: Array, span: Span) -> Array:
    mode = _gamma_mode(mean, variance, span)
    return GAMMA.at(ages, joined(GAMMA.alternatives[0].convert(1.0, mode, mean, variance)))


FAMILIES = {
    "pearson_1": Family(
        "Pearson I",
        lambda ages, *figures: PEARSON_1.at(ages, _pearson(*figures)),
        _pearson_mode,
        _pearson_widest,
    ),
    "hadwiger": Family(
        "Hadwiger",
        lambda ages, mean, variance, _: HADWIGER.at(ages, joined(_hadwiger(mean, variance))),
        _hadwiger_mode,
        lambda mean, span: (mean**2 - span.start**2) * mean / (3 * span.start),
    ),
    "gamma": Family(
        "gamma", _gamma_rates, _gamma_mode, lambda mean, span: (mean - span.start) ** 2
    ),
}


class AssumedCurves(NamedTuple):
    """One line of rates a year, each with a total of 1, and the mode of each curve."""

    groups: AgeGroups
    rates: Array
    modal_age: Array
    notices: list[Notice]


def curves_from(targets: Targets, model: str, span: Span, ages_as: AgeDefinition) -> AssumedCurves:
    """The curves whose rates at the single ages of the span have the assumed timing."""
    if model not in FAMILIES:
        raise InputError(
            f"Assumptions alone determine only {', '.join(FAMILIES)}. For another curve, give a "
            "`base` to fit it to.",
            "/model",
        )
    family, mean = FAMILIES[model], targets["mean_age"]
    curve = f"{family.title} curve between ages {span.start:g} and {span.end:g}"
    for place in np.flatnonzero((mean < span.start + 2) | (mean > span.end - 2)):
        detail = f"no {curve} has that mean. Keep it from {span.start + 2:g} to {span.end - 2:g}."
        raise targets.refusal(place, detail, "mean_age")
    widest = family.widest(mean, span)
    variance, mode = targets["variance"], targets["modal_age"]
    # The usual variance is kept clear of the limit at which the curve loses its peak. Where known
    # births set the level, it is that at replacement.
    usual = np.minimum(typical_variance(np.nan_to_num(targets["tfr"], nan=2.1)), 0.8 * widest)
    if "modal_age" in targets:
        _check_mode(family, curve, targets, span)
        # Mean and mode in the very middle of the span fit every symmetric Pearson curve.
        symmetric = np.abs(mode - mean) < 1e-6
        mode, variance = np.where(symmetric, np.nan, mode), np.where(symmetric, usual, np.nan)
    elif "variance" in targets:
        for place in np.flatnonzero((variance < LEAST_VARIANCE) | (variance > widest)):
            detail = (
                f"a {curve} with a mean of {mean[place]:.4g} has a variance from "
                f"{LEAST_VARIANCE:g} to {widest[place]:.4g}, in years squared. Choose one in that "
                "range, or move `age_span`."
            )
            raise targets.refusal(place, detail, "variance", "mean_age")
    else:
        variance = usual

    groups = span.ages(ages_as)
    rates, curve_mode = _matched(family, groups, span, mean, mode, variance)
    reached = summary(groups, rates)
    missed = np.abs(reached["mean_age"] - mean) > MEAN_TOLERANCE
    missed |= np.abs(reached["variance"] - targets["variance"]) > VARIANCE_TOLERANCE
    for place in np.flatnonzero(missed):
        detail = (
            f"too much of a {family.title} curve with these figures lies outside ages "
            f"{span.start:g} to {span.end:g}. Give a smaller variance or a mode nearer the mean, "
            "or widen `age_span`."
        )
        raise targets.refusal(place, detail, "mean_age", "modal_age", "variance")
    notices = []
    if "modal_age" not in targets and "variance" not in targets:
        message = (
            f"Only the mean age was given, so the mode was derived ({curve_mode[0]:.1f} in "
            f"{targets.years[0]:.0f}): it is that of the {family.title} curve with the spread "
            "usual at this level of fertility. Give `modal_age` or `variance` to set it yourself."
        )
        notices.append(Notice(Code.MODAL_AGE_DERIVED, message))
    return AssumedCurves(groups, tilted(groups, rates, mean, variance), curve_mode, notices)


def typical_variance(tfr: Array) -> Array:
    """The usual variance of the age at birth, which rises with total fertility."""
    at_replacement, per_doubling = TYPICAL_SPREAD
    return np.asarray((at_replacement + per_doubling * np.log2(tfr.clip(1.5, 7) / 2.1)) ** 2)


def _check_mode(family: Family, curve: str, targets: Targets, span: Span) -> None:
    mean, mode = targets["mean_age"], targets["modal_age"]
    limits = (np.full_like(mean, LEAST_VARIANCE), family.widest(mean, span))
    lowest, highest = np.sort([family.mode(mean, variance, span) for variance in limits], axis=0)
    for place in np.flatnonzero((mode < lowest - 1e-6) | (mode > highest + 1e-6)):
        detail = (
            f"a {curve} with a mean of {mean[place]:.4g} has its mode between "
            f"{np.ceil(100 * lowest[place] - 1e-3) / 100:g} and "
            f"{np.floor(100 * highest[place] + 1e-3) / 100:g}, not at {mode[place]:.4g}. Choose a "
            "mode in that range, or give `variance` in its place. The mode lies on the far side of "
            "the mean from the middle of `age_span`, so a later mode needs an earlier span."
        )
        raise targets.refusal(place, detail, "modal_age", "mean_age")


def _variance_with_mode(family: Family, span: Span, mean: Array, mode: Array) -> Array:
    """By bisection: the wider the curve, the further its mode lies from its mean."""
    low, high = np.full_like(mean, LEAST_VARIANCE), family.widest(mean, span)
    for _ in range(45):
        middle = (low + high) / 2
        narrow = np.abs(family.mode(mean, middle, span) - mean) < np.abs(mode - mean)
        low, high = np.where(narrow, middle, low), np.where(narrow, high, middle)
    return low


def _matched(
    family: Family, groups: AgeGroups, span: Span, mean: Array, mode: Array, variance: Array
) -> tuple[Array, Array]:
    """Rates with the assumed moments, and the mode of the curve that gives them."""
    own_mean, own_variance = mean, variance
    for _ in range(40):
        if (by_mode := ~np.isnan(mode)).any():
            implied = _variance_with_mode(family, span, own_mean, mode)
            own_variance = np.where(by_mode, implied, own_variance)
        own_variance = own_variance.clip(LEAST_VARIANCE / 2, family.widest(own_mean, span))
        rates = shares_of(groups, family.rates(groups.midpoints, own_mean, own_variance, span))
        curve_mode = family.mode(own_mean, own_variance, span)
        reached = summary(groups, rates)
        misses = mean - reached["mean_age"], np.nan_to_num(variance - reached["variance"])
        if np.abs(misses).max() < 1e-7:
            break
        own_mean = (own_mean + misses[0]).clip(span.start + 1, span.end - 1)
        own_variance = own_variance + misses[1]
    return rates, curve_mode
