"""The fits to first order, which is what all their uncertainty starts from."""

from dataclasses import dataclass

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.fitting import sandwich
from fertifit.core.fitting.point import PointFits
from fertifit.core.fitting.rivals import Rival, nearest_rival


@dataclass(frozen=True)
class Local:
    fitted: Array
    jacobian: Array
    at_bound: Mask
    influence: sandwich.Influence
    leverage: Array
    noise: sandwich.Noise
    covariance: Array
    """Of the parameters, from the noise in the rates."""
    rival: Rival


def linearised(fits: PointFits) -> Local:
    plan, stack = fits.plan, fits.stack
    fitted, jacobian = plan.curve.row_jacobian(stack.layout, fits.parameters)
    at_bound = plan.recipe.region.on_bound(fits.parameters)
    if fits.formula:
        influence = sandwich.influence_of_formula(fits.formula, stack, plan.recipe)
    else:
        movable = ~(at_bound | plan.recipe.region.held)
        influence = sandwich.influence_of_optimum(fits.objective, fitted, jacobian, movable)
    leverage = (jacobian * influence.of_rates).sum(axis=1)
    from_residuals = plan.resampling.noise_from_residuals
    noise = sandwich.noise_of(stack, fits.objective, fitted, leverage, from_residuals)
    covariance = sandwich.covariance_of(influence, noise)
    errors = np.sqrt(covariance.diagonal(axis1=1, axis2=2))
    rival = nearest_rival(fits, np.where(at_bound | influence.undetermined, np.nan, errors))
    return Local(fitted, jacobian, at_bound, influence, leverage, noise, covariance, rival)
