"""POST /split."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from fertifit_schemas.common import (
    AboutTheWork,
    AgeDefinition,
    Confidence,
    Flag,
    Keys,
    Label,
    ModelName,
    Notices,
    Number,
    Prepared,
    Request,
    Response,
    Schedule,
    ScheduleCohort,
    ScheduleOrder,
    ScheduleYear,
)

SplitMethod = Literal["learned", "hfd", "p_spline", "curve"]


class SplitOptions(Request):
    """How to split age groups into single ages."""

    method: SplitMethod = Field(
        default="learned",
        description="The source of the shape within groups: `learned` from real schedules, the "
        "Human Fertility Database's (`hfd`), the composite link `p_spline`, or the "
        "`curve` that `model` names.",
    )
    model: ModelName | None = Field(
        default=None,
        description="A curve of `/models` to split along; it implies the method `curve`, which "
        "otherwise takes the parametric curve that fits best.",
    )
    output_age_definition: AgeDefinition | None = Field(
        default=None,
        description="The definition of age in the result; by default that of the schedule.",
    )
    open_first_group: Flag = Field(
        default=False,
        description="The first row also holds the births to all younger women, as when 'under 20' "
        "is divided by the women aged 15-19. The result then starts at age 12 or below.",
    )
    open_last_group: Flag = Field(
        default=False,
        description="The last row also holds the births to all older women, as when '40 and over' "
        "is divided by the women aged 40-44. The result then runs to age 54 or beyond.",
    )
    confidence: Confidence = 0.95


class SplitRequest(SplitOptions):
    """A schedule in any age groups, and how to split them into single ages."""

    schedule: Schedule = Field(description="The fertility to split, in any age groups.")


@dataclass(slots=True)
class SplitRow:
    """The rate per woman at one single age."""

    age: Annotated[int, Field(description="The single year of age.")]
    rate: Annotated[Number, Field(description="Births a year per woman.")]
    lower: Annotated[
        Number,
        Field(description="The lower end of the interval for the rate as counted by single age."),
    ]
    upper: Annotated[Number, Field(description="The upper end of that interval.")]


class SplitResponse(Response):
    """Single ages from the first row of the schedule to its last, gaps filled."""

    label: Label
    year: ScheduleYear
    cohort: ScheduleCohort
    birth_order: ScheduleOrder
    keys: Keys = Field(default_factory=list)
    age_definition: AgeDefinition = Field(description="The definition of age in `rows`.")
    method: str = Field(description="The method that split the groups.")
    model: str | None = Field(description="The curve, if the method used one.")
    confidence: Number = Field(description="The level of every interval, such as 0.95.")
    tfr: Number = Field(description="The sum of the rates in `rows`.")
    mean_age: Number = Field(description="The mean age at childbearing, over `rows`.")
    rows: list[SplitRow] = Field(description="The rates at single ages, youngest first.")
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
