"""Checks on where the search ended, and on what the parameters there are worth."""

from collections.abc import Iterator

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.fitting.batch_notices import Check
from fertifit.core.fitting.result import Fits
from fertifit.core.fitting.secondary_optimum import SecondaryOptimum
from fertifit.core.inference import Linearisation
from fertifit.core.notices import Code

# A secondary optimum within this chi-square of the best fits as well: the usual reading of
# information criteria (Burnham and Anderson 2002).
AS_GOOD = 2.0


def about_the_optimum(fits: Fits) -> Iterator[Check]:
    yield Check(
        Code.NOT_CONVERGED,
        ~fits.points.converged,
        "The fit did not converge, so other parameter values may fit better. Try a simpler curve, "
        "or hold a parameter fixed.",
    )


def about_the_parameters(
    fits: Fits, linear: Linearisation, secondary: SecondaryOptimum
) -> Iterator[Check]:
    yield Check(
        Code.PARAMETER_AT_BOUND,
        fits.at_bound.any(axis=1),
        lambda i: (
            f"{_names(fits, fits.at_bound[i])} ended on a bound and has no asymptotic standard "
            "error; the other standard errors treat it as known. Move the bound, hold the "
            "parameter fixed, or try another curve."
        ),
    )
    value, error = fits.parameters.value, fits.parameters.standard_error
    constraints = fits.points.spec.constraints
    near = (value - 2 * error < constraints.lower) | (value + 2 * error > constraints.upper)
    yield Check(
        Code.PARAMETER_NEAR_BOUND,
        near.any(axis=1),
        lambda i: (
            f"{_names(fits, near[i])} lies within two standard errors of a bound, so the "
            "parameters' intervals are unreliable. Use the indicators and rates, or hold the "
            "parameter fixed."
        ),
    )
    yield Check(
        Code.RIVAL_OPTIMUM,
        (secondary.distance < AS_GOOD) & fits.identified,
        lambda i: (
            "Quite different parameters fit almost as well, with an error "
            f"{secondary.excess_cost[i]:.1%} higher: {_values(fits, secondary.parameters[i])}. "
            "Only the bootstrap intervals allow for this. Interpret the parameters with care, or "
            "set bounds that exclude one of the two fits."
        ),
    )
    if fits.points.spec.curve.mixture:
        yield Check(
            Code.COMPONENTS_NOT_IDENTIFIED,
            ~fits.identified,
            "The two components are not identified: the data do not show two humps, so other "
            "pairs would fit as well. Do not interpret the components. The parameters get no "
            "standard errors, and the other intervals are unreliable. Use a one-hump curve.",
        )
    else:
        yield Check(
            Code.PARAMETERS_NOT_IDENTIFIED,
            ~fits.identified,
            lambda i: (
                f"{_names(fits, linear.influence.undetermined[i])} cannot be identified from these "
                "data, and get no standard errors. Hold one fixed, or choose a simpler curve."
            ),
        )


def _names(fits: Fits, which: Mask) -> str:
    return ", ".join(f"`{fits.points.spec.curve.names[index]}`" for index in np.flatnonzero(which))


def _values(fits: Fits, parameters: Array) -> str:
    pairs = zip(fits.points.spec.curve.names, parameters, strict=True)
    return ", ".join(f"{name} {value:.4g}" for name, value in pairs)
