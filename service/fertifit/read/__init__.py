"""From offices' files and frames to schedules.

A file goes through these stages, in this order. Each returns a new, frozen value and changes none
that it is given. Notices, findings and the rows set aside travel in that value's `Report`.

    formats/    open_file        bytes to a Grid of cells for each sheet
    structure/  possible_structures
                                 TableStructure: the ages, header, body, titles and columns
    meaning/    assign_roles     ColumnRoles: what each column holds
                read_figures     Figures: numbers, under their decimal mark
                melt             Observations: one figure a row, with all its labels
                read_ages        the same, with an age group for each figure
                find_totals      StatedTotals: the file's own totals, beside our sums
                settle_measures  Measured: rates, births or women
                find_keys        Keyed: the labels that tell schedules apart
                convert_rates    Converted: rates per woman
                settle_groups    the same, with the age groups that each schedule's figures show
    assemble/   select           Selection: what the caller wants, without men
                gather           SeriesSet: the figures of each schedule by age
                define_ages      the same, as completed age or age reached
                share_women      the same, with one column of women lent to several of births
                join_women       a Sheet with the women of a second table, if there is one
                make_schedules   Assembled: the schedules
                over_the_same_years
                                 the same, with woman-years for all the years of the births
                check_schedules  the same, with the warnings of the checks

`pipeline.read_sheet` runs those from `possible_structures` to `share_women` on one grid,
`sheet_choice` compares the sheets so read, and `reader.read_table` does the rest.
All stages read single cells with cells/, and know words only from `vocabulary`.
"""

from fertifit.read.assemble import only_population, time_field
from fertifit.read.cells import year_in
from fertifit.read.formats import Grid, grid_of_columns, gunzip, plain_value, value_text
from fertifit.read.labels import without_times
from fertifit.read.meaning import NoTotalError
from fertifit.read.reader import read_table
from fertifit.read.records import records_in
from fertifit.read.regions import regions_in, regions_of_history, with_groups
from fertifit.read.source import Source
from fertifit.read.structure import names_ages
from fertifit.read.uses import (
    SeveralFoundError,
    fertility_in,
    of_these_women,
    only_schedule,
    only_series,
    population_fields,
    population_rows,
    scenarios_in,
    with_blank_years,
    with_variants_joined,
)

__all__ = [
    "Grid",
    "NoTotalError",
    "SeveralFoundError",
    "Source",
    "fertility_in",
    "grid_of_columns",
    "gunzip",
    "names_ages",
    "of_these_women",
    "only_population",
    "only_schedule",
    "only_series",
    "plain_value",
    "population_fields",
    "population_rows",
    "read_table",
    "records_in",
    "regions_in",
    "regions_of_history",
    "scenarios_in",
    "time_field",
    "value_text",
    "with_blank_years",
    "with_groups",
    "with_variants_joined",
    "without_times",
    "year_in",
]
