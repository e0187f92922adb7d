"""A script that opens a workbook or a Parquet file, for `isolation.py`.

It imports nothing of the package, so that it starts at once. Standard input is a line of JSON, the
request, and then the file. Standard output is one JSON value a line:

    "ready"                                   the library is loaded; any later fault is the file's
    {"name": ..., "height": r, "width": c}    a table of r rows and c columns; 0 if it was skipped
    [[...], ...]                              some rows of the last table named
    "memory"                                  that limit was passed, and nothing follows

It stops once it has written more than the request's `text` bytes.
"""

import contextlib
import importlib
import io
import json
import signal
import sys
from collections.abc import Iterator
from typing import Any

_CELLS_A_LINE = 20_000


def workbook(calamine: Any, data: bytes, request: dict[str, Any]) -> Iterator[Any]:
    """Every sheet but those in `skip`, the visible first; and their rows, if all fit together."""
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    listed = [s for s in book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
    listed.sort(key=lambda entry: entry.visible != calamine.SheetVisibleEnum.Visible)
    kept, cells, skip = [], 0, set(request["skip"])
    for name in (entry.name for entry in listed):
        sheet: Any = None if name in skip else book.get_sheet_by_name(name)
        height, width = (last + 1 for last in (sheet and sheet.end) or (-1, -1))
        yield (head := {"name": name, "height": height, "width": width})
        if 0 < height * width <= request["cells"]:
            cells += height * width
            kept += [(head, sheet)] if cells <= request["cells"] else []
    if request["rows"] and cells <= request["cells"]:
        for head, sheet in kept:
            yield head
            lines = sheet.to_python(skip_empty_area=False)
            step = _CELLS_A_LINE // head["width"] + 1
            yield from (lines[start : start + step] for start in range(0, len(lines), step))


def parquet(library: Any, data: bytes, request: dict[str, Any]) -> Iterator[Any]:
    """The size that the footer declares, and with `rows` the header and that many rows."""
    file = library.ParquetFile(io.BytesIO(data), pre_buffer=False)
    names, left = file.schema_arrow.names, file.metadata.num_rows
    yield {"name": "", "height": left + 1, "width": len(names)}
    if not request["rows"] or not names:
        return
    yield [names]
    for batch in file.iter_batches(_CELLS_A_LINE // len(names) + 1, use_threads=False):
        if (left := left - batch.num_rows) < 0:
            raise ValueError("more rows than were declared")
        yield list(zip(*map(_parquet_cells, batch.columns), strict=True))


def _parquet_cells(column: Any) -> list[Any]:
    if str(column.type).startswith(("float", "decimal")):
        # By way of its decimals, or 0.1 in single precision would be 0.10000000149.
        column = column.cast("string").cast("double")
    # NaN, which differs from itself, is how pandas writes a missing figure.
    return [cell if cell == cell else None for cell in column.to_pylist()]


def _confine(memory: int, seconds: int) -> None:
    """The limit on time ends a worker whose parent was killed, and so cannot end it."""
    with contextlib.suppress(ImportError):
        import resource  # Windows has none.

        for kind, most in (
            (resource.RLIMIT_CORE, 0),
            (resource.RLIMIT_DATA, memory),
            (resource.RLIMIT_CPU, seconds),
        ):
            # A limit that is lower already stays.
            with contextlib.suppress(OSError, ValueError):
                resource.setrlimit(kind, (most, most))


def _say(value: Any) -> int:
    # Dates come out as 2024-10-14.
    line = json.dumps(
        value, ensure_ascii=False, default=lambda cell: str(cell).removesuffix(" 00:00:00")
    )
    written = sys.stdout.buffer.write(line.encode(errors="replace") + b"\n")
    sys.stdout.buffer.flush()
    return written


def main() -> None:
    """Answer the request on standard input."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    request = json.loads(sys.stdin.buffer.readline())
    sys.path[:0] = request["path"]
    library = importlib.import_module(request["library"])
    convert = workbook if request["library"] == "python_calamine" else parquet
    data, written = sys.stdin.buffer.read(), 0
    _say("ready")
    _confine(request["memory"], request["seconds"])
    try:
        for value in convert(library, data, request):
            if (written := written + _say(value)) > request["text"]:
                return
    except MemoryError:
        _say("memory")


if __name__ == "__main__":
    main()
