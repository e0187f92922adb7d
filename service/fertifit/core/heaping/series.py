"""Rates or women by single age, as a smooth curve, noise, ridges and a pattern by last digit.

The logs y of one series are normal, with mean 0 and the covariance

    K = trend + θ₁ bends + diag(θ₂ + θ₃ Poisson + ridges) + X diag(θ of each column) Xᵀ.

θ₂ is real roughness. The columns of X are patterns, whose weights have the posterior mean θ Xᵀ α,
for α = K⁻¹ y. Each θ, with its part Kⱼ of K, is found by the evidence update of MacKay (1992),
drawn towards a usual value θ⁰ that counts as ν degrees of freedom:

    θ ← (θ² αᵀ Kⱼ α + ν θ⁰) / (θ trace(K⁻¹ Kⱼ) + ν).

A ridge is an age that the others do not predict, as a cohort born in a war makes. It gets a
variance of its own, so it neither passes for a pattern nor goes with one. Left out, age i would be
missed by αᵢ / K⁻¹ᵢᵢ, with the variance 1 / K⁻¹ᵢᵢ (Rasmussen and Williams 2006, section 5.4.2).

Arrays are (schedules, AGES), with NaN for an age that is not given. No schedule's result depends on
the others. The constants of this package were chosen by `python -m benchmarks.heaping --tuning`.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array, Indices, Mask
from fertifit.core.interrupt import checkpoint
from fertifit.core.prior import USUAL_BIRTHS, matern, times

AGES = np.arange(10, 55)
# Added before logs are taken, as a share of the peak: the ends of childbearing are irregular.
FLOOR = 0.02
# The usual θ₁, θ₂ and θ₃, and ν.
USUAL, BELIEF = (0.1**2, 0.01**2, 1.0), 0.5
# An age is a ridge if its miss, squared, is so many times its variance.
RIDGE = 9.0
ROUNDS = 8
# The variance of an age that is not given.
_UNKNOWN = 1e8
# Rates bend fastest at the youngest ages, so distances are in log age: years, at age 30.
_STRETCHED = 22 * np.log(AGES - 8.0)
_TREND, _BENDS = 5**2 + 2**2 * matern(_STRETCHED, 35), matern(_STRETCHED, 10)
_NEARBY = np.exp(-(((AGES[:, None] - AGES) / 1.7) ** 2) / 2)


class Stated(NamedTuple):
    """Schedules as they were sent. A survey's `sample` is fewer than its `women`."""

    rates: Array
    women: Array
    sample: Array
    """The women whose Poisson births would be as noisy as the rates."""

    def take(self, lines: Indices | slice) -> "Stated":
        return Stated._make(field[lines] for field in self)


class Series(NamedTuple):
    """The `logs`, the share of a pattern that shows in them above the floor, and their `noise`.

    The noise of a series that `is_counted` is at least Poisson's. Of another, it may be any.
    """

    logs: Array
    known: Mask
    loading: Array
    noise: Array
    is_counted: Mask

    @staticmethod
    def both(stated: Stated) -> tuple["Series", "Series"]:
        """The rates, and the women."""
        women = _series(stated.women, np.ones_like(stated.women))
        return _series(stated.rates, stated.sample), women


class Patterns(NamedTuple):
    """Columns of X, (schedules, AGES, columns), that share one θ, and the root of its θ⁰."""

    columns: Array
    usual: float
    is_learned: bool = True


class Fit(NamedTuple):
    """The `columns` of all the patterns, with their prior `variances` and posterior `weights`."""

    log_evidence: Array
    columns: Array
    variances: Array
    weights: Array
    precision: Array
    pull: Array
    """α."""
    smooth: Array
    noise: Array
    ridges: Array
    roughness: Array
    """θ₂ and the ridges."""

    @property
    def pattern(self) -> Array:
        return times(self.columns, self.weights)


def running_mean(values: Array, known: Mask) -> Array:
    return np.asarray(((values * known) @ _NEARBY) / (known @ _NEARBY + TINY))


def _series(values: Array, per_unit: Array) -> Series:
    """`per_unit` is the count that a value of 1 stands for, or NaN."""
    known = values >= 0
    values, per_unit = np.where(known, values, 0), np.where(known & (per_unit > 0), per_unit, 0)
    local = running_mean(values, known)
    peak = (local * known).max(axis=1, keepdims=True) + 1e-30
    usual = per_unit.sum(axis=1, keepdims=True) / (known.sum(axis=1, keepdims=True) + TINY)
    is_counted = usual[:, 0] > 0
    # The peak holds about a fifteenth of the births.
    usual[~is_counted] = USUAL_BIRTHS / 15 / peak[~is_counted]
    floor = np.maximum(FLOOR * peak, 0.5 / usual)
    raised = local + floor
    noise = (local + floor / 10) / raised**2 / np.where(per_unit > 0, per_unit, usual)
    logs = np.log((values + floor) / peak) * known
    return Series(logs, known, local / raised * known, noise, is_counted)


def fit(
    series: Series, patterns: Sequence[Patterns], ridges: Array | None = None, rounds: int = ROUNDS
) -> Fit:
    """Ridges are sought unless their variances are given."""
    count, logs, eye = len(series.logs), series.logs, np.eye(len(AGES))
    columns = np.dstack([np.empty((*logs.shape, 0)), *(each.columns for each in patterns)])
    shown = columns * series.loading[..., None]
    of_each = np.eye(len(patterns)).repeat([each.columns.shape[2] for each in patterns], axis=0)
    usual = np.array([*USUAL, *(each.usual**2 for each in patterns)])
    is_learned = np.array([True] * len(USUAL) + [each.is_learned for each in patterns])
    # Left as free at the peak as at the ends, the curve would take in part of a pattern.
    freedom = np.sqrt(1 - series.loading)
    bends = _BENDS * freedom[:, None] * freedom[..., None]
    theta, seeks = np.tile(usual, (count, 1)), ridges is None
    ridges = np.zeros_like(logs) if ridges is None else ridges
    for done in range(rounds + 1):
        checkpoint()
        smooth = _TREND + theta[:, 0, None, None] * bends
        noise, variances = theta[:, 2:3] * series.noise, theta[:, 3:] @ of_each.T
        own = theta[:, 1:2] + noise + ridges + _UNKNOWN * ~series.known
        covariance = smooth + (shown * variances[:, None]) @ shown.mT + eye * own[:, None]
        precision = np.linalg.inv(covariance)
        pull = times(precision, logs)
        along, diagonal = times(shown.mT, pull), precision.diagonal(axis1=1, axis2=2)
        if done == rounds:
            break
        seen, expected = (
            np.column_stack([of_bends, ages.sum(1), (ages * series.noise).sum(1), each @ of_each])
            for of_bends, ages, each in (
                ((times(bends, pull) * pull).sum(1), pull**2, along**2),
                ((precision * bends).sum((1, 2)), diagonal, (precision @ shown * shown).sum(1)),
            )
        )
        learned = (theta**2 * seen + BELIEF * usual) / (theta * expected + BELIEF)
        theta = np.where(is_learned, learned, theta)
        theta[:, 2] = np.maximum(theta[:, 2], series.is_counted)
        # Until the variances have settled a little, every heap would look like a ridge.
        if seeks and done > 1:
            excess = (pull / diagonal) ** 2 - RIDGE * (1 / diagonal - ridges)
            ridges = np.maximum(excess, 0) * series.known
    log_evidence = -((pull * logs).sum(axis=1) + np.linalg.slogdet(covariance)[1]) / 2
    posterior = variances * along, precision, pull, times(smooth, pull)
    return Fit(log_evidence, columns, variances, *posterior, noise, ridges, theta[:, 1:2] + ridges)
