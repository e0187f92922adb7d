"""POST /compare."""

from fertifit.core.curves import CURVES, curve_named
from fertifit.core.fitting import schedule_notices
from fertifit.core.schedule import Schedule
from fertifit.core.selection import Verdict, compare_curves
from fertifit.data import Schedules, Table, warnings_of
from fertifit.operations.costs import FIT_COST, Cost, fits, single_ages
from fertifit.operations.examples import SCHEDULE
from fertifit.operations.operation import operation
from fertifit.operations.wire.options import resampling_of
from fertifit.operations.wire.results import fits_table
from fertifit_schemas.compare import (
    CompareRequest,
    CompareResponse,
    EarlyHump,
    RankedFit,
    SkippedModel,
)
from fertifit_schemas.fit_result import FitResult

EXAMPLE = {"models": ["hadwiger", "gamma", "peristera_kostaki_1"], "schedule": SCHEDULE}


def cost(request: CompareRequest) -> Cost:
    given, models = Schedules.of([request.schedule]), set(request.models or CURVES)
    crossed = request.cross_validation or request.criterion == "cross_validation"
    refits = (request.bootstrap.replicates if request.bootstrap else 0) + crossed * len(given.rows)
    work = single_ages(given) * len(models) * (FIT_COST + refits)
    return Cost(work, [rows for model in models for rows in fits(given, model)])


@operation(CompareResponse, main="schedule", example=EXAMPLE, cost=cost)
def compare(request: CompareRequest) -> Table:
    """Fit several curves to one schedule, rank them, and recommend one.

    The result has each curve's fit and score, the reason for the recommendation, and a test for a
    separate hump of fertility among young mothers.
    """
    given = Schedules.of([request.schedule])
    schedule = given[0].checked().with_missing_ends()
    curves = {
        name: curve_named(name, f"/models/{place}")
        for place, name in enumerate(request.models or CURVES)
    }
    verdict, skipped, early_hump, notices = compare_curves(
        list(curves.values()),
        schedule,
        request.estimator,
        request.criterion,
        resampling_of(request.bootstrap, request.confidence, request.errors),
        request.cross_validation,
    )
    of_schedule = schedule_notices(verdict.entries[0].fits.points.spec, schedule)
    return Table.row(
        CompareResponse,
        recommended=verdict.recommended.name if verdict.recommended else None,
        best_parametric=verdict.best_parametric.name if verdict.best_parametric else None,
        reason=verdict.reason,
        criterion=verdict.criterion,
        tied=verdict.tied,
        ranking=_ranking(verdict, given, schedule),
        skipped=[SkippedModel(model=name, reason=error.detail) for name, error in skipped.items()],
        early_hump=EarlyHump(**early_hump._asdict()),
        warnings=warnings_of([*of_schedule, *notices]),
    )


def _ranking(verdict: Verdict, given: Schedules, schedule: Schedule) -> Table:
    entries, best = verdict.entries, verdict.entries[0]
    each = (entry.fits for entry in entries)
    tables = [fits_table(f, given, [schedule_notices(f.points.spec, schedule)]) for f in each]
    return Table.joined(FitResult, tables).changed(
        RankedFit,
        score=[entry.score for entry in entries],
        difference=[entry.score - best.score for entry in entries],
        tied=[e.name in verdict.tied or (e is best and bool(verdict.tied)) for e in entries],
        objection=[entry.objection for entry in entries],
    )
