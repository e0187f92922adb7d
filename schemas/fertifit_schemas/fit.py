"""POST /fit and POST /fit-batch."""

from pydantic import Field

from fertifit_schemas.common import Flag, Notice, Problem, Response, Schedule
from fertifit_schemas.fit_options import FitOptions
from fertifit_schemas.fit_result import FitResult


class FitRequest(FitOptions):
    """A schedule, and how to fit it."""

    schedule: Schedule


class FitBatchRequest(FitOptions):
    """Many schedules of any layout, all fitted the same way."""

    schedules: list[Schedule] = Field(min_length=1)
    borrow_strength: Flag = Field(
        default=False,
        description="With `empirical_prior`: learn from the whole batch what its areas have in "
        "common. Each result then depends on the other schedules.",
    )


class BatchItem(Response):
    """The fit of one schedule, or the reason there is none."""

    label: str | None
    fit: FitResult | None = None
    error: Problem | None = None


class FitBatchResponse(Response):
    """One item for each schedule, in the order sent."""

    results: list[BatchItem]
    warnings: list[Notice]
