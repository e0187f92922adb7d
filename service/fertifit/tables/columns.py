"""Decides what each column holds, by its header where that is familiar and else by its content."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.tables import words
from fertifit.tables.age_labels import age_in, non_age_kind
from fertifit.tables.grid import Grid, column_named, quoted
from fertifit.tables.numbers import figure_in, is_missing, whole_number, year_in
from fertifit.tables.outline import Outline
from fertifit_schemas.read_table import ColumnRole, ReadOptions

MEASURES: tuple[ColumnRole, ...] = ("rate", "births", "exposure", "weight")
VALUE_ROLES = (*MEASURES, "values")
KEY_ROLES = ("key", "year", "cohort", "birth_order")


@dataclass(eq=False)
class Column:
    position: int
    # The header's cells from top to bottom, with merged cells repeated.
    levels: list[str]
    cells: list[str]
    role: ColumnRole | None = None
    # True if an option settled the role.
    is_given: bool = False

    @cached_property
    def name(self) -> str:
        return " ".join(level for level in dict.fromkeys(self.levels) if level)

    @property
    def title(self) -> str:
        return self.name or f"column {self.position + 1}"

    @cached_property
    def distinct(self) -> list[str]:
        return list(dict.fromkeys(self.cells))

    @cached_property
    def sample(self) -> list[str]:
        return list(islice((cell for cell in self.distinct if not is_missing(cell)), 300))

    @cached_property
    def is_numeric(self) -> bool:
        return 2 * sum(figure_in(cell) is not None for cell in self.sample) > len(self.sample)

    @cached_property
    def is_whole(self) -> bool:
        return all(whole_number(cell) is not None for cell in self.sample)


def columns_of(grid: Grid, outline: Outline, options: ReadOptions) -> list[Column]:
    """Every column that has a header or a cell, with its role."""
    body = [grid.rows[i] for i in outline.body]
    header = [grid.rows[i] for i in outline.header]
    columns = [
        Column(position, [row[position] for row in header], list(cells))
        for position, cells in enumerate(zip(*body, strict=True))
    ]
    _spread_merged_headers(columns, outline)
    _apply_options(columns, options)
    if outline.axis.direction == "down":
        age = columns[outline.axis.position]
        age.role = "age"
        if age.cells.count("") > 0.3 * len(body):
            _fill_down(age)
        _assign_down(columns, age, grid.is_cube)
    else:
        _assign_across(columns, outline.header.index(outline.axis.position))
    for column in columns:
        if column.role in KEY_ROLES and not grid.is_cube:
            _fill_down(column)
    return [column for column in columns if column.name or any(column.distinct) or column.is_given]


def _spread_merged_headers(columns: list[Column], outline: Outline) -> None:
    is_down = outline.axis.direction == "down"
    for left, right in pairwise(columns):
        if (is_down and left.position == outline.axis.position) or not any(right.cells):
            continue
        if left.sample and not left.is_numeric:
            continue
        for level, text in enumerate(right.levels):
            if text or not any(right.levels[level + 1 :]):
                break
            right.levels[level] = left.levels[level]


def _fill_down(column: Column) -> None:
    """A label that is written once holds for the rows under it."""
    cells = column.cells
    if cells[0] and "" in column.distinct and not any(a and a == b for a, b in pairwise(cells)):
        for row in range(1, len(cells)):
            cells[row] = cells[row] or cells[row - 1]
        column.distinct.remove("")


def _apply_options(columns: list[Column], options: ReadOptions) -> None:
    names = [column.name for column in columns]

    def give(name: str, role: ColumnRole, option: str) -> None:
        # One level of the header names every column under it.
        chosen = [c for c in columns if words.fold(name) in map(words.fold, c.levels)]
        for column in chosen or [columns[column_named(name, names, f"/{option}")]]:
            if not (column.is_given and role == "key"):
                column.role, column.is_given = role, True

    single: tuple[ColumnRole, ...] = ("width", "year", "cohort", "birth_order", *MEASURES)
    for role in single:
        if name := getattr(options, f"{role}_column"):
            give(name, role, f"{role}_column")
    several: dict[str, ColumnRole] = {
        "value_columns": "values", "key_columns": "key", "ignore_columns": "unused",
    }  # fmt: skip
    for option, role in several.items():
        for name in getattr(options, option):
            give(name, role, option)


def _assign_across(columns: list[Column], age_level: int) -> None:
    of_ages = [column for column in columns if age_in(column.levels[age_level])]
    has_given_values = any(column.role in VALUE_ROLES for column in columns)
    for column in (column for column in columns if column.role is None):
        label = column.levels[age_level]
        is_summary = non_age_kind(label) and column.is_numeric
        if column in of_ages or is_summary:
            column.role = "unused" if has_given_values else "values"
        elif not column.sample or words.REMARK.found_in(column.name):
            column.role = "unused"
        elif column.position < of_ages[0].position:
            column.role = "key" if column.is_whole or not column.is_numeric else "unused"
        else:
            column.role = "key" if not column.is_numeric or _is_named_key(column) else "unused"


def _assign_down(columns: list[Column], age: Column, is_cube: bool) -> None:
    given = {column.role for column in columns if column.is_given}
    for column in columns:
        checkpoint()
        if column.role is None and is_cube:
            column.role = "values" if column is columns[-1] else "key"
        elif column.role is None:
            role = _role_of(column, age)
            is_taken = role in given and role in (*MEASURES, "width")
            column.role = (
                "unused" if is_taken or ("values" in given and role in VALUE_ROLES) else role
            )
    _settle_values(columns, given)


def _is_named_key(column: Column) -> bool:
    if year_in(column.name) and not words.CODE.found_in(column.name):
        return False
    vocabularies = (words.YEAR, words.COHORT)
    if any(v.found_in(column.name) for v in vocabularies) and not words.RATE.found_in(column.name):
        if all(year_in(cell) or not figure_in(cell) for cell in column.sample):
            return True
    figures = [cell for cell in column.sample if figure_in(cell)]
    if words.ORDER.found_in(column.name) and not words.birth_order_in(column.name, bare=True):
        return all(whole_number(cell) in range(100) for cell in figures) and len(figures) < 20
    is_code = words.CODE.found_in(column.name) and not words.measure_in(column.name)
    return is_code and all(whole_number(cell) is not None for cell in figures)


def _role_of(column: Column, age: Column) -> ColumnRole:
    name = column.name
    measure = words.measure_in(name)
    if not column.sample:
        has_marks = any(column.distinct) and not words.REMARK.found_in(name)
        return "values" if has_marks and year_in(name) else "unused"
    if words.WIDTH.is_all_of(name) and column.is_numeric:
        return "width"
    if words.REMARK.found_in(name) and not (column.is_numeric and measure):
        return "key" if words.STATUS_OF_PEOPLE.found_in(name) else "unused"
    if not column.is_numeric and measure in MEASURES and any(map(figure_in, column.sample)):
        if len(column.sample) > 0.5 * len(age.distinct) and not words.PLACE.found_in(name):
            return measure
    if not column.is_numeric or _is_named_key(column):
        return "key"
    if _follows_age(column, age):
        return "width" if _is_last_age(column, age) else "unused"
    if measure == "exposure" and words.PLACE.is_all_of(name) and _numbers_places(column, age):
        return "key"
    if measure in MEASURES:
        return measure
    if words.birth_order_in(name, bare=False):
        return "births" if re.match(r"b ?\d", words.plain(name)) else "values"
    if column.is_whole and not year_in(name) and not words.VALUE.found_in(name):
        if _is_constant_over_ages(column, age) or (
            column.position < age.position and _is_index(column)
        ):
            return "key"
    return "values"


def _follows_age(column: Column, age: Column) -> bool:
    """Whether the column is the age again: its code, its middle, its first or last year."""
    if not (words.AGE.found_in(column.name) or words.UPPER_AGE.is_all_of(column.name)):
        return False
    if words.measure_in(column.name) in ("rate", "births") or year_in(column.name):
        return False
    pairs = {(age_in(a), figure_in(cell)) for a, cell in zip(age.cells, column.cells, strict=True)}
    gaps = [abs(figure.value - (label.first or 0)) for label, figure in pairs if label and figure]
    return 2 * sum(gap <= 10 for gap in gaps) > len(gaps)


def _is_last_age(column: Column, age: Column) -> bool:
    is_bare = all(label.is_bare for cell in age.sample if (label := age_in(cell)))
    return is_bare and words.UPPER_AGE.found_in(column.name)


def _is_constant_over_ages(column: Column, age: Column) -> bool:
    """Whether each value goes with most ages, as a code does and a count does not."""
    if column.distinct == ["0"] or len(age.distinct) < 3:
        return False
    changes = sum(a != b for a, b in pairwise(column.cells))
    pairs = len(set(zip(column.cells, age.cells, strict=True)))
    is_crossed = pairs >= 0.9 * len(column.distinct) * len(age.distinct)
    return is_crossed or (changes + 1) * len(age.distinct) <= 2 * len(column.cells) > 2 * len(
        age.distinct
    )


def _numbers_places(column: Column, age: Column) -> bool:
    is_small = all((whole_number(cell) or 99) < 25 for cell in column.sample)
    return is_small and len(column.distinct) > 1 and _is_constant_over_ages(column, age)


def _is_index(column: Column) -> bool:
    numbers = [whole_number(cell) or 0 for cell in column.cells[:300]]
    is_unnamed = words.plain(column.name) in ("", "x", "1", "v 1") and column.position == 0
    counts_up = all(later > earlier for earlier, later in pairwise(numbers))
    return counts_up or (is_unnamed and bool(column.levels) and len(set(numbers)) == len(numbers))


def _settle_values(columns: list[Column], given: set[ColumnRole | None]) -> None:
    """Columns of figures without a familiar name are schedules only if no column has one."""
    unnamed = [c for c in columns if c.role == "values" and not c.is_given]
    named = [c for c in columns if c.role in ("rate", "births", "exposure")]
    if (
        named
        and all(_is_only_women(c) for c in named)
        and len(named) + len(unnamed) > 2
        or (
            len(named) == 1
            and _is_only_women(named[0])
            and any(words.MALE.found_in(c.name) for c in unnamed)
        )
    ):
        # "Females" beside "Males" or "Total" is a sex, and tells nothing of what is counted.
        for column in named:
            column.role = "values"
        return
    generic = [c for c in unnamed if words.VALUE.found_in(c.name)]
    by_order = [c for c in named if words.birth_order_in(c.name, bare=False)]
    for column in unnamed:
        if by_order and words.TOTAL.is_all_of(column.name):
            column.role = by_order[0].role
        elif generic and column not in generic and not named:
            column.role = "unused"
    others = [c for c in unnamed if c.role == "values" and words.measure_in(c.name) == "other"]
    events = [c for c in others if words.OTHER_EVENTS.found_in(c.name)]
    # "Upper Austria" and "SE" are places when they stand among places.
    for column in others if named or given or 2 * len(others) >= len(unnamed) else events:
        column.role = "unused"
    if not any(c.role in ("rate", "births", "exposure", "values") for c in columns):
        spare = [c for c in columns if c.role == "key" and c.is_numeric and not c.is_given]
        if others or not spare or _is_named_key(spare[-1]) or _is_index(spare[-1]):
            raise _no_values(columns)
        spare[-1].role = "values"


def _is_only_women(column: Column) -> bool:
    is_counted = re.search(r"pop|expos", words.plain(column.name))
    return (
        column.role == "exposure"
        and not column.is_given
        and words.FEMALE.found_in(column.name)
        and not is_counted
    )


def _no_values(columns: list[Column]) -> InputError:
    names = [column.title for column in columns if column.role != "age" and column.sample]
    return InputError(
        "No column holds fertility rates, births or women. If one of these does, name it in "
        f"`rate_column`, `births_column` or `exposure_column`: {quoted(names) or 'none'}.",
        "/rate_column",
    )
