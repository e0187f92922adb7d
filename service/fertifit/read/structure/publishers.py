"""Adds to a table what its publisher says elsewhere, as listed in publishers.toml."""

import re
from dataclasses import replace

from fertifit.core.notices import Code
from fertifit.read.formats import Grid, Unit
from fertifit.read.structure.spelling import TOP_ROWS
from fertifit.vocabulary import PUBLISHERS, plain

MOST_COLUMNS = 30
"""That are searched. The widest of these layouts has 20 before its figures."""


def with_conventions(grid: Grid) -> Grid:
    """The grid with the title and the scale of the first layout whose cells it has."""
    top = {cell for row in grid.rows[:TOP_ROWS] for cell in row[:MOST_COLUMNS]}
    names = "\n".join(plain(cell).replace(" ", "") for cell in top)
    has_decimals = any(re.fullmatch(r"\d+[.,]\d{3}0?", cell) for cell in top)
    for layout in PUBLISHERS:
        in_thousands = layout.get("in_thousands", False)
        is_named = all(re.search(f"(?m)^(?:{cell})$", names) for cell in layout["cells"])
        if is_named and (has_decimals or not in_thousands):
            units = {"": Unit("", 1000)} if in_thousands else {}
            titles = [layout["title"]] if "title" in layout else []
            grid = replace(grid, titles=[*titles, *grid.titles], units={**units, **grid.units})
            return grid.noting(Code.PUBLISHER_KNOWN, f"The layout is that of {layout['says']}.")
    return grid
