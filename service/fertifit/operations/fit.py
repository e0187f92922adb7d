"""POST /fit."""

from fertifit.data import Schedules, Table
from fertifit.operations.examples import SCHEDULE
from fertifit.operations.operation import operation
from fertifit.operations.wire.fitting import fit_each, fitting_cost
from fertifit_schemas.fit import FitRequest
from fertifit_schemas.fit_result import FitResult


@operation(
    FitResult,
    main="schedule",
    example={"model": "hadwiger", "schedule": SCHEDULE},
    cost=lambda request: fitting_cost(request, Schedules.of([request.schedule])),
    chosen=lambda answer: {"model": answer["model"][0]},
)
def fit(request: FitRequest) -> Table:
    """Smooth one population's fertility rates by age, or fit a curve to them.

    By default the rates are smoothed without a formula. Name a `model` to fit a published curve and
    get its parameters. The result has the rates, total fertility and mean age with their intervals,
    and measures of fit.
    """
    *_, done = fit_each(request, Schedules.of([request.schedule]), "/schedule")
    if done.errors or done.results is None:
        raise done.errors[0]
    return done.results
