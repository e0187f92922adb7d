"""How a table of counts hides its small ones, as told by its marks, its notes and its figures."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.read.cells import is_dash, is_missing, range_in
from fertifit.read.meaning.observations import HUGE, Observations
from fertifit.read.meaning.spans import Span
from fertifit.read.structure import TableStructure
from fertifit.vocabulary import fold, words
from fertifit_schemas.read_table import ReadOptions

USUAL_THRESHOLDS = (10, 5, 3)
"""The least counts that offices publish."""
HIGHEST_THRESHOLD = 20
"""By judgement: a table whose least count is higher just has no small ones."""
EVIDENT = 5
"""With so many counts from the least to its double, chance does not explain that none is lower."""
_SIGNS = re.compile(r"[\[(]?[cdsx][\])]?|\*+|[:.]+ ?c|np")
_NUMBERS = {"three": 3, "four": 4, "five": 5, "six": 6, "nine": 9, "ten": 10, "twenty": 20}
_COUNT = rf"(\d\d?|{'|'.join(_NUMBERS)})\b(?![.,]\d| ?(?:%|per ?cent|years))"
_BELOW = re.compile(rf"(?:(?:fewer|less|smaller) than|under|below|<) ?{_COUNT}")
_UP_TO = re.compile(rf"\b(?:[01]|zero|one) ?(?:-|–|to|and) ?{_COUNT}|\b{_COUNT} or (?:fewer|less)")


@dataclass(frozen=True)
class Hiding:
    """What the cells without a count stand for.

    Attributes:
        threshold: The least count above 0 that is published; None if any may be.
        source: What told the threshold.
        shows_zeros: Whether a count of 0 is published.
        absent: What a row that is left out stands for.
        is_evident: Whether the caller or the figures leave no doubt. A blank cell is then a hidden
            one, and so is a row whose women are absent too.
        has_marks: Whether hidden cells have a mark of their own, so that a dash is a zero.
        most: The highest count at each of the table's ages, but for any that never has women.
    """

    threshold: int | None = None
    source: str = ""
    shows_zeros: bool = False
    absent: Literal["zero", "suppressed", "missing"] = "missing"
    is_evident: bool = False
    has_marks: bool = False
    most: Mapping[Span, float] = field(default_factory=dict)

    @property
    def of_marks(self) -> tuple[float, float] | None:
        """The range of a count that is marked as hidden."""
        return (int(self.shows_zeros), self.threshold - 1) if self.threshold else None

    @property
    def of_absent(self) -> tuple[float, float] | None:
        """The range of a row that is left out."""
        return {"zero": (0, 0), "suppressed": self.of_marks}.get(self.absent)

    def of_cell(self, cell: str) -> tuple[float, float] | None:
        """The range of a cell of births that holds no number."""
        if stated := range_in(cell):
            return int(self.shows_zeros) if stated[0] is None else stated[0], stated[1]
        return self.of_marks if (self.is_evident and is_missing(cell)) or _is_mark(cell) else None


def hiding_in(table: Observations, structure: TableStructure, options: ReadOptions) -> Hiding:
    """Judged on the whole table, so that a selection cannot change it."""
    of_births = table.are("births")
    if not of_births.any() or (table.are("rate").any() and not table.are("exposure").any()):
        return Hiding()
    counts = table.values[of_births]
    cells = Counter(table.cells[of_births][np.isnan(counts)].tolist())
    shown = counts[(counts > 0) & (counts < HUGE)]
    dashes = options.dash != "missing" and any(map(is_dash, cells))
    shows_zeros = bool((counts == 0).any() or dashes)
    ends = Counter(
        span[1] + 1 for cell in cells if (span := range_in(cell)) for _ in range(cells[cell])
    )
    del ends[1]  # Our own tables write an absent row as the range from 0 to 0.
    has_marks = bool(ends) or any(map(_is_mark, cells))

    least, crowd = _least_and_crowd(shown)
    noted = _threshold_noted([*structure.titles, *structure.notes])
    threshold, source = None, ""
    if options.suppressed_below:
        threshold, source = options.suppressed_below, "`suppressed_below`"
    elif ends and (usual := ends.most_common(1)[0][0]) <= shown.min(initial=usual):
        threshold, source = int(usual), "the ranges in other cells"
    elif noted and noted <= shown.min(initial=noted):
        threshold, source = noted, "a note in the file"
    elif least and least >= USUAL_THRESHOLDS[-1]:
        # A usual threshold stands, unless some counts should have fallen between the two.
        usual = next(each for each in USUAL_THRESHOLDS if each <= least)
        threshold = usual if crowd * (least - usual) < 3 * least else least
        source = f"the smallest count shown, {least:,}"
    elif has_marks and not len(shown):
        threshold, source = USUAL_THRESHOLDS[0], "what is usual, since the table shows no count"

    absent = options.absent
    if absent == "suppressed" and not threshold:
        raise InputError(
            "The table shows small counts, or none, so it does not tell which are suppressed. Give "
            "the smallest publishable count as `suppressed_below`.",
            "/suppressed_below",
        )
    is_evident = bool(options.suppressed_below or absent) or crowd >= EVIDENT
    is_evident |= source == "a note in the file"
    if absent is None and threshold:
        absent = "suppressed" if is_evident or not shows_zeros else "missing"
    elif absent is None:
        absent = "zero" if least and not shows_zeros else "missing"
    return Hiding(threshold, source, shows_zeros, absent, is_evident, has_marks, _most(table))


def _most(table: Observations) -> dict[Span, float]:
    most = np.full((2, len(table.spans)), -1.0)
    for own, measure in zip(most, ("births", "exposure"), strict=True):
        chosen = table.are(measure)
        np.maximum.at(own, table.age.codes[chosen], np.nan_to_num(table.values[chosen]))
    has_women = (most[1] > 0) | (most[1] <= 0).all()
    listed = zip(table.spans, most[0].tolist(), has_women, strict=True)
    return {span: count for span, count, is_used in listed if span and count >= 0 and is_used}


def _least_and_crowd(shown: Array) -> tuple[int, int]:
    """The least count, and how many are under its double. Zeros for figures that are no counts."""
    # Rounded counts, such as multiples of 3 or figures in thousands, have no small ones either.
    if not len(shown) or (shown % 1).any():
        return 0, 0
    if len(np.unique(shown)) > EVIDENT and np.gcd.reduce(shown.astype(np.int64)) > 1:
        return 0, 0
    least = int(shown.min())
    return least, int((shown < max(2 * least, 3)).sum()) * (least <= HIGHEST_THRESHOLD)


def _is_mark(cell: str) -> bool:
    return len(cell) < 30 and bool(_SIGNS.fullmatch(fold(cell)) or words.HIDDEN.found_in(cell))


def _threshold_noted(lines: list[str]) -> int | None:
    """From a sentence such as `Counts of fewer than ten are suppressed`."""
    for sentence in re.split(r"\.\s", fold(" ".join(lines)[:20_000])):
        if words.HIDDEN.found_in(sentence):
            for pattern, more in ((_BELOW, 0), (_UP_TO, 1)):
                if match := pattern.search(sentence):
                    number = match[match.lastindex or 1]
                    threshold = (_NUMBERS.get(number) or int(number)) + more
                    return threshold if threshold > 1 else None
    return None
