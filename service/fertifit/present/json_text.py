"""A result as JSON, written from its columns a stretch at a time."""

from collections.abc import Iterable
from functools import cache
from typing import IO, Any

import msgspec
import numpy as np

from fertifit.core.interrupt import checkpoint
from fertifit.data import Nested, Result, Table, shapes_of

# About the rows that are objects at any one time. It bounds memory, and the time between
# checkpoints.
ROWS_TOGETHER = 10_000
# What is not finite is written as null, and a model of the schemas as its fields.
_encode = msgspec.json.Encoder(enc_hook=vars).encode


def write_json(file: IO[bytes], result: Result, indent: int = 0) -> None:
    """The answer of the result's route. One that is too long to read is never indented."""
    table = result.as_table()
    if indent and _size(table) <= ROWS_TOGETHER:
        file.write(
            msgspec.json.format(_encode(table.built(_records, np.ndarray.tolist)[0]), indent=indent)
        )
    else:
        _write_rows(file, table)


def _write_rows(file: IO[bytes], table: Table) -> None:
    """Its objects with commas between. A table that is too large is cut up, and so is one row."""
    checkpoint()
    if (stretches := -(-_size(table) // ROWS_TOGETHER)) <= 1:
        file.write(memoryview(_encode(table.built(_records, np.ndarray.tolist)))[1:-1])
    elif len(table) > 1:
        step = -(-len(table) // stretches)
        for first in range(0, len(table), step):
            file.write(b"," * (first > 0))
            _write_rows(file, table.take(slice(first, first + step)))
    else:
        for number, (name, field) in enumerate(shapes_of(table.kind).items()):
            file.write((b"," if number else b"{") + _encode(name) + b":")
            if type(column := table[name]) is not Nested:
                file.write(_encode(column.tolist()[0]))
            elif column.counts[0] < 0:
                file.write(b"null")
            else:
                file.write(b"[" * field.is_list)
                _write_rows(file, column.items)
                file.write(b"]" * field.is_list)
        file.write(b"}")


def _size(table: Table) -> int:
    """About its rows, with those of all the tables within them."""
    inner = (c for c in table.columns.values() if type(c) is Nested and len(c.table))
    return len(table) + sum(
        int(np.maximum(c.counts, 0).sum()) * _size(c.table) // len(c.table) for c in inner
    )


def _records(kind: Any, columns: list[Any]) -> Iterable[Any]:
    return map(_record_of(kind), *columns)


@cache
def _record_of(kind: Any) -> Any:
    return msgspec.defstruct(kind.__name__, list(shapes_of(kind)), gc=False)
