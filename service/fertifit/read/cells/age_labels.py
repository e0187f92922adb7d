"""Age labels: `15-19`, `Y_GE50`, `unter 20`, `Oct-14`, `rate, females 15 to 19 years`."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from fertifit.core.schedule import OLDEST_AGE
from fertifit.read.cells.footnotes import without_footnote
from fertifit.vocabulary import fold, measure_in, words

# The `rest` of a number such as 17.5, which is the middle of its age group.
MIDPOINT = "\N{VULGAR FRACTION ONE HALF}"


class AgeLabel(NamedTuple):
    """Ages `first` to `last`, both included. None is an open end."""

    first: int | None
    last: int | None
    # The words around the age, which may say what is measured.
    rest: str = ""
    # A number alone may be anything, or the first age of a group.
    is_bare: bool = False
    was_date: bool = False

    @property
    def is_single(self) -> bool:
        """Whether it names one age, which may yet be the first of a group."""
        return self.first == self.last


_N = r"(?<!\d)(\d{1,3})(?!\d)"
_YEARS = rf"{words.LABEL_YEARS}\.?"
_UNIT = rf"(?: ?{_YEARS})?"
_TO, _OR = words.LABEL_TO, words.LABEL_OR
_BELOW, _UP_TO, _LESS = words.LABEL_BELOW, words.LABEL_UP_TO, words.LABEL_LESS
_ABOVE, _FROM, _MORE = words.LABEL_ABOVE, words.LABEL_FROM, words.LABEL_MORE
# No letter comes before, and no letter or digit after. But East Asian words run on without spaces.
_START, _END = r"(?<![^\W\d_])", r"(?:(?<=[\u4e00-\u9fff\uac00-\ud7af])|(?![^\W_]))"

# Each form gives what to add to its first and last number; None is an open end.
_FORMS: list[tuple[re.Pattern[str], int | None, int | None]] = [
    (re.compile(pattern + _END), first, last)
    for pattern, first, last in [
        (rf"{_N}{_UNIT} ?{_TO} ?{_BELOW} ?{_N}{_UNIT}", 0, -1),
        (rf"{_N}{_UNIT} ?{_TO} ?y?{_N}{_UNIT}", 0, 0),
        (rf"{_N}{_UNIT} ?{words.LABEL_OR_LESS}", None, 0),
        (rf"{_N}{_UNIT} ?{words.LABEL_OR_MORE}", 0, None),
        (rf"{_N}{_UNIT} ?{words.LABEL_SHORT_OF}", None, -1),
        (rf"{_N}{_UNIT} {_OR} {_LESS}{_UNIT}", None, 0),
        (rf"{_N}{_UNIT} ?(?:\+|_?plus|{_OR} {_MORE}){_UNIT}", 0, None),
        (rf"{_START}(?:y_?)?(?:bis )?{_BELOW}[ _]?{_N}{_UNIT}", None, -1),
        (rf"(?:^|{_START}y_?){_UP_TO} ?{_N}{_UNIT}", None, 0),
        (rf"{_START}(?:y_?)?{_FROM} ?{_N}{_UNIT}", 0, None),
        (rf"{_START}(?:y_?)?{_ABOVE} ?{_N}{_UNIT}", 1, None),
    ]
]
_SINGLE = re.compile(rf"{_N}(?P<unit> ?{_YEARS})?{_END}")
# Words that belong to an age label, and say nothing else.
_FILLER = re.compile(rf"(?<![^\W\d_])(?:{words.LABEL_FILLER}|{_YEARS})(?![^\W\d_])")
# Footnote marks, and the quotes that keep a spreadsheet from making a date.
_NOTE = re.compile(r"\[note ?\d+\]|\([a-z\d]\)|[*†]+|(?<=[a-z]) \d\)$|^[='\"]+|\"$")
# A footnote's number that has run into the label: `45 and over 1`, `45-492`, `under 201`.
_JOINED_NOTE = re.compile(
    rf"(\d.*(?:[ \d](?:{_MORE}|{_LESS}|{_YEARS}) ?|\+)|^[1-5][05] ?- ?[1-5][49]|"
    rf"^{_BELOW} ?(?:1[3-9]|[2-5]\d) ?)[1-9]$"
)
# Text that was set letter by letter, as it comes out of a PDF: `1 5 - 1 9`.
_SPACED_OUT = re.compile(r"^(\d) (\d) ?- ?(\d) (\d)\b")
# Between words, as in `85_and_over`, an underscore is a space. Between numbers it is a dash.
_UNDERSCORE = re.compile(r"_(?=[^\W\d_]{2})|(?<=[^\W\d_]{2})_(?!\d{4})")
# The bins of pandas, polars and R: `[15.0, 20.0)`, `(44, inf]`, `[45,Inf)`.
_BOUND = r"(\d{1,3}(?:\.\d+)?|-?[iI]nf)"
_BIN = re.compile(rf"([\[(\]]){_BOUND}(?:[,;]\s?|-(?=\d+[)\[]))\+?{_BOUND}([\])\[])")
# The 31 of "age on 31 December" is no age.
_LAST_DAY = re.compile(
    r"(?<![\d-])31(?:st|\.)? ?(?:de |of )?(?:de[cz]|dic)[a-z]*|\bdec(?:ember|\.)? 31(?!\d)"
)
_RUN_TOGETHER = re.compile(rf"(?:^(?=\d\d )|(?<=[a-z]))([1-5][05]) ?(\d\d){_UNIT}$")
# Most cells of a large table, which are neither a whole age nor the middle of one.
_FRACTION = re.compile(r"\d+[.,](?![05]0*$)\d+", re.ASCII)
_OCTOBER = rf"{words.LABEL_OCTOBER}[a-z]*\.?"
# What spreadsheets make of 10-14: 14 October, or October 2014.
_DATE = re.compile(
    rf"{_OCTOBER}[-/ ](?:20)?(\d\d)|(\d\d)\.?[-/ ]+{_OCTOBER}|\d{{4}}-10-(1[1-9])(?: 00:00:00)?|"
    r"(?:19|20)(1[1-9])-10-01(?: 00:00:00)?|(14)[./]10[./]\d{4}|10/(14)/\d{4}|"
    r"0?1[./]10[./]20(14)|10/0?1/20(14)"
)


def age_in(cell: str) -> AgeLabel | None:
    """The age or age group that a cell names; None if it names none."""
    return _parse(cell) if 0 < len(cell) <= 200 and not _FRACTION.fullmatch(cell) else None


@lru_cache(maxsize=8192)
def _parse(cell: str) -> AgeLabel | None:
    if not any(map(str.isdigit, cell)):
        return None
    cell = _BIN.sub(_as_group, cell)
    text = _NOTE.sub("", fold(re.sub("[¹²³⁴⁵]", "", without_footnote(cell)))).strip()
    text = _SPACED_OUT.sub(r"\1\2-\3\4", _JOINED_NOTE.sub(r"\1", text).strip())
    text = _LAST_DAY.sub("year end", _UNDERSCORE.sub(" ", text))
    if match := re.fullmatch(r"(\d{1,3})(?:[.,]0+)?", text):
        return _checked(AgeLabel(int(match[1]), int(match[1]), is_bare=True))
    if match := re.fullmatch(r"(\d\d)[.,]50*", text):
        return _checked(AgeLabel(int(match[1]), int(match[1]), rest=MIDPOINT, is_bare=True))
    # Column names lose the dash: `15 19`, `asfr1519`.
    if (match := _RUN_TOGETHER.search(text)) and int(match[2]) == int(match[1]) + 4:
        return AgeLabel(int(match[1]), int(match[2]), _rest(text, match))
    if re.fullmatch(r"[-+]?[\d.,]*[.,]\d+(e[-+]?\d+)?|[\d ,.]+", text) and ".." not in text:
        return None
    if match := _DATE.fullmatch(text):
        return _checked(AgeLabel(10, int(match[match.lastindex or 1]), was_date=True))
    if match := re.fullmatch(rf"(\d\d) ?-(?: {_YEARS})?", text):
        # HFD writes "12 and under" so, and the Nordic offices "45 and over".
        age = int(match[1])
        return AgeLabel(None, age) if age < 30 else AgeLabel(age, None)
    # SDMX writes a code and then its label.
    if (label := text.partition(": ")[2]) and " " not in text.partition(": ")[0]:
        return _in_text(label) or _in_text(text.partition(": ")[0])
    return _in_text(text)


def _as_group(bin_: re.Match[str]) -> str:
    """The whole ages in a bin, as an office would write them."""
    opening, low, high, closing = bin_.groups()
    ends = np.array([low, high], dtype=float)
    first = np.ceil(ends[0]) if opening == "[" else np.floor(ends[0]) + 1
    last = np.floor(ends[1]) if closing == "]" else np.ceil(ends[1]) - 1
    if np.isinf(ends).any():
        return f"{first:.0f}+" if first > 0 else f"<{last + 1:.0f}"
    return bin_[0] if opening + closing == "()" else f"{first:.0f}-{last:.0f}"


def _in_text(text: str) -> AgeLabel | None:
    """The first of `_FORMS` that fits; else a lone number, if the words make it an age."""
    for form, to_first, to_last in _FORMS:
        if match := form.search(text):
            first = None if to_first is None else int(match[1]) + to_first
            last = None if to_last is None else int(match[form.groups]) + to_last
            rest = _rest(text, match)
            # Digits next to the match make it part of a date or a code.
            if re.search(r"\d[-./]$", text[: match.start()]) or re.match(
                r"[-./]\d", text[match.end() :]
            ):
                return None
            return _checked(AgeLabel(first, last, rest))
    for match in _SINGLE.finditer(text):
        rest = _rest(text, match)
        if measure_in(text) == "other" and not match["unit"] and int(match[1]) < 10:
            return None  # A footnote's number, as in `Mean age at childbirth1`.
        is_named = match["unit"] or words.AGE.found_in(text) or not rest
        if is_named or (measure_in(rest) and 10 <= int(match[1]) <= 60):
            if re.search(r"(?<!\d)\d{1,3}(?!\d)", rest) and not match["unit"]:
                return None
            return _checked(AgeLabel(int(match[1]), int(match[1]), rest))
    return None


def _rest(text: str, match: re.Match[str]) -> str:
    """The words before and after the age, without those that belong to any age label."""
    around = _FILLER.sub(" ", f"{text[: match.start()]} {text[match.end() :]}".replace("_", " "))
    return " ".join(around.split()).strip(" ,.:;-()[]")


def _checked(label: AgeLabel) -> AgeLabel | None:
    ends = [end for end in (label.first, label.last) if end is not None]
    return label if 0 <= ends[0] <= ends[-1] <= OLDEST_AGE else None


def non_age_kind(cell: str) -> Literal["unknown_age", "total"] | None:
    """`unknown_age` or `total`, for the labels that stand among ages without being one."""
    if words.UNKNOWN.found_in(cell):
        return "unknown_age"
    is_total = words.TOTAL.found_in(cell) or words.TOTAL_FERTILITY.found_in(cell) or cell == "_T"
    return "total" if is_total else None
