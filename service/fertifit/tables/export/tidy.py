"""Joins the parts of a response into tidy tables: one row an item, led by its keys."""

from collections.abc import Iterator
from itertools import chain

from fertifit.core.interrupt import checkpoint
from fertifit.tables.export.parts import Part, Record, scalars

WARNINGS = "warnings"


def table_names(parts: list[Part]) -> list[str]:
    """The tables that have rows, the main one first, and last the warnings."""
    filled = (name for part in parts for name, rows in part.tables.items() if rows)
    return [*dict.fromkeys(filled), WARNINGS]


def column_names(parts: list[Part], name: str) -> list[str]:
    """Keys come first. The rows of one part are alike, so its first row names them all."""
    if name == WARNINGS:
        keys = dict.fromkeys(key for part in parts for key in part.keys)
        return [*keys, "code", "message", "severity"]
    firsts = (next(part_rows(part, name), {}) for part in parts)
    return list(dict.fromkeys(chain.from_iterable(firsts)))


def records_of(parts: list[Part], name: str) -> Iterator[Record]:
    """The rows of one table, over all the parts."""
    return chain.from_iterable(part_rows(part, name) for part in parts)


def part_rows(part: Part, name: str) -> Iterator[Record]:
    """One part's rows of a table, each with the part's keys."""
    checkpoint()
    rows = part.notices if name == WARNINGS else part.tables.get(name, ())
    return (part.keys | scalars(row) for row in rows)
