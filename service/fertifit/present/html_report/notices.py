"""Every warning and note of a result, in a length that suits any number of schedules."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from fertifit.core.notices import Code, Severity
from fertifit.data import Result
from fertifit.data.keys import named
from fertifit.present.reports import Block, Paragraph, counted
from fertifit.present.tables import Outline, Part
from fertifit_schemas.common import About, Notice

# Of more messages of one kind than this, only some examples are given, and the others are counted.
MOST_MESSAGES, EXAMPLES = 12, 3
MOST_NAMES = 30
Case = tuple[str, Notice]
"""A notice, after the name of the part that has it. That is empty for the whole result."""


class Notices:
    """The notices of a result and of its reading, as the blocks of a report."""

    def __init__(
        self, result: Result, outline: Outline, read: Sequence[Notice], about: About | None
    ) -> None:
        # The parts that the table `prepared` adds come last, and have no notices.
        prepared = outline.tables.get("prepared")
        parts = outline.parts[: prepared[0].owners[0] if prepared else None]
        self._cases: list[Case] = [("", notice) for notice in read]
        self._of_other_curves: list[Case] = []
        is_ranking = hasattr(result, "ranking")
        names = names_of(parts)
        self._everyone = set(filter(None, names))
        for name, part in zip(names, parts, strict=True):
            is_other = is_ranking and part.keys.get("rank", 1) != 1
            # A ranking itself lists the curves that were skipped.
            if not (is_ranking and part.failed):
                cases = self._of_other_curves if is_other else self._cases
                cases += [(name, notice) for notice in part.notices]
        # An outline leaves out the warnings that only sum up those of its parts.
        carried = {notice.message for _, notice in self._cases}
        general = (n for n in getattr(result, "warnings", ()) if n.severity == "warning")
        self._cases += [("", notice) for notice in general if notice.message not in carried]
        if about and any(each.reading for each in about.inputs):
            self._cases = [case for case in self._cases if case[1].code != Code.TABLE_READ.text]

    def warnings(self) -> list[Block]:
        """Of a comparison, those of the first curve, and a pointer to the others'."""
        own = self._blocks(self._cases, "warning")
        if not self.of_other_curves():
            return own or [Paragraph("There are no warnings.")]
        first = "" if own else "The first curve in the ranking has no warnings. "
        return [*own, Paragraph(f"{first}Warnings about the other curves come after the method.")]

    def notes(self) -> list[Block]:
        return self._blocks(self._cases, "note")

    def of_other_curves(self) -> list[Block]:
        """The warnings of the curves that did not come first in a comparison."""
        return self._blocks(self._of_other_curves, "warning")

    def _blocks(self, cases: Iterable[Case], severity: Severity) -> list[Block]:
        return list(_by_kind(cases, severity, self._everyone))


def names_of(parts: Sequence[Part]) -> list[str]:
    """Each by whatever tells it from the others. Empty for one that stands for the whole."""
    pieces = [_pieces(part) if part.keys else () for part in parts]
    varies = [len(set(own) - {""}) > 1 for own in zip(*filter(None, pieces), strict=True)]
    names = []
    for own in pieces:
        name = ""
        for piece, is_needed in zip(own, varies, strict=False):
            if is_needed and piece and not re.search(rf"(?<!\w){re.escape(piece)}(?!\w)", name):
                name += f", {piece}" if name else piece
        names.append(name)
    return names


def _pieces(part: Part) -> tuple[str, ...]:
    words = {"year": "", "cohort": "cohort ", "birth_order": "order ", "scenario": "", "model": ""}
    keys = part.keys
    further = ["" if keys.get(n) is None else f"{word}{keys[n]}" for n, word in words.items()]
    number = f"Schedule {keys['schedule']}" if "schedule" in keys and not further[0] else ""
    return str(keys.get("label") or named(part.own) or number), *further


def _by_kind(cases: Iterable[Case], severity: Severity, everyone: set[str]) -> Iterator[Block]:
    """A message that several schedules share is given once."""
    kinds: dict[str, dict[str, dict[str, None]]] = defaultdict(lambda: defaultdict(dict))
    for name, notice in sorted(cases, key=lambda case: bool(case[0])):
        if notice.severity == severity:
            kinds[notice.code][notice.message][name] = None
    for code, messages in kinds.items():
        lead = "No result" if code == Code.NOT_FITTED.text else ""
        # Those about the whole result come first, and are never left out.
        shown = sum("" in names for names in messages.values())
        shown += MOST_MESSAGES if len(messages) - shown <= MOST_MESSAGES else EXAMPLES
        for message, own in list(messages.items())[:shown]:
            # One that holds for all needs no names.
            names = [] if "" in own or own.keys() >= everyone else list(own)
            is_few = len(names) <= EXAMPLES
            who = " for ".join(filter(None, [lead, "; ".join(names) * is_few]))
            yield Paragraph(who and f"{who}:", message, severity)
            if not is_few:
                yield Paragraph(f"That holds in {_listed(names)}.", kind=severity)
        if rest := list(messages.values())[shown:]:
            yield Paragraph(
                f"There is a {severity} of the same kind in "
                f"{_listed([name for names in rest for name in names], 'more case')}. The sheet "
                "'warnings' of this result's Excel workbook has each in full.",
                kind=severity,
            )


def _listed(names: Sequence[str], noun: str = "case") -> str:
    """Their count and the first of them, with semicolons, since a name may have commas."""
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - MOST_NAMES
    shown = [*distinct[:MOST_NAMES], *[f"and {counted(more, 'other')}"] * (more > 0)]
    return f"{counted(len(distinct), noun)}: {'; '.join(shown)}"
