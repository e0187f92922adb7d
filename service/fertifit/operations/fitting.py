"""Fit any number of schedules as a request asks: the work behind /fit and /fit-batch."""

from collections.abc import Iterator, Sequence

from fertifit.core.curves import CURVES, EMPIRICAL_PRIOR, Curve, curve_named
from fertifit.core.errors import InputError, located_at
from fertifit.core.estimators import estimators_for
from fertifit.core.fitting import (
    FitSpec,
    check_fittable,
    fit_schedules,
    method_for,
    schedule_notices,
)
from fertifit.core.interrupt import checkpoint
from fertifit.core.schedule import Schedule, ScheduleBatch, alike
from fertifit.core.selection import BEST_PARAMETRIC, SMOOTHED_BY_DEFAULT, best_for_all
from fertifit.core.spreading import spread
from fertifit.operations.wire.convert import options_of, read_schedules
from fertifit.operations.wire.options import CURVE_OPTIONS, shaped_curve, spec_of
from fertifit.operations.wire.results import Results
from fertifit_schemas import common
from fertifit_schemas.fit_options import FitOptions
from fertifit_schemas.fit_result import FitResult

# Single ages in one chunk of schedules. It bounds memory; results do not depend on it.
CHUNK_AGES = 9_000
Outcome = FitResult | InputError


def fit_each(
    request: FitOptions, given: Sequence[common.Schedule], pointer: str
) -> Iterator[tuple[int, Outcome]]:
    """Each schedule's place and outcome, in any order. Raises only for a fault in the options.

    `pointer` is filled with a schedule's place, to give its own in the request.
    """
    schedules: dict[int, Schedule] = {}
    for place, read in enumerate(read_schedules(given, pointer)):
        if isinstance(read, InputError):
            yield place, read
        else:
            schedules[place] = read.with_missing_ends()
    specs = _specs(request, list(schedules.values()))
    simplest = min(specs, key=lambda spec: method_for(spec.curve).rows_needed(spec))
    yield from _refusals(simplest, schedules, pointer)
    spec, notices = simplest, [SMOOTHED_BY_DEFAULT] if _wants_default(request) else []
    if schedules and request.model in (None, BEST_PARAMETRIC) and not notices:
        spec, why = best_for_all(specs, list(schedules.values()))
        notices = [why]
        yield from _refusals(spec, schedules, pointer)

    ages = CHUNK_AGES if method_for(spec.curve).is_parametric else CHUNK_AGES // 4
    chunks = list(_chunks(schedules, ages))
    batches = (ScheduleBatch.of([schedules[place] for place in places]) for places in chunks)
    for places, results in zip(chunks, _fitted(request, spec, batches, len(chunks)), strict=True):
        for index, place in enumerate(places):
            if isinstance(results, InputError):
                yield place, results
            else:
                said = [*schedule_notices(spec, schedules[place]), *notices]
                yield place, results.failures[index] or results.result(index, given[place], said)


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


def _refusals(
    spec: FitSpec, schedules: dict[int, Schedule], pointer: str
) -> Iterator[tuple[int, InputError]]:
    """Take the schedules that cannot be fitted out of `schedules`, and give their errors."""
    for place in list(schedules):
        try:
            with located_at(pointer.format(place)):
                check_fittable(spec, schedules[place])
        except InputError as error:
            del schedules[place]
            yield place, error


def _chunks(schedules: dict[int, Schedule], ages: int) -> Iterator[list[int]]:
    every_place = list(schedules)
    for own in alike(list(schedules.values())):
        places = [every_place[index] for index in own]
        size = min(ages // len(schedules[places[0]].groups.span), 500)
        yield from (places[first : first + size] for first in range(0, len(places), size))


def _fitted(
    request: FitOptions, spec: FitSpec, batches: Iterator[ScheduleBatch], count: int
) -> Iterator[Results | InputError]:
    # A curve does not pickle, so another process builds it anew from the options. That cannot be
    # done for a prior that was learned from the whole batch.
    if count == 1 or getattr(request, "borrow_strength", False):
        return (_results(spec, batch) for batch in batches)
    options = options_of(request, FitOptions)
    return spread(_results_anew, ((options, spec.curve.name, batch) for batch in batches), count)


def _results_anew(options: FitOptions, model: str, batch: ScheduleBatch) -> Results | InputError:
    return _results(spec_of(options, shaped_curve(CURVES[model], options)), batch)


def _results(spec: FitSpec, batch: ScheduleBatch) -> Results | InputError:
    checkpoint()
    try:
        return Results(fit_schedules(spec, batch))
    except InputError as error:
        return error
