"""How a table of counts hides its small ones, as told by its marks, its notes and its figures.

An absent row or an empty cell stands for whatever the table has no other way to write: a zero, a
small count, or either. If both have their own way, it is a missing figure.
"""

import re
from collections import Counter
from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.errors import InputError
from fertifit.read.cells import is_dash, is_missing, range_in
from fertifit.read.meaning.observations import HUGE, Observations, combined, count_of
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
_NOTE = "a note in the file"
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
        shows_zeros: Whether a count of 0 can be told from a hidden one.
        absent: What a row that is left out stands for.
        is_evident: Whether the caller or the figures leave no doubt. An empty cell can then be a
            hidden one, and so can a row whose women are absent too.
        has_marks: Whether hidden cells have a mark of their own, so that a dash is a zero.
        nil: The text of the empty cells that stand for 0, as a pivot table's do.
        empties: The texts of those that stand among counts, and not only in wholly empty years.
        most: The highest count at each of the table's ages, but for any that never has women.
    """

    threshold: int | None = None
    source: str = ""
    shows_zeros: bool = False
    absent: Literal["zero", "suppressed", "missing"] = "missing"
    is_evident: bool = False
    has_marks: bool = False
    nil: str | None = None
    empties: Container[str] = ()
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
        if cell == self.nil:
            return 0, 0
        may_hide = self.is_evident and not (self.has_marks and self.shows_zeros)
        return self.of_marks if (may_hide and cell in self.empties) or _is_mark(cell) else None


def hiding_in(table: Observations, structure: TableStructure, options: ReadOptions) -> Hiding:
    """Judged on the whole table, so that a selection cannot change it."""
    of_births = table.are("births")
    if not of_births.any() or (table.are("rate").any() and not table.are("exposure").any()):
        return Hiding()
    counts = table.values[of_births]
    cells = Counter(table.cells[of_births][np.isnan(counts)].tolist())
    shown = counts[(counts > 0) & (counts < HUGE)]
    # Our own tables write an absent row as the range from 0 to 0.
    ranges = {cell: span for cell in cells if (span := range_in(cell)) and span[1]}
    ends = Counter(span[1] + 1 for cell, span in ranges.items() for _ in range(cells[cell]))
    has_marks = bool(ends) or any(map(_is_mark, cells))
    least, crowd = _least_and_crowd(shown)
    threshold, source = _threshold_stated(shown, ends, structure, options) or _threshold_implied(
        least, crowd, is_all_hidden=has_marks and not len(shown)
    )

    absent = options.absent
    if absent == "suppressed" and not threshold:
        raise InputError(
            "The table shows small counts, or none, so it does not tell which are suppressed. Give "
            "the smallest publishable count as `suppressed_below`.",
            "/suppressed_below",
        )
    is_evident = bool(options.suppressed_below or absent) or crowd >= EVIDENT or source == _NOTE
    # A dash may be the mark itself, but only in a table that plainly hides and has no other.
    dash = options.dash or ("zero" if has_marks or not is_evident else "missing")
    shows_zeros = bool((counts == 0).any() or (dash == "zero" and any(map(is_dash, cells))))
    # Whether no small count can be taken for a zero: each is shown, or has a range such as `1-4`.
    lowest = min((low or 0 for low, _ in ranges.values()), default=0)
    shows_small = lowest == 1 or (least and not threshold)

    empties, left_out = _gaps(table, options) if cells else (Counter[str](), 0)
    # A pivot table drops a row whose cells are all empty, so the two mean the same. In a long table
    # the rarer of the two is a missing figure.
    is_pivot = absent == "zero" or np.ptp(table.columns[of_births]) > 0
    may_be_nil = absent in (None, "zero") and (shows_small or (has_marks and absent))
    nil = None
    if is_evident and may_be_nil and not shows_zeros:
        nil = next((cell for cell, n in empties.most_common(1) if is_pivot or n > left_out), None)
    if absent is None and shows_small:
        absent = "missing" if shows_zeros or not (nil is None or is_pivot) else "zero"
    elif absent is None:
        is_marked = has_marks or (empties.total() > left_out and not is_pivot)
        may_hide = threshold and (not shows_zeros or (is_evident and not is_marked))
        absent = "suppressed" if may_hide else "missing"
    shows_zeros |= nil is not None or (absent == "zero" and left_out > 0)
    return Hiding(
        threshold, source, shows_zeros, absent, is_evident, has_marks, nil, empties, _most(table)
    )


def _threshold_stated(
    shown: Array, ends: Counter[int], structure: TableStructure, options: ReadOptions
) -> tuple[int, str] | None:
    """And what told it. `ends` counts the cells whose range stops just under each number."""
    if options.suppressed_below:
        return options.suppressed_below, "`suppressed_below`"
    if ends and (usual := ends.most_common(1)[0][0]) <= shown.min(initial=usual):
        return int(usual), "the ranges in other cells"
    noted = _threshold_noted([*structure.titles, *structure.notes])
    if noted and noted <= shown.min(initial=noted):
        return noted, _NOTE
    return None


def _threshold_implied(least: int, crowd: int, is_all_hidden: bool) -> tuple[int | None, str]:
    """Where nothing states it. `least` and `crowd` are those of `_least_and_crowd`."""
    if least >= USUAL_THRESHOLDS[-1]:
        # A usual threshold stands, unless some counts should have fallen between the two.
        usual = next(each for each in USUAL_THRESHOLDS if each <= least)
        threshold = usual if crowd * (least - usual) < 3 * least else least
        return threshold, f"the smallest count shown, {least:,}"
    if is_all_hidden:
        return USUAL_THRESHOLDS[0], "what is usual, since the table shows no count"
    return None, ""


def in_counted_series(table: Observations) -> Mask:
    """Which figures belong to a series that has some births, shown or in a range."""
    series, of_births = combined(table.dimensions, table.size), table.are("births")
    is_counted = of_births & ~np.isnan(table.values)
    gaps = np.flatnonzero(of_births & ~is_counted)
    cells = table.cells[gaps].tolist()
    is_hidden = {cell: not _is_empty(cell) for cell in set(cells)}
    is_counted[gaps] = [is_hidden[cell] for cell in cells]
    return np.isin(series, series[is_counted])


def _gaps(table: Observations, options: ReadOptions) -> tuple[Counter[str], int]:
    """How often each kind of empty cell stands among counts of births, and the rows absent."""
    table = table.taking(table.are("births") & in_counted_series(table))
    cells = Counter(table.cells[np.isnan(table.values)].tolist())
    empties = {c: n for c, n in cells.items() if _is_empty(c) and not (is_dash(c) and options.dash)}
    in_full = count_of(table.dimensions, table.size) * len(table.age.present())
    return Counter(empties), in_full - table.size


def _is_empty(cell: str) -> bool:
    return is_missing(cell) and not (range_in(cell) or _is_mark(cell))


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
