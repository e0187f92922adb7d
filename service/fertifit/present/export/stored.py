"""The items of a large batch, kept in a temporary file until their tables are written.

Only what names a result stays in memory: its keys, its notices and the sizes of its tables.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from threading import Lock
from typing import IO, Any, Generic, TypeVar

from fertifit.present.export.parts import LazyRows, Part, scalars
from fertifit.present.export.responses import parts_of
from fertifit_schemas.fit import BatchItem
from fertifit_schemas.split_batch import SplitBatchItem

Item = TypeVar("Item", BatchItem, SplitBatchItem)


class StoredItems(Sequence[Item], Generic[Item]):
    """Stands for the `results` of a batch. Each item is read back whenever it is asked for.

    Attributes:
        parts: Those of the items, in order, with rows that are read back in the same way.
    """

    def __init__(self, kind: type[Item], count: int, file: IO[bytes]) -> None:
        self.kind: type[Item] = kind
        self.parts: list[Part] = [Part({})] * count
        self._file, self._spans = file, [(0, 0)] * count
        # Rows on their way to another process are read by a thread of its pool.
        self._lock = Lock()

    def put(self, place: int, item: Item) -> None:
        """Items may come in any order."""
        with self._lock:
            start = self._file.seek(0, 2)
            self._spans[place] = start, self._file.write(item.__pydantic_serializer__.to_json(item))
        (part,) = parts_of(item)
        tables = {
            name: _StoredRows(self, place, name, len(rows), _shared(tuple(scalars(rows[0]))))
            for name, rows in part.tables.items()
            if rows
        }
        self.parts[place] = replace(part, tables=tables)

    def json_at(self, place: int) -> bytes:
        """One item as JSON."""
        start, length = self._spans[place]
        with self._lock:
            self._file.seek(start)
            return self._file.read(length)

    def __len__(self) -> int:
        return len(self._spans)

    def __getitem__(self, place: Any) -> Any:
        return self.kind.model_validate_json(self.json_at(place))


@cache
def _shared(columns: tuple[str, ...]) -> tuple[str, ...]:
    return columns


class _StoredRows(LazyRows):
    __slots__ = ("columns", "items", "length", "name", "place")

    def __init__(
        self, items: StoredItems[Any], place: int, name: str, length: int, columns: Sequence[str]
    ) -> None:
        self.items, self.place, self.name = items, place, name
        self.length, self.columns = length, columns

    def __len__(self) -> int:
        return self.length

    def __iter__(self) -> Iterator[Any]:
        return iter(_rows_in(*self._source()))

    def __getitem__(self, place: Any) -> Any:
        return _rows_in(*self._source())[place]

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process gets the JSON, and makes the rows itself."""
        return _rows_in, self._source()

    def _source(self) -> tuple[Any, bytes, str]:
        return self.items.kind, self.items.json_at(self.place), self.name


def _rows_in(kind: type[BatchItem | SplitBatchItem], json: bytes, name: str) -> Sequence[Any]:
    (part,) = parts_of(kind.model_validate_json(json))
    return part.tables[name]
