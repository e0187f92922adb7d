"""Projected births and completed cohorts."""

from collections.abc import Iterator, Sequence

from fertifit.reports.blocks import Block, Paragraph, Table, table
from fertifit.reports.wording import fixed, heading, model_name, percent
from fertifit_schemas.complete_cohorts import CompleteCohortsResponse
from fertifit_schemas.project_births import (
    Backtest,
    Intervals,
    ProjectBirthsResponse,
    ProjectedYear,
)


def _meaning(intervals: Intervals) -> str:
    if intervals.covers == "nothing":
        return intervals.description
    level = f" ({percent(intervals.confidence)})" if intervals.confidence else ""
    return f"Intervals{level}: {intervals.description}"


def _years(years: Sequence[ProjectedYear]) -> Table:
    return table(
        ("Year", "Births", "Lower", "Upper", "TFR", "Mean age"),
        (
            (
                str(each.year),
                *(fixed(count, 0) for count in (each.births, each.lower, each.upper)),
                fixed(each.tfr, 3),
                fixed(each.mean_age, 2),
            )
            for each in years
        ),
    )


def _backtest(trial: Backtest) -> Iterator[Block]:
    yield Paragraph(
        f"Backtest from {trial.origin}: births were off by {fixed(trial.births_error, 1)}% on "
        f"average, against {fixed(trial.frozen_births_error, 1)}% with frozen rates."
    )
    yield table(
        ("Year", "Observed TFR", "Forecast", "Lower", "Upper", "Births error, %"),
        (
            (
                str(y.year),
                *(fixed(tfr, 3) for tfr in (y.observed_tfr, y.tfr, y.tfr_lower, y.tfr_upper)),
                fixed(y.births_error, 1),
            )
            for y in trial.years
        ),
    )


def projection_report(projection: ProjectBirthsResponse) -> Iterator[Block]:
    """A line a year, for the projection and each scenario, and any backtest."""
    model = f", through {model_name(projection.model)}" if projection.model else ""
    subject = heading(projection, f"Births projected from the {projection.source}{model}.")
    yield Paragraph(subject, _meaning(projection.intervals))
    yield _years(projection.years)
    for scenario in projection.scenarios:
        yield Paragraph(f"Scenario: {scenario.name}", kind="title")
        yield _years(scenario.years)
    if projection.backtest:
        yield from _backtest(projection.backtest)


def cohorts_report(result: CompleteCohortsResponse) -> Iterator[Block]:
    """A line for each cohort and birth order."""
    subject = heading(result, f"Children per woman, completed by the method {result.method}.")
    yield Paragraph(subject, _meaning(result.intervals))
    yield table(
        ("Cohort", "Order", "Completed", "Lower", "Upper", "Observed", "To age", "Mean age"),
        (
            (
                str(c.cohort),
                str(c.birth_order or ""),
                *(fixed(v, 3) for v in (c.completed_fertility, c.lower, c.upper)),
                fixed(c.observed_fertility, 3),
                str(c.last_observed_age),
                fixed(c.mean_age, 2),
            )
            for c in result.cohorts
        ),
    )
