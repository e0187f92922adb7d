"""The bootstrap. Replicates are refits, and all of them are rows of the solver's batch."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.estimators import Formula
from fertifit.core.fitting.local import Linearisation
from fertifit.core.fitting.point import PointFits
from fertifit.core.fitting.sandwich import Noise
from fertifit.core.fitting.search import minimise
from fertifit.core.interrupt import checkpoint
from fertifit.core.solver import Settings, Solution

# This leaves a replicate within about a hundredth of a standard error of its optimum.
REFIT = Settings(tolerance=1e-5, iterations=100, damping=1e-5)
# Entries of the Jacobian in one batch: enough to hide Python's overhead, and still in cache.
BATCH_ENTRIES = 250_000
# An optimum this near the best, as a chi-square, could well be the best one of a replicate.
CONTENDING = 8.0


def method_name(fits: PointFits, linear: Linearisation) -> str:
    if fits.spec.curve.own_exposure:
        return "posterior"
    return "poisson" if linear.noise.residuals is None else "wild"


def replicates(fits: PointFits, linear: Linearisation) -> Iterator[tuple[slice, Array]]:
    """Yield some of the schedules and their replicates' parameters, (schedules, replicates, k).

    A failed replicate is NaN. Each schedule has its own generator, so its replicates do not
    depend on the other schedules.
    """
    count, size = fits.parameters.shape
    wanted = fits.spec.resampling.replicates
    rows = len(fits.batch.groups.midpoints) + (size if fits.spec.curve.penalty else 0)
    batch_size = max(BATCH_ENTRIES // (size * rows), 1)
    together = max(batch_size // wanted, 1)
    for first in range(0, count, together):
        schedules = range(first, min(first + together, count))
        draws = [_draw(fits, linear.fitted, linear.noise, schedule) for schedule in schedules]
        rates, shocks = (np.concatenate(parts) for parts in zip(*draws, strict=True))
        own = slice(first, schedules.stop)
        if fits.spec.curve.own_exposure:
            yield own, _posterior_draws(fits, linear, own, rates, shocks)
            continue
        origin = np.repeat(schedules, wanted)
        parts = [slice(start, start + batch_size) for start in range(0, len(origin), batch_size)]
        found = [_refit(fits, linear, origin[part], rates[part], shocks[part]) for part in parts]
        yield own, np.concatenate(found).reshape(-1, wanted, size)


def _draw(fits: PointFits, fitted: Array, noise: Noise, schedule: int) -> tuple[Array, Array]:
    """Replicated rates, and shocks to the penalty that make the replicates posterior draws."""
    generator = np.random.default_rng(fits.spec.resampling.seed)
    shape = (fits.spec.resampling.replicates, fitted.shape[1])
    if noise.residuals is not None:
        signs = 2.0 * generator.integers(0, 2, shape) - 1
        rates = fitted[schedule] + signs * noise.residuals[schedule]
    else:
        assert fits.batch.exposure is not None
        exposure = fits.batch.exposure[schedule]
        expected = np.clip(np.nan_to_num(fitted[schedule] * exposure), 0, 1e18)
        # Where a curve is negative there is no noise to draw, and the fit must stay the centre.
        rates = generator.poisson(expected, shape) / exposure + np.minimum(fitted[schedule], 0)
    penalty_rows = 0 if fits.objective.root is None else fits.objective.root.shape[1]
    shocks = generator.standard_normal((shape[0], penalty_rows))
    return rates, shocks * np.sqrt(noise.of_penalty[schedule])


def _posterior_draws(
    fits: PointFits, linear: Linearisation, own: slice, rates: Array, shocks: Array
) -> Array:
    """A posterior has a distribution of its own to draw from, so nothing needs refitting."""
    checkpoint()
    shape = (own.stop - own.start, fits.spec.resampling.replicates, -1)
    errors = rates.reshape(shape) - linear.fitted[own, None]
    by_data = errors @ linear.influence.of_rates[own].transpose(0, 2, 1)
    by_prior = shocks.reshape(shape) @ linear.influence.of_penalty[own].transpose(0, 2, 1)
    return fits.parameters[own, None] + by_data + by_prior


def _refit(
    fits: PointFits, linear: Linearisation, origin: Indices, rates: Array, shocks: Array
) -> Array:
    checkpoint()
    spec, starts = fits.spec, fits.parameters[origin]
    batch = replace(fits.batch.take(origin), rates=rates)
    objective = spec.estimator.method(batch, spec.recipe)
    if isinstance(objective, Formula):
        return objective.solve(batch, spec.recipe)
    original = fits.objective.take(origin)
    if linear.noise.residuals is not None:
        # Flipped residuals can make a rate tiny or negative, which would wreck a weight of 1/rate.
        objective = replace(objective, weights=original.weights)
    if original.root is not None:
        target = (original.root @ starts[..., None])[..., 0] + shocks
        objective = replace(objective, root=original.root, target=target)

    def refitted(which: Indices | slice, starts: Array) -> Solution:
        constraints, reorder = spec.recipe.constraints, not spec.constrained
        return minimise(
            spec.curve, objective.take(which), starts, constraints, REFIT, reorder=reorder
        )

    found = refitted(slice(None), starts)
    if len(contested := np.flatnonzero(linear.rival.distance[origin] < CONTENDING)):
        other = refitted(contested, linear.rival.parameters[origin[contested]])
        wins = other.converged & (other.cost < found.cost[contested])
        found.parameters[contested[wins]] = other.parameters[wins]
        found.converged[contested[wins]] = True
    return np.where(found.converged[:, None], found.parameters, np.nan)


def spread_of(draws: Array, confidence: float) -> tuple[Array, Array, Array]:
    """Standard deviation and percentile interval along axis 1, leaving out NaN."""
    usable = np.isfinite(draws)
    ordered = np.sort(np.where(usable, draws, np.nan).transpose(0, 2, 1), axis=2)
    count = usable.sum(axis=1)
    mean = np.nansum(ordered, axis=2) / count
    deviation = np.sqrt(np.nansum((ordered - mean[..., None]) ** 2, axis=2) / (count - 1))

    def quantile(share: float) -> Array:
        # The k-th of n draws leaves k / (n + 1) below it, so this rule covers as it claims to.
        place = np.clip(share * (count + 1) - 1, 0, np.maximum(count - 1, 0))[..., None]
        below, above = (
            np.take_along_axis(ordered, end(place).astype(int), 2) for end in (np.floor, np.ceil)
        )
        return np.where(count > 1, (below + (place % 1) * (above - below))[..., 0], np.nan)

    tail = (1 - confidence) / 2
    return np.where(count > 1, deviation, np.nan), quantile(tail), quantile(1 - tail)
