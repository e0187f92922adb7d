"""Reads one grid from start to end."""

from dataclasses import dataclass

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.tables import measures, sexes, shapes, units, words
from fertifit.tables.age_axis import find_age_axis
from fertifit.tables.age_groups import Span, spans_of
from fertifit.tables.age_labels import non_age_kind
from fertifit.tables.columns import KEY_ROLES, VALUE_ROLES, Column, columns_of
from fertifit.tables.figures import read_figures
from fertifit.tables.grid import Grid, quoted
from fertifit.tables.keys import (
    choose_keys,
    has_triangles,
    merge_spellings,
    name_roles,
    settle_lexis,
    twins_of,
)
from fertifit.tables.log import Log
from fertifit.tables.numbers import DecimalMark
from fertifit.tables.observations import Dimension, Observations, melt
from fertifit.tables.outline import Outline, outline_of
from fertifit.tables.ragged import check_lengths, make_room_for_row_names
from fertifit.tables.roles import assign_roles
from fertifit.tables.selection import dimensions_to_add, leave_out_men, select
from fertifit.tables.series import Series, gather, share_women
from fertifit_schemas.common import AgeDefinition
from fertifit_schemas.read_table import FileUnit, ReadOptions

# Titles and notes beyond this many are not searched for the unit or the definition of age.
MOST_TEXTS = 50
MOST_AGE_GROUPS = 300


@dataclass
class Sheet:
    """The series of one table, and how they were found."""

    name: str
    grid: Grid
    outline: Outline
    columns: list[Column]
    decimal_mark: DecimalMark
    unit: FileUnit | None
    # The dimensions that make a label, and the codes or names that go with them.
    keys: list[Dimension]
    twins: dict[Dimension, list[Dimension]]
    series: list[Series]
    log: Log

    def has(self, measure: str) -> bool:
        return any(one.figures.get(measure) for one in self.series)


def read_sheet(name: str, grid: Grid, options: ReadOptions) -> Sheet:
    log = Log(list(grid.notices))
    outline, columns = _lay_out(grid, options, log)
    values = [column for column in columns if column.role in VALUE_ROLES]
    if not values:
        raise InputError("No column of figures is left. Check the options.", "/value_columns")
    numbers, mark = read_figures(values, grid, options.decimal_mark, options.values == "rates", log)
    sexes.add_boys_and_girls(values, numbers, options.dash != "missing", log)
    table = melt(columns, values, numbers, outline)
    spans = _read_ages(table, columns, options, log)

    # Everything is settled on the whole table, so that a selection cannot change a guess.
    titles = [*outline.titles[::-1][:MOST_TEXTS], name]
    constants = _settle_measures(table, spans, titles, options, log)
    if not options.exposure_column:
        sexes.doubt_sexes(table, titles, log)
    per = units.stated_scales(table, titles)
    measures.part_measures_from_keys(table)
    merge_spellings(table)
    name_roles(table, [*titles, *constants, *(grid.rows[i][0] for i in outline.header)])
    derived, is_reached = settle_lexis(table, _ages(table, spans))
    keys = choose_keys(table, only_given=bool(options.key_columns))
    twins = {key: twins_of(key, table, keys) for key in keys}
    notes = outline.notes[:MOST_TEXTS]
    unit = units.convert_rates(table, per, keys, [*titles, *notes], options.unit, log)
    adds_up = derived is not None and has_triangles(table, keys, derived)

    selected = select(table, _ages(table, spans), options.select, log)
    added = dimensions_to_add(table, options.add_up)
    leave_out_men(table, selected + added, log)
    _require_figures(table)
    keys = [key for key in keys if not {key, *twins[key]} & set(added)]
    series = gather(table, spans, keys, adds_up or bool(added), options, log)
    # A note may run over two lines.
    notes = [" ".join(notes[i : i + 2]) for i in range(len(notes))]
    sources = [[outline.axis.name], ["reached"] if is_reached else [], titles, notes]
    _define_ages(series, sources, options.age_definition, log)
    _note_roles(table, keys, twins)
    series = share_women(series, keys)
    return Sheet(name, grid, outline, columns, mark, unit, keys, twins, series, log)


def _lay_out(grid: Grid, options: ReadOptions, log: Log) -> tuple[Outline, list[Column]]:
    if options.header_row and options.header_row >= len(grid.rows):
        message = f"The table ends at row {len(grid.rows)}. Give an earlier row."
        raise InputError(message, "/header_row")
    make_room_for_row_names(grid)
    outline = outline_of(grid, find_age_axis(grid, options), options.header_row, log)
    if not outline.body:
        raise InputError("The table has no rows of figures. Check `header_row`.", "/header_row")
    check_lengths(grid, outline, log)
    columns = columns_of(grid, outline, options)
    assign_roles(columns, outline, grid.is_cube, log)
    if outline.axis.direction == "down":
        shapes.name_columns_by_content(columns, options, log)
    return outline, [c for c in columns if c.name or any(c.distinct) or c.role == "age"]


def _settle_measures(
    table: Observations, spans: list[Span | None], titles: list[str], options: ReadOptions, log: Log
) -> list[str]:
    """Returns the labels that hold for the whole table, which say as much as its titles."""
    hints = measures.read_measures_from_labels(table, log)
    _require_figures(table)
    constants = [labels[0] for d in table.dimensions if len(labels := d.present()) == 1]
    context = [*hints[:MOST_TEXTS], *constants, *titles]
    shapes.settle_unnamed(table, _ages(table, spans), context, options, log)
    return constants


def _read_ages(
    table: Observations, columns: list[Column], options: ReadOptions, log: Log
) -> list[Span | None]:
    width = next((column for column in columns if column.role == "width"), None)
    gives_last_age = width is not None and words.UPPER_AGE.found_in(width.name)
    spans = spans_of(table.age.categories, options.width, gives_last_age, log)
    kinds = {
        label: "" if span else _kind_of(label.partition("\t")[0])
        for label, span in zip(table.age.categories, spans, strict=True)
    }
    for kind in ("total", "unknown_age", "other_measure", "not_an_age"):
        table.set_aside(table.age.each(kinds.get) == kind, kind, table.age, log)
    if strays := log.examples("not_an_age"):
        log.warn(
            Code.LABELS_NOT_AGES,
            f"Rows labelled {quoted(strays)} have figures but no age, and were left out. If they "
            "are ages, write them as 15, 15-19, <15 or 45+.",
        )
    # From here on an age is its span, however it was written.
    by_name = {span.name if span else "": span for span in spans}
    if len(by_name) > MOST_AGE_GROUPS:
        message = f"The table has over {MOST_AGE_GROUPS} different age groups. Check `age_column`."
        raise InputError(message, "/age_column")
    table.age.relabel([span.name if span else "" for span in spans])
    return list(by_name.values())


def _kind_of(label: str) -> str:
    return non_age_kind(label) or ("other_measure" if words.measure_in(label) else "not_an_age")


def _ages(table: Observations, spans: list[Span | None]) -> Array:
    """Each figure's first age; for a group open below, its last."""
    firsts = [0 if not s else s.bounds[1] - 1 if s.first is None else s.first for s in spans]
    return np.array(firsts, dtype=float)[table.age.codes]


def _require_figures(table: Observations) -> None:
    if np.isnan(table.values).all():
        raise InputError(
            "No age has a figure: the cells are empty, marked as missing or not numbers. Check "
            "the file, `select`, and the column named in `rate_column`.",
            "/rate_column",
        )


def _define_ages(
    series: list[Series], texts: list[list[str]], given: AgeDefinition | None, log: Log
) -> None:
    """`texts` are the places that may define age, the nearest first."""
    said = ({kind for text in group for kind in words.age_definitions_in(text)} for group in texts)
    stated = next(filter(None, said), set())
    default: AgeDefinition = "reached" if stated == {"reached"} else "completed"
    by_label: dict[str, set[AgeDefinition]] = {}
    is_assumed = False
    for one in series:
        own: set[AgeDefinition] = set()
        for label in one.labels.values():
            if label not in by_label:
                by_label[label] = words.age_definitions_in(label)
            own |= by_label[label]
        is_assumed |= len(own) != 1 and len(stated) != 1
        one.age_definition = given or (own.pop() if len(own) == 1 else default)
    if is_assumed and not given:
        log.age_is_assumed = True
        if stated:
            log.warn(
                Code.AGE_DEFINITION_UNCLEAR,
                "The file mentions both completed age and age reached in the year; completed age "
                "was taken. If that is wrong, set `age_definition` to `reached`.",
            )


def _note_roles(
    table: Observations, keys: list[Dimension], twins: dict[Dimension, list[Dimension]]
) -> None:
    used = {dimension for key in keys for dimension in (key, *twins[key])}
    for dimension in table.dimensions:
        if dimension.column and dimension.column.role in KEY_ROLES:
            dimension.column.role = dimension.role if dimension in used else "unused"
