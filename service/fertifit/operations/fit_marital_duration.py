"""POST /fit-marital-duration."""

from typing import Any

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
from fertifit.data import Table, warnings_of
from fertifit.operations.operation import operation
from fertifit_schemas import fit_marital_duration as wire

_RATES = {25: (0.27, 0.15, 0.09), 30: (0.24, 0.14, 0.07), 35: (0.18, 0.1, 0.06)}
EXAMPLE = {
    "rows": [
        {"age": age, "width": 5, "duration": duration, "duration_width": 5, "rate": rate}
        for age, rates in _RATES.items()
        for duration, rate in zip((0, 5, 10), rates, strict=True)
    ]
}


@operation(wire.FitMaritalDurationResponse, main="rows", example=EXAMPLE)
def fit_marital_duration(request: wire.FitMaritalDurationRequest) -> Table:
    """Fit Page's model of marital fertility by age and duration of marriage.

    The model gives each rate as the product of a level for the year, a pattern by age, and an
    exponential decline with duration of marriage. Each row of the data needs an age, a duration,
    and either a rate or births with exposure.
    """
    table = build_marital_table(request.rows, request.unit == "per_1000")
    spec = PageSpec(
        natural_pattern=request.age_pattern == "natural",
        by_cohort=None if request.control is None else request.control == "by_cohort",
        cohort_width=request.cohort_width,
        reference_duration=request.reference_duration,
        allowance=request.allowance,
    )
    fit, confidence = fit_page(table, spec), request.confidence
    implied, diagnostics = implied_rates(table, fit), page_diagnostics(table, fit)
    rows = Table.of_objects(wire.MaritalRow, [request.rows[place] for place in table.places])
    return Table.row(
        wire.FitMaritalDurationResponse,
        converged=fit.converged,
        levels=_table(
            wire.MaritalLevel,
            exponentiated_estimates(fit.log_levels, confidence),
            year=None if rows["year"][0] is None else fit.years,
        ),
        age_pattern=_table(
            wire.MaritalAgePattern,
            exponentiated_estimates(fit.log_age_pattern, confidence),
            age=table.ages.ages,
            width=table.ages.widths,
        ),
        control=_table(
            wire.MaritalControl,
            wald_estimates(fit.control, confidence),
            marriage_cohort=fit.cohorts,
        ),
        allowance=fit.allowance
        and _table(wire.MaritalEstimate, wald_estimates(fit.allowance, confidence)),
        rows=Table.of(
            wire.FittedMaritalRow,
            len(rows),
            **{name: rows[name] for name in ("year", "age", "width", "duration", "duration_width")},
            observed=table.rates,
            fitted=fit.fitted,
            residual=table.rates - fit.fitted,
        ),
        implied_rates=Table.of(
            wire.ImpliedRate,
            len(implied.fitted),
            **{name: rows[name][implied.first_cell] for name in ("year", "age", "width")},
            observed=implied.observed,
            fitted=implied.fitted,
        ),
        diagnostics=Table.row(
            wire.MaritalDiagnostics,
            degrees_of_freedom=fit.degrees_of_freedom,
            **diagnostics._asdict(),
        ),
        warnings=warnings_of([*table.notices, *check_page_fit(table, fit)]),
    )


def _table(kind: Any, estimates: Estimates, **others: Any) -> Table:
    return Table.of(kind, len(estimates.value), **estimates._asdict(), **others)
