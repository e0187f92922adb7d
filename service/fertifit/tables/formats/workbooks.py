"""Spreadsheets, through calamine in a process of its own.

A damaged workbook can make calamine loop for ever, and one far-off cell makes it claim memory for
the whole rectangle. Neither can be stopped from inside the process that it runs in.
"""

import json
import subprocess
import sys
from functools import partial
from pathlib import Path

from fertifit.core.errors import InputError
from fertifit.tables.formats.grid import Grid, Sheets, cell_text
from fertifit.tables.limits import MEGABYTE, TableLimits

_WORKER = Path(__file__).with_name("workbook_worker.py")
_BYTES_A_CELL = 150
"""The worker's memory for each cell allowed. By judgement: a cell is held in several copies."""


def workbook_sheets(data: bytes, limits: TableLimits) -> Sheets:
    """A loader for each sheet, the visible ones first."""
    memory = 256 * MEGABYTE + 2 * limits.unpacked_size + _BYTES_A_CELL * limits.cells
    # -P keeps this folder off the path, so that no module here can hide one of Python's.
    command = [sys.executable, "-P", str(_WORKER), str(limits.cells), str(memory)]
    try:
        worker = subprocess.run(
            command, input=data, capture_output=True, check=True, timeout=limits.workbook_seconds
        )
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired):
        raise InputError(
            "The workbook could not be opened: it is damaged, locked by a password, or has a cell "
            "very far from the others. Copy the table to a new workbook, or save it as CSV."
        ) from None
    sheets = json.loads(worker.stdout)
    return {name: partial(_grid, name, rows, limits) for name, rows in sheets.items()}


def _grid(name: str, rows: list[list[object]] | None, limits: TableLimits) -> Grid:
    if rows is None:  # The worker found the sheet too large.
        limits.check_cells(limits.cells + 1)
    return Grid([[cell_text(cell) for cell in row] for row in rows or []], "workbook", name)
