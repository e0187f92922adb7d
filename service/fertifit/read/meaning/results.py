"""The table of a split or of a census, when it comes back as the input of another operation."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from fertifit.core.arrays import Indices
from fertifit.core.notices import Code
from fertifit.read.names import quoted
from fertifit.read.report import Report
from fertifit.read.structure import TableStructure

_CODES, _MESSAGES = "warnings", "warning_messages"
_BESIDE, _NAMING = {"observed", "lower", "upper", _CODES, _MESSAGES}, {"schedule", "label"}
_READ = {"year", "cohort", "birth_order", "age", "width", "rate"}
# Its group has the names of the schedules, if it lists them all.
_CARRIED = re.compile(r"When (?:these rates|the rates of (?:('.*?')|.*? more)) were made: ")
# Those that are never only a note, since a message does not say which it was.
_WARNINGS = {c.text: c for c in Code if c.entry.severity == "warning" and not c.entry.routine_when}


def spare_in_results(names: Sequence[str]) -> set[str]:
    """Its columns beside the rates and the caller's keys. Empty for any other table."""
    if not {"label", "year", "age", "rate", "lower", "upper"} <= {*names}:
        return set()
    return _BESIDE | _NAMING if {*names} - _READ - _BESIDE - _NAMING else _BESIDE


def earlier_warnings(structure: TableStructure, rows: Indices) -> Report:
    """One of each kind in these rows of the grid. What made the rates doubtful still does."""
    columns = {column.name: column for column in structure.columns}
    if _CODES not in columns or not spare_in_results(list(columns)):
        return Report()
    is_used = np.isin(structure.rows.body, rows)
    own = [columns["label"], columns[_CODES], columns.get(_MESSAGES, columns[_CODES])]
    lines = np.column_stack([column.cells.codes[is_used] for column in own]).tolist()
    # One that was carried before stands once, in the first row, and says whose it is.
    said = {c: m for cell in own[2].distinct for c, m in _messages(cell) if _CARRIED.match(m)}
    labels: dict[str, None] = {}
    whose: dict[str, dict[str, None]] = defaultdict(dict)
    for line in dict.fromkeys(map(tuple, lines)):
        label, codes, messages = (c.distinct[cell] for c, cell in zip(own, line, strict=True))
        labels[label] = None
        for code in filter(_WARNINGS.__contains__, codes.split()):
            whose[code][label] = None
        said = dict(_messages(messages)) | said
    reports = []
    for code, names in whose.items():
        message = said.get(code, _WARNINGS[code].entry.meaning)
        if not (carried := _CARRIED.match(message)):
            is_of_all = names.keys() == labels.keys()
            which = "these rates" if is_of_all else f"the rates of {quoted(list(names), 3)}"
            message = f"When {which} were made: {message}"
        elif carried[1] and not any(quoted([label]) in carried[1] for label in labels):
            continue
        reports.append(Report.of(_WARNINGS[code], message))
    return Report.joined(reports)


def _messages(cell: str) -> Iterator[tuple[str, str]]:
    """Each code with its message."""
    parts = (each.partition(": ") for each in cell.split(" | "))
    return ((code, message) for code, _, message in parts if message)
