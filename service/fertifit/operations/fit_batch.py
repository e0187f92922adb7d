"""POST /fit-batch."""

from fertifit.data import Schedules, Table
from fertifit.operations.costs import FEWER_SCHEDULES, Cost
from fertifit.operations.examples import AREAS
from fertifit.operations.operation import operation
from fertifit.operations.wire.batches import batch_answer
from fertifit.operations.wire.fitting import fit_each, fitting_cost
from fertifit_schemas.fit import FitBatchRequest, FitBatchResponse

EXAMPLE = {"model": "gamma", "bootstrap": {"replicates": 0}, "schedules": AREAS}


def cost(request: FitBatchRequest) -> Cost:
    given = Schedules.of(request.schedules)
    return fitting_cost(request, given)._replace(to_shrink=FEWER_SCHEDULES)


def chosen(answer: Table) -> dict[str, str | None]:
    """One curve serves all the schedules."""
    return {"model": next(iter(answer["results"].table["fit"].table["model"]), None)}


@operation(
    FitBatchResponse, main="schedules", example=EXAMPLE, cost=cost, chosen=chosen, spreads=True
)
def fit_batch(request: FitBatchRequest) -> Table:
    """Smooth many schedules, or fit a curve to each, with the options of `/fit`.

    A schedule that cannot be fitted gets its own `error`, and does not stop the others. If you have
    the same areas for several years, prefer `/smooth`, which also uses the neighbouring years.
    """
    given = Schedules.of(request.schedules)
    parts = fit_each(request, given, "/schedules/{}")
    return batch_answer(FitBatchResponse, "fit", given, parts, "fitted")
