"""POST /smooth."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from fertifit_schemas.common import (
    AboutTheWork,
    AgeDefinition,
    Confidence,
    FirstAge,
    Flag,
    Keys,
    Label,
    Notices,
    Number,
    Prepared,
    RateWidth,
    Request,
    Response,
    Schedule,
    ScheduleOrder,
    Width,
)
from fertifit_schemas.fit_result import Indicator


class SmoothRequest(Request):
    """The fertility of one area or many, over the years."""

    schedules: list[Schedule] = Field(
        min_length=1,
        description="The observed fertility by age of each area in each year, in any age groups. "
        "Every schedule needs its year. Schedules with the same keys, apart from the year, belong "
        "to the same area.",
    )
    keep_births: Flag | None = Field(
        default=None,
        description="Scale each year's smoothed rates so that they reproduce that year's births, "
        "summed over the areas that have counts. By default this is done when several areas have "
        "counts. It is not done for a single area, whose level would then not be smoothed.",
    )
    keep_area_births: Flag = Field(
        default=False,
        description="Scale the smoothed rates so that they reproduce the births of each area in "
        "each year. Use it for tables that must add up to the register. Only the age pattern is "
        "then smoothed, and not the level. Ages and schedules without counts are not scaled.",
    )
    rate_width: RateWidth = None
    confidence: Confidence = 0.95


@dataclass(slots=True)
class SmoothedRow:
    """One age group of one area in one year. Rates are per woman."""

    age: FirstAge
    width: Width
    observed: Annotated[
        Number | None, Field(description="The observed rate. Null where it is missing.")
    ]
    fitted: Annotated[Number, Field(description="The smoothed rate.")]
    lower: Annotated[Number, Field(description="The lower end of the interval of `fitted`.")]
    upper: Annotated[Number, Field(description="The upper end of the interval of `fitted`.")]


class Smoothed(Response):
    """The smoothed rates of one area in one year."""

    label: Label
    keys: Keys = Field(default_factory=list)
    year: int = Field(description="The schedule's `year`.")
    birth_order: ScheduleOrder
    age_definition: AgeDefinition = Field(description="The definition of age in `rows`.")
    rows: list[SmoothedRow] = Field(
        description="The rates, in the schedule's own age groups or in those of `rate_width`. Ages "
        "that the schedule lacks are estimated and included."
    )
    indicators: list[Indicator] = Field(
        description="Total fertility (`tfr`) and `mean_age`, over the ages in `rows`."
    )
    confidence: Number | None = Field(
        default=None, description="The confidence level of every interval."
    )
    warnings: Notices


class RecordToCheck(Response):
    """One area in one year whose data disagree with the rest, or cannot be true."""

    index: int = Field(
        description="The record's position in `schedules` and in `results`, counted from 0."
    )
    reason: str = Field(description="How the record disagrees, and what to check.")


class SmoothResponse(Response):
    """The smoothed rates of each schedule, and a list of the records that look wrong."""

    results: list[Smoothed] = Field(description="One for each of `schedules`, in the same order.")
    to_check: list[RecordToCheck] = Field(
        description="The records that look wrong, the most doubtful first."
    )
    areas: int = Field(description="The number of different areas among the schedules.")
    confidence: Number = Field(description="The confidence level of every interval.")
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
