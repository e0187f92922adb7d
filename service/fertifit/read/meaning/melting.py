"""The stage that brings a table of any layout to long form: one figure, with its labels, a row."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from fertifit.core.arrays import Indices
from fertifit.read.cells import age_in, beside_time, periods_in, time_in
from fertifit.read.formats import narrowed
from fertifit.read.meaning.column_roles import FERTILITY_MEASURES, KEY_ROLES, ColumnRoles
from fertifit.read.meaning.figures import Figures
from fertifit.read.meaning.observations import MOST_LABELS, Dimension, Observations, count_of
from fertifit.read.structure import Column, TableStructure
from fertifit.vocabulary import measure_in, words

SECTION = "section"
"""The name of the key that the headings of blocks make. Outer ones are `section 2` and so on."""


def melt(structure: TableStructure, roles: ColumnRoles, figures: Figures) -> Observations:
    """List the figures column by column, so that schedules keep the order of the file.

    Labels come from the key columns, the headings of blocks, each row of the header, and the
    words around the ages.
    """
    rows, values = structure.rows, [each.column for each in figures.columns]
    row_of = np.tile(np.arange(len(rows.body), dtype=np.int32), len(values))
    column_of = np.repeat(narrowed(np.arange(len(values)), len(values)), len(rows.body))
    paths = [column.levels for column in values]
    is_down = structure.axis.direction == "down"
    levels = list(map(list, zip(*(_ends_aligned(paths) if is_down else paths), strict=True)))
    if is_down:
        age = _ages_down(roles, row_of)
        if len(set(zip(*levels, strict=True))) < len(values):
            levels.append(_tell_apart(values, roles))
    else:
        age = Dimension.of("age", levels.pop(structure.age_level), column_of)

    dimensions = [
        Dimension(
            column.title,
            column.distinct,
            column.cells.codes[row_of],
            role=roles.by_position[column.position],
            column=column,
            is_given=roles.is_given(column),
        )
        for column in roles.having(*KEY_ROLES)
    ]
    slot = [*dimensions, age, Dimension("column", [""] * len(values), column_of)]
    dimensions += _headings(rows.sections, row_of, slot)
    for number, level in enumerate(levels, start=1):
        name = "column" if number == len(levels) else f"heading {number}"
        dimensions += _without_years(Dimension.of(name, level, column_of))
    dimensions += _without_years(_words_around(age))
    return Observations(
        np.concatenate([each.numbers for each in figures.columns]),
        rows.body[row_of],
        np.array([column.position for column in values], dtype=np.int32)[column_of],
        np.arange(len(row_of), dtype=np.int32),
        np.concatenate([each.cells for each in figures.columns]),
        age,
        Dimension.of("measure", [roles.by_position[c.position] for c in values], column_of),
        [dimension for dimension in dimensions if any(dimension.categories)],
        report=figures.report,
    )


def _ends_aligned(paths: list[Sequence[str]]) -> list[Sequence[str]]:
    """`Women` at the top of a header says what `Women` at its foot, under `Urban`, does."""
    ends = {path[-1] for path in paths if path}
    filled = [list(filter(None, path)) for path in paths]
    return [
        [""] * (len(path) - len(own)) + own if own and not path[-1] and own[-1] in ends else path
        for path, own in zip(paths, filled, strict=True)
    ]


def _headings(
    sections: Sequence[Sequence[str]], row_of: Indices, slot: list[Dimension]
) -> list[Dimension]:
    """The levels of headings that tell apart figures which the labels of `slot` do not.

    A block of deaths under one of births needs its heading too, whatever ages it has.
    """
    distinct, size = set(sections), len(row_of)
    needed: list[Dimension] = []
    for level in range(max(map(len, distinct)) if len(distinct) > 1 else 0):
        labels = [headings[level] if level < len(headings) else "" for headings in sections]
        name = f"{SECTION} {len(needed) + 1}" if needed else SECTION
        section = Dimension.of(name, labels, row_of)
        measures = set(map(measure_in, section.categories[:MOST_LABELS]))
        parts_measures = "other" in measures and not measures.isdisjoint(FERTILITY_MEASURES)
        if parts_measures or (
            count_of([*slot, *needed, section], size) > count_of([*slot, *needed], size)
        ):
            needed.insert(0, section)
    return [part for section in needed for part in _without_years(section)]


def _ages_down(roles: ColumnRoles, row_of: Indices) -> Dimension:
    """Each row's age, and after a tab its width, if a column gives that."""
    (ages,), widths = roles.having("age"), roles.having("width")
    if not widths:
        return Dimension("age", ages.distinct, ages.cells.codes[row_of])
    labels = [f"{age}\t{width}" for age, width in zip(ages.cells, widths[0].cells, strict=True)]
    return Dimension.of("age", labels, row_of)


def _tell_apart(values: list[Column], roles: ColumnRoles) -> list[str]:
    """Columns with the same header, or none, go by their number."""
    seen = Counter((column.name, roles.of(column)) for column in values)
    return [f"column {c.position + 1}" if seen[c.name, roles.of(c)] > 1 else "" for c in values]


def _words_around(age: Dimension) -> Dimension:
    """What else the age labels say, as in `Fertility rate, females 15 to 19 years`."""

    def rest_of(text: str) -> str:
        label = age_in(text.partition("\t")[0])
        rest = label.rest if label and not label.is_bare else ""
        as_written = re.search(re.escape(rest), text, re.IGNORECASE)
        return as_written[0] if as_written else rest

    return Dimension.of("description", list(map(rest_of, age.categories)), age.codes)


def _without_years(dimension: Dimension) -> list[Dimension]:
    """Part `Births 2020` into a dimension of years and one of the rest."""
    labels = dimension.categories
    periods = periods_in(label for label in labels if not words.COMPARISON.is_all_of(label))
    if 2 * len(periods) < len(labels):
        return [dimension]
    rests = [beside_time(label) if label in periods else label for label in labels]
    # Bare numbers that run past 2150 are more likely the codes of places.
    if len(periods) > 1 and not any(rests) and max(periods.values())[0] > 2150:
        return [dimension]
    times = [
        "" if label not in periods else time_in(label) if rest else label
        for label, rest in zip(labels, rests, strict=True)
    ]
    is_cohort = any(words.COHORT.found_in(rest) for rest in rests)
    parted = Dimension.of("cohort" if is_cohort else "year", times, dimension.codes)
    return [dimension.relabelled(rests), parted]
