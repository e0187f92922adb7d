"""POST /complete-cohorts."""

from collections.abc import Mapping, Sequence

import numpy as np

from fertifit.core.cohorts import Cohort, CohortOptions, complete
from fertifit.core.errors import InputError
from fertifit.data import Schedules, Table, warnings_of
from fertifit.data.keys import shared_keys
from fertifit.operations.costs import (
    BOUNDED_RATE,
    FIT_COST,
    YEAR,
    Cost,
    Rows,
    age_span,
    names,
    single_ages,
)
from fertifit.operations.examples import schedule
from fertifit.operations.operation import operation
from fertifit.operations.wire.series import read_series, shared_label
from fertifit_schemas.complete_cohorts import (
    CompleteCohortsRequest,
    CompleteCohortsResponse,
    CompletedCohort,
)
from fertifit_schemas.project_births import MOST_YEARS, Intervals

COVERED = (
    "The error that this method made on past cohorts observed to the same age, and chance "
    "variation. Rates up to that age are taken as known, unless they have standard errors, or were "
    "interpolated."
)
STRETCHED = " The interval of a named curve also holds that of the default method."


EXAMPLE = {
    "first_cohort": 1985,
    "last_cohort": 1986,
    "history": [schedule(0.001 * n, year=2000 + n) for n in range(0, 25, 5)],
}


def cost(request: CompleteCohortsRequest) -> Cost:
    given = Schedules.of(request.history or request.cohorts)
    years = [each.year for each in given if request.history and each.year is not None]
    ages = max(age_span(given), 45)
    each = min(max(years) - min(years), MOST_YEARS) + ages if years else len(given)
    # The birth orders are added up, too.
    count = each * (len({each.birth_order for each in given}) + 1 if years else 2)
    own = names(given[0].label, given[0].keys) if given else names(None, ())
    rows = Rows(count, YEAR, own), Rows(count * ages, BOUNDED_RATE, own)
    return Cost(FIT_COST * single_ages(given), rows)


def chosen(answer: Table) -> dict[str, str | None]:
    """Only the method `curve` takes a `model`."""
    method = answer["method"][0]
    return {"method": method, "model": answer["model"][0] if method == "curve" else None}


@operation(CompleteCohortsResponse, main="history", example=EXAMPLE, cost=cost, chosen=chosen)
def complete_cohorts(request: CompleteCohortsRequest) -> Table:
    """Forecast the completed fertility of cohorts that are still of childbearing age.

    Give period rates for past years, or the cohorts' own rates so far. The observed rates are kept,
    and those at the remaining ages are forecast.
    """
    periods = request.history is not None
    if periods == (request.cohorts is not None):
        raise InputError(
            "Give either `history`, period schedules with `year`, or `cohorts`, schedules with "
            "`cohort`.",
            "/history",
            "/cohorts",
        )
    pointer = "/history" if periods else "/cohorts"
    given = Schedules.of(request.history or request.cohorts)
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
    is_named = request.model is not None or request.method == "gompertz"
    spans = {} if periods else {each.cohort: each.cohort_span for each in given}
    return Table.row(
        CompleteCohortsResponse,
        keys=shared_keys(given),
        method=completed.method.name,
        model=completed.method.model,
        age_definition=completed.age_definition,
        cohorts=_cohorts(completed.cohorts, spans, shared_label(given), request.confidence),
        intervals=Intervals(
            covers="forecast_error",
            confidence=request.confidence,
            description=COVERED + STRETCHED * is_named,
        ),
        warnings=warnings_of([*notices, *completed.notices]),
    )


def _cohorts(
    cohorts: Sequence[Cohort], spans: Mapping[int | None, int], label: str | None, confidence: float
) -> Table:
    rows = (
        np.column_stack([c.groups.ages, c.groups.widths, c.rates, c.observed])[~np.isnan(c.rates)]
        for c in cohorts
    )
    alike = ("cohort", "birth_order", "lower", "upper", "observed_fertility", "mean_age")
    return Table.of(
        CompletedCohort,
        len(cohorts),
        **{name: [getattr(each, name) for each in cohorts] for name in alike},
        cohort_span=[spans.get(each.cohort, 1) for each in cohorts],
        completed_fertility=[each.completed for each in cohorts],
        last_observed_age=[each.last_age for each in cohorts],
        confidence=[confidence] * len(cohorts),
        label=[label] * len(cohorts),
        rows=list(rows),
        warnings=[warnings_of(each.notices) for each in cohorts],
    )
