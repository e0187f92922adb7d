"""POST /split."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from fertifit_schemas.common import (
    AgeDefinition,
    Flag,
    ModelName,
    Notice,
    Number,
    Request,
    Response,
    Schedule,
)

SplitMethod = Literal["learned", "hfd", "p_spline", "curve"]


class SplitRequest(Request):
    """A schedule in any age groups, and how to split them into single ages."""

    schedule: Schedule
    method: SplitMethod = Field(
        default="learned",
        description="`learned` from real schedules, the Human Fertility Database's (`hfd`), the "
        "composite link `p_spline`, or the `curve` that `model` names.",
    )
    model: ModelName | None = Field(
        default=None,
        description="A curve of GET /models to split along; it implies the method `curve`, which "
        "otherwise takes the parametric curve that fits best.",
    )
    output_age_definition: AgeDefinition | None = Field(
        default=None, description="Convert the result to this. Default: that of the schedule."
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
    confidence: Number = Field(default=0.95, ge=0.5, le=0.9999, description="Of the intervals.")


@dataclass(slots=True)
class SplitRow:
    """The rate per woman at one single age."""

    age: int
    rate: Number
    lower: Annotated[Number, Field(description="For the rate that a count by single age gives.")]
    upper: Number


class SplitResponse(Response):
    """Single ages from the first row of the schedule to its last, gaps filled."""

    label: str | None
    year: int | None
    cohort: int | None
    birth_order: int | None
    age_definition: AgeDefinition = Field(description="Of `rows`.")
    method: str
    model: str | None = Field(description="The curve, if the method used one.")
    confidence: Number
    tfr: Number = Field(description="The sum of the rates in `rows`.")
    mean_age: Number = Field(description="At childbearing, over `rows`.")
    rows: list[SplitRow]
    warnings: list[Notice]
