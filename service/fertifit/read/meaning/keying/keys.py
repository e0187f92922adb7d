"""The stage that finds the labels that tell one schedule from another."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.read.cells import figure_in, whole_number
from fertifit.read.meaning.keying.labels import part_measures_from_labels
from fertifit.read.meaning.keying.times import TIME_ROLES, name_times, settle_lexis
from fertifit.read.meaning.observations import Dimension, Observations, are_twins, count_of
from fertifit.read.meaning.quantities import Measured
from fertifit.read.structure import MOST_TEXTS, Column, TableStructure
from fertifit.vocabulary import age_definitions_in, words
from fertifit_schemas.read_table import ColumnRole, ReadOptions

MOST_KEYS = 40
"""By judgement: no table has as many, and the work of choosing grows with their square."""


@dataclass(frozen=True, eq=False)
class Keyed:
    """A table whose keys are known. Its dimensions keep their places from here on.

    Attributes:
        table: The figures, and the report so far.
        keys: The places in `table.dimensions` of those that make a label, in the label's order.
            With each go the places of its twins: the columns that say the same, such as its code.
        redundant: The column of years or of cohorts that follows from the other and the age.
        age_is_reached: Whether year - cohort shows that age is the age reached in the year.
        has_triangles: Whether each year and age is split between two cohorts.
        shares: After a recoding, by the code of each figure in the last dimension: the share of its
            old area that it stands for.
    """

    table: Observations
    keys: Mapping[int, Sequence[int]]
    redundant: Column | None
    age_is_reached: bool
    has_triangles: bool
    shares: Array | None = None

    @property
    def key_dimensions(self) -> list[Dimension]:
        """The dimensions that make a label."""
        return [self.table.dimensions[place] for place in self.keys]

    def column_roles(self, keys: Mapping[int, Sequence[int]]) -> dict[Column, ColumnRole]:
        """The final role of each column of labels, if only these of the keys are kept."""
        used = {place for key, twins in keys.items() for place in (key, *twins)}
        roles: dict[Column, ColumnRole] = {
            d.column: "measure" if d.names_measures else d.role if place in used else "unused"
            for place, d in enumerate(self.table.dimensions)
            if d.column
        }
        if self.redundant:
            roles[self.redundant] = "unused"
        return roles


def find_keys(measured: Measured, structure: TableStructure, options: ReadOptions) -> Keyed:
    """Tidy the labels, find the times among them, and keep as keys those that are needed."""
    corner = [structure.grid.rows[i][0] for i in structure.rows.header]
    table = part_measures_from_labels(measured.table)
    table = name_times(table, [*structure.titles, *measured.constants, *corner])
    derived, age_is_reached = settle_lexis(table)
    table = replace(table, dimensions=[d for d in table.dimensions if d is not derived])
    keys = _in_label_order(_given_keys(table) if options.key_columns else _needed_keys(table))
    twins = {key: _twins_of(key, table, keys) for key in keys}
    place = table.dimensions.index
    return Keyed(
        table,
        {place(key): [place(twin) for twin in twins[key]] for key in keys},
        derived.column if derived else None,
        age_is_reached,
        has_triangles=derived is not None and _tells_apart(derived, keys, table),
    )


def _given_keys(table: Observations) -> list[Dimension]:
    """The columns that the caller named, and whatever varies in the header."""
    return [
        d
        for d in table.dimensions
        if (d.is_given if d.column else d.role != "key" or len(d.present()) > 1)
    ]


def _needed_keys(table: Observations) -> list[Dimension]:
    """The times, the labels without which two figures would collide, and a lone place's name."""
    size = table.size
    counts = {dimension: len(dimension.present()) for dimension in table.dimensions}
    has_ages = len(table.age.present()) > 1
    # A label that fixes the age, as a row number does, cannot be a key.
    keys = [
        dimension
        for dimension, count in counts.items()
        if dimension.role != "key"
        or (count > 1 and not (has_ages and count_of([dimension, table.age], size) == count))
    ]
    if len(keys) > MOST_KEYS:
        raise InputError(
            "Too many columns could be keys. Name them in `key_columns`.", "/key_columns"
        )
    # Drop each that the others make needless: codes first, then those with the most labels.
    slots = count_of([*keys, table.age, table.measure], size)
    for dimension in sorted(keys, key=lambda d: (not _is_code(d), -counts[d], -keys.index(d))):
        checkpoint()
        others = [other for other in keys if other is not dimension]
        if dimension.role != "key" or count_of([*others, table.age, table.measure], size) < slots:
            continue
        has_twin = any(are_twins(dimension, other, size) for other in others if other.role == "key")
        if has_twin or not _always_matters(dimension):
            keys = others
    keys = [
        key
        for key in keys
        if key.role != "birth_order" or not all(map(words.TOTAL.found_in, key.present()))
    ]
    if not any(words.PLACE.found_in(key.name) for key in keys):
        places = [d for d, count in counts.items() if count == 1 and _is_place(d)]
        keys += sorted(places, key=_is_code)[:1]
    return [dimension for dimension in table.dimensions if dimension in keys]


def _tells_apart(dimension: Dimension, keys: list[Dimension], table: Observations) -> bool:
    """Whether the dimension separates figures that have the same keys, age and measure."""
    slot = [*keys, table.age, table.measure]
    return count_of([*slot, dimension], table.size) != count_of(slot, table.size)


def _twins_of(key: Dimension, table: Observations, keys: list[Dimension]) -> list[Dimension]:
    """The columns that say the same as a key, such as its code."""
    if key.role != "key":
        return []
    is_constant = len(key.present()) == 1
    return [
        other
        for other in table.dimensions
        if other.column and other not in keys and (_is_place(other) or not is_constant)
        if are_twins(key, other, table.size)
    ]


def _is_code(dimension: Dimension) -> bool:
    labels = dimension.present()[:MOST_TEXTS]
    return words.CODE.found_in(dimension.name) or all(
        figure_in(label) or re.fullmatch(r"[A-Z\d_.-]{1,12}", label) for label in labels
    )


def _is_place(dimension: Dimension) -> bool:
    return dimension.column is not None and words.PLACE.found_in(dimension.name)


def _always_matters(dimension: Dimension) -> bool:
    """Two places are two schedules, even if their ages happen not to overlap."""
    defines_age = any(map(age_definitions_in, dimension.present()[:MOST_TEXTS]))
    is_named = not any(
        whole_number(label) is not None for label in dimension.present()[:MOST_TEXTS]
    )
    return defines_age or (_is_place(dimension) and is_named)


def _in_label_order(keys: list[Dimension]) -> list[Dimension]:
    order = ("key", *TIME_ROLES, "birth_order")
    return sorted(keys, key=lambda key: order.index(key.role))
