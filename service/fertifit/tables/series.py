"""Gathers the figures of each schedule by age."""

import math
from dataclasses import dataclass, field

import numpy as np

from fertifit.core.arrays import Mask
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.tables import words
from fertifit.tables.age_groups import Span
from fertifit.tables.grid import quoted
from fertifit.tables.log import Log
from fertifit.tables.numbers import is_dash, is_missing
from fertifit.tables.observations import Dimension, Observations, combined
from fertifit_schemas.common import AgeDefinition
from fertifit_schemas.read_table import ReadOptions

Figures = dict[Span, float]


@dataclass
class Series:
    """One schedule before its ages are sorted out. A missing figure is absent."""

    # The label under every dimension of the table, as it stands at the first figure.
    labels: dict[Dimension, str]
    figures: dict[str, Figures] = field(default_factory=dict)
    # The row of every age that the file lists, with a figure or without.
    rows: dict[Span, int] = field(default_factory=dict)
    age_definition: AgeDefinition = "completed"

    def label(self, keys: list[Dimension]) -> str | None:
        parts = (
            f"order {text}" if key.role == "birth_order" and text[0].isdigit() else text
            for key in keys
            if (text := self.labels[key])
        )
        return ", ".join(parts)[:500] or None


def gather(
    table: Observations,
    spans: list[Span | None],
    keys: list[Dimension],
    adds_up: bool,
    options: ReadOptions,
    log: Log,
) -> list[Series]:
    """One series for each combination of keys, in the order of the file."""
    size = len(table.values)
    dashes = _report_gaps(table, options, log)
    group = combined(keys, size)
    firsts = np.unique(group, return_index=True)[1]
    series = [
        Series({d: d.categories[d.codes[first]] for d in table.dimensions})
        for first in firsts.tolist()
    ]
    blocks = combined([*keys, table.measure], size)
    order = np.argsort(blocks, kind="stable")
    for block in np.split(order, np.flatnonzero(np.diff(blocks[order])) + 1):
        checkpoint()
        one = series[group[block[0]]]
        ages = [span for code in table.age.codes[block].tolist() if (span := spans[code])]
        values, rows = table.values[block].tolist(), table.rows[block].tolist()
        figures = dict(zip(ages, values, strict=True))
        if len(figures) < len(ages):
            figures = _add(ages, values) if adds_up else _once(ages, values, rows, one, keys, log)
        measure = table.measure.categories[table.measure.codes[block[0]]]
        if dashes[block].any():
            dashed = [(a, r) for a, r, dash in zip(ages, rows, dashes[block], strict=True) if dash]
            _settle_dashes(figures, dashed, measure, log)
        one.figures[measure] = {age: value for age, value in figures.items() if value == value}
        one.rows.update(zip(ages, rows, strict=True))
    starts = np.lexsort((firsts, table.rows[firsts]))
    return [series[i] for i in starts.tolist()]


def _report_gaps(table: Observations, options: ReadOptions, log: Log) -> Mask:
    """Log the cells without a number, and return where the dashes are that may be zeros."""
    gaps = np.flatnonzero(np.isnan(table.values))
    cells = table.cells[gaps].tolist()
    kinds = {
        cell: "dash" if is_dash(cell) and options.dash != "missing"
        else "missing" if is_missing(cell) else "unreadable"
        for cell in dict.fromkeys(cells)
    }  # fmt: skip
    kind_of = np.array([kinds[cell] for cell in cells], dtype=object)
    for code in ("missing", "unreadable"):
        examples = (cell for cell, kind in kinds.items() if kind == code)
        log.set_aside(code, table.rows[gaps[kind_of == code]].tolist(), examples)
    if len(unreadable := gaps[kind_of == "unreadable"]):
        more = f", nor are {len(unreadable) - 1:,} more cells" if len(unreadable) > 1 else ""
        log.warn(
            Code.UNREADABLE_CELLS,
            f"'{table.cells[unreadable[0]][:40]}' in row {table.rows[unreadable[0]] + 1} is not a "
            f"number{more}. Such cells were left out: correct them to have them used.",
        )
    dashes = np.zeros(len(table.values), dtype=bool)
    dashes[gaps[kind_of == "dash"]] = True
    if options.dash == "zero":
        table.values[dashes] = 0
        dashes[:] = False
    return dashes


def _settle_dashes(
    figures: Figures, dashed: list[tuple[Span, int]], measure: str, log: Log
) -> None:
    """Offices write a dash for none and for not known. Only next to small figures is it none."""
    known = sorted((age.bounds, value) for age, value in figures.items() if value == value)
    small = max(0.15 * max((value for _, value in known), default=0), 5 * (measure == "births"))
    for age, row in dashed:
        before = [value for bounds, value in known if bounds < age.bounds][-1:]
        after = [value for bounds, value in known if bounds > age.bounds][:1]
        if figures[age] == figures[age]:
            continue
        if known and measure in ("rate", "births") and max(before + after, default=0) <= small:
            figures[age] = 0.0
            log.warn(
                Code.DASH_AS_ZERO,
                "A dash next to small figures was read as 0. If it stands for a figure that is "
                "not known, set `dash` to `missing`.",
            )
        else:
            log.set_aside("missing", [row], ["-"])


def _add(ages: list[Span], values: list[float]) -> Figures:
    """A sum with a missing part is missing."""
    figures: Figures = {}
    for age, value in zip(ages, values, strict=True):
        figures[age] = figures.get(age, 0.0) + value
    return figures


def _once(
    ages: list[Span],
    values: list[float],
    rows: list[int],
    series: Series,
    keys: list[Dimension],
    log: Log,
) -> Figures:
    figures: Figures = {}
    seen: dict[Span, int] = {}
    for age, value, row in zip(ages, values, rows, strict=True):
        if math.isnan(figures.get(age, math.nan)):
            figures[age], seen[age] = value, row
        elif value == figures[age]:
            log.set_aside("repeated", [row], [age.name])
            log.warn(
                Code.ROWS_REPEATED,
                "Some rows repeat an earlier one exactly, and were used once. If they are "
                "different schedules, add a column that tells them apart.",
            )
        elif not math.isnan(value):
            label = series.label(keys)
            spare = [d.name for d in series.labels if d not in keys and len(d.present()) > 1]
            raise InputError(
                f"Rows {seen[age] + 1} and {row + 1} both give age {age.name}"
                + (f" of '{label[:80]}'" if label else "")
                + ", with different figures. Keep one, or name in `key_columns` the columns that "
                + "tell the schedules apart"
                + (f", perhaps {quoted(spare)}." if spare else "."),
                "/key_columns",
            )
    return figures


def share_women(series: list[Series], keys: list[Dimension]) -> list[Series]:
    """One column of women serves every birth order, and every column of births."""
    with_women = [one for one in series if "exposure" in one.figures]
    if not with_women or all("exposure" in one.figures for one in series):
        return series

    def is_shared(key: Dimension) -> bool:
        labels = {one.labels[key] for one in with_women}
        is_all = key.role == "birth_order" and all(map(words.TOTAL.found_in, labels))
        return labels == {""} or is_all

    own = [key for key in keys if not is_shared(key)]
    women = {tuple(one.labels[key] for key in own): one for one in with_women}
    lent = set()
    for one in series:
        lender = women.get(tuple(one.labels[key] for key in own))
        if lender and "exposure" not in one.figures:
            one.figures["exposure"] = lender.figures["exposure"]
            lent.add(id(lender))
    return [one for one in series if id(one) not in lent or len(one.figures) > 1]
