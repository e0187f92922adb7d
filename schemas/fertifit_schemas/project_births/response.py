"""What POST /project-births gives."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from fertifit_schemas.common import (
    AboutTheWork,
    AgeDefinition,
    FirstAge,
    Key,
    Notices,
    Number,
    Prepared,
    Response,
    Width,
)
from fertifit_schemas.fit_result import RateRow


@dataclass(slots=True)
class BirthsRow:
    """The births to one age group of `population`."""

    age: FirstAge
    width: Width
    women: Annotated[Number, Field(description="Woman-years lived in the year.")]
    rate: Annotated[Number, Field(description="The fertility rate, per woman.")]
    births: Annotated[Number, Field(description="The births in the year: `rate` times `women`.")]


@dataclass(slots=True)
class ProjectedRate(RateRow):
    """A projected rate per woman in one age group."""

    lower: Annotated[
        Number | None, Field(description="The lower end of the interval of `rate`.")
    ] = None
    upper: Annotated[
        Number | None, Field(description="The upper end of the interval of `rate`.")
    ] = None
    percent: Annotated[
        Number | None,
        Field(description="The group's share of total fertility, in per cent. Null if that is 0."),
    ] = None


@dataclass(slots=True)
class ProjectedParameter:
    """One parameter of the curve that is nearest to a year's rates."""

    name: Annotated[str, Field(description="The parameter's name, as `/models` lists it.")]
    value: Annotated[Number | None, Field(description="Null if the curve could not be fitted.")]


class ProjectedYear(Response):
    """The births of one calendar year."""

    year: int = Field(description="The calendar year.")
    births: Number | None = Field(
        description="The births to women of all ages. Null only if no women were given."
    )
    lower: Number | None = Field(
        description="The lower end of the interval of `births`; `intervals` says what it covers."
    )
    upper: Number | None = Field(description="The upper end of the interval of `births`.")
    girls: Number | None = Field(description="The girls among `births`, by `sex_ratio`.")
    boys: Number | None = Field(description="The boys among `births`, by `sex_ratio`.")
    tfr: Number = Field(description="Total fertility, in children per woman.")
    tfr_lower: Number | None = Field(description="The lower end of the interval of `tfr`.")
    tfr_upper: Number | None = Field(description="The upper end of the interval of `tfr`.")
    mean_age: Number | None = Field(
        description="The mean age at childbearing of `rates`. Null when they are all 0."
    )
    modal_age: Number | None = Field(description="The exact age at which `rates` peak.")
    variance: Number | None = Field(
        description="The variance of age at childbearing, in years squared."
    )
    rows: list[BirthsRow] = Field(
        description="The births by mother's age, in the age groups of `population`."
    )
    rates: list[ProjectedRate] = Field(
        description="The projected rates, in the age groups of the input rates or of `rate_width`."
    )
    parameters: list[ProjectedParameter] = Field(
        default_factory=list,
        description="The parameters of the curve `model` that comes nearest to this year's rates. "
        "Empty if no curve was named.",
    )


class ProjectedPeriod(Response):
    """The births of several calendar years together."""

    year: int = Field(description="The first year of the period.")
    year_span: int = Field(description="The years in the period.")
    births: Number | None = Field(
        description="The births of all its years. Null only if no women were given."
    )
    lower: Number | None = Field(
        description="The lower end of the interval of `births`, which allows for the correlation "
        "of the years."
    )
    upper: Number | None = Field(description="The upper end of the interval of `births`.")
    girls: Number | None = Field(description="The girls among `births`, by `sex_ratio`.")
    boys: Number | None = Field(description="The boys among `births`, by `sex_ratio`.")
    tfr: Number = Field(description="The mean of its years' total fertility.")
    rates: list[RateRow] = Field(description="The mean of its years' rates.")


Periods = Annotated[
    list[ProjectedPeriod],
    Field(description="With `period_years`, each period that the years fill, in order."),
]


class Intervals(Response):
    """What `lower` and `upper` mean."""

    covers: str = Field(
        description="The uncertainty that the intervals cover. `forecast_error`: that of the "
        "forecast level and age pattern. `pattern_error`: that of the age pattern alone, with "
        "total fertility as assumed. `base_error`: the sampling error of the base. "
        "`assumed_range`: the range that you gave. `regional_error`: that of a region's difference "
        "from the total. `nothing`: there are no intervals."
    )
    confidence: Number | None = Field(
        description="The confidence level of the intervals. Null if they have none, as with an "
        "assumed range."
    )
    description: str = Field(description="What the intervals cover and leave out, in words.")


class ScenarioResult(Response):
    """The projection of one variant."""

    name: str = Field(description="The variant's name, as given.")
    years: list[ProjectedYear] = Field(description="The variant's births and rates in each year.")
    periods: Periods = Field(default_factory=list)
    intervals: Intervals = Field(description="What this variant's `lower` and `upper` cover.")
    warnings: Notices


class BacktestYear(Response):
    """One year of a backtest: what was observed, the forecast, and the forecast's errors."""

    year: int = Field(description="The calendar year that was forecast.")
    observed_tfr: Number = Field(description="Total fertility in the history.")
    tfr: Number = Field(description="Total fertility as forecast.")
    tfr_lower: Number = Field(description="The lower end of the interval of `tfr`.")
    tfr_upper: Number = Field(description="The upper end of the interval of `tfr`.")
    observed_mean_age: Number | None = Field(
        description="The mean age at childbearing in the history."
    )
    mean_age: Number | None = Field(description="The mean age at childbearing as forecast.")
    births_error: Number | None = Field(description="Forecast minus observed births, in per cent.")
    frozen_births_error: Number | None = Field(
        description="For comparison, `births_error` if the rates had been held constant from the "
        "year `origin`."
    )
    dissimilarity: Number | None = Field(
        description="The index of dissimilarity between the forecast and observed age patterns, 0 "
        "to 100."
    )
    frozen_dissimilarity: Number | None = Field(
        description="For comparison, `dissimilarity` if the rates had been held constant from the "
        "year `origin`."
    )


class Backtest(Response):
    """How well the method, without assumptions, forecasts the last years of the history."""

    origin: int = Field(description="The last year of the history that the forecast used.")
    women: str = Field(
        description="The women from whom births were computed: the history's own `exposure`, or, "
        "if it has none, `equal` numbers at every age."
    )
    years: list[BacktestYear] = Field(description="Each year that was forecast, with its errors.")
    births_error: Number | None = Field(
        description="The mean absolute error in births, in per cent."
    )
    frozen_births_error: Number | None = Field(
        description="For comparison, `births_error` if the rates had been held constant from the "
        "year `origin`."
    )
    dissimilarity: Number | None = Field(description="The mean of the years' `dissimilarity`.")
    frozen_dissimilarity: Number | None = Field(
        description="The mean of the years' `frozen_dissimilarity`."
    )
    coverage: Number = Field(
        description="The share of the years in which observed total fertility lay within the "
        "forecast's interval."
    )


@dataclass(slots=True)
class ObservedYear:
    """One year of the history."""

    year: Annotated[int, Field(description="The calendar year, or the middle of a longer period.")]
    tfr: Annotated[Number, Field(description="Total fertility, in children per woman.")]
    mean_age: Annotated[Number | None, Field(description="The mean age at childbearing.")]
    births: Annotated[
        Number | None,
        Field(description="The births. Null unless the history or `population` has the women."),
    ]


@dataclass(slots=True)
class TrajectoryYear:
    """One year of one trajectory."""

    year: Annotated[int, Field(description="The calendar year.")]
    tfr: Annotated[Number, Field(description="Total fertility: the sum of `rates`.")]
    births: Annotated[
        Number | None,
        Field(description="The births, including their chance variation around the rates."),
    ]
    rates: Annotated[list[RateRow], Field(description="The rates, in the age groups of `years`.")]


@dataclass(slots=True)
class Trajectory:
    """One random future path of the projection. All trajectories are equally likely."""

    number: Annotated[int, Field(description="Its number, from 1.")]
    years: Annotated[list[TrajectoryYear], Field(description="Its figures by year, in order.")]


class ProjectBirthsResponse(Response):
    """Births by year and by mother's age."""

    source: str = Field(
        description="Where the age pattern came from: `base`, `history`, `rates` or `assumptions`."
    )
    keys: list[Key] = Field(
        default_factory=list,
        description="The population that the rates belong to: the `keys` of `base`, or those that "
        "all the schedules of `history` or `rates` share, apart from the year.",
    )
    population_keys: list[Key] = Field(
        default_factory=list,
        description="The population that the women belong to, as the request gives it.",
    )
    scenario: str | None = Field(
        default=None,
        description="The name of the projection in `years`, if the input's rows name variants. It "
        "is a variant's name if `years` repeats that variant, and otherwise `main`.",
    )
    main_is_requested: bool = Field(
        default=True,
        description="False if the request sets a level of fertility only in its variants. Read "
        "`scenarios` then, and not `years`; charts and reports show the variants alone.",
    )
    model: str | None = Field(description="The curve behind the rates. Null if none was used.")
    age_definition: AgeDefinition = Field(
        description="The definition of every `age` in the answer."
    )
    years: list[ProjectedYear] = Field(
        description="The main projection: the births and rates of each year, in order."
    )
    periods: Periods = Field(default_factory=list)
    intervals: Intervals = Field(description="What each year's `lower` and `upper` cover.")
    scenarios: list[ScenarioResult] = Field(description="The projection of each variant.")
    label: str | None = Field(
        default=None, description="The population's name, from the schedules' keys or labels."
    )
    backtest: Backtest | None = Field(
        description="The test on the history's last years. Null unless it was asked for."
    )
    observed: list[ObservedYear] = Field(
        default_factory=list, description="The years of `history`, to set beside the projection."
    )
    trajectories: list[Trajectory] = Field(
        default_factory=list,
        description="Random future paths of the projection in `years`. Empty unless they were "
        "asked for.",
    )
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
