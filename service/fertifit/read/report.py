"""What the reader has to tell: its notices, its findings and the rows that it set aside."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, Self

from fertifit.core.arrays import Indices
from fertifit.core.notices import Code, Notice

Reason = Literal[
    "title_or_note", "other_table", "total", "unknown_age", "not_an_age", "other_measure", "men",
    "not_selected", "missing", "unreadable", "repeated", "overlapping", "no_women", "no_births",
    "unused_column", "not_needed",
    "sum_of_others", "error_bounds", "sex_not_stated",
]  # fmt: skip
REASONS: dict[Reason, str] = {
    "title_or_note": "A title, a note or a repeated header.",
    "other_table": "Part of another table on the same sheet.",
    "total": "A total over ages.",
    "unknown_age": "The mother's age is not known. Such births are in `births_age_unknown`.",
    "not_an_age": "The label is not an age.",
    "other_measure": "Neither a fertility rate, nor births, nor women.",
    "error_bounds": "A confidence limit, a relative error, or an error without a rate.",
    "men": "It concerns men, or both sexes.",
    "sex_not_stated": "Its label names no sex, and another label covers all the women.",
    "not_selected": "Left out by `select`.",
    "missing": "No figure is given.",
    "unreadable": "The cell is not a number.",
    "repeated": "An exact repeat of an earlier row.",
    "overlapping": "Other rows cover these ages in more detail.",
    "sum_of_others": "Adding it up with the other categories would count some twice.",
    "no_women": "There are births, but neither women nor a rate.",
    "no_births": "There are women, but neither births nor a rate.",
    "unused_column": "Its column is not used.",
    "not_needed": "The rates, or the women of a second table, were used in its place.",
}
MOST_EXAMPLES = 5
"""Labels shown for each reason. By judgement: enough to recognise the rows."""


@dataclass(frozen=True)
class LeftOut:
    """Rows, or figures in them, that are not used. `rows` are positions in the grid, from 0.

    `cells` has the row and the column of each figure, where the stage knows them.
    """

    reason: Reason
    rows: tuple[int, ...]
    examples: tuple[str, ...]
    cells: tuple[Indices, Indices] | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Report:
    """What there is to tell, in the order in which it was found. Reports are joined with `+`.

    Attributes:
        notices: Warnings and notes.
        findings: Sentences for the summary of the reading.
        left_out: The rows set aside.
        guesses: Each option that would settle a guess, with the value that was guessed.
    """

    notices: tuple[Notice, ...] = ()
    findings: tuple[str, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    guesses: tuple[tuple[str, object], ...] = ()

    @classmethod
    def of(cls, code: Code, message: str, routine: bool = False, **guesses: object) -> Self:
        """A report of one notice. It is `routine` if the checks confirm what it tells of."""
        return cls(notices=(Notice(code, message, routine),), guesses=tuple(guesses.items()))

    @classmethod
    def leaving_out(
        cls,
        reason: Reason,
        rows: Iterable[int],
        examples: Iterable[str] = (),
        cells: tuple[Indices, Indices] | None = None,
    ) -> Self:
        """A report of rows that were set aside for one reason."""
        entry = LeftOut(reason, tuple(rows), _first_few(examples), cells)
        return cls(left_out=(entry,) if entry.rows else ())

    @classmethod
    def joined(cls, reports: Sequence["Report"]) -> Self:
        """The sum of many reports. A notice that several of them give stands once."""
        return cls(
            tuple(dict.fromkeys(notice for report in reports for notice in report.notices)),
            tuple(finding for report in reports for finding in report.findings),
            tuple(entry for report in reports for entry in report.left_out),
            tuple(dict.fromkeys(guess for report in reports for guess in report.guesses)),
        )

    def __add__(self, other: "Report") -> "Report":
        return self.joined([self, other]) if other else self

    def __bool__(self) -> bool:
        return bool(self.notices or self.findings or self.left_out or self.guesses)

    def rows(self, reason: Reason) -> list[int]:
        """The rows set aside for the reason, in order."""
        return sorted({row for e in self.left_out if e.reason == reason for row in e.rows})

    def examples(self, reason: Reason) -> list[str]:
        """The first few labels or cells that were set aside for the reason."""
        texts = (text for e in self.left_out if e.reason == reason for text in e.examples)
        return list(_first_few(texts))


@dataclass(frozen=True, eq=False, kw_only=True)
class Reported:
    """The value of a stage. Its `report` holds all that this stage and those before it found."""

    report: Report = Report()

    def reporting(self, more: Report) -> Self:
        """The same value, with more to tell."""
        return replace(self, report=self.report + more) if more else self

    def noting(self, code: Code, message: str, routine: bool = False, **guesses: object) -> Self:
        """The same value, with one more notice."""
        return self.reporting(Report.of(code, message, routine, **guesses))


def _first_few(examples: Iterable[str]) -> tuple[str, ...]:
    shown: dict[str, None] = {}
    for example in filter(None, examples):
        shown[example[:80]] = None
        if len(shown) == MOST_EXAMPLES:
            break
    return tuple(shown)
