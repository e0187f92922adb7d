"""The account of a sheet's figures: each is used, is a label, or is set aside for a reason.

The figures are counted in the grid, whatever the stages made of them. Then each claims its own:
the schedules, the columns of labels, and the report's entries. What is left was lost on the way.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Literal, get_args

import numpy as np
from numpy.typing import NDArray

from fertifit.core.arrays import Indices, Mask
from fertifit.data.schedules import BIRTHS
from fertifit.read.assemble.rows import Rows
from fertifit.read.assemble.series import Series
from fertifit.read.assemble.sheet import Sheet
from fertifit.read.meaning import MEASURES, Span, combined
from fertifit.read.report import Reason, Report

Fate = Reason | Literal["unclaimed", "used", "label"]
_FATES: tuple[Fate, ...] = ("unclaimed", "used", "label", *get_args(Reason))
_CODE = {fate: code for code, fate in enumerate(_FATES)}
_NO_FIGURE = -1
Codes = NDArray[np.int8]


@dataclass(frozen=True, eq=False)
class Ledger:
    """What became of each cell. `codes` has the grid's shape, and holds places in `_FATES`."""

    codes: Codes

    def where(self, *fates: Fate) -> Mask:
        """Which cells hold a figure with one of these fates."""
        return np.isin(self.codes, [_CODE[fate] for fate in fates])

    def counts(self) -> dict[Fate, int]:
        """The number of figures with each fate."""
        tally = np.bincount(self.codes[self.codes != _NO_FIGURE], minlength=len(_FATES))
        return dict(zip(_FATES, tally.tolist(), strict=True))


def ledger_of(sheet: Sheet, report: Report, made: Mapping[Series, Rows] | None = None) -> Ledger:
    """Account for the sheet. `made` has the rows of its series; without it, all count as used."""
    structure, table = sheet.structure, sheet.table
    grid = structure.grid
    codes = np.zeros((len(grid.rows), grid.width), dtype=np.int8)
    codes[list(structure.rows.header)] = _CODE["label"]
    for reason in ("title_or_note", "other_table"):
        codes[report.rows(reason)] = _CODE[reason]
    body = np.array(structure.rows.body, dtype=np.intp)
    for column in sheet.roles.columns:
        role = sheet.roles.of(column)
        if role not in (*MEASURES, "values"):
            codes[body, column.position] = _CODE["unused_column" if role == "unused" else "label"]
    for entry in report.left_out:
        if entry.cells is not None:
            codes[entry.cells] = _CODE[entry.reason]
    fates = _fates_in_series(sheet, made)
    # The other parts of a sum that is missing.
    fates[(fates == 0) & np.isin(table.rows, report.rows("missing"))] = _CODE["missing"]
    fates[_repeats(sheet, report)] = _CODE["repeated"]
    fates[np.isnan(table.values) & (table.cells != "")] = _CODE["unreadable"]
    codes[table.rows, table.columns] = fates
    for part, whole in sheet.added_columns.items():
        codes[body, part] = codes[body, whole]
    codes[~grid.rows.has_figure()] = _NO_FIGURE
    return Ledger(codes)


def _fates_in_series(sheet: Sheet, made: Mapping[Series, Rows] | None) -> Codes:
    """The fate of each figure that was gathered, by what its series did with its age."""
    table = sheet.table
    if made is None:
        return np.full(table.size, _CODE["used"], dtype=np.int8)
    numbers = _series_numbers(sheet)
    firsts = np.unique(numbers, return_index=True)[1]
    keys = [table.dimensions[key.place] for key in sheet.keys]
    by_labels = {tuple(map(series.under, sheet.keys)): rows for series, rows in made.items()}
    places = {span: place for place, span in enumerate(table.spans)}
    places_of = cache(lambda spans: np.array([places[s] for s in spans if s in places], dtype=int))
    by_age = np.zeros((len(firsts), len(places)), dtype=np.int8)
    lends, has_births = np.zeros((2, len(firsts)), dtype=bool)
    for number, first in enumerate(firsts.tolist()):
        rows = by_labels.get(tuple(key.categories[key.codes[first]] for key in keys))
        if rows is None:
            lends[number] = True
            continue
        by_age[number, places_of(rows.spans)] = _CODE["used"]
        has_births[number] = not np.isnan(rows.rows[:, BIRTHS]).all()
        for reason, span, _ in rows.left_out:
            is_part = reason == "no_births" and _is_within(span, rows.spans)
            by_age[number, places[span]] = _CODE["used" if is_part else reason]
    fates: Codes = by_age[numbers, table.age.codes]
    women = table.are("exposure")
    # A series of women alone is gone once it has lent them to the others.
    fates[women & lends[numbers]] = _CODE["used"]
    is_passed_over = table.are("births") & ~has_births[numbers] & (fates <= _CODE["used"])
    fates[is_passed_over & ~lends[numbers]] = _CODE["not_needed"]
    if sheet.women:
        fates[women] = _CODE["not_needed"]
    return fates


def _series_numbers(sheet: Sheet) -> Indices:
    return combined([sheet.table.dimensions[key.place] for key in sheet.keys], sheet.table.size)


def _is_within(span: Span, groups: Iterable[Span]) -> bool:
    return any(g.bounds[0] <= span.bounds[0] and span.bounds[1] <= g.bounds[1] for g in groups)


def _repeats(sheet: Sheet, report: Report) -> Mask:
    """The figures, in rows reported as repeats, whose keys, age and measure came before."""
    table = sheet.table
    is_repeat = np.isin(table.rows, report.rows("repeated"))
    if is_repeat.any():
        keys = [table.dimensions[key.place] for key in sheet.keys]
        slots = combined([*keys, table.age, table.measure], table.size)
        known = np.flatnonzero(~np.isnan(table.values))
        is_repeat[known[np.unique(slots[known], return_index=True)[1]]] = False
    return is_repeat
