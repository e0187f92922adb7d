"""The bootstrap's resamples, and what is read off its replicates (Efron and Tibshirani 1993).

Around fitted rates f, a resampled schedule is

    from a survey   f + s z              for its standard errors s and normal z
    with counts     Poisson(E f) / E     for exposure E
    from residuals  f ± r                with random signs: the wild bootstrap (Wu 1986)

Under a penalty, its target gets normal shocks too, which makes the refits draws from the posterior.
"""

from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.inference.linearisation import Linearisation
from fertifit.core.schedule import ScheduleBatch

# numpy refuses a Poisson mean above about 9e18.
LARGEST_MEAN = 1e18


class Resampling(NamedTuple):
    """How a caller wants intervals made."""

    replicates: int = 0
    seed: int = 0
    confidence: float = 0.95
    errors: Literal["auto", "sampling", "misfit"] = "auto"
    """What allows for a curve's misfit: the intervals of indicators and rates, nothing, or all."""


class Resamples(NamedTuple):
    """Rates (replicates, rows), and shocks (replicates, m) to the m rows of any penalty."""

    rates: Array
    shocks: Array


def resample(
    linear: Linearisation, batch: ScheduleBatch, schedule: int, resampling: Resampling
) -> Resamples:
    """For one schedule. Each starts from the seed, so it does not depend on the rest of a batch."""
    generator = np.random.default_rng(resampling.seed)
    fitted, noise = linear.fitted[schedule], linear.noise
    shape = (resampling.replicates, len(fitted))
    if noise.residuals is not None:
        signs = 2.0 * generator.integers(0, 2, shape) - 1
        rates = fitted + signs * np.nan_to_num(noise.residuals[schedule])
    elif batch.standard_errors is not None:
        rates = fitted + np.sqrt(noise.of_rates[schedule]) * generator.standard_normal(shape)
    else:
        exposure = batch.exposure
        assert exposure is not None
        expected = np.clip(np.nan_to_num(fitted * exposure[schedule]), 0, LARGEST_MEAN)
        # Where a curve is negative there is no noise to draw, and the fit must stay the centre.
        rates = generator.poisson(expected, shape) / exposure[schedule] + np.minimum(fitted, 0)
    shocks = generator.standard_normal((shape[0], linear.influence.of_penalty.shape[2]))
    return Resamples(rates, shocks * np.sqrt(np.nan_to_num(noise.of_penalty[schedule])))


def normal_steps(linear: Linearisation, schedules: slice, resampling: Resampling) -> Array:
    """Linear responses of the parameters to normal noise, (schedules, replicates, k).

    All schedules scale the same standard normal draws, so none depends on the rest of a batch.
    """
    influence, noise = linear.influence, linear.noise
    by_rates = influence.of_rates[schedules] * np.sqrt(noise.of_rates[schedules, None])
    by_penalty = influence.of_penalty[schedules] * np.sqrt(noise.of_penalty[schedules, None, None])
    root = np.concatenate([by_rates, by_penalty], axis=2)
    return _standard_normals(resampling.seed, resampling.replicates, root.shape[2]) @ root.mT


@lru_cache(maxsize=1)
def _standard_normals(seed: int, replicates: int, size: int) -> Array:
    return np.random.default_rng(seed).standard_normal((replicates, size))


def deviations_of(draws: Array) -> Array:
    """Standard deviations of (schedules, replicates, quantities), over the finite replicates."""
    usable = np.isfinite(draws)
    if usable.all():
        centred, count = draws - draws.mean(axis=1, keepdims=True), np.array(draws.shape[1])
    else:
        count = usable.sum(axis=1)
        centred = np.where(usable, draws - (draws.sum(axis=1, where=usable) / count)[:, None], 0)
    squares = np.einsum("srq,srq->sq", centred, centred)
    return np.where(count > 1, np.sqrt(squares / (count - 1)), np.nan)


def percentiles_of(draws: Array, confidence: float) -> tuple[Array, Array]:
    """The percentile intervals of the same."""
    ordered = np.where(np.isfinite(draws), draws, np.nan).transpose(0, 2, 1).copy()
    ordered.sort(axis=2)
    counts = np.isfinite(ordered).sum(axis=2)[..., None]

    # On average the k-th of n draws has k / (n + 1) of the distribution below it, so a quantile is
    # taken at rank share × (n + 1), between the two nearest draws.
    shares = np.array([1 - confidence, 1 + confidence]) / 2
    places = np.minimum(shares * (counts + 1), counts).clip(1) - 1
    nearest = np.concatenate([np.floor(places), np.ceil(places)], axis=2).astype(int)
    below, above = np.split(np.take_along_axis(ordered, nearest, 2), 2, axis=2)
    ends = np.where(counts > 1, below + (places % 1) * (above - below), np.nan)
    return ends[..., 0], ends[..., 1]
