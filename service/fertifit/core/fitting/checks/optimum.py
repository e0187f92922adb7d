"""Doubts about where the search ended."""

from collections.abc import Iterator

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.fitting.checks.base import Doubt
from fertifit.core.fitting.local import Linearisation
from fertifit.core.fitting.result import Fits
from fertifit.core.notices import Code


def about_the_optimum(fits: Fits, linear: Linearisation) -> Iterator[Doubt]:
    points, spec = fits.points, fits.points.spec
    yield (
        Code.NOT_CONVERGED,
        ~points.converged,
        (
            "The search stopped before the gradient vanished, so this may not be an optimum. Try a "
            "simpler curve, or hold a parameter fixed."
        ),
    )
    if not spec.estimator.general and not points.formula:
        yield (
            Code.NOT_MATCHED,
            points.optima.cost[:, 0] > 1e-12 * points.objective.size,
            (
                f"No curve within the bounds keeps all that `{spec.estimator.name}` asks; this one "
                "comes nearest. Move the bounds, or use `least_squares`."
            ),
        )
    yield (
        Code.PARAMETER_AT_BOUND,
        fits.at_bound.any(axis=1),
        lambda i: (
            f"{_names(fits, fits.at_bound[i])} ended on a bound and has no asymptotic error; "
            "the others' errors take it as known. Move the bound, hold it fixed, or try "
            "another curve."
        ),
    )
    value, error = fits.parameters.value, fits.parameters.standard_error
    constraints = spec.recipe.constraints
    near = (value - 2 * error < constraints.lower) | (value + 2 * error > constraints.upper)
    yield (
        Code.PARAMETER_NEAR_BOUND,
        near.any(axis=1),
        lambda i: (
            f"{_names(fits, near[i])} lies within two standard errors of a bound, so the "
            "parameters' intervals may not cover as stated. Rely on the indicators and rates, "
            "or hold it fixed."
        ),
    )
    yield (
        Code.RIVAL_OPTIMUM,
        (linear.rival.distance < 2) & fits.identified,
        lambda i: (
            f"Another optimum, with a cost {linear.rival.excess_cost[i]:.1%} higher, has "
            f"{_values(fits, linear.rival.parameters[i])}. Only the bootstrap allows for it. Read "
            "little into the parameters, or choose between the two with bounds."
        ),
    )


def about_identification(fits: Fits, linear: Linearisation) -> Iterator[Doubt]:
    if fits.points.spec.curve.mixture:
        yield (
            Code.COMPONENTS_NOT_IDENTIFIED,
            ~fits.identified,
            (
                "The two components are not identified: the data do not show two humps, so other "
                "pairs would fit as well. The components mean nothing, the parameters get no "
                "errors, and the other intervals may not cover as stated. Use a one-hump curve."
            ),
        )
    else:
        yield (
            Code.PARAMETERS_NOT_IDENTIFIED,
            ~fits.identified,
            lambda i: (
                f"{_names(fits, linear.influence.undetermined[i])} cannot be identified from these "
                "data, and get no errors. Hold one fixed, or choose a simpler curve."
            ),
        )


def _names(fits: Fits, which: Mask) -> str:
    return ", ".join(f"`{fits.points.spec.curve.names[index]}`" for index in np.flatnonzero(which))


def _values(fits: Fits, parameters: Array) -> str:
    pairs = zip(fits.points.spec.curve.names, parameters, strict=True)
    return ", ".join(f"{name} {value:.4g}" for name, value in pairs)
