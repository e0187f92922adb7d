"""Areas smoothed over the years, and regions projected."""

from collections.abc import Iterator

from fertifit.present.reports.blocks import Block, Paragraph, table, terms
from fertifit.present.reports.kinds.projections import meaning_of, periods_table
from fertifit.present.reports.wording import counted, fixed, name_of, percent
from fertifit.present.tables import by_scenario
from fertifit.read import without_times
from fertifit_schemas.project_births import ProjectedYear
from fertifit_schemas.project_regions import ProjectRegionsResponse
from fertifit_schemas.smooth import Smoothed, SmoothResponse

MOST_TO_CHECK = 20


def _record_names(results: list[Smoothed]) -> list[str]:
    """Each with its year, once."""
    names, years = [name_of(result) for result in results], [result.year for result in results]
    return [
        f"{name}, {year}".lstrip(", ") if name == rest else name
        for name, rest, year in zip(names, without_times(names, years), years, strict=True)
    ]


def smoothing_report(smoothing: SmoothResponse) -> Iterator[Block]:
    """The records to check, and then a line for each area and year."""
    results, years = smoothing.results, {result.year for result in smoothing.results}
    yield Paragraph(
        f"Smoothed {counted(smoothing.areas, 'area')} over {counted(len(years), 'year')}. "
        f"Intervals are {percent(smoothing.confidence)}."
    )
    names = _record_names(results)
    if doubts := smoothing.to_check:
        some = f", the first {MOST_TO_CHECK} of {len(doubts):,}" * (len(doubts) > MOST_TO_CHECK)
        yield Paragraph(f"To check{some}", kind="title")
        yield terms((names[d.index], d.reason) for d in doubts[:MOST_TO_CHECK])
    else:
        yield Paragraph("No record differs from the other years and areas by more than chance.")
    yield table(
        ("Schedule", "Obs. TFR", "TFR", "Interval", "Obs. age", "Mean age"),
        (
            (
                name,
                *(fixed(figure, 3) for figure in (tfr.observed, tfr.value)),
                f"{fixed(tfr.lower, 3)}-{fixed(tfr.upper, 3)}",
                *(fixed(figure, 2) for figure in (age.observed, age.value)),
            )
            for name, result in zip(names, results, strict=True)
            for tfr, age in [result.indicators]
        ),
    )


def _line(name: str, years: list[ProjectedYear]) -> tuple[str, ...]:
    """Without women, the first columns are of total fertility."""
    first, last = years[0], years[-1]
    if last.births is None:
        totals = (
            first.tfr if first is not last else None,
            last.tfr,
            last.tfr_lower,
            last.tfr_upper,
        )
        return name, *(fixed(tfr, 3) for tfr in totals), fixed(last.mean_age, 2)
    counts = (first.births if first is not last else None, last.births, last.lower, last.upper)
    return name, *(fixed(count, 0) for count in counts), fixed(last.tfr, 3), fixed(last.mean_age, 2)


def regions_report(projection: ProjectRegionsResponse) -> Iterator[Block]:
    """For each scenario, a line for each region with its first and its last year."""
    first, last = projection.total.years[0].year, projection.total.years[-1].year
    has_births = projection.total.years[0].births is not None
    what, further = ("Births", ["TFR"]) if has_births else ("Total fertility", [])
    yield Paragraph(
        f"{what} in {counted(len(projection.regions), 'region')} and in their total, in the "
        f"first and the last year. The other columns refer to {last}.",
        meaning_of(projection.intervals),
    )
    for name, each in by_scenario(projection).items():
        if name:
            yield Paragraph(f"Scenario: {name}", kind="title")
        lines = (_line(name_of(r) or str(n), r.years) for n, r in enumerate(each.regions, 1))
        yield table(
            ("Region", str(first), str(last), "Lower", "Upper", *further, "Mean age"),
            (*lines, _line("Total", each.total.years)),
        )
        yield from periods_table(each.total.periods)
