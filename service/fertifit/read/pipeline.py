"""The order of the stages, from a grid of cells to its series."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.read.assemble import (
    Sheet,
    define_ages,
    doubt_women,
    figures_explained,
    gather,
    select,
    selects_ages,
    share_women,
)
from fertifit.read.formats import Grid
from fertifit.read.meaning import (
    Observations,
    Recoding,
    assign_roles,
    convert_rates,
    earlier_warnings,
    errors_under_rates,
    find_keys,
    find_totals,
    hiding_in,
    melt,
    merge_spellings,
    read_ages,
    read_figures,
    recoded,
    settle_groups,
    settle_measures,
    with_lone_totals,
    without_tallies,
    year_in_titles,
)
from fertifit.read.report import Report
from fertifit.read.structure import TableStructure, possible_structures
from fertifit.tables import TooManyRowsError
from fertifit_schemas.read_table import ReadOptions

MOST_TRIALS = 4
"""Places of the ages that are tried. By judgement: it bounds the time, and few tables have more."""


class _Trial(NamedTuple):
    """A reading with the ages in one place: its `figures_explained`, and how to finish it.

    It `is_guessed` if nothing but their shape told what its figures are.
    """

    explained: Callable[[], int]
    is_guessed: bool
    finish: Callable[[int | None], Sheet]


def read_sheet(grid: Grid, options: ReadOptions, most_rows: int | None = None) -> Sheet:
    """Read one grid. It is left as it was, so it can be read again with other options.

    If the likeliest ages give no plausible schedules, or only a guess, the other candidates are
    tried, and the one that explains most figures is kept. If none convinces, the first reading or
    refusal stands. `most_rows` is the `rows` of `TableLimits`.
    """
    likeliest, *others = possible_structures(grid, options)[:MOST_TRIALS]
    further: list[str] = []
    try:
        structure = likeliest()
        further = [n.message for n in structure.report.notices if n.code == Code.OTHER_TABLE]
        first = _interpret(structure, options)
    except InputError as error:
        if rival := _best_of(others, options):
            return rival.finish(most_rows)
        if further:
            raise InputError(" ".join([error.detail, *further]), *error.pointers) from None
        raise
    if others and (first.is_guessed or not first.explained()):
        rival = _best_of(others, options)
        if rival and not (first.explained() and rival.is_guessed):
            return rival.finish(most_rows)
    return first.finish(most_rows)


def read_again(
    sheet: Sheet, options: ReadOptions, most_rows: int | None, has_women: bool = False
) -> Sheet:
    """With the same header, body and ages, under options that give the figures another meaning."""
    return _interpret(sheet.structure, options, has_women).finish(most_rows)


def _best_of(structures: list[Callable[[], TableStructure]], options: ReadOptions) -> _Trial | None:
    trials = []
    for structure in structures:
        with suppress(InputError):
            trials.append(_interpret(structure(), options))
    return max((t for t in trials if t.explained()), key=lambda t: t.explained(), default=None)


def _interpret(structure: TableStructure, options: ReadOptions, has_women: bool = False) -> _Trial:
    # Meaning is settled on the whole table, so that a selection cannot change a guess.
    roles = without_tallies(assign_roles(structure, options), structure)
    figures = read_figures(structure, roles, options)
    melted = merge_spellings(melt(structure, roles, errors_under_rates(figures, roles)))
    table = read_ages(melted, roles, options)
    if (wider := with_lone_totals(melted, table)) is not melted:
        melted, table = wider, read_ages(wider, roles, options)
    totals = find_totals(melted, table, roles, structure, figures.decimal_mark)
    measured = settle_measures(table, totals, structure, options)
    keyed = find_keys(measured, structure, options)
    converted = convert_rates(keyed, measured.stated_per, totals, structure, options)

    def finish(most_rows: int | None) -> Sheet:
        headers = [column.name for column in roles.having("exposure")]
        for naming in (d for d in measured.table.dimensions if d.names_measures):
            headers += naming.present(measured.table.are("exposure"))
        table = settle_groups(replace(keyed, table=converted.table), options.width)
        hiding, unaged = hiding_in(table, structure, options), totals.unaged * _scale(table, melted)
        is_bare = totals.is_bare[table.serials] & table.are("births")
        if selects_ages(options):
            # Nothing tells how many of a total's births are at the ages wanted.
            unaged[table.serials[is_bare]] = 0
            table = table.without(is_bare & (table.cells == ""), "not_selected")
        elif is_bare.any():
            table = replace(table, values=np.where(is_bare, 0, table.values))
        whole = replace(keyed, table=table)
        if isinstance(options, Recoding):
            whole = recoded(whole, options)
        selection = select(whole, headers, structure.grid.totals, options, has_women)
        # The stages from here on take time for each schedule.
        if most_rows is not None and (rows := selection.rows) > most_rows:
            raise TooManyRowsError(rows, most_rows)
        found = gather(selection, hiding, unaged, options)
        found = define_ages(found, structure, keyed.age_is_reached, options)
        found = share_women(found).reporting(earlier_warnings(structure, selection.table.rows))
        doubt = Report()
        if not (options.exposure_column or options.values or roles.are_guessed):
            doubt = doubt_women(selection.table, headers, structure, selection.chosen)
        return Sheet(
            title_year=None if options.year else year_in_titles(keyed.table, structure),
            hiding=hiding,
            highest=float(np.nanmax(melted.values)),
            structure=structure,
            roles=roles.with_roles(keyed.column_roles(selection.keys)),
            decimal_mark=figures.decimal_mark,
            unit=converted.unit,
            table=selection.table,
            added_columns=figures.added_columns,
            keys=found.keys,
            series=found.series,
            values_are_guessed=measured.is_guessed,
            age_is_assumed=found.age_is_assumed,
            doubt_of_women=doubt,
            report=found.report + totals.check(selection.table) + doubt,
        )

    return _Trial(
        lambda: figures_explained(keyed, len(structure.rows.body)), measured.is_guessed, finish
    )


def _scale(table: Observations, melted: Observations) -> float:
    """What the file's births were multiplied by."""
    born = table.are("births") & (table.values > 0)
    return float(table.values[born][0] / melted.values[table.serials[born][0]]) if born.any() else 1
