"""Whether a series has a pattern by last digit, and whether it is large enough to matter.

The evidence is the log of the ratio of two likelihoods: with the patterns, and without. Both have
the same ridges, and both leave out the three ages around the one that stands out most, since what
is periodic does not rest on one place. That takes a millisecond, so a quick screen comes first.
"""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array, Indices, Mask
from fertifit.core.heaping.series import AGES, Patterns, Series, Stated, fit, running_mean
from fertifit.core.interrupt import checkpoint
from fertifit.core.prior import times

# Fewer single ages than this hold too few round ones.
FEWEST_AGES = 15
# The log evidence that is needed, and what a preferred digit other than 0 needs beyond it.
EVIDENT, OTHER_DIGIT = 6.0, 2.0
# In choosing the digit, the score of 0 is multiplied by this.
FAVOUR_FOR_0 = 1.5
# The least size of a pattern that is claimed, as the root mean square of its logs. Real cohorts
# differ far more in their women than in their rates.
LEAST_IN_RATES, LEAST_IN_WOMEN = 0.03, 0.07
# The screen passes a series if one usual pattern, or ten free digits, explain this share of its
# roughness; and, with counts, so many times the variance of their noise.
BY_ONE, BY_TEN = (0.4, 12.0), (0.8, 25.0)
# The share of a pattern's size that must show through the screen's filter.
SHOWS = 0.65
# So many keep the screen's arrays in cache.
SCREENED_TOGETHER = 256


def _scaled(by_digit: Array) -> Array:
    """Columns of ten digits, with a mean of 0 and together a mean square of 1."""
    centred = by_digit.reshape(10, -1) - by_digit.mean(axis=0)
    return np.asarray(centred / np.sqrt((centred**2).sum() / 10))


_DIGIT = np.eye(10)
# One wave in ten years is much like the real shape of a schedule, so the data hardly show it. A
# heap that draws on the nearest ages has none, and one that draws on all has it. These have half.
_WAVE = np.cos(np.pi / 5 * (np.arange(10)[:, None] - np.arange(10))) / 5
_HEAP = _DIGIT - _WAVE / 2
# As (preferred digit, AGES, columns). Rounding the year of birth prefers a digit other than 0.
_FIVES, _TENS, _ANY, WAVES = (
    _scaled(by_digit)[(AGES - np.arange(10)[:, None]) % 10]
    for by_digit in (_HEAP[0] + 0.7 * _HEAP[5], _HEAP[0], _HEAP, _WAVE[0])
)
_EVEN = 1.0 - 2 * (AGES[:, None] % 2)
_USUAL = np.hstack([*_FIVES, *_TENS, _EVEN])
DECADES = (AGES[:, None] - 30) / 10


class Found(NamedTuple):
    """For each series: the log evidence, the pattern in its logs, and the digit it prefers."""

    evidence: Array
    pattern: Array
    digit: Indices

    def take(self, lines: Mask) -> "Found":
        return Found._make(field[lines] for field in self)


def by_digit(digit: Indices) -> list[Patterns]:
    """On 0 and 5, the same growing with age, on 0, on even digits, and on any."""
    return [
        Patterns(_FIVES[digit], 0.1),
        Patterns(_FIVES[digit] * DECADES, 0.02),
        Patterns(_TENS[digit], 0.02),
        Patterns(np.tile(_EVEN, (len(digit), 1, 1)), 0.02),
        Patterns(_ANY[digit], 0.01),
    ]


def size_of(pattern: Array, weights: Array) -> Array:
    """Its root mean square. A weight may be NaN."""
    weights = np.nan_to_num(weights)
    return np.asarray(np.sqrt((pattern**2 * weights).sum(axis=1) / (weights.sum(axis=1) + TINY)))


def is_peaked(pattern: Array, digit: Indices) -> Mask:
    """Whether the preferred ages stand above the others."""
    return np.asarray((pattern * (_FIVES[digit] + _EVEN / 2)[..., 0]).sum(axis=1) > 0)


def suspects(stated: Stated) -> Mask:
    """The schedules that may be heaped."""
    passed = np.zeros(len(stated.rates), bool)
    for first in range(0, len(passed), SCREENED_TOGETHER):
        checkpoint()
        some = slice(first, first + SCREENED_TOGETHER)
        rates, women = Series.both(stated.take(some))
        passed[some] = _screened(rates, LEAST_IN_RATES) | _screened(women, LEAST_IN_WOMEN)
    return passed


def _screened(series: Series, least: float) -> Mask:
    rough = series.logs
    for _ in range(3):
        rough = rough - running_mean(rough, series.known)
    weights = series.loading**4 / (series.noise + least**2 / 4)
    weighted, digits = weights * rough, _DIGIT[AGES % 10]
    by_one = ((weighted @ _USUAL) ** 2 / (weights @ _USUAL**2 + TINY)).max(axis=1)
    by_ten = ((weighted @ digits) ** 2 / (weights @ digits + TINY)).sum(axis=1)
    whole = (weighted * rough).sum(axis=1)
    passes = [
        explained > np.maximum(share * whole, beyond_noise * series.is_counted)
        for explained, (share, beyond_noise) in ((by_one, BY_ONE), (by_ten, BY_TEN))
    ]
    is_large = by_ten > (SHOWS * least) ** 2 * weights.sum(axis=1)
    return np.asarray(np.any(passes, axis=0) & is_large & (series.known.sum(axis=1) >= FEWEST_AGES))


def find(series: Series) -> Found:
    """A series that the screen does not pass has no pattern."""
    count, lines = len(series.logs), np.flatnonzero(_screened(series, LEAST_IN_RATES))
    found = Found(np.full(count, -np.inf), np.zeros_like(series.logs), np.zeros(count, int))
    if len(lines):
        for column, own in zip(
            found, _weighed(Series._make(f[lines] for f in series)), strict=True
        ):
            column[lines] = own
    return found


def _weighed(series: Series) -> Found:
    plain = fit(series, [], np.zeros_like(series.logs), rounds=2)
    shown = _USUAL[:, :-1] * series.loading[..., None]
    scores = times(shown.mT, plain.pull) ** 2 / ((plain.precision @ shown * shown).sum(1) + TINY)
    scores[:, ::10] *= FAVOUR_FOR_0
    digit = scores.argmax(axis=1) % 10
    misses = plain.pull**2 / plain.precision.diagonal(axis1=1, axis2=2)
    is_apart = np.abs(AGES - AGES[misses.argmax(axis=1), None]) > 1
    series = series._replace(known=series.known & is_apart)
    heaped = fit(series, by_digit(digit))
    plain = fit(series, [], heaped.ridges, rounds=4)
    evidence = heaped.log_evidence - plain.log_evidence - OTHER_DIGIT * (digit > 0)
    return Found(evidence, heaped.pattern, digit)
