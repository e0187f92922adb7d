"""Areas that learn from each other: a common shape, and how they vary around it.

    θᵢ ~ N(m, C)   for the log rates of area i;   m ~ the mixture prior.

With its births as normal observations z = X θ + noise (see `posterior`), an area tells of m with
precision Pᵢ = Xᵀ (X C Xᵀ + I)⁻¹ X and score sᵢ = Xᵀ (X C Xᵀ + I)⁻¹ z. These add up over the areas.
C is estimated from the batch (empirical Bayes). Each area's prior then uses the sums less its own
terms, so that its births are not counted twice. The constants were chosen on the simulations of
`benchmarks.small_areas`.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from typing import NamedTuple
from zlib import crc32

import numpy as np
from scipy.special import softmax

from fertifit.core.arrays import Array
from fertifit.core.interrupt import checkpoint
from fertifit.core.prior.centred import DISTANCES, UNRELATED, departures
from fertifit.core.prior.grid import SIZE
from fertifit.core.prior.mixture import GaussianMixture
from fertifit.core.prior.posterior import (
    LEVEL_VARIANCE,
    NEGLIGIBLE_WEIGHT,
    Observations,
    chunks,
    find_mode,
    times,
    update,
)
from fertifit.core.schedule import AgeGroups, Schedule, ScheduleBatch, alike

# The covariance is estimated from this many areas at most; the common shape from all.
MOST_FOR_COVARIANCE = 160
COVARIANCE_STEPS = 6
# The first guess at the covariance counts as much as this many areas.
GUESS_WEIGHT = 10
# Some areas, such as a capital, stray further: their share, and the multiple of the covariance.
OUTLYING, OUTLYING_SPREAD = 0.1, 5


@dataclass(frozen=True)
class Areas:
    """Schedules of the same groups at a total fertility of 1, and where to linearise them."""

    groups: AgeGroups
    shares: Array
    exposure: Array
    log_rates: Array


class Information(NamedTuple):
    """A log-likelihood of the common shape m: score @ m - m @ precision @ m / 2 - cost."""

    precision: Array
    score: Array
    cost: Array


def _information(areas: Areas, covariance: Array) -> Information:
    checkpoint()
    observations = Observations.near(areas.log_rates, areas.groups, areas.shares, areas.exposure)
    root = np.linalg.cholesky(observations.spread_under(covariance + LEVEL_VARIANCE)[1])
    white = np.linalg.solve(
        root, np.concatenate([observations.design, observations.values[..., None]], axis=2)
    )
    products = white.mT @ white
    volume = np.log(np.diagonal(root, axis1=1, axis2=2)).sum(axis=1)
    return Information(
        products[:, :-1, :-1], products[:, :-1, -1], products[:, -1, -1] / 2 + volume
    )


def _added(parts: Iterable[Information]) -> Information:
    total = Information(np.zeros((SIZE, SIZE)), np.zeros(SIZE), np.zeros(()))
    for part in parts:
        total = Information(
            *(so_far + more.sum(axis=0) for so_far, more in zip(total, part, strict=True))
        )
    return total


def _joined(data: Information, mean: Array, covariance: Array) -> Information:
    """With a normal prior, or several: the cost is then minus the log evidence."""
    before = np.linalg.inv(covariance + LEVEL_VARIANCE)
    pull = times(before, mean)
    precision, score = before + data.precision, pull + data.score
    fit = (score * times(np.linalg.inv(precision), score) - mean * pull).sum(axis=-1)
    volume = np.linalg.slogdet(precision).logabsdet - np.linalg.slogdet(before).logabsdet
    return Information(precision, score, data.cost + (volume - fit) / 2)


class Pool:
    """What a batch of areas has in common. `prior` is that of any one area alone."""

    def __init__(self, prior: GaussianMixture, schedules: Sequence[Schedule]) -> None:
        self._prior = prior
        chunked = list(_in_chunks(prior, schedules))
        sample = chunked[:: max(-(-sum(len(a.shares) for a in chunked) // MOST_FOR_COVARIANCE), 1)]
        self._covariance = self._learn_covariance(sample)
        # A small area's own mode is far from its mode given the others, so linearise there anew.
        common = np.linalg.solve(*self._pooled(chunked, self._covariance)[:2])
        chunked = [self._drawn_to(common, areas) for areas in chunked]
        self._precision, self._score, _ = self._pooled(chunked, self._covariance)
        self._members = {
            (areas.groups, shares.tobytes()): (exposure, log_rates)
            for areas in chunked
            for shares, exposure, log_rates in zip(
                areas.shares, areas.exposure, areas.log_rates, strict=True
            )
        }

    def prior_for(self, batch: ScheduleBatch) -> GaussianMixture:
        """For a chunk of the batch's own schedules, each without its own information."""
        shares = _shares(batch)[0]
        own = (self._members[batch.groups, row.tobytes()] for row in shares)
        exposure, log_rates = (np.array(column) for column in zip(*own, strict=True))
        information = _information(
            Areas(batch.groups, shares, exposure, log_rates), self._covariance
        )
        uncertainty = np.linalg.inv(self._precision - information.precision)
        centre, uncertainty = (
            times(uncertainty, self._score - information.score),
            (uncertainty + uncertainty.mT) / 2,
        )
        return GaussianMixture.of(
            (
                1 - OUTLYING - UNRELATED,
                GaussianMixture.single(centre, uncertainty + self._covariance),
            ),
            (
                OUTLYING,
                GaussianMixture.single(centre, uncertainty + OUTLYING_SPREAD * self._covariance),
            ),
            (UNRELATED, self._prior),
        )

    def _pooled(self, chunked: list[Areas], covariance: Array) -> Information:
        """The posterior of the common shape; its cost is minus the log evidence."""
        return self._with_prior(_added(_information(areas, covariance) for areas in chunked))

    def _with_prior(self, data: Information) -> Information:
        """Weigh the prior's components, so that many areas together can show an unusual shape."""
        prior = self._prior
        costs = _joined(data, prior.means, prior.covariances).cost - np.log(prior.weights)
        weights = softmax(-costs)
        weights[weights < NEGLIGIBLE_WEIGHT] = 0
        posterior = _joined(data, *prior.moments(weights / weights.sum()))
        return posterior._replace(cost=costs.min())

    def _learn_covariance(self, chunked: list[Areas]) -> Array:
        """Its scale by marginal likelihood, then its form by steps of restricted EM."""
        guesses = [departures(distance) for distance in (*DISTANCES, 1)]
        evidence = np.array([-self._pooled(chunked, guess).cost for guess in guesses])
        covariance = guess = np.tensordot(softmax(evidence), guesses, 1)
        count = sum(len(areas.shares) for areas in chunked)
        for _ in range(COVARIANCE_STEPS):
            information = [_information(areas, covariance) for areas in chunked]
            precisions, scores, _ = (
                np.concatenate(column) for column in zip(*information, strict=True)
            )
            common = self._with_prior(_added(information))
            uncertainty = np.linalg.inv(common.precision)
            pulls = scores - precisions @ (uncertainty @ common.score)
            excess = pulls.T @ pulls - (precisions - precisions @ uncertainty @ precisions).sum(0)
            scatter = count * covariance + covariance @ excess @ covariance
            covariance = ((scatter + scatter.T) / 2 + GUESS_WEIGHT * guess) / (count + GUESS_WEIGHT)
        return np.asarray(covariance)

    def _drawn_to(self, common: Array, areas: Areas) -> Areas:
        centre = np.broadcast_to(common, (len(areas.shares), SIZE))
        covariance = self._covariance + LEVEL_VARIANCE
        log_rates, _ = find_mode(
            centre, covariance, areas.groups, areas.shares, areas.exposure, areas.log_rates
        )
        return replace(areas, log_rates=log_rates)


def _shares(batch: ScheduleBatch) -> tuple[Array, Array | None]:
    total = (batch.rates * batch.groups.width).sum(axis=1, keepdims=True)
    exposure = batch.effective_exposure
    return batch.rates / total, None if exposure is None else exposure * total


def _in_chunks(prior: GaussianMixture, schedules: Sequence[Schedule]) -> Iterator[Areas]:
    """In an order of their own, so that the order of the batch does not matter."""
    with_births = (replace(s, weights=None) for s in schedules if s.rates.any())
    ordered = sorted(with_births, key=_fingerprint)
    for places in alike(ordered):
        batch = ScheduleBatch.of([ordered[place] for place in places])
        for rows in chunks(len(batch)):
            shares, exposure = _shares(batch.take(rows))
            approximation = update(prior, batch.groups, shares, exposure)
            yield Areas(batch.groups, shares, approximation.exposure, approximation.log_rates)


def _fingerprint(schedule: Schedule) -> int:
    counts = b"" if schedule.exposure is None else schedule.exposure.tobytes()
    # The text is arbitrary but must stay: another would sample other areas, and move results.
    ages = "Layout(ages={}, widths={}, age_definition={!r})".format(*astuple(schedule.groups))
    return crc32(ages.encode() + schedule.rates.tobytes() + counts)
