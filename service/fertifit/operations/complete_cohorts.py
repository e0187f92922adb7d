"""POST /complete-cohorts."""

import numpy as np

from fertifit.core.cohorts import Cohort, CohortOptions, complete
from fertifit.core.errors import InputError
from fertifit.operations.wire.convert import number_or_null, warnings_of
from fertifit.operations.wire.keys import shared_keys
from fertifit.operations.wire.series import read_series
from fertifit_schemas.complete_cohorts import (
    CohortRow,
    CompleteCohortsRequest,
    CompleteCohortsResponse,
    CompletedCohort,
)
from fertifit_schemas.project_births import Intervals

COVERED = (
    "The error that this method made on past cohorts observed to the same age, and chance "
    "variation. Rates up to that age are taken as known, unless they have standard errors, or were "
    "interpolated."
)


def complete_cohorts(request: CompleteCohortsRequest) -> CompleteCohortsResponse:
    """The completed fertility of cohorts that are still bearing children."""
    periods = request.history is not None
    if periods == (request.cohorts is not None):
        raise InputError(
            "Give either `history`, period schedules with `year`, or `cohorts`, schedules with "
            "`cohort`.",
            "/history",
            "/cohorts",
        )
    pointer = "/history" if periods else "/cohorts"
    given = request.history or request.cohorts or []
    series, notices = read_series(dict(enumerate(given)), pointer, "year" if periods else "cohort")
    options = CohortOptions(
        by_period=periods,
        method=request.method,
        model=request.model,
        two_years=request.cohort_rule == "two_years",
        first_cohort=request.first_cohort,
        last_cohort=request.last_cohort,
        confidence=request.confidence,
    )
    completed = complete(series, options, pointer)
    spans = {} if periods else {each.cohort: each.cohort_span for each in given}
    return CompleteCohortsResponse(
        keys=shared_keys(given),
        method=completed.method.name,
        model=completed.method.model,
        age_definition=completed.age_definition,
        cohorts=[_result(cohort, spans.get(cohort.cohort, 1)) for cohort in completed.cohorts],
        intervals=Intervals(
            covers="forecast_error", confidence=request.confidence, description=COVERED
        ),
        warnings=warnings_of([*notices, *completed.notices]),
    )


def _result(cohort: Cohort, span: int) -> CompletedCohort:
    groups, known = cohort.groups, np.flatnonzero(~np.isnan(cohort.rates))
    return CompletedCohort(
        cohort=cohort.cohort,
        cohort_span=span,
        birth_order=cohort.birth_order,
        completed_fertility=number_or_null(cohort.completed),
        lower=number_or_null(cohort.lower),
        upper=number_or_null(cohort.upper),
        observed_fertility=cohort.observed_fertility,
        last_observed_age=cohort.last_age,
        mean_age=number_or_null(cohort.mean_age),
        rows=[
            CohortRow(
                groups.ages[r], groups.widths[r], float(cohort.rates[r]), bool(cohort.observed[r])
            )
            for r in known
        ],
        warnings=warnings_of(cohort.notices),
    )
