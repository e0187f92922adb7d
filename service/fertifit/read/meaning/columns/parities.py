"""Sorts the columns of a census's table, most of whose headers speak of children.

They may be the children of a year or of a life, of one sex or both, those who survive, or the women
who did or did not state them. A table without children ever born is left as it is.
"""

import re

import numpy as np

from fertifit.core.notices import Code
from fertifit.read.cells import year_in
from fertifit.read.meaning.column_roles import EVER_BORN, VALUE_ROLES, ColumnRoles
from fertifit.read.meaning.columns.counts import ages_by_row, numbers_by_row
from fertifit.read.meaning.sexes import is_of_daughters, sons_and_daughters
from fertifit.read.names import quoted
from fertifit.read.structure import Column
from fertifit.vocabulary import birth_order_in, measure_in, plain, unit_in, words
from fertifit_schemas.read_table import ColumnRole


def settle_parities(roles: ColumnRoles) -> ColumnRoles:
    free = [column for column in roles.having(*VALUE_ROLES) if not roles.is_given(column)]
    recent = [c for c in free if words.RECALL.found_in(c.name) and _is_of_births(c)]
    lifelong = [c for c in free if c not in recent and _is_lifelong(c, roles, bool(recent))]
    if not lifelong and not roles.having(*EVER_BORN):
        # Beside `Parity 1` and `Parity 2`, those of unknown parity are births.
        return roles.with_role("values", [c for c in free if roles.of(c) == "parity_unknown"])
    if any(map(roles.is_given, roles.having(*EVER_BORN))):
        roles, lifelong = roles.with_role("unused", lifelong), []
    roles = roles.with_roles(
        {
            **{c: "births" for c in recent if roles.of(c) == "values"},
            **{c: "mean_parity" if _is_mean(c) else "children_ever_born" for c in lifelong},
            **{c: role for c in free if (role := _other_role(c, roles))},
        }
    )
    for column in (c for c in free if words.UNKNOWN.found_in(c.name)):
        if roles.of(column) == "unused":
            roles = roles.noting(
                Code.COLUMNS_UNUSED,
                f"'{column.title}' was not used, so women who did not state their recent births "
                "count as having had none. If they are like the others, raise the births to match.",
            )
        elif words.UNKNOWN.is_all_of(column.name):
            roles = roles.noting(
                Code.COLUMNS_GUESSED,
                f"'{column.title}' was taken as the women of unstated parity. If it is something "
                "else, name it in `ignore_columns`.",
            )
    return _one_count_of_children(roles)


def _is_of_births(column: Column) -> bool:
    name = column.name
    return measure_in(name) == "births" or (
        words.CHILDREN.found_in(name) and measure_in(name) != "other"
    )


def _is_mean(column: Column) -> bool:
    return words.MEAN.found_in(column.name) or bool(unit_in(column.name))


def _is_lifelong(column: Column, roles: ColumnRoles, has_recent: bool) -> bool:
    """`Children born alive` may be those of a year or of a life. The latter grow with age.

    So do the births of a high order, and `children alive` are only those who survive.
    """
    name = column.name
    if roles.of(column) in EVER_BORN:
        return True
    is_born = words.BORN.found_in(name) or words.PARITY.is_all_of(name) or _is_mean(column)
    is_named = words.CHILDREN.found_in(name) and is_born and measure_in(name) != "other"
    if not (is_named or (has_recent and roles.of(column) == "births")):
        return False
    numbers, ages = np.fmax(numbers_by_row(column), numbers_by_row(column, 1)), ages_by_row(roles)
    young, old = (
        numbers[(ages >= first) & (ages < end) & (numbers >= 0)]
        for first, end in ((15, 25), (45, 50))
    )
    grows = bool(len(young) and len(old) and old.mean() > young.mean())
    return grows and not birth_order_in(name, bare=not unit_in(name))


def _other_role(column: Column, roles: ColumnRoles) -> ColumnRole | None:
    """For a column that has the words of births, women or parities, and is none of them."""
    name = column.name
    if words.UNKNOWN.found_in(name):
        is_recent = words.RECALL.found_in(name) or measure_in(name) == "births"
        return "unused" if is_recent else "parity_unknown"
    if roles.of(column) == "parity_unknown":
        return None
    is_of_some = words.SOME_WOMEN.found_in(name) or (
        roles.of(column) == "exposure" and words.CHILDREN.found_in(name)
    )
    # Alone, a column of married women is all that there is. The P/F ratios will tell of it.
    is_of_some &= roles.having("exposure") != [column]
    return "unused" if is_of_some or words.SURVIVAL.found_in(name) or _has_number(column) else None


def _has_number(column: Column) -> bool:
    """Whether it counts the women who have some number of children."""
    numbers = [] if unit_in(column.name) else re.findall(r"\d+", plain(column.name))
    return measure_in(column.name) in EVER_BORN and not all(map(year_in, numbers))


def _one_count_of_children(roles: ColumnRoles) -> ColumnRoles:
    """One for each column of women: all the children born alive, or else those of each sex."""
    children = [c for c in roles.having("children_ever_born") if not roles.is_given(c)]
    of_pairs = [column for pair in sons_and_daughters(roles) for column in pair]
    whole = [c for c in children if not (is_of_daughters(c) or words.BOYS.found_in(c.name))]
    whole = [column for column in whole if column not in of_pairs]
    whole = [column for column in whole if words.ALIVE.found_in(column.name)] or whole
    counts = [column for column in whole if column.is_whole]
    roles = roles.with_role("unused", [c for c in children if c not in (whole or of_pairs)])
    if len(counts) <= max(len(roles.having("exposure")), len(roles.having("births", "rate")), 1):
        return roles
    return roles.with_role("unused", counts).noting(
        Code.COLUMNS_UNUSED,
        f"Any of {quoted([column.title for column in counts])} could hold the children ever born, "
        "so none was used. Name the right one in `children_ever_born_column`.",
    )
