"""The minimum of an estimator's cost, searched for from many starts. Replicates are refits."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.estimators import Objective
from fertifit.core.fitting.batch_notices import Check
from fertifit.core.fitting.methods.base import FitMethod, PointFits, objective_of
from fertifit.core.fitting.search import Searches, minimise, solver_batch_size
from fertifit.core.fitting.secondary_optimum import SecondaryOptimum
from fertifit.core.fitting.spec import FitSpec
from fertifit.core.inference import Linearisation, Resamples
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.core.schedule import ScheduleBatch
from fertifit.core.solver import Settings, Solution

# This leaves a replicate within about a hundredth of a standard error of its optimum.
REFIT = Settings(tolerance=1e-5, iterations=100, damping=1e-5)
# A secondary optimum this near the best, as a chi-square, could be the best one of a replicate.
# Set by judgement: noise moves a chi-square of 8 by about 2 √8, so it seldom closes a wider gap.
CONTENDING = 8.0
# A match is exact if its cost is below this share of the data's own: six digits in each feature.
MATCHED = 1e-12


class Optimised(FitMethod):
    """A curve of a few parameters, under any estimator that has a cost."""

    def solve(self, spec: FitSpec, batch: ScheduleBatch, searches: Searches) -> PointFits:
        objective = objective_of(spec, batch)
        return PointFits(self, spec, batch, objective, searches.on(objective).under(spec))

    def replicate(
        self,
        fits: PointFits,
        linear: Linearisation,
        secondary: SecondaryOptimum,
        origin: Indices,
        resamples: Resamples,
    ) -> Array:
        """Refit from near the estimate, and from the secondary optimum too where it contends."""
        size, found = solver_batch_size(fits.spec.curve, fits.objective), []
        for first in range(0, len(origin), size):
            checkpoint()
            part = slice(first, first + size)
            own = Resamples(resamples.rates[part], resamples.shocks[part])
            objective = self.resampled_objective(fits, linear, origin[part], own)
            starts = _starts(fits, linear, origin[part], own, objective)
            found.append(_refit(fits, secondary, origin[part], objective, starts))
        return np.concatenate(found)

    def resampled_objective(
        self, fits: PointFits, linear: Linearisation, origin: Indices, resamples: Resamples
    ) -> Objective:
        """The cost that each replicate minimises."""
        objective = objective_of(fits.spec, replace(fits.batch.take(origin), rates=resamples.rates))
        if linear.noise.residuals is None and fits.batch.standard_errors is None:
            return objective
        # Noise that is not Poisson can make a rate tiny or negative, and so wreck a weight.
        return objective.with_weights_of(fits.objective.take(origin))

    def checks(self, fits: PointFits) -> Iterator[Check]:
        if not fits.spec.estimator.general:
            yield Check(
                Code.NOT_MATCHED,
                fits.optima.cost[:, 0] > MATCHED * fits.objective.size,
                f"No curve within the bounds matches every value that `{fits.spec.estimator.name}` "
                "should keep; this one comes nearest. Move the bounds, or use `least_squares`.",
            )


def _starts(
    fits: PointFits,
    linear: Linearisation,
    origin: Indices,
    resamples: Resamples,
    objective: Objective,
) -> Array:
    """Each replicate's linear prediction, if that fits it better than the estimate does.

    It is the solver's own first step, without a Jacobian for every replicate.
    """
    estimates, fitted = fits.parameters[origin], linear.fitted[origin]
    steps = np.empty_like(estimates)
    for schedule in range(origin[0], origin[-1] + 1):
        own = slice(*np.searchsorted(origin, [schedule, schedule + 1]))
        steps[own] = (resamples.rates[own] - fitted[own]) @ linear.influence.of_rates[schedule].T
        steps[own] += resamples.shocks[own] @ linear.influence.of_penalty[schedule].T
    predicted = fits.spec.constraints.project(estimates + steps)
    rates = fits.spec.curve.row_rates(objective.groups, predicted)
    nearer = objective.cost(rates, predicted) < objective.cost(fitted, estimates)
    return np.where(nearer[:, None], predicted, estimates)


def _refit(
    fits: PointFits,
    secondary: SecondaryOptimum,
    origin: Indices,
    objective: Objective,
    starts: Array,
) -> Array:
    spec = fits.spec

    def descend(which: Indices | slice, starts: Array) -> Solution:
        own, reorder = objective.take(which), not spec.constrained
        return minimise(spec.curve, own, starts, spec.constraints, REFIT, reorder=reorder)

    found = descend(slice(None), starts)
    if len(contested := np.flatnonzero(secondary.distance[origin] < CONTENDING)):
        other = descend(contested, secondary.parameters[origin[contested]])
        wins = other.converged & (other.cost < found.cost[contested])
        found.parameters[contested[wins]] = other.parameters[wins]
        found.converged[contested[wins]] = True
    return np.where(found.converged[:, None], found.parameters, np.nan)
