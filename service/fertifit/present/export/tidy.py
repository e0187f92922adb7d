"""Joins the parts of a response into tidy tables: one row an item, with its keys."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.present.export.parts import Part, Record, columns_of, scalars
from fertifit_schemas.common import Notice

WARNINGS, MESSAGES = "warnings", "warning_messages"
WarnedPart = tuple[Record, Record, Sequence[object]]


@dataclass(frozen=True)
class Table:
    """One table of a response.

    Attributes:
        name: Such as `rates`.
        parts: Those of the response.
        columns: Ours, and then those of the caller's keys that are not among them.
        key_columns: For the name of each of the caller's keys, that of its column.
    """

    name: str
    parts: Sequence[Part]
    columns: Sequence[str]
    key_columns: Mapping[str, str]

    @property
    def length(self) -> int:
        """The number of its rows, none of which is made for this."""
        return sum(len(_items(part, self.name)) for part in self.parts)

    def records(self) -> Iterator[Record]:
        """The rows of all the parts."""
        return chain.from_iterable(map(self.rows_of, self.parts))

    def warned_records(self) -> Iterator[Record]:
        """The same, with the codes of their warnings, and on a part's first row the messages."""
        for shared, messages, items in self.warned_parts():
            records = (shared | scalars(item) for item in items)
            yield next(records) | messages
            yield from records

    def warned_parts(self) -> Iterator[WarnedPart]:
        """For each part with rows: what they all repeat, what the first adds, and their items.

        A schedule that failed keeps one row. Notices about the whole go with the first part, and
        the codes of its warnings with all, so that no selection of rows loses them. One that only
        sums up what other parts carry gives the first its message, but not its code.
        """
        general = [notice for part in self.parts if not part.keys for notice in part.notices]
        marking = _not_in_parts(general, self.parts)
        everywhere = [notice.code for notice in marking if notice.severity == "warning"]
        for part in self.parts:
            checkpoint()
            is_marked = part.failed and self.name != WARNINGS
            if not (items := [{}] if is_marked else _items(part, self.name)):
                continue
            if self.name == WARNINGS:
                yield self.keys_of(part), {}, items
                continue
            notices = dict.fromkeys((each.code, each.message) for each in [*part.notices, *general])
            listed = dict.fromkeys([*(n.code for n in [*part.notices, *marking]), *everywhere])
            messages = " | ".join(f"{code}: {message}" for code, message in notices)
            general = marking = []
            yield self.keys_of(part) | {WARNINGS: " ".join(listed)}, {MESSAGES: messages}, items

    def rows_of(self, part: Part) -> Iterator[Record]:
        """One part's rows."""
        checkpoint()
        keys = self.keys_of(part)
        return (keys | scalars(row) for row in _items(part, self.name))

    def keys_of(self, part: Part) -> Record:
        """What each row of the part repeats: our keys, and the caller's."""
        keys = dict(part.keys)
        for key in part.own:
            column = self.key_columns.get(key.name, key.name)
            keys[column] = key.value if keys.get(column) is None else keys[column]
        return keys


def warnings_for_all(general: Iterable[Notice], parts: Iterable[Part]) -> list[Notice]:
    """Of the notices about a whole response, the warnings that concern every one of its parts.

    A response may sum up a warning that some of its parts carry, and that concerns only those.
    """
    return [notice for notice in _not_in_parts(general, parts) if notice.severity == "warning"]


def _not_in_parts(general: Iterable[Notice], parts: Iterable[Part]) -> list[Notice]:
    in_parts = {notice.code for part in parts if part.keys for notice in part.notices}
    return [notice for notice in general if notice.code not in in_parts]


def table_names(parts: Sequence[Part]) -> list[str]:
    """The tables that have rows or may be empty, the main one first, and last the warnings."""
    filled = (name for part in parts for name, rows in part.tables.items() if rows)
    promised = (name for part in parts for name in part.if_empty)
    return [*dict.fromkeys(chain(filled, promised)), WARNINGS]


def table_of(parts: Sequence[Part], name: str | None = None) -> Table:
    """The table with this name, or the main one. Raises InputError if there is none such."""
    names = table_names(parts)
    if name is not None and name not in names:
        raise InputError(f"There is no such table. Choose from {', '.join(names)}.", "/table")
    name = name or names[0]
    if name == WARNINGS:
        ours = [*dict.fromkeys(key for part in parts for key in part.keys)]
        ours += ["code", "message", "severity"]
    else:
        firsts = ((*part.keys, *columns_of(rows)) for part in parts if (rows := _items(part, name)))
        promised = (part.if_empty.get(name, ()) for part in parts)
        ours = list(dict.fromkeys(chain(*firsts, *promised)))
    listed = [part for part in parts if part.failed or _items(part, name)]
    key_columns = _key_columns(listed or parts, {*ours, WARNINGS, MESSAGES})
    return Table(name, parts, list(dict.fromkeys([*ours, *key_columns.values()])), key_columns)


def _items(part: Part, name: str) -> Sequence[object]:
    return part.notices if name == WARNINGS else part.tables.get(name, ())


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
