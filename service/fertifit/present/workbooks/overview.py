"""The first sheet of a workbook: whose figures these are, the few that matter, and any warnings."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from fertifit.core.notices import Code
from fertifit.data import listed
from fertifit.present.tables import (
    OVERVIEW,
    WARNINGS,
    Outline,
    Rows,
    Tidy,
    joined,
    warnings_for_all,
)
from fertifit_schemas.common import Notice

_NAMES = ("schedule", "label", "scenario", "year", "cohort", "birth_order", "rank", "model")
_WORD = re.compile(r"[^\W_]+")
_MEANINGS = {code.text: code.entry.meaning for code in Code}


def overview_of(outline: Outline, shared: Sequence[Notice]) -> Tidy:
    """A row for each schedule, curve, projected year or cohort.

    `shared` are notices that concern every row, beside those of the result as a whole.
    """
    failed = np.flatnonzero([part.failed for part in outline.parts])
    groups = [*outline.tables.get(OVERVIEW, ()), Rows({}, failed)]
    with_rows = {number for group in groups for number in group.owners.tolist()}
    of_whole = (
        n for at, part in enumerate(outline.parts) if at not in with_rows for n in part.notices
    )
    general = _warnings(
        [*shared, *warnings_for_all(of_whole, (outline.parts[n] for n in with_rows))]
    )
    if general and len(with_rows) > 1:
        general = f"General: {general}"
    shown = []
    for part in outline.parts:
        own = _warnings(notice for notice in part.notices if notice not in shared)
        if part.failed:
            own = f"No result: {' '.join(notice.message for notice in part.notices)}"
        keys = {name: part.keys[name] for name in _NAMES if name in part.keys}
        shown.append(part._replace(keys=keys | {WARNINGS: f"{own} {general}".strip() or None}))
    table = joined(OVERVIEW, shown, groups, False, [WARNINGS])
    return replace(table, columns={name: table.columns[name] for name in _columns(table)})


def _warnings(notices: Iterable[Notice]) -> str:
    """The catalogue's short sentence for each kind. The sheet `warnings` has the messages."""
    warnings = (notice for notice in notices if notice.severity == "warning")
    return " ".join(dict.fromkeys(_MEANINGS.get(n.code, n.message) for n in warnings))


def _columns(table: Tidy) -> list[str]:
    """The caller's keys, ours where they add something, the figures, and last the warnings."""
    theirs = list(table.key_columns.values())
    texts = {
        name: ["" if cell is None else str(cell) for cell in listed(cells.at())]
        for name, cells in table.columns.items()
    }
    keys = [texts[column] for column in theirs]
    needless = {n for n in _NAMES if n in texts and any(_repeats(texts[n], key) for key in keys)}
    if theirs and all(map(_is_made_of, texts.get("label", ()), zip(*keys, strict=True))):
        needless.add("label")
    if theirs or all(texts.get("label", [""])):
        needless.add("schedule")
    left_out = {*theirs, *needless, WARNINGS}
    ours = [column for column in table.columns if column not in left_out and any(texts[column])]
    return [*theirs, *ours, WARNINGS]


def _repeats(ours: Sequence[str], theirs: Sequence[str]) -> bool:
    """As `year` repeats `Year`. A schedule that failed has only the caller's."""
    return all(our in ("", their) for our, their in zip(ours, theirs, strict=True))


def _is_made_of(label: str, values: Sequence[str]) -> bool:
    """Whether the label only melts these values together, as the reader's labels do."""
    return {*_WORD.findall(label)} <= {*_WORD.findall(" ".join(values)), "order", "cohort"}
