"""What a caller wants fitted, checked before any work is done."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves import LARGEST_PARAMETER, Curve, Parameter, check_domain
from fertifit.core.errors import InputError
from fertifit.core.estimators import ESTIMATORS, Estimator, Recipe, estimators_for
from fertifit.core.fitting.extra_indicators import ExtraIndicators
from fertifit.core.schedule import Schedule
from fertifit.core.solver import Constraints


class ParameterChoice(Protocol):
    name: str
    start: float | None
    fixed: float | None
    lower: float | None
    upper: float | None
    free: bool


@dataclass(frozen=True)
class Resampling:
    replicates: int = 0
    seed: int = 0
    confidence: float = 0.95
    noise_from_residuals: bool = False
    """Even where there are counts."""


@dataclass(frozen=True)
class FitSpec:
    recipe: Recipe
    estimator: Estimator
    start: Array | None = None
    """The caller's starting values, NaN where none was given."""
    constrained: bool = False
    """Whether the caller has held a parameter or moved a bound."""
    resampling: Resampling = field(default_factory=Resampling)
    extras: ExtraIndicators = field(default_factory=ExtraIndicators)

    @property
    def curve(self) -> Curve:
        return self.recipe.curve


def make_spec(
    curve: Curve,
    estimator: str = "least_squares",
    choices: Sequence[ParameterChoice] = (),
    resampling: Resampling | None = None,
    extras: ExtraIndicators | None = None,
    **estimator_options: Any,
) -> FitSpec:
    """The pointers of errors are those of a /fit request."""
    if estimator not in (suited := estimators_for(curve)):
        raise InputError(
            f"`{estimator}` does not suit `{curve.name}`. Choose from: {', '.join(suited)}.",
            "/estimator",
        )
    for option, value in estimator_options.items():
        if value and option not in ESTIMATORS[estimator].options:
            takers = " or ".join(f"`{e.name}`" for e in ESTIMATORS.values() if option in e.options)
            raise InputError(
                f"`{option}` goes with the estimator {takers}. Choose that, or leave it out.",
                f"/{option}",
            )
    if choices and curve.penalty:
        raise InputError(
            f"The parameters of `{curve.name}` are tied together by a penalty, and cannot be "
            "started, held or bounded. Leave out `parameters`.",
            "/parameters",
        )
    constraints, start = _region_and_start(
        curve, choices, span_is_estimated=estimator == "four_moments"
    )
    return FitSpec(
        Recipe(curve, constraints, **estimator_options),
        ESTIMATORS[estimator],
        None if np.isnan(start).all() else start,
        not np.array_equal([constraints.lower, constraints.upper], _default_bounds(curve)),
        resampling or Resampling(),
        extras or ExtraIndicators(),
    )


def _default_bounds(curve: Curve) -> Array:
    bounds = [
        (p.lower, p.upper) if p.held_at is None else (p.held_at,) * 2 for p in curve.parameters
    ]
    return np.array(bounds, dtype=float).T


def default_constraints(curve: Curve) -> Constraints:
    lower, upper = _default_bounds(curve)
    return Constraints(lower, upper, curve.difference_bounds)


def _region_and_start(
    curve: Curve, choices: Sequence[ParameterChoice], span_is_estimated: bool
) -> tuple[Constraints, Array]:
    lower, upper = _default_bounds(curve)
    if span_is_estimated:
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


def check_fittable(spec: FitSpec, schedule: Schedule) -> None:
    """Refuse a schedule that the plan cannot be carried out on. Pointers are relative to it."""
    curve = spec.curve
    rates = schedule.rates
    if schedule.weights is not None and "weight_matrix" in spec.estimator.options:
        rates = rates[schedule.weights > 0]
    if rates.max(initial=0) < 1e-12:
        raise InputError(
            "Every rate (or its weight) is 0, so there is nothing to fit. Check the data, or pool "
            "several years or areas.",
            "/rows",
        )
    if spec.estimator.needs_counts and schedule.exposure is None:
        raise InputError(
            f"`{spec.estimator.name}` needs `births` and `exposure` in every row. Add them, or "
            "use `least_squares`.",
            "/rows",
        )
    rows, free = len(rates), spec.recipe.free_count
    needed = 4 if curve.penalty else free + (spec.estimator.general and not curve.reproduces)
    if rows < needed:
        size = "is a smoother" if curve.penalty else f"has {free} parameters to estimate"
        raise InputError(
            f"`{curve.name}` {size} and needs at least {needed} rows, but the schedule has {rows} "
            "rows. Choose a curve with fewer parameters, hold some fixed, or give finer ages.",
            "/rows",
        )
