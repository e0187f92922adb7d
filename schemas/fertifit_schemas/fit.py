"""POST /fit and POST /fit-batch."""

from pydantic import Field

from fertifit_schemas.common import (
    AboutTheWork,
    Flag,
    Keys,
    Label,
    Notices,
    Prepared,
    Problem,
    Response,
    Schedule,
)
from fertifit_schemas.fit_options import FitOptions
from fertifit_schemas.fit_result import FitResult


class FitRequest(FitOptions):
    """One schedule, and how to smooth it or fit a curve to it."""

    schedule: Schedule = Field(
        description="The observed fertility by age: rates, or births and women."
    )


class FitBatchRequest(FitOptions):
    """Many schedules, all smoothed or fitted with the same options."""

    schedules: list[Schedule] = Field(
        min_length=1,
        description="The observed fertility by age of each area or year. Their age groups may "
        "differ.",
    )
    borrow_strength: Flag = Field(
        default=False,
        description="For the smoothed rates of many small areas: estimate the age pattern that the "
        "areas have in common, and draw each area towards it. Each result then depends on the "
        "other schedules. By default each schedule is smoothed by itself.",
    )


class BatchItem(Response):
    """The fit of one schedule, or the reason there is none."""

    label: Label
    keys: Keys = Field(default_factory=list)
    fit: FitResult | None = Field(
        default=None, description="The result, as `/fit` gives it. Null if there is an `error`."
    )
    error: Problem | None = Field(
        default=None, description="Why this schedule could not be fitted. Null if it was."
    )


class FitBatchResponse(Response):
    """One item for each schedule, in the order sent."""

    results: list[BatchItem] = Field(
        description="One item for each of `schedules`, in the same order."
    )
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
