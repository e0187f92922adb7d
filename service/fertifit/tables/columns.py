"""The columns of a table's body, with merged cells filled in and the caller's roles applied."""

from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise

from fertifit.tables import words
from fertifit.tables.grid import Grid, column_named
from fertifit.tables.numbers import figure_in, is_missing, whole_number
from fertifit.tables.outline import Outline
from fertifit_schemas.read_table import ColumnRole, ReadOptions

FERTILITY_MEASURES: tuple[ColumnRole, ...] = ("rate", "births", "exposure")
MEASURES: tuple[ColumnRole, ...] = (*FERTILITY_MEASURES, "weight")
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
        """Some of the cells that are not missing. `M` and `F` are missing only among figures."""
        if all(len(cell) == 1 and cell.isupper() for cell in self.distinct):
            return self.distinct
        return list(islice((cell for cell in self.distinct if not is_missing(cell)), 300))

    @cached_property
    def is_numeric(self) -> bool:
        return 2 * sum(figure_in(cell) is not None for cell in self.sample) > len(self.sample)

    @cached_property
    def is_whole(self) -> bool:
        return all(whole_number(cell) is not None for cell in self.sample)


def columns_of(grid: Grid, outline: Outline, options: ReadOptions) -> list[Column]:
    body = [grid.rows[i] for i in outline.body]
    header = [grid.rows[i] for i in outline.header]
    columns = [
        Column(position, [row[position] for row in header], list(cells))
        for position, cells in enumerate(zip(*body, strict=True))
    ]
    _spread_merged_headers(columns, outline)
    _apply_options(columns, options)
    return columns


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


def fill_down(column: Column) -> None:
    """A label that is written once holds for the rows under it."""
    cells = column.cells
    is_sparse = cells[0] and cells.count("") > 0.4 * len(cells)
    if is_sparse and not any(a and a == b for a, b in pairwise(cells)):
        for row in range(1, len(cells)):
            cells[row] = cells[row] or cells[row - 1]
        column.distinct = [cell for cell in column.distinct if cell]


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
