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
        description="Each with `year`, in any age groups. Those whose `keys` are equal, but for "
        "one that gives the year, are of the same area.",
    )
    keep_births: Flag | None = Field(
        default=None,
        description="Scale each year's rates to give its counted births, summed over the areas "
        "that have counts. By default they are scaled if several areas have.",
    )
    keep_area_births: Flag = Field(
        default=False,
        description="Scale each area's rates in each year to give its own counted births, so that "
        "only the pattern of age is smoothed. Ages and schedules without counts are not scaled.",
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
    """One area in one year."""

    label: Label
    keys: Keys = Field(default_factory=list)
    year: int = Field(description="The schedule's `year`.")
    birth_order: ScheduleOrder
    age_definition: AgeDefinition = Field(description="The definition of age in `rows`.")
    rows: list[SmoothedRow] = Field(
        description="The rates in the schedule's own age groups or those of `rate_width`, and at "
        "any ages that it lacks."
    )
    indicators: list[Indicator] = Field(description="`tfr` and `mean_age`, over those rows.")
    confidence: Number | None = Field(default=None, description="The level of every interval.")
    warnings: Notices


class RecordToCheck(Response):
    """A schedule that disagrees with the other figures, or has some that cannot be true."""

    index: int = Field(description="Its place in `schedules`, and in `results`, from 0.")
    reason: str = Field(description="How it disagrees, and what to look at.")


class SmoothResponse(Response):
    """Smoothed rates for each schedule, and the few that look wrong."""

    results: list[Smoothed] = Field(description="One for each of `schedules`, in the same order.")
    to_check: list[RecordToCheck] = Field(description="The most doubtful first.")
    areas: int = Field(description="How many areas the `keys` told apart.")
    confidence: Number = Field(description="The level of every interval.")
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
