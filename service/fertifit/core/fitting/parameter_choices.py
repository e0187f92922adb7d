"""From a caller's starts, held values and bounds to the solver's constraints."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves import LARGEST_PARAMETER, Curve, Parameter, check_domain
from fertifit.core.errors import InputError
from fertifit.core.solver import Constraints


class ParameterChoice(Protocol):
    """What a request says of one parameter."""

    name: str
    start: float | None
    fixed: float | None
    lower: float | None
    upper: float | None
    free: bool


def _default_bounds(curve: Curve) -> Array:
    bounds = [
        (p.lower, p.upper) if p.held_at is None else (p.held_at,) * 2 for p in curve.parameters
    ]
    return np.array(bounds, dtype=float).T


def default_constraints(curve: Curve) -> Constraints:
    """The curve's own bounds, with the parameters that it holds by default held."""
    lower, upper = _default_bounds(curve)
    return Constraints(lower, upper, curve.difference_bounds)


def constraints_and_start(
    curve: Curve, choices: Sequence[ParameterChoice], free_all: bool
) -> tuple[Constraints, Array]:
    """The constraints, and the starting values with NaN where none was given.

    With `free_all`, parameters range over their whole domains unless a choice says otherwise.
    """
    lower, upper = _default_bounds(curve)
    if free_all:
        lower, upper = np.array([parameter.domain for parameter in curve.parameters]).T
    start = np.full(len(lower), np.nan)
    seen: set[str] = set()
    for place, choice in enumerate(choices):
        pointer = f"/parameters/{place}"
        if choice.name not in curve.names or choice.name in seen:
            raise InputError(
                f"Name each parameter at most once. `{curve.name}` has: {', '.join(curve.names)}.",
                f"{pointer}/name",
            )
        seen.add(choice.name)
        index = curve.names.index(choice.name)
        if (bounds := _chosen_bounds(curve.parameters[index], choice, pointer)) is not None:
            lower[index], upper[index] = bounds
        if choice.start is not None:
            start[index] = choice.start
    constraints = Constraints(lower, upper, curve.difference_bounds)
    inside = constraints.project(np.zeros(len(lower)))
    for gap in curve.difference_bounds:
        if not gap.least - 1e-9 <= inside[gap.later] - inside[gap.earlier] <= gap.most + 1e-9:
            limit = (
                f"{gap.least:g} to {gap.most:g}" if gap.most < np.inf else f"{gap.least:g} or more"
            )
            raise InputError(
                f"`{curve.names[gap.later]}` must lie {limit} above `{curve.names[gap.earlier]}`. "
                "Change the held values or bounds so that it can.",
                "/parameters",
            )
    return constraints, start


def _chosen_bounds(
    parameter: Parameter, choice: ParameterChoice, pointer: str
) -> tuple[float, float] | None:
    frees = choice.free or any(v is not None for v in (choice.start, choice.lower, choice.upper))
    for name in ("fixed", "start"):
        if (value := getattr(choice, name)) is not None:
            check_domain(parameter, value, f"{pointer}/{name}")
    if choice.fixed is not None:
        below = choice.lower is not None and choice.fixed < choice.lower
        if choice.free or below or (choice.upper is not None and choice.fixed > choice.upper):
            raise InputError(
                "A held value cannot be `free`, or lie outside its own bounds. Give `fixed` alone.",
                f"{pointer}/fixed",
            )
        return choice.fixed, choice.fixed
    if not frees:
        return None
    # A bound beyond the formula's domain, such as a spread of 0, means "as far as it can go".
    lower = parameter.lower if choice.lower is None else max(choice.lower, parameter.domain[0])
    upper = parameter.upper if choice.upper is None else min(choice.upper, parameter.domain[1])
    if lower > upper or lower > LARGEST_PARAMETER or upper < -LARGEST_PARAMETER:
        raise InputError(
            f"`{parameter.name}` would have to lie from {lower:g} to {upper:g}, which is not "
            "possible. Give a `lower` below `upper`; you may need to move both.",
            f"{pointer}/{'upper' if choice.lower is None else 'lower'}",
        )
    if choice.start is not None and not lower <= choice.start <= upper:
        raise InputError(
            f"The start lies outside the bounds of `{parameter.name}`, {lower:g} to {upper:g}. "
            "Move the start or the bound.",
            f"{pointer}/start",
        )
    return lower, upper
