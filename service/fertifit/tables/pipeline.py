"""The order of the stages, from a grid of cells to its series."""

from fertifit.tables.assemble import Sheet, define_ages, gather, select, share_women
from fertifit.tables.formats import Grid
from fertifit.tables.meaning import (
    assign_roles,
    convert_rates,
    find_keys,
    melt,
    read_ages,
    read_figures,
    settle_measures,
    without_tallies,
)
from fertifit.tables.structure import find_structure
from fertifit_schemas.read_table import ReadOptions


def read_sheet(grid: Grid, options: ReadOptions) -> Sheet:
    """Read one grid. It is left as it was, so it can be read again with other options."""
    structure = find_structure(grid, options)
    # Meaning is settled on the whole table, so that a selection cannot change a guess.
    roles = without_tallies(assign_roles(structure, options), structure)
    figures = read_figures(grid, roles, options)
    table = melt(structure, roles, figures)
    table = read_ages(table, roles, options)
    measured = settle_measures(table, structure, options)
    keyed = find_keys(measured, structure, options)
    converted = convert_rates(keyed, measured.stated_per, structure, options)

    selection = select(converted.table, keyed, options)
    found = gather(selection, options)
    found = define_ages(found, structure, keyed.age_is_reached, options)
    found = share_women(found)
    return Sheet(
        structure=structure,
        roles=roles.with_roles(keyed.column_roles(selection.keys)),
        decimal_mark=figures.decimal_mark,
        unit=converted.unit,
        keys=found.keys,
        series=found.series,
        values_are_guessed=measured.is_guessed,
        age_is_assumed=found.age_is_assumed,
        report=found.report,
    )
