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
    """A schedule, and how to fit it."""

    schedule: Schedule = Field(description="The observed fertility to fit.")


class FitBatchRequest(FitOptions):
    """Many schedules in any age groups, all fitted the same way."""

    schedules: list[Schedule] = Field(
        min_length=1, description="The schedules to fit. Their age groups may differ."
    )
    borrow_strength: Flag = Field(
        default=False,
        description="With `empirical_prior`: learn from the whole batch what its areas have in "
        "common. Each result then depends on the other schedules.",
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
