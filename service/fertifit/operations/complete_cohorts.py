"""POST /complete-cohorts."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from fertifit.core.cohorts import (
    FALLBACK_CURVE,
    USUAL_LAST_AGE,
    Cohort,
    CohortTable,
    Method,
    complete,
    from_cohorts,
    from_periods,
    sum_of_orders,
)
from fertifit.core.curves import curve_named
from fertifit.core.errors import InputError, located_at
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.projection import check_history, history_of, orders_notice, summary
from fertifit.core.schedule import age_ranges
from fertifit.operations.convert import number_or_null, warnings_of
from fertifit.operations.series import Series, read_series
from fertifit_schemas.complete_cohorts import (
    CohortRow,
    CompleteCohortsRequest,
    CompleteCohortsResponse,
    CompletedCohort,
)
from fertifit_schemas.project_births import Intervals

COVERED = (
    "The error that this method made on past cohorts observed to the same age, and chance "
    "variation. Rates up to that age are taken as known."
)
OF_MANY_COHORTS = {
    Code.COHORT_TOO_YOUNG: "are too young to say much about. Rely on their intervals.",
    Code.ORDER_ABOVE_ONE: "have more than one first or second birth a woman. Check their rates.",
    Code.NOT_COMPLETED: "could not be completed by a curve. Add older cohorts and use "
    "`damped_trend`.",
    Code.EARLY_AGES_MISSING: "lack early ages and have no completed fertility. Supply those ages.",
}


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
    series, notices = read_series(given, pointer, "year" if periods else "cohort")
    method = _method(request, series, notices)
    if len({schedule.age_definition for schedule in given}) > 1 and (
        len(series) > 1 or not periods
    ):
        raise InputError("Give every schedule the same `age_definition`.", pointer)

    by_cohort: dict[int, dict[int | None, Cohort]] = defaultdict(dict)
    for order, schedules in series.items():
        checkpoint()
        table = _table(request, schedules, one_order=order is not None)
        definition = table.ages.age_definition
        two_years = request.cohort_rule == "two_years"
        if two_years and not (periods and definition == "completed"):
            detail = "`two_years` is for a `history` by completed age; these rates follow cohorts."
            raise InputError(f"{detail} Leave it out.", "/cohort_rule")
        cohorts, doubts = complete(table, method, request.confidence, periods, two_years)
        notices += [*table.notices, *doubts]
        for cohort in cohorts:
            by_cohort[cohort.cohort][order] = cohort
    if not by_cohort:
        raise InputError(
            "No cohort that was asked for is observed from the start of childbearing. Give earlier "
            "years, or move `first_cohort` and `last_cohort`.",
            pointer,
        )
    if None not in series and len(series) > 1:
        notices += orders_notice(list(series))
        with located_at(pointer):
            _add_sums(by_cohort, len(series), notices)

    results = [
        _result(c, order) for _, own in sorted(by_cohort.items()) for order, c in own.items()
    ]
    return CompleteCohortsResponse(
        method=method.name,
        model=method.model,
        age_definition=definition,
        cohorts=results,
        intervals=Intervals(
            covers="forecast_error", confidence=request.confidence, description=COVERED
        ),
        warnings=warnings_of([*notices, *_gathered(results)]),
    )


def _method(
    request: CompleteCohortsRequest, series: dict[int | None, Series], notices: list[Notice]
) -> Method:
    if request.model is not None:
        if request.method not in (None, "curve"):
            detail = "`model` goes with the method `curve`. Choose that, or leave `model` out."
            raise InputError(detail, "/model")
        return Method("curve", curve_named(request.model).name)
    if request.method == "curve":
        raise InputError("The method `curve` needs a curve of `/models`. Name one.", "/model")
    if request.method == "gompertz":
        return Method("gompertz", "gompertz")
    schedules = [schedule for own in series.values() for schedule in own.values()]
    alone = request.cohorts is not None and all(len(own) == 1 for own in series.values())
    if alone and max(schedule.groups.single_years[-1] for schedule in schedules) < USUAL_LAST_AGE:
        if request.method is not None:
            raise InputError(
                f"`{request.method}` takes later ages from older cohorts, and there is only one "
                "cohort. Add older ones, or choose `gompertz` or `curve`.",
                "/method",
            )
        message = (
            f"A single cohort can only be completed by a curve, here `{FALLBACK_CURVE}`, which is "
            "several times less accurate than trends. Add older cohorts."
        )
        notices.append(Notice(Code.SINGLE_COHORT, message))
        return Method("curve", FALLBACK_CURVE)
    return Method(request.method or "damped_trend")


def _table(request: CompleteCohortsRequest, schedules: Series, one_order: bool) -> CohortTable:
    if request.history is None:
        table = from_cohorts(schedules, one_order)
    else:
        history = history_of(schedules, one_order)
        table = from_periods(history)
        table = replace(table, notices=(*history.notices, *check_history(history), *table.notices))
    first, last = request.first_cohort, request.last_cohort
    asked_for = (-np.inf if first is None else first, np.inf if last is None else last)
    return replace(table, asked_for=asked_for)


def _add_sums(
    by_cohort: dict[int, dict[int | None, Cohort]], orders: int, notices: list[Notice]
) -> None:
    for own in by_cohort.values():
        if len(own) == orders:
            own[None] = sum_of_orders(list(own.values()))
    if partial := sorted(cohort for cohort, own in by_cohort.items() if None not in own):
        message = (
            f"Cohorts {age_ranges(partial)} are known for some birth orders only, so their orders "
            "are not added up. Give earlier years, or the missing schedules."
        )
        notices.append(Notice(Code.BIRTH_ORDERS_NOT_ADDED, message))


def _result(cohort: Cohort, order: int | None) -> CompletedCohort:
    groups, known = cohort.groups, np.flatnonzero(~np.isnan(cohort.rates))
    mean_age = summary(groups, cohort.rates)["mean_age"] if cohort.completed > 0 else np.nan
    notices = list(cohort.notices)
    if cohort.completed == 0:
        message = "The cohort has no births, so its mean age is null. Check the rates."
        notices.append(Notice(Code.NO_FERTILITY, message))
    if order is not None and order <= 2 and cohort.completed > 1:
        message = (
            f"No woman has more than one birth of order {order}, but the rates add up to more."
        )
        notices.append(
            Notice(Code.ORDER_ABOVE_ONE, f"{message} Check that exposure is of all women.")
        )
    return CompletedCohort(
        cohort=cohort.cohort,
        birth_order=order,
        completed_fertility=number_or_null(cohort.completed),
        lower=number_or_null(cohort.lower),
        upper=number_or_null(cohort.upper),
        observed_fertility=cohort.so_far,
        last_observed_age=cohort.last_age,
        mean_age=number_or_null(float(mean_age)),
        rows=[
            CohortRow(
                groups.ages[r], groups.widths[r], float(cohort.rates[r]), bool(cohort.observed[r])
            )
            for r in known
        ],
        warnings=warnings_of(notices),
    )


def _gathered(results: list[CompletedCohort]) -> list[Notice]:
    """A caller who reads only the response's own warnings must not miss those of its cohorts."""
    notices = []
    for code, text in OF_MANY_COHORTS.items():
        if cohorts := {c.cohort for c in results if any(w.code == code.text for w in c.warnings)}:
            notices.append(Notice(code, f"Cohorts {age_ranges(sorted(cohorts))} {text}"))
    return notices
