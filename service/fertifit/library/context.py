"""What a result remembers of its call. It is no part of the result's JSON, or of its equality."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from io import IOBase
from typing import Any

from fertifit.data import Given, Result
from fertifit.library.frames import Column
from fertifit_schemas.common import About, Notice, Schedule


@dataclass(frozen=True)
class Context:
    """Empty for a result that was loaded from JSON.

    Attributes:
        about: That of the whole answer, for its parts, which have none.
        readings: For each table, its source and how it was read.
        notices: What the reader said of those tables.
        keys: Of the caller's frame, if there was one, the distinct values of each column of keys.
        schedule: The observed rates, for the chart of a result that does not repeat them.
        files: Those that the call read, which its result must not be written over.
    """

    about: About | None = None
    readings: Sequence[tuple[str, str]] = ()
    notices: Sequence[Notice] = ()
    keys: Sequence[Column] = ()
    schedule: Schedule | Given | None = None
    files: Sequence[str] = ()


def context_of(result: object) -> Context:
    """The context of any response, or of the first of several."""
    first = result[0] if isinstance(result, list | tuple) and result else result
    return getattr(first, "_context", None) or Context()


def files_among(arguments: Iterable[Any]) -> list[str]:
    """The files that a call's arguments, or their items, name, have open, or were read from."""
    files: list[str] = []
    for argument in arguments:
        items = argument.values() if isinstance(argument, dict) else argument
        for each in items if isinstance(argument, dict | list | tuple) else [argument]:
            name = getattr(each, "name", None) if isinstance(each, IOBase) else each
            if isinstance(name, str | os.PathLike):
                files.append(os.path.abspath(os.path.expanduser(name)))
            elif isinstance(each, Result):
                files += context_of(each).files
    return list(filter(os.path.isfile, files))
