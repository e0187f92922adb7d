"""Areas that learn from each other: a common shape, and how they vary around it.

Each area's log rates are normal around the common shape, which has a prior of its own. Their
covariance is estimated from the batch (empirical Bayes). An area is then centred on what the
other areas say, so that its own births are not counted twice.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple
from zlib import crc32

import numpy as np
from scipy.special import softmax

from fertifit.core.arrays import Array
from fertifit.core.interrupt import checkpoint
from fertifit.core.layout import Layout
from fertifit.core.prior.centred import DISTANCES, UNRELATED, departures
from fertifit.core.prior.grid import SIZE
from fertifit.core.prior.mixture import Mixture
from fertifit.core.prior.posterior import (
    LEVEL_VARIANCE,
    NEGLIGIBLE_WEIGHT,
    Observations,
    chunks,
    find_mode,
    times,
    update,
)
from fertifit.core.schedule import Schedule, Stack

# The covariance is estimated from this many areas at most; the common shape from all.
MOST_FOR_COVARIANCE = 160
COVARIANCE_STEPS = 6
# The first guess at the covariance counts as much as this many areas.
GUESS_WEIGHT = 10
# Some areas, such as a capital, stray further: their share, and the multiple of the covariance.
OUTLYING, OUTLYING_SPREAD = 0.1, 5


@dataclass(frozen=True)
class Areas:
    """Schedules of one layout at a total fertility of 1, and where to linearise them."""

    layout: Layout
    shares: Array
    exposure: Array
    log_rates: Array


class Says(NamedTuple):
    """Areas' log-likelihoods of the common shape m: (score @ m - m @ precision @ m / 2 - cost)."""

    precision: Array
    score: Array
    cost: Array


def _says(areas: Areas, covariance: Array) -> Says:
    checkpoint()
    seen = Observations.near(areas.log_rates, areas.layout, areas.shares, areas.exposure)
    root = np.linalg.cholesky(seen.spread_under(covariance + LEVEL_VARIANCE)[1])
    white = np.linalg.solve(root, np.concatenate([seen.design, seen.values[..., None]], axis=2))
    products = white.mT @ white
    volume = np.log(np.diagonal(root, axis1=1, axis2=2)).sum(axis=1)
    return Says(products[:, :-1, :-1], products[:, :-1, -1], products[:, -1, -1] / 2 + volume)


def _added(parts: Iterable[Says]) -> Says:
    total = Says(np.zeros((SIZE, SIZE)), np.zeros(SIZE), np.zeros(()))
    for part in parts:
        total = Says(*(so_far + more.sum(axis=0) for so_far, more in zip(total, part, strict=True)))
    return total


def _joined(data: Says, mean: Array, covariance: Array) -> Says:
    """With a normal prior, or several: the cost is then minus the log evidence."""
    before = np.linalg.inv(covariance + LEVEL_VARIANCE)
    pull = times(before, mean)
    precision, score = before + data.precision, pull + data.score
    fit = (score * times(np.linalg.inv(precision), score) - mean * pull).sum(axis=-1)
    volume = np.linalg.slogdet(precision).logabsdet - np.linalg.slogdet(before).logabsdet
    return Says(precision, score, data.cost + (volume - fit) / 2)


class Pool:
    """What a batch of areas has in common. `prior` is the belief about any one area alone."""

    def __init__(self, prior: Mixture, schedules: Sequence[Schedule]) -> None:
        self._prior = prior
        batch = list(_in_chunks(prior, schedules))
        sample = batch[:: max(-(-sum(len(a.shares) for a in batch) // MOST_FOR_COVARIANCE), 1)]
        self._covariance = self._learn_covariance(sample)
        # Alone, a small area is far from where it ends up, so linearise again there.
        common = np.linalg.solve(*self._pooled(batch, self._covariance)[:2])
        batch = [self._drawn_to(common, areas) for areas in batch]
        self._precision, self._score, _ = self._pooled(batch, self._covariance)
        self._members = {
            (areas.layout, shares.tobytes()): (exposure, log_rates)
            for areas in batch
            for shares, exposure, log_rates in zip(
                areas.shares, areas.exposure, areas.log_rates, strict=True
            )
        }

    def prior_for(self, stack: Stack) -> Mixture:
        """For a chunk of the batch's own schedules, each without its own say."""
        shares = _shares(stack)[0]
        own = (self._members[stack.layout, row.tobytes()] for row in shares)
        exposure, log_rates = (np.array(column) for column in zip(*own, strict=True))
        says = _says(Areas(stack.layout, shares, exposure, log_rates), self._covariance)
        doubt = np.linalg.inv(self._precision - says.precision)
        centre, doubt = times(doubt, self._score - says.score), (doubt + doubt.mT) / 2
        return Mixture.of(
            (1 - OUTLYING - UNRELATED, Mixture.single(centre, doubt + self._covariance)),
            (OUTLYING, Mixture.single(centre, doubt + OUTLYING_SPREAD * self._covariance)),
            (UNRELATED, self._prior),
        )

    def _pooled(self, batch: list[Areas], covariance: Array) -> Says:
        """The posterior of the common shape; its cost is minus the log evidence."""
        return self._with_prior(_added(_says(areas, covariance) for areas in batch))

    def _with_prior(self, data: Says) -> Says:
        """Weigh the prior's kinds, so that many areas together can show an unusual shape."""
        prior = self._prior
        costs = _joined(data, prior.means, prior.covariances).cost - np.log(prior.weights)
        weights = softmax(-costs)
        weights[weights < NEGLIGIBLE_WEIGHT] = 0
        posterior = _joined(data, *prior.moments(weights / weights.sum()))
        return posterior._replace(cost=costs.min())

    def _learn_covariance(self, batch: list[Areas]) -> Array:
        """Its scale by marginal likelihood, then its form by steps of restricted EM."""
        guesses = [departures(distance) for distance in (*DISTANCES, 1)]
        evidence = np.array([-self._pooled(batch, guess).cost for guess in guesses])
        covariance = guess = np.tensordot(softmax(evidence), guesses, 1)
        count = sum(len(areas.shares) for areas in batch)
        for _ in range(COVARIANCE_STEPS):
            says = [_says(areas, covariance) for areas in batch]
            precisions, scores, _ = (np.concatenate(column) for column in zip(*says, strict=True))
            common = self._with_prior(_added(says))
            doubt = np.linalg.inv(common.precision)
            pulls = scores - precisions @ (doubt @ common.score)
            excess = pulls.T @ pulls - (precisions - precisions @ doubt @ precisions).sum(0)
            seen = count * covariance + covariance @ excess @ covariance
            covariance = ((seen + seen.T) / 2 + GUESS_WEIGHT * guess) / (count + GUESS_WEIGHT)
        return np.asarray(covariance)

    def _drawn_to(self, common: Array, areas: Areas) -> Areas:
        centre = np.broadcast_to(common, (len(areas.shares), SIZE))
        covariance = self._covariance + LEVEL_VARIANCE
        log_rates, _ = find_mode(
            centre, covariance, areas.layout, areas.shares, areas.exposure, areas.log_rates
        )
        return replace(areas, log_rates=log_rates)


def _shares(stack: Stack) -> tuple[Array, Array | None]:
    total = (stack.rates * stack.layout.width).sum(axis=1, keepdims=True)
    return stack.rates / total, None if stack.exposure is None else stack.exposure * total


def _in_chunks(prior: Mixture, schedules: Sequence[Schedule]) -> Iterator[Areas]:
    """In an order of their own, so that the order of the batch does not matter."""
    alike = defaultdict(list)
    for schedule in sorted((s for s in schedules if s.rates.any()), key=_fingerprint):
        alike[schedule.layout, schedule.exposure is None].append(replace(schedule, weights=None))
    for stack in map(Stack.of, alike.values()):
        for rows in chunks(len(stack)):
            shares, exposure = _shares(stack.take(rows))
            belief = update(prior, stack.layout, shares, exposure)
            yield Areas(stack.layout, shares, belief.exposure, belief.log_rates)


def _fingerprint(schedule: Schedule) -> int:
    counts = b"" if schedule.exposure is None else schedule.exposure.tobytes()
    return crc32(repr(schedule.layout).encode() + schedule.rates.tobytes() + counts)
