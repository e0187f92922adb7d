"""Objects of the wire, held as columns: an array for each field, and a table for each list.

A whole answer is a table of one row. A thousand fits are a table of a thousand, whose column
`rows` points into one table of all their ages. NaN stands for null among numbers.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import MISSING, dataclass
from functools import cache
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel

from fertifit.core.arrays import Indices
from fertifit.data.shapes import Shape, shapes_of
from fertifit_schemas.common import About, Key, Notice, Problem

Values = NDArray[Any]
NULL = -1
# What is said of a result, and is no table of figures, stays as it is in its cell.
_SAID = (About, Key, Notice, Problem)


class Nested(NamedTuple):
    """A column of objects, or of lists of them: for each row, a run of the rows of `table`.

    A count of `NULL` stands for null.
    """

    table: "Table"
    starts: Indices
    counts: Indices

    @staticmethod
    def runs(table: "Table", counts: Sequence[int] | Indices) -> "Nested":
        """Runs that follow one another."""
        counts = np.asarray(counts, dtype=np.intp)
        lengths = np.maximum(counts, 0)
        return Nested(table, np.cumsum(lengths) - lengths, counts)

    @property
    def owners(self) -> Indices:
        """For each of `items`, the row that it belongs to."""
        return np.repeat(np.arange(len(self.counts)), np.maximum(self.counts, 0))

    @property
    def items(self) -> "Table":
        """The runs, one after another."""
        lengths = np.maximum(self.counts, 0)
        shifts, total = self.starts - (np.cumsum(lengths) - lengths), int(lengths.sum())
        first = int(shifts[0]) if total else 0
        if not total or (shifts == first).all():
            return self.table.take(slice(first, first + total))
        return self.table.take(np.arange(total) + np.repeat(shifts, lengths))


@dataclass(frozen=True, eq=False)
class Table:
    """Any number of objects of one `kind` of the schemas, with a column for each of its fields."""

    kind: Any
    length: int
    columns: Mapping[str, Any]

    @staticmethod
    def of(kind: Any, shape: int | tuple[int, ...], /, **given: Any) -> "Table":
        """A row for each place of an array of this `shape`. A field left out has its default.

        Numbers and text are broadcast to the shape. A field that holds objects takes a table,
        which is shared evenly among the rows, or a list with a value for each row.
        """
        length = int(np.prod(shape))
        columns = {}
        for name, field in shapes_of(kind).items():
            if name in given:
                columns[name] = _column(field, given.pop(name), shape, length)
            elif field.default is MISSING:
                raise TypeError(f"A {kind.__name__} needs `{name}`.")
            else:
                columns[name] = _column(field, [field.default] * length, length, length)
        if given:
            raise TypeError(f"A {kind.__name__} has no {', '.join(given)}.")
        for name, column in columns.items():
            if len(column.counts if type(column) is Nested else column) != length:
                raise TypeError(f"`{name}` needs a value for each of {length} rows.")
        return Table(kind, length, columns)

    @staticmethod
    def row(kind: Any, /, **fields: Any) -> "Table":
        """One object. Its lists may be tables."""
        return Table.of(kind, 1, **{name: [value] for name, value in fields.items()})

    @staticmethod
    def of_objects(kind: Any, objects: Sequence[Any]) -> "Table":
        """From anything that has the fields of `kind` as attributes."""
        columns = {name: [getattr(each, name) for each in objects] for name in shapes_of(kind)}
        return Table.of(kind, len(objects), **columns)

    @staticmethod
    def joined(kind: Any, tables: Sequence["Table"]) -> "Table":
        """The rows of these tables, one after another."""
        if len(tables) < 2:
            return tables[0] if tables else _empty(kind)
        columns = {name: _joined([each[name] for each in tables]) for name in tables[0].columns}
        return Table(kind, sum(map(len, tables)), columns)

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, name: str) -> Any:
        return self.columns[name]

    def take(self, rows: slice | Indices) -> "Table":
        """Some of the rows. The tables within them are shared, and not copied."""
        columns = {
            name: Nested(c.table, c.starts[rows], c.counts[rows]) if type(c) is Nested else c[rows]
            for name, c in self.columns.items()
        }
        length = len(range(self.length)[rows] if isinstance(rows, slice) else rows)
        return Table(self.kind, length, columns)

    def changed(self, kind: Any = None, /, **given: Any) -> "Table":
        """With these columns in place of its own, or as a `kind` that has further fields."""
        return Table.of(kind or self.kind, self.length, **{**self.columns, **given})

    def objects(self) -> list[Any]:
        """The rows as instances of the schemas, for a caller who asks for them."""
        return self.built(_instances, listed)

    def built(
        self, make: Callable[[Any, list[Any]], Iterable[Any]], cells: Callable[[Values], list[Any]]
    ) -> list[Any]:
        """`make` turns a kind and its columns into objects, and `cells` an array into a list."""
        columns = []
        for field, column in zip(shapes_of(self.kind).values(), self.columns.values(), strict=True):
            if type(column) is not Nested:
                columns.append(cells(column))
                continue
            counts = column.counts.tolist()
            items = column.items.built(make, cells) if max(counts, default=0) > 0 else []
            runs = pairwise(accumulate((count * (count > 0) for count in counts), initial=0))
            columns.append(
                [
                    None if count == NULL else items[start:end] if field.is_list else items[start]
                    for count, (start, end) in zip(counts, runs, strict=True)
                ]
            )
        return list(make(self.kind, columns))


def listed(values: Values) -> list[Any]:
    """Python's own values, with None for a number that is not finite."""
    if values.dtype.kind == "f" and not (finite := np.isfinite(values)).all():
        values = np.where(finite, values, np.array(None))
    cells: list[Any] = values.tolist()
    return cells


def as_cells(values: Sequence[Any]) -> Values:
    """An array of any objects, lists among them."""
    return np.fromiter(values, dtype=object, count=len(values))


def is_nested(field: Shape) -> bool:
    """Whether a table holds this field as a table of its own."""
    return field.is_object and field.kind not in _SAID


def _instances(kind: Any, columns: list[Any]) -> Iterable[Any]:
    if not issubclass(kind, BaseModel):
        return map(kind, *columns)
    rows = (dict(zip(shapes_of(kind), row, strict=True)) for row in zip(*columns, strict=True))
    return (kind.model_construct(None, **row) for row in rows)


@cache
def _empty(kind: Any) -> Table:
    return Table.of_objects(kind, [])


def _column(field: Shape, given: Any, shape: int | tuple[int, ...], length: int) -> Any:
    if is_nested(field):
        if isinstance(given, Table):
            return Nested.runs(given, np.full(length, len(given) // max(length, 1)))
        if given is None:
            return Nested.runs(_empty(field.kind), np.full(length, NULL))
        return given if type(given) is Nested else _nested(field, given)
    if not field.is_scalar:
        return as_cells([None] * length if given is None else given)
    is_typed = field.kind is float or (field.kind in (int, bool) and not field.may_be_null)
    values = np.asarray(given, dtype=field.kind if is_typed else object)
    return (values if values.size == length else np.broadcast_to(values, shape)).reshape(length)


def _nested(field: Shape, cells: Sequence[Any]) -> Nested:
    """A cell is None, a table, an array with a column for each field, or objects."""
    kind, is_whole = field.kind, Table | np.ndarray | list | tuple
    runs: list[Any] = [
        cell if isinstance(cell, is_whole) else [cell] for cell in cells if cell is not None
    ]
    if not (filled := [run for run in runs if len(run)]):
        table = _empty(kind)
    elif isinstance(filled[0], Table):
        table = Table.joined(kind, filled)
    elif isinstance(filled[0], np.ndarray):
        rows = np.concatenate(filled)
        table = Table.of(kind, len(rows), **dict(zip(shapes_of(kind), rows.T, strict=True)))
    else:
        table = Table.of_objects(kind, list(chain.from_iterable(filled)))
    lengths = map(len, runs)
    return Nested.runs(table, [NULL if cell is None else next(lengths) for cell in cells])


def _joined(columns: list[Any]) -> Any:
    if type(columns[0]) is not Nested:
        return np.concatenate(columns)
    tables = [each.table for each in columns]
    firsts = accumulate(map(len, tables), initial=0)
    return Nested(
        Table.joined(tables[0].kind, [each for each in tables if len(each)]),
        np.concatenate([each.starts + first for each, first in zip(columns, firsts, strict=False)]),
        np.concatenate([each.counts for each in columns]),
    )
