"""Years and periods, such as `2020-2024`, read as the sequence that they stand in."""

import re
from collections.abc import Iterable

from fertifit.read.cells.numbers import LONGEST, year_in
from fertifit.vocabulary import fold, words

_YEAR = r"(?<!\d)((?:1[6-9]|2[0-2])\d\d)"
# 2020-2022, 2020-22, 2020/21, 2020 to 2022, July 2020 - June 2021.
_PERIOD = re.compile(
    rf"{_YEAR}( ?(?:[-–/]+|\.\.|_) ?| {words.YEARS_TO} )(?:[^\W\d]{{3,9}} )?"
    r"((?:18|19|20|21)?\d\d)(?![\d/-])"
)
_TIME = re.compile(rf"{_PERIOD.pattern}|{_YEAR}(?!\d)")
LONGEST_PERIOD = 30
"""By judgement: fertility is never pooled over years that lie further apart."""

Period = tuple[int, int]
"""The first year, and the number of years."""


def period_in(text: str) -> Period | None:
    """The one period or year in a text that stands alone.

    `2015-2020` is five years, from one mid-year to another, as the United Nations write them.
    `2008-09` and `2008/2009` are one such year, whose middle falls in 2008.
    """
    return periods_in([text]).get(text)


def periods_in(labels: Iterable[str]) -> dict[str, Period]:
    """The period of each label that has one, in the light of the others.

    Where each ends in the year in which another starts, as `2008-2009` and `2009-2010` do, that
    year counts once. `2010-11` is a month if any label like it can be no period.
    """
    years, ranges = {}, {}
    for label in labels:
        text = fold(label[: 4 * LONGEST])
        if len(found := _PERIOD.findall(text)) == 1:
            ((first, mark, last),) = found
            apart = (int(last) - int(first)) % 10 ** len(last)
            ranges[label] = int(first), apart, len(last) == 2, mark == "/" or "jun" in text
        elif len(named := set(re.findall(rf"{_YEAR}(?!\d)", text))) == 1:
            years[label] = int(named.pop()), 1
        elif year := year_in(label):
            years[label] = year, 1
    like_months = [(y, n) for y, n, is_short, _ in ranges.values() if is_short and _is_month(y, n)]
    are_months = len(dict(like_months)) < len(set(like_months)) or any(
        not 0 < apart <= LONGEST_PERIOD for _, apart in like_months
    )
    starts = {first for first, *_ in ranges.values()}
    are_chained = any(apart == 1 and first + 1 in starts for first, apart, *_ in ranges.values())
    for label, (first, apart, is_short, is_split) in ranges.items():
        if is_short and are_months and _is_month(first, apart):
            years[label] = first, 1
        elif 0 < apart <= LONGEST_PERIOD:
            shares_end = apart % 5 == 0 or (apart == 1 and (is_short or is_split or are_chained))
            years[label] = first, apart + (not shares_end)
    return years


def _is_month(year: int, apart: int) -> bool:
    return 1 <= (year + apart) % 100 <= 12


def time_in(label: str) -> str:
    """The part of a label that is its year or period."""
    found = _TIME.search(label)
    return found[0] if found else label


def beside_time(label: str) -> str:
    """What a label says beside its year or period, if that is more than a date or a flag."""
    rest = _TIME.sub(" ", label)
    rest = " ".join(rest.replace("_", " ").split()).strip(" ,.:;-")
    is_mark = re.fullmatch(r"[xXyY]|JJ00|[\W\dT]*|[\[(]?[a-z][\])]?|\[note \d+\]", rest)
    return "" if is_mark or words.YEAR.is_all_of(rest) else rest
