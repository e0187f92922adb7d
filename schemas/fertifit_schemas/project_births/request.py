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
    """Assumed fertility in one year. Each figure is interpolated linearly between years."""

    year: Integer = Field(
        ge=0, le=9999, description="The calendar year that the assumption is for."
    )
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
        description="The exact age at which fertility peaks. Give this or `variance`, but not "
        "both.",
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
    """The assumed fertility of the women born in one year: all births, or one birth order."""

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
        description="The birth order that the row is for. The orders are added up. Leave it out "
        "for all births.",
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
    """One parameter of `model` in one year. It is interpolated linearly between years."""

    year: Integer = Field(ge=0, le=9999, description="The calendar year that the value is for.")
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
        description="The share of the women who are alive one year later, such as 0.9995. It "
        "applies to each single age of the group.",
    )
    width: Integer = Field(default=1, description="The number of single ages in the group.")


FutureRates = Annotated[
    list[Schedule] | None,
    Field(
        max_length=3000,
        description="Future rates by age and year, such as those of another projection. They are "
        "used as given, and interpolated for the years between. A key column named `scenario` or "
        "`variant` tells variants apart.",
    ),
]
KnownBirths = Annotated[
    list[TotalBirths] | None,
    Field(
        max_length=MOST_YEARS,
        description="The total births of years for which they are already known, such as a "
        "provisional count. The rates of those years are scaled to give them, and later years "
        "continue from that level.",
    ),
]
LongRun = Annotated[
    Number | None,
    Field(
        ge=0.001,
        le=20,
        description="The total fertility that the projection approaches in the long run. Half of "
        "the gap is closed in 9 years, and nearly all of it in 30. Set it if you expect a recovery "
        "or a further fall: by default, low fertility is forecast to stay near its last level.",
    ),
]


class Scenario(Request):
    """A named variant. Whatever it does not set is taken from the rest of the request."""

    name: Text = Field(description="The variant's name, such as `low`.")
    assumptions: list[Assumption] | None = Field(
        default=None,
        max_length=MOST_YEARS,
        description="The variant's own level and timing of fertility, by year.",
    )
    cohort_assumptions: list[CohortAssumption] | None = Field(
        default=None, max_length=3000, description="The variant's own fertility by cohort."
    )
    rates: FutureRates = None
    total_births: KnownBirths = None
    long_run_tfr: LongRun = None


class TrajectoryOptions(Request):
    """Trajectories: random future paths, drawn with the same errors as the intervals."""

    count: Integer = Field(
        default=200,
        ge=1,
        le=10_000,
        description="The number of trajectories to draw: random future paths of the rates and "
        "births, for a probabilistic projection or for the interval of a sum over years.",
    )
    seed: Integer = Field(
        default=0,
        ge=0,
        description="The seed of the random numbers. The same seed gives the same result.",
    )


class AgeSpan(Request):
    """The exact ages between which a curve built from assumptions has births."""

    start: Number = Field(
        default=15, ge=8, le=30, description="The exact age at which childbearing starts."
    )
    end: Number = Field(
        default=50, ge=35, le=70, description="The exact age at which childbearing ends."
    )


class BacktestOptions(Request):
    """A backtest: a forecast of the history's last years, made from the years before them."""

    years: Integer = Field(
        default=5,
        ge=1,
        le=100,
        description="Test the method on this many of the history's last years. They are forecast "
        "from the earlier years, and compared with what was observed.",
    )


# These mean the same for regions.
LastYear = Annotated[
    Integer | None,
    Field(
        ge=0,
        le=9999,
        description="The last year of the projection. If the women end earlier, the last ones "
        "given are aged forward to this year; see `migration`. If no women are given, only the "
        "rates are projected. By default the projection ends with the last year of the women.",
    ),
]
Survival = Annotated[
    list[SurvivalRow] | None,
    Field(
        max_length=121,
        description="The share of women who survive one more year, by age. It is used when the "
        "women are aged forward to `last_year`; give it where mortality is high. Without it, "
        "deaths are allowed for only through the history's cohort change ratios (see `migration`).",
    ),
]
Migration = Annotated[
    Literal["history", "none"],
    Field(
        description="How cohorts change in size when the women are aged forward to `last_year`. "
        "With 'history', they gain or lose women by migration and deaths as the cohorts in the "
        "past did (cohort change ratios). With 'none', or if the history has no counts of women, "
        "there is no migration.",
    ),
]
PopulationDate = Annotated[
    Literal["mid_year", "january_1", "december_31"],
    Field(
        description="When in the year the projection's women were counted. Use `mid_year` for mean "
        "populations and woman-years too. With `january_1` or `december_31`, a year's exposure is "
        "the mean of the counts at its start and its end. A file that states its date needs no "
        "setting.",
    ),
]
PopulationAges = Annotated[
    AgeDefinition | None,
    Field(
        description="How the age of the projection's women is defined: at last birthday "
        "(`completed`), or as reached during the year (`reached`). By default, counts at the turn "
        "of the year are by completed age, and mid-year counts have the same definition as the "
        "rates.",
    ),
]
Assumptions = Annotated[
    list[Assumption] | None,
    Field(
        max_length=MOST_YEARS * 5,
        description="Your assumed total fertility, mean age or spread of ages in some years, "
        "interpolated for the years between. An assumed figure replaces the forecast one, and the "
        "rest is kept. Without any other source of rates, give both `tfr` and `mean_age`. A file "
        "may instead have one column of total fertility for each variant.",
    ),
]
Scenarios = Annotated[
    list[Scenario] | None,
    Field(
        max_length=MOST_SCENARIOS,
        description="Named variants, such as low and high, each projected as well as the main "
        "projection.",
    ),
]
PeriodYears = Annotated[
    Integer | None,
    Field(
        ge=1,
        le=100,
        description="Also give the births and mean rates of periods of this many years, such as 5, "
        "starting from the first projected year. If the women are given for only some years, the "
        "years between are interpolated.",
    ),
]
SexRatio = Annotated[
    Number,
    Field(
        ge=0.5,
        le=2,
        description="The sex ratio at birth, in boys per girl. It divides the births into boys and "
        "girls.",
    ),
]


class ProjectBirthsRequest(Request):
    """Women by year and age, and what is known or assumed about their fertility."""

    population: list[PopulationRow] | None = Field(
        default=None,
        min_length=1,
        max_length=MOST_YEARS * 121,
        description="The number of women by year and age. Births are projected for these years, "
        "and on to `last_year` if you give it.",
    )
    population_keys: list[Key] = Field(
        default_factory=list,
        max_length=MOST_KEYS,
        description="The population that the women belong to, such as their region. You get a "
        "warning if it differs from the keys of the rates.",
    )
    last_year: LastYear = None
    survival: Survival = None
    migration: Migration = "history"
    population_date: PopulationDate = "mid_year"
    population_age_definition: PopulationAges = None
    base: Schedule | None = Field(
        default=None,
        description="One recent schedule to start from, if you have no `history`. Its rates stay "
        "constant, unless `assumptions` change their level or timing.",
    )
    history: list[Schedule] | None = Field(
        default=None,
        max_length=3000,
        description="The population's past fertility by age and year. Its trends are extrapolated, "
        "with forecast intervals.",
    )
    assumptions: Assumptions = None
    rates: FutureRates = None
    total_births: KnownBirths = None
    long_run_tfr: LongRun = None
    cohort_assumptions: list[CohortAssumption] | None = Field(
        default=None,
        max_length=3000,
        description="Your assumed completed fertility and mean age for some birth cohorts. They "
        "are converted to period total fertility and mean age; see `translation`.",
    )
    parameters: list[AssumedParameter] | None = Field(
        default=None,
        max_length=MOST_YEARS * 50,
        description="Your assumed parameters of the curve `model` in some years, which then give "
        "the future rates. You can edit an earlier result's table of parameters and use it here. A "
        "file may instead have one column for each parameter.",
    )
    scenarios: Scenarios = None
    model: ModelName | None = Field(
        default=None,
        description="A curve for the age pattern; `/models` lists them. With `base`, it graduates "
        "that schedule. With `history`, it is fitted to each year and its parameters are "
        "extrapolated. By default neither uses a curve. With `assumptions` alone, choose "
        "`pearson_1` (the default), `hadwiger` or `gamma`. With `parameters`, name the curve that "
        "they belong to.",
    )
    estimator: EstimatorName = Field(
        default="least_squares",
        description="The method of fitting `model` to the base or the history; `/models` explains "
        "each.",
    )
    age_span: AgeSpan | None = Field(
        default=None,
        description="The exact ages at which childbearing starts and ends, for a curve that is "
        "built from assumptions or parameters alone. By default 15 and 50.",
    )
    translation: Literal["ryder", "rigid_shift"] = Field(
        default="ryder",
        description="How `cohort_assumptions` are converted to period total fertility. `ryder` "
        "multiplies completed fertility by 1 - r, and `rigid_shift` divides it by 1 + r, where r "
        "is the rise in mean age from one cohort to the next.",
    )
    rate_width: RateWidth = None
    period_years: PeriodYears = None
    sex_ratio: SexRatio = 1.05
    confidence: Confidence = 0.95
    bootstrap: Bootstrap = Field(
        default_factory=Bootstrap,
        description="The bootstrap that measures the sampling error of `base`, by default with 200 "
        "replicates. A projection takes at most 2,000.",
    )
    backtest: BacktestOptions | None = Field(
        default=None,
        description="Also test the method: forecast the last years of `history` from the earlier "
        "years, and report the errors.",
    )
    trajectories: TrajectoryOptions | None = Field(
        default=None,
        description="Also draw random future paths of the main projection's rates and births. Use "
        "them for a probabilistic projection, or for the interval of a sum over years.",
    )
