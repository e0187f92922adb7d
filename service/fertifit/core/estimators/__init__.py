"""Estimators: what it means for a curve to fit.

Most give an `Objective` for the solver to minimise; a few give a `Formula` for the parameters.
`registry` lists them all.
"""

from fertifit.core.estimators.base import Estimator, EstimatorOptions, Formula
from fertifit.core.estimators.objective import Objective, QuadraticPenalty, SquaredError, deviance
from fertifit.core.estimators.pearson import from_two_moments
from fertifit.core.estimators.registry import ESTIMATORS, estimators_for

__all__ = [
    "ESTIMATORS",
    "Estimator",
    "EstimatorOptions",
    "Formula",
    "Objective",
    "QuadraticPenalty",
    "SquaredError",
    "deviance",
    "estimators_for",
    "from_two_moments",
]
