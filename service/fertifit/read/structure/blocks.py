"""The headings of the blocks that a table's body is set in.

A heading is a row of text, or a row of totals such as `Total female residents`. Headings nest: a
run of several replaces as many of the innermost ones, and leaves those further out in force.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from fertifit.read.cells import without_footnote, year_in

MOST_LEVELS = 3
"""By judgement: of a longer run of text, the earlier rows are notes to the block before."""

Headings = tuple[str, ...]
"""The headings over a row, from the innermost outwards."""


@dataclass
class Blocks:
    """Follows the body from the top, and gives each row of data its headings.

    Attributes:
        texts: The rows of text since the last row that had an age, from the top.
        of_rows: The headings of each row of data so far.
    """

    texts: list[str]
    of_rows: list[Headings] = field(default_factory=list)
    _current: Headings = ()
    # The place in `of_rows`, and the label, of each row of totals since the last row with an age.
    _totals: list[tuple[int, str]] = field(default_factory=list)
    # Where each block starts in `of_rows`, and the label of the totals that come just before it.
    _starts: list[tuple[int, str]] = field(default_factory=list)

    @property
    def is_waiting(self) -> bool:
        """Whether something has been seen that would head a block, if one started now."""
        return bool(self.texts or self._totals or not self._starts)

    def add_text(self, text: str) -> None:
        """Take a row of text. Totals above it belong to the block before."""
        self.texts.append(text)
        self._totals.clear()

    def add_totals(self, label: str) -> None:
        """Take a row of data whose label may head a block."""
        self._totals.append((len(self.of_rows), label))
        self.of_rows.append(self._current)

    def add_row(self, starts_block: bool | None) -> None:
        """Take any other row of data. None if it does not tell whether a block starts."""
        if starts_block:
            place, label = self._totals[-1] if self._totals else (len(self.of_rows), "")
            run = [text for text in (*self.texts, label) if text][::-1][:MOST_LEVELS]
            self._current = (*map(_tidied, run), *self._current[len(run) :])
            self.of_rows[place:] = [self._current] * (len(self.of_rows) - place)
            self._starts.append((place, label))
        if starts_block is not None:
            self.texts.clear()
            self._totals.clear()
        self.of_rows.append(self._current)

    def add_run(self, count: int) -> None:
        """Take so many rows of data, while nothing `is_waiting`."""
        self.of_rows += [self._current] * count

    def finished(self) -> Sequence[Headings]:
        """The headings of each row, now that all have been seen."""
        labels = [label for _, label in self._starts]
        if not self._totals or len(labels) < 2 or labels[0] or not all(labels[1:]):
            return self.of_rows
        # Totals follow every block and none comes first, so each names the block above it.
        ends = [*self._starts[1:], self._totals[-1]]
        if len({label for _, label in ends}) < len(ends):
            return self.of_rows
        below: list[Headings] = []
        for place, label in ends:
            below += [(_tidied(label),)] * (place + 1 - len(below))
        return below + below[-1:] * (len(self.of_rows) - len(below))


def with_parents(sections: Sequence[Headings], labels: Sequence[str]) -> Sequence[Headings]:
    """The headings, and within them the row that each run of recurring labels is part of.

    In `North, Urban, Rural, South, Urban, Rural` only the indent, which is lost, told them apart.
    """
    counts = Counter(zip(sections, labels, strict=True))
    recurs = [counts[pair] > 1 for pair in zip(sections, labels, strict=True)]
    starts = [i for i, pair in enumerate(pairwise(recurs)) if pair == (False, True)]
    if (
        len(starts) < 2
        or recurs[0]
        or sum(count > 1 for count in counts.values()) < 2
        or len({labels[i + 1] for i in starts}) > 1
        or (year_in(labels[starts[0]]) and year_in(labels[starts[0] + 1]))
    ):
        return sections
    nested, parent = [], ""
    for headings, label, is_part in zip(sections, labels, recurs, strict=True):
        parent = parent if is_part else _tidied(label)
        nested.append((parent if is_part else "", *headings))
    return nested


def _tidied(heading: str) -> str:
    return without_footnote(heading.rstrip(": ")).rstrip(": ")
