"""The table of a split or of a census, when it comes back as the input of another operation."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from fertifit.core.arrays import Indices
from fertifit.core.notices import Code
from fertifit.read.names import quoted
from fertifit.read.report import Report
from fertifit.read.structure import TableStructure

_CODES, _MESSAGES = "warnings", "warning_messages"
_BESIDE, _NAMING = {"observed", "lower", "upper", _CODES, _MESSAGES}, {"schedule", "label"}
_READ = {"year", "cohort", "birth_order", "age", "width", "rate"}
# Those that are never only a note, since a message does not say which it was.
_WARNINGS = {c.text: c for c in Code if c.entry.severity == "warning" and not c.entry.routine_when}


def spare_in_results(names: Sequence[str]) -> set[str]:
    """Its columns beside the rates and the caller's keys. Empty for any other table."""
    if not {"label", "year", "age", "rate", "lower", "upper"} <= {*names}:
        return set()
    return _BESIDE | _NAMING if {*names} - _READ - _BESIDE - _NAMING else _BESIDE


def earlier_warnings(structure: TableStructure, rows: Indices) -> Report:
    """The first of each kind in these rows of the grid. What made the rates doubtful still does."""
    columns = {column.name: column for column in structure.columns}
    if not ({_CODES, _MESSAGES} <= columns.keys() and spare_in_results(list(columns))):
        return Report()
    is_used = np.isin(structure.rows.body, rows)
    own = [columns[name] for name in ("label", _CODES, _MESSAGES)]
    lines = np.column_stack([column.cells.codes[is_used] for column in own]).tolist()
    labels: dict[str, None] = {}
    whose: dict[str, dict[str, None]] = defaultdict(dict)
    first: dict[str, str] = {}
    for line in dict.fromkeys(map(tuple, lines)):
        label, codes, messages = (c.distinct[cell] for c, cell in zip(own, line, strict=True))
        labels[label] = None
        for code in codes.split():
            whose[code][label] = None
        for code, _, message in (each.partition(": ") for each in messages.split(" | ")):
            if code in _WARNINGS and code in codes.split():
                first.setdefault(code, message)
    reports = []
    for code, message in first.items():
        which = "these rates" if whose[code].keys() == labels.keys() else None
        which = which or f"the rates of {quoted(list(whose[code]), 3)}"
        reports.append(Report.of(_WARNINGS[code], f"When {which} were made: {message}"))
    return Report.joined(reports)
