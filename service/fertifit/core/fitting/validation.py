"""Check what a caller wants fitted, and that a schedule can bear it, before any work is done."""

from collections.abc import Sequence

import numpy as np

from fertifit.core.curves import Curve
from fertifit.core.errors import InputError
from fertifit.core.estimators import ESTIMATORS, EstimatorOptions, estimators_for
from fertifit.core.fitting.extra_indicators import ExtraIndicators
from fertifit.core.fitting.methods import method_for
from fertifit.core.fitting.parameter_choices import (
    ParameterChoice,
    constraints_and_start,
    default_constraints,
)
from fertifit.core.fitting.spec import FitSpec
from fertifit.core.inference import Resampling
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import OF_MISSING_AGES, Schedule

AGES_ESTIMATED = "The fitted indicators include an estimate for missing ages."


def make_spec(
    curve: Curve,
    estimator: str = "least_squares",
    choices: Sequence[ParameterChoice] = (),
    resampling: Resampling | None = None,
    extras: ExtraIndicators | None = None,
    options: EstimatorOptions | None = None,
) -> FitSpec:
    """Refuse options that do not go together. The pointers are those of a /fit request."""
    if estimator not in (suited := estimators_for(curve)):
        raise InputError(
            f"`{estimator}` does not suit `{curve.name}`. Choose from: {', '.join(suited)}.",
            "/estimator",
        )
    chosen, options = ESTIMATORS[estimator], options or EstimatorOptions()
    for option in options.given:
        if option not in chosen.options:
            takers = " or ".join(f"`{e.name}`" for e in ESTIMATORS.values() if option in e.options)
            raise InputError(
                f"`{option}` goes with the estimator {takers}. Choose that, or leave it out.",
                f"/{option}",
            )
    refused = method_for(curve).refused_options
    for option in [*options.given, *(["parameters"] if choices else [])]:
        if option in refused:
            detail = f"`{curve.name}` {refused[option]}. Leave out `{option}`."
            raise InputError(detail, f"/{option}")
    constraints, start = constraints_and_start(curve, choices, chosen.frees_all_parameters)
    usual = default_constraints(curve)
    return FitSpec(
        curve,
        chosen,
        constraints,
        options,
        None if np.isnan(start).all() else start,
        not np.array_equal([constraints.lower, constraints.upper], [usual.lower, usual.upper]),
        resampling or Resampling(),
        extras or ExtraIndicators(),
    )


def check_fittable(spec: FitSpec, schedule: Schedule) -> None:
    """Refuse a schedule that cannot be fitted as specified. Pointers are relative to it."""
    rates = schedule.rates
    if schedule.weights is not None and spec.estimator.takes_row_weights:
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
    needed, reason = method_for(spec.curve).rows_needed(spec)
    if len(rates) < needed:
        raise InputError(
            f"`{spec.curve.name}` {reason} and needs at least {needed} rows, but the schedule has "
            f"{len(rates)} rows. Choose a curve with fewer parameters, hold some fixed, or give "
            "finer ages.",
            "/rows",
        )


def schedule_notices(spec: FitSpec, schedule: Schedule) -> list[Notice]:
    """The schedule's own notices, with what this fit makes of missing ages and of weights."""
    notices = list(schedule.notices)
    if not schedule.groups.fills_span:
        notices = [
            n._replace(message=f"{n.message} {AGES_ESTIMATED}") if n.code in OF_MISSING_AGES else n
            for n in notices
        ]
    if schedule.weights is None:
        return notices
    if refusal := method_for(spec.curve).refused_options.get("weight"):
        reason = f"`{spec.curve.name}` {refusal}. Name another `model` to use them"
    elif spec.options.weight_matrix:
        reason = "`weight_matrix` takes their place. Leave out one or the other"
    elif not spec.estimator.takes_row_weights:
        reason = "they go with `weighted_least_squares` alone. Choose that `estimator` to use them"
    else:
        return notices
    message = f"The rows' weights were not used: {reason}."
    return [*notices, Notice(Code.WEIGHTS_IGNORED, message)]
