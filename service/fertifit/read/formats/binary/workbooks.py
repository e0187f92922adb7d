"""Spreadsheets, through calamine."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from fertifit.core.notices import Code
from fertifit.read.formats.binary.isolation import IsolatedReader, Table
from fertifit.read.formats.binary.workbook_parts import Survey
from fertifit.read.formats.coded import CodedRows
from fertifit.read.formats.grid import Grid, Loader, Sheets
from fertifit.tables import TableLimits, TableTooLargeError

_REMEDY = "Copy the table to a new workbook, or save it as CSV."
_CALAMINE = IsolatedReader(
    "python_calamine",
    damaged=f"The workbook could not be opened: it is damaged, or locked by a password. {_REMEDY}",
    too_large=(
        "The workbook takes more memory than the limit allows: it is very large or damaged, or "
        f"has a cell very far from the others. {_REMEDY}"
    ),
)


class Workbook:
    """A workbook whose sheets are converted together if they fit the limits, and else singly."""

    def __init__(self, data: bytes, surveys: Mapping[str, Survey], limits: TableLimits) -> None:
        self._data, self._surveys, self._limits = data, surveys, limits
        self._cells = {name: survey.cells for name, survey in surveys.items()}
        self._tables: dict[str, Table] = {}

    def sheets(self, load_now: bool) -> Sheets:
        """A loader for each sheet, the visible ones first. `load_now` saves a second process."""
        fitting = self._fitting() if load_now else []
        self._tables = self._convert(fitting, rows=load_now)
        for name, table in self._tables.items():
            if table.size:
                self._cells[name] = table.size[0] * table.size[1]
        return {name: self._loader(name) for name in self._tables}

    def _fitting(self) -> list[str]:
        """The measured sheets that are within the limit, if they are so together too."""
        names = [name for name, cells in self._cells.items() if cells <= self._limits.cells]
        return names if sum(map(self._cells.__getitem__, names)) <= self._limits.cells else []

    def _convert(self, names: Sequence[str], rows: bool) -> dict[str, Table]:
        """Open these of the measured sheets, and all that are not measured."""
        skip = list(self._cells.keys() - names)
        cells = sum(self._cells[name] for name in names)
        if not self._surveys:
            # By judgement: a real table takes more than two bytes a cell, even when packed.
            cells = min(len(self._data) // 2, self._limits.cells)
        return _CALAMINE.read(self._data, self._limits, cells, rows, skip)

    def _loader(self, name: str) -> Loader:
        try:
            self._limits.check_cells(self._cells[name])
        except TableTooLargeError as error:
            hint = "If the table is small, delete the cell that stands far from the others."
            return Loader.refusing(TableTooLargeError(f"{error.detail} {hint}"))
        return Loader(self._cells[name], partial(self._grid, name))

    def _grid(self, name: str) -> Grid:
        if self._cells[name] and not self._tables[name].lines:
            self._tables = self._convert(self._fitting() or [name], rows=True)
        table = self._tables[name]
        # The survey may have been misled.
        self._limits.check_cells(table.size[0] * table.size[1] if table.size else 0)
        uncomputed = self._surveys[name].uncomputed if name in self._surveys else ()
        return _without_uncomputed(table.rows(), uncomputed, name)


def _without_uncomputed(
    rows: list[list[str]], uncomputed: Sequence[tuple[int, int]], name: str
) -> Grid:
    for row, column in uncomputed:
        if 0 <= row < len(rows) and column < len(rows[row]):
            rows[row][column] = ""
    grid = Grid(CodedRows.of(rows), "workbook", name)
    if not uncomputed:
        return grid
    defect = (
        f"The sheet has formulas that were never computed, the first in row {uncomputed[0][0] + 1},"
        " so their cells are empty. Open the workbook in a spreadsheet program, and save it."
    )
    return replace(grid, defect=defect).noting(Code.FORMULAS_NOT_COMPUTED, defect)
