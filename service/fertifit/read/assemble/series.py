"""The figures of one schedule, and all the schedules of one table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from fertifit.data import Values
from fertifit.read.cells import Period, periods_in
from fertifit.read.meaning import OF_PARITY, Span
from fertifit.read.report import Reported
from fertifit_schemas import common
from fertifit_schemas.common import AgeDefinition
from fertifit_schemas.read_table import ColumnRole

LONGEST_NAME = 200


@dataclass(frozen=True, eq=False, slots=True)
class ByAge:
    """A number for each of some spans. Most series have the same spans, and share the tuple."""

    spans: tuple[Span, ...] = ()
    values: Values = field(default_factory=lambda: np.empty(0))

    @staticmethod
    def of(numbers: Mapping[Span, float]) -> "ByAge":
        return ByAge(tuple(numbers), np.array(list(numbers.values())))

    def __len__(self) -> int:
        return len(self.spans)

    def items(self) -> dict[Span, Any]:
        return dict(zip(self.spans, self.values.tolist(), strict=True))


NONE = ByAge()
Ranges = dict[Span, Any]
"""The least and the most that the births at some ages are."""


@dataclass(frozen=True)
class Key:
    """A dimension that tells series apart. Keys of one table are equal if their places are.

    Attributes:
        place: Where its label stands in `Series.labels`.
        name: The header of its column, or what the reader calls it.
        role: `key`, `year`, `cohort` or `birth_order`.
        labels: Those that it takes, in the order of the file.
        is_column: False if the labels come from the header, or from headings in the body.
        twins: The columns that say the same, such as its code.
    """

    place: int
    name: str = field(compare=False)
    role: ColumnRole = field(compare=False)
    labels: Sequence[str] = field(compare=False)
    is_column: bool = field(compare=False)
    twins: Sequence["Key"] = field(compare=False)

    @cached_property
    def periods(self) -> dict[str, Period]:
        """Of those labels that give one."""
        return periods_in(self.labels)


@dataclass(frozen=True, eq=False, slots=True)
class Series:
    """One schedule as the file has it: its age groups may be open, and may overlap.

    Attributes:
        labels: The label under every dimension of the table, as it stands at the first figure.
        figures: By measure and then by age. A missing figure is absent, and a hidden one NaN.
        rows: The row of every age that the file lists, with a figure or without.
        age_definition: Completed age, or age reached in the year.
        ranges: Of the births that are hidden, or whose rows are absent.
        unaged: Further births, which have no age.
    """

    labels: Sequence[str]
    figures: Mapping[str, ByAge]
    rows: ByAge
    age_definition: AgeDefinition = "completed"
    ranges: Ranges = field(default_factory=dict)
    unaged: float = 0

    def under(self, key: Key) -> str:
        """The series' label under one key."""
        return self.labels[key.place]

    def listed(self, keys: Sequence[Key]) -> list[common.Key]:
        """The series' label under each key and its twins, as the wire has them."""
        labels: dict[str, str] = {}
        for each in (each for key in keys for each in (key, *key.twins)):
            # Two columns may have one header.
            name = each.name[:LONGEST_NAME]
            labels[f"{name} {len(labels) + 1}" if name in labels else name] = self.under(each)
        return [common.Key(name, text[:500]) for name, text in labels.items()][: common.MOST_KEYS]

    def with_women(self, women: ByAge, of: "Series | None" = None) -> Self:
        """The series with these women as its exposure, and any parities that they come with."""
        theirs = {m: own for m, own in of.figures.items() if m in OF_PARITY} if of else {}
        return replace(self, figures={**theirs, **self.figures, "exposure": women})


def label_of(labels: Sequence[str], keys: Sequence[Key]) -> str | None:
    """A series' name, such as `North, 2020, order 1`, from its `labels`."""
    parts = (
        f"order {text}" if key.role == "birth_order" and text[0].isdigit() else text
        for key in keys
        if (text := labels[key.place])
    )
    return ", ".join(parts)[:500] or None


@dataclass(frozen=True, eq=False)
class SeriesSet(Reported):
    """The series of a table, in the order of the file.

    Attributes:
        keys: What tells them apart, in the order of a label.
        series: One for each combination of keys.
        age_is_assumed: Whether some have completed age only because the file does not say.
    """

    keys: Sequence[Key]
    series: Sequence[Series]
    age_is_assumed: bool = False
