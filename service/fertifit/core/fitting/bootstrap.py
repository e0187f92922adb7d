"""The bootstrap. Replicates are refits, and all of them are rows of the solver's batch."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.estimators.recipe import Formula
from fertifit.core.fitting.local import Local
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


def method_name(fits: PointFits, local: Local) -> str:
    if fits.plan.curve.own_exposure:
        return "posterior"
    return "poisson" if local.noise.residuals is None else "wild"


def replicates(fits: PointFits, local: Local) -> Iterator[tuple[slice, Array]]:
    """Yield some of the schedules and their replicates' parameters, (schedules, replicates, k).

    A failed replicate is NaN. Each schedule has its own generator, so its replicates do not
    depend on the other schedules.
    """
    count, size = fits.parameters.shape
    wanted = fits.plan.resampling.replicates
    rows = len(fits.stack.layout.midpoints) + (size if fits.plan.curve.penalty else 0)
    batch = max(BATCH_ENTRIES // (size * rows), 1)
    together = max(batch // wanted, 1)
    for first in range(0, count, together):
        schedules = range(first, min(first + together, count))
        draws = [_draw(fits, local.fitted, local.noise, schedule) for schedule in schedules]
        rates, shocks = (np.concatenate(parts) for parts in zip(*draws, strict=True))
        own = slice(first, schedules.stop)
        if fits.plan.curve.own_exposure:
            yield own, _posterior_draws(fits, local, own, rates, shocks)
            continue
        origin = np.repeat(schedules, wanted)
        parts = [slice(start, start + batch) for start in range(0, len(origin), batch)]
        found = [_refit(fits, local, origin[part], rates[part], shocks[part]) for part in parts]
        yield own, np.concatenate(found).reshape(-1, wanted, size)


def _draw(fits: PointFits, fitted: Array, noise: Noise, schedule: int) -> tuple[Array, Array]:
    """Replicated rates, and shocks to the penalty that make the replicates posterior draws."""
    generator = np.random.default_rng(fits.plan.resampling.seed)
    shape = (fits.plan.resampling.replicates, fitted.shape[1])
    if noise.residuals is not None:
        signs = 2.0 * generator.integers(0, 2, shape) - 1
        rates = fitted[schedule] + signs * noise.residuals[schedule]
    else:
        assert fits.stack.exposure is not None
        exposure = fits.stack.exposure[schedule]
        expected = np.clip(np.nan_to_num(fitted[schedule] * exposure), 0, 1e18)
        # Where a curve is negative there is no noise to draw, and the fit must stay the centre.
        rates = generator.poisson(expected, shape) / exposure + np.minimum(fitted[schedule], 0)
    penalty_rows = 0 if fits.objective.root is None else fits.objective.root.shape[1]
    shocks = generator.standard_normal((shape[0], penalty_rows))
    return rates, shocks * np.sqrt(noise.of_penalty[schedule])


def _posterior_draws(
    fits: PointFits, local: Local, own: slice, rates: Array, shocks: Array
) -> Array:
    """A posterior has a distribution of its own to draw from, so nothing needs refitting."""
    checkpoint()
    shape = (own.stop - own.start, fits.plan.resampling.replicates, -1)
    errors = rates.reshape(shape) - local.fitted[own, None]
    by_data = errors @ local.influence.of_rates[own].transpose(0, 2, 1)
    by_prior = shocks.reshape(shape) @ local.influence.of_penalty[own].transpose(0, 2, 1)
    return fits.parameters[own, None] + by_data + by_prior


def _refit(fits: PointFits, local: Local, origin: Indices, rates: Array, shocks: Array) -> Array:
    checkpoint()
    plan, starts = fits.plan, fits.parameters[origin]
    stack = replace(fits.stack.take(origin), rates=rates)
    objective = plan.estimator.method(stack, plan.recipe)
    if isinstance(objective, Formula):
        return objective.solve(stack, plan.recipe)
    original = fits.objective.take(origin)
    if local.noise.residuals is not None:
        # Flipped residuals can make a rate tiny or negative, which would wreck a weight of 1/rate.
        objective = replace(objective, weights=original.weights)
    if original.root is not None:
        target = (original.root @ starts[..., None])[..., 0] + shocks
        objective = replace(objective, root=original.root, target=target)

    def refitted(which: Indices | slice, starts: Array) -> Solution:
        region, reorder = plan.recipe.region, not plan.constrained
        return minimise(plan.curve, objective.take(which), starts, region, REFIT, reorder=reorder)

    found = refitted(slice(None), starts)
    if len(contested := np.flatnonzero(local.rival.distance[origin] < CONTENDING)):
        other = refitted(contested, local.rival.parameters[origin[contested]])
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
