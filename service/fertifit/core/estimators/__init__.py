"""Estimators: what it means for a curve to fit. `registry` lists them."""

from fertifit.core.estimators.objective import Objective, deviance
from fertifit.core.estimators.pearson import from_two_moments
from fertifit.core.estimators.recipe import Estimator, Formula, Recipe
from fertifit.core.estimators.registry import ESTIMATORS, estimators_for

__all__ = [
    "ESTIMATORS",
    "Estimator",
    "Formula",
    "Objective",
    "Recipe",
    "deviance",
    "estimators_for",
    "from_two_moments",
]
