"""How many women lie behind rates that come without counts, judged from their roughness.

Real schedules are rough too, and smoothing that away makes a large population's rates worse. The
two can be told apart: in proportion, Poisson noise is largest where rates are low, and real
roughness is alike at all ages. For B births in all, a row with the share p of them has

    ln rate = a smooth curve from the prior + an error of variance 1 / (B p) + τ² + rounding.

One row may also stand apart, as age 15 does where the law or the register has a step. All of this
is normal, so with each row multiplied by √p, one eigendecomposition for each τ gives the evidence
for every B. Under a prior that is even in ln B, that is the posterior of B.

Rates are (schedules, rows). No schedule's result depends on the others.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp, softmax

from fertifit.core.arrays import Array
from fertifit.core.interrupt import checkpoint
from fertifit.core.prior.grid import row_rates
from fertifit.core.prior.posterior import FEWEST_BIRTHS, LEVEL_VARIANCE, times
from fertifit.core.prior.store import general_prior
from fertifit.core.schedule import AgeGroups

# The values of B that are weighed. The last is above any country's births in a year.
BIRTHS = np.geomspace(FEWEST_BIRTHS, 3e7, 48)
# The values of τ with their odds, and the odds that any one row stands apart, with a variance of 1
# in its log. Chosen on the United States, Japan, Germany, Italy and Russia, for the least error at
# a million women an age that keeps most of the gain at 2,000: see `benchmarks.real_schedules`.
ROUGHNESS, STANDING_APART = {0.0: 1.0, 0.04: 1.0, 0.1: 0.1}, 0.005
# By judgement: the chance that a rate is 0 for some other reason than that births are few.
NOT_RECORDED = 0.001
# In log evidence: one standard error. With less, the intervals on those countries cover under 93%.
PLAUSIBLE = 0.5


class ImpliedExposure(NamedTuple):
    """Woman-years in each row. Each figure errs on the side that does no harm."""

    to_fit: Array
    """From the posterior mean of B, which is high: too little smoothing is no worse than raw."""
    of_noise: Array
    """For intervals: the fewest that could well give rates as smooth as these."""


def implied_exposure(groups: AgeGroups, rates: Array) -> ImpliedExposure:
    """For schedules with enough rows to show their noise, none of them all zeros."""
    each = [_evidence(groups, rates, roughness) for roughness in ROUGHNESS]
    odds = np.log(list(ROUGHNESS.values()))[:, None, None]
    either = np.logaddexp.reduce(odds + [density + apart() for density, apart in each])
    births = (softmax(either, axis=1) * BIRTHS).sum(axis=1), _fewest_births(each[0][0])
    return ImpliedExposure(*(_exposure(groups, rates, count) for count in births))


def least_exposure(groups: AgeGroups, rates: Array) -> Array:
    """`ImpliedExposure.of_noise` alone, which is all that a few rows can tell."""
    return _exposure(groups, rates, _fewest_births(_evidence(groups, rates, 0.0)[0]))


def _exposure(groups: AgeGroups, rates: Array, births: Array) -> Array:
    return np.asarray((births / (rates * groups.width).sum(axis=1))[:, None] * groups.width)


def _evidence(
    groups: AgeGroups, rates: Array, roughness: float
) -> tuple[Array, Callable[[], Array]]:
    """Its log, (schedules, BIRTHS); and a function for what a row that stands apart adds to it."""
    checkpoint()
    mean, covariance = general_prior().overall
    usual, (slopes,) = row_rates(groups, mean[None])
    smooth = slopes @ (covariance + LEVEL_VARIANCE) @ slopes.T
    total = (rates * groups.width).sum(axis=1, keepdims=True)
    shares, positive = rates * groups.width / total, np.where(rates > 0, rates, 1)
    roots, rounding = np.sqrt(shares), (_last_decimal(rates) / positive) ** 2 / 12
    own = np.eye(len(groups)) * (roughness**2 + rounding[:, None])
    spreads, axes = np.linalg.eigh(roots[..., None] * (smooth + own) * roots[:, None])
    # From here on, arrays are (schedules, BIRTHS, rows).
    variances = np.maximum(spreads, 0)[:, None] + 1 / BIRTHS[:, None]
    along = times(axes.mT, roots * np.log(positive / total / usual))[:, None]
    density = (
        _evidence_of_zeros(shares) - (np.log(variances) + along**2 / variances).sum(axis=2) / 2
    )

    def apart() -> Array:
        # Sherman and Morrison's formula frees each row in turn.
        growth = 1 + shares[:, None] * ((1 / variances) @ (axes**2).mT)
        freed = shares[:, None] * ((along / variances) @ axes.mT) ** 2 / growth - np.log(growth)
        return np.asarray(np.logaddexp(0, logsumexp(freed / 2, axis=2) + np.log(STANDING_APART)))

    return density, apart


def _fewest_births(evidence: Array) -> Array:
    """The least B whose log evidence (schedules, BIRTHS) is within PLAUSIBLE of the best."""
    margin = evidence - evidence.max(axis=1, keepdims=True) + PLAUSIBLE
    first = np.maximum((margin >= 0).argmax(axis=1), 1)
    below, above = (margin[np.arange(len(margin)), place] for place in (first - 1, first))
    back = np.divide(above, above - below, out=np.ones_like(above), where=below < 0)
    return np.asarray(BIRTHS[first] * (BIRTHS[0] / BIRTHS[1]) ** back)


def _evidence_of_zeros(shares: Array) -> Array:
    """A rate of 0 has no log, but beside births it shows that they are few: (schedules, BIRTHS)."""
    beside, empty = np.pad(shares, ((0, 0), (1, 1))), shares == 0
    expected = (beside[:, :-2] + beside[:, 2:])[empty][:, None] / 4 * BIRTHS
    evidence = np.zeros((len(shares), len(BIRTHS)))
    # Each has also entered the normal density, as an exact 0 of variance 1 / B. That is undone.
    each = np.logaddexp(-expected, np.log(NOT_RECORDED)) - np.log(BIRTHS) / 2
    np.add.at(evidence, empty.nonzero()[0], each)
    return evidence


def _last_decimal(rates: Array) -> Array:
    """The unit to which each schedule is rounded, (schedules, 1); 0 if under a millionth."""
    units = 0.1 ** np.arange(2, 7)
    steps = rates[:, None] / units[:, None]
    whole = (np.abs(steps - steps.round()) < 1e-6).all(axis=2)
    return np.asarray((units * whole).max(axis=1, keepdims=True))
