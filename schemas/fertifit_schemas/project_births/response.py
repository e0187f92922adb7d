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
    rate: Annotated[Number, Field(description="Births a year per woman.")]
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
        description="The rates used, in the age groups of their source or of `rate_width`."
    )
    parameters: list[ProjectedParameter] = Field(
        default_factory=list, description="Those of the request's `model`, if it names one."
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
        description="The source of error covered: `forecast_error`, `pattern_error`, "
        "`base_error`, `assumed_range`, `regional_error` or `nothing`."
    )
    confidence: Number | None = Field(
        description="The level of the intervals. Null where no probability is claimed."
    )
    description: str = Field(description="What the intervals cover and leave out, in words.")


class ScenarioResult(Response):
    """The projection under one scenario."""

    name: str = Field(description="The scenario's name, as sent.")
    years: list[ProjectedYear] = Field(
        description="The births and rates of each year under this scenario."
    )
    periods: Periods = Field(default_factory=list)
    intervals: Intervals = Field(description="What this scenario's `lower` and `upper` cover.")
    warnings: Notices


class BacktestYear(Response):
    """One year held out, beside its forecast and beside rates frozen at the origin."""

    year: int = Field(description="The calendar year held out.")
    observed_tfr: Number = Field(description="Total fertility in the history.")
    tfr: Number = Field(description="Total fertility as forecast from the origin.")
    tfr_lower: Number = Field(description="The lower end of the interval of `tfr`.")
    tfr_upper: Number = Field(description="The upper end of the interval of `tfr`.")
    observed_mean_age: Number | None = Field(
        description="The mean age at childbearing in the history."
    )
    mean_age: Number | None = Field(description="The mean age at childbearing as forecast.")
    births_error: Number | None = Field(description="Forecast less observed births, in per cent.")
    frozen_births_error: Number | None = Field(
        description="`births_error`, had the rates stayed as at the origin."
    )
    dissimilarity: Number | None = Field(
        description="The index of dissimilarity between the forecast and observed age patterns, 0 "
        "to 100."
    )
    frozen_dissimilarity: Number | None = Field(
        description="`dissimilarity`, had the rates stayed as at the origin."
    )


class Backtest(Response):
    """How the extrapolation, without assumptions, would have done on the years held out."""

    origin: int = Field(description="The last year that the forecast saw.")
    women: str = Field(
        description="The women that births are computed for: the history's `exposure`, or `equal` "
        "numbers at every age."
    )
    years: list[BacktestYear] = Field(description="Each year held out, beside its forecast.")
    births_error: Number | None = Field(
        description="The mean absolute error in births, in per cent."
    )
    frozen_births_error: Number | None = Field(
        description="`births_error`, had the rates stayed as at the origin."
    )
    dissimilarity: Number | None = Field(description="The mean of the years' `dissimilarity`.")
    frozen_dissimilarity: Number | None = Field(
        description="The mean of the years' `frozen_dissimilarity`."
    )
    coverage: Number = Field(description="The share of years with `observed_tfr` in its interval.")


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
    """One year of one future."""

    year: Annotated[int, Field(description="The calendar year.")]
    tfr: Annotated[Number, Field(description="Total fertility: the sum of `rates`.")]
    births: Annotated[
        Number | None,
        Field(description="The births, which vary by chance too."),
    ]
    rates: Annotated[list[RateRow], Field(description="The rates, in the age groups of `years`.")]


@dataclass(slots=True)
class Trajectory:
    """One future. All are equally likely."""

    number: Annotated[int, Field(description="Its number, from 1.")]
    years: Annotated[list[TrajectoryYear], Field(description="Its figures by year, in order.")]


class ProjectBirthsResponse(Response):
    """Births by year and by mother's age."""

    source: str = Field(
        description="Where the age pattern came from: `base`, `history`, `rates` or `assumptions`."
    )
    keys: list[Key] = Field(
        default_factory=list,
        description="The `keys` of `base`, or those that all of `history` or else of `rates` "
        "share, but for time.",
    )
    population_keys: list[Key] = Field(
        default_factory=list, description="Whose women they are, as the request says."
    )
    scenario: str | None = Field(
        default=None,
        description="Where rows name their scenarios, the name of the projection in `years`: one "
        "of theirs if it repeats that one, and otherwise `main`.",
    )
    main_is_requested: bool = Field(
        default=True,
        description="False if there are `scenarios` and the request sets no level of its own. "
        "Charts and reports then show the scenarios alone.",
    )
    model: str | None = Field(description="The curve behind the rates. Null if none was used.")
    age_definition: AgeDefinition = Field(
        description="The definition of every `age` in the answer."
    )
    years: list[ProjectedYear] = Field(description="The births and rates of each year, in order.")
    periods: Periods = Field(default_factory=list)
    intervals: Intervals = Field(description="What each year's `lower` and `upper` cover.")
    scenarios: list[ScenarioResult] = Field(
        description="The projection under each scenario of the request."
    )
    label: str | None = Field(
        default=None, description="Whose fertility it is, from the schedules' keys or labels."
    )
    backtest: Backtest | None = Field(
        description="The trial on the history's last years. Null unless asked for."
    )
    observed: list[ObservedYear] = Field(
        default_factory=list, description="The years of `history`, to set beside the projection."
    )
    trajectories: list[Trajectory] = Field(
        default_factory=list, description="Futures of the projection in `years`, if asked for."
    )
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
