"""The parameters alone, by whichever route the estimator takes."""

from dataclasses import dataclass, replace

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.estimators.objective import Objective
from fertifit.core.estimators.recipe import Formula
from fertifit.core.estimators.registry import ESTIMATORS
from fertifit.core.fitting.plan import Plan
from fertifit.core.fitting.search import Optima, Searches
from fertifit.core.fitting.smoothing import smooth
from fertifit.core.schedule import Stack
from fertifit.core.solver import Solution


@dataclass(frozen=True)
class PointFits:
    """Parameters are NaN for a schedule that has no solution."""

    plan: Plan
    """As carried out: a posterior is fitted by Poisson likelihood whatever was asked."""
    stack: Stack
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
        name, given = self.plan.estimator.name, (self.stack.weights, self.plan.recipe.weight_matrix)
        by_default = name == "weighted_least_squares" and all(weights is None for weights in given)
        return by_default or name == "minimum_chi_square"


def fit_points(plan: Plan, stack: Stack, searches: Searches | None = None) -> PointFits:
    """Fit schedules that have passed `check_fittable`."""
    curve = plan.curve
    with np.errstate(all="ignore"):
        if curve.own_exposure:
            plan = replace(plan, estimator=ESTIMATORS["poisson"])
            if stack.exposure is None:
                stack = replace(stack, exposure=curve.own_exposure(stack))
        method = plan.estimator.method(stack, plan.recipe)
        if isinstance(method, Formula):
            solved = method.solve(stack, plan.recipe)
            optima = Optima.single(
                Solution(solved, np.zeros(len(stack)), np.isfinite(solved.sum(axis=1)))
            )
            return PointFits(plan, stack, Objective(stack.layout, stack.rates), optima, method)
        if curve.penalty:
            objective, solution, weight = smooth(curve, method, curve.penalty(stack))
            return PointFits(plan, stack, objective, Optima.single(solution), smoothing=weight)
        search = (searches or Searches(stack)).on(method)
        return PointFits(plan, stack, method, search.under(plan))
