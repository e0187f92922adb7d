"""The parts that every table is made of, and the cells of their rows."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, is_dataclass
from functools import cache
from typing import Any

from fertifit.operations.wire.convert import is_scalar
from fertifit_schemas import common

Cell = str | int | float | bool | None
Record = dict[str, Cell]


@dataclass(frozen=True)
class Part:
    """One fit, scenario or cohort, with its rows of each table.

    Attributes:
        keys: Our own columns that each of its rows repeats, such as `label` and `year`.
        tables: Its rows, by the name of their table.
        notices: Its warnings and notes.
        failed: Whether it has no figures, and only a notice that says why.
        own: The caller's keys, which each of its rows repeats too.
        if_empty: By name, the columns of tables whose having no rows is an answer too.
    """

    keys: Record
    tables: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    notices: Sequence[common.Notice] = ()
    failed: bool = False
    own: Sequence[common.Key] = ()
    if_empty: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        """What a message calls it. Empty for a part that stands for the whole response."""
        named = (self.keys.get(key) for key in ("label", "scenario", "cohort"))
        if name := next(filter(None, named), None):
            return str(name)
        if "schedule" not in self.keys:
            return ""
        return ", ".join(key.value for key in self.own) or f"Schedule {self.keys['schedule']}"


class LazyRows(Sequence[Any]):
    """Rows that are costly to make, and so name their `columns` themselves."""

    __slots__ = ()
    columns: Sequence[str]


def columns_of(rows: Sequence[Any]) -> Iterable[str]:
    """The rows of one part are alike, so its first row names them all."""
    return rows.columns if isinstance(rows, LazyRows) else scalars(rows[0])


@cache
def scalar_fields(kind: Any) -> tuple[str, ...]:
    if is_dataclass(kind):
        return tuple(each.name for each in fields(kind) if is_scalar(each.type))
    return tuple(name for name, each in kind.model_fields.items() if is_scalar(each.annotation))


def scalars(item: Any) -> Record:
    """The fields of an object of the wire that fit in one cell each."""
    if isinstance(item, dict):
        return item
    kind: Any = type(item)
    return {name: getattr(item, name) for name in scalar_fields(kind)}
