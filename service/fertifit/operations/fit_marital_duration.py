"""POST /fit-marital-duration."""

from typing import Any

import numpy as np

from fertifit.core.marital import (
    Estimates,
    PageSpec,
    build_marital_table,
    check_page_fit,
    exponentiated_estimates,
    fit_page,
    implied_rates,
    page_diagnostics,
    wald_estimates,
)
from fertifit.operations.wire.convert import number_or_null, numbers_or_null, warnings_of
from fertifit_schemas import fit_marital_duration as wire


def fit_marital_duration(
    request: wire.FitMaritalDurationRequest,
) -> wire.FitMaritalDurationResponse:
    """Fit Page's model of marital fertility by age and duration of marriage."""
    table = build_marital_table(request.rows, request.unit == "per_1000")
    spec = PageSpec(
        natural_pattern=request.age_pattern == "natural",
        by_cohort=None if request.control is None else request.control == "by_cohort",
        cohort_width=request.cohort_width,
        reference_duration=request.reference_duration,
        allowance=request.allowance,
    )
    fit, confidence = fit_page(table, spec), request.confidence
    levels = _fields(exponentiated_estimates(fit.log_levels, confidence))
    pattern = _fields(exponentiated_estimates(fit.log_age_pattern, confidence))
    control = _fields(wald_estimates(fit.control, confidence))
    allowance = None
    if fit.allowance is not None:
        allowance = wire.MaritalEstimate(**_fields(wald_estimates(fit.allowance, confidence))[0])
    implied, diagnostics = implied_rates(table, fit), page_diagnostics(table, fit)

    rows = [request.rows[place] for place in table.places]
    years = [None] if rows[0].year is None else fit.years.tolist()
    cohorts = [None] if fit.cohorts is None else fit.cohorts.tolist()
    return wire.FitMaritalDurationResponse(
        converged=fit.converged,
        levels=[
            wire.MaritalLevel(year=year, **level) for year, level in zip(years, levels, strict=True)
        ],
        age_pattern=[
            wire.MaritalAgePattern(age=age, width=width, **estimate)
            for age, width, estimate in zip(
                table.ages.ages, table.ages.widths, pattern, strict=True
            )
        ],
        control=[
            wire.MaritalControl(marriage_cohort=cohort, **estimate)
            for cohort, estimate in zip(cohorts, control, strict=True)
        ],
        allowance=allowance,
        rows=list(map(_fitted_row, rows, table.rates.tolist(), fit.fitted.tolist())),
        implied_rates=[
            _implied_rate(rows[cell], float(observed), float(fitted))
            for cell, observed, fitted in zip(*implied, strict=True)
        ],
        diagnostics=wire.MaritalDiagnostics(
            sse=diagnostics.sse,
            r_squared=number_or_null(diagnostics.r_squared),
            degrees_of_freedom=fit.degrees_of_freedom,
            deviance=number_or_null(diagnostics.deviance),
            dispersion=number_or_null(diagnostics.dispersion),
        ),
        warnings=warnings_of([*table.notices, *check_page_fit(table, fit)]),
    )


def _fields(estimates: Estimates) -> list[dict[str, Any]]:
    """The fields of a `MaritalEstimate`, for each parameter."""
    figures = numbers_or_null(np.column_stack(estimates))
    return [dict(zip(Estimates._fields, row, strict=True)) for row in figures]


def _fitted_row(row: wire.MaritalRow, observed: float, fitted: float) -> wire.FittedMaritalRow:
    cell = row.model_dump(exclude={"rate", "births", "exposure"})
    return wire.FittedMaritalRow(
        **cell, observed=observed, fitted=fitted, residual=observed - fitted
    )


def _implied_rate(row: wire.MaritalRow, observed: float, fitted: float) -> wire.ImpliedRate:
    return wire.ImpliedRate(
        year=row.year, age=row.age, width=row.width, observed=observed, fitted=fitted
    )
