"""The table as one long list of figures, each with its age and the labels that apply to it."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.tables import words
from fertifit.tables.age_labels import age_in
from fertifit.tables.columns import KEY_ROLES, Column
from fertifit.tables.log import Log
from fertifit.tables.numbers import year_in
from fertifit.tables.outline import Outline
from fertifit_schemas.read_table import ColumnRole


@dataclass(eq=False)
class Dimension:
    """One label for every figure: `categories[codes[i]]` is that of figure `i`."""

    name: str
    categories: list[str]
    codes: Indices
    role: ColumnRole = "key"
    # None if the labels come from the header or from headings in the body.
    column: Column | None = None

    @staticmethod
    def of(name: str, labels: Sequence[str], positions: Indices) -> "Dimension":
        numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
        codes = np.array([numbers[label] for label in labels], dtype=np.intp)
        return Dimension(name, list(numbers), codes[positions])

    def each(self, function: Callable[[str], Any]) -> NDArray[Any]:
        """The function of each figure's label."""
        return np.array([function(category) for category in self.categories])[self.codes]

    def relabel(self, labels: Sequence[str]) -> None:
        merged = Dimension.of(self.name, labels, self.codes)
        self.categories, self.codes = merged.categories, merged.codes

    def present(self, among: Mask | None = None) -> list[str]:
        codes = self.codes if among is None else self.codes[among]
        return [self.categories[code] for code in np.flatnonzero(np.bincount(codes))]

    def take(self, kept: Mask) -> None:
        self.codes = self.codes[kept]


@dataclass
class Observations:
    values: Array
    rows: Indices
    cells: NDArray[np.object_]
    # The label of the age, and after a tab the cell that gives its width, if any.
    age: Dimension
    # `rate`, `births`, `exposure`, `weight`, or `values` while that is not known.
    measure: Dimension
    dimensions: list[Dimension]

    def set_aside(self, unwanted: Mask, code: str, labels: Dimension | None, log: Log) -> None:
        if unwanted.any():
            examples = labels.present(unwanted) if labels else []
            log.set_aside(code, np.unique(self.rows[unwanted]).tolist(), map(str.strip, examples))
            kept = ~unwanted
            self.values, self.rows, self.cells = (
                self.values[kept],
                self.rows[kept],
                self.cells[kept],
            )
            for dimension in (self.age, self.measure, *self.dimensions):
                dimension.take(kept)

    def are(self, *measures: str) -> Mask:
        return self.measure.each(lambda measure: measure in measures)


def combined(dimensions: Iterable[Dimension], size: int) -> Indices:
    """A number from 0 for each combination of labels that occurs."""
    codes, bound = np.zeros(size, dtype=np.intp), 1
    for dimension in dimensions:
        if bound > 2**32:
            codes, bound = np.unique(codes, return_inverse=True)[1], size
        codes = codes * len(dimension.categories) + dimension.codes
        bound *= len(dimension.categories)
    if bound <= 4 * size:
        return (np.cumsum(np.bincount(codes) > 0) - 1)[codes]
    return np.unique(codes, return_inverse=True)[1]


def count_of(dimensions: Iterable[Dimension], size: int) -> int:
    return int(combined(dimensions, size).max(initial=-1)) + 1


def melt(
    columns: list[Column], values: list[Column], numbers: list[list[float]], outline: Outline
) -> Observations:
    """Figures go column by column, so that schedules keep the order of the file."""
    height = len(outline.body)
    row_of = np.tile(np.arange(height), len(values))
    column_of = np.repeat(np.arange(len(values)), height)
    levels = [[column.levels[level] for column in values] for level in range(len(outline.header))]
    if outline.axis.direction == "down":
        ages = next(column for column in columns if column.role == "age").cells
        width = next((column.cells for column in columns if column.role == "width"), None)
        labels = [f"{a}\t{w}" for a, w in zip(ages, width, strict=True)] if width else ages
        age = Dimension.of("age", labels, row_of)
        if len(set(zip(*levels, strict=True))) < len(values):
            levels.append(_tell_apart(values))
    else:
        age = Dimension.of(
            "age", levels.pop(outline.header.index(outline.axis.position)), column_of
        )

    dimensions = [
        replace(Dimension.of(c.title, c.cells, row_of), role=c.role or "key", column=c)
        for c in columns
        if c.role in KEY_ROLES
    ]
    section = Dimension.of("section", outline.sections, row_of)
    slot = [*dimensions, age, Dimension("column", [""] * len(values), column_of)]
    if len(section.categories) > 1 and count_of([*slot, section], len(row_of)) > count_of(
        slot, len(row_of)
    ):
        dimensions += _without_years(section)
    for number, level in enumerate(levels, start=1):
        name = "column" if number == len(levels) else f"heading {number}"
        dimensions += _without_years(Dimension.of(name, level, column_of))
    dimensions += _without_years(_words_around(age))
    return Observations(
        np.array(numbers, dtype=float).ravel(),
        np.array(outline.body, dtype=np.intp)[row_of],
        np.array([column.cells for column in values], dtype=object).ravel(),
        age,
        Dimension.of("measure", [column.role or "values" for column in values], column_of),
        [dimension for dimension in dimensions if any(dimension.categories)],
    )


def _tell_apart(values: list[Column]) -> list[str]:
    """Columns with the same header, or none, go by their number."""
    seen: dict[tuple[str, str | None], int] = {}
    for column in values:
        seen[column.name, column.role] = seen.get((column.name, column.role), 0) + 1
    return [f"column {c.position + 1}" if seen[c.name, c.role] > 1 else "" for c in values]


def _words_around(age: Dimension) -> Dimension:
    """What else the age labels say, as in `Fertility rate, females 15 to 19 years`."""
    labels = (age_in(category.partition("\t")[0]) for category in age.categories)
    rests = [label.rest if label and not label.is_bare else "" for label in labels]
    return Dimension.of("description", rests, age.codes)


def _without_years(dimension: Dimension) -> list[Dimension]:
    """Part `Births 2020` into a dimension of years and one of the rest."""
    years = [year_in(category) for category in dimension.categories]
    if 2 * sum(year is not None for year in years) < len(years):
        return [dimension]
    texts = [str(year or "") for year in years]
    rests = [
        _beside(category, text) if text else category
        for category, text in zip(dimension.categories, texts, strict=True)
    ]
    is_cohort = any(words.COHORT.found_in(rest) for rest in rests)
    parted = Dimension.of("cohort" if is_cohort else "year", texts, dimension.codes)
    # Numbers in a header that do not run on like years are more likely the codes of places.
    known = sorted({year for year in years if year})
    if len(known) > 1 and not any(rests) and known[-1] > 2150:
        return [dimension]
    dimension.relabel(rests)
    return [dimension, parted]


def _beside(label: str, year: str) -> str:
    if year not in label or re.fullmatch(r"[\d./: T-]+", label):
        return ""
    rest = " ".join(label.replace(year, " ").replace("_", " ").split()).strip(" ,.:;-")
    is_mark = re.fullmatch(r"[xXyY]|JJ00|[\W\d]*|[\[(]?[a-z][\])]?|\[note \d+\]", rest)
    return "" if is_mark or words.YEAR.is_all_of(rest) else rest
