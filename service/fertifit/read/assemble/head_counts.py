"""Women who were counted at the turn of the year: which turn, and the exposure that they give."""

import re
from collections.abc import Iterator

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.schedule import OLDEST_AGE, AgeDefinition
from fertifit.core.schedule.stocks import PopulationDate, at_ages, years_lived
from fertifit.read.assemble.age_groups import closed, finest
from fertifit.read.assemble.series import ByAge, Series
from fertifit.read.assemble.sheet import Sheet
from fertifit.read.structure import MOST_TEXTS
from fertifit.vocabulary import plain, words

_DATES: dict[PopulationDate, re.Pattern[str]] = {
    "january_1": re.compile(r"(?<![\d.])0?1([./-])0?1\1\d{4}|\d{4}-01-01"),
    "december_31": re.compile(r"31([./-])12\1\d{4}|12/31/\d{4}|\d{4}-12-31"),
}


def date_of_women(sheet: Sheet) -> PopulationDate | None:
    """The day on which the file says that its women were counted, if it names one such day."""
    is_alone = not (sheet.has("births") or sheet.has("rate"))
    columns = sheet.roles.columns if is_alone else sheet.roles.having("exposure")
    texts = [column.name for column in columns[:MOST_TEXTS] if sheet.roles.of(column) != "age"]
    # Above births, a date is more likely that of their period.
    titles = sheet.structure.rows.titles if is_alone else ()
    texts += [
        t for t in titles if not (words.PUBLICATION.found_in(t) or words.BOUNDARIES.found_in(t))
    ]
    measures = (d for d in sheet.table.dimensions if d.names_measures)
    texts += [label for d in measures for label in d.present(sheet.table.are("exposure"))]
    if any(words.MEAN_POPULATION.found_in(t) or words.YEARS_LIVED.found_in(t) for t in texts):
        return None
    dates = {_date_in(text) for text in texts} - {None}
    if is_alone:
        # Labels tell the date only if they all tell the same.
        dates |= {
            date
            for labels in _labels(sheet)
            if len(told := set(map(_date_in, labels))) == 1
            for date in told
        } - {None}
    return dates.pop() if len(dates) == 1 else None


def _date_in(text: str) -> PopulationDate | None:
    said = {"january_1": words.YEAR_START, "december_31": words.YEAR_END}
    found = [date for date in _DATES if said[date].found_in(text) or _DATES[date].search(text)]
    return found[0] if len(found) == 1 else None


def _labels(sheet: Sheet) -> Iterator[list[str]]:
    """For each dimension, some of the labels of the figures that were selected, as written."""
    table = sheet.table
    for dimension in table.dimensions:
        column = dimension.column
        if column is None or dimension.role != "year":
            yield dimension.present()[:MOST_TEXTS]
            continue
        rows = table.rows[np.unique(dimension.codes, return_index=True)[1][:MOST_TEXTS]]
        cells = [sheet.structure.grid.rows[row][column.position] for row in rows.tolist()]
        # A frame writes a year as its first day, so only the header can tell that it is a date.
        is_date = re.search(r"dat[eaou]|tag\b|fecha", plain(column.name))
        yield [cell for cell in cells if cell and (is_date or "-01-01" not in cell)]


def exposure_from(
    opening: Series | None,
    closing: Series | None,
    date: PopulationDate,
    given_as: AgeDefinition,
    wanted: AgeDefinition,
) -> ByAge:
    """The woman-years between two stocks, or beside one. A group's women are spread evenly."""
    stocks = [one.figures["exposure"] if one else None for one in (opening, closing)]
    first, last = (None if stock is None else _by_single_age(stock) for stock in stocks)
    lived, own = years_lived(first, last, date, given_as, wanted), stocks[1] or stocks[0]
    assert own is not None
    by_age = np.append(0, np.cumsum(at_ages(lived, np.arange(OLDEST_AGE + 1))))
    spans = finest(own.spans)
    firsts, widths = np.array([closed(span, own.spans, None, None) for span in spans]).T
    return ByAge(spans, np.round(by_age[firsts + widths] - by_age[firsts], 6))


def _by_single_age(stock: ByAge) -> Array:
    counts, given = np.full(OLDEST_AGE + 1, np.nan), stock.items()
    for span in finest(stock.spans):
        first, width = closed(span, stock.spans if None in span else (), None, None)
        counts[first : first + width] = given[span] / width
    return counts
