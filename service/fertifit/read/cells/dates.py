"""The day of the year on which a label says that people were counted."""

import re
from collections.abc import Iterable

from fertifit.core.schedule.stocks import PopulationDate
from fertifit.vocabulary import words

_DATES: dict[PopulationDate, re.Pattern[str]] = {
    "january_1": re.compile(r"(?<![\d.])0?1([./-])0?1\1\d{4}|\d{4}-01-01"),
    "mid_year": re.compile(r"(?<![\d.])(?:0?1([./-])0?7\1|30[./-]0?6[./-])\d{4}|\d-07-01|\d-06-30"),
    "december_31": re.compile(r"31([./-])12\1\d{4}|12/31/\d{4}|\d{4}-12-31"),
}
_WORDS = {"january_1": words.YEAR_START, "mid_year": words.MID_YEAR, "december_31": words.YEAR_END}
# The R package HMDHFDplus numbers the counts that open and close a year.
_NUMBERED: dict[str, PopulationDate] = {"Female1": "january_1", "Female2": "december_31"}


def date_in(text: str) -> PopulationDate | None:
    """None unless the text names one of these days."""
    found = [date for date in _DATES if _WORDS[date].found_in(text) or _DATES[date].search(text)]
    return found[0] if len(found) == 1 else _NUMBERED.get(text)


def are_dates(labels: Iterable[str]) -> bool:
    """Whether the labels name several days of the year, and so count the same women again."""
    own = set(labels)
    # The Human Mortality Database writes 1990- and 1990+, before and after a change of territory.
    return len(set(map(date_in, own)) - {None}) > 1 or own - {""} == {"-", "+"}
