"""Fit any number of schedules as a request asks: the work behind /fit and /fit-batch."""

from collections.abc import Iterator, Sequence
from typing import Any

from fertifit.core.curves import CURVES, EMPIRICAL_PRIOR, Curve, curve_named
from fertifit.core.errors import InputError
from fertifit.core.estimators import estimators_for
from fertifit.core.fitting import (
    FitSpec,
    check_fittable,
    failure,
    fit_schedules,
    method_for,
    schedule_notices,
)
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Notice
from fertifit.core.schedule import Schedule, ScheduleBatch, alike
from fertifit.core.selection import BEST_PARAMETRIC, MOST_JUDGED, SMOOTHED_BY_DEFAULT, best_for_all
from fertifit.core.spreading import spread
from fertifit.data import Schedules
from fertifit.operations.costs import FIT_COST, Cost, fits, single_ages
from fertifit.operations.wire.batches import Done, options_of
from fertifit.operations.wire.options import CURVE_OPTIONS, shaped_curve, spec_of
from fertifit.operations.wire.results import fits_table
from fertifit_schemas.fit_options import FitOptions

# Single ages in one chunk of schedules. It bounds memory; results do not depend on it.
CHUNK_AGES = 17_500


def fit_each(request: FitOptions, given: Schedules, pointer: str) -> Iterator[Done]:
    """The fits and the errors, a chunk at a time. Raises only for a fault in the options.

    `pointer` is filled with a schedule's place, to give its own in the request.
    """
    schedules: dict[int, Schedule] = {}
    errors: dict[int, InputError] = {}
    for place, outcome in enumerate(given.checked()):
        if isinstance(outcome, InputError):
            errors[place] = outcome
        else:
            schedules[place] = outcome.with_missing_ends()
    specs = _specs(request, list(schedules.values()))
    spec = min(specs, key=lambda spec: method_for(spec.curve).rows_needed(spec))
    errors |= _refusals(spec, schedules)
    notices = [SMOOTHED_BY_DEFAULT] if _wants_default(request) else []
    if schedules and request.model in (None, BEST_PARAMETRIC) and not notices:
        spec, why = best_for_all(specs, list(schedules.values()))
        notices = [why]
        errors |= _refusals(spec, schedules)
    yield Done([], None, {n: error.under(pointer.format(n)) for n, error in errors.items()})

    ages = CHUNK_AGES if method_for(spec.curve).is_parametric else CHUNK_AGES // 8
    chunks = list(_chunks(schedules, ages))
    tasks = (
        (
            places,
            ScheduleBatch.of([schedules[place] for place in places]),
            Schedules(given[place] for place in places),
            [[*schedule_notices(spec, schedules[place]), *notices] for place in places],
        )
        for places in chunks
    )
    # A curve does not pickle, so another process builds it anew from the options. That cannot be
    # done for a prior that was learned from the whole batch.
    if len(chunks) == 1 or getattr(request, "borrow_strength", False):
        yield from (_fitted(spec, *task) for task in tasks)
    else:
        anew = options_of(request, FitOptions), spec.curve.name
        yield from spread(_fitted_anew, ((*anew, *task) for task in tasks), len(chunks))


def fitting_cost(request: FitOptions, given: Schedules) -> Cost:
    """The best of several curves is found on some of the schedules."""
    ages, curves = single_ages(given), len(candidate_curves(request))
    judging = ages * min(len(given), MOST_JUDGED) // len(given) * curves * (curves > 1)
    work = (ages + judging) * FIT_COST + ages * request.bootstrap.replicates
    return Cost(work, fits(given, request.model))


def candidate_curves(request: FitOptions) -> list[Curve]:
    """The one curve that a request comes to, or those among which the best is to be found."""
    if _wants_default(request):
        return [EMPIRICAL_PRIOR]
    if request.model not in (None, BEST_PARAMETRIC):
        return [curve_named(request.model or "", also=[BEST_PARAMETRIC])]
    if request.parameters:
        raise InputError("`parameters` belong to a curve. Name it in `model`.", "/model")
    curves = [
        curve
        for curve in CURVES.values()
        if _suits(request, curve) and (request.model is None or method_for(curve).is_parametric)
    ]
    if not curves:
        raise InputError("No curve takes all of these options. Name one in `model`.", "/model")
    # The smoothed rates are by Poisson likelihood, so they do not compete under another estimator.
    return [curve for curve in curves if curve is not EMPIRICAL_PRIOR] or curves


def _wants_default(request: FitOptions) -> bool:
    unnamed = request.model is None and request.estimator in (None, "poisson")
    return unnamed and _suits(request, EMPIRICAL_PRIOR)


def _suits(request: FitOptions, curve: Curve) -> bool:
    others = [name for name in CURVE_OPTIONS if name not in curve.options]
    refused = [*others, *method_for(curve).refused_options]
    takes_estimator = request.estimator in (None, *estimators_for(curve))
    return takes_estimator and not any(getattr(request, name, None) for name in refused)


def _specs(request: FitOptions, batch: Sequence[Schedule]) -> list[FitSpec]:
    curves = candidate_curves(request)
    return [spec_of(request, shaped_curve(curve, request, batch=batch)) for curve in curves]


def _refusals(spec: FitSpec, schedules: dict[int, Schedule]) -> dict[int, InputError]:
    """Take the schedules that cannot be fitted out of `schedules`, and give their errors."""
    errors = {}
    for place in list(schedules):
        try:
            check_fittable(spec, schedules[place])
        except InputError as error:
            del schedules[place]
            errors[place] = error
    return errors


def _chunks(schedules: dict[int, Schedule], ages: int) -> Iterator[list[int]]:
    every_place = list(schedules)
    for own in alike(list(schedules.values())):
        places = [every_place[index] for index in own]
        size = min(ages // len(schedules[places[0]].groups.span), 500)
        yield from (places[first : first + size] for first in range(0, len(places), size))


def _fitted_anew(options: FitOptions, model: str, *task: Any) -> Done:
    return _fitted(spec_of(options, shaped_curve(CURVES[model], options)), *task)


def _fitted(
    spec: FitSpec,
    places: list[int],
    batch: ScheduleBatch,
    given: Schedules,
    notices: list[list[Notice]],
) -> Done:
    checkpoint()
    try:
        found = fit_schedules(spec, batch)
    except InputError as error:
        return Done([], None, dict.fromkeys(places, error))
    errors = {place: fault for n, place in enumerate(places) if (fault := failure(found, n))}
    return Done(places, fits_table(found, given, notices), errors)
