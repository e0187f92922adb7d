"""POST /compare."""

from fertifit.core.curves import CURVES, curve_named
from fertifit.core.errors import InputError
from fertifit.core.estimators import ESTIMATORS
from fertifit.core.fitting import make_spec
from fertifit.core.notices import Code, Notice
from fertifit.core.selection import Verdict, find_early_humps, fit_candidates
from fertifit.operations.convert import number_or_null, read_schedule, warnings_of
from fertifit.operations.fitting import schedule_notices
from fertifit.operations.options import resampling_of
from fertifit.operations.results import Results
from fertifit_schemas.common import Schedule
from fertifit_schemas.compare import (
    CompareRequest,
    CompareResponse,
    EarlyHump,
    RankedFit,
    SkippedModel,
)


def compare(request: CompareRequest) -> CompareResponse:
    """Fit several curves to one schedule, rank them, and recommend one."""
    schedule = read_schedule(request.schedule)
    curves = {
        name: curve_named(name, f"/models/{place}")
        for place, name in enumerate(request.models or CURVES)
    }
    cross_validate = request.cross_validation or request.criterion == "cross_validation"
    if cross_validate and not ESTIMATORS[request.estimator].general:
        raise InputError(
            f"`{request.estimator}` needs every row, so none can be left out. Cross-validate with "
            "`least_squares` or `poisson`.",
            "/estimator",
        )
    resampling = resampling_of(request.bootstrap, request.confidence, request.errors)
    specs, skipped = [], {}
    for name, curve in curves.items():
        try:
            specs.append(make_spec(curve, request.estimator, resampling=resampling))
        except InputError as error:
            skipped[name] = error
    contest = fit_candidates(specs, [schedule], cross_validate)
    skipped |= contest.skipped(0)
    verdict = contest.verdict(0, request.criterion)
    if verdict is None:
        first = skipped[specs[0].curve.name if specs else next(iter(curves))]
        pointers = (f"/schedule{p}" if p == "/rows" else p for p in first.pointers)
        raise InputError(f"No curve could be fitted. {first.detail}", *pointers)

    notices = schedule_notices(specs[0], schedule)
    ranking = _ranking(verdict, request.schedule, notices)
    if verdict.criterion != request.criterion:
        message = "There are too few rows for AICc, so AIC ranks. Treat the order as a hint."
        notices.append(Notice(Code.CRITERION_REPLACED, message))
    if verdict.recommended is None:
        notices.append(Notice(Code.NO_SOUND_FIT, verdict.reason))
    return CompareResponse(
        recommended=verdict.recommended.name if verdict.recommended else None,
        reason=verdict.reason,
        criterion=verdict.criterion,
        tied=verdict.tied,
        ranking=ranking,
        skipped=[
            SkippedModel(model=name, reason=skipped[name].detail)
            for name in curves
            if name in skipped
        ],
        early_hump=EarlyHump(**find_early_humps(contest.searches.plain)[0]._asdict()),
        warnings=warnings_of(notices),
    )


def _ranking(verdict: Verdict, given: Schedule, notices: list[Notice]) -> list[RankedFit]:
    best = verdict.entries[0]
    return [
        RankedFit(
            **Results(entry.fits).fields(0, given, notices),
            score=number_or_null(entry.score),
            difference=number_or_null(entry.score - best.score),
            tied=entry.name in verdict.tied or (entry is best and bool(verdict.tied)),
            objection=entry.objection,
        )
        for entry in verdict.entries
    ]
