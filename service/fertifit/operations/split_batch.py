"""POST /split-batch."""

from collections.abc import Iterator

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.operations.fit_batch import batch_warnings
from fertifit.operations.split import method_of, split_one
from fertifit.operations.wire.convert import problem_of
from fertifit_schemas.split_batch import SplitBatchItem, SplitBatchRequest, SplitBatchResponse


def split_batch(request: SplitBatchRequest) -> SplitBatchResponse:
    """Split many schedules into single ages. One that cannot be split gets its own error."""
    results = [item for _, item in split_items(request)]
    failed = sum(item.error is not None for item in results)
    warnings = batch_warnings(failed, len(results), "split")
    return SplitBatchResponse(results=results, warnings=warnings)


def split_items(request: SplitBatchRequest) -> Iterator[tuple[int, SplitBatchItem]]:
    """Each item with its place, as soon as it is ready. Raises only for a fault in the options."""
    method_of(request)
    for place, given in enumerate(request.schedules):
        checkpoint()
        try:
            split = split_one(request, given, f"/schedules/{place}")
        except InputError as error:
            yield place, SplitBatchItem(label=given.label, keys=given.keys, error=problem_of(error))
        else:
            yield place, SplitBatchItem(label=given.label, keys=given.keys, split=split)
