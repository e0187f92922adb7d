"""Runs the compiled readers of workbooks and Parquet in a process of their own.

A damaged file can make them loop for ever, and a small one can make them claim gigabytes. Neither
can be stopped from inside the process that they run in. A failure is laid to the file only if the
worker said that it was ready and no one else ended it; any other is a `ChildProcessError`.
"""

import json
import math
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import NamedTuple

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.read.formats.grid import cell_text
from fertifit.tables import MEGABYTE, TableLimits, TableTooLargeError

WORKER = Path(__file__).with_name("worker.py")
_BASE_MEMORY = 200 * MEGABYTE
"""By judgement: with a server's own 120 MB and a million cells, the total is within 500 MB."""
_BYTES_A_CELL = 150
"""More memory for each cell that was measured. By judgement: a cell is held in several copies."""
_REMEDY = "Copy the table that you need to a new file, or save it as CSV."
_READY = b'"ready"\n'
# SIGHUP, SIGINT, SIGKILL and SIGTERM, by number since Windows lacks two of them.
_ENDED_FROM_OUTSIDE = (-1, -2, -9, -15)
# Threads and arenas claim memory that they never use, which would count against the cap.
_FRUGAL = {"OPENBLAS_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}


class Table(NamedTuple):
    """What the worker gave of one table: its rows and columns, and the lines with its cells."""

    height: int
    width: int
    lines: list[bytes]

    def rows(self) -> list[list[str]]:
        """The cells as text."""
        rows: list[list[str]] = []
        for line in self.lines:
            checkpoint()
            rows += ([cell_text(cell) for cell in row] for row in json.loads(line))
        return rows


def read_isolated(
    library: str, data: bytes, limits: TableLimits, cells: int, rows: bool, skip: Sequence[str] = ()
) -> dict[str, Table]:
    """The tables that the library finds, with their cells if `rows`. `cells` were measured."""
    request = {
        "library": library,
        # Packages may have been put on the path after Python started.
        "path": [os.path.abspath(entry) for entry in sys.path if isinstance(entry, str)],
        "memory": _BASE_MEMORY + _BYTES_A_CELL * cells,
        "seconds": math.ceil(min(2 * limits.workbook_seconds + 1, 10**6)),
        "cells": limits.cells,
        "text": limits.text_size + MEGABYTE,
        "rows": rows,
        "skip": list(skip),
    }
    status, output = _run(json.dumps(request).encode() + b"\n" + data, limits.workbook_seconds)
    limits.check_text_size(len(output) - MEGABYTE)
    # Rust aborts when it is refused memory.
    if status == -signal.SIGABRT or output.endswith(b'\n"memory"\n'):
        raise TableTooLargeError(
            "The file takes more memory than the limit allows: it is very large or damaged, or a "
            f"sheet has a cell very far from the others. {_REMEDY}"
        )
    if status != 0:
        raise InputError(
            "The file could not be opened: it is damaged or cut short, or locked by a password. "
            f"{_REMEDY}"
        )
    tables: dict[str, Table] = {}
    for line in output.partition(_READY)[2].splitlines():
        if line.startswith(b"{"):
            head = json.loads(line)
            table = tables[head["name"]] = Table(head["height"], head["width"], [])
        else:
            table.lines.append(line)
    return tables


def _run(message: bytes, seconds: float) -> tuple[int | None, bytes]:
    """The status and the output of a worker that started. The status is None if time ran out."""
    fault = "no Python interpreter was found"
    for python in _interpreters():
        try:
            status, output, errors = _run_once(python, message, seconds)
            # A service manager signals all of a server's processes, and lets their work finish.
            if status in _ENDED_FROM_OUTSIDE:
                status, output, errors = _run_once(python, message, seconds)
        except OSError as error:
            fault = str(error)
            continue
        if status in _ENDED_FROM_OUTSIDE:
            fault = f"it was ended by signal {-status}"
            break
        if _READY in output:
            return status, output
        if status is None:
            fault = f"it did not start within {seconds:g} s"
            break
        fault = errors.decode(errors="replace").strip().rpartition("\n")[2] or "it did not start"
    raise ChildProcessError(
        f"The process that opens workbooks and Parquet files failed: {fault[:300]}. The file is "
        "not at fault. Try again, check how fertifit is installed, or send the table as CSV"
    )


def _interpreters() -> Iterator[str]:
    """Pythons of this version. Under uWSGI, R or QGIS, `sys.executable` is the host program."""
    name = f"python{sys.version_info.major}.{sys.version_info.minor}"
    places = (f"bin/{name}", "python.exe", "Scripts/python.exe")
    found = [str(Path(root, place)) for root in (sys.prefix, sys.base_prefix) for place in places]
    for path in dict.fromkeys([sys.executable, *found, shutil.which(name)]):
        if path and re.match(r"(?i)python|pypy", Path(path).name) and os.path.isfile(path):
            yield path


def _run_once(python: str, message: bytes, seconds: float) -> tuple[int | None, bytes, bytes]:
    deadline = time.monotonic() + seconds
    # -P keeps this folder off the path, so that no module here can hide one of Python's.
    # In a session of its own, the worker does not get the Ctrl-C that is meant for its parent.
    with (
        subprocess.Popen(
            [python, "-P", str(WORKER)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | _FRUGAL,
            start_new_session=True,
        ) as worker,
        ThreadPoolExecutor(1) as thread,
    ):
        try:
            exchange = thread.submit(worker.communicate, message)
            while not wait([exchange], timeout=0.1).done and time.monotonic() < deadline:
                checkpoint()
            status = worker.returncode if exchange.done() else None
        finally:
            worker.kill()
        return status, *exchange.result()
