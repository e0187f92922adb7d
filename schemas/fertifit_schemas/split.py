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
        description="How each group's fertility is spread over its single ages. `learned` follows "
        "the shapes of real single-age schedules. `hfd` is the Human Fertility Database's "
        "interpolation. `p_spline` is a penalised spline (the composite link model). `curve` "
        "follows the curve that `model` names, or else the published formula that fits best.",
    )
    model: ModelName | None = Field(
        default=None,
        description="A curve for the single ages to follow, such as `hadwiger`; `/models` lists "
        "them. Naming one selects the method `curve`.",
    )
    output_age_definition: AgeDefinition | None = Field(
        default=None,
        description="Convert the result to age at last birthday (`completed`), or to age reached "
        "during the year (`reached`). By default it keeps the definition of the input.",
    )
    open_first_group: Flag = Field(
        default=False,
        description="Set this if the first group includes the births to all younger women, as when "
        "births under 20 are divided by the women aged 15-19. Those births are then spread down to "
        "age 12 or below.",
    )
    open_last_group: Flag = Field(
        default=False,
        description="Set this if the last group includes the births to all older women, as when "
        "births at 40 and over are divided by the women aged 40-44. Those births are then spread "
        "up to age 54 or beyond.",
    )
    confidence: Confidence = 0.95


class SplitRequest(SplitOptions):
    """A schedule in any age groups, and how to split them into single ages."""

    schedule: Schedule = Field(description="The fertility to split, in any age groups.")


@dataclass(slots=True)
class SplitRow:
    """The rate per woman at one single age."""

    age: Annotated[int, Field(description="The single year of age.")]
    rate: Annotated[Number, Field(description="The fertility rate, per woman.")]
    lower: Annotated[
        Number,
        Field(
            description="The lower end of the interval for the rate that a count by single age "
            "would have given."
        ),
    ]
    upper: Annotated[Number, Field(description="The upper end of that interval.")]


class SplitResponse(Response):
    """The rate at every single age, from the schedule's first age to its last."""

    label: Label
    year: ScheduleYear
    cohort: ScheduleCohort
    birth_order: ScheduleOrder
    keys: Keys = Field(default_factory=list)
    age_definition: AgeDefinition = Field(description="The definition of age in `rows`.")
    method: str = Field(description="The method that split the groups.")
    model: str | None = Field(description="The curve, if the method used one.")
    confidence: Number = Field(description="The confidence level of every interval, such as 0.95.")
    tfr: Number = Field(description="Total fertility: the sum of the rates in `rows`.")
    mean_age: Number = Field(description="The mean age at childbearing, over `rows`.")
    rows: list[SplitRow] = Field(description="The rates at single ages, youngest first.")
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
