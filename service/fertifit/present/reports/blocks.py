"""What a report is made of."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from fertifit.present.reports.wording import MISSING, counted

Reword = Callable[[str], str]
Cells = Sequence[str]


def unchanged(message: str) -> str:
    """The `reword` that keeps the service's own words."""
    return message


@dataclass(frozen=True)
class Paragraph:
    """Running text.

    Attributes:
        text: Shown as it is, since it may hold the caller's labels.
        message: Follows `text`, and may name fields and routes in backticks, to be reworded.
        kind: An `item` is one of a list, and a `title` names the table below it.
    """

    text: str
    message: str = ""
    kind: Literal["prose", "title", "item", "note", "warning"] = "prose"

    def worded(self, reword: Reword = unchanged) -> str:
        """The whole paragraph, on one line."""
        return " ".join(filter(None, (self.text, self.message and reword(self.message))))


@dataclass(frozen=True)
class Table:
    """Figures and words, already formatted.

    Attributes:
        headers: Empty for a list of terms, whose rows are each a term and its meaning.
        rows: The cells of each row.
        left: The places of the columns that hold words. The others hold figures.
    """

    headers: Cells
    rows: Sequence[Cells]
    left: Collection[int] = (0,)

    def cut(self, most_rows: int | None) -> tuple[Sequence[Cells], Sequence[Cells], str]:
        """The first rows, the last ones and a remark on those between. Terms are never cut."""
        if most_rows is None or len(self.rows) <= most_rows or not self.headers:
            return self.rows, (), ""
        first, hidden = (most_rows + 1) // 2, len(self.rows) - most_rows
        remark = f"... {counted(hidden, 'row')} left out ..."
        return self.rows[:first], self.rows[first + hidden :], remark


Block = Paragraph | Table


def table(headers: Cells, rows: Iterable[Cells], left: Collection[int] = (0,)) -> Table:
    """A table without the columns that have nothing in them."""
    cells = list(rows)
    kept = [n for n in range(len(headers)) if any(row[n] not in ("", MISSING) for row in cells)]
    return Table(
        [headers[n] for n in kept],
        [[row[n] for n in kept] for row in cells] if kept else [],
        [place for place, n in enumerate(kept) if n in left],
    )


def terms(pairs: Iterable[tuple[str, str]]) -> Table:
    """A list of terms, each with its meaning."""
    return Table((), list(pairs), (0, 1))
