"""POST /fit-census."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ndtri

from fertifit.core.arrays import Array
from fertifit.core.census import (
    BANDS,
    FERTILE,
    Adjusted,
    CensusOptions,
    Parities,
    Tabulation,
    adjust,
    check_options,
    check_result,
    check_table,
    notices_of,
    tabulated,
)
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import OF_MISSING_AGES, Schedule
from fertifit.data import Given, Schedules, Table, accepted, problem_of, warnings_of
from fertifit.data.schedules import AGE, BIRTHS, PARITIES, RATE, ROW, WIDTH
from fertifit.operations.costs import (
    BOUNDED_RATE,
    FEWER_SCHEDULES,
    FIT_COST,
    RECORD,
    Cost,
    results,
    single_ages,
)
from fertifit.operations.examples import CENSUS
from fertifit.operations.operation import operation
from fertifit_schemas.fit_census import CensusResult, FitCensusRequest, FitCensusResponse

_FIGURES = (
    "tfr_observed", "tfr", "tfr_lower", "tfr_upper", "adjustment", "mean_age", "alpha", "beta",
)  # fmt: skip
_FAILED: dict[str, Any] = dict.fromkeys(_FIGURES, np.nan) | {
    "rows": [],
    "ratios": [],
    "schedule": None,
}


def cost(request: FitCensusRequest) -> Cost:
    given = Schedules.of(request.schedules)
    # Each band has a rate, a ratio and a row of the schedule.
    rows = results(given, (3 * len(BANDS), BOUNDED_RATE), kind=RECORD)
    return Cost(FIT_COST * single_ages(given), rows, to_shrink=FEWER_SCHEDULES)


@operation(
    FitCensusResponse,
    main="schedules",
    example={"schedules": [CENSUS]},
    cost=cost,
    uses_parities=True,
)
def fit_census(request: FitCensusRequest) -> Table:
    """Adjust the recent births that a census reports, using the children ever born.

    Recent births are often under-reported or over-reported. The P/F ratio method, or the relational
    Gompertz model, takes the age pattern from the recent births and the level from the women's mean
    parities. It handles one area or many.
    """
    given = Schedules.of(request.schedules)
    months = given[0].recall_months if request.recall_months is None else request.recall_months
    options = CensusOptions(
        request.method,
        months / 12 / 2,
        request.parity_ages,
        request.rate_ages,
        request.confidence,
    )
    check_options(options)
    errors: dict[int, InputError] = {}

    @contextmanager
    def failing_alone(place: int) -> Iterator[None]:
        checkpoint()
        try:
            yield
        except InputError as error:
            errors[place] = error.under(f"/schedules/{place}")
            if len(errors) == len(given):
                raise errors[0] from None

    tables: dict[int, tuple[Schedule, Tabulation]] = {}
    for place, outcome in enumerate(Schedules(_yearly(each, months) for each in given).checked()):
        with failing_alone(place):
            schedule = accepted(outcome, "")
            table = tabulated(schedule, _parities(given[place], schedule))
            check_table(table, options)
            tables[place] = schedule, table
    censuses = [given[place].year if request.borrow_strength else place for place in tables]
    adjusted = adjust(
        Tabulation.stacked([table for _, table in tables.values()]), censuses, options
    )
    fields: list[dict[str, Any]] = [_FAILED | {"warnings": []}] * len(given)
    for line, (place, (schedule, table)) in enumerate(tables.items()):
        with failing_alone(place):
            check_result(own := adjusted.line(line))
            said = (notice for notice in schedule.notices if notice.code not in OF_MISSING_AGES)
            fields[place] = _figures(given[place], table, own, request.confidence) | {
                "warnings": warnings_of([*said, *notices_of(table, own)])
            }
    message = f"{len(errors)} of {len(given)} schedules could not be adjusted. See each `error`."
    return Table.row(
        FitCensusResponse,
        method=request.method,
        results=Table.of(
            CensusResult,
            len(given),
            **given.columns("label", "keys", "year"),
            confidence=request.confidence,
            **{name: [each[name] for each in fields] for name in fields[0]},
            error=[problem_of(errors[n]) if n in errors else None for n in range(len(given))],
        ),
        warnings=warnings_of([Notice(Code.SCHEDULES_FAILED, message)] if errors else []),
    )


def _yearly(given: Given, months: int) -> Given:
    """With births of so many months made those of a year, unless the reader has seen to it."""
    rows = given.rows.copy()
    rows[np.isnan(rows[:, RATE]), BIRTHS] *= given.recall_months / (months or given.recall_months)
    return replace(given, rows=rows)


def _parities(given: Given, schedule: Schedule) -> Parities:
    """Of the caller's own rows, since one without recent births may still have its parity."""
    if given.cohort is not None or given.birth_order is not None:
        detail = "A census's parities are of all births, in one year. Send those alone."
        raise InputError(detail, "/birth_order" if given.cohort is None else "/cohort")
    rows = given.rows
    # The check of a schedule takes ages 15, 20, 25 without widths for groups.
    widths = rows[:, WIDTH] * (min(schedule.groups.widths) if (rows[:, WIDTH] == 1).all() else 1)
    return Parities(rows[:, AGE], widths, given.women, *rows[:, PARITIES].T)


def _figures(given: Given, table: Tabulation, own: Adjusted, confidence: float) -> dict[str, Any]:
    reported, (rates, *_) = float(table.rates @ BANDS.width), own.rates
    mean_age = rates @ BANDS.centres / rates.sum()
    figures = reported, *own.totals, own.totals[0] / reported, mean_age, *own.shapes
    ages: list[Array] = [np.array(BANDS.ages), BANDS.width]
    observed = np.where(table.is_observed, own.reported, np.nan)
    rows = np.column_stack([*ages, observed, *own.rates])[table.is_listed]
    plain = np.full((len(rows), len(ROW)), np.nan)
    plain[:, : RATE + 1] = np.column_stack([*ages, rates])[table.is_listed]
    with np.errstate(all="ignore"):
        ratios = table.parities / own.implied
        ends = ratios * np.exp(np.outer([-1, 1], ndtri((1 + confidence) / 2) * own.ratio_errors))
    compared = np.column_stack([*ages, table.parities, own.implied, ratios, *ends])
    return dict(zip(_FIGURES, figures, strict=True)) | {
        "rows": rows,
        "ratios": compared[FERTILE][table.is_listed[FERTILE]],
        "schedule": Given(
            plain,
            open_last_group=given.open_last_group,
            label=given.label,
            year=given.year,
            keys=given.keys,
        ),
    }
