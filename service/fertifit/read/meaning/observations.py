"""The table as one long list of figures, each with its age and the labels that apply to it.

Every array has one entry for each figure.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.errors import InputError
from fertifit.read.formats import Numbering, narrowed
from fertifit.read.meaning.spans import Span
from fertifit.read.report import Reason, Report, Reported
from fertifit.read.structure import Column
from fertifit_schemas.read_table import ColumnRole

HUGE = 1e15
"""Larger figures have no say in any guess. No count comes near, and products of them overflow."""
MOST_LABELS = 200
"""By judgement: a dimension with more labels lists places or the like, and no measures or units."""


@dataclass(frozen=True, eq=False)
class Dimension:
    """One label for every figure: `categories[codes[i]]` is that of figure `i`.

    Attributes:
        name: The header of its column, or what the reader calls it.
        categories: The labels. After figures are set aside, some may no longer be `present`.
        codes: For each figure, the position of its label. The type may be as narrow as `int8`.
        role: `key`, `year`, `cohort` or `birth_order`.
        column: None if the labels come from the header, or from headings in the body.
        is_given: Whether an option named its column.
        names_measures: Whether its labels tell rates, births and women apart.
    """

    name: str
    categories: Sequence[str]
    codes: Indices
    role: ColumnRole = "key"
    column: Column | None = None
    is_given: bool = False
    names_measures: bool = False

    @staticmethod
    def of(name: str, labels: Sequence[str], positions: Indices) -> "Dimension":
        """The dimension in which figure `i` has the label `labels[positions[i]]`."""
        numbering = Numbering()
        codes = narrowed(numbering.codes(labels), len(numbering))
        return Dimension(name, list(numbering), codes[positions])

    def each(self, function: Callable[[str], Any]) -> NDArray[Any]:
        """The function of each figure's label."""
        results = np.array([function(category) for category in self.categories])
        # Most questions have one answer for the whole table, which needs no look at the codes.
        if len(results) and (results == results[0]).all():
            return results[:1].repeat(len(self.codes), axis=0)
        return results.take(self.codes, axis=0)

    def present(self, among: Mask | None = None) -> list[str]:
        """The labels that some figure has, of all figures or of those `among`."""
        return list((self if among is None else self.taking(among))._present)

    @cached_property
    def _present(self) -> list[str]:
        return [self.categories[code] for code in np.flatnonzero(np.bincount(self.codes)).tolist()]

    def relabelled(self, labels: Sequence[str]) -> Self:
        """The dimension with a new label for each category. Equal labels become one category."""
        merged = Dimension.of(self.name, labels, self.codes)
        return replace(self, categories=merged.categories, codes=merged.codes)

    def taking(self, kept: Mask | Indices) -> Self:
        """The dimension of some of the figures."""
        return replace(self, codes=self.codes[kept])


@dataclass(frozen=True, eq=False)
class Observations(Reported):
    """The figures that are still in use. They leave only through `without`, which reports them.

    Attributes:
        values: The numbers, with NaN where a cell holds none.
        rows: The row of the grid that each stands in.
        columns: And its column.
        serials: The number of each among the melted figures, which it keeps as others leave.
        cells: The text that each was read from.
        age: The age label. Until `read_ages` has run it is the file's text, followed by a tab
            and the cell that gives the width, if there is one.
        measure: `rate`, `births`, `exposure`, `weight`, or `values` while that is not known.
        dimensions: All other labels.
        spans: From `read_ages` on, the ages of each category of `age`; None if it is no age.
    """

    values: Array
    rows: Indices
    columns: Indices
    serials: Indices
    cells: NDArray[np.object_]
    age: Dimension
    measure: Dimension
    dimensions: Sequence[Dimension]
    spans: Sequence[Span | None] = ()

    def __post_init__(self) -> None:
        # Successive stages share this array, so none may write to it.
        self.values.flags.writeable = False

    @property
    def size(self) -> int:
        """The number of figures."""
        return len(self.values)

    def ages(self) -> Array:
        """Each figure's first age; for a group open below, its last."""
        firsts = [
            0 if not s else s.bounds[1] - 1 if s.first is None else s.first for s in self.spans
        ]
        return np.array(firsts, dtype=float)[self.age.codes]

    def are(self, *measures: str) -> Mask:
        """Which figures are of one of these measures."""
        return self.measure.each(lambda measure: measure in measures)

    def without(self, unwanted: Mask, reason: Reason, labels: Dimension | None = None) -> Self:
        """The table with these figures set aside. `labels` gives examples for the report."""
        if not unwanted.any():
            return self
        examples = map(str.strip, labels.present(unwanted) if labels else [])
        cells = self.rows[unwanted], self.columns[unwanted]
        left_out = Report.leaving_out(reason, np.unique(cells[0]).tolist(), examples, cells)
        return self.taking(~unwanted).reporting(left_out)

    def taking(self, kept: Mask | Indices) -> Self:
        """The table of these figures, in this order."""
        return replace(
            self,
            values=self.values[kept],
            rows=self.rows[kept],
            columns=self.columns[kept],
            serials=self.serials[kept],
            cells=self.cells[kept],
            age=self.age.taking(kept),
            measure=self.measure.taking(kept),
            dimensions=[dimension.taking(kept) for dimension in self.dimensions],
        )

    def measuring(self, chosen: Mask, measure: str) -> Self:
        """The table with another measure for these figures."""
        measures = [*self.measure.categories, measure]
        codes = np.where(chosen, len(measures) - 1, self.measure.codes)
        return replace(self, measure=Dimension.of(self.measure.name, measures, codes))

    def with_dimension(self, place: int, dimension: Dimension) -> Self:
        """The table with another dimension at this place."""
        dimensions = list(self.dimensions)
        dimensions[place] = dimension
        return replace(self, dimensions=dimensions)

    def require_figures(self) -> None:
        """Refuse a table in which no number is left."""
        if np.isnan(self.values).all():
            raise InputError(
                "No age has a figure: the cells are empty, marked as missing or not numbers. Check "
                "the file, `select`, and the column named in `rate_column`.",
                "/rate_column",
            )


def combined(dimensions: Iterable[Dimension], size: int) -> Indices:
    """A number from 0 for each combination of labels that occurs."""
    codes, bound = np.zeros(size, dtype=np.intp), 1
    for dimension in dimensions:
        if bound > 2**32:  # Renumber, before the product overflows.
            codes, bound = np.unique(codes, return_inverse=True)[1], size
        codes *= len(dimension.categories)
        codes += dimension.codes
        bound *= len(dimension.categories)
    if bound <= 4 * size:  # Counting is faster than sorting, while the counts are few.
        return (np.cumsum(np.bincount(codes) > 0) - 1)[codes]
    return np.unique(codes, return_inverse=True)[1]


def count_of(dimensions: Iterable[Dimension], size: int) -> int:
    """How many combinations of labels occur among the `size` figures."""
    return int(combined(dimensions, size).max(initial=-1)) + 1


def are_twins(one: Dimension, other: Dimension, size: int) -> bool:
    """Whether each label of one goes with one label of the other, as a name and its code do."""
    return len(one.present()) == len(other.present()) == count_of([one, other], size)
