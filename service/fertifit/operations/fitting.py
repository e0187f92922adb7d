"""Fit any number of schedules as a request asks: the work behind /fit and /fit-batch."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from fertifit.core.curves import CURVES, curve_named
from fertifit.core.errors import InputError, located_at
from fertifit.core.estimators import estimators_for
from fertifit.core.fitting import FitSpec, check_fittable, failure, fit_schedules
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import Schedule, ScheduleBatch
from fertifit.core.selection import fit_candidates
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
    simplest = min(specs, key=lambda spec: spec.recipe.free_count)
    for place, schedule_read in list(schedules.items()):
        try:
            with located_at(pointers[place]):
                check_fittable(simplest, schedule_read)
        except InputError as error:
            yield place, error
            del schedules[place]

    heavy = len(specs) > 1 or specs[0].curve.penalty is not None
    for places in _chunks(schedules, CHUNK_AGES // 4 if heavy else CHUNK_AGES):
        chunk = [(given[place], schedules[place]) for place in places]
        fitted = _fit_chunk(specs[0], chunk) if request.model else _fit_best(specs, chunk)
        yield from zip(places, fitted, strict=True)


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
        if request.estimator in estimators_for(curve) and options <= set(curve.options)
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


def _unused_weights(spec: FitSpec, schedule: Schedule) -> list[Notice]:
    used = "weight_matrix" in spec.estimator.options and spec.recipe.weight_matrix is None
    if schedule.weights is None or used:
        return []
    message = "The rows' weights were not used. They go with `weighted_least_squares` alone."
    return [Notice(Code.WEIGHTS_IGNORED, message)]


def schedule_notices(spec: FitSpec, schedule: Schedule) -> list[Notice]:
    return [*schedule.notices, *_unused_weights(spec, schedule)]


Chunk = Sequence[tuple[common.Schedule, Schedule]]


def _fit_chunk(spec: FitSpec, chunk: Chunk, notices: Sequence[Notice] = ()) -> list[Outcome]:
    """`notices` has one for each schedule, or none at all."""
    try:
        fits = fit_schedules(spec, ScheduleBatch.of([schedule for _, schedule in chunk]))
    except InputError as error:
        return [error] * len(chunk)
    results = Results(fits)
    return [
        failure(fits, index)
        or results.result(
            index,
            given,
            [*schedule_notices(fits.points.spec, schedule), *notices[index : index + 1]],
        )
        for index, (given, schedule) in enumerate(chunk)
    ]


def _fit_best(specs: Sequence[FitSpec], chunk: Chunk) -> list[Outcome]:
    """Choose each schedule's curve as /compare does, and spend the bootstrap on that one only."""
    quick = [replace(spec, resampling=replace(spec.resampling, replicates=0)) for spec in specs]
    contest = fit_candidates(quick, [schedule for _, schedule in chunk])
    outcomes: dict[int, Outcome] = {}
    winners: dict[str, dict[int, Notice]] = defaultdict(dict)
    for index in range(len(chunk)):
        if (verdict := contest.verdict(index)) is None:
            outcomes[index] = next(iter(contest.skipped(index).values()))
        elif verdict.recommended:
            message = f"No model was named. {verdict.reason} Name it in `model` to keep it."
            winners[verdict.entries[0].name][index] = Notice(Code.MODEL_CHOSEN, message)
        else:
            winners[verdict.entries[0].name][index] = Notice(Code.NO_SOUND_FIT, verdict.reason)
    for spec in specs:
        if won := winners.get(spec.curve.name):
            fitted = _fit_chunk(spec, [chunk[index] for index in won], list(won.values()))
            outcomes.update(zip(won, fitted, strict=True))
    return [outcomes[index] for index in range(len(chunk))]
