"""Text to cells: finds the delimiter and splits by it.

The sample sizes and the shares in `_guess` were set by judgement.
"""

import csv
import io
import re
from collections import Counter

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.read.cells import age_in, figure_in, is_value
from fertifit.read.formats.grid import Grid, padded
from fertifit.read.formats.text.aligned import split_aligned
from fertifit.tables import TableLimits

DELIMITERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
_DECLARATION = re.compile(r'"?sep=(.)"?[;,\t]*(?=\n)', re.IGNORECASE)
# A table copied from Markdown may bring its code fence along.
_FENCE = re.compile(r"(?m)^```\w*$")


def delimiter_of(start: str, given: str | None) -> str:
    """The delimiter that is given, or declared in a first line `sep=;`, or guessed."""
    if given:
        return _named(given)
    declared = _DECLARATION.match(start)
    return _declared(declared[1]) if declared else _guess(_with_thousands_marked(start))


def text_grid(text: str, mark: str, limits: TableLimits) -> Grid:
    """Split by the delimiter."""
    limits.check_cells(text.count("\n"))
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
    if "```" in text:
        text = _FENCE.sub("", text)
    if mark == " ":
        rows = split_aligned(_with_thousands_marked(text), limits)
    else:
        limits.check_cells(text.count(mark))
        rows = _unpack_keys(_split(text, mark))
    lengths = [len(row) for row in rows]
    name = next((name for name, known in DELIMITERS.items() if known == mark), mark)
    return Grid(padded(rows, limits), "text", delimiter=name, lengths=lengths)


def _with_thousands_marked(text: str) -> str:
    """A space that must not break is a thousands separator, and never parts columns."""
    return text if text.isascii() else re.sub(r"(?<=\d)[\xa0\u202f](?=\d{3}\b)", "'", text)


def _named(delimiter: str) -> str:
    mark = (DELIMITERS | {"\\t": "\t"}).get(delimiter.lower(), delimiter)
    if not _can_delimit(mark):
        raise InputError(
            "Give `comma`, `semicolon`, `tab`, `space`, or one other character.", "/delimiter"
        )
    return mark


def _declared(mark: str) -> str:
    if not _can_delimit(mark):
        raise InputError(
            f"The first line declares '{mark}' as the delimiter, which cannot separate columns. "
            "Correct that line, or set `delimiter`.",
            "/delimiter",
        )
    return mark


def _can_delimit(mark: str) -> bool:
    """Whether `csv` can split by the mark.

    The quotation mark and the line ends have other jobs. Python refuses them from 3.13 on and
    misreads the file before that, so they are ruled out here, for the same answer on every version.
    """
    return len(mark) == 1 and mark not in '"\r\n\0'


def _split(text: str, mark: str) -> list[list[str]]:
    """The rows, one for each line of the file."""
    # A stray quote in a comment must not swallow the lines after it.
    if "#" in text:
        text = re.sub(r"(?m)^#[^\n]*", lambda line: line[0].replace('"', ""), text)
    reader = csv.reader(io.StringIO(text, newline="\n"), delimiter=mark, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        for row in reader:
            if len(rows) % 10_000 == 0:
                checkpoint()
            if reader.line_num > len(rows) + 1:
                if any(
                    cell.count("\n") > 1 and cell.count(mark) > 1 and _has_rows(cell, mark)
                    for cell in row
                ):
                    raise csv.Error
                row = [" ".join(cell.split()) for cell in row]
                # Empty rows keep the numbering equal to the file's lines.
                rows += [[] for _ in range(reader.line_num - len(rows) - 1)]
            rows.append(list(map(str.strip, row)))
    except csv.Error:
        raise InputError(
            f"Row {len(rows) + 1} opens a quotation mark that is not closed, or holds a cell that "
            "is far too long. Mend that row."
        ) from None
    return rows


def _has_rows(cell: str, mark: str) -> bool:
    """Whether a quoted cell has swallowed rows of figures, as after a quote left open."""
    lines = cell.split("\n")[1:50]
    return sum(any(figure_in(part) for part in line.split(mark)[1:50]) for line in lines) > 1


def _guess(text: str) -> str:
    """The mark that splits a sample of the lines into the most rows of whole cells."""
    lines = [line[:2000] for line in text.split("\n") if re.search(r"\d", line)]
    lines = lines[:: len(lines) // 150 + 1]
    # A title with a number in it must not tip the balance from commas to spaces.
    with_commas = [line for line in lines if "," in line]
    if 2 * len(with_commas) > len(lines):
        lines = [line for line in lines if re.search(r"[,;|\t]", line) or line[:1].isdigit()]
    scores = {}
    for mark in DELIMITERS.values():
        spaced = (" ".join(line.split()) if mark == " " else line for line in lines)
        rows = (next(csv.reader([line], delimiter=mark), []) for line in spaced)
        cells = [[cell.strip() for cell in row[:40]] for row in rows if len(row) > 1]
        scores[mark] = sum(_tidiness(row) for row in cells if any(map(figure_in, row)))
    # Commas and spaces also occur inside cells, so the other marks win wherever they work at all.
    best = max(scores.values())
    rare = max("\t;|", key=scores.__getitem__)
    if scores[rare] > 0.4 * best:
        return rare
    return "," if scores[","] >= 0.9 * best else " "


def _tidiness(cells: list[str]) -> float:
    """Falls with each cell that looks like several run together, or like part of one."""

    def is_whole(cell: str) -> bool:
        if re.search(
            r"\d[ \t]+[\d.']+$|\d[,;]\S*[,;.]|[^\W\d][,;]\d|[,;]$|^[\d.]+\s+[\d.]+\s", cell
        ):
            age = age_in(cell)
            return is_value(cell) or bool(age and not age.rest)
        return True

    return 1.0 if all(map(is_whole, cells)) else 0.5


def _unpack_keys(rows: list[list[str]]) -> list[list[str]]:
    """Open a first column that packs several keys, as in `unit,age,geo\\time`."""
    start = next((i for i, row in enumerate(rows[:50]) if len(row) > 1 and row[1]), None)
    if start is None or not re.fullmatch(r"[^,]+(,[^,]+)+\\[^,]+", rows[start][0]):
        return rows
    count = rows[start][0].count(",")
    if Counter(row[0].count(",") for row in rows[start:] if row).most_common(1)[0][0] != count:
        return rows
    rows[start][0] = rows[start][0].partition("\\")[0]
    return [
        [*row[0].split(","), *row[1:]] if i >= start and row and row[0].count(",") == count else row
        for i, row in enumerate(rows)
    ]
