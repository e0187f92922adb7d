"""The route classes of the batches, whose answers can be too large to hold in memory."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from tempfile import SpooledTemporaryFile
from typing import IO, Any, ClassVar

from fertifit.api.media_types import JSON
from fertifit.api.messages.formats import MOST_IN_MEMORY, PIECE, Body, Format, to_json
from fertifit.api.route_classes.table_route import TableRoute
from fertifit.api.settings import Settings
from fertifit.operations.fit_batch import batch_items, batch_warnings
from fertifit.operations.split_batch import split_items
from fertifit.read import Provenance
from fertifit_schemas.fit import BatchItem
from fertifit_schemas.split_batch import SplitBatchItem


class _BatchRoute(TableRoute):
    """Turns each result into JSON as it comes, so that few exist as objects at any time."""

    items: ClassVar[Callable[[Any], Iterator[tuple[int, BatchItem | SplitBatchItem]]]]
    done: ClassVar[str]

    def answer(
        self, request: Any, wanted: Format, settings: Settings, provenance: Provenance
    ) -> Body:
        """A table is made from all the results together."""
        if wanted.media_type != JSON:
            return super().answer(request, wanted, settings, provenance)
        with ExitStack() as cleanup:
            store = cleanup.enter_context(SpooledTemporaryFile(MOST_IN_MEMORY))
            spans, failed = [(0, 0)] * len(request.schedules), 0
            for place, item in type(self).items(request):
                spans[place] = store.tell(), store.write((b"," if place else b"") + to_json(item))
                failed += item.error is not None
            warnings = [*batch_warnings(failed, len(spans), self.done), *provenance.notices]
            frame = self.response_model(results=[], warnings=warnings)
            head, opening, tail = to_json(frame).partition(b'"results":[')
            length = len(head + opening + tail) + store.tell()
            pieces = _in_order(head + opening, store, spans, tail)
            return Body(JSON, length, pieces, cleanup.pop_all().close)


class FitBatchRoute(_BatchRoute):
    """POST /fit-batch."""

    items, done = batch_items, "fitted"


class SplitBatchRoute(_BatchRoute):
    """POST /split-batch."""

    items, done = split_items, "split"


def _in_order(
    head: bytes, store: IO[bytes], spans: list[tuple[int, int]], tail: bytes
) -> Iterator[bytes]:
    parts, gathered = [head], 0
    for start, length in spans:
        store.seek(start)
        parts.append(store.read(length))
        gathered += length
        if gathered >= PIECE:
            yield b"".join(parts)
            parts, gathered = [], 0
    yield b"".join([*parts, tail])
