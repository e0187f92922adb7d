"""Fit any number of schedules as a request asks: the work behind /fit and /fit-batch."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from fertifit.core.compare.contest import hold_contest
from fertifit.core.curves.registry import CURVES, curve_named
from fertifit.core.errors import InputError, Notice, located_at
from fertifit.core.estimators.registry import estimators_for
from fertifit.core.fitting.fit import failure, fit_stack
from fertifit.core.fitting.plan import Plan, check_fittable
from fertifit.core.interrupt import checkpoint
from fertifit.core.schedule import Schedule, Stack
from fertifit.operations.convert import read_schedule
from fertifit.operations.options import CURVE_OPTIONS, plan_of, shaped_curve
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
    plans = _plans(request, list(schedules.values()))
    simplest = min(plans, key=lambda plan: plan.recipe.free_count)
    for place, schedule_read in list(schedules.items()):
        try:
            with located_at(pointers[place]):
                check_fittable(simplest, schedule_read)
        except InputError as error:
            yield place, error
            del schedules[place]

    heavy = len(plans) > 1 or plans[0].curve.penalty is not None
    for places in _chunks(schedules, CHUNK_AGES // 4 if heavy else CHUNK_AGES):
        chunk = [(given[place], schedules[place]) for place in places]
        fitted = _fit_chunk(plans[0], chunk) if request.model else _fit_best(plans, chunk)
        yield from zip(places, fitted, strict=True)


def _plans(request: FitOptions, batch: Sequence[Schedule]) -> list[Plan]:
    """The plan for the model named, or one for each curve that the options suit."""
    if request.model is not None:
        return [plan_of(request, shaped_curve(curve_named(request.model), request, batch=batch))]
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
    return [plan_of(request, shaped_curve(curve, request, batch=batch)) for curve in curves]


def _chunks(schedules: dict[int, Schedule], ages: int) -> Iterator[list[int]]:
    alike = defaultdict(list)
    for place, schedule in schedules.items():
        counted = None if schedule.weights is None else int((schedule.weights > 0).sum())
        alike[schedule.layout, schedule.exposure is None, counted].append(place)
    for (layout, *_), places in alike.items():
        size = min(ages // len(layout.span), 500)
        yield from (places[first : first + size] for first in range(0, len(places), size))


def _unused_weights(plan: Plan, schedule: Schedule) -> list[Notice]:
    used = "weight_matrix" in plan.estimator.options and plan.recipe.weight_matrix is None
    if schedule.weights is None or used:
        return []
    message = "The rows' weights were not used. They go with `weighted_least_squares` alone."
    return [Notice("weights_ignored", message)]


def schedule_notices(plan: Plan, schedule: Schedule) -> list[Notice]:
    return [*schedule.notices, *_unused_weights(plan, schedule)]


Chunk = Sequence[tuple[common.Schedule, Schedule]]


def _fit_chunk(plan: Plan, chunk: Chunk, notices: Sequence[Notice] = ()) -> list[Outcome]:
    """`notices` has one for each schedule, or none at all."""
    try:
        fits = fit_stack(plan, Stack.of([schedule for _, schedule in chunk]))
    except InputError as error:
        return [error] * len(chunk)
    results = Results(fits)
    return [
        failure(fits, index)
        or results.result(
            index,
            given,
            [*schedule_notices(fits.points.plan, schedule), *notices[index : index + 1]],
        )
        for index, (given, schedule) in enumerate(chunk)
    ]


def _fit_best(plans: Sequence[Plan], chunk: Chunk) -> list[Outcome]:
    """Choose each schedule's curve as /compare does, and spend the bootstrap on that one only."""
    quick = [replace(plan, resampling=replace(plan.resampling, replicates=0)) for plan in plans]
    contest = hold_contest(quick, [schedule for _, schedule in chunk])
    outcomes: dict[int, Outcome] = {}
    winners: dict[str, dict[int, Notice]] = defaultdict(dict)
    for index in range(len(chunk)):
        if (verdict := contest.verdict(index)) is None:
            outcomes[index] = next(iter(contest.skipped(index).values()))
        elif verdict.recommended:
            message = f"No model was named. {verdict.reason} Name it in `model` to keep it."
            winners[verdict.entries[0].name][index] = Notice("model_chosen", message)
        else:
            winners[verdict.entries[0].name][index] = Notice("no_sound_fit", verdict.reason)
    for plan in plans:
        if won := winners.get(plan.curve.name):
            fitted = _fit_chunk(plan, [chunk[index] for index in won], list(won.values()))
            outcomes.update(zip(won, fitted, strict=True))
    return [outcomes[index] for index in range(len(chunk))]
