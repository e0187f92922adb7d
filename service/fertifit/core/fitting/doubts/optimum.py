"""Doubts about where the search ended."""

from collections.abc import Iterator

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.fitting.doubts.base import Doubt
from fertifit.core.fitting.local import Local
from fertifit.core.fitting.result import Fits


def about_the_optimum(fits: Fits, local: Local) -> Iterator[Doubt]:
    points, plan = fits.points, fits.points.plan
    yield (
        "not_converged",
        ~points.converged,
        (
            "The search stopped before the gradient vanished, so this may not be an optimum. Try a "
            "simpler curve, or hold a parameter fixed."
        ),
    )
    if not plan.estimator.general and not points.formula:
        yield (
            "not_matched",
            points.optima.cost[:, 0] > 1e-12 * points.objective.size,
            (
                f"No curve within the bounds keeps all that `{plan.estimator.name}` asks; this one "
                "comes nearest. Move the bounds, or use `least_squares`."
            ),
        )
    yield (
        "parameter_at_bound",
        fits.at_bound.any(axis=1),
        lambda i: (
            f"{_names(fits, fits.at_bound[i])} ended on a bound and has no asymptotic error; "
            "the others' errors take it as known. Move the bound, hold it fixed, or try "
            "another curve."
        ),
    )
    value, error = fits.parameters.value, fits.parameters.standard_error
    region = plan.recipe.region
    near = (value - 2 * error < region.lower) | (value + 2 * error > region.upper)
    yield (
        "parameter_near_bound",
        near.any(axis=1),
        lambda i: (
            f"{_names(fits, near[i])} lies within two standard errors of a bound, so the "
            "parameters' intervals may not cover as stated. Rely on the indicators and rates, "
            "or hold it fixed."
        ),
    )
    yield (
        "rival_optimum",
        (local.rival.distance < 2) & fits.identified,
        lambda i: (
            f"Another optimum, with a cost {local.rival.excess_cost[i]:.1%} higher, has "
            f"{_values(fits, local.rival.parameters[i])}. Only the bootstrap allows for it. Read "
            "little into the parameters, or choose between the two with bounds."
        ),
    )


def about_identification(fits: Fits, local: Local) -> Iterator[Doubt]:
    if fits.points.plan.curve.mixture:
        yield (
            "components_not_identified",
            ~fits.identified,
            (
                "The two components are not identified: the data do not show two humps, so other "
                "pairs would fit as well. The components mean nothing, the parameters get no "
                "errors, and the other intervals may not cover as stated. Use a one-hump curve."
            ),
        )
    else:
        yield (
            "parameters_not_identified",
            ~fits.identified,
            lambda i: (
                f"{_names(fits, local.influence.undetermined[i])} cannot be identified from these "
                "data, and get no errors. Hold one fixed, or choose a simpler curve."
            ),
        )


def _names(fits: Fits, which: Mask) -> str:
    return ", ".join(f"`{fits.points.plan.curve.names[index]}`" for index in np.flatnonzero(which))


def _values(fits: Fits, parameters: Array) -> str:
    pairs = zip(fits.points.plan.curve.names, parameters, strict=True)
    return ", ".join(f"{name} {value:.4g}" for name, value in pairs)
