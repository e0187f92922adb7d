"""Tells a census's columns of children ever born from its recent births, and from their parts."""

import re

import numpy as np

from fertifit.core.notices import Code
from fertifit.read.cells import year_in
from fertifit.read.meaning.column_roles import EVER_BORN, ColumnRoles
from fertifit.read.meaning.columns.counts import ages_by_row, numbers_by_row
from fertifit.read.structure import Column
from fertifit.vocabulary import measure_in, plain, unit_in, words


def settle_parities(roles: ColumnRoles) -> ColumnRoles:
    """`Children born alive` may be those of a year or of a lifetime. The latter grow with age."""
    free = [c for c in roles.having("births", "values", "rate") if not roles.is_given(c)]
    children = [
        c for c in free if words.CHILDREN.found_in(c.name) and measure_in(c.name) != "other"
    ]
    recent = [c for c in children if words.RECALL.found_in(c.name)]
    roles = roles.with_role("births", [c for c in recent if roles.of(c) == "values"])
    if not roles.having(*EVER_BORN):
        others = {*roles.having("births", "rate", "exposure")}
        grown = [c for c in children if c not in recent and others - {c} and _grows(c, roles)]
        roles = roles.with_role("children_ever_born", grown)
    roles = roles.without_using(
        [c for c in roles.having(*EVER_BORN) if _is_part(c) and not roles.is_given(c)],
        "are by sex or by number of children, and were not used. `/fit-census` needs one column "
        "of all the children ever born.",
        routine=True,
    )
    unknown = [column for column in roles.having("parity_unknown") if not roles.is_given(column)]
    if not roles.having(*EVER_BORN):
        # Beside `Parity 1` and `Parity 2`, they are births.
        return roles.with_role("values", unknown)
    bare = [column for column in roles.unnamed() if words.UNKNOWN.is_all_of(column.name)]
    if len(bare) != 1 or roles.having("parity_unknown"):
        return roles
    return roles.with_role("parity_unknown", bare).noting(
        Code.COLUMNS_GUESSED,
        f"'{bare[0].title}' was taken as the women of unstated parity. If it is something else, "
        "name it in `ignore_columns`.",
        parity_unknown_column=bare[0].title,
    )


def _grows(column: Column, roles: ColumnRoles) -> bool:
    """Whether there are more from 45 to 49 than under 25, as there never are of a year's births."""
    numbers, ages = np.fmax(numbers_by_row(column), numbers_by_row(column, 1)), ages_by_row(roles)
    young, old = (
        numbers[(ages >= a) & (ages < b) & (numbers >= 0)] for a, b in ((15, 25), (45, 50))
    )
    return bool(len(young) and len(old) and old.mean() > young.mean())


def _is_part(column: Column) -> bool:
    """Whether it counts sons or daughters, or the women who have some number of children."""
    is_daughters = any(map(words.FEMALE.is_all_of, column.levels[1:])) or "female" in plain(
        column.name
    )
    is_sex = is_daughters or words.BOYS.found_in(column.name) or words.GIRLS.found_in(column.name)
    numbers = [] if unit_in(column.name) else re.findall(r"\d+", plain(column.name))
    return is_sex or not all(map(year_in, numbers))
