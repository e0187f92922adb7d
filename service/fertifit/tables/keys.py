"""Finds the labels that tell one schedule from another."""

import re

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.tables import words
from fertifit.tables.numbers import figure_in, whole_number, year_in
from fertifit.tables.observations import Dimension, Observations, count_of
from fertifit_schemas.read_table import ColumnRole

TIME_ROLES = ("year", "cohort")
# "Year of birth" is the child's, and not the mother's, if it is later than this.
LATEST_COHORT = 2012


def name_roles(table: Observations, headings: list[str]) -> None:
    """Mark at most one dimension each as the year, the cohort and the birth order."""
    is_of_cohorts = any(re.search(r"[ck]oh?ort", words.plain(text)) for text in headings)
    is_of_cohorts &= not any(re.search(r"period|calendar", words.plain(t)) for t in headings)
    for must_be_named in (True, False):
        for dimension in table.dimensions:
            role = _role_of(dimension, must_be_named, is_of_cohorts)
            taken = {other.role for other in table.dimensions}
            if not must_be_named and taken & set(TIME_ROLES):
                break
            if role and dimension.role == "key" and role not in taken:
                dimension.role = role
    for dimension in table.dimensions:
        if dimension.role in TIME_ROLES:
            # "2020" and "2020 (p)" are one year, but two dates in a year stay apart.
            years = [str(year_in(label) or label) for label in dimension.categories]
            if len(set(years)) == len(years):
                dimension.categories = years


def _role_of(dimension: Dimension, must_be_named: bool, is_of_cohorts: bool) -> ColumnRole | None:
    name, labels = dimension.name, dimension.present()[:500]
    years = [year for label in labels if (year := year_in(label))]
    if 2 * len(years) > len(labels):
        if words.COHORT.found_in(name):
            is_explicit = words.MOTHERS.found_in(name) or re.search("ort|gener", words.plain(name))
            return "cohort" if is_explicit or max(years) <= LATEST_COHORT else "year"
        if words.YEAR.found_in(name):
            return "cohort" if is_of_cohorts and dimension.column is None else "year"
        is_other = words.CODE.found_in(name) or words.PLACE.found_in(name)
        is_bare = all(len(label) <= 6 for label in labels) and len(years) == len(labels)
        if is_bare and not must_be_named and not is_other:
            return "cohort" if is_of_cohorts else "year"
    if not must_be_named:
        return None
    if words.ORDER.found_in(name) and not re.search("previous", name, re.IGNORECASE):
        return "birth_order"
    numbers = [words.birth_order_in(label, bare=True) for label in labels if len(label) < 4]
    is_header_of_orders = dimension.column is None and numbers[:3] == [1, 2, 3] and len(labels) < 12
    return "birth_order" if is_header_of_orders and any("+" in label for label in labels) else None


def merge_spellings(table: Observations) -> None:
    """`North`, `NORTH` and `North.` are one place, unless the table has figures for each."""
    slot, size = [*table.dimensions, table.age, table.measure], len(table.values)
    for dimension in table.dimensions:
        spellings: dict[str, str] = {}
        labels = [spellings.setdefault(words.fold(c).rstrip("."), c) for c in dimension.categories]
        if len(spellings) < len(labels):
            merged = Dimension.of(dimension.name, labels, dimension.codes)
            if count_of([merged if d is dimension else d for d in slot], size) == count_of(
                slot, size
            ):
                dimension.relabel(labels)


def settle_lexis(table: Observations, ages: Array) -> tuple[Dimension | None, bool]:
    """Where year, age and cohort follow from one another, one of year and cohort is no key.

    Returns that one, and whether year minus cohort is always the age, which is then age reached.
    """
    times = {d.role: d for d in table.dimensions if d.role in TIME_ROLES}
    if len(times) < 2:
        return None, False
    year, cohort = (times[role].each(lambda text: year_in(text) or np.nan) for role in times)
    gaps = np.abs(year - cohort) - ages
    if not np.mean((gaps >= -1) & (gaps <= 1)) > 0.8:
        return None, False

    def claim(dimension: Dimension) -> tuple[bool, int]:
        return bool(dimension.column and dimension.column.is_given), -len(dimension.present())

    derived = min(times.values(), key=claim)
    table.dimensions.remove(derived)
    if derived.column:
        derived.column.role = "unused"
    return derived, bool(np.mean(gaps == 0) > 0.9)


def has_triangles(table: Observations, keys: list[Dimension], derived: Dimension) -> bool:
    """Whether each year and age is split between two cohorts, whose counts must be added."""
    slot, size = [*keys, table.age, table.measure], len(table.values)
    if count_of([*slot, derived], size) == count_of(slot, size):
        return False
    if table.are("rate").any():
        raise InputError(
            "The rates are for Lexis triangles, two to each year and age, which cannot be merged "
            "without their women. Send rates by year and age, or births and women by triangle."
        )
    return True


def choose_keys(table: Observations, only_given: bool) -> list[Dimension]:
    """The dimensions that make a schedule's label. Flags, codes and row numbers are left out."""
    size = len(table.values)
    if only_given:
        return _in_label_order(
            [
                d
                for d in table.dimensions
                if (d.column.is_given if d.column else d.role != "key" or len(d.present()) > 1)
            ]
        )
    counts = {dimension: len(dimension.present()) for dimension in table.dimensions}
    has_ages = len(table.age.present()) > 1
    keys = [
        dimension
        for dimension, count in counts.items()
        if dimension.role != "key"
        or (count > 1 and not (has_ages and count_of([dimension, table.age], size) == count))
    ]
    if len(keys) > 40:
        raise InputError(
            "Too many columns could be keys. Name them in `key_columns`.", "/key_columns"
        )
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
    return _in_label_order([dimension for dimension in table.dimensions if dimension in keys])


def twins_of(key: Dimension, table: Observations, keys: list[Dimension]) -> list[Dimension]:
    """The columns that say the same as a key, such as its code."""
    if key.role != "key":
        return []
    is_constant = len(key.present()) == 1
    return [
        other
        for other in table.dimensions
        if other.column and other not in keys and (_is_place(other) or not is_constant)
        if are_twins(key, other, len(table.values))
    ]


def are_twins(one: Dimension, other: Dimension, size: int) -> bool:
    return len(one.present()) == len(other.present()) == count_of([one, other], size)


def _is_code(dimension: Dimension) -> bool:
    labels = dimension.present()[:50]
    return words.CODE.found_in(dimension.name) or all(
        figure_in(label) or re.fullmatch(r"[A-Z\d_.-]{1,12}", label) for label in labels
    )


def _is_place(dimension: Dimension) -> bool:
    return dimension.column is not None and words.PLACE.found_in(dimension.name)


def _always_matters(dimension: Dimension) -> bool:
    """Two places are two schedules, even if their ages happen not to overlap."""
    defines_age = any(map(words.age_definitions_in, dimension.present()[:50]))
    is_named = not any(whole_number(label) is not None for label in dimension.present()[:50])
    return defines_age or (_is_place(dimension) and is_named)


def _in_label_order(keys: list[Dimension]) -> list[Dimension]:
    order = ("key", *TIME_ROLES, "birth_order")
    return sorted(keys, key=lambda key: order.index(key.role))
