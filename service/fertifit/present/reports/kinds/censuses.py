"""Fertility from a census: one table in full, or a line for each area."""

from collections.abc import Iterator

from fertifit.present.reports.blocks import Block, Paragraph, table
from fertifit.present.reports.wording import ages_of, counted, fixed, heading, name_of, percent
from fertifit_schemas.fit_census import CensusResult, FitCensusResponse

_METHODS = {"pf_ratio": "the P/F method", "relational_gompertz": "the relational Gompertz method"}


def census_report(census: FitCensusResponse) -> Iterator[Block]:
    (first, *others), method = census.results, _METHODS[census.method]
    intervals = f"Intervals are {percent(first.confidence)}, and cover the method's own error."
    if not others:
        yield Paragraph(heading(first, f"Recent births adjusted by {method}. {intervals}"))
        yield from _in_full(first)
        return
    sound = sum(not each.error for each in census.results)
    count = f"{sound:,} of {counted(len(census.results), 'schedule')}"
    yield Paragraph(f"Adjusted {count} by {method}. {intervals}")
    yield table(
        ("Schedule", *_HEADERS),
        ((name_of(each) or str(n), *_totals(each)) for n, each in enumerate(census.results, 1)),
    )


_HEADERS = ("Reported TFR", "Adjustment", "TFR", "Lower", "Upper", "Mean age")


def _totals(own: CensusResult) -> list[str]:
    figures = own.tfr_observed, own.adjustment, own.tfr, own.tfr_lower, own.tfr_upper, own.mean_age
    return [fixed(figure, 2) for figure in figures]


def _in_full(own: CensusResult) -> Iterator[Block]:
    yield table(_HEADERS, [_totals(own)], left=())
    yield Paragraph("Parities, by age at the census", kind="title")
    yield table(
        ("Age", "Reported (P)", "Implied (F)", "P/F"),
        (
            (ages_of(row), *(fixed(f, 3) for f in (row.mean_parity, row.implied_parity, row.ratio)))
            for row in own.ratios
        ),
    )
    yield Paragraph("Rates per woman, by completed age at the birth", kind="title")
    yield table(
        ("Age", "Reported", "Adjusted", "Lower", "Upper"),
        (
            (ages_of(row), *(fixed(f, 4) for f in (row.observed, row.rate, row.lower, row.upper)))
            for row in own.rows
        ),
    )
