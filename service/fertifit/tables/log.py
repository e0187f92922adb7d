"""What the reader has to tell: its doubts, its findings and the rows it set aside."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import age_ranges
from fertifit_schemas.read_table import SetAside

REASONS = {
    "title_or_note": "A title, a note or a repeated header.",
    "other_table": "Part of another table on the same sheet.",
    "total": "A total over ages.",
    "unknown_age": "The mother's age is not known.",
    "not_an_age": "The label is not an age.",
    "other_measure": "Neither a fertility rate, nor births, nor women.",
    "men": "It concerns men, or both sexes.",
    "not_selected": "Left out by `select`.",
    "missing": "No figure is given.",
    "unreadable": "The cell is not a number.",
    "repeated": "An exact repeat of an earlier row.",
    "overlapping": "Other rows cover these ages in more detail.",
    "no_women": "There are births, but neither women nor a rate.",
    "no_births": "There are women, but neither births nor a rate.",
}
MOST_EXAMPLES = 5


@dataclass
class Log:
    notices: list[Notice] = field(default_factory=list)
    findings: list[str] = field(default_factory=list)
    age_is_assumed: bool = False
    _rows: dict[str, set[int]] = field(default_factory=dict)
    _examples: dict[str, dict[str, None]] = field(default_factory=dict)

    def warn(self, code: Code, message: str) -> None:
        self.notices.append(Notice(code, message))

    def has_warned(self, *codes: Code) -> bool:
        return any(notice.code in codes for notice in self.notices)

    def set_aside(self, code: str, rows: Iterable[int], examples: Iterable[str] = ()) -> None:
        """`rows` are positions in the grid, from 0."""
        self._rows.setdefault(code, set()).update(rows)
        shown = self._examples.setdefault(code, {})
        for example in examples:
            if len(shown) == MOST_EXAMPLES:
                break
            if example:
                shown[example[:80]] = None

    def count(self, code: str) -> int:
        return len(self._rows.get(code, ()))

    def examples(self, code: str) -> list[str]:
        return list(self._examples.get(code, ()))

    def rows_set_aside(self) -> list[SetAside]:
        return [
            SetAside(
                code=code,
                reason=reason,
                count=len(rows),
                rows=age_ranges([row + 1 for row in sorted(rows)]),
                examples=self.examples(code),
            )
            for code, reason in REASONS.items()
            if (rows := self._rows.get(code))
        ]
