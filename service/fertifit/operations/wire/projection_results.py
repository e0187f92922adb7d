"""From the core's projections to the wire's."""

from fertifit.core.interrupt import checkpoint
from fertifit.core.projection import (
    Backtest,
    ProjectedScenario,
    Projection,
    Women,
    births_by_group,
    births_by_sex,
)
from fertifit.operations.wire.convert import number_or_null, warnings_of
from fertifit_schemas import project_births as wire
from fertifit_schemas.fit_result import RateRow

# The wire's description of each value of `covers`.
COVERS = {
    "forecast_error": "The error that this method made in past forecasts of level and age pattern, "
    "and chance variation in births. The women are taken as known.",
    "pattern_error": "Only the forecast error of the age pattern, and chance variation in births. "
    "Total fertility is taken as assumed: give `tfr_lower` and `tfr_upper` for a range.",
    "base_error": "Only the error with which the base is estimated. It leaves out future change "
    "in fertility, which is far larger: give a `history`, or `tfr_lower` and `tfr_upper`.",
    "assumed_range": "The range of fertility that the request assumes, and nothing else. It has no "
    "probability but the one you give it.",
    "nothing": "The request holds no measure of uncertainty, so `lower` and `upper` are null. Give "
    "`tfr_lower` and `tfr_upper`, or a `history`.",
}


def scenario_result(
    women: Women, scenario: ProjectedScenario, sex_ratio: float
) -> wire.ScenarioResult:
    """One projection as the wire has it."""
    checkpoint()
    projection, bounds = scenario.projection, scenario.projection.bounds
    return wire.ScenarioResult(
        name=scenario.name,
        years=[_year(women, projection, place, sex_ratio) for place in range(len(women.years))],
        intervals=wire.Intervals(
            covers=bounds.covers, confidence=bounds.confidence, description=COVERS[bounds.covers]
        ),
        warnings=warnings_of(scenario.notices),
    )


def _year(women: Women, projection: Projection, place: int, sex_ratio: float) -> wire.ProjectedYear:
    bounds, figures, total = projection.bounds, projection.figures, projection.total(place)
    girls, boys = births_by_sex(total, sex_ratio)
    groups, rate_groups = women.groupings[place], projection.groups
    columns = (column.tolist() for column in births_by_group(women, projection, place))
    rates = projection.rates[place].tolist()
    return wire.ProjectedYear(
        year=int(women.years[place]),
        births=total,
        lower=number_or_null(bounds.births[0, place]),
        upper=number_or_null(bounds.births[1, place]),
        girls=girls,
        boys=boys,
        tfr=float(figures["tfr"][place]),
        tfr_lower=number_or_null(bounds.tfr[0, place]),
        tfr_upper=number_or_null(bounds.tfr[1, place]),
        mean_age=number_or_null(figures["mean_age"][place]),
        modal_age=number_or_null(figures["modal_age"][place]),
        variance=number_or_null(figures["variance"][place]),
        rows=list(map(wire.BirthsRow, groups.ages, groups.widths, *columns)),
        rates=list(map(RateRow, rate_groups.ages, rate_groups.widths, rates)),
    )


def backtest_result(backtest: Backtest) -> wire.Backtest:
    """A backtest as the wire has it."""
    years = [
        wire.BacktestYear.model_validate(
            {name: number_or_null(value) for name, value in year._asdict().items()}
        )
        for year in backtest.years
    ]
    return wire.Backtest(
        origin=backtest.origin,
        women="exposure" if backtest.by_exposure else "equal",
        years=years,
        births_error=number_or_null(backtest.mean_absolute("births_error")),
        frozen_births_error=number_or_null(backtest.mean_absolute("frozen_births_error")),
        dissimilarity=number_or_null(backtest.mean_absolute("dissimilarity")),
        frozen_dissimilarity=number_or_null(backtest.mean_absolute("frozen_dissimilarity")),
        coverage=backtest.coverage,
    )
