"""POST /fit-census."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from fertifit_schemas.common import (
    AboutTheWork,
    Confidence,
    FirstAge,
    Flag,
    Integer,
    Keys,
    Label,
    Notices,
    Number,
    Prepared,
    Problem,
    Request,
    Response,
    Schedule,
    ScheduleYear,
    Width,
)

CensusMethod = Literal["pf_ratio", "relational_gompertz"]


class FitCensusRequest(Request):
    """The recent births and the children ever born of one population, or of its districts."""

    schedules: list[Schedule] = Field(
        min_length=1,
        description="By the women's age at the census, whatever their `age_definition`. Rows give "
        "the recent births or rates, and `children_ever_born` or `mean_parity`.",
    )
    method: CensusMethod = Field(
        default="pf_ratio",
        description="`pf_ratio` scales the reported rates by the P/F ratios. `relational_gompertz` "
        "fits one curve to the rates and the parities.",
    )
    parity_ages: list[Integer] = Field(
        default_factory=list,
        max_length=6,
        description="The first age of a five-year group whose parity sets the level, from 20 to "
        "45. By default all are used, each with the weight that it deserves.",
    )
    rate_ages: list[Integer] = Field(
        default_factory=list,
        max_length=7,
        description="For `relational_gompertz`, the first age of a group whose rate sets the "
        "shape, from 15 to 45. By default all are used.",
    )
    recall_months: Integer | None = Field(
        default=None,
        ge=0,
        le=60,
        description="The months before the census whose births were asked for. Births, but not "
        "rates, are scaled from that to a year, and it says how much younger the mothers were. By "
        "default 12, or as a file's header says. Give 0 for "
        "registered births, which are by age at the birth.",
    )
    borrow_strength: Flag = Field(
        default=True,
        description="Let an area with few women borrow its adjustment from the others of its year.",
    )
    confidence: Confidence = 0.95


@dataclass(slots=True)
class CensusRow:
    """One five-year group, by the mother's completed age at the birth. Rates are per woman."""

    age: FirstAge
    width: Width
    observed: Annotated[
        Number | None,
        Field(description="The reported rate, moved to these ages. Null where it was estimated."),
    ]
    rate: Annotated[Number, Field(description="The adjusted rate.")]
    lower: Annotated[Number, Field(description="The lower end of the interval of `rate`.")]
    upper: Annotated[Number, Field(description="The upper end of the interval of `rate`.")]


@dataclass(slots=True)
class ParityRatio:
    """One five-year group, by the women's age at the census."""

    age: FirstAge
    width: Width
    mean_parity: Annotated[
        Number | None, Field(description="P: the children ever born, per woman who stated them.")
    ]
    implied_parity: Annotated[
        Number, Field(description="F: what she would have, had the reported rates always held.")
    ]
    ratio: Annotated[Number | None, Field(description="P divided by F.")]
    lower: Annotated[
        Number | None,
        Field(description="The lower end of its interval, for chance alone. Null without counts."),
    ]
    upper: Annotated[Number | None, Field(description="The upper end of that interval.")]


class CensusResult(Response):
    """The adjusted fertility of one schedule. With an `error`, it has no figures."""

    label: Label
    keys: Keys
    year: ScheduleYear
    tfr_observed: Number | None = Field(
        description="Total fertility as reported, with any missing ages estimated."
    )
    tfr: Number | None = Field(description="Total fertility as adjusted.")
    tfr_lower: Number | None = Field(
        description="The lower end of its interval, which covers the method's error and chance."
    )
    tfr_upper: Number | None = Field(description="The upper end of that interval.")
    adjustment: Number | None = Field(description="The adjusted total over the reported one.")
    mean_age: Number | None = Field(description="The mean age at childbearing, over `rows`.")
    alpha: Number | None = Field(description="The Gompertz curve's timing. Null for `pf_ratio`.")
    beta: Number | None = Field(description="The Gompertz curve's concentration, likewise.")
    confidence: Number = Field(description="The level of every interval.")
    rows: list[CensusRow] = Field(
        description="The rates at the true ages. The first and last hold any births beyond them."
    )
    ratios: list[ParityRatio] = Field(description="The P/F ratios, from 15-19 to 45-49.")
    schedule: Schedule | None = Field(
        description="The adjusted rates again, to send as they are to `/split` or a projection."
    )
    error: Problem | None = Field(description="Why the schedule could not be adjusted, if so.")
    warnings: Notices


class FitCensusResponse(Response):
    """Adjusted fertility for each schedule, in the order sent."""

    method: CensusMethod = Field(description="The method that was used.")
    results: list[CensusResult] = Field(description="One for each of `schedules`.")
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
