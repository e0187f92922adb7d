"""Looking ahead: births by year, and the completed fertility of cohorts."""

from collections.abc import Sequence
from typing import Literal, cast

from fertifit.library.keywords import DEFAULT_BOOTSTRAP, Fields, Json, keywords_as_fields
from fertifit.operations.complete_cohorts import complete_cohorts as _complete_cohorts
from fertifit.operations.project_births import project_births as _project_births
from fertifit_schemas.common import AgeDefinition, Schedule
from fertifit_schemas.complete_cohorts import (
    CompleteCohortsRequest,
    CompleteCohortsResponse,
    CompletionMethod,
)
from fertifit_schemas.fit_options import Bootstrap, EstimatorName
from fertifit_schemas.project_births import (
    AgeSpan,
    Assumption,
    BacktestOptions,
    CohortAssumption,
    PopulationRow,
    ProjectBirthsRequest,
    ProjectBirthsResponse,
    Scenario,
)


@keywords_as_fields(ProjectBirthsRequest)
def project_births(
    request: ProjectBirthsRequest | Fields = None,
    /,
    *,
    population: Sequence[PopulationRow | Json] | None = None,
    population_date: Literal["mid_year", "january_1", "december_31"] = "mid_year",
    population_age_definition: AgeDefinition | None = None,
    base: Schedule | Json | None = None,
    history: Sequence[Schedule | Json] | None = None,
    assumptions: Sequence[Assumption | Json] | None = None,
    cohort_assumptions: Sequence[CohortAssumption | Json] | None = None,
    scenarios: Sequence[Scenario | Json] | None = None,
    model: str | None = None,
    estimator: EstimatorName = "least_squares",
    age_span: AgeSpan | Json | None = None,
    translation: Literal["ryder", "rigid_shift"] = "ryder",
    sex_ratio: float = 1.05,
    confidence: float = 0.95,
    bootstrap: Bootstrap | Json = DEFAULT_BOOTSTRAP,
    backtest: BacktestOptions | Json | None = None,
) -> ProjectBirthsResponse:
    """Project births by year and age of mother.

    Fertility comes from `base`, `history`, `assumptions` or `cohort_assumptions`.

    Args:
        request: A whole request, as an object or a dict. Keywords override its fields.
        population: The women by year and age. Births are projected for these years. Required.
        population_date: When the women were counted. `mid_year` also serves for mean populations
            and woman-years. With stocks, a year's women are the mean of the stocks that open and
            close it.
        population_age_definition: The definition of the women's age. By default, stocks are by
            completed age and mid-year counts follow the rates.
        base: An age pattern to start from.
        history: Schedules with `year`, to extrapolate.
        assumptions: The level and timing of fertility in some years. They override what they name
            in `base` or `history`. Alone, they need `tfr` and `mean_age`.
        cohort_assumptions: Fertility by cohort, which is translated to period `tfr` and `mean_age`.
        scenarios: Named variants, each projected beside the main projection.
        model: With `base`, the curve that graduates it. With `history`, the curve whose parameters
            are extrapolated. With assumptions alone, `pearson_1` (the default), `hadwiger` or
            `gamma`.
        estimator: How to fit `model`; `models()` explains each way.
        age_span: The ages of childbearing, for a curve built from assumptions alone; by default 15
            to 50.
        translation: Period total fertility is completed fertility times 1 - r (`ryder`) or over 1 +
            r (`rigid_shift`), r being the rise in mean age from one cohort to the next.
        sex_ratio: Boys born per girl.
        confidence: The level of every interval, such as 0.95.
        bootstrap: The replicates that measure the error of `base`.
        backtest: Also try the method on the last years of `history`.

    Returns:
        The births and rates of each of the `years`, what their `intervals` cover, and any
        `scenarios` and `backtest`.

    Example:
        >>> import fertifit
        >>> women = [{"year": 2030, "age": age, "women": 1000} for age in range(15, 50)]
        >>> assumed = [{"year": 2030, "tfr": 1.6, "mean_age": 30.5}]
        >>> round(fertifit.project_births(population=women, assumptions=assumed).years[0].births)
        1600
    """
    return _project_births(cast(ProjectBirthsRequest, request))


@keywords_as_fields(CompleteCohortsRequest)
def complete_cohorts(
    request: CompleteCohortsRequest | Fields = None,
    /,
    *,
    history: Sequence[Schedule | Json] | None = None,
    cohorts: Sequence[Schedule | Json] | None = None,
    method: CompletionMethod | None = None,
    model: str | None = None,
    cohort_rule: Literal["diagonal", "two_years"] = "diagonal",
    first_cohort: int | None = None,
    last_cohort: int | None = None,
    confidence: float = 0.95,
) -> CompleteCohortsResponse:
    """Forecast the completed fertility of cohorts that are still bearing children.

    Give either `history` or `cohorts`.

    Args:
        request: A whole request, as an object or a dict. Keywords override its fields.
        history: Period schedules, each with `year`.
        cohorts: Cohort schedules, each with `cohort`, that stop at the last age observed.
        method: How to forecast the ages to come. By default `damped_trend`, which wins the
            backtest, or `curve` if `model` is named. `gompertz` is fitted to cumulated rates.
        model: The curve of the method `curve`.
        cohort_rule: For a `history` by completed age. A cohort's rate at an age is that of the year
            cohort + age (`diagonal`), or the mean of that year and the next (`two_years`).
        first_cohort: The oldest cohort to report, by year of birth.
        last_cohort: The youngest cohort to report, by year of birth.
        confidence: The level of every interval, such as 0.95.

    Returns:
        `cohorts`, oldest first, each with its `completed_fertility`, an interval, and its rates by
        age.

    Example:
        >>> import fertifit
        >>> history = fertifit.read_table("examples/history.csv").schedules
        >>> result = fertifit.complete_cohorts(history=history, first_cohort=1990)
        >>> cohort = result.cohorts[0]
        >>> cohort.last_observed_age, cohort.completed_fertility > cohort.observed_fertility
        (34, True)
    """
    return _complete_cohorts(cast(CompleteCohortsRequest, request))
