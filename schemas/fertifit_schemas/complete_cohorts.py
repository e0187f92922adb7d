"""POST /complete-cohorts."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from fertifit_schemas.common import (
    AgeDefinition,
    Integer,
    ModelName,
    Notice,
    Number,
    Request,
    Response,
    Schedule,
)
from fertifit_schemas.project_births import Intervals

CompletionMethod = Literal[
    "damped_trend", "five_year_extrapolation", "frozen_rates", "gompertz", "curve"
]


class CompleteCohortsRequest(Request):
    """Fertility so far, by period or by cohort. Schedules may carry `birth_order`."""

    history: list[Schedule] | None = Field(
        default=None, max_length=3000, description="Period schedules, each with `year`."
    )
    cohorts: list[Schedule] | None = Field(
        default=None,
        max_length=3000,
        description="Cohort schedules, each with `cohort`, that stop at the last age observed.",
    )
    method: CompletionMethod | None = Field(
        default=None,
        description="By default `damped_trend`, which wins the backtest, or `curve` if `model` is "
        "named. `gompertz` is fitted to cumulated rates.",
    )
    model: ModelName | None = Field(default=None, description="The curve of the method `curve`.")
    cohort_rule: Literal["diagonal", "two_years"] = Field(
        default="diagonal",
        description="For a `history` by completed age. A cohort's rate at an age is that of the "
        "year cohort + age (`diagonal`), or the mean of that year and the next (`two_years`).",
    )
    first_cohort: Integer | None = Field(default=None, description="The oldest to report.")
    last_cohort: Integer | None = Field(default=None, description="The youngest to report.")
    confidence: Number = Field(default=0.95, ge=0.5, le=0.9999)


@dataclass(slots=True)
class CohortRow:
    """A cohort's rate per woman at one age or age group."""

    age: int
    width: int
    rate: Number
    observed: Annotated[bool, Field(description="False where the rate is forecast or filled in.")]


class CompletedCohort(Response):
    """The fertility of the women born in one year."""

    cohort: int
    birth_order: int | None = Field(description="Null for all orders together.")
    completed_fertility: Number | None = Field(description="Children per woman.")
    lower: Number | None
    upper: Number | None
    observed_fertility: Number = Field(description="The part borne up to `last_observed_age`.")
    last_observed_age: int
    mean_age: Number | None
    rows: list[CohortRow]
    warnings: list[Notice]


class CompleteCohortsResponse(Response):
    """Cohorts from the oldest to the youngest; within one, birth orders come before their sum."""

    method: str
    model: str | None
    age_definition: AgeDefinition
    cohorts: list[CompletedCohort]
    intervals: Intervals
    warnings: list[Notice]
