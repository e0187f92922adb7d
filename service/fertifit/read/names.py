"""The file's own names of columns and sheets: found for an option, and quoted in a message."""

import re
from collections.abc import Callable, Sequence
from difflib import get_close_matches

from fertifit.core.errors import InputError
from fertifit.vocabulary import fold, plain


def quoted(texts: Sequence[str], most: int = 8) -> str:
    """A short list for a message."""
    # A long label is cut in the middle, since its end has the year that tells it from the next.
    cut = (text if len(text) <= 60 else f"{text[:42]}...{text[-15:]}" for text in texts[:most])
    shown = ", ".join(f"'{text}'" for text in cut)
    return shown + (f" and {len(texts) - most} more" if len(texts) > most else "")


def near_misses(text: str, known: Sequence[str], most: int = 3) -> list[str]:
    """What may have been meant: names that share the text's words, or are spelled like it."""
    wanted = plain(text)
    if not any(map(str.isalpha, wanted)):
        return []  # One number is no misspelling of another.
    names = {plain(name): name for name in known}
    asked = set(wanted.split())

    def holds(name: str, matches: Callable[[str, list[str]], object]) -> bool:
        return all(matches(word, name.split()) for word in asked)

    whole = [name for name in names if holds(name, lambda word, words: word in words)]
    found = (
        sorted(whole, key=len)
        or get_close_matches(wanted, names, most, cutoff=0.75)
        or sorted((name for name in names if holds(name, _resembles)), key=len)
        or [name for name in names if name and set(name.split()) < asked]
    )
    return [names[name] for name in found[:most]]


def _resembles(word: str, words: list[str]) -> bool:
    begins = len(word) > 2 and any(other.startswith(word) for other in words)
    return begins or bool(get_close_matches(word, words, 1, cutoff=0.8))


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
