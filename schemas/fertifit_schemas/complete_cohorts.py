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
    """The fertility observed so far, by period or by cohort, and optionally by birth order."""

    history: list[Schedule] | None = Field(
        default=None,
        max_length=3000,
        description="Past fertility by age and calendar year, from which the cohorts are "
        "assembled. Give this or `cohorts`.",
    )
    cohorts: list[Schedule] | None = Field(
        default=None,
        max_length=3000,
        description="Fertility by age and year of birth, up to the last age at which each cohort "
        "was observed. Give this in place of period rates.",
    )
    method: CompletionMethod | None = Field(
        default=None,
        description="How to forecast the ages that a cohort has not yet reached. `damped_trend`, "
        "the default, forecasts the period rates as `/project-births` does. "
        "`five_year_extrapolation` continues each age's trend of the last five years for five "
        "more. `frozen_rates` keeps the latest rate at each age. `gompertz` fits a Gompertz curve "
        "to the cohort's cumulated rates, and `curve` fits the curve that `model` names.",
    )
    model: ModelName | None = Field(
        default=None,
        description="A curve to fit to each cohort's own rates; `/models` lists them. Naming one "
        "selects the method `curve`, which is usually less accurate than the default.",
    )
    cohort_rule: Literal["diagonal", "two_years"] = Field(
        default="diagonal",
        description="How period rates by completed age are assigned to cohorts. With `diagonal`, "
        "the cohort of 1990 at age 30 takes the rate of 2020. With `two_years`, it takes the mean "
        "of 2020 and 2021, the two years in which those women were aged 30.",
    )
    first_cohort: Integer | None = Field(
        default=None,
        description="The year of birth of the oldest cohort to report. By default, the oldest that "
        "the data allow. Older cohorts are still used in the forecast.",
    )
    last_cohort: Integer | None = Field(
        default=None,
        description="The year of birth of the youngest cohort to report. By default, the youngest "
        "that the data allow.",
    )
    confidence: Confidence = 0.95


@dataclass(slots=True)
class CohortRow:
    """A cohort's rate per woman at one age or age group."""

    age: FirstAge
    width: Width
    rate: Annotated[Number, Field(description="The fertility rate, per woman.")]
    observed: Annotated[
        bool,
        Field(
            description="True if the rate was observed, and false if it was forecast or estimated."
        ),
    ]


class CompletedCohort(Response):
    """The fertility of the women born in one year."""

    cohort: int = Field(description="The women's year of birth.")
    cohort_span: int = Field(
        default=1, description="The number of birth years in the cohort. `cohort` is the first."
    )
    birth_order: int | None = Field(description="The birth order. Null for all births.")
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
    observed_fertility: Number = Field(
        description="Children per woman born so far, up to `last_observed_age`."
    )
    last_observed_age: int = Field(description="The last age with an observed rate.")
    mean_age: Number | None = Field(
        description="The mean age at childbearing, over observed and forecast rates."
    )
    confidence: Number | None = Field(
        default=None, description="The confidence level of the interval."
    )
    label: str | None = Field(
        default=None, description="The population's name, from the schedules' keys or labels."
    )
    rows: list[CohortRow] = Field(description="The cohort's rates by age, observed and forecast.")
    warnings: Notices


class CompleteCohortsResponse(Response):
    """The cohorts, oldest first. A cohort's birth orders come before their sum."""

    keys: list[Key] = Field(
        default_factory=list,
        description="The `keys` that all the schedules share, apart from the year or cohort.",
    )
    method: str = Field(description="The method that forecast the remaining ages.")
    model: str | None = Field(
        description="The curve that completed the cohorts, if the method used one."
    )
    age_definition: AgeDefinition = Field(description="The definition of every age in the answer.")
    cohorts: list[CompletedCohort] = Field(
        description="One item for each cohort and birth order, oldest first."
    )
    intervals: Intervals = Field(description="What each cohort's `lower` and `upper` cover.")
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
