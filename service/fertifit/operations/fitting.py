"""Fit any number of schedules as a request asks: the work behind /fit and /fit-batch."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from fertifit.core.curves import CURVES, curve_named
from fertifit.core.errors import InputError, located_at
from fertifit.core.estimators import estimators_for
from fertifit.core.fitting import FitSpec, check_fittable, failure, method_for, schedule_notices
from fertifit.core.interrupt import checkpoint
from fertifit.core.schedule import Schedule
from fertifit.core.selection import Chosen, fit_best, fit_named
from fertifit.operations.convert import read_schedule
from fertifit.operations.options import CURVE_OPTIONS, shaped_curve, spec_of
from fertifit.operations.results import Results
from fertifit_schemas import common
from fertifit_schemas.fit_options import FitOptions
from fertifit_schemas.fit_result import FitResult

# Single ages in one chunk of schedules. It bounds memory; results do not depend on it.
CHUNK_AGES = 9_000
Outcome = FitResult | InputError


def fit_each(
    request: FitOptions, given: Sequence[common.Schedule], pointers: Sequence[str]
) -> Iterator[tuple[int, Outcome]]:
    """Each schedule's place and outcome, in any order. Raises only for a fault in the options."""
    schedules: dict[int, Schedule] = {}
    for place, (schedule, pointer) in enumerate(zip(given, pointers, strict=True)):
        checkpoint()
        try:
            schedules[place] = read_schedule(schedule, pointer)
        except InputError as error:
            yield place, error
    specs = _specs(request, list(schedules.values()))
    simplest = min(specs, key=lambda spec: spec.free_count)
    for place, schedule_read in list(schedules.items()):
        try:
            with located_at(pointers[place]):
                check_fittable(simplest, schedule_read)
        except InputError as error:
            yield place, error
            del schedules[place]

    heavy = len(specs) > 1 or not method_for(specs[0].curve).is_parametric
    for places in _chunks(schedules, CHUNK_AGES // 4 if heavy else CHUNK_AGES):
        chunk = [schedules[place] for place in places]
        for chosen in [fit_named(specs[0], chunk)] if request.model else fit_best(specs, chunk):
            own = [places[index] for index in chosen.places]
            outcomes = _outcomes(chosen, [given[p] for p in own], [schedules[p] for p in own])
            yield from zip(own, outcomes, strict=True)


def _specs(request: FitOptions, batch: Sequence[Schedule]) -> list[FitSpec]:
    """The plan for the model named, or one for each curve that the options suit."""
    if request.model is not None:
        return [spec_of(request, shaped_curve(curve_named(request.model), request, batch=batch))]
    if request.parameters:
        raise InputError("`parameters` belong to a curve. Name it in `model`.", "/model")
    options = {name for name in CURVE_OPTIONS if getattr(request, name, None)}
    curves = [
        curve
        for curve in CURVES.values()
        if request.estimator in estimators_for(curve)
        and options <= set(curve.options)
        and not any(getattr(request, name, None) for name in method_for(curve).refused_options)
    ]
    if not curves:
        raise InputError("No curve takes all of these options. Name one in `model`.", "/model")
    return [spec_of(request, shaped_curve(curve, request, batch=batch)) for curve in curves]


def _chunks(schedules: dict[int, Schedule], ages: int) -> Iterator[list[int]]:
    alike = defaultdict(list)
    for place, schedule in schedules.items():
        counted = None if schedule.weights is None else int((schedule.weights > 0).sum())
        alike[schedule.groups, schedule.exposure is None, counted].append(place)
    for (groups, *_), places in alike.items():
        size = min(ages // len(groups.span), 500)
        yield from (places[first : first + size] for first in range(0, len(places), size))


def _outcomes(
    chosen: Chosen, given: Sequence[common.Schedule], schedules: Sequence[Schedule]
) -> list[Outcome]:
    if isinstance(fits := chosen.fits, InputError):
        return [fits] * len(given)
    results = Results(fits)
    return [
        failure(fits, index)
        or results.result(
            index,
            given[index],
            [*schedule_notices(fits.points.spec, schedule), *chosen.notices[index : index + 1]],
        )
        for index, schedule in enumerate(schedules)
    ]
