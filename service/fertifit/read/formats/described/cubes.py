"""Formats that store a value for every combination of categories, laid out as a long table."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from fertifit.core.errors import InputError
from fertifit.read.formats.coded import CodedRows
from fertifit.read.formats.grid import Grid, Unit
from fertifit.tables import TableLimits, check_columns
from fertifit.vocabulary import words

_MOST_NOTES = 1000
"""By judgement: a file with more has one on each place or cell, which say nothing of the whole."""


class Axis(NamedTuple):
    """One dimension.

    Attributes:
        name: The name of its column of labels.
        labels: Its categories.
        id: What else the file calls it, if anything, or its name.
        codes: They get a second column, under `id`, if they differ from the labels.
        total: The label that is declared to stand for all the others together.
    """

    name: str
    labels: list[str]
    id: str
    codes: list[str]
    total: str | None


def checked_axes(axes: Iterable[Axis], limits: TableLimits) -> list[Axis]:
    """The axes. Stops at the first with which the long table would pass the limits."""
    taken: list[Axis] = []
    size, row_text = 1, 0.0
    for axis in axes:
        taken.append(axis)
        size *= max(len(axis.labels), 1)
        check_columns(len(taken))
        limits.check_cells(size * (len(taken) + 1))
        row_text += sum(map(len, axis.labels)) / max(len(axis.labels), 1)
    # Rows share their labels, but the answer repeats them. A schedule has at least a few rows.
    limits.check_text_size(int(size * row_text / 4))
    return taken


def cube_size(axes: Sequence[Axis]) -> int:
    """The number of values."""
    return math.prod(len(axis.labels) for axis in axes)


def cube_grid(
    axes: Sequence[Axis],
    values: list[str],
    format: str,
    titles: Sequence[str],
    notes: Iterable[str],
    units: Mapping[str, Unit],
) -> Grid:
    """A header, then one row for each value. The last axis varies fastest.

    The rest is as in `Grid`. Titles run from the least to the most apt.
    """
    size = cube_size(axes)
    if len(values) != size:
        fault = "more values than" if len(values) > size else f"only {len(values):,} values of"
        raise InputError(
            f"The file has {fault} the {size:,} that its dimensions call for. It may be damaged or "
            "cut short: download it again."
        )
    columns, run = [], size
    for name, labels, id, codes, _ in axes:
        run //= max(len(labels), 1)
        places = np.arange(size) // run % len(labels)
        columns.append(([name], labels, places))
        if codes != labels and len(codes) == len(labels):
            columns.append(([f"{name} code" if id == name else id], codes, places))
    columns.append((["value"], values, np.arange(size)))
    # One unit for all says as much as a title: what the figures are, as well as their scale.
    shared = {unit.text for unit in units.values()} if "" in units else set()
    notes = dict.fromkeys(filter(None, islice(notes, _MOST_NOTES)))
    return Grid(
        CodedRows.of_columns(columns),
        format,
        titles=list(filter(None, [*titles, *shared])),
        is_cube=True,
        notes=sorted(notes, key=lambda note: not words.AGE.found_in(note)),
        units=units,
        totals={axis.name: axis.total for axis in axes if axis.total},
    )


def units_by_label(units: Mapping[str, Unit], labels: Sequence[str]) -> Mapping[str, Unit]:
    """The units of the contents, as `Grid` takes them: under '' if all the labels have the same."""
    distinct = {units.get(label) for label in labels}
    return {"": units[labels[0]]} if len(distinct) == 1 and None not in distinct else units
