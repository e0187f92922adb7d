"""The route class of /fit-batch, whose answer can be too large to hold in memory."""

from collections.abc import Iterator
from contextlib import ExitStack
from tempfile import SpooledTemporaryFile
from typing import IO

from fertifit.api.formats import JSON, PIECE, Body, Format, to_json
from fertifit.api.limits import beyond_limit
from fertifit.api.settings import MEBIBYTE, Settings
from fertifit.api.work_route import WorkRoute
from fertifit.operations.fit_batch import batch_items, batch_warnings
from fertifit_schemas.fit import FitBatchRequest, FitBatchResponse

# Beyond this, which is some 2,000 results, the JSON waits in a nameless temporary file.
MOST_IN_MEMORY = 32 * MEBIBYTE
# A schedule counts as at least this many rows of a table: its parameters and indicators take some.
_FEWEST_ROWS = 20


class BatchRoute(WorkRoute):
    """Turns each result into JSON as it comes, so that few exist as objects at any time."""

    def answer(self, request: FitBatchRequest, wanted: Format, settings: Settings) -> Body:
        """Spool JSON to a file. A table is built in memory, so it has a limit of its own."""
        if wanted.media_type == JSON:
            return _as_json(request)
        rows = sum(max(len(schedule.rows), _FEWEST_ROWS) for schedule in request.schedules)
        if rows > settings.max_table_rows:
            fault = f"As a table, with {_FEWEST_ROWS} or more for a schedule, that is {rows:,} rows"
            advice = "Ask for JSON, send it in several parts"
            raise beyond_limit(fault, "max_table_rows", settings, "/schedules", advice)
        return super().answer(request, wanted, settings)


def _as_json(request: FitBatchRequest) -> Body:
    with ExitStack() as cleanup:
        store = cleanup.enter_context(SpooledTemporaryFile(MOST_IN_MEMORY))
        spans, failed = [(0, 0)] * len(request.schedules), 0
        for place, item in batch_items(request):
            spans[place] = store.tell(), store.write((b"," if place else b"") + to_json(item))
            failed += item.error is not None
        frame = FitBatchResponse(results=[], warnings=batch_warnings(failed, len(spans)))
        head, opening, tail = to_json(frame).partition(b'"results":[')
        length = len(head + opening + tail) + store.tell()
        return Body(length, _in_order(head + opening, store, spans, tail), cleanup.pop_all().close)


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
