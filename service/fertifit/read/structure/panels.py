"""Tables set in panels side by side, as yearbooks print ages 0-49 beside ages 50-99."""

from dataclasses import replace
from itertools import combinations, pairwise

from fertifit.read.cells import age_in, is_figure, non_age_kind
from fertifit.read.formats import Cells, CodedRows, Grid
from fertifit.read.report import Report
from fertifit.read.structure.spelling import TOP_ROWS
from fertifit.vocabulary import words

MOST_PANELS = 6
"""By judgement: no page is wide enough for more."""


def with_panels_stacked(grid: Grid) -> Grid:
    """The grid with each row of data parted into one row for each panel, if it has panels."""
    if grid.is_cube:
        return grid
    for i, header in enumerate(grid.rows[:TOP_ROWS]):
        panels = _panels_under(header)
        if panels and _have_other_ages(panels, grid.rows, i + 1):
            rows = CodedRows.of(part for row in grid.rows for part in _parted(row, panels))
            finding = (
                f"The table is set in {len(panels)} parts side by side. Row numbers count each "
                "part of a row as a row of its own."
            )
            return replace(grid, rows=rows, lengths=None).reporting(Report(findings=(finding,)))
    return grid


def _panels_under(header: Cells) -> list[range]:
    """The columns of each panel, where the header repeats from one column of ages to the next."""
    starts = [c for c, name in enumerate(header) if words.AGE.found_in(name) and not age_in(name)]
    if not 1 < len(starts) <= MOST_PANELS or any(header[: starts[0]]):
        return []
    panels = [range(start, end) for start, end in pairwise([*starts, len(header)])]
    names = {tuple(filter(None, header[panel.start : panel.stop])) for panel in panels}
    return panels if len(names) == 1 and min(map(len, panels)) > 1 else []


def _have_other_ages(panels: list[range], rows: CodedRows, first: int) -> bool:
    """Panels with the same ages are different years or sexes, and are read as columns."""
    columns = (rows.column(panel.start, slice(first, None)) for panel in panels)
    ages = [{age[:2] for cell in column.distinct if (age := age_in(cell))} for column in columns]
    return all(ages) and all(one.isdisjoint(other) for one, other in combinations(ages, 2))


def _parted(row: Cells, panels: list[range]) -> list[Cells]:
    """A row of data gives a row for each panel. Any other loses what repeats its first panel."""
    parts = [list(row[panel.start : panel.stop]) for panel in panels]
    before = list(row[: panels[0].start])
    is_data = any(
        (age_in(label) or non_age_kind(label)) and any(map(is_figure, cells))
        for label, *cells in parts
    )
    if is_data:
        return [before + part for part in parts if any(part)]
    is_repeated = len({tuple(filter(None, part)) for part in parts}) == 1
    return [before + parts[0] if is_repeated else row]
