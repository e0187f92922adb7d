"""Decides what each column holds: by its header where that is familiar, else by its content."""

import re
from itertools import pairwise

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.tables import words
from fertifit.tables.age_labels import age_in, non_age_kind
from fertifit.tables.columns import (
    FERTILITY_MEASURES,
    KEY_ROLES,
    MEASURES,
    VALUE_ROLES,
    Column,
    fill_down,
)
from fertifit.tables.grid import quoted
from fertifit.tables.log import Log
from fertifit.tables.numbers import figure_in, whole_number, year_in
from fertifit.tables.outline import Outline
from fertifit.tables.sexes import settle_sexes
from fertifit_schemas.read_table import ColumnRole


def assign_roles(columns: list[Column], outline: Outline, is_cube: bool, log: Log) -> None:
    if outline.axis.direction == "across":
        _assign_across(columns, outline.header.index(outline.axis.position))
    else:
        age = columns[outline.axis.position]
        age.role = "age"
        fill_down(age)
        _assign_down(columns, age, is_cube)
        settle_sexes(columns, log)
        _settle_values(columns, log)
    for column in columns:
        if column.role in KEY_ROLES:
            fill_down(column)


def _assign_across(columns: list[Column], age_level: int) -> None:
    first_age = next(column.position for column in columns if age_in(column.levels[age_level]))
    has_given_values = any(column.role in VALUE_ROLES for column in columns)
    for column in (column for column in columns if column.role is None):
        label = column.levels[age_level]
        if age_in(label) or (non_age_kind(label) and column.is_numeric):
            column.role = "unused" if has_given_values else "values"
        elif not column.sample or _is_remark(column):
            column.role = "unused"
        else:
            is_code = column.position < first_age and column.is_whole
            is_code &= not words.measure_in(column.name)
            is_key = is_code or not column.is_numeric or _is_named_key(column)
            column.role = "key" if is_key else "unused"


def _assign_down(columns: list[Column], age: Column, is_cube: bool) -> None:
    taken = {column.role for column in columns if column.role in (*VALUE_ROLES, "width")}
    if "values" in taken:
        taken |= set(MEASURES)
    for column in (column for column in columns if column.role is None):
        checkpoint()
        if is_cube:
            column.role = "values" if column is columns[-1] else "key"
        else:
            role = _role_of(column, age)
            column.role = "unused" if role in taken else role


def _role_of(column: Column, age: Column) -> ColumnRole:
    name = column.name
    measure = words.measure_in(name)
    if not column.sample:
        return "values" if year_in(name) and any(column.distinct) else "unused"
    if words.WIDTH.is_all_of(name) and any(map(figure_in, column.sample)):
        return "width"
    if _is_remark(column) and not (column.is_numeric and measure):
        return "unused"
    if not column.is_numeric:
        has_figures = any(map(figure_in, column.sample)) and not words.PLACE.found_in(name)
        return measure if measure in MEASURES and has_figures else "key"
    if _is_named_key(column):
        return "key"
    if _follows_age(column, age):
        return "width" if _is_last_age(column, age) else "unused"
    if measure in MEASURES:
        return "key" if words.PLACE.is_all_of(name) and _numbers_places(column, age) else measure
    if words.birth_order_in(name, bare=False):
        return "births" if re.match(r"b ?\d", words.plain(name)) else "values"
    if not column.is_whole or year_in(name) or words.VALUE.found_in(name):
        return "values"
    is_index = column.position < age.position and _is_index(column)
    return "key" if is_index or _is_constant_over_ages(column, age) else "values"


def _is_remark(column: Column) -> bool:
    """A `status` that every row has, in words, is more likely marital status than a flag."""
    is_category = "" not in column.distinct and all(len(cell) > 3 for cell in column.sample)
    return words.REMARK.found_in(column.name) and (column.is_numeric or not is_category)


def _is_named_key(column: Column) -> bool:
    name = column.name
    figures = [cell for cell in column.sample if figure_in(cell)]
    if words.CODE.found_in(name) and not words.measure_in(name):
        return all(whole_number(cell) is not None for cell in figures)
    if year_in(name):
        return False
    if words.ORDER.found_in(name) and not words.birth_order_in(name, bare=True):
        return all(whole_number(cell) in range(100) for cell in figures) and len(figures) < 20
    is_time = words.YEAR.found_in(name) or words.COHORT.found_in(name)
    return is_time and all(year_in(re.sub(r"(?<=\d{4})[.,]5$", "", cell)) for cell in figures)


def _follows_age(column: Column, age: Column) -> bool:
    """Whether the column is the age again: its code, its middle, its first or last year."""
    pairs = zip(age.cells[:500], column.cells, strict=False)
    gaps = [
        figure.value - label.first
        for text, cell in pairs
        if (label := age_in(text)) and label.first is not None and (figure := figure_in(cell))
    ]
    is_named = words.AGE.found_in(column.name) or words.UPPER_AGE.is_all_of(column.name)
    if is_named and words.measure_in(column.name) not in ("rate", "births"):
        return 2 * sum(abs(gap) <= 10 for gap in gaps) > len(gaps)
    return len(column.sample) > 3 and len(set(gaps)) == 1 and abs(gaps[0]) <= 5


def _is_last_age(column: Column, age: Column) -> bool:
    is_bare = all(label.is_bare for cell in age.sample if (label := age_in(cell)))
    return is_bare and words.UPPER_AGE.found_in(column.name)


def _is_constant_over_ages(column: Column, age: Column) -> bool:
    """Whether each value goes with most ages, as a code does and a count does not."""
    ages, rows = len(age.distinct), len(column.cells)
    if column.distinct == ["0"] or ages < 3:
        return False
    runs = 1 + sum(a != b for a, b in pairwise(column.cells))
    pairs = len(set(zip(column.cells, age.cells, strict=True)))
    return pairs >= 0.9 * len(column.distinct) * ages or (rows > ages and rows / runs >= ages / 2)


def _numbers_places(column: Column, age: Column) -> bool:
    is_small = all((whole_number(cell) or 99) < 25 for cell in column.sample)
    return is_small and len(column.distinct) > 1 and _is_constant_over_ages(column, age)


def _is_index(column: Column) -> bool:
    numbers = [whole_number(cell) or 0 for cell in column.cells[:300]]
    is_unnamed = column.position == 0 and words.plain(column.name) in ("", "x", "1", "v 1")
    if is_unnamed and column.levels:
        return len(set(numbers)) == len(numbers)
    return all(later == earlier + 1 for earlier, later in pairwise(numbers))


def _settle_values(columns: list[Column], log: Log) -> None:
    """Columns of figures without a familiar name are schedules only if no column has one."""
    unnamed = [c for c in columns if c.role == "values" and not c.is_given]
    named = [c for c in columns if c.role in FERTILITY_MEASURES]
    has_men = any(words.MALE.found_in(column.name) for column in unnamed)
    if named and all(map(_says_only_women, named)) and (has_men or len(named) > 1):
        # "Females" beside "Males" is a sex, and tells nothing of what is counted.
        for column in named:
            column.role = "values"
        return
    generic = [column for column in unnamed if words.VALUE.found_in(column.name)]
    by_order = [column for column in named if words.birth_order_in(column.name, bare=False)]
    for column in unnamed:
        if by_order and words.TOTAL.is_all_of(column.name):
            column.role = by_order[0].role
        elif generic and column not in generic and not named:
            column.role = "unused"
    others = [c for c in unnamed if c.role == "values" and words.measure_in(c.name) == "other"]
    if not named and 2 * len(others) < len(unnamed):
        # "Upper Austria" and "SE" are places when they stand among places.
        others = [column for column in others if words.OTHER_EVENTS.found_in(column.name)]
    for column in others:
        column.role = "unused"
    if not any(column.role in (*FERTILITY_MEASURES, "values") for column in columns):
        _take_last_resort(columns, has_others=bool(others))
    elif others and not named:
        warn_of_unused(others, log)
    elif events := [column for column in others if words.OTHER_EVENTS.found_in(column.name)]:
        warn_of_unused(events, log)


def _says_only_women(column: Column) -> bool:
    is_counted = re.search(r"pop|expos|years", words.plain(column.name)) or year_in(column.name)
    is_women = column.role == "exposure" and words.FEMALE.found_in(column.name)
    return is_women and not is_counted and not column.is_given


def _take_last_resort(columns: list[Column], has_others: bool) -> None:
    """Figures that are the same at every age look like a code, but are all there is."""
    spare = [c for c in columns if c.role == "key" and c.is_numeric and not c.is_given]
    if has_others or not spare or _is_named_key(spare[-1]) or _is_index(spare[-1]):
        names = [column.title for column in columns if column.role != "age" and column.sample]
        raise InputError(
            "No column holds fertility rates, births or women. If one of these does, name it in "
            f"`rate_column`, `births_column` or `exposure_column`: {quoted(names) or 'none'}.",
            "/rate_column",
        )
    spare[-1].role = "values"


def warn_of_unused(columns: list[Column], log: Log) -> None:
    log.warn(
        Code.COLUMNS_UNUSED,
        f"The figures in {quoted([column.title for column in columns])} were not used. If they "
        "should be, set `value_columns`, `births_column` or `exposure_column`.",
    )
