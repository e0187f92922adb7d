"""Brings ages that run across onto one row, where the header spreads them over several.

A label may be broken over rows (`Under` above `20`), stand a row higher or lower than the others,
have its code above it, or have sub-groups under it (`15-19` above `Total`, `15-17` and `18-19`).
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, takewhile

from fertifit.read.cells import AgeLabel, age_in, is_value, non_age_kind, whole_number, year_in
from fertifit.read.formats import Cells, Grid
from fertifit.vocabulary import words

REACH = 2
"""Rows searched above and below that of the ages. By judgement: a label takes three at most."""
# A footnote's number that has lost its raised position: `20 1`, `over 2`, `20 1,2`.
_LOOSE_NOTE = re.compile(r"(?<=\w) \d(?:, ?\d)*$")


def with_ages_on_one_row(grid: Grid, position: int) -> Grid:
    """The grid with each column's whole age label in row `position`, and its parts erased."""
    band = _band(grid.rows, position)
    if len(band) == 1:
        return grid
    rows = {i: list(grid.rows[i]) for i in band}
    with_ages = {i for i in band if any(map(_plain_age, rows[i]))}
    for column in range(grid.width):
        cells = {i: rows[i][column] for i in band if rows[i][column]}
        label, parts = _broken_label(cells) or _innermost(cells, with_ages)
        if label and (position in parts or position not in cells):
            for i in parts:
                rows[i][column] = ""
            rows[position][column] = label
    # The header may be printed again over each block or page.
    rewritten = [
        (i + shift, rows[i])
        for shift in (grid.rows.like(position).nonzero()[0] - position).tolist()
        for i in band
        if 0 <= i + shift < len(grid.rows) and grid.rows[i + shift] == grid.rows[i]
    ]
    return replace(grid, rows=grid.rows.with_cells(rewritten))


def _band(rows: Sequence[Cells], position: int) -> list[int]:
    """The row of ages, and those next to it that are not rows of data."""
    ages = {column: cell for column, cell in enumerate(rows[position]) if age_in(cell)}

    def continues(i: int) -> bool:
        figures = [column for column in ages if is_value(rows[i][column])]
        if not figures:
            return True
        above = rows[position : i + 1]
        ends = sum(_joined([row[c] for row in above if row[c]]) is not None for c in figures)
        is_dated = any(map(year_in, rows[i][: min(ages)]))
        return not is_dated and (2 * ends > len(figures) or 2 * len(figures) < len(ages))

    below = takewhile(continues, range(position + 1, min(position + 1 + REACH, len(rows) - 1)))
    return [*range(max(position - REACH, 0), position + 1), *below]


def _plain_age(cell: str) -> AgeLabel | None:
    """The age of a cell that is more than a number, and says nothing else."""
    label = age_in(cell)
    return label if label and not label.is_bare and not any(map(str.isalpha, label.rest)) else None


def _joined(parts: Sequence[str]) -> str | None:
    """The parts as one label, if that names an age group which none of them names alone."""
    parts = [*parts[:-1], _LOOSE_NOTE.sub("", parts[-1])] if parts else parts
    numbers = [whole_number(part) or 0 for part in parts]
    is_from_to = len(numbers) == 2 and numbers[0] >= 10 and numbers[1] - numbers[0] in (4, 5)
    # A program that took the lower row for figures writes 20 as 20.0.
    parts = [str(number or part) for number, part in zip(numbers, parts, strict=True)]
    text = ("-" if is_from_to else " ").join(parts)
    whole = _plain_age(text)
    if whole is None or whole.rest or whole.is_single:
        return None
    return None if any(part and part[:2] == whole[:2] for part in map(age_in, parts)) else text


def _broken_label(cells: dict[int, str]) -> tuple[str, list[int]] | None:
    """The longest run of a column's cells that makes one label, and the rows that they are in."""
    rows = list(cells)
    runs = [rows[first : last + 1] for first, last in combinations(range(len(rows)), 2)]
    for run in sorted(runs, key=len, reverse=True):
        parts = [cells[i] for i in run]
        if label := _joined(parts):
            return label, run
        text = " ".join(parts)
        is_total = words.TOTAL.is_all_of(text) and not any(map(words.TOTAL.is_all_of, parts[1:]))
        if is_total or (words.UNKNOWN.is_all_of(text) and not any(map(non_age_kind, parts))):
            return text, run
    return None


def _innermost(cells: dict[int, str], with_ages: set[int]) -> tuple[str, list[int]]:
    """The lowest label among a column's cells, and the rows of all that it stands for.

    A group counts before a single age, which is then its code. `Total` in a row of ages is the
    total of the group above it.
    """
    ages = {i: label for i, cell in cells.items() if (label := _plain_age(cell))}
    if not ages:
        texts = list(cells.values())
        is_lone = len(texts) == 1 and (
            words.TOTAL.is_all_of(*texts) or words.UNKNOWN.found_in(*texts)
        )
        is_lone = is_lone and min(cells) < max(with_ages, default=0)
        return (texts[0], list(cells)) if is_lone else ("", [])
    lowest = max(ages, key=lambda i: (not ages[i].is_single, i))
    totals = [i for i in with_ages if i > lowest and words.TOTAL.is_all_of(cells.get(i, ""))]
    numbers = [i for i, cell in cells.items() if cell == str(ages[lowest].first)]
    return cells[lowest], [*ages, *totals, *numbers]
