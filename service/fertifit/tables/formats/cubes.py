"""Formats that store a value for every combination of categories, laid out as a long table."""

import math
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from fertifit.core.errors import InputError
from fertifit.tables.formats.grid import Grid
from fertifit.tables.limits import TableLimits


class Axis(NamedTuple):
    """One dimension: its categories under each of its names, such as label and code."""

    columns: dict[str, list[str]]

    @property
    def size(self) -> int:
        """The number of categories."""
        return len(next(iter(self.columns.values())))


def axis_of(name: str, labels: list[str], code_name: str, codes: list[str]) -> Axis:
    """A dimension, with a second column for its codes if they differ from its labels."""
    if codes == labels or len(codes) != len(labels):
        return Axis({name: labels})
    return Axis({name: labels, f"{name} code" if code_name == name else code_name: codes})


def cube_size(axes: Sequence[Axis], limits: TableLimits) -> int:
    """The number of values. Refuses a cube whose long table would pass the limit on cells."""
    size = math.prod(axis.size for axis in axes)
    limits.check_cells(max(size, 1) * (len(axes) + 1))
    return size


def cube_grid(
    axes: Sequence[Axis], values: list[str], titles: list[str], format: str, limits: TableLimits
) -> Grid:
    """A header, then one row for each value. The last axis varies fastest."""
    size = cube_size(axes, limits)
    if len(values) != size:
        raise InputError(
            f"The file has {len(values):,} values where its dimensions call for {size:,}. It may "
            "be cut short: download it again."
        )
    rows = [[*(name for axis in axes for name in axis.columns), "value"]]
    categories = [list(zip(*axis.columns.values(), strict=True)) for axis in axes]
    for cells, value in zip(product(*categories), values, strict=True):
        rows.append([*(text for cell in cells for text in cell), value])
    return Grid(rows, format, titles=[title for title in titles if title], is_cube=True)
