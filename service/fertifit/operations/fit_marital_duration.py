"""POST /fit-marital-duration."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.special import ndtri

from fertifit.core.marital import Cells, PageFit, Terms, fit_page
from fertifit.core.notices import Code, Notice
from fertifit.operations.convert import number_or_null, numbers_or_null, warnings_of
from fertifit.operations.marital_table import MaritalTable, read_marital_table
from fertifit_schemas import fit_marital_duration as wire


def fit_marital_duration(
    request: wire.FitMaritalDurationRequest,
) -> wire.FitMaritalDurationResponse:
    """Fit Page's model of marital fertility by age and duration of marriage."""
    table = read_marital_table(request)
    rows, ages = table.rows, table.ages
    dated = rows[0].year is not None
    years, year = np.unique([row.year or 0 for row in rows], return_inverse=True)
    by_cohort = request.control == "by_cohort" or (request.control is None and len(years) > 1)
    married = np.array([(row.year or 0) - row.duration for row in rows])
    grouped = married // request.cohort_width * request.cohort_width
    cohorts, cohort = np.unique(grouped * by_cohort, return_inverse=True)
    middles = np.array([row.duration + (row.duration_width - 1) / 2 for row in rows])
    age = np.searchsorted(ages.ages, [row.age for row in rows])
    past_reference = middles - request.reference_duration
    cells = Cells(year, age, cohort, past_reference, middles == 0, table.rates, table.exposure)
    fit = fit_page(cells, ages, request.age_pattern == "natural", request.allowance)

    def estimates(terms: Terms, logs: bool = False) -> list[dict[str, Any]]:
        reach = ndtri((1 + request.confidence) / 2) * terms.error
        value, lower, upper, error = (
            terms.value,
            terms.value - reach,
            terms.value + reach,
            terms.error,
        )
        if logs:
            with np.errstate(over="ignore"):
                value, lower, upper = np.exp([value, lower, upper])
            error = value * error
        figures = numbers_or_null(np.column_stack([value, error, lower, upper]))
        return [dict(zip(wire.MaritalEstimate.model_fields, row, strict=True)) for row in figures]

    return wire.FitMaritalDurationResponse(
        converged=fit.converged,
        levels=[
            wire.MaritalLevel(year=int(when) if dated else None, **level)
            for when, level in zip(years, estimates(fit.levels, logs=True), strict=True)
        ],
        age_pattern=[
            wire.MaritalAgePattern(age=first, width=width, **pattern)
            for first, width, pattern in zip(
                ages.ages, ages.widths, estimates(fit.age_pattern, logs=True), strict=True
            )
        ],
        control=[
            wire.MaritalControl(marriage_cohort=int(when) if by_cohort else None, **control)
            for when, control in zip(cohorts, estimates(fit.control), strict=True)
        ],
        allowance=wire.MaritalEstimate(**estimates(fit.allowance)[0])
        if cells.newly_wed.any()
        else None,
        rows=[
            wire.FittedMaritalRow(
                **row.model_dump(exclude={"rate", "births", "exposure"}),
                observed=observed,
                fitted=fitted,
                residual=observed - fitted,
            )
            for row, observed, fitted in zip(
                rows, table.rates.tolist(), fit.fitted.tolist(), strict=True
            )
        ],
        implied_rates=_implied_rates(table, cells, fit),
        diagnostics=_diagnostics(table, fit),
        warnings=warnings_of([*table.notices, *_checks(table, fit)]),
    )


def _implied_rates(table: MaritalTable, cells: Cells, fit: PageFit) -> list[wire.ImpliedRate]:
    keys = cells.year * len(table.ages) + cells.age
    _, examples, group = np.unique(keys, return_index=True, return_inverse=True)
    weights = table.exposure
    if weights is None:
        weights = np.array([float(row.duration_width) for row in table.rows])
    observed, fitted = (
        np.bincount(group, weights * rates) / np.bincount(group, weights)
        for rates in (table.rates, fit.fitted)
    )
    rows = (table.rows[place] for place in examples)
    return [
        wire.ImpliedRate(year=row.year, age=row.age, width=row.width, observed=seen, fitted=model)
        for row, seen, model in zip(rows, observed.tolist(), fitted.tolist(), strict=True)
    ]


def _diagnostics(table: MaritalTable, fit: PageFit) -> wire.MaritalDiagnostics:
    sse = float(((table.rates - fit.fitted) ** 2).sum())
    about_mean, counted = float(table.rates.var() * len(table.rates)), table.exposure is not None
    return wire.MaritalDiagnostics(
        sse=sse,
        r_squared=1 - sse / about_mean if np.ptp(table.rates) > 1e-12 else None,
        degrees_of_freedom=fit.degrees_of_freedom,
        deviance=fit.deviance if counted else None,
        dispersion=number_or_null(fit.dispersion) if counted else None,
    )


def _checks(table: MaritalTable, fit: PageFit) -> Iterator[Notice]:
    if not fit.converged:
        message = "The fit did not converge, as when a year, age or cohort has no births."
        yield Notice(Code.NOT_CONVERGED, f"{message} Merge it with its neighbours.")
    if any(
        np.isnan(terms.value).any()
        for terms in (fit.levels, fit.age_pattern, fit.control, fit.allowance)
    ):
        yield Notice(
            Code.PARAMETERS_NOT_IDENTIFIED,
            "The table does not determine some parameters, which are null. Raise `cohort_width`, "
            "set `control` to `common`, or give `allowance`.",
        )
    if fit.degrees_of_freedom < 10:
        message = f"The fit has only {fit.degrees_of_freedom} degrees of freedom"
        yield Notice(Code.FEW_DEGREES_OF_FREEDOM, f"{message}, so its errors are rough. Add rows.")
    if table.exposure is None:
        yield Notice(
            Code.DURATIONS_WEIGHTED_EQUALLY,
            "Without exposure, `implied_rates` weight every year of duration alike. Give "
            "`exposure` to weight them by the women married.",
        )
    elif fit.dispersion > 1.5:
        message = f"The dispersion is {fit.dispersion:.3g}, and the errors were widened for it."
        yield Notice(
            Code.OVERDISPERSION, f"{message} Look at the residuals for what the model misses."
        )
