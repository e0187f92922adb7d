"""Leaves out what the caller did not select, and what concerns men."""

import re

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.tables import words
from fertifit.tables.grid import quoted
from fertifit.tables.keys import are_twins
from fertifit.tables.log import Log
from fertifit.tables.measures import is_sex
from fertifit.tables.numbers import whole_number
from fertifit.tables.observations import Dimension, Observations

_ALIASES = {"order": "birth order"}


def dimensions_named(name: str, table: Observations, pointer: str) -> list[Dimension]:
    """By header, or by role: `year` finds the years under any header."""
    wanted = _ALIASES.get(words.plain(name), words.plain(name))
    found = [
        dimension
        for dimension in table.dimensions
        if words.plain(name) == words.plain(dimension.name)
        or words.plain(name) == words.plain(dimension.name.partition(":")[0])
        or (dimension.role != "key" and wanted == words.plain(dimension.role))
    ]
    if not found:
        names = [d.name for d in table.dimensions if len(d.present()) > 1 or d.role != "key"]
        on_offer = f"The keys are {quoted(names, 20)}." if names else "The table has no keys."
        raise InputError(f"There is no key '{name[:60]}'. {on_offer}", pointer)
    return found


def select(table: Observations, ages: Array, terms: list[str], log: Log) -> list[Dimension]:
    """Apply the terms, and return the dimensions that they spoke of."""
    wanted: dict[str, Mask] = {}
    used: list[Dimension] = []
    for term in terms:
        name, equals, value = (part.strip() for part in term.partition("="))
        if not equals:
            raise InputError("Write each selection as key=value, such as year=2000.", "/select")
        if words.plain(name) == "age":
            first, last = _range_in(value) or (1, 0)
            matches = (ages >= first) & (ages <= last)
            if not matches.any():
                raise InputError("No age is in that range. Write it as age=15..49.", "/select")
        else:
            named = dimensions_named(name, table, "/select")
            matches = _matches(value, named, table)
            used += named
            name = named[0].name
        wanted[name] = wanted.get(name, matches) | matches
    if wanted:
        kept = np.all(list(wanted.values()), axis=0)
        if not kept.any():
            raise InputError("No row matches all of the selections. Drop one.", "/select")
        table.set_aside(~kept, "not_selected", None, log)
    return used


def _range_in(value: str) -> tuple[int, int] | None:
    match = re.fullmatch(r"(\d{1,9})(?: ?(?:\.\.|-|:) ?(\d{1,9}))?", value)
    return (int(match[1]), int(match[2] or match[1])) if match else None


def _matches(value: str, named: list[Dimension], table: Observations) -> Mask:
    folded, bounds = words.fold(value), _range_in(value)

    def is_equal(label: str) -> bool:
        return folded in (words.fold(label), *map(words.fold, label.split(": ", 1)))

    def is_in_range(label: str) -> bool:
        number = whole_number(label.rstrip("+"))
        return bounds is not None and number is not None and bounds[0] <= number <= bounds[1]

    size = len(table.values)
    # A code selects under the name of its label, and a label under the name of its code.
    twins = [d for d in table.dimensions if d not in named and are_twins(d, named[0], size)]
    for candidates in (named, twins):
        for test in (value.__eq__, is_equal, is_in_range):
            for dimension in candidates:
                if (matches := dimension.each(test)).any():
                    return matches
    on_offer = quoted(named[0].present(), 12)
    raise InputError(f"'{named[0].name}' is never '{value[:60]}'. It takes {on_offer}.", "/select")


def dimensions_to_add(table: Observations, names: list[str]) -> list[Dimension]:
    added = [dimension for name in names for dimension in dimensions_named(name, table, "/add_up")]
    if added and table.are("rate", "weight").any():
        raise InputError(
            "Rates cannot be added up. Send births and women, and name any column of rates in "
            "`ignore_columns`.",
            "/add_up",
        )
    for dimension in added:
        labels = dimension.present()
        totals = list(filter(_is_total, labels))
        if totals and len(labels) > 1:
            raise InputError(
                f"'{dimension.name}' has a total, {quoted(totals, 1)}, which would be counted "
                "twice. Choose the total, or the parts to add, with `select`.",
                "/add_up",
            )
        if is_sex(dimension) and table.are("exposure").any() and len(labels) > 1:
            raise InputError("Men cannot be added to women. Leave out this key.", "/add_up")
    return added


def _is_total(label: str) -> bool:
    return words.TOTAL.found_in(label) or label in ("T", "_T")


def leave_out_men(table: Observations, selected: list[Dimension], log: Log) -> None:
    for dimension in table.dimensions:
        labels = dimension.present()
        if dimension in selected or len(labels) > 12:
            continue
        if any(map(words.MOTHERS.is_all_of, labels)):
            table.set_aside(dimension.each(words.FATHERS.is_all_of), "men", dimension, log)
        elif is_sex(dimension):
            _keep_women(table, dimension, log)


def _is_female(label: str) -> bool:
    is_both = words.MALE.found_in(label) or words.TOTAL.is_all_of(label)
    is_code = label.upper() in ("F", "W", "K", "GESW")
    return not is_both and (is_code or words.FEMALE.found_in(label))


def _keep_women(table: Observations, sex: Dimension, log: Log) -> None:
    """In births the sex is the child's, so all are kept; elsewhere it is the parent's."""
    labels = sex.present()
    if table.are("births").any() or re.search("child|kind|enfant|barn", words.plain(sex.name)):
        has_total = any(map(_is_total, labels))
        if len(labels) > 1 and not has_total and any(map(_is_female, labels)):
            log.warn(
                Code.BIRTHS_BY_SEX,
                "Births of boys and of girls are in separate schedules. To have all births, name "
                f"'{sex.name}' in `add_up`.",
            )
        elif len(labels) > 1 and has_total and table.are("exposure").any():
            log.warn(
                Code.BIRTHS_BY_SEX,
                f"The schedules are by '{sex.name}', and one sex alone does not give fertility. "
                "Choose the births of both sexes with `select`, and check that they are divided "
                "by women alone.",
            )
    elif any(map(_is_female, labels)):
        table.set_aside(~sex.each(_is_female), "men", sex, log)
    elif table.are("exposure").all():
        log.warn(
            Code.WOMEN_NOT_IDENTIFIED,
            f"It is not clear which of {quoted(labels)} in '{sex.name}' are women. Choose them "
            "with `select`, or send a table of women.",
        )
