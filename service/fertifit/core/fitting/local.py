"""The fits to first order, which is what all their uncertainty starts from."""

from dataclasses import dataclass

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.fitting import sandwich
from fertifit.core.fitting.point import PointFits
from fertifit.core.fitting.rivals import Rival, nearest_rival


@dataclass(frozen=True)
class Linearisation:
    fitted: Array
    jacobian: Array
    at_bound: Mask
    influence: sandwich.Influence
    leverage: Array
    noise: sandwich.Noise
    covariance: Array
    """Of the parameters, from the noise in the rates."""
    rival: Rival


def linearised(fits: PointFits) -> Linearisation:
    spec, batch = fits.spec, fits.batch
    fitted, jacobian = spec.curve.row_jacobian(batch.groups, fits.parameters)
    at_bound = spec.recipe.constraints.on_bound(fits.parameters)
    if fits.formula:
        influence = sandwich.influence_of_formula(fits.formula, batch, spec.recipe)
    else:
        movable = ~(at_bound | spec.recipe.constraints.held)
        influence = sandwich.influence_of_optimum(fits.objective, fitted, jacobian, movable)
    leverage = (jacobian * influence.of_rates).sum(axis=1)
    from_residuals = spec.resampling.noise_from_residuals
    noise = sandwich.noise_of(batch, fits.objective, fitted, leverage, from_residuals)
    covariance = sandwich.covariance_of(influence, noise)
    errors = np.sqrt(covariance.diagonal(axis1=1, axis2=2))
    rival = nearest_rival(fits, np.where(at_bound | influence.undetermined, np.nan, errors))
    return Linearisation(fitted, jacobian, at_bound, influence, leverage, noise, covariance, rival)
