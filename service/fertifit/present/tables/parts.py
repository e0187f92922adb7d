"""What a result's tables are made of: its parts, and the rows that each has in each table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

import numpy as np

from fertifit.core.arrays import Indices
from fertifit.data import Table, Values, listed, shapes_of
from fertifit_schemas import common

Record = dict[str, str | int | float | bool | None]
# The few figures that a workbook opens with. It is none of the result's own tables.
OVERVIEW = "overview"
IDENTITY = ("label", "year", "cohort", "birth_order", "model")


class Part(NamedTuple):
    """One fit, scenario or cohort.

    Attributes:
        keys: Our own columns that each of its rows repeats, such as `label` and `year`.
        notices: Its warnings and notes.
        own: The caller's keys, which each of its rows repeats too.
        failed: Whether it has no figures, and only a notice that says why.
    """

    keys: Record
    notices: Sequence[common.Notice] = ()
    own: Sequence[common.Key] = ()
    failed: bool = False

    @property
    def name(self) -> str:
        """What a message calls it. Empty for a part that stands for the whole response."""
        named = (self.keys.get(key) for key in ("label", "scenario", "cohort"))
        if name := next(filter(None, named), None):
            return str(name)
        if "schedule" not in self.keys:
            return ""
        return ", ".join(key.value for key in self.own) or f"Schedule {self.keys['schedule']}"


@dataclass(frozen=True, eq=False)
class Rows:
    """Flat columns, and the part that each row belongs to.

    Attributes:
        columns: By name.
        owners: For each row, the number of its part.
        table: The objects that the rows stand for, whose lists `within` opens.
        is_always_shown: Whether having no rows is an answer too.
    """

    columns: Mapping[str, Values]
    owners: Indices
    table: Any = None
    is_always_shown: bool = False

    @staticmethod
    def of(table: Table) -> "Rows":
        """The fields that fit in one cell each. Each row is a part of its own."""
        names = (name for name, shape in shapes_of(table.kind).items() if shape.is_scalar)
        return Rows({name: table[name] for name in names}, np.arange(len(table)), table)

    def __getitem__(self, name: str) -> Values:
        return self.columns[name]

    def within(self, name: str, **carried: Values) -> "Rows":
        """The objects in one field of every row. They repeat the `carried` columns first."""
        parents, inner = self.table[name].owners, Rows.of(self.table[name].items)
        first = {column: values[parents] for column, values in carried.items()}
        return Rows({**first, **inner.columns}, self.owners[parents], inner.table)

    def only(self, *names: str) -> Self:
        return replace(self, columns={n: self[n] for n in names if n in self.columns})

    def after(self, **first: Any) -> Self:
        """With these columns before its own. A lone value stands for every row."""
        columns = {n: np.broadcast_to(values, len(self.owners)) for n, values in first.items()}
        return replace(self, columns={**columns, **self.columns})

    def adding(self, columns: Mapping[str, Values]) -> Self:
        return replace(self, columns={**self.columns, **columns})

    def parts(self, *names: str) -> list[Part]:
        """A part for each row, with these of its columns as keys; by default those that name it."""
        keys = {n: listed(self[n]) for n in names or self.columns if names or n in IDENTITY}
        said, own = (
            self.table.columns.get(name, [()] * len(self.owners)) for name in ("warnings", "keys")
        )
        return [
            Part(dict(zip(keys, values, strict=True)), notices, theirs)
            for notices, theirs, *values in zip(said, own, *keys.values(), strict=True)
        ]


@dataclass
class Outline:
    """The parts of one result or several, by name the rows of each table, and their origins.

    The tables `if_asked` may be asked for by name even where they have no rows, and are not listed.
    """

    parts: list[Part] = field(default_factory=list)
    tables: dict[str, list[Rows]] = field(default_factory=dict)
    if_asked: dict[str, Rows] = field(default_factory=dict)
    abouts: list[common.About] = field(default_factory=list)
    age_definitions: set[str] = field(default_factory=set)

    def add(self, parts: Sequence[Part], /, **tables: Rows) -> None:
        """The owners of these rows count from the first of these parts."""
        for name, rows in tables.items():
            if len(rows.owners) or rows.is_always_shown:
                placed = replace(rows, owners=rows.owners + len(self.parts), table=None)
                self.tables.setdefault(name, []).append(placed)
        self.parts += parts
