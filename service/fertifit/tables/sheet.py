"""Reads one grid from start to end."""

from dataclasses import dataclass

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.tables import measures, shapes, units, words
from fertifit.tables.age_axis import find_age_axis
from fertifit.tables.age_groups import Span, spans_of
from fertifit.tables.age_labels import non_age_kind
from fertifit.tables.columns import KEY_ROLES, VALUE_ROLES, Column, columns_of
from fertifit.tables.figures import read_figures
from fertifit.tables.grid import Grid, quoted
from fertifit.tables.keys import are_twins, choose_keys, merge_spellings, name_roles, settle_lexis
from fertifit.tables.log import Log
from fertifit.tables.numbers import DecimalMark
from fertifit.tables.observations import Dimension, Observations, count_of, melt
from fertifit.tables.outline import Outline, outline_of
from fertifit.tables.ragged import check_lengths, make_room_for_row_names
from fertifit.tables.roles import assign_roles
from fertifit.tables.selection import dimensions_named, leave_out_men, select
from fertifit.tables.series import Series, gather, share_women
from fertifit_schemas.common import AgeDefinition
from fertifit_schemas.read_table import FileUnit, ReadOptions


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
    if (options.header_row or 0) >= len(grid.rows) > 0:
        raise InputError(
            f"The table ends at row {len(grid.rows)}. Give an earlier one.", "/header_row"
        )
    make_room_for_row_names(grid)
    outline = outline_of(grid, find_age_axis(grid, options), options.header_row, log)
    if not outline.body:
        raise InputError("The table has no rows of figures. Check `header_row`.", "/header_row")
    check_lengths(grid, outline, log)
    columns = columns_of(grid, outline, options)
    assign_roles(columns, outline, grid.is_cube, log)
    columns = [
        column for column in columns if column.name or any(column.distinct) or column.role == "age"
    ]
    if outline.axis.direction == "down":
        shapes.name_columns_by_content(columns, options, log)
    values = [column for column in columns if column.role in VALUE_ROLES]
    if not values:
        raise InputError("No column of figures is left. Check the options.", "/value_columns")
    numbers, mark = read_figures(values, grid, options.decimal_mark, options.values == "rates", log)
    table = melt(columns, values, numbers, outline)

    spans = _read_ages(table, columns, options, log)
    hints = measures.read_measures_from_labels(table, log)
    _require_figures(table)
    constants = [labels[0] for d in table.dimensions if len(labels := d.present()) == 1]
    titles = [*outline.titles[::-1][:30], name]
    context = [*hints[:4], *(t for t in (*constants, *titles) if words.measure_in(t))]
    shapes.settle_unnamed(table, _ages(table, spans), context, options, log)
    per = units.stated_scales(table, titles)
    measures.part_measures_from_keys(table)

    merge_spellings(table)
    corner = [grid.rows[i][0] for i in outline.header]
    name_roles(table, [*titles, *corner, *constants])
    derived, is_reached = settle_lexis(table, _ages(table, spans))
    keys = choose_keys(table, only_given=bool(options.key_columns))
    unit = units.convert_rates(table, per, keys, [*titles, *outline.notes[:60]], options.unit, log)
    size = len(table.values)
    twins = {key: _twins_of(key, table, keys) for key in keys}
    has_triangles = derived is not None and _has_triangles(table, keys, derived, size)

    leave_out_men(
        table,
        [*select(table, _ages(table, spans), options.select, log), *_added(table, options)],
        log,
    )
    _require_figures(table)
    keys = _keys_left(table, keys, twins, options)
    series = gather(table, spans, keys, has_triangles or bool(options.add_up), options, log)
    texts = [
        [outline.axis.name],
        ["reached"] * is_reached,
        titles,
        [" ".join(outline.notes[i : i + 2]) for i in range(min(len(outline.notes), 60))],
    ]
    _define_ages(series, texts, options.age_definition, log)
    _note_roles(table, keys, twins)
    return Sheet(
        name, grid, outline, columns, mark, unit, keys, twins, share_women(series, keys), log
    )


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
            "labels_not_ages",
            f"Rows labelled {quoted(strays)} have figures but no age, and were left out. If they "
            "are ages, write them as 15, 15-19, <15 or 45+.",
        )
    return spans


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


def _twins_of(key: Dimension, table: Observations, keys: list[Dimension]) -> list[Dimension]:
    is_constant = len(key.present()) == 1
    return [
        other
        for other in table.dimensions
        if other not in keys and key.role == "key" and other.column
        and (not is_constant or words.PLACE.found_in(other.name))
        and are_twins(key, other, len(table.values))
    ]  # fmt: skip


def _has_triangles(
    table: Observations, keys: list[Dimension], derived: Dimension, size: int
) -> bool:
    slot = [*keys, table.age, table.measure]
    if count_of([*slot, derived], size) == count_of(slot, size):
        return False
    if table.are("rate").any():
        raise InputError(
            "The rates are for Lexis triangles, two to each year and age, which cannot be merged "
            "without their women. Send rates by year and age, or births and women by triangle."
        )
    return True


def _added(table: Observations, options: ReadOptions) -> list[Dimension]:
    return [d for name in options.add_up for d in dimensions_named(name, table, "/add_up")]


def _keys_left(
    table: Observations,
    keys: list[Dimension],
    twins: dict[Dimension, list[Dimension]],
    options: ReadOptions,
) -> list[Dimension]:
    added = _added(table, options)
    if added and table.are("rate", "weight").any():
        raise InputError(
            "Rates cannot be added up. Send births and women, and name any column of rates in "
            "`ignore_columns`.",
            "/add_up",
        )
    for dimension in added:
        labels = dimension.present()
        if len(labels) > 1 and (
            totals := [t for t in labels if words.TOTAL.found_in(t) or t == "T"]
        ):
            raise InputError(
                f"'{dimension.name}' has a total, {quoted(totals, 1)}, which would be counted "
                "twice. Choose the total, or the parts to add, with `select`.",
                "/add_up",
            )
    return [key for key in keys if not any(d in added for d in (key, *twins[key]))]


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
        log.findings.append("Where the file does not define age, it was taken as completed years.")
        if stated:
            log.warn(
                "age_definition_unclear",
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
