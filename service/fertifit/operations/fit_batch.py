"""POST /fit-batch."""

from fertifit.core.errors import InputError, Notice
from fertifit.operations.convert import problem_of, warnings_of
from fertifit.operations.fitting import fit_all
from fertifit_schemas.fit import BatchItem, FitBatchRequest, FitBatchResponse


def fit_batch(request: FitBatchRequest) -> FitBatchResponse:
    """Fit many schedules together. One that cannot be fitted gets its own error."""
    schedules = request.schedules
    outcomes = fit_all(request, schedules, [f"/schedules/{n}" for n in range(len(schedules))])
    results = [
        BatchItem(label=schedule.label, error=problem_of(outcome))
        if isinstance(outcome, InputError)
        else BatchItem(label=schedule.label, fit=outcome)
        for schedule, outcome in zip(schedules, outcomes, strict=True)
    ]
    failed = sum(item.error is not None for item in results)
    message = f"{failed} of {len(results)} schedules could not be fitted. See each one's `error`."
    notices = [Notice("schedules_failed", message)] if failed else []
    return FitBatchResponse(results=results, warnings=warnings_of(notices))
