"""A lone row or column of figures, as pasted from a spreadsheet without its ages."""

import re

from fertifit.core.errors import InputError
from fertifit.core.schedule import FIRST_FERTILE_AGE, group_name
from fertifit.read.cells import is_figure
from fertifit.read.formats import Grid, grid_of_columns, open_file
from fertifit.tables import TableLimits
from fertifit_schemas.read_table import ReadOptions

# Childbearing, from 10 to 54, takes 9 groups of five years or 45 single ages.
FEWEST_FIGURES, MOST_GROUPS, MOST_FIGURES = 4, 9, 45
# Room for that many figures in any format, so that a large file is not opened a second time.
MOST_BYTES = 20_000


def with_given_ages(data: bytes | Grid, options: ReadOptions, limits: TableLimits) -> Grid | None:
    """The figures beside ages from `youngest_age` on, or None if the table is of another kind.

    Seven rates may start at 10 as well as at 15, so the first age is never guessed.
    """
    if isinstance(data, bytes) and len(data) > MOST_BYTES:
        return None
    sheets = list(open_file(data, options, limits).values())
    cells = _lone_line(sheets[0]()) if len(sheets) == 1 else []
    header = cells.pop(0) if cells and not is_figure(cells[0]) else "value"
    if not (FEWEST_FIGURES <= len(cells) <= MOST_FIGURES and all(map(is_figure, cells))):
        return None
    width = options.width or (5 if len(cells) <= MOST_GROUPS else 1)
    first = FIRST_FERTILE_AGE if options.youngest_age is None else options.youngest_age
    ages = [group_name(first + width * place, width) for place in range(len(cells))]
    if options.youngest_age is None:
        raise InputError(
            f"These {len(cells)} figures have no ages. Set `youngest_age`: with {first}, they are "
            f"for the ages from {ages[0]} to {ages[-1]}. For groups of another size, set `width`.",
            "/youngest_age",
        )
    return grid_of_columns([("age",), (header,)], [ages, cells])


def _lone_line(grid: Grid) -> list[str]:
    """The cells of a table that is one row or one column, and otherwise none."""
    if len(grid.rows) * grid.width > MOST_BYTES:
        return []
    rows = [cells for row in grid.rows if (cells := list(filter(None, row)))]
    if len(rows) == 1:
        return rows[0]
    # In a lone column, decimal commas pass for the delimiter.
    joined = [",".join(cells) for cells in rows]
    is_column = all(
        len(cells) == 1 or (grid.delimiter == "comma" and re.fullmatch(r"\d{1,3},\d+", whole))
        for cells, whole in zip(rows, joined, strict=True)
    )
    return joined if is_column else []
