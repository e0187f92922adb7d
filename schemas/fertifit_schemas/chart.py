"""POST /chart: the answer of another route in, a picture out."""

from dataclasses import fields, is_dataclass
from functools import cache
from itertools import chain
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field, model_validator

from fertifit_schemas.common import AgeDefinition, Integer, Number, Request, Schedule, Text
from fertifit_schemas.compare import RankedFit
from fertifit_schemas.complete_cohorts import CompletedCohort
from fertifit_schemas.evaluate import EvaluateResponse
from fertifit_schemas.fit_result import FittedRow, Indicator
from fertifit_schemas.project_births import (
    MOST_YEARS,
    Intervals,
    ProjectBirthsResponse,
    ProjectedYear,
    ScenarioResult,
)
from fertifit_schemas.split import SplitResponse

ChartKind = Literal["rates", "residuals", "curves", "parameters", "births", "tfr", "cohorts"]
Amount = Annotated[Number, Field(ge=-1e100, le=1e100)]
Year = Annotated[Integer, Field(ge=-9999, le=9999)]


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
    age: Integer = Field(ge=0, le=120)
    width: Integer = Field(default=1, ge=1, le=121)
    observed: Amount | None = None
    fitted: Amount | None = None
    rate: Amount | None = None
    lower: Amount | None = None
    upper: Amount | None = None


class ChartEstimate(Excerpt):
    """A parameter or an indicator."""

    taken_from = (Indicator,)
    name: Text
    value: Amount | None = None
    lower: Amount | None = None
    upper: Amount | None = None
    fixed: bool = Field(default=False, strict=True)


class ChartCurve(Excerpt):
    """A fit result, or the answer of /evaluate or /split."""

    taken_from = (RankedFit, EvaluateResponse, SplitResponse)
    label: Text | None = None
    year: Integer | None = None
    cohort: Integer | None = None
    birth_order: Integer | None = None
    age_definition: AgeDefinition = "completed"
    model: Text | None = None
    confidence: Number | None = Field(default=None, gt=0, lt=1)
    parameters: list[ChartEstimate] = Field(default_factory=list, max_length=200)
    indicators: list[ChartEstimate] = Field(default_factory=list, max_length=20)
    rows: list[ChartRow] = Field(default_factory=list, max_length=121)


class ChartYear(Excerpt):
    """One year of a projection."""

    taken_from = (ProjectedYear,)
    year: Year
    births: Amount
    lower: Amount | None = None
    upper: Amount | None = None
    tfr: Amount
    tfr_lower: Amount | None = None
    tfr_upper: Amount | None = None


class ChartIntervals(Excerpt):
    """What the fan means."""

    taken_from = (Intervals,)
    confidence: Number | None = Field(default=None, gt=0, lt=1)


class ChartScenario(Excerpt):
    """One scenario of a projection."""

    taken_from = (ScenarioResult,)
    name: Text
    years: list[ChartYear] = Field(min_length=1, max_length=MOST_YEARS)


class ChartProjection(Excerpt):
    """The answer of /project-births."""

    taken_from = (ProjectBirthsResponse,)
    years: list[ChartYear] = Field(min_length=1, max_length=MOST_YEARS)
    intervals: ChartIntervals | None = None
    scenarios: list[ChartScenario] = Field(default_factory=list, max_length=20)


class ChartCohort(Excerpt):
    """One cohort of /complete-cohorts."""

    taken_from = (CompletedCohort,)
    cohort: Year
    birth_order: Integer | None = None
    completed_fertility: Amount | None = None
    lower: Amount | None = None
    upper: Amount | None = None
    observed_fertility: Amount


class ChartRequest(Request):
    """What to draw: one of `curves`, `projection` and `cohorts`."""

    kind: ChartKind | None = Field(
        default=None,
        description="Of one curve: `rates` (the default) or `residuals`. Of several: `curves` "
        "overlaid (the default), or their `parameters` over time. Of a projection: `births` (the "
        "default) or `tfr`. Of cohorts: `cohorts`.",
    )
    curves: list[ChartCurve] | None = Field(
        default=None,
        min_length=1,
        max_length=10_000,
        description="Fit results, or answers of /evaluate or /split, as they came.",
    )
    schedule: Schedule | None = Field(
        default=None, description="Observed rates, for a curve or a split that has none of its own."
    )
    projection: ChartProjection | None = Field(default=None, description="From /project-births.")
    cohorts: list[ChartCohort] | None = Field(
        default=None, min_length=1, max_length=10_000, description="From /complete-cohorts."
    )
    title: Text | None = Field(default=None, description="Default: the label. Empty for none.")
    width: Integer = Field(default=800, ge=280, le=3000, description="In CSS pixels.")
    height: Integer | None = Field(default=None, ge=200, le=3000, description="Default: to suit.")
