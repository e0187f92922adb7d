"""POST /split-batch."""

from pydantic import Field

from fertifit_schemas.common import (
    AboutTheWork,
    Keys,
    Label,
    Notices,
    Prepared,
    Problem,
    Response,
    Schedule,
)
from fertifit_schemas.split import SplitOptions, SplitResponse


class SplitBatchRequest(SplitOptions):
    """Many schedules in any age groups, all split the same way."""

    schedules: list[Schedule] = Field(
        min_length=1, description="The schedules to split. Their age groups may differ."
    )


class SplitBatchItem(Response):
    """The single ages of one schedule, or the reason there are none."""

    label: Label
    keys: Keys = Field(default_factory=list)
    split: SplitResponse | None = Field(
        default=None, description="The result, as `/split` gives it. Null if there is an `error`."
    )
    error: Problem | None = Field(
        default=None, description="Why this schedule could not be split. Null if it was."
    )


class SplitBatchResponse(Response):
    """One item for each schedule, in the order sent."""

    results: list[SplitBatchItem] = Field(
        description="One item for each of `schedules`, in the same order."
    )
    prepared: Prepared = Field(default_factory=list)
    about: AboutTheWork = None
    warnings: Notices
