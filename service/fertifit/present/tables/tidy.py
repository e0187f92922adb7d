"""Joins the parts of a result into tidy tables: one row an item, with its keys."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from fertifit.core.arrays import Indices
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.data import Table, Values, as_cells, listed
from fertifit.present.tables.about import ABOUT, Fact, facts_of, in_one_line
from fertifit.present.tables.parts import OVERVIEW, Outline, Part, Record, Rows
from fertifit_schemas.common import Notice

WARNINGS, MESSAGES = "warnings", "warning_messages"
# The rows that are written at a time, between checkpoints.
ROWS_TOGETHER = 5000


class Cells(NamedTuple):
    """One column. With `places`, its values are those of the parts, and row i has `places[i]`."""

    values: Values
    places: Indices | None = None

    def at(self, rows: slice = slice(None)) -> Values:
        return self.values[rows if self.places is None else self.places[rows]]


@dataclass(frozen=True)
class Tidy:
    """One table of a result.

    Attributes:
        name: Such as `rates`.
        length: The number of its rows.
        columns: Ours, then those of the caller's keys that are not among them, then any warnings.
        key_columns: For the name of each of the caller's keys, that of its column.
    """

    name: str
    length: int
    columns: Mapping[str, Cells]
    key_columns: Mapping[str, str]

    def stretches(self) -> Iterator[slice]:
        for first in range(0, self.length, ROWS_TOGETHER):
            checkpoint()
            yield slice(first, first + ROWS_TOGETHER)

    def rows(self) -> Iterator[tuple[Any, ...]]:
        """As Python's own values."""
        for rows in self.stretches():
            yield from zip(
                *(listed(cells.at(rows)) for cells in self.columns.values()), strict=True
            )


def warnings_for_all(general: Iterable[Notice], parts: Iterable[Part]) -> list[Notice]:
    """Of the notices about a whole response, the warnings that concern every one of its parts.

    A response may sum up a warning that some of its parts carry, and that concerns only those.
    """
    return [notice for notice in _not_in_parts(general, parts) if notice.severity == "warning"]


def _not_in_parts(general: Iterable[Notice], parts: Iterable[Part]) -> list[Notice]:
    in_parts = {notice.code for part in parts if part.keys for notice in part.notices}
    return [notice for notice in general if notice.code not in in_parts]


def table_names(outline: Outline) -> list[str]:
    """The tables that have rows or may be empty, the main one first, and last the warnings."""
    return [*(name for name in outline.tables if name != OVERVIEW), WARNINGS]


def table_of(
    outline: Outline, name: str | None = None, *, warned: bool = True, names_files: bool = True
) -> Tidy:
    """The table with this name, or the main one. Raises InputError if there is none such.

    If it is `warned`, it has the columns of warnings, and a row for each part that failed. If
    it `names_files` too, they end the messages of its first row.
    """
    if name == ABOUT:
        return about_table(facts_of(outline))
    names, parts = table_names(outline), outline.parts
    if name in outline.if_asked.keys() - names:
        return joined(str(name), [], [outline.if_asked[str(name)]], warned=False)
    if name is not None and name not in names:
        raise InputError(f"There is no such table. Choose from {', '.join(names)}.", "/table")
    if (name := name or names[0]) != WARNINGS:
        return joined(
            name,
            parts,
            outline.tables[name],
            warned,
            origin=in_one_line(outline) if names_files else "",
        )
    notices = Table.of_objects(Notice, [notice for part in parts for notice in part.notices])
    owners = np.repeat(np.arange(len(parts)), [len(part.notices) for part in parts])
    keys = dict.fromkeys(key for part in parts for key in part.keys)
    return joined(name, parts, [Rows(notices.columns, owners)], False, keys)


def about_table(facts: Iterable[Fact]) -> Tidy:
    """A row for each fact."""
    cells = np.array(list(facts), dtype=object).reshape(-1, 3)
    columns = zip(("section", "name", "value"), map(Cells, cells.T), strict=True)
    return Tidy(ABOUT, len(cells), dict(columns), {})


def joined(
    name: str,
    parts: Sequence[Part],
    groups: list[Rows],
    warned: bool,
    first: Iterable[str] = (),
    origin: str = "",
) -> Tidy:
    """The rows of these groups, in the order of their parts. The `first` columns lead."""
    ours, is_used = dict.fromkeys(first), np.zeros(len(parts), dtype=bool)
    for group in groups:
        own = np.flatnonzero(np.bincount(group.owners))
        ours |= dict.fromkeys(
            [*(key for n in own.tolist() for key in parts[n].keys), *group.columns]
        )
        is_used[own] = True
    failed = np.flatnonzero([part.failed for part in parts])
    named = [part for part, used in zip(parts, is_used, strict=True) if used or part.failed]
    key_columns = _key_columns(named or parts, {*ours, WARNINGS, MESSAGES})
    if warned and len(failed):
        groups, is_used[failed] = [*groups, Rows({}, failed)], True
    shown, rank = [parts[n] for n in np.flatnonzero(is_used).tolist()], np.cumsum(is_used) - 1
    places = rank[np.concatenate([group.owners for group in groups])]
    order = np.argsort(places, kind="stable") if len(groups) > 1 else slice(None)
    places = places[order]

    columns, keys = {}, [_keys_of(part, key_columns) for part in shown]
    for column in dict.fromkeys([*ours, *key_columns.values()]):
        of_parts = as_cells([own.get(column) for own in keys])
        columns[column] = Cells(of_parts, places)
        if any(column in group.columns for group in groups):
            runs = [g[column] if column in g.columns else of_parts[rank[g.owners]] for g in groups]
            columns[column] = Cells(_together(runs)[order])
    if warned:
        codes, messages = _warnings(parts, shown)
        messages[:1] = [" | ".join(filter(None, [said, origin])) for said in messages[:1]]
        firsts = np.where(np.diff(places, prepend=-1), places, len(shown))
        columns[WARNINGS] = Cells(as_cells(codes), places)
        columns[MESSAGES] = Cells(as_cells([*messages, None]), firsts)
    return Tidy(name, len(places), columns, key_columns)


def _together(runs: list[Values]) -> Values:
    """Runs of different types become Python's values, unless they are only numbers and nulls."""
    kinds = {
        run.dtype.kind for run in runs if run.dtype != object or any(v is not None for v in run)
    }
    if kinds == {"f"}:
        runs = [run.astype(float, copy=False) for run in runs]
    elif len({run.dtype for run in runs}) > 1:
        runs = [as_cells(listed(run)) for run in runs]
    return np.concatenate(runs) if len(runs) > 1 else runs[0]


def _warnings(parts: Sequence[Part], shown: Sequence[Part]) -> tuple[list[str], list[str]]:
    """For each part that is shown: the codes for all its rows, and the messages for its first.

    Notices about the whole go with the first part, and the codes of its warnings with all, so that
    no selection of rows loses them. One that only sums up what other parts carry gives the first
    its message, but not its code.
    """
    general = [notice for part in parts if not part.keys for notice in part.notices]
    marking = _not_in_parts(general, parts)
    everywhere = [notice.code for notice in marking if notice.severity == "warning"]
    codes, messages = [], []
    for part in shown:
        said = dict.fromkeys([f"{n.code}: {n.message}" for n in [*part.notices, *general]])
        own = [notice.code for notice in [*part.notices, *marking]]
        codes.append(" ".join(dict.fromkeys(own + everywhere)))
        messages.append(" | ".join(said))
        general = marking = []
    return codes, messages


def _keys_of(part: Part, key_columns: Mapping[str, str]) -> Record:
    """What each row of the part repeats: our keys, and the caller's."""
    keys = dict(part.keys)
    for key in part.own:
        column = key_columns.get(key.name, key.name)
        keys[column] = key.value if keys.get(column) is None else keys[column]
    return keys


def _key_columns(parts: Sequence[Part], ours: set[str]) -> dict[str, str]:
    """A key has a column of its own name, or shares ours where they agree, as `year` does.

    If we use its name for something else, it gets `_key` after it.
    """
    is_free: dict[str, bool] = {}
    for part in parts:
        for key in part.own:
            agrees = key.name in part.keys and str(part.keys[key.name]) in ("None", key.value)
            is_free[key.name] = is_free.get(key.name, True) and (agrees or key.name not in ours)
    columns = {name: name for name in is_free}
    for name in (name for name, free in is_free.items() if not free):
        column = f"{name}_key"
        while column in ours or column in columns.values():
            column += "_key"
        columns[name] = column
    return columns
