"""Page's model of fertility by duration of marriage."""

from collections.abc import Iterator

from fertifit.present.reports.blocks import Block, Paragraph, table
from fertifit.present.reports.kinds.fits import diagnostics_line
from fertifit.present.reports.wording import ages_of, counted, figure, fixed, rate_decimals
from fertifit_schemas.fit_marital_duration import FitMaritalDurationResponse, MaritalEstimate


def marital_report(fit: FitMaritalDurationResponse) -> Iterator[Block]:
    """The parameters, and the rates by age over all durations, observed beside fitted."""
    yield Paragraph(
        f"Page's model of marital fertility, fitted to {counted(len(fit.rows), 'row')}"
        f"{'' if fit.converged else ' (NOT CONVERGED)'}. Rates are per married woman."
    )
    named: list[tuple[str, MaritalEstimate | None]] = [
        *((_named("Level", "", each.year), each) for each in fit.levels),
        *((_named("Control", "married in ", each.marriage_cohort), each) for each in fit.control),
        ("Allowance at duration 0", fit.allowance),
        *((f"Age pattern, {ages_of(each)}", each) for each in fit.age_pattern),
    ]
    yield table(
        ("Parameter", "Value", "Std. error", "Lower", "Upper"),
        (
            (name, figure(e.value), figure(e.standard_error, 3), figure(e.lower), figure(e.upper))
            for name, e in named
            if e
        ),
    )
    decimals = rate_decimals(row.observed for row in fit.implied_rates)
    yield Paragraph("Rates over all durations:", kind="title")
    yield table(
        ("Year", "Age", "Observed", "Fitted"),
        (
            (str(r.year or ""), ages_of(r), fixed(r.observed, decimals), fixed(r.fitted, decimals))
            for r in fit.implied_rates
        ),
        left=(0, 1),
    )
    yield from diagnostics_line(fit.diagnostics)


def _named(parameter: str, words: str, year: int | None) -> str:
    return parameter if year is None else f"{parameter}, {words}{year}"
