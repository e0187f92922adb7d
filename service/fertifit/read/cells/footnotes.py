"""Footnote marks on labels, as they look once the raised type is lost."""

import re
from collections.abc import Iterable

# ¹, *, \4,\5, ^2, 1), 1/, (1) and [note 3]. A bare digit is a mark only where a year is known.
_MARK = r"[¹²³⁴⁵⁶⁷⁸⁹*†‡]++\)?|[\\^]\d\d?|(?<![\d(])\d[)/]|\(\d\)|\[(?:[Nn]ote )?\d\d?\]"
_MARKS = re.compile(rf"(?: ?,? ?(?:{_MARK})){{1,4}}$")
LONGEST_MARKS = 48
"""Characters at the end of a label that are searched for marks, which bounds the time."""
_YEAR = r"(?:1[6-9]|2[0-2])\d\d"
_MARKED_YEAR = re.compile(rf"({_YEAR})(?: ?\d\d?(?:, ?\d\d?){{0,3}}[)/]?| ?[a-z]/?)?")
LONGEST_GAP = 10
"""Years between a marked year and the nearest plain one. By judgement: as between censuses."""


def without_footnote(label: str) -> str:
    """The label without the marks at its end, unless they are all there is."""
    marks = _MARKS.search(label, max(len(label) - LONGEST_MARKS, 0))
    return (marks and label[: marks.start()]) or label


def marked_years(cells: Iterable[str]) -> dict[str, str]:
    """The year of each cell such as `1981 1`, `19811` or `1981a` in a row or column of years.

    Nothing if fewer than half of the distinct cells are plain years. A cell whose year is there
    already is left alone, as its mark then tells the two apart.
    """
    distinct = [cell for cell in dict.fromkeys(cells) if cell[:1].isdigit()]
    plain = {int(cell) for cell in distinct if len(cell) == 4 and re.fullmatch(_YEAR, cell)}
    if not plain or 2 * len(plain) < len(distinct):
        return {}
    years: dict[int, list[str]] = {}
    for cell in distinct:
        if len(cell) < 40 and (match := _MARKED_YEAR.fullmatch(without_footnote(cell))):
            years.setdefault(int(match[1]), []).append(cell)
    return {
        spellings[0]: str(year)
        for year, spellings in years.items()
        if year not in plain and len(spellings) == 1
        if any(abs(year - other) <= LONGEST_GAP for other in plain)
    }
