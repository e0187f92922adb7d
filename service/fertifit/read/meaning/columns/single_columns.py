"""The role that each column suggests on its own: by its header if familiar, else by its cells.

The shares and bounds that tell a code from a count were set by judgement.
"""

import re
from itertools import pairwise

import numpy as np

from fertifit.core.interrupt import checkpoint
from fertifit.read.cells import (
    age_in,
    beside_time,
    figure_in,
    non_age_kind,
    period_in,
    whole_number,
    year_in,
)
from fertifit.read.meaning.column_roles import EVER_BORN, MEASURES, VALUE_ROLES, ColumnRoles
from fertifit.read.structure import Column
from fertifit.vocabulary import birth_order_in, measure_in, plain, words
from fertifit_schemas.read_table import ColumnRole


def roles_across(roles: ColumnRoles, age_level: int) -> ColumnRoles:
    """Roles for the columns that have none, where row `age_level` of the header holds the ages."""
    first_age = next(c.position for c in roles.columns if age_in(c.levels[age_level]))
    has_given_values = bool(roles.having(*VALUE_ROLES))

    def role_of(column: Column) -> ColumnRole:
        label = column.levels[age_level]
        if age_in(label) or (non_age_kind(label) and column.is_numeric):
            return "unused" if has_given_values else "values"
        if not column.sample or _is_remark(column):
            return "unused"
        is_label = column.position < first_age or words.PLACE.found_in(column.name)
        is_code = is_label and column.is_whole and not measure_in(column.name)
        return "key" if is_code or not column.is_numeric or is_named_key(column) else "unused"

    return roles.with_roles({column: role_of(column) for column in roles.having(None)})


def roles_down(roles: ColumnRoles, is_cube: bool) -> ColumnRoles:
    """Roles for the columns that have none, beside a column of ages."""
    (age,) = roles.having("age")
    # An option that names a column for a role keeps all other columns out of that role.
    taken = {roles.of(column) for column in roles.having(*VALUE_ROLES, "width")}
    if "values" in taken:
        taken |= set(MEASURES)
    found: dict[Column, ColumnRole] = {}
    for column in roles.having(None):
        checkpoint()
        if is_cube:
            found[column] = "values" if column is roles.columns[-1] else "key"
        else:
            role = _role_of(column, age)
            found[column] = "unused" if role in taken else role
    return roles.with_roles(found)


def _role_of(column: Column, age: Column) -> ColumnRole:
    name = column.name
    measure = measure_in(name)
    if not column.sample:
        if words.SEX.found_in(name) and any(column.distinct):
            return "key"  # `m` and `f` pass for marks of missing figures.
        return "values" if period_in(name) and any(column.distinct) else "unused"
    if words.WIDTH.is_all_of(name) and any(map(figure_in, column.sample)):
        return "width"
    if _is_remark(column) and not (column.is_numeric and measure):
        return "unused"
    if measure in EVER_BORN and _is_constant_over_ages(column, age):
        return "key"  # The women are listed by their number of children.
    if measure in (*EVER_BORN, "parity_unknown") and column.is_numeric:
        return measure
    if not column.is_numeric:
        # A year's figures may have flags that are not known. They must not pass for labels.
        if period_in(name) and not beside_time(name) and any(c[0].isdigit() for c in column.sample):
            return "values"
        # `Birth order` speaks of births, but its `1` and `2+` are labels.
        is_of_labels = words.PLACE.found_in(name) or words.ORDER.is_all_of(name)
        has_figures = any(map(figure_in, column.sample)) and not is_of_labels
        return measure if measure in MEASURES and has_figures else "key"
    if is_named_key(column):
        return "key"
    if _follows_age(column, age):
        return "width" if _is_last_age(column, age) else "unused"
    if measure in MEASURES:
        return "key" if words.PLACE.is_all_of(name) and _numbers_places(column, age) else measure
    if birth_order_in(name, bare=False):
        return "births" if re.match(r"b ?\d", plain(name)) else "values"
    if words.PLACE.is_all_of(name) and _is_constant_over_ages(column, age):
        return "key"
    if not column.is_whole or period_in(name) or words.VALUE.found_in(name):
        return "values"
    is_row_number = column.position < age.position and is_index(column)
    return "key" if is_row_number or _is_constant_over_ages(column, age) else "values"


def _is_remark(column: Column) -> bool:
    """Whether it holds flags. A `status` in words on every row is marital status instead."""
    is_category = "" not in column.distinct and all(len(cell) > 3 for cell in column.sample)
    return words.REMARK.found_in(column.name) and (column.is_numeric or not is_category)


def is_named_key(column: Column) -> bool:
    """Whether the header says code, birth order, year or cohort, and the numbers agree."""
    name = column.name
    figures = [cell for cell in column.sample if figure_in(cell)]
    # "Population code" names a measure too, but no count is written 001.
    is_padded = any(re.fullmatch(r"0\d+", cell) for cell in figures)
    if words.CODE.found_in(name) and (is_padded or not measure_in(name)):
        return all(cell.isdigit() or whole_number(cell) is not None for cell in figures)
    if year_in(name) or name in ("year_span", "cohort_span"):
        return not year_in(name)
    if words.ORDER.found_in(name) and not birth_order_in(name, bare=True):
        return all(whole_number(cell) in range(100) for cell in figures) and len(figures) < 20
    is_time = words.YEAR.found_in(name) or words.COHORT.found_in(name)
    others = [cell for cell in figures if not year_in(re.sub(r"(?<=\d{4})[.,]5$", "", cell))]
    # A row of totals may add up the years too.
    return is_time and (not others or (others == figures[1:][-1:] and not measure_in(name)))


def _follows_age(column: Column, age: Column) -> bool:
    """Whether the column is the age again: its code, its middle, its first or last year."""
    pairs = zip(age.cells[:500], column.cells[:500], strict=True)
    gaps = [
        figure.value - label.first
        for text, cell in pairs
        if (label := age_in(text)) and label.first is not None and (figure := figure_in(cell))
    ]
    is_named = words.AGE.found_in(column.name) or words.UPPER_AGE.is_all_of(column.name)
    if is_named and measure_in(column.name) not in ("rate", "births"):
        return 2 * sum(abs(gap) <= 10 for gap in gaps) > len(gaps)
    return len(column.sample) > 3 and len(set(gaps)) == 1 and abs(gaps[0]) <= 5


def _is_last_age(column: Column, age: Column) -> bool:
    """Whether the column gives the last age of groups that the age column starts."""
    is_bare = all(label.is_bare for cell in age.sample if (label := age_in(cell)))
    return is_bare and words.UPPER_AGE.found_in(column.name)


def _is_constant_over_ages(column: Column, age: Column) -> bool:
    """Whether each value goes with most ages, as a code does and a count does not."""
    ages, rows = len(age.distinct), len(column.cells)
    if column.distinct == ["0"] or ages < 3:
        return False
    codes = column.cells.codes.astype(np.intp)
    runs = 1 + int(np.count_nonzero(np.diff(codes)))
    pairs = 1 + int(np.count_nonzero(np.diff(np.sort(codes * ages + age.cells.codes))))
    return pairs >= 0.9 * len(column.distinct) * ages or (rows > ages and rows / runs >= ages / 2)


def _numbers_places(column: Column, age: Column) -> bool:
    """Whether a column headed `population` numbers populations, and does not count people."""
    is_small = all((whole_number(cell) or 99) < 25 for cell in column.sample)
    return is_small and len(column.distinct) > 1 and _is_constant_over_ages(column, age)


def is_index(column: Column) -> bool:
    """Whether the column numbers the rows, as R and pandas do."""
    numbers = [whole_number(cell) or 0 for cell in column.cells[:300]]
    is_unnamed = column.position == 0 and plain(column.name) in ("", "x", "1", "v 1")
    if is_unnamed and column.levels:
        return len(set(numbers)) == len(numbers)
    return all(later == earlier + 1 for earlier, later in pairwise(numbers))
