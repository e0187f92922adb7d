"""Notices births of several years that are divided by the women of one."""

import re

from fertifit.core.notices import Code
from fertifit.tables import words
from fertifit.tables.keys import TIME_ROLES
from fertifit.tables.sheet import Sheet

_SPAN = re.compile(
    r"(?<!\d)((?:18|19|20)\d\d)(?: ?(?:-+|\.\.|_) ?| (?:to|bis|a|au|al|tot|t/m|till?) )"
    r"((?:18|19|20)?\d\d)(?![\d-])"
)


def doubt_pooled_births(births: Sheet, women: Sheet) -> None:
    headers = [column.name for column in births.columns if column.role == "births"]
    of_women = [column.name for column in women.columns if column.role == "exposure"]
    labels = [
        label
        for key in births.keys
        if not words.COHORT.found_in(key.name)
        for label in key.present()[:50]
    ]
    labels += [
        cell
        for column in births.columns
        if words.YEAR.is_all_of(column.name)
        for cell in column.sample[:50]
    ]
    # Above a table by year, a span in the title only says which years it covers.
    is_by_year = any(key.role in TIME_ROLES for key in births.keys)
    titles = [] if is_by_year else births.outline.titles[:50]
    if any(map(words.YEARS_LIVED.found_in, [*of_women, *women.outline.titles[:50]])):
        return
    if any(map(words.YEARLY.found_in, headers)):
        return
    for text in (*headers, *labels, *titles):
        if (years := _years_in(text)) > 1 and not words.YEARLY.found_in(text):
            births.log.warn(
                Code.BIRTHS_OF_SEVERAL_YEARS,
                f"The births seem to cover {years} years ('{text[:80]}'). If the women are those "
                f"of one year, or a mean, the rates are {years} times too high: multiply the "
                f"women by {years}. If they are summed over the years, head them 'woman-years'.",
            )
            return


def _years_in(text: str) -> int:
    match = _SPAN.search(words.fold(text[: words.LONGEST]))
    if not match or words.COHORT.found_in(text):
        return 1
    first, last = match.groups()
    gap = (int(last) - int(first)) % 100 if len(last) == 2 else int(last) - int(first)
    # 2020-21 is how a financial year is written.
    return 1 if gap > 30 or (gap == 1 and len(last) == 2) else gap + 1
