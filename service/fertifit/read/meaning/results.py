"""The table of a split or of a census, when it comes back as the input of another operation."""

from collections.abc import Sequence

import numpy as np

from fertifit.core.arrays import Indices
from fertifit.core.notices import Code
from fertifit.read.report import Report
from fertifit.read.structure import TableStructure

_MESSAGES = "warning_messages"
_BESIDE, _NAMING = {"observed", "lower", "upper", "warnings", _MESSAGES}, {"schedule", "label"}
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
    if _MESSAGES not in columns or not spare_in_results(list(columns)):
        return Report()
    column, said = columns[_MESSAGES], {}
    for cell in np.unique(column.cells.codes[np.isin(structure.rows.body, rows)]).tolist():
        for code, _, message in (
            each.partition(": ") for each in column.distinct[cell].split(" | ")
        ):
            if code in _WARNINGS and code not in said:
                said[code] = Report.of(_WARNINGS[code], f"When these rates were made: {message}")
    return Report.joined(list(said.values()))
