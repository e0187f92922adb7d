"""Periods of several years, such as `2020-2024`."""

import re

from fertifit.read.cells.numbers import LONGEST, year_in
from fertifit.vocabulary import fold, words

# 2020-2022, 2020-22, 2020 to 2022.
PERIOD = re.compile(
    rf"(?<!\d)((?:18|19|20|21)\d\d)(?: ?(?:[-–]+|\.\.|_) ?| {words.YEARS_TO} )"
    r"((?:18|19|20|21)?\d\d)(?![\d-])"
)
LONGEST_PERIOD = 30
"""By judgement: fertility is never pooled over years that lie further apart."""


def period_in(cell: str) -> tuple[int, int] | None:
    """The first year of a period or of a single year, and the number of years.

    `2015-2020` is five years, from one mid-year to another, as the United Nations write them.
    `2010-11` is no period, as it may be a month or a financial year.
    """
    if not cell:
        return None
    if (year := year_in(cell)) is not None:
        return year, 1
    match = PERIOD.fullmatch(fold(cell).removeprefix("x")) if len(cell) <= LONGEST else None
    if match is None:
        return None
    first, is_short = int(match[1]), len(match[2]) == 2
    apart = (int(match[2]) - first) % 100 if is_short else int(match[2]) - first
    could_be_month = is_short and int(match[2]) <= 12 and apart not in (4, 5)
    if not is_short < apart <= LONGEST_PERIOD or could_be_month:
        return None
    return first, apart + (apart % 5 != 0)
