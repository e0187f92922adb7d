"""Numbers and tables for a terminal: plain ASCII rules, and no figure ever cut short."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

MISSING = "-"


def printable(text: str) -> str:
    """A label must not move the cursor or change the terminal's colours."""
    composed = unicodedata.normalize("NFC", text)
    return "".join(" " if unicodedata.category(c) == "Cc" else c for c in composed)


def figure(value: float | None, digits: int = 5) -> str:
    """To significant digits, with thousands written out."""
    if value is None:
        return MISSING
    if 10 ** (digits - 1) <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return f"{value:#.{digits}g}" if value else "0"


def fixed(value: float | None, decimals: int) -> str:
    """To a number of decimals, with commas between thousands."""
    return MISSING if value is None else f"{value:z,.{decimals}f}"


def rate_decimals(rates: Iterable[float]) -> int:
    """Five, or more for rates as small as those of a high birth order."""
    peak = max(map(abs, rates), default=0)
    return min(max(5, 3 - math.floor(math.log10(peak))), 10) if peak else 5


def ages_of(row: Any) -> str:
    """A row's age group, such as `20-24`."""
    width = getattr(row, "width", 1)
    return str(row.age) if width == 1 else f"{row.age}-{row.age + width - 1}"


def basis_of_rates(age_definition: str) -> str:
    """The sentence that gives the unit and the definition of age."""
    age = "completed age" if age_definition == "completed" else "age reached"
    return f"Rates are per woman, by {age}."


def counted(count: int, noun: str) -> str:
    """Such as `1 row` or `1,200 rows`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def percent(share: float) -> str:
    """0.95 as `95%`."""
    return f"{100 * share:g}%"


def intervals_of(estimates: Iterable[Any], confidence: float, method: str = "") -> str:
    """The sentence that gives the level of the intervals, or says that there are none."""
    if all(each.lower is None for each in estimates):
        return "No intervals could be estimated."
    return f"Intervals are {percent(confidence)}{method}."


def table(headers: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[int] = (0,)) -> str:
    """Columns at the places `left` hold words. A column with nothing in it is left out."""
    from tabulate import tabulate

    cells = [[printable(cell) for cell in row] for row in rows]
    kept = [n for n in range(len(headers)) if any(row[n] not in ("", MISSING) for row in cells)]
    if not kept:
        return ""
    text = tabulate(
        [[row[n] for n in kept] for row in cells],
        [printable(headers[n]) for n in kept],
        disable_numparse=True,
        colalign=["left" if n in left else "right" for n in kept],
    )
    return "\n".join(line.rstrip() for line in text.splitlines())
