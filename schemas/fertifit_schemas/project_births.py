"""POST /project-births."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import ConfigDict, Field
from pydantic.dataclasses import dataclass as checked_dataclass

from fertifit_schemas.common import (
    AgeDefinition,
    Integer,
    ModelName,
    Notice,
    Number,
    Request,
    Response,
    Schedule,
    Text,
)
from fertifit_schemas.fit_options import Bootstrap, EstimatorName
from fertifit_schemas.fit_result import RateRow

MOST_YEARS = 500


@checked_dataclass(slots=True, config=ConfigDict(extra="forbid"))
class PopulationRow:
    """The women of one age or age group in one year."""

    year: Annotated[Integer, Field(ge=0, le=9999)]
    age: Annotated[Integer, Field(description="The first age of the group, 0 to 120.")]
    women: Annotated[Number, Field(ge=0, le=1e12)]
    width: Annotated[Integer, Field(description="Single years in the group.")] = 1


class Assumption(Request):
    """Fertility in one year. Each figure is interpolated between the years that name it."""

    year: Integer = Field(ge=0, le=9999)
    tfr: Number | None = Field(default=None, ge=0, le=20, description="Children per woman.")
    mean_age: Number | None = Field(default=None, ge=10, le=60, description="An exact age.")
    modal_age: Number | None = Field(default=None, ge=10, le=60, description="Or `variance`.")
    variance: Number | None = Field(default=None, gt=0, le=600, description="In years squared.")
    tfr_lower: Number | None = Field(default=None, ge=0, le=20, description="A range around `tfr`.")
    tfr_upper: Number | None = Field(default=None, ge=0, le=20)


class CohortAssumption(Request):
    """The fertility of the women born in one year, whole or of one birth order."""

    cohort: Integer = Field(ge=0, le=9999, description="The women's year of birth.")
    completed_fertility: Number | None = Field(default=None, ge=0, le=20)
    mean_age: Number | None = Field(
        default=None,
        ge=10,
        le=60,
        description="A birth order without one takes it from the rows without `birth_order`.",
    )
    birth_order: Integer | None = Field(default=None, ge=1, le=20, description="Orders are added.")
    completed_fertility_lower: Number | None = Field(default=None, ge=0, le=20)
    completed_fertility_upper: Number | None = Field(default=None, ge=0, le=20)


class Scenario(Request):
    """A named variant. What it does not name comes from the request's own assumptions."""

    name: Text
    assumptions: list[Assumption] | None = Field(default=None, max_length=MOST_YEARS)
    cohort_assumptions: list[CohortAssumption] | None = Field(default=None, max_length=3000)


class AgeSpan(Request):
    """The exact ages between which a curve built from assumptions has births."""

    start: Number = Field(default=15, ge=8, le=30)
    end: Number = Field(default=50, ge=35, le=70)


class BacktestOptions(Request):
    """A trial of the method on the caller's own history."""

    years: Integer = Field(default=5, ge=1, le=100, description="The last years to hold out.")


class ProjectBirthsRequest(Request):
    """Women by year and age, and what is known or assumed about their fertility."""

    population: list[PopulationRow] = Field(min_length=1, max_length=MOST_YEARS * 121)
    population_date: Literal["mid_year", "january_1", "december_31"] = Field(
        default="mid_year",
        description="`mid_year` also serves for mean populations and woman-years. With stocks, a "
        "year's women are the mean of the stocks that open and close it.",
    )
    population_age_definition: AgeDefinition | None = Field(
        default=None,
        description="By default, stocks are by completed age and mid-year counts follow the rates.",
    )
    base: Schedule | None = Field(default=None, description="An age pattern to start from.")
    history: list[Schedule] | None = Field(
        default=None, max_length=3000, description="Schedules with `year`, to extrapolate."
    )
    assumptions: list[Assumption] | None = Field(
        default=None,
        max_length=MOST_YEARS,
        description="They override what they name. Alone, they need `tfr` and `mean_age`.",
    )
    cohort_assumptions: list[CohortAssumption] | None = Field(
        default=None, max_length=3000, description="Translated to period `tfr` and `mean_age`."
    )
    scenarios: list[Scenario] | None = Field(default=None, max_length=20)
    model: ModelName | None = Field(
        default=None,
        description="With `base`, the curve that graduates it. With `history`, the curve whose "
        "parameters are extrapolated. With assumptions alone, `pearson_1` (the default), "
        "`hadwiger` or `gamma`.",
    )
    estimator: EstimatorName = Field(default="least_squares", description="For fitting `model`.")
    age_span: AgeSpan | None = Field(default=None, description="For assumptions alone; 15 to 50.")
    translation: Literal["ryder", "rigid_shift"] = Field(
        default="ryder",
        description="Period total fertility is completed fertility times 1 - r (`ryder`) or over "
        "1 + r (`rigid_shift`), r being the rise in mean age from one cohort to the next.",
    )
    sex_ratio: Number = Field(default=1.05, ge=0.5, le=2, description="Boys born per girl.")
    confidence: Number = Field(default=0.95, ge=0.5, le=0.9999)
    bootstrap: Bootstrap = Field(default_factory=Bootstrap, description="For the error of `base`.")
    backtest: BacktestOptions | None = Field(default=None, description="Needs `history`.")


@dataclass(slots=True)
class BirthsRow:
    """The births to one age group of `population`."""

    age: int
    width: int
    women: Annotated[Number, Field(description="Woman-years lived in the year.")]
    rate: Number
    births: Number


class ProjectedYear(Response):
    """The births of one calendar year."""

    year: int
    births: Number
    lower: Number | None = Field(description="Of `births`; `intervals` says what it covers.")
    upper: Number | None
    girls: Number
    boys: Number
    tfr: Number
    tfr_lower: Number | None
    tfr_upper: Number | None
    mean_age: Number | None = Field(description="Of `rates`; null when they are all 0.")
    modal_age: Number | None
    variance: Number | None
    rows: list[BirthsRow]
    rates: list[RateRow] = Field(description="The rates used, in the age groups of their source.")


class Intervals(Response):
    """What `lower` and `upper` mean."""

    covers: str = Field(
        description="`forecast_error`, `pattern_error`, `base_error`, `assumed_range` or `nothing`."
    )
    confidence: Number | None = Field(description="Null where no probability is claimed.")
    description: str


class ScenarioResult(Response):
    """The projection under one scenario."""

    name: str
    years: list[ProjectedYear]
    intervals: Intervals
    warnings: list[Notice]


class BacktestYear(Response):
    """One year held out, beside its forecast and beside rates frozen at the origin."""

    year: int
    observed_tfr: Number
    tfr: Number
    tfr_lower: Number
    tfr_upper: Number
    observed_mean_age: Number | None
    mean_age: Number | None
    births_error: Number | None = Field(description="Forecast less observed, in per cent.")
    frozen_births_error: Number | None
    dissimilarity: Number | None = Field(description="Of the age pattern, 0 to 100.")
    frozen_dissimilarity: Number | None


class Backtest(Response):
    """How the extrapolation, without assumptions, would have done on the years held out."""

    origin: int = Field(description="The last year that the forecast saw.")
    women: str = Field(description="Births are of the history's `exposure`, or of `equal` cohorts.")
    years: list[BacktestYear]
    births_error: Number | None = Field(description="Mean absolute error, in per cent.")
    frozen_births_error: Number | None
    dissimilarity: Number | None = Field(description="Mean over the years.")
    frozen_dissimilarity: Number | None
    coverage: Number = Field(description="The share of years with `observed_tfr` in its interval.")


class ProjectBirthsResponse(Response):
    """Births by year and by mother's age."""

    source: str = Field(description="Of the age pattern: `base`, `history` or `assumptions`.")
    model: str | None
    age_definition: AgeDefinition = Field(description="Of every `age` in the answer.")
    years: list[ProjectedYear]
    intervals: Intervals
    scenarios: list[ScenarioResult]
    backtest: Backtest | None
    warnings: list[Notice]
