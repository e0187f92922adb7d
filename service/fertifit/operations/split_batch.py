"""POST /split-batch."""

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.spreading import spread
from fertifit.data import Given, Schedules, Table
from fertifit.operations.costs import FEWER_SCHEDULES, Cost
from fertifit.operations.examples import AREAS
from fertifit.operations.operation import operation
from fertifit.operations.split import method_of, split_one, splitting_cost
from fertifit.operations.wire.batches import Done, batch_answer, options_of
from fertifit_schemas.split import SplitOptions, SplitResponse
from fertifit_schemas.split_batch import SplitBatchRequest, SplitBatchResponse

# The schedules of one task, where they are spread over cores.
SPLIT_TOGETHER = 25


def cost(request: SplitBatchRequest) -> Cost:
    given = Schedules.of(request.schedules)
    return splitting_cost(request, given)._replace(to_shrink=FEWER_SCHEDULES)


@operation(
    SplitBatchResponse, main="schedules", example={"schedules": AREAS}, cost=cost, spreads=True
)
def split_batch(request: SplitBatchRequest) -> Table:
    """Split the age groups of many schedules into single ages, with the options of `/split`.

    A schedule that cannot be split gets its own `error`, and does not stop the others.
    """
    method_of(request)
    options, given = options_of(request, SplitOptions), Schedules.of(request.schedules)
    firsts = range(0, len(given), SPLIT_TOGETHER)
    tasks = ((options, given[first : first + SPLIT_TOGETHER], first) for first in firsts)
    parts = spread(_split, tasks, len(firsts))
    return batch_answer(SplitBatchResponse, "split", given, parts, "split")


def _split(options: SplitOptions, schedules: list[Given], first: int) -> Done:
    splits, errors = {}, {}
    for place, given in enumerate(schedules, first):
        checkpoint()
        try:
            splits[place] = split_one(options, given, f"/schedules/{place}")
        except InputError as error:
            errors[place] = error
    return Done(list(splits), Table.joined(SplitResponse, list(splits.values())), errors)
