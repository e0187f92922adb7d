"""Figures as people write them: separators, flags and marks for missing values."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import compress
from typing import Literal, NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.vocabulary import fold

DecimalMark = Literal["point", "comma"]
LONGEST = 60
"""Characters in a figure or a year. By judgement: all digits of a double and a flag fit."""

# East Asian files have digits and signs of double width.
_WIDE = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_DASH = re.compile(r"[-–—−]")
# Marks for a missing value, in folded text: `..`, `: c`, `[x]`, `n/a`, `#DIV/0!` and the like.
_MISSING = re.compile(
    r"[-–—−.:…·*/?_x ]*( ?[a-z@|]{1,4}(?<=[: ].)|(?<=:) ?[a-z@| ]{1,8})?|[\[(][a-z]{1,3}[\])]|[a-z]"
    r"|n[./ ]?[adp]\.?|nan|null|none|nil|<na>|\\n|#[a-z/0 ]+[!?]?|k\. ?a\.|s\.o\.|missing"
    r"|not (available|applicable|published)|suppressed|confidential|unreliable|no data"
)
# A hidden count. Only the narrowest of these pass for a mark wherever they stand: ages look alike.
_RANGE = re.compile(
    r"(?:(\d{1,9}) ?(?:-|–|to|[aà]|bis|\.\.)|(<=|≤)|<|less than|un[dt]er) ?(\d{1,9})"
)
# What a spreadsheet makes of `1-9`: 9-Jan, 01-Sep, 2026-01-09 or 1/9/2026.
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_WAS_DATE = re.compile(
    rf"(\d\d?)-({'|'.join(_MONTHS)})|20\d\d-(\d\d)-(\d\d)(?:[ t]00:00:00)?"
    r"|(\d\d?)[/.](\d\d?)[/.]20\d\d"
)
_SMALL_RANGE = re.compile(r"1 ?(?:-|–|to) ?[2-9]|(?:<=?|≤) ?(?:[2-9]|1[01])")
# A sign, digits with separators, an exponent, then a flag or a footnote, and % or ‰.
_FIGURE = re.compile(
    r"""(?:=?"|')?\(?(?P<sign>[-+−]?)
    (?P<digits>[.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*)(?P<exponent>[eE][-+]?\d{1,3})?[")]?
    (?:\ ?(?:[*†‡¹²³⁴⁵]+\)?|[\[(](?:[a-zA-Z]{1,5}|(?:note\ )?\d{1,2})[\])]|[bcdefnprsuzEPR]{1,3})
      |\ (?:[bcdefimnprsuz]{1,5}|[bcdefimnprsuz]{0,5}[@|][CNP]))?  # Eurostat's flags
    \ ?(?P<scale>[%‰])?""",
    re.VERBOSE | re.ASCII,
)
# Most cells are numbers as a program writes them. Only in 123.456 may the point set off thousands.
_DOUBTFUL = re.compile(r"[1-9]\d?\d?\.\d{3}", re.ASCII)
_PLAIN = re.compile(rf"(?!{_DOUBTFUL.pattern}$)\d{{1,25}}(?:\.\d{{1,25}})?(?:e-\d\d?)?", re.ASCII)
_WHOLE = re.compile(r"(-?[0-9]{1,9})(?:[.,]0+)?")
_BRACKETED = re.compile(r"(?:\[(?=.*\])|\((?=.*\))|\{(?=.*\})) ?([^\[\](){}]*?) ?[\])}](.*)")
# The digits under each decimal mark. Thousands go in threes, or as in India: 12,34,567.
_WITH_POINT = re.compile(r"(\d*|[1-9]\d{0,2}([, '’]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?")
_WITH_COMMA = re.compile(r"(\d*|[1-9]\d{0,2}([. '’]\d{3})+)(,\d+)?")


class Figure(NamedTuple):
    """The value of a cell if the decimal mark is a point, and if it is a comma."""

    point: float | None
    comma: float | None

    @property
    def is_ambiguous(self) -> bool:
        """Whether both marks give a number, and not the same one, as in `1.234`."""
        return None not in self and self.point != self.comma

    def under(self, mark: DecimalMark) -> float | None:
        """The value with this decimal mark; None if the cell cannot be read so."""
        return self.point if mark == "point" else self.comma

    @property
    def value(self) -> float:
        """The larger reading, to judge a column by before its decimal mark is known."""
        return max(reading for reading in self if reading is not None)


def figure_in(cell: str) -> Figure | None:
    """The number in a cell, without its flags; None if it holds none."""
    return _figure_in(cell) if len(cell) <= LONGEST else None


def figures_in(cells: Sequence[str]) -> Array:
    """`figure_in` for many cells: a row for `point` and one for `comma`, with NaN for None."""
    matches = list(map(_PLAIN.fullmatch, cells))
    is_plain = np.fromiter(map(bool, matches), dtype=bool)
    plain = list(compress(cells, matches))
    numbers = np.fromiter(map(float, plain), dtype=float)
    figures = np.full((2, len(cells)), np.nan)
    figures[:, is_plain] = numbers, np.where(["." in cell for cell in plain], np.nan, numbers)
    others = [figure_in(cell) or (None, None) for cell in compress(cells, (~is_plain).tolist())]
    figures[:, ~is_plain] = np.array(others, dtype=float).reshape(-1, 2).T
    return figures


def is_figure(cell: str) -> bool:
    """Whether `figure_in` finds a number. Faster, as it need not work out a plain one."""
    return bool(cell and (_PLAIN.fullmatch(cell) or figure_in(cell)))


@lru_cache(maxsize=4096)
def _figure_in(cell: str) -> Figure | None:
    if _PLAIN.fullmatch(cell):
        return Figure(float(cell), None if "." in cell else float(cell))
    if _DOUBTFUL.fullmatch(cell):
        return Figure(float(cell), float(cell.replace(".", "")))
    match = _FIGURE.fullmatch(_unbracketed(" ".join(cell.translate(_WIDE).split())))
    if match is None:
        return None
    digits = match["digits"]
    sign = "-" if match["sign"] in ("-", "−") else ""
    exponent = match["exponent"] or {"%": "e-2", "‰": "e-3"}.get(match["scale"], "")

    def read(form: re.Pattern[str], mark: str) -> float | None:
        plain = re.sub(rf"[^\d{mark}]", "", digits).replace(mark, ".")
        # Nobody groups thousands before an exponent.
        if not form.fullmatch(digits) or (match["exponent"] and len(plain) < len(digits)):
            return None
        value = float(sign + plain + exponent)
        return value if math.isfinite(value) else None

    figure = Figure(read(_WITH_POINT, "."), read(_WITH_COMMA, ","))
    return None if figure == (None, None) else figure


def _unbracketed(text: str) -> str:
    """Offices bracket a figure that rests on few cases. But `[15,19]` is an age group."""
    match = _BRACKETED.fullmatch(text)
    if match is None:
        return text
    ends = re.fullmatch(r"\[([0-9]\d?),(\d\d)\]", text, re.ASCII)
    return text if ends and int(ends[2]) - int(ends[1]) in (4, 5) else match[1] + match[2]


def is_dash(cell: str) -> bool:
    """Whether the cell is a lone dash, which may mean none or not known."""
    return _DASH.fullmatch(cell) is not None


def is_missing(cell: str) -> bool:
    """Whether the cell is empty, or a mark for a missing value."""
    return not cell or (len(cell) < 20 and _is_missing_mark(cell))


@lru_cache(maxsize=1024)
def _is_missing_mark(cell: str) -> bool:
    return bool(_MISSING.fullmatch(fold(cell)) or _SMALL_RANGE.fullmatch(cell))


def range_in(cell: str) -> tuple[int | None, int] | None:
    """The least and the most of `1-9`. For `<5` the least is None."""
    if match := _WAS_DATE.fullmatch(cell.casefold()):
        parts = (
            _MONTHS.index(part) + 1 if part in _MONTHS else int(part)
            for part in filter(None, match.groups())
        )
        one, most = sorted(parts)
        return (1, most) if one == 1 < most else None
    if not (match := _RANGE.fullmatch(cell.casefold())):
        return None
    least, most = int(match[1]) if match[1] else None, int(match[3]) - (not (match[1] or match[2]))
    return (least, most) if (least or 0) < most or least == most == 0 else None


def is_value(cell: str) -> bool:
    """Whether a cell holds a figure, or a mark in place of one."""
    return bool(cell) and (is_figure(cell) or is_missing(cell))


def whole_number(cell: str) -> int | None:
    """The number of `12` or `12.0`, with no separators or flags."""
    match = _WHOLE.fullmatch(cell)
    return int(match[1]) if match else None


def year_in(cell: str) -> int | None:
    """The year of `2020`, `2020.0`, `X2020`, `2020JJ00`, `2020 (p)`, `2020.06` or `31.12.2020`."""
    return _year_in(cell) if len(cell) <= LONGEST else None


@lru_cache(maxsize=1024)
def _year_in(cell: str) -> int | None:
    years = re.findall(
        r"(?<!\d)(?:1[6-9]|2[0-2])\d\d(?!\d)",
        re.sub(r"^([12])[., '’\xa0\u202f](?=\d{3}$)", r"\1", cell),
    )
    if len(set(years)) != 1 or re.search(r"\d{4} ?[-–/] ?\d\d(?![\d/-])|\d ?-?[QMKW]+ ?\d", cell):
        return None
    figure = figure_in(cell)
    is_month = re.fullmatch(r"\d{4}\.(?:0[1-9]|1[0-2])", cell)
    if figure is not None and figure.value != int(years[0]) and not is_month:
        return None
    return int(years[0])
