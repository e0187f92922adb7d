"""Spreadsheets, through calamine."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from fertifit.core.notices import Code
from fertifit.read.formats.binary.isolation import Table, read_isolated
from fertifit.read.formats.binary.workbook_parts import Survey
from fertifit.read.formats.coded import CodedRows
from fertifit.read.formats.grid import Grid, Loader, Sheets
from fertifit.tables import TableLimits, TableTooLargeError


class Workbook:
    """A workbook whose sheets are converted together if they fit the limits, and else singly."""

    def __init__(self, data: bytes, surveys: Mapping[str, Survey], limits: TableLimits) -> None:
        self._data, self._surveys, self._limits = data, surveys, limits
        self._cells = {name: survey.cells for name, survey in surveys.items()}
        self._tables: dict[str, Table] = {}

    def sheets(self, load_now: bool) -> Sheets:
        """A loader for each sheet, the visible ones first. `load_now` saves a second process."""
        self._convert(self._fitting() if load_now else [], rows=load_now)
        # A sheet past the limit is refused when it is asked for, and so takes no share of it.
        shares = {name: cells for name, cells in self._cells.items() if cells <= self._limits.cells}
        return {n: Loader(shares.get(n, 0), partial(self._grid, n)) for n in self._tables}

    def _fitting(self) -> list[str]:
        """The measured sheets that are within the limit, if they are so together too."""
        names = [name for name, cells in self._cells.items() if cells <= self._limits.cells]
        return names if sum(map(self._cells.__getitem__, names)) <= self._limits.cells else []

    def _convert(self, names: Sequence[str], rows: bool) -> None:
        """Open these of the measured sheets, and all that are not measured."""
        skip = list(self._cells.keys() - names)
        cells = sum(self._cells[name] for name in names)
        if not self._surveys:
            # By judgement: a real table takes more than two bytes a cell, even when packed.
            cells = min(len(self._data) // 2, self._limits.cells)
        self._tables = read_isolated("python_calamine", self._data, self._limits, cells, rows, skip)
        # The survey may have been misled.
        self._cells |= {n: t.height * t.width for n, t in self._tables.items() if n not in skip}

    def _grid(self, name: str) -> Grid:
        if 0 < self._cells[name] <= self._limits.cells and not self._tables[name].lines:
            self._convert(self._fitting() or [name], rows=True)
        try:
            self._limits.check_cells(self._cells[name])
        except TableTooLargeError as error:
            hint = "If the table is small, delete the cell that stands far from the others."
            raise TableTooLargeError(f"{error.detail} {hint}") from None
        uncomputed = self._surveys[name].uncomputed if name in self._surveys else ()
        return _without_uncomputed(self._tables[name].rows(), uncomputed)


def _without_uncomputed(rows: list[list[str]], uncomputed: Sequence[tuple[int, int]]) -> Grid:
    for row, column in uncomputed:
        if 0 <= row < len(rows) and column < len(rows[row]):
            rows[row][column] = ""
    grid = Grid(CodedRows.of(rows), "workbook")
    if not uncomputed:
        return grid
    defect = (
        f"The sheet has formulas that were never computed, the first in row {uncomputed[0][0] + 1},"
        " so their cells are empty. Open the workbook in a spreadsheet program, and save it."
    )
    return replace(grid, defect=defect).noting(Code.FORMULAS_NOT_COMPUTED, defect)
