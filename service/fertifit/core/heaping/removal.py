"""Births and women by single age as they would have been without heaping.

With the patterns w in the log of the women and r in that of the rates, the births have w + r.
Heaping moves people by a few years and loses none, so each factor exp(pattern) is divided by its
mean over the ten ages around. Only that factor is taken out: noise and ridges stay.

Women who round their age bring their births with them. So where the share q of a heaped age's
births came from the ages beside it, its rate f is a mixture, which is off by about

    q (a f′ + b f″) / f,   for a mean move of a years and a mean squared move of 2 b.

Both are estimated with r, and taken out too.

The error that is left is the posterior covariance of those weights, less the part that is sampling
noise, which every operation counts already. To it is added what no pattern shows: that people
may round down more often than up.

Arrays are (schedules, AGES), with NaN for an age that is not given.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array, Indices, Mask
from fertifit.core.heaping.detection import (
    DECADES,
    EVIDENT,
    LEAST_IN_RATES,
    LEAST_IN_WOMEN,
    WAVES,
    Found,
    by_digit,
    find,
    is_peaked,
    size_of,
    suspects,
)
from fertifit.core.heaping.series import AGES, Fit, Patterns, Series, Stated, fit
from fertifit.core.prior import times

# The standard deviations of a and b. Rounding to the nearest five years has b = 1.25.
MEAN_MOVE, SQUARED_MOVE = 0.3, 1.25
# For a pattern of size 1, the standard deviations of what it does not show: a shift of all ages,
# in years; and the log of the level, with counts and with rates alone.
SHIFT, LEVEL, LEVEL_OF_RATES = 0.25, 0.02, 0.3
# The same, of its slow wave and of its growth in ten years of age.
WAVE, GROWTH = 0.12, 0.1
# From this size on, all the roughness that is left in the rates may be heaping too.
IRREGULAR = 0.3
# People round their age by up to so many years.
END_AGES = 2
# Schedules at a time, which bounds memory.
CHUNK = 64


def _ten_around(before: int) -> Array:
    first = np.clip(AGES - before, AGES[0], AGES[-10])[:, None]
    return np.asarray(((first <= AGES) & (first + 10 > AGES)) / 10)


# Twice, so that it is centred, and leaves no ripple where heaping grows with age.
_DECADE_MEAN = (_ten_around(5) @ _ten_around(4)).T


class Unheaped(NamedTuple):
    """One schedule: what its `women` and its `rates` are to be multiplied by.

    The error of the log rates has the covariance diag(own) + root rootᵀ.
    """

    women: Array
    rates: Array
    own: Array
    root: Array


def without_heaping(stated: Stated, wholes: Sequence[Indices] = ()) -> dict[int, Unheaped]:
    """The schedules that are heaped, by their line.

    Each of `wholes` numbers the sets of schedules that were gathered alike, such as the areas of a
    year. A set's sum can show a pattern that its small parts cannot, and they then start from it.
    """
    count = len(stated.rates)
    shared, digits = np.zeros((2, count, len(AGES))), np.zeros(count, int)
    for sets in wholes:
        is_several = np.bincount(sets)[sets] > 1
        parts = np.flatnonzero(is_several & ~shared.any(axis=(0, 2)))
        sets = np.unique(sets[parts], return_inverse=True)[1]
        whole = _summed(stated.take(parts), sets)
        for lines, women, rates in _heaped(whole, np.flatnonzero(suspects(whole))):
            for n, line in enumerate(lines):
                shared[:, parts[sets == line]] = np.array([[women.pattern[n]], [rates.pattern[n]]])
                digits[parts[sets == line]] = rates.digit[n]
    in_whole = shared.any(axis=(0, 2))
    found: dict[int, Unheaped] = {}
    for lines, women, rates in _heaped(stated, np.flatnonzero(suspects(stated) & ~in_whole)):
        found |= _removed(stated, lines, women, rates, is_shared=False)
    for lines in _chunks(np.flatnonzero(in_whole)):
        women, rates = (Found(np.zeros(len(lines)), each[lines], digits[lines]) for each in shared)
        found |= _removed(stated, lines, women, rates, is_shared=True)
    return found


def _chunks(lines: Indices) -> Iterator[Indices]:
    return (lines[first : first + CHUNK] for first in range(0, len(lines), CHUNK))


def _summed(parts: Stated, sets: Indices) -> Stated:
    """An age that some parts lack must not look like a trough in the sum of their women."""
    known = ~np.isnan(parts.rates)

    def total(values: Array) -> Array:
        sums = np.zeros((sets.max(initial=-1) + 1, len(AGES)))
        np.add.at(sums, sets, np.where(known, values, 0))
        return sums

    weights = np.nan_to_num(parts.sample, nan=1)
    usual = np.nansum(parts.women, axis=1, keepdims=True) / known.sum(axis=1, keepdims=True)
    with np.errstate(invalid="ignore"):
        women = total(parts.women) / total(usual) * total(usual).max(axis=1, keepdims=True)
        return Stated(total(parts.rates * weights) / total(weights), women, total(parts.sample))


def _heaped(stated: Stated, lines: Indices) -> Iterator[tuple[Indices, Found, Found]]:
    """Those of the lines that are heaped, a few at a time, with their women and their rates."""
    for some in _chunks(lines):
        own = stated.take(some)
        rates, women = map(find, Series.both(own))
        # Two small cohorts, ten or twenty years apart, are no heaps.
        has_heaps = women.pattern.max(axis=1) > -women.pattern.min(axis=1) / 2
        in_women = (women.evidence > EVIDENT) & has_heaps
        women = women._replace(pattern=women.pattern * in_women[:, None])
        # Heaped women make it likely that the rates are heaped too, and on the same digits.
        in_rates = rates.evidence > np.where(in_women, 0, EVIDENT)
        rates = rates._replace(digit=np.where(in_rates, rates.digit, women.digit))
        if (kept := _matters(own, women.pattern, rates.pattern * in_rates[:, None])).any():
            yield some[kept], women.take(kept), rates.take(kept)


def _matters(stated: Stated, in_women: Array, in_rates: Array) -> Mask:
    return (size_of(in_rates, stated.rates) > LEAST_IN_RATES) | (
        size_of(in_women, stated.women) > LEAST_IN_WOMEN
    )


def _refit(series: Series, first: Found, is_shared: bool, *others: Patterns) -> tuple[Fit, Array]:
    """With a strength that varies by age; and the pattern that it started from, if any."""
    start, pattern = first.pattern * is_shared, first.pattern[..., None]
    patterns = by_digit(first.digit)
    wave = WAVES[first.digit] * size_of(first.pattern, series.loading)[:, None, None]
    if is_shared:
        patterns = [Patterns(pattern, 0.2), *(each._replace(usual=0.01) for each in patterns)]
    series = series._replace(logs=series.logs - start * series.loading)
    patterns += [Patterns(wave, WAVE, is_learned=False), Patterns(pattern * DECADES, GROWTH)]
    patterns += [Patterns(pattern * (DECADES**2 - 1) / 2, GROWTH, is_learned=False)]
    return fit(series, [*patterns, *others]), start


def _factor(pattern: Array) -> Array:
    """Stated over true counts."""
    return np.asarray(np.exp(pattern) / (np.exp(pattern) @ _DECADE_MEAN))


def _in_women(series: Series, first: Found, is_shared: bool) -> tuple[Array, Array]:
    """Their pattern, and the factor by which the ages at the table's ends depart from it.

    The pattern breaks there if nobody could round across an end, as when only women of 15 to 49
    were asked.
    """
    ranks = series.known.cumsum(axis=1)
    inwards = [ranks * series.known, (ranks[:, -1:] + 1 - ranks) * series.known]
    is_end = np.dstack([each == rank + 1 for each in inwards for rank in range(END_AGES)])
    ends = is_end * size_of(first.pattern, series.loading)[:, None, None]
    fitted, start = _refit(series, first, is_shared, Patterns(ends, 1, is_learned=False))
    at_ends = times(ends, fitted.weights[:, -ends.shape[2] :])
    pattern = (start + fitted.pattern - at_ends) * first.pattern.any(axis=1, keepdims=True)
    return pattern, np.exp(at_ends)


def _removed(
    stated: Stated, lines: Indices, women: Found, rates: Found, is_shared: bool
) -> dict[int, Unheaped]:
    """From the patterns that were first found in these lines or, if `is_shared`, in their whole."""
    stated = stated.take(lines)
    of_rates, of_women = Series.both(stated)
    in_women, at_ends = _in_women(of_women, women, is_shared)
    # With rates alone, dips at the preferred ages are heaps of women, and peaks heaps of births.
    has_women = of_women.known.any(axis=1)
    by_women = (~has_women & ~is_peaked(rates.pattern, rates.digit))[:, None]

    smooth = fit(of_rates, by_digit(rates.digit), rounds=3).smooth
    slope = np.gradient(smooth, axis=1)
    heaps = _factor((in_women + rates.pattern) * ~by_women)
    # q: the usual age gains nobody, so whatever an age has beyond that has come from elsewhere.
    arrived = np.maximum(1 - np.median(heaps, axis=1, keepdims=True) / heaps, 0)
    mixing = [MEAN_MOVE * slope, SQUARED_MOVE * (np.gradient(slope, axis=1) + slope**2)]
    mixture = Patterns(np.dstack(mixing) * arrived[..., None], 1, is_learned=False)
    fitted, start = _refit(of_rates, rates, is_shared, Patterns(in_women[..., None], 0.5), mixture)
    mixed = times(mixture.columns, fitted.weights[:, -len(mixing) :])
    in_rates = start + fitted.pattern - mixed
    in_women = np.where(by_women, -in_rates, in_women)
    heaps = _factor(in_women + in_rates)
    gathered = _factor(in_women)
    for_women, for_rates = _keeping_totals(
        stated, 1 / (gathered * at_ends), gathered / heaps / np.exp(mixed)
    )

    size, of_births = size_of(in_rates, stated.rates), size_of(in_women + in_rates, stated.rates)
    # Rates alone do not show the heaping that cancels out in them, whose size times theirs is the
    # error of their level.
    level = LEVEL * size_of(in_women, stated.rates) + LEVEL_OF_RATES * size * ~has_women
    strength = np.maximum(of_births, size)
    unseen = SHIFT * strength[:, None] * slope, level[:, None] + 0 * slope
    root = np.dstack([_error_root(of_rates, fitted), *unseen])
    # Heaping is not quite regular, so the stronger it is, the less is any roughness to be believed.
    own = fitted.roughness * np.minimum(strength / IRREGULAR, 1)[:, None]
    # A part that is large enough to show that it is not heaped like its whole is left alone.
    kept = _matters(stated, in_women, in_rates) | (not is_shared)
    each = zip(lines.tolist(), kept, for_women, for_rates, own, root, strict=True)
    return {line: Unheaped(*found) for line, is_kept, *found in each if is_kept}


def _keeping_totals(stated: Stated, for_women: Array, for_rates: Array) -> tuple[Array, Array]:
    """The factors, adjusted to keep the sums of the women and of the births.

    Women also round their age across the table's ends, so those who are left over belong near the
    ends. Spread over all ages, they would move every rate.
    """
    women = np.nan_to_num(stated.women)
    ages = np.where(women > 0, AGES, AGES.mean())
    first, last = ages.min(axis=1, keepdims=True), ages.max(axis=1, keepdims=True)
    ends = ((2 * ages - first - last) / (last - first + TINY)) ** 4

    def ratio(wanted: Array, found: Array) -> Array:
        return np.asarray((wanted.sum(axis=1) + TINY) / (found.sum(axis=1) + TINY))[:, None]

    left_over = (women * (1 - for_women)).sum(axis=1) / ((women * ends).sum(axis=1) + TINY)
    for_women = for_women * np.exp(left_over[:, None] * ends)
    for_women *= ratio(women, women * for_women)
    births = np.nan_to_num(stated.rates * women)
    return for_women, for_rates * ratio(births, births * for_women * for_rates)


def _error_root(series: Series, fitted: Fit) -> Array:
    """(schedules, AGES, columns), from the covariance of the weights in units of their prior's."""
    columns = fitted.columns * np.sqrt(fitted.variances)[:, None]
    shown = columns * series.loading[..., None]
    gain = fitted.precision @ shown
    # The noise of rates alone is judged later, from rates that have lost some of it.
    counted = fitted.noise * series.is_counted[:, None]
    covariance = np.eye(columns.shape[2]) - gain.mT @ (shown + gain * counted[..., None])
    spreads, axes = np.linalg.eigh(covariance)
    return np.asarray(columns @ axes * np.sqrt(spreads.clip(0))[:, None])
