"""Tidy text files of millions of rows, which the reader would take minutes and gigabytes over.

Such a file has one row for each schedule and age, and nothing else. The reader is given only a
sample of it, with every kind of label and every set of ages that it holds. All the rows are then
parsed in bulk, as the reader parsed those. If that does not give exactly the reader's schedules for
the sample, the file is not as plain as it looked, and is left to the reader.
"""

import io
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from math import nan
from typing import Any

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.errors import InputError
from fertifit.read.assemble import plain_row
from fertifit.read.cells import DecimalMark, figure_in, is_dash, is_missing, period_in
from fertifit.read.formats import DELIMITERS, tidied
from fertifit.read.meaning import WOMEN
from fertifit.read.reader import read_table
from fertifit_schemas.common import Key, Schedule
from fertifit_schemas.read_table import ReadOptions, ReadTableResponse

# The constants below were set by judgement.

# A smaller file goes to the reader whole, which takes a few seconds over it.
LONG = 4 * 1024 * 1024
# The bytes that show the columns.
HEAD = 200_000
# A key with more labels than this names areas. The sample has every label of the other keys.
FEW_LABELS = 200
_FIGURES = ("rate", "births", "exposure")
_KEYS, _AGES = ("key", "year"), ("age", "width")


@dataclass(frozen=True)
class LongTable(Sequence[Schedule]):
    """The schedules of a file, each made when it is asked for.

    Attributes:
        sample: The reader's answer for the sample, whose row numbers are not those of the file.
        rows: For each schedule, the places of its rows that have figures, in order of age.
        templates: For each schedule, one of the sample that has the same ages.
        labels: By the name of each key, its label in each schedule.
        figures: The rate, births and exposure of every row, as (3, rows); NaN if there is none.
    """

    sample: ReadTableResponse
    rows: Sequence[Indices]
    templates: Sequence[Schedule]
    labels: dict[str, list[str]]
    year_key: str
    figures: Array

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Schedule]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, place: Any) -> Any:
        template = self.templates[place]
        keys = [Key(key.name, self.labels[key.name][place]) for key in template.keys]
        year, span = period_in(self.labels[self.year_key][place]) or (None, 1)
        columns = self.figures[:, self.rows[place]]
        figures = ([None] * len(c) if np.isnan(c[0]) else c.tolist() for c in columns)
        ages = [row.age for row in template.rows], [row.width for row in template.rows]
        fields: dict[str, Any] = dict(vars(template), year=year, year_span=span, keys=keys)
        fields |= {
            "label": ", ".join(key.value for key in keys),
            "rows": list(map(plain_row, *ages, *figures)),
        }
        return Schedule.model_construct(**fields)


def read_long_table(data: bytes, options: ReadOptions) -> LongTable | None:
    """None unless the file is long, and plain enough."""
    if len(data) < LONG or options.select or options.add_up or options.exposure_sheet:
        return None
    try:
        head = read_table(data[: data.rfind(b"\n", 0, HEAD)], options)
        return _in_bulk(data, head, options)
    except (InputError, ValueError, LookupError):
        return None


def _in_bulk(data: bytes, head: ReadTableResponse, options: ReadOptions) -> LongTable | None:
    reading, roles = head.reading, [column.role for column in head.reading.columns]
    is_text = reading.format == "text" and reading.delimiter not in (None, "space")
    is_tidy = set(roles) <= {*_FIGURES, *_KEYS, *_AGES, "unused"} and "year" in roles
    if not (is_text and is_tidy and reading.header_row):
        return None
    ends = np.flatnonzero(np.frombuffer(data.rstrip() + b"\n", np.uint8) == ord("\n")) + 1
    ends = ends[reading.header_row - 1 :]
    cells, labels = _parsed(data, head)
    if len(cells) != len(ends) - 1:
        return None

    def numbered(wanted: Sequence[str]) -> Indices:
        """A number for each combination of labels in the columns of these roles, as they come."""
        numbers = np.zeros(len(cells), dtype=np.int64)
        for place in (place for place, role in enumerate(roles) if role in wanted):
            both = numbers * len(labels[place]) + cells[:, place].astype(np.int64)
            _, firsts, numbers = np.unique(both, return_index=True, return_inverse=True)
            numbers = np.argsort(np.argsort(firsts))[numbers]
        return numbers

    schedule_of, ages = numbered(_KEYS), numbered(_AGES)
    order = np.lexsort((ages, schedule_of))
    all_rows = np.split(order, np.flatnonzero(np.diff(schedule_of[order])) + 1)
    figures = np.array([cells[:, roles.index(r)] if r in roles else nan * ages for r in _FIGURES])
    figures[0] = (figures[0] / WOMEN.get(reading.unit or "per_woman", nan)).round(15)
    is_whole = np.isnan(figures).sum(axis=0) == sum(role not in roles for role in _FIGURES)
    kinds = [(ages[rows].tobytes(), is_whole[rows].tobytes()) for rows in all_rows]
    keys = {
        reading.columns[place].name: [
            labels[place][int(cells[rows[0], place])] for rows in all_rows
        ]
        for place, role in enumerate(roles)
        if role in _KEYS
    }

    # The reader may have a warning about a label in a column that it does not use, such as "Male".
    unused = (cells[:, place] for place, role in enumerate(roles) if role == "unused")
    remarks = [row for column in unused for row in np.unique(column, return_index=True)[1]]
    chosen = sorted({*_sample(kinds, keys), *schedule_of[remarks].tolist()})
    lines = np.sort(np.concatenate([all_rows[place] for place in chosen]))
    body = (data[ends[line] : ends[line + 1]].rstrip(b"\r\n") + b"\n" for line in lines)
    sample = read_table(b"".join([data[: ends[0]], *body]), options)
    if len(sample.schedules) != len(chosen) or sample.reading.columns != reading.columns:
        return None
    templates = {kinds[place]: each for place, each in zip(chosen, sample.schedules, strict=True)}
    table = LongTable(
        sample,
        [rows[is_whole[rows]] for rows in all_rows],
        [templates[kind] for kind in kinds],
        keys,
        reading.columns[roles.index("year")].name,
        figures,
    )
    is_same = all(
        len(table.rows[place]) == len(read.rows) and vars(table[place]) == vars(read)
        for place, read in zip(chosen, sample.schedules, strict=True)
    )
    if not is_same:
        return None
    of_sample = f"Read {len(chosen):,} schedules"
    sample.reading.summary = sample.reading.summary.replace(
        of_sample, f"Read {len(table):,} schedules"
    )
    for notice in sample.warnings:
        notice.message = f"In a sample of {len(chosen):,} schedules: {notice.message}"
    return table


def _parsed(data: bytes, head: ReadTableResponse) -> tuple[Array, dict[int, list[str]]]:
    """The body as (rows, columns): figures, or else places among that column's labels."""
    reading = head.reading
    assert reading.delimiter is not None
    assert reading.header_row is not None
    codes: dict[int, dict[str, int]] = {}
    converters: dict[int | str, Callable[[str], float]] = {}
    for place, column in enumerate(reading.columns):
        if column.role in _FIGURES:
            converters[place] = _figure_reader(reading.decimal_mark)
        elif column.role == "unused":
            converters[place] = _first_few()
        else:
            own = codes[place] = defaultdict(count().__next__)
            converters[place] = own.__getitem__
    cells = np.loadtxt(
        io.TextIOWrapper(io.BytesIO(data), reading.encoding),
        delimiter=DELIMITERS.get(reading.delimiter, reading.delimiter),
        skiprows=reading.header_row,
        converters=converters,
        comments=None,
        quotechar='"',
        ndmin=2,
    )
    if cells.shape[1] != len(reading.columns):
        raise ValueError("Some column has neither a header nor figures at the head of the file.")
    return cells, {place: [tidied(label).strip() for label in own] for place, own in codes.items()}


def _first_few() -> Callable[[str], float]:
    """Numbers a column's first labels. All the rest, which may be millions, share one number."""
    seen: dict[str, int] = {}
    return lambda cell: (seen.setdefault if len(seen) < FEW_LABELS else seen.get)(cell, len(seen))


def _figure_reader(mark: DecimalMark) -> Callable[[str], float]:
    """It raises ValueError at a cell that the reader would have to warn of."""

    def read(cell: str) -> float:
        if (cell.replace(".", "", 1) if mark == "point" else cell).isdecimal():
            return float(cell)
        figure = figure_in(cell.strip())
        value = figure.under(mark) if figure else None
        if value is None and (is_dash(cell.strip()) or not is_missing(cell.strip())):
            raise ValueError(cell)
        return nan if value is None else value

    return read


def _sample(kinds: Sequence[object], keys: dict[str, list[str]]) -> set[int]:
    """The first schedules, and the first of each kind and of each label that is not an area's."""
    chosen = set(range(min(len(kinds), FEW_LABELS)))
    for column in (kinds, *keys.values()):
        firsts = {value: place for place, value in reversed(list(enumerate(column)))}
        # Two areas are enough to show that theirs is a key.
        chosen.update(
            sorted(firsts.values())[: None if column is kinds or len(firsts) <= FEW_LABELS else 2]
        )
    return chosen
