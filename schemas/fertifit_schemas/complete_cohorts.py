"""POST /complete-cohorts."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from fertifit_schemas.common import (
    AboutTheWork,
    AgeDefinition,
    Confidence,
    FirstAge,
    Integer,
    Key,
    ModelName,
    Notices,
    Number,
    Prepared,
    Request,
    Response,
    Schedule,
    Width,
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
        description="How to forecast the ages to come. By default `damped_trend`, which wins the "
        "backtest, or `curve` if `model` is named. `gompertz` is fitted to cumulated "
        "rates.",
    )
    model: ModelName | None = Field(default=None, description="The curve of the method `curve`.")
    cohort_rule: Literal["diagonal", "two_years"] = Field(
        default="diagonal",
        description="For a `history` by completed age. A cohort's rate at an age is that of the "
        "year cohort + age (`diagonal`), or the mean of that year and the next (`two_years`).",
    )
    first_cohort: Integer | None = Field(
        default=None, description="The oldest cohort to report, by year of birth."
    )
    last_cohort: Integer | None = Field(
        default=None, description="The youngest cohort to report, by year of birth."
    )
    confidence: Confidence = 0.95


@dataclass(slots=True)
class CohortRow:
    """A cohort's rate per woman at one age or age group."""

    age: FirstAge
    width: Width
    rate: Annotated[Number, Field(description="Births a year per woman.")]
    observed: Annotated[bool, Field(description="False where the rate is forecast or filled in.")]


class CompletedCohort(Response):
    """The fertility of the women born in one year."""

    cohort: int = Field(description="The women's year of birth.")
    cohort_span: int = Field(
        default=1, description="The years of birth, of which `cohort` is the first."
    )
    birth_order: int | None = Field(description="Null for all orders together.")
    completed_fertility: Number | None = Field(
        description="Children per woman at the end of childbearing. Null if the cohort cannot be "
        "completed."
    )
    lower: Number | None = Field(
        description="The lower end of the interval of `completed_fertility`."
    )
    upper: Number | None = Field(
        description="The upper end of the interval of `completed_fertility`."
    )
    observed_fertility: Number = Field(description="The part borne up to `last_observed_age`.")
    last_observed_age: int = Field(description="The last age with an observed rate.")
    mean_age: Number | None = Field(
        description="The mean age at childbearing, over observed and forecast rates."
    )
    confidence: Number | None = Field(default=None, description="The level of the interval.")
    label: str | None = Field(
        default=None, description="Whose fertility it is, from the schedules' keys or labels."
    )
    rows: list[CohortRow] = Field(description="The cohort's rates by age, observed and forecast.")
    warnings: Notices


class CompleteCohortsResponse(Response):
    """Cohorts from the oldest to the youngest; within one, birth orders come before their sum."""

    keys: list[Key] = Field(
        default_factory=list, description="The `keys` that all the schedules share, but for time."
    )
    method: str = Field(description="The method that forecast the ages to come.")
    model: str | None = Field(description="The completing curve, if the method used one.")
    age_definition: AgeDefinition = Field(description="The definition of every age in the answer.")
    cohorts: list[CompletedCohort] = Field(
        description="One item for each cohort and birth order, oldest first."
    )
    intervals: Intervals = Field(description="What each cohort's `lower` and `upper` cover.")
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
