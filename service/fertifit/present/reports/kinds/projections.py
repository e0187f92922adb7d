"""Projected births and completed cohorts."""

from collections.abc import Iterator, Sequence

from fertifit.core.schedule import group_name
from fertifit.data.keys import whose
from fertifit.present.reports.blocks import Block, Paragraph, Table, table
from fertifit.present.reports.wording import fixed, heading, model_name, percent
from fertifit_schemas.complete_cohorts import CompleteCohortsResponse
from fertifit_schemas.project_births import (
    Backtest,
    Intervals,
    ProjectBirthsResponse,
    ProjectedPeriod,
    ProjectedYear,
)


def meaning_of(intervals: Intervals) -> str:
    """What the intervals cover, with their level."""
    if intervals.covers == "nothing":
        return intervals.description
    level = f" ({percent(intervals.confidence)})" if intervals.confidence else ""
    return f"Intervals{level}: {intervals.description}"


def _years(years: Sequence[ProjectedYear]) -> Table:
    """A line a year. Without women, the interval is that of total fertility."""
    if years[0].births is None:
        return table(
            ("Year", "TFR", "Lower", "Upper", "Mean age"),
            (
                (
                    str(each.year),
                    *(fixed(tfr, 3) for tfr in (each.tfr, each.tfr_lower, each.tfr_upper)),
                    fixed(each.mean_age, 2),
                )
                for each in years
            ),
        )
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


def periods_table(periods: Sequence[ProjectedPeriod]) -> Iterator[Block]:
    """A line a period, if there are any."""
    if periods:
        yield table(
            ("Period", "Births", "Lower", "Upper", "TFR"),
            (
                (
                    group_name(each.year, each.year_span),
                    *(fixed(count, 0) for count in (each.births, each.lower, each.upper)),
                    fixed(each.tfr, 3),
                )
                for each in periods
            ),
        )


def _scenarios(projection: ProjectBirthsResponse) -> Iterator[Block]:
    """The table of each projection that was asked for. What intervals mean is said once a kind."""
    shown = [(each.name, each.intervals, each.years, each.periods) for each in projection.scenarios]
    if projection.main_is_requested:
        main = projection.intervals, projection.years, projection.periods
        shown.insert(0, ("main" if shown else "", *main))
    for place, (name, intervals, years, periods) in enumerate(shown):
        if not place or intervals != shown[place - 1][1]:
            yield Paragraph("", meaning_of(intervals))
        if name:
            yield Paragraph(f"Scenario: {name}", kind="title")
        yield _years(years)
        yield from periods_table(periods)


def _backtest(trial: Backtest) -> Iterator[Block]:
    yield Paragraph(
        f"Backtest from {trial.origin}: births were off by {fixed(trial.births_error, 1)}% on "
        f"average, against {fixed(trial.frozen_births_error, 1)}% with rates held constant."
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
    what = "Rates" if projection.years[0].births is None else "Births"
    name = whose(projection.label, projection.keys, projection.population_keys)
    subject = f"{what} projected from the {projection.source}{model}."
    yield Paragraph(f"{name}: {subject}" if name else subject)
    yield from _scenarios(projection)
    if count := len(projection.trajectories):
        yield Paragraph(
            f"The tables 'trajectories' and 'trajectory_rates' hold {count:,} simulated paths."
        )
    if projection.backtest:
        yield from _backtest(projection.backtest)


def cohorts_report(result: CompleteCohortsResponse) -> Iterator[Block]:
    """A line for each cohort and birth order."""
    subject = heading(result, f"Completed fertility, forecast by the method {result.method}.")
    yield Paragraph(subject, meaning_of(result.intervals))
    has_orders = any(c.birth_order for c in result.cohorts)
    yield table(
        ("Cohort", "Order", "Completed", "Lower", "Upper", "So far", "To age", "Mean age"),
        (
            (
                group_name(c.cohort, c.cohort_span),
                str(c.birth_order or "All" * has_orders),
                *(fixed(v, 3) for v in (c.completed_fertility, c.lower, c.upper)),
                fixed(c.observed_fertility, 3),
                str(c.last_observed_age),
                fixed(c.mean_age, 2),
            )
            for c in result.cohorts
        ),
    )
