"""Tells a table's header and body from the titles and notes around them."""

import re
from dataclasses import dataclass, field

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.tables import words
from fertifit.tables.age_axis import AgeAxis, counts_columns
from fertifit.tables.age_labels import age_in, non_age_kind
from fertifit.tables.grid import Grid
from fertifit.tables.log import Log
from fertifit.tables.numbers import figure_in, is_value, whole_number, year_in

MOST_HEADER_ROWS = 6
_STRAY_ROW = re.compile(r"[\d<+–-]{2,5}[,;\t |][\d.,;\t |]*\d")


@dataclass
class Outline:
    """Rows are given by their position in the grid."""

    axis: AgeAxis
    header: list[int]
    body: list[int] = field(default_factory=list)
    # For each row of the body, the heading that it stands under.
    sections: list[str] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def outline_of(grid: Grid, axis: AgeAxis, header_row: int | None, log: Log) -> Outline:
    if grid.is_cube:
        body = list(range(1, len(grid.rows)))
        return Outline(axis, [0], body, [""] * len(body), list(grid.titles))
    table = _AgesDown(grid, axis) if axis.direction == "down" else _AgesAcross(grid, axis)
    first = table.first_row(header_row)
    header = table.header(first, header_row)
    outline = Outline(axis, header, titles=list(grid.titles))
    table.walk(outline, first, log)
    return outline


def _filled(row: list[str]) -> int:
    return len(row) - row.count("")


def _text(row: list[str]) -> str:
    return ", ".join(cell for cell in row if cell)[: words.LONGEST]


def _is_age_name(cell: str) -> bool:
    is_short = len(cell) < 50 and not words.RATE.found_in(cell)
    return is_short and words.AGE.found_in(cell) and not age_in(cell) and not non_age_kind(cell)


class _Table:
    """The walk through the rows, which is the same whichever way the ages run."""

    def __init__(self, grid: Grid, axis: AgeAxis) -> None:
        self.rows, self.position = grid.rows, axis.position
        self.figure_columns: list[int] = []

    def is_data(self, row: list[str]) -> bool:
        raise NotImplementedError

    def is_header(self, row: list[str], header: list[list[str]]) -> bool:
        raise NotImplementedError

    def heading_in(self, row: list[str]) -> str:
        """The heading, where a row of data doubles as one."""
        return ""

    def restarts(self, row: list[str], body: list[int]) -> bool | None:
        """Whether text above the row is a heading and not a remark; None if it cannot tell."""
        return True

    def has_values(self, row: list[str]) -> bool:
        return any(is_value(row[column]) for column in self.figure_columns)

    def upper_rows(self, header: list[int], stub: int) -> list[int]:
        """Add the rows above, where they span columns and are not a title cut at its commas."""
        while header[0] > 0 and len(header) < MOST_HEADER_ROWS:
            row = self.rows[header[0] - 1]
            names = [tuple(self.rows[i][c] for i in header) for c in self.figure_columns]
            is_needed = len(set(names)) < len(names) or not all(map(any, names))
            is_corner = _is_age_name(row[stub]) and self.rows[header[0]][stub] in ("", row[stub])
            spans = any(row[column] for column in self.figure_columns if column)
            if not spans or row[0].startswith("#") or not (is_needed or is_corner or not row[0]):
                break
            header = [header[0] - 1, *header]
        return header

    def walk(self, outline: Outline, first: int, log: Log) -> None:
        header = [self.rows[i] for i in outline.header]
        section = heading = ""
        aside = []
        for i, row in enumerate(self.rows[:first]):
            if i not in outline.header and any(row):
                heading = _text(row)
                outline.titles.append(heading)
                aside.append(i)
        for i in range(first, len(self.rows)):
            if i % 5000 == 0:
                checkpoint()
            row = self.rows[i]
            if self.is_data(row) and row not in header:
                if own := self.heading_in(row):
                    heading = own
                elif heading and (is_new := self.restarts(row, outline.body)) is not None:
                    section, heading = heading if is_new else section, ""
                outline.body.append(i)
                outline.sections.append(section)
            elif any(row):
                if row not in header and self._starts_table(i, header):
                    self._leave_rest(i, log)
                    break
                aside.append(i)
                if row not in header:
                    heading = _text(row)
                    outline.notes.append(heading)
        log.set_aside("title_or_note", aside, (_text(self.rows[i]) for i in aside))
        for i in aside:
            text = _text(self.rows[i])
            if (
                _STRAY_ROW.fullmatch(text)
                and age_in(re.split(r"[,;\t |]", text)[0])
                and self.rows[i] not in header
            ):
                log.warn(
                    Code.ROW_NOT_READ,
                    f"Row {i + 1}, '{text[:40]}', looks like data but does not fit the table's "
                    "columns, and was left out. Write it like the other rows.",
                )
                break

    def _starts_table(self, i: int, header: list[list[str]]) -> bool:
        below = self.rows[i + 1 : i + 1 + MOST_HEADER_ROWS]
        return self.is_header(self.rows[i], header) and any(map(self.is_data, below))

    def _leave_rest(self, start: int, log: Log) -> None:
        rest = [i for i in range(start, len(self.rows)) if any(self.rows[i])]
        log.set_aside("other_table", rest, [_text(self.rows[start])])
        log.warn(
            Code.OTHER_TABLE,
            f"Another table, with a different header, starts at row {start + 1} and was not read. "
            f"Set `header_row` to {start + 1} to read that one.",
        )


class _AgesDown(_Table):
    def first_row(self, header_row: int | None) -> int:
        start = header_row or 0
        first = next((i for i in range(start, len(self.rows)) if self._is_anchor(i)), None)
        if first is None:
            raise InputError(
                "No row has both an age and a figure. Check `age_column`, `header_row` and "
                "`delimiter`.",
                "/age_column",
            )
        sample = [row for row in self.rows[first : first + 200] if age_in(row[self.position])]
        self.figure_columns = [
            column
            for column, cells in enumerate(zip(*sample, strict=True))
            if column != self.position and 2 * sum(map(is_value, cells)) > sum(map(bool, cells))
        ]
        # Totals, and ages without figures, may come before the first full row.
        for i in range(first - 1, start - 1, -1):
            if header_row is None and _filled(self.rows[i]) > 1 and not self.is_data(self.rows[i]):
                break
            if self.is_data(self.rows[i]):
                first = i
        return first

    def _is_anchor(self, i: int) -> bool:
        row = self.rows[i]
        label = age_in(row[self.position])
        if label is None or row[0].startswith("#") or self._counts_columns(row):
            return False
        # A title may speak of "women aged 15-49".
        if label.rest and (label.last or 99) - (label.first or 0) > 15:
            return False
        return any(is_value(cell) for c, cell in enumerate(row) if c != self.position)

    def _counts_columns(self, row: list[str]) -> bool:
        return row is self.rows[0] and counts_columns(row)

    def is_data(self, row: list[str]) -> bool:
        cell = row[self.position]
        if row[0].startswith("#") and _filled(row) < len(row):
            return False
        if label := age_in(cell):
            if label.rest or row is self.rows[0]:
                return self.has_values(row) and not self._names_columns(row)
            # A numbered footnote starts like a row of the table.
            return not (
                label.is_bare and " " in row[self.position - len(row) + 1]
            ) or self.has_values(row)
        return (
            self.has_values(row)
            and not self._names_columns(row)
            and sum(not is_value(row[c]) and row[c] != "" for c in self.figure_columns) * 2
            <= len(self.figure_columns)
            and any(
                figure_in(row[c]) or not cell or non_age_kind(cell) for c in self.figure_columns
            )
        )

    def _names_columns(self, row: list[str]) -> bool:
        """Whether the figures in a row are names: years, or birth orders."""
        cell = row[self.position]
        if _is_age_name(cell) or self._counts_columns(row):
            return True
        if non_age_kind(cell) or ((label := age_in(cell)) and label.is_bare):
            return False
        cells = [row[c] for c in self.figure_columns if c > self.position and figure_in(row[c])]
        numbers = [whole_number(text) for text in cells]
        if len(numbers) > 1 and numbers == list(range(1, len(numbers) + 1)):
            return True
        return (not cell and row is self.rows[0]) or (bool(cells) and all(map(year_in, cells)))

    def is_header(self, row: list[str], header: list[list[str]]) -> bool:
        names = [row[column] for column in self.figure_columns if row[column]]
        cell = row[self.position]
        corner = not cell or _is_age_name(cell) or any(cell == h[self.position] for h in header)
        return (
            bool(names)
            and _filled(row) > 1
            and (corner or (len(names) > 1 and all(map(year_in, names))))
        )

    def heading_in(self, row: list[str]) -> str:
        cell = row[self.position]
        return "" if age_in(cell) or non_age_kind(cell) or words.measure_in(cell) else cell

    def restarts(self, row: list[str], body: list[int]) -> bool | None:
        label = age_in(row[self.position])
        if label is None:
            return None
        earlier = (age_in(self.rows[i][self.position]) for i in body[:-20:-1])
        last = next(filter(None, earlier), None)
        if last is None:
            return True
        now, before = (age.first or age.last or 0 for age in (label, last))
        return not 0 < abs(now - before) <= 10

    def header(self, first: int, header_row: int | None) -> list[int]:
        if header_row is not None:
            return self.upper_rows([header_row - 1], self.position) if header_row else []
        header: list[int] = []
        for i in range(first - 1, max(first - 50, -1), -1):
            row = self.rows[i]
            names_figures = any(row[column] for column in self.figure_columns if column)
            is_prose = row[0].startswith("#") and not _is_age_name(row[self.position])
            is_rule = not any(character.isalnum() for character in _text(row))
            if is_prose or is_rule:
                continue
            if names_figures and (_filled(row) > 1 or not self._has_header_above(i)):
                return self.upper_rows([i, *header], self.position)
            if _is_age_name(row[self.position]) and not header:
                header = [i]
        return header

    def _has_header_above(self, i: int) -> bool:
        """Whether a lone cell is a heading under the header, and not the header itself."""
        return any(_filled(row) > 1 and row[self.position] for row in self.rows[max(i - 2, 0) : i])


class _AgesAcross(_Table):
    def first_row(self, header_row: int | None) -> int:
        self.figure_columns = [c for c, cell in enumerate(self.rows[self.position]) if age_in(cell)]
        start = max(self.position + 1, header_row or 0)
        first = next((i for i in range(start, len(self.rows)) if self.is_data(self.rows[i])), None)
        if first is None:
            raise InputError("No figures stand under the row of ages. Check `ages`.", "/ages")
        return first

    def is_data(self, row: list[str]) -> bool:
        return self.has_values(row) and not self.is_header(row, [])

    def is_header(self, row: list[str], header: list[list[str]]) -> bool:
        cells = [row[column] for column in self.figure_columns]
        spelled = sum(not is_value(cell) and age_in(cell) is not None for cell in cells)
        numbers = [whole_number(cell) or 0 for cell in cells]
        counts_up = numbers[0] >= 10 and numbers == list(range(numbers[0], numbers[0] + len(cells)))
        return 2 * spelled > len(cells) or (counts_up and len(cells) > 6)

    def header(self, first: int, header_row: int | None) -> list[int]:
        below = range(self.position + 1, min(first, self.position + MOST_HEADER_ROWS))
        header = [self.position, *(i for i in below if _filled(self.rows[i]) > 1)]
        return self.upper_rows(header, 0)
