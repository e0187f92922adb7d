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
        columns: Its categories under each of its names: the labels, and perhaps the codes.
        total: The label that is declared to stand for all the others together.
    """

    columns: dict[str, list[str]]
    total: str | None = None

    @property
    def name(self) -> str:
        """The name of its column of labels."""
        return next(iter(self.columns))

    @property
    def size(self) -> int:
        """The number of categories."""
        return len(self.columns[self.name])


class Description(NamedTuple):
    """What a file says of its figures, as in `Grid`. Titles run from the least to the most apt."""

    titles: Sequence[str]
    notes: Iterable[str]
    units: Mapping[str, Unit]


def axis_of(
    name: str, labels: list[str], code_name: str, codes: list[str], total: str | None = None
) -> Axis:
    """A dimension, with a second column for its codes if they differ from its labels."""
    if codes == labels or len(codes) != len(labels):
        return Axis({name: labels}, total)
    return Axis({name: labels, f"{name} code" if code_name == name else code_name: codes}, total)


def checked_axes(axes: Iterable[Axis], limits: TableLimits) -> list[Axis]:
    """The axes. Stops at the first with which the long table would pass the limits."""
    taken: list[Axis] = []
    size, row_text = 1, 0.0
    for axis in axes:
        taken.append(axis)
        size *= max(axis.size, 1)
        check_columns(len(taken))
        limits.check_cells(size * (len(taken) + 1))
        row_text += sum(map(len, axis.columns[axis.name])) / max(axis.size, 1)
    # Rows share their labels, but the answer repeats them. A schedule has at least a few rows.
    limits.check_text_size(int(size * row_text / 4))
    return taken


def cube_size(axes: Sequence[Axis]) -> int:
    """The number of values."""
    return math.prod(axis.size for axis in axes)


def cube_grid(axes: Sequence[Axis], values: list[str], format: str, said: Description) -> Grid:
    """A header, then one row for each value. The last axis varies fastest."""
    size = cube_size(axes)
    if len(values) < size:
        raise InputError(
            f"The file has {len(values):,} values where its dimensions call for {size:,}. It may "
            "be cut short: download it again."
        )
    if len(values) > size:
        raise InputError(
            f"The file has more values than the {size:,} that its dimensions call for. Download "
            "it again."
        )
    columns, run = [], size
    for axis in axes:
        run //= max(axis.size, 1)
        places = np.r_[0, 1 + np.arange(size) // run % axis.size]
        columns += [([name, *labels], places) for name, labels in axis.columns.items()]
    columns.append((["value", *values], np.arange(size + 1)))
    units = said.units
    # One unit for all says as much as a title: what the figures are, as well as their scale.
    shared = {unit.text for unit in units.values()} if "" in units else set()
    notes = dict.fromkeys(filter(None, islice(said.notes, _MOST_NOTES)))
    return Grid(
        CodedRows.of_columns(columns),
        format,
        titles=list(filter(None, [*said.titles, *shared])),
        is_cube=True,
        notes=sorted(notes, key=lambda note: not words.AGE.found_in(note)),
        units=units,
        totals={axis.name: axis.total for axis in axes if axis.total},
    )


def units_by_label(units: Mapping[str, Unit], labels: Sequence[str]) -> Mapping[str, Unit]:
    """The units of the contents, as `Grid` takes them: under '' if all the labels have the same."""
    distinct = {units.get(label) for label in labels}
    return {"": units[labels[0]]} if len(distinct) == 1 and None not in distinct else units
