"""Cells without a number: missing, unreadable, or a dash that may mean none."""

import math
from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Mask
from fertifit.core.notices import Code
from fertifit.data import Values, as_cells
from fertifit.read.cells import is_dash, is_missing
from fertifit.read.meaning import Hiding, Observations, Span, in_counted_series
from fertifit.read.report import Reason, Report
from fertifit_schemas.read_table import ReadOptions

SMALL_SHARE, FEW_BIRTHS = 0.15, 5
"""A figure is small up to this share of its schedule's highest, or this many births. By judgement:
a true 0 occurs only in the tails of a schedule, or among very few births."""


def sort_gaps(
    table: Observations, hiding: Hiding, options: ReadOptions
) -> tuple[Observations, Mask, Values]:
    """Report the cells without a number.

    Gives too where the dashes are that may be zeros, and if any count is hidden, each figure's
    range or None.
    """
    is_gap, of_births = np.isnan(table.values), table.are("births")
    gaps = np.flatnonzero(is_gap & of_births)
    # Births that are left blank beside their rate are not hidden.
    gaps = gaps[~np.isin(table.rows[gaps], table.rows[~is_gap & table.are("rate")])]
    if hiding.nil is not None:
        # Without its women, or in a year with no figure at all, an empty cell is no zero.
        is_lost = np.isin(table.rows[gaps], table.rows[is_gap & table.are("exposure")])
        is_lost |= ~in_counted_series(table)[gaps]
        gaps = gaps[~(is_lost & (table.cells[gaps] == hiding.nil))]
    # Where hidden counts have a mark of their own, a dash is not one of them.
    dash_is_zero = options.dash == "zero" or (options.dash is None and hiding.has_marks)
    stated = {
        cell: None if dash_is_zero and is_dash(cell) else hiding.of_cell(cell)
        for cell in set(table.cells[gaps].tolist())
    }
    ranges = np.full(table.size if any(stated.values()) else 0, None)
    if len(ranges):
        ranges[gaps] = as_cells([stated[cell] for cell in table.cells[gaps].tolist()])
        is_hidden = ranges.astype(bool)
        # The rate of a hidden count, and perhaps its women, are hidden with it.
        is_gap &= ~(is_hidden | (~of_births & np.isin(table.rows, table.rows[is_hidden])))
    gaps = np.flatnonzero(is_gap)
    cells = table.cells[gaps].tolist()
    kinds = {
        cell: "dash" if is_dash(cell) and options.dash != "missing"
        else "missing" if is_missing(cell) else "unreadable"
        for cell in dict.fromkeys(cells)
    }  # fmt: skip
    kind_of = np.array([kinds[cell] for cell in cells], dtype=object)
    reasons: tuple[Reason, ...] = ("missing", "unreadable")
    for reason in reasons:
        rows = table.rows[gaps[kind_of == reason]].tolist()
        examples = (cell for cell, kind in kinds.items() if kind == reason)
        table = table.reporting(Report.leaving_out(reason, rows, examples))
    if len(unreadable := gaps[kind_of == "unreadable"]):
        more = f", nor are {len(unreadable) - 1:,} more cells" if len(unreadable) > 1 else ""
        table = table.noting(
            Code.UNREADABLE_CELLS,
            f"'{table.cells[unreadable[0]][:40]}' in row {table.rows[unreadable[0]] + 1} is not a "
            f"number{more}. Such cells were left out: correct them to have them used.",
        )
    dashes = np.zeros(table.size, dtype=bool)
    dashes[gaps[kind_of == "dash"]] = True
    zeros = dashes & dash_is_zero & (of_births | (options.dash == "zero"))
    if zeros.any():
        table = replace(table, values=np.where(zeros, 0.0, table.values))
    return table, dashes & ~zeros, ranges


def settle_dashes(
    figures: dict[Span, float], dashed: list[tuple[Span, int]], measure: str
) -> tuple[dict[Span, float], Report]:
    """One series' figures, with 0 for each dash between small figures. Others stay missing.

    Offices write a dash both for none and for not known. `dashed` has the age and the row of each.
    """
    known = sorted((age.bounds, value) for age, value in figures.items() if not math.isnan(value))
    highest = max((value for _, value in known), default=0)
    small = max(SMALL_SHARE * highest, FEW_BIRTHS if measure == "births" else 0)
    zeros: dict[Span, float] = {}
    missing = []
    for age, row in dashed:
        if not math.isnan(figures[age]):
            continue
        before = [value for bounds, value in known if bounds < age.bounds][-1:]
        after = [value for bounds, value in known if bounds > age.bounds][:1]
        if known and measure in ("rate", "births") and max(before + after, default=0) <= small:
            zeros[age] = 0.0
        else:
            missing.append(row)
    report = Report.leaving_out("missing", missing, ["-"])
    if zeros:
        report += Report.of(
            Code.DASH_AS_ZERO,
            "A dash next to small figures was read as 0. If it stands for a figure that is "
            "not known, set `dash` to `missing`.",
        )
    return {**figures, **zeros}, report
