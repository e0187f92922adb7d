"""What POST /project-births takes."""

from typing import Annotated, Literal

from pydantic import Field

from fertifit_schemas.common import (
    MOST_KEYS,
    AgeDefinition,
    Confidence,
    Integer,
    Key,
    ModelName,
    Number,
    RateWidth,
    Request,
    ScenarioName,
    Schedule,
    Text,
)
from fertifit_schemas.fit_options import Bootstrap, EstimatorName
from fertifit_schemas.read_table import PopulationRow as PopulationRow

MOST_YEARS, MOST_SCENARIOS = 500, 20


class Assumption(Request):
    """Fertility in one year. Each figure is interpolated between the years that name it."""

    year: Integer = Field(ge=0, le=9999, description="The calendar year that the figures hold for.")
    tfr: Number | None = Field(
        default=None, ge=0, le=20, description="Total fertility, in children per woman."
    )
    mean_age: Number | None = Field(
        default=None, ge=10, le=60, description="The mean age at childbearing, as an exact age."
    )
    modal_age: Number | None = Field(
        default=None,
        ge=10,
        le=60,
        description="The exact age at which fertility peaks. Give this or `variance`.",
    )
    variance: Number | None = Field(
        default=None,
        gt=0,
        le=600,
        description="The variance of age at childbearing, in years squared.",
    )
    tfr_lower: Number | None = Field(
        default=None, ge=0, le=20, description="The lower end of an assumed range around `tfr`."
    )
    tfr_upper: Number | None = Field(
        default=None, ge=0, le=20, description="The upper end of an assumed range around `tfr`."
    )
    scenario: ScenarioName = None


class CohortAssumption(Request):
    """The fertility of the women born in one year, whole or of one birth order."""

    cohort: Integer = Field(ge=0, le=9999, description="The women's year of birth.")
    completed_fertility: Number | None = Field(
        default=None, ge=0, le=20, description="Children per woman at the end of childbearing."
    )
    mean_age: Number | None = Field(
        default=None,
        ge=10,
        le=60,
        description="The cohort's mean age at childbearing. A birth order without one takes it "
        "from the rows without `birth_order`.",
    )
    birth_order: Integer | None = Field(
        default=None,
        ge=1,
        le=20,
        description="The birth order that the row is about. The orders are added up.",
    )
    completed_fertility_lower: Number | None = Field(
        default=None,
        ge=0,
        le=20,
        description="The lower end of an assumed range around `completed_fertility`.",
    )
    completed_fertility_upper: Number | None = Field(
        default=None,
        ge=0,
        le=20,
        description="The upper end of an assumed range around `completed_fertility`.",
    )
    scenario: ScenarioName = None


class AssumedParameter(Request):
    """One parameter of `model` in one year. It is interpolated between the years that name it."""

    year: Integer = Field(ge=0, le=9999, description="The calendar year that the value holds for.")
    name: Text = Field(description="The parameter's name, as `/models` lists it.")
    value: Number = Field(description="The parameter's value.")
    scenario: ScenarioName = None


class TotalBirths(Request):
    """The births of one year, where they are known."""

    year: Integer = Field(ge=0, le=9999, description="A year of the projection.")
    births: Number = Field(ge=0, le=1e12, description="The births to women of all ages.")


class SurvivalRow(Request):
    """The mortality of the women of one age or age group."""

    age: Integer = Field(description="The first age of the group, 0 to 120.")
    survival: Number = Field(
        ge=0,
        le=1,
        description="The share who are alive one year later, such as 0.9995, at each of its ages.",
    )
    width: Integer = Field(default=1, description="Single years in the group.")


FutureRates = Annotated[
    list[Schedule] | None,
    Field(
        max_length=3000,
        description="Future schedules by year, used as given and interpolated between. A key "
        "named `scenario` or `variant` tells variants apart.",
    ),
]
KnownBirths = Annotated[
    list[TotalBirths] | None,
    Field(
        max_length=MOST_YEARS,
        description="Births that the rates are scaled to meet. Later years go on from that level.",
    ),
]
LongRun = Annotated[
    Number | None,
    Field(
        ge=0.001,
        le=20,
        description="The total fertility at which a forecast comes to rest. The "
        "total goes half of the way there in 9 years, and nearly all of it in 30.",
    ),
]


class Scenario(Request):
    """A named variant. What it does not name comes from the request's own assumptions."""

    name: Text = Field(description="Names the scenario in the answer, such as `low`.")
    assumptions: list[Assumption] | None = Field(
        default=None,
        max_length=MOST_YEARS,
        description="The scenario's own level and timing of fertility, by year.",
    )
    cohort_assumptions: list[CohortAssumption] | None = Field(
        default=None, max_length=3000, description="The scenario's own fertility by cohort."
    )
    rates: FutureRates = None
    total_births: KnownBirths = None
    long_run_tfr: LongRun = None


class TrajectoryOptions(Request):
    """Futures to draw from the errors behind the intervals."""

    count: Integer = Field(
        default=200, ge=1, le=10_000, description="How many whole futures to draw."
    )
    seed: Integer = Field(default=0, ge=0, description="The same seed gives the same draws.")


class AgeSpan(Request):
    """The exact ages between which a curve built from assumptions has births."""

    start: Number = Field(
        default=15, ge=8, le=30, description="The exact age at which childbearing starts."
    )
    end: Number = Field(
        default=50, ge=35, le=70, description="The exact age at which childbearing ends."
    )


class BacktestOptions(Request):
    """A trial of the method on the caller's own history."""

    years: Integer = Field(
        default=5, ge=1, le=100, description="How many of the history's last years to hold out."
    )


# These mean the same for regions.
LastYear = Annotated[
    Integer | None,
    Field(
        ge=0,
        le=9999,
        description="The year to project to. The last women given are aged forward to it; see "
        "`migration`. With no women, the rates alone are projected.",
    ),
]
Survival = Annotated[
    list[SurvivalRow] | None,
    Field(
        max_length=121,
        description="By age, the share of the women who live another year, for ageing them to "
        "`last_year`. Without it, the only deaths are those in a history's cohort change ratios.",
    ),
]
Migration = Annotated[
    Literal["history", "none"],
    Field(
        description="How the women are aged to `last_year`. By default each cohort gains or loses, "
        "by migration and deaths, as those of the history's women did. With `none`, or with no "
        "such women, no one moves.",
    ),
]
PopulationDate = Annotated[
    Literal["mid_year", "january_1", "december_31"],
    Field(
        description="When the women were counted. `mid_year` also serves for mean populations and "
        "woman-years. With stocks, a year's women are the mean of the stocks that "
        "open and close it.",
    ),
]
PopulationAges = Annotated[
    AgeDefinition | None,
    Field(
        description="The definition of the women's age. By default, stocks are by completed age "
        "and mid-year counts follow the rates.",
    ),
]
Assumptions = Annotated[
    list[Assumption] | None,
    Field(
        max_length=MOST_YEARS * 5,
        description="The level and timing of fertility in some years. They override what they "
        "name in the other rates. Alone, they need `tfr` and `mean_age`. A file may have one "
        "column of totals for each variant.",
    ),
]
Scenarios = Annotated[
    list[Scenario] | None,
    Field(
        max_length=MOST_SCENARIOS,
        description="Named variants, each projected beside the main projection.",
    ),
]
PeriodYears = Annotated[
    Integer | None,
    Field(
        ge=1,
        le=100,
        description="Also give the births of periods of this many years, such as 5, from the first "
        "year on. Women who are given for some years only are interpolated between them.",
    ),
]
SexRatio = Annotated[Number, Field(ge=0.5, le=2, description="Boys born per girl.")]


class ProjectBirthsRequest(Request):
    """Women by year and age, and what is known or assumed about their fertility."""

    population: list[PopulationRow] | None = Field(
        default=None,
        min_length=1,
        max_length=MOST_YEARS * 121,
        description="The women by year and age. Births are projected for these years, and on to "
        "any `last_year`.",
    )
    population_keys: list[Key] = Field(
        default_factory=list,
        max_length=MOST_KEYS,
        description="Whose women they are, such as the region. They are checked against the "
        "`keys` of the rates.",
    )
    last_year: LastYear = None
    survival: Survival = None
    migration: Migration = "history"
    population_date: PopulationDate = "mid_year"
    population_age_definition: PopulationAges = None
    base: Schedule | None = Field(default=None, description="An age pattern to start from.")
    history: list[Schedule] | None = Field(
        default=None, max_length=3000, description="Schedules by year, to extrapolate."
    )
    assumptions: Assumptions = None
    rates: FutureRates = None
    total_births: KnownBirths = None
    long_run_tfr: LongRun = None
    cohort_assumptions: list[CohortAssumption] | None = Field(
        default=None,
        max_length=3000,
        description="Fertility by cohort, which is translated to period `tfr` and `mean_age`.",
    )
    parameters: list[AssumedParameter] | None = Field(
        default=None,
        max_length=MOST_YEARS * 50,
        description="The parameters of `model` in some years, as in the answer's table of that "
        "name. They set the future rates. A file may have one column for each parameter.",
    )
    scenarios: Scenarios = None
    model: ModelName | None = Field(
        default=None,
        description="With `base`, the curve that graduates it. With `history`, the curve whose "
        "parameters are extrapolated. With assumptions alone, `pearson_1` (the default), "
        "`hadwiger` or `gamma`. With `parameters`, the curve that has them.",
    )
    estimator: EstimatorName = Field(
        default="least_squares", description="How to fit `model`; `/models` explains each way."
    )
    age_span: AgeSpan | None = Field(
        default=None,
        description="The ages of childbearing, for a curve built from assumptions or parameters "
        "alone; by default 15 to 50.",
    )
    translation: Literal["ryder", "rigid_shift"] = Field(
        default="ryder",
        description="Period total fertility is completed fertility times 1 - r (`ryder`) or over "
        "1 + r (`rigid_shift`), r being the rise in mean age from one cohort to the next.",
    )
    rate_width: RateWidth = None
    period_years: PeriodYears = None
    sex_ratio: SexRatio = 1.05
    confidence: Confidence = 0.95
    bootstrap: Bootstrap = Field(
        default_factory=Bootstrap, description="The replicates that measure the error of `base`."
    )
    backtest: BacktestOptions | None = Field(
        default=None, description="Also try the method on the last years of `history`."
    )
    trajectories: TrajectoryOptions | None = Field(
        default=None,
        description="Also draw whole futures of the projection in `years`, for a probabilistic "
        "projection or for sums over years.",
    )
