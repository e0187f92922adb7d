"""Cells as distinct texts and codes, so that each text is read once however often it occurs."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import chain, count, islice
from typing import Any, Self, overload

import numpy as np
from numpy.typing import NDArray

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.interrupt import checkpoint
from fertifit.read.cells import figures_in
from fertifit.tables import TableLimits, check_columns

Cells = Sequence[str]
_BATCH = 2000
"""Rows or texts between checkpoints. By judgement: a batch takes a few milliseconds."""


class Numbering(defaultdict[Any, int]):
    """Numbers things from 0, in the order in which they first come. Its keys are the things."""

    def __init__(self, first: Iterable[object] = ()) -> None:
        super().__init__(count().__next__)
        self.codes(first)

    def codes(self, things: Iterable[object]) -> Indices:
        """The number of each."""
        return np.fromiter(map(self.__getitem__, things), dtype=np.int32)


class _Texts:
    """The distinct texts of a grid, which its rows and columns share. The first is empty."""

    def __init__(self, numbering: Numbering) -> None:
        self.array = np.fromiter(numbering, dtype=object, count=len(numbering))

    @cached_property
    def figures(self) -> Array:
        """`figures_in` the texts."""
        parts = []
        for start in range(0, len(self.array), _BATCH):
            checkpoint()
            parts.append(figures_in(self.array[start : start + _BATCH].tolist()))
        return np.hstack(parts)


class CodedColumn(Cells):
    """The cells of a column: `distinct[codes[i]]` is cell `i`.

    Attributes:
        distinct: Each cell once, in the order of the file.
        codes: For each cell, its position in `distinct`.
    """

    def __init__(self, texts: _Texts, places: Indices) -> None:
        # Only the entries at `places` are touched, so a short column of a large grid costs little.
        lookup = np.empty(len(texts.array), dtype=np.int32)
        rows = np.arange(len(places), dtype=np.int32)
        places = places.astype(np.intp)
        lookup[places] = len(places)
        np.minimum.at(lookup, places, rows)
        self._texts, self._places = texts, places[lookup[places] == rows]
        lookup[self._places] = rows[: len(self._places)]
        self.distinct: list[str] = texts.array[self._places].tolist()
        self.codes = narrowed(lookup[places], len(self.distinct))

    def __len__(self) -> int:
        return len(self.codes)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> Any:
        cells = self._texts.array[self._places[self.codes[index]]]
        return cells.tolist() if isinstance(index, slice) else cells

    def __iter__(self) -> Iterator[str]:
        return iter(self[:])

    @property
    def figures(self) -> Array:
        """`figures_in` the distinct cells."""
        return self._texts.figures[:, self._places]

    def where(self, test: Callable[[str], object]) -> Mask:
        """Which cells pass the test."""
        passed = np.fromiter(map(bool, map(test, self.distinct)), dtype=bool)
        return passed.take(self.codes)

    def taking(self, rows: Indices) -> Self:
        """The column of the cells in these rows."""
        return type(self)(self._texts, self._places[self.codes[rows]])


class CodedRows(Sequence[Cells]):
    """Rows of one length. A row is made when it is asked for, so long passes go by columns."""

    def __init__(self, numbering: Numbering, codes: Indices) -> None:
        """`codes` has the number of each cell's text, which is 0 for the empty one."""
        self._texts = texts = _Texts(numbering)
        self._codes = by_column = np.asfortranarray(codes)
        # The rows of a header are asked for once for each column.
        self._row = lru_cache(maxsize=64)(lambda i: texts.array[by_column[i]].tolist())

    @staticmethod
    def of(rows: Iterable[Cells]) -> "CodedRows":
        """The cells of these rows."""
        return padded(rows)[0]

    @classmethod
    def of_columns(cls, columns: Iterable[tuple[Cells, Cells, Indices]]) -> Self:
        """The cells of columns, each as its header, texts, and each cell's place in them."""
        numbering = Numbering([""])
        codes = [
            np.r_[numbering.codes(header), numbering.codes(texts)[positions]]
            for header, texts, positions in columns
        ]
        return cls(numbering, np.array(codes).T if codes else np.zeros((0, 0), dtype=np.int32))

    def __len__(self) -> int:
        return len(self._codes)

    @overload
    def __getitem__(self, index: int) -> Cells: ...
    @overload
    def __getitem__(self, index: slice) -> list[Cells]: ...
    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return self._texts.array[self._codes[index]].tolist()
        return self._row(index)

    def __iter__(self) -> Iterator[Cells]:
        for start in range(0, len(self), _BATCH):
            checkpoint()
            yield from self[start : start + _BATCH]

    @property
    def width(self) -> int:
        """The number of columns."""
        return int(self._codes.shape[1])

    def column(self, position: int, rows: Indices | Mask | slice = slice(None)) -> CodedColumn:
        """The cells of a column, in all the rows or in these."""
        checkpoint()
        return CodedColumn(self._texts, self._codes[:, position][rows])

    def filled(self) -> Indices:
        """For each row, the number of cells that are not empty."""
        return np.asarray(np.count_nonzero(self._codes, axis=1))

    def like(self, row: int, start: int = 0) -> Mask:
        """Which rows have the same cells as this one, from column `start` on."""
        return np.asarray((self._codes[:, start:] == self._codes[row, start:]).all(axis=1))

    def has_figure(self) -> Mask:
        """Which cells hold a figure, by row and column."""
        is_figure: Mask = ~np.isnan(np.fmax(*self._texts.figures))
        return is_figure[self._codes]

    def with_cells(self, changes: Sequence[tuple[Any, Cells]]) -> Self:
        """The rows with other cells in some places: a row `i`, or a column `np.s_[:, c]`."""
        if not changes:
            return self
        numbering, codes = Numbering(self._texts.array), self._codes.copy(order="F")
        for place, cells in changes:
            codes[place] = numbering.codes(cells)
        return type(self)(numbering, codes)


def padded(rows: Iterable[Cells], limits: TableLimits | None = None) -> tuple[CodedRows, Indices]:
    """The rows, with their cells stripped and padded to the longest row; and their own lengths."""
    numbering, left = Numbering([""]), iter(rows)
    cells, sizes = [numbering.codes([])], [numbering.codes([])]
    while batch := list(islice(left, _BATCH)):
        checkpoint()
        cells.append(numbering.codes(map(str.strip, chain.from_iterable(batch))))
        sizes.append(np.fromiter(map(len, batch), dtype=np.int32))
    lengths = np.concatenate(sizes)
    width = int(lengths.max(initial=0))
    if limits:
        check_columns(width)
        limits.check_cells(max(width, 1) * len(lengths))
    codes = np.zeros((len(lengths), width), dtype=np.int32, order="F")
    codes[np.arange(width) < lengths[:, None]] = np.concatenate(cells)
    return CodedRows(numbering, codes), lengths


def narrowed(codes: Indices, bound: int) -> NDArray[np.signedinteger[Any]]:
    """The codes in the smallest signed type that holds `bound`. Widen them before any sum."""
    return codes.astype(np.min_scalar_type(-bound - 1), copy=False)
