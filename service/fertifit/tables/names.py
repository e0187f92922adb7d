"""The file's own names of columns and sheets: found for an option, and quoted in a message."""

import re
from collections.abc import Sequence

from fertifit.core.errors import InputError
from fertifit.tables.vocabulary import fold


def quoted(texts: Sequence[str], most: int = 8) -> str:
    """A short list for a message."""
    shown = ", ".join(f"'{text[:60]}'" for text in texts[:most])
    return shown + (f" and {len(texts) - most} more" if len(texts) > most else "")


def sentences(message: str) -> list[str]:
    """The sentences of a message. The first says what is wrong, and the others what to do."""
    return re.split(r"(?<=\.) (?=[A-Z])", message)


def position_of(name: str, names: Sequence[str]) -> int | None:
    """Where an option's name, or number from 1, stands among the names.

    Messages call a column without a header `column 2`, so that is its number too.
    """
    for spelling in (str, fold):
        if spelling(name) in (spelled := [spelling(known) for known in names]):
            return spelled.index(spelling(name))
    number = fold(name).removeprefix("column ")
    return int(number) - 1 if number.isdecimal() and 1 <= int(number) <= len(names) else None


def column_named(name: str, names: Sequence[str], pointer: str) -> int:
    """The position of the column that an option names. `pointer` is the option to blame."""
    if (position := position_of(name, names)) is not None:
        return position
    on_offer = quoted([known for known in names if known], most=20) or "none has a name"
    raise InputError(
        f"There is no such column. Give its number, 1 to {len(names)}, or its name: {on_offer}.",
        pointer,
    )
