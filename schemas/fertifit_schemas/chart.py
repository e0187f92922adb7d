"""POST /chart: the answer of another route in, a picture out."""

from dataclasses import fields, is_dataclass
from functools import cache
from itertools import chain
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field, model_validator

from fertifit_schemas.chart_kinds import ChartKind
from fertifit_schemas.common import (
    MOST_KEYS,
    AgeDefinition,
    Flag,
    Integer,
    Key,
    Number,
    Request,
    Schedule,
    Text,
)
from fertifit_schemas.compare import RankedFit
from fertifit_schemas.complete_cohorts import CompletedCohort
from fertifit_schemas.evaluate import EvaluateResponse
from fertifit_schemas.fit_census import CensusResult, ParityRatio
from fertifit_schemas.fit_result import FittedRow, Indicator
from fertifit_schemas.project_births import (
    MOST_YEARS,
    Intervals,
    ObservedYear,
    ProjectBirthsResponse,
    ProjectedYear,
    ScenarioResult,
)
from fertifit_schemas.project_regions import ProjectedRegion, ProjectedTotal
from fertifit_schemas.split import SplitResponse

Amount = Annotated[Number, Field(ge=-1e100, le=1e100)]
Year = Annotated[Integer, Field(ge=-9999, le=9999)]
# One that is made of a population's keys may be longer than any of them.
Name = Annotated[str, Field(strict=True)]


class Excerpt(Request):
    """What a chart needs of an answer. The answer's other fields may be left in."""

    taken_from: ClassVar[tuple[Any, ...]] = ()

    @model_validator(mode="before")
    @classmethod
    def _drop_what_is_not_drawn(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        spare = _spare_fields(cls)
        return {name: value for name, value in given.items() if name not in spare}


@cache
def _spare_fields(excerpt: Any) -> frozenset[str]:
    names = (
        [field.name for field in fields(kind)] if is_dataclass(kind) else kind.model_fields
        for kind in excerpt.taken_from
    )
    return frozenset(chain.from_iterable(names)).difference(excerpt.model_fields)


class ChartRow(Excerpt):
    """A row of a fit (`observed` and `fitted`), or of a curve or a split (`rate`)."""

    taken_from = (FittedRow,)
    age: Integer = Field(ge=0, le=120, description="The first age of the group.")
    width: Integer = Field(default=1, ge=1, le=121, description="Single years of age in the group.")
    observed: Amount | None = Field(
        default=None, description="The observed rate per woman, drawn as a point."
    )
    fitted: Amount | None = Field(
        default=None, description="The fitted rate per woman. Each row needs this or `rate`."
    )
    rate: Amount | None = Field(
        default=None, description="The rate per woman of an evaluated curve or a split."
    )
    lower: Amount | None = Field(
        default=None, description="The lower end of the band around the curve."
    )
    upper: Amount | None = Field(
        default=None, description="The upper end of the band around the curve."
    )


class ChartEstimate(Excerpt):
    """A parameter or an indicator."""

    taken_from = (Indicator,)
    name: Text = Field(description="The parameter or indicator, such as `tfr`.")
    value: Amount | None = Field(
        default=None, description="The estimate. Null leaves a gap in the line."
    )
    lower: Amount | None = Field(default=None, description="The lower end of its interval.")
    upper: Amount | None = Field(default=None, description="The upper end of its interval.")
    fixed: bool = Field(
        default=False,
        strict=True,
        description="True for a parameter that was held fixed, which is not drawn.",
    )
    observed: Amount | None = Field(
        default=None, description="The indicator from the raw rates, for the kind `ranked`."
    )


class ChartRatio(Excerpt):
    """One of a census's P/F ratios."""

    taken_from = (ParityRatio,)
    age: Integer = Field(ge=0, le=120, description="The first age of the group.")
    width: Integer = Field(default=5, ge=1, le=121, description="Single years of age in the group.")
    ratio: Amount | None = Field(default=None, description="The reported over the implied parity.")
    lower: Amount | None = Field(default=None, description="The lower end of its interval.")
    upper: Amount | None = Field(default=None, description="The upper end of its interval.")


class ChartCurve(Excerpt):
    """A fit result, one of the `results` of /fit-census, or the answer of /evaluate or /split."""

    taken_from = (RankedFit, EvaluateResponse, SplitResponse, CensusResult)
    label: Text | None = Field(
        default=None, description="Names the schedule in the title or the legend."
    )
    keys: list[Key] = Field(
        default_factory=list,
        max_length=MOST_KEYS,
        description="The schedule's keys. They name it in the chart if its label does not tell it "
        "from the others.",
    )
    year: Integer | None = Field(
        default=None, description="The year of a period schedule, for charts over time."
    )
    cohort: Integer | None = Field(
        default=None, description="The mothers' year of birth, for charts over cohorts."
    )
    birth_order: Integer | None = Field(
        default=None, description="The birth order. Each order is a series of its own."
    )
    age_definition: AgeDefinition = Field(
        default="completed", description="The definition of age in `rows`."
    )
    model: Text | None = Field(
        default=None,
        description="The curve's name. With `parameters`, it gives a line through single ages.",
    )
    confidence: Number | None = Field(
        default=None, gt=0, lt=1, description="The level of the intervals, for the legend."
    )
    parameters: list[ChartEstimate] = Field(
        default_factory=list,
        max_length=200,
        description="The curve's parameters, as in the result.",
    )
    indicators: list[ChartEstimate] = Field(
        default_factory=list,
        max_length=20,
        description="Total fertility, mean age and so on, for the kind `parameters`.",
    )
    rows: list[ChartRow] = Field(
        default_factory=list, max_length=121, description="The rates to draw, by age group."
    )
    ratios: list[ChartRatio] = Field(
        default_factory=list, max_length=121, description="A census's P/F ratios."
    )
    adjustment: Amount | None = Field(default=None, description="A census's adjustment factor.")
    tfr_observed: Amount | None = Field(
        default=None, description="A census's total fertility as reported."
    )
    tfr: Amount | None = Field(default=None, description="A census's total fertility as adjusted.")
    tfr_lower: Amount | None = Field(
        default=None, description="The lower end of the interval of `tfr`."
    )
    tfr_upper: Amount | None = Field(
        default=None, description="The upper end of the interval of `tfr`."
    )


class ChartYear(Excerpt):
    """One year of a projection, or of its history."""

    taken_from = (ProjectedYear, ObservedYear)
    year: Year = Field(description="The calendar year.")
    births: Amount | None = Field(
        default=None, description="The births of the year. Null without women."
    )
    lower: Amount | None = Field(
        default=None, description="The lower end of the band around `births`."
    )
    upper: Amount | None = Field(
        default=None, description="The upper end of the band around `births`."
    )
    tfr: Amount = Field(description="Total fertility, in children per woman.")
    tfr_lower: Amount | None = Field(
        default=None, description="The lower end of the band around `tfr`."
    )
    tfr_upper: Amount | None = Field(
        default=None, description="The upper end of the band around `tfr`."
    )


class ChartIntervals(Excerpt):
    """What the band around a projection covers."""

    taken_from = (Intervals,)
    covers: Text | None = Field(default=None, description="The source of error, for the legend.")
    confidence: Number | None = Field(
        default=None, gt=0, lt=1, description="The level of the band. Null labels it as a range."
    )


class ChartScenario(Excerpt):
    """One variant of a projection."""

    taken_from = (ScenarioResult, ProjectedTotal)
    name: Text = Field(description="The variant's name, for the legend.")
    years: list[ChartYear] = Field(
        min_length=1,
        max_length=MOST_YEARS,
        description="The variant's figures by year, drawn as one line.",
    )
    intervals: ChartIntervals | None = Field(
        default=None, description="What the variant's band means, for the legend."
    )


class ChartRegion(Excerpt):
    """One region of /project-regions."""

    taken_from = (ProjectedRegion,)
    label: Text | None = Field(default=None, description="Names the region.")
    years: list[ChartYear] = Field(
        min_length=1, max_length=MOST_YEARS, description="Its figures by year, drawn as one line."
    )


class ChartProjection(Excerpt):
    """The answer of /project-births."""

    taken_from = (ProjectBirthsResponse,)
    years: list[ChartYear] = Field(
        min_length=1,
        max_length=MOST_YEARS,
        description="The main projection by year, drawn with its band.",
    )
    intervals: ChartIntervals | None = Field(
        default=None, description="What the band means, for the legend."
    )
    scenarios: list[ChartScenario] = Field(
        default_factory=list, max_length=20, description="Variants, each drawn as a further line."
    )
    scenario: Text | None = Field(
        default=None, description="The variant that `regions` belong to, for the title."
    )
    main_is_requested: bool = Field(
        default=True, strict=True, description="False draws the `scenarios` without `years`."
    )
    observed: list[ChartYear] = Field(
        default_factory=list,
        max_length=MOST_YEARS,
        description="The observed years, drawn before the projected ones.",
    )
    label: Name | None = Field(default=None, description="The population's name, for the title.")
    keys: list[Key] = Field(
        default_factory=list, description="The population that the rates belong to, for the title."
    )
    population_keys: list[Key] = Field(
        default_factory=list, description="The population that the women belong to, for the title."
    )
    regions: list[ChartRegion] = Field(
        default_factory=list,
        max_length=10_000,
        description="The `regions` of `/project-regions`, whose `total` gives `years`.",
    )


class ChartCohort(Excerpt):
    """One cohort of /complete-cohorts."""

    taken_from = (CompletedCohort,)
    cohort: Year = Field(description="The women's year of birth.")
    birth_order: Integer | None = Field(
        default=None, description="The birth order, which gets its own line. Null for all births."
    )
    completed_fertility: Amount | None = Field(
        default=None, description="Children per woman at the end of childbearing."
    )
    lower: Amount | None = Field(
        default=None, description="The lower end of the band around `completed_fertility`."
    )
    upper: Amount | None = Field(
        default=None, description="The upper end of the band around `completed_fertility`."
    )
    observed_fertility: Amount = Field(description="Children per woman borne so far.")
    confidence: Number | None = Field(
        default=None, gt=0, lt=1, description="The level of the band, for the legend."
    )
    label: Name | None = Field(default=None, description="The population's name, for the title.")


class ChartRequest(Request):
    """What to draw: one of `curves`, `projection` and `cohorts`."""

    kind: ChartKind | None = Field(
        default=None,
        description="The kind of chart. For one schedule: its `rates` (the default) or its "
        "`residuals`. For several: their `curves` overlaid (the default), their `parameters` over "
        "time, the areas `ranked`, or a `heat_map` of age by year. For a projection: `births` (the "
        "default), `tfr` or `regions`. For cohorts: `cohorts`. For a census: the P/F `ratios` (the "
        "default), one area's `rates`, or several areas as `curves` or `ranked`.",
    )
    curves: list[ChartCurve] | None = Field(
        default=None,
        min_length=1,
        max_length=10_000,
        description="The results to draw, unchanged: fits, the `results` of `/smooth` or "
        "`/fit-census`, or answers of `/evaluate` or `/split`.",
    )
    schedule: Schedule | None = Field(
        default=None,
        description="Observed rates to draw beside an evaluated curve or a split, whose results do "
        "not include them.",
    )
    projection: ChartProjection | None = Field(
        default=None, description="The answer of `/project-births`, unchanged."
    )
    cohorts: list[ChartCohort] | None = Field(
        default=None,
        min_length=1,
        max_length=10_000,
        description="The `cohorts` in the answer of `/complete-cohorts`.",
    )
    title: Text | None = Field(
        default=None,
        description="The chart's title, by default the result's label. Give empty text for no "
        "title.",
    )
    subtitle: Text | None = Field(
        default=None,
        description="A line under the title, such as the population where no label names it.",
    )
    width: Integer = Field(
        default=800, ge=280, le=3000, description="The chart's width, in CSS pixels."
    )
    height: Integer | None = Field(
        default=None,
        ge=200,
        le=3000,
        description="The height in CSS pixels. By default it suits the chart.",
    )
    source: Text | None = Field(
        default=None, description="A line under the chart that credits the data."
    )
    unit: Literal["per_woman", "per_1000"] = Field(
        default="per_woman", description="The unit in which rates by age are drawn."
    )
    highlight: list[Text] = Field(
        default_factory=list,
        max_length=8,
        description="The names of up to eight lines or areas to show in colour. By default, all "
        "are named if there are eight or fewer, and otherwise the highest and the lowest.",
    )
    indicator: Text | None = Field(
        default=None,
        description="The figure by which the kind `ranked` ranks areas, or the only one that the "
        "kind `parameters` draws: `tfr`, `mean_age` or a parameter's name.",
    )
    hover: Flag = Field(
        default=False,
        description="Add the position and the values of each point to an SVG chart, for the web "
        "page to show when the pointer is over it.",
    )
