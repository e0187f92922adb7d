"""Spreadsheets, through calamine in a process of its own.

A damaged workbook can make calamine loop for ever, and one far-off cell makes it claim memory for
the whole rectangle. Neither can be stopped from inside the process that it runs in.
"""

import json
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from fertifit.core.errors import InputError
from fertifit.tables.grid import Grid, cell_text
from fertifit.tables.limits import MEGABYTE, TableLimits

_WORKER = Path(__file__).with_name("workbook_worker.py")
_BYTES_A_CELL = 150


def workbook_sheets(data: bytes, limits: TableLimits) -> dict[str, Callable[[], Grid]]:
    """A loader for each sheet, the visible ones first."""
    memory = 256 * MEGABYTE + 2 * limits.unpacked_size + _BYTES_A_CELL * limits.cells
    # -P keeps this folder off the path, where numbers.py would hide the standard library's.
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
    return {name: partial(_grid, rows, limits) for name, rows in json.loads(worker.stdout).items()}


def _grid(rows: list[list[object]] | None, limits: TableLimits) -> Grid:
    if rows is None:
        limits.check_cells(limits.cells + 1)
    return Grid([[cell_text(cell) for cell in row] for row in rows or []], "workbook")
