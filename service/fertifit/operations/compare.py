"""POST /compare."""

from fertifit.core.curves import CURVES, curve_named
from fertifit.core.fitting import schedule_notices
from fertifit.core.schedule import Schedule
from fertifit.core.selection import Verdict, compare_curves
from fertifit.operations.wire.convert import number_or_null, read_schedule, warnings_of
from fertifit.operations.wire.options import resampling_of
from fertifit.operations.wire.results import Results
from fertifit_schemas import common
from fertifit_schemas.compare import (
    CompareRequest,
    CompareResponse,
    EarlyHump,
    RankedFit,
    SkippedModel,
)


def compare(request: CompareRequest) -> CompareResponse:
    """Fit several curves to one schedule, rank them, and recommend one."""
    schedule = read_schedule(request.schedule).with_missing_ends()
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
    return CompareResponse(
        recommended=verdict.recommended.name if verdict.recommended else None,
        best_parametric=verdict.best_parametric.name if verdict.best_parametric else None,
        reason=verdict.reason,
        criterion=verdict.criterion,
        tied=verdict.tied,
        ranking=_ranking(verdict, request.schedule, schedule),
        skipped=[SkippedModel(model=name, reason=error.detail) for name, error in skipped.items()],
        early_hump=EarlyHump(**early_hump._asdict()),
        warnings=warnings_of([*of_schedule, *notices]),
    )


def _ranking(verdict: Verdict, given: common.Schedule, schedule: Schedule) -> list[RankedFit]:
    best = verdict.entries[0]
    return [
        RankedFit(
            **Results(entry.fits).fields(
                0, given, schedule_notices(entry.fits.points.spec, schedule)
            ),
            score=number_or_null(entry.score),
            difference=number_or_null(entry.score - best.score),
            tied=entry.name in verdict.tied or (entry is best and bool(verdict.tied)),
            objection=entry.objection,
        )
        for entry in verdict.entries
    ]
