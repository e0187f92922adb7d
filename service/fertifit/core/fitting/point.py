"""The parameters alone, by whichever route the estimator takes."""

from dataclasses import dataclass, replace

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.estimators import ESTIMATORS, Formula, Objective
from fertifit.core.fitting.search import Optima, Searches
from fertifit.core.fitting.smoothing import smooth
from fertifit.core.fitting.spec import FitSpec
from fertifit.core.schedule import ScheduleBatch
from fertifit.core.solver import Solution


@dataclass(frozen=True)
class PointFits:
    """Parameters are NaN for a schedule that has no solution."""

    spec: FitSpec
    """As carried out: a posterior is fitted by Poisson likelihood whatever was asked."""
    batch: ScheduleBatch
    """As fitted: a posterior supplies its own exposure where there is none."""
    objective: Objective
    optima: Optima
    formula: Formula | None = None
    smoothing: Array | None = None

    @property
    def parameters(self) -> Array:
        return self.optima.parameters[:, 0]

    @property
    def converged(self) -> Mask:
        return self.optima.converged[:, 0]

    @property
    def weighed_by_data(self) -> bool:
        """A rate that is low by chance then weighs more, which biases the fit downwards."""
        name, given = self.spec.estimator.name, (self.batch.weights, self.spec.recipe.weight_matrix)
        by_default = name == "weighted_least_squares" and all(weights is None for weights in given)
        return by_default or name == "minimum_chi_square"


def fit_points(spec: FitSpec, batch: ScheduleBatch, searches: Searches | None = None) -> PointFits:
    """Fit schedules that have passed `check_fittable`."""
    curve = spec.curve
    with np.errstate(all="ignore"):
        if curve.own_exposure:
            spec = replace(spec, estimator=ESTIMATORS["poisson"])
            if batch.exposure is None:
                batch = replace(batch, exposure=curve.own_exposure(batch))
        method = spec.estimator.method(batch, spec.recipe)
        if isinstance(method, Formula):
            solved = method.solve(batch, spec.recipe)
            optima = Optima.single(
                Solution(solved, np.zeros(len(batch)), np.isfinite(solved.sum(axis=1)))
            )
            return PointFits(spec, batch, Objective(batch.groups, batch.rates), optima, method)
        if curve.penalty:
            objective, solution, weight = smooth(curve, method, curve.penalty(batch))
            return PointFits(spec, batch, objective, Optima.single(solution), smoothing=weight)
        search = (searches or Searches(batch)).on(method)
        return PointFits(spec, batch, method, search.under(spec))
