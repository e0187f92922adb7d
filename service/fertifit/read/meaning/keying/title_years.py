"""The year of a table that has it in a title alone, as in `Births by age of mother, 2019`."""

import re

from fertifit.read.meaning.observations import Observations
from fertifit.read.structure import MOST_TEXTS, TableStructure
from fertifit.vocabulary import plain, words

_YEAR = re.compile(r"(?<![\d.,])(?:18|19|20|21)\d\d(?![.,]?\d)")
# 2019-20, 2019/2020 and 2019-03-15; a quarter or a month, as in 2019Q1.
_MORE_THAN_A_YEAR = re.compile(r"\d{4} ?[-–/QMK] ?\d|\d[-/]\d{4}")


def year_in_titles(table: Observations, structure: TableStructure) -> int | None:
    """The year that the nearest title with a year gives, if no label speaks of time.

    Lines on when the table was made are passed over. A period, or a cohort, gives no year.
    """
    for dimension in table.dimensions:
        labels = dimension.present()[:MOST_TEXTS]
        if dimension.role in ("year", "cohort") or any(map(_YEAR.search, labels)):
            return None
        if words.YEAR.found_in(dimension.name) and len(labels) > 1:
            return None
    *titles, sheet = structure.titles
    for title in (*titles, sheet if sheet.isdigit() else ""):
        years = set(_YEAR.findall(title))
        if not years or "©" in title or words.PUBLICATION.found_in(title):
            continue
        is_other = words.COHORT.found_in(title) or words.OTHER_TIME.found_in(title)
        is_date = re.search(r"\b\d\d? \w+ \d{4}\b", plain(title)) and words.MONTH.found_in(title)
        if is_date and not words.HEAD_COUNT.found_in(title):
            continue
        is_one = len(years) == 1 and not _MORE_THAN_A_YEAR.search(title)
        return int(years.pop()) if is_one and not is_other else None
    return None
