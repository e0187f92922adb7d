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
        description="The census figures of each area, by the women's age at the census, whatever "
        "`age_definition` says. Each row gives the recent births and the women, or a rate, and "
        "also `children_ever_born` or `mean_parity`.",
    )
    method: CensusMethod = Field(
        default="pf_ratio",
        description="`pf_ratio` is Brass's method: it scales the reported rates by the ratios of "
        "the mean parities (P) to the parities that those rates imply (F). `relational_gompertz` "
        "fits one curve, taking its shape from the rates and its level from the parities.",
    )
    parity_ages: list[Integer] = Field(
        default_factory=list,
        max_length=6,
        description="The five-year groups whose parities set the level of fertility, with equal "
        "weights. Name each by its first age, from 20 to 45: 20 stands for 20-24. By default all "
        "groups are used, weighted to give the smallest expected error.",
    )
    rate_ages: list[Integer] = Field(
        default_factory=list,
        max_length=7,
        description="For `relational_gompertz`: the five-year groups whose rates set the curve's "
        "shape. Name each by its first age, from 15 to 45. By default all groups are used.",
    )
    recall_months: Integer | None = Field(
        default=None,
        ge=0,
        le=60,
        description="The length in months of the period before the census for which births were "
        "reported. Counts of births, but not rates, are scaled to one year, and the mothers' ages "
        "are moved back by half of the period. By default 12, or what the file's header says. Give "
        "0 for a year's registered births, which are by age at the birth.",
    )
    borrow_strength: Flag = Field(
        default=True,
        description="Draw the P/F ratios of an area with few women towards those of the other "
        "areas in the same year. This is on by default; turn it off to adjust each area by its own "
        "figures alone.",
    )
    confidence: Confidence = 0.95


@dataclass(slots=True)
class CensusRow:
    """One five-year group, by the mother's completed age at the birth. Rates are per woman."""

    age: FirstAge
    width: Width
    observed: Annotated[
        Number | None,
        Field(
            description="The reported rate, shifted from age at the census to age at the birth. "
            "Null if the group had no rate."
        ),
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
        Number | None,
        Field(
            description="P: the mean number of children ever born, among the women who stated it."
        ),
    ]
    implied_parity: Annotated[
        Number,
        Field(
            description="F: the mean parity that the women would have if the reported rates had "
            "always applied."
        ),
    ]
    ratio: Annotated[Number | None, Field(description="P divided by F.")]
    lower: Annotated[
        Number | None,
        Field(
            description="The lower end of the interval of `ratio`, which covers sampling error "
            "alone. Null without counts."
        ),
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
        description="The lower end of the interval of `tfr`, which covers the method's own error "
        "and sampling error."
    )
    tfr_upper: Number | None = Field(description="The upper end of that interval.")
    adjustment: Number | None = Field(
        description="The adjustment factor: `tfr` divided by `tfr_observed`."
    )
    mean_age: Number | None = Field(description="The mean age at childbearing, over `rows`.")
    alpha: Number | None = Field(
        description="The relational Gompertz curve's timing: higher is earlier. Null for "
        "`pf_ratio`."
    )
    beta: Number | None = Field(
        description="The relational Gompertz curve's concentration: higher is narrower. Null for "
        "`pf_ratio`."
    )
    confidence: Number = Field(description="The confidence level of every interval.")
    rows: list[CensusRow] = Field(
        description="The adjusted rates, by the mother's age at the birth. The first and last "
        "groups include any births at younger and older ages."
    )
    ratios: list[ParityRatio] = Field(description="The P/F ratios, from 15-19 to 45-49.")
    schedule: Schedule | None = Field(
        description="The adjusted rates as a schedule, ready for `/split` or a projection."
    )
    error: Problem | None = Field(
        description="Why the schedule could not be adjusted. Null if it was adjusted."
    )
    warnings: Notices


class FitCensusResponse(Response):
    """Adjusted fertility for each schedule, in the order sent."""

    method: CensusMethod = Field(description="The method that was used.")
    results: list[CensusResult] = Field(description="One for each of `schedules`.")
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
