"""Text to cells: finds the delimiter and splits by it.

The sample sizes and the shares in `_guess` were set by judgement.
"""

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice
from statistics import mode

from fertifit.core.errors import InputError
from fertifit.read.cells import age_in, figure_in, is_figure, is_value
from fertifit.read.formats.coded import padded
from fertifit.read.formats.grid import Grid
from fertifit.read.formats.text.aligned import split_aligned
from fertifit.tables import TableLimits

DELIMITERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
_DECLARATION = re.compile(r'"?sep=(.)"?[;,\t]*(?=\n)', re.IGNORECASE)
_TOP_ROWS = 50


def delimiter_of(start: str, given: str | None) -> str:
    """The delimiter that is given, or declared in a first line `sep=;`, or guessed."""
    if given:
        mark = (DELIMITERS | {"\\t": "\t"}).get(given.lower(), given)
    elif declared := _DECLARATION.match(start):
        mark = declared[1]
    else:
        return _guess(_with_thousands_marked(start))
    # The quotation mark and the line ends have other jobs. Python's `csv` refuses them from 3.13 on
    # and misreads the file before that, so they are ruled out here, for the same answer on both.
    if len(mark) != 1 or mark in '"\r\n\0':
        raise InputError(
            f"The delimiter {'that is given' if given else 'in the first line'} cannot separate "
            "columns. Set `delimiter` to `comma`, `semicolon`, `tab`, `space`, or one other "
            "character.",
            "/delimiter",
        )
    return mark


def text_grid(text: str, mark: str, limits: TableLimits) -> Grid:
    """Split by the delimiter."""
    # Counted again, since bytes do not show a delimiter or a line end that is not ASCII.
    limits.check_cells(text.count("\n"))
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
    if mark == " ":
        rows, lengths = padded(split_aligned(_with_thousands_marked(text), limits), limits)
    else:
        limits.check_cells(text.count(mark))
        rows, lengths = padded(_with_keys_unpacked(_split(text, mark)), limits)
    name = next((name for name, known in DELIMITERS.items() if known == mark), mark)
    return Grid(rows, "text", delimiter=name, lengths=lengths)


def _with_thousands_marked(text: str) -> str:
    """A space that must not break is a thousands separator, and never parts columns."""
    return text if text.isascii() else re.sub(r"(?<=\d)[\xa0\u202f](?=\d{3}\b)", "'", text)


def _split(text: str, mark: str) -> Iterator[list[str]]:
    """The rows, one for each line of the file."""
    # A stray quote in a comment must not swallow the lines after it.
    if "#" in text:
        text = re.sub(r"(?m)^#[^\n]*", lambda line: line[0].replace('"', ""), text)
    # One at a time, since a list of them or a `StringIO` takes several times the text's memory.
    lines = (line[0] for line in re.finditer(r".+\n?|\n", text))
    reader = csv.reader(lines, delimiter=mark, skipinitialspace=True)
    done = 0
    try:
        for row in reader:
            if reader.line_num > done + 1:
                if any(
                    cell.count("\n") > 1 and cell.count(mark) > 1 and _has_rows(cell, mark)
                    for cell in row
                ):
                    raise csv.Error
                row = [" ".join(cell.split()) for cell in row]
                # Empty rows keep the numbering equal to the file's lines.
                yield from [[]] * (reader.line_num - done - 1)
            done = reader.line_num
            yield row
    except csv.Error:
        raise InputError(
            f"Row {done + 1} opens a quotation mark that is not closed, or holds a cell that "
            "is far too long. Correct that row."
        ) from None


def _has_rows(cell: str, mark: str) -> bool:
    """Whether a quoted cell has swallowed rows of figures, as after a quote left open."""
    lines = cell.split("\n")[1:50]
    return sum(any(figure_in(part) for part in line.split(mark)[1:50]) for line in lines) > 1


def _guess(text: str) -> str:
    """The mark that splits a sample of the lines into the most rows of whole cells."""
    lines = list(filter(re.compile(r"\d").search, text.split("\n")))
    lines = [line[:2000] for line in lines[:: len(lines) // 150 + 1]]
    # A title with a number in it must not tip the balance from commas to spaces.
    with_commas = [line for line in lines if "," in line]
    if 2 * len(with_commas) > len(lines):
        lines = [line for line in lines if re.search(r"[,;|\t]", line) or line[:1].isdigit()]
    scores = {}
    for mark in DELIMITERS.values():
        spaced = (" ".join(line.split()) if mark == " " else line for line in lines)
        rows = (next(csv.reader([line], delimiter=mark), []) for line in spaced)
        cells = [[cell.strip() for cell in row[:40]] for row in rows if len(row) > 1]
        # Split at its spaces, a sentence with a number in it is no row of figures.
        least = 1 / 12 if mark == " " else 0
        cells = [row for row in cells if sum(map(is_figure, row)) > least * len(row)]
        scores[mark] = sum(map(_tidiness, cells))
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


def _with_keys_unpacked(rows: Iterator[list[str]]) -> Iterator[list[str]]:
    """Open a first column that packs several keys, as in `unit,age,geo\\time`."""
    top = list(islice(rows, _TOP_ROWS))
    start = next((i for i, row in enumerate(top) if len(row) > 1 and row[1].strip()), None)
    if start is None or not re.fullmatch(r"[^,]+(,[^,]+)+\\[^,]+", top[start][0]):
        return chain(top, rows)
    count = top[start][0].count(",")
    if mode(row[0].count(",") for row in top[start:] if row) != count:
        return chain(top, rows)
    top[start][0] = top[start][0].partition("\\")[0]
    unpacked = (
        row[0].split(",") + row[1:] if row and row[0].count(",") == count else row
        for row in chain(top[start:], rows)
    )
    return chain(top[:start], unpacked)
