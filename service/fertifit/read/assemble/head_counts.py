"""Women who were counted on a day: which day, and the exposure that such counts give."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.schedule import OLDEST_AGE, AgeDefinition
from fertifit.core.schedule.stocks import PopulationDate, at_ages, years_lived
from fertifit.read.assemble.absent import NO_ROW
from fertifit.read.assemble.age_groups import closed, finest
from fertifit.read.assemble.selecting import parts_in_year
from fertifit.read.assemble.series import ByAge, Series
from fertifit.read.assemble.sheet import Sheet
from fertifit.read.cells import are_dates, date_in
from fertifit.read.structure import MOST_TEXTS
from fertifit.vocabulary import plain, words


def date_of_women(sheet: Sheet) -> PopulationDate | None:
    """The day on which the file says that its women were counted, if it names one such day."""
    is_alone = not (sheet.has("births") or sheet.has("rate"))
    texts = sheet.headers_of("exposure")
    if is_alone:
        texts += [c.name for c in sheet.roles.columns[:MOST_TEXTS] if sheet.roles.of(c) != "age"]
    # Above births, a date is more likely that of their period.
    titles = sheet.structure.rows.titles if is_alone else ()
    texts += [
        t for t in titles if not (words.PUBLICATION.found_in(t) or words.BOUNDARIES.found_in(t))
    ]
    if any(words.MEAN_POPULATION.found_in(t) or words.YEARS_LIVED.found_in(t) for t in texts):
        return None
    dates = {date_in(text) for text in texts} - {None}
    if is_alone:
        # Labels tell the date only if they all tell the same.
        dates |= {
            date
            for labels in _labels(sheet)
            if len(told := set(map(date_in, labels))) == 1
            for date in told
        } - {None}
    return dates.pop() if len(dates) == 1 and "mid_year" not in dates else None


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


def one_count_a_year(women: Sheet) -> Sheet | None:
    """The woman-years of each year, if some year has several counts of the same women.

    They are its count at mid-year, or else come from those that open and close it.
    """
    years = next((key for key in women.keys if key.role == "year"), None)
    dating = [
        key
        for key in women.keys
        if key is not years
        and (are_dates(key.labels) or parts_in_year(women.table.dimensions[key.place]) > 1)
    ]
    if years is None or not (dating or len(set(years.periods.values())) < len(years.periods)):
        return None
    keys = [key for key in women.keys if key is not years and key not in dating]
    counts: dict[tuple[tuple[str, ...], int], dict[str, Series]] = defaultdict(dict)
    for one in women.series:
        year, span = years.periods.get(one.under(years), (0, 0))
        if span == 1 and one.figures.get("exposure"):
            said = " ".join(one.under(key) for key in (years, *dating))
            is_signed = any("-" in key.labels for key in dating)
            date = date_in(said) or date_in(said.rpartition(" ")[2]) or said
            if is_signed:
                year, date = (year - 1, "december_31") if said[-1] == "-" else (year, "january_1")
            counts[tuple(map(one.under, keys)), year][date] = one
    series = []
    for (whose, year), own in counts.items():
        first, *_ = own.values()
        opening = own.get("january_1") or counts.get((whose, year - 1), {}).get("december_31")
        closing = own.get("december_31") or counts.get((whose, year + 1), {}).get("january_1")
        if "mid_year" in own or not own.keys() & {"january_1", "december_31"}:
            stocks = [own["mid_year"]] if "mid_year" in own else list(own.values())
            by_age = [each.figures["exposure"].items() for each in stocks]
            shared = [span for span in by_age[0] if all(span in each for each in by_age)]
            lived = ByAge.of({span: fmean(each[span] for each in by_age) for span in shared})
        else:
            age = first.age_definition
            lived = exposure_from(opening, closing, "december_31", age, age)
        labels = [str(year) if n == years.place else x for n, x in enumerate(first.labels)]
        rows = ByAge.of(dict.fromkeys(lived.spans, NO_ROW))
        series.append(replace(first.with_women(lived), labels=labels, rows=rows))
    years = replace(years, labels=list(dict.fromkeys(one.under(years) for one in series)))
    return replace(women, keys=[*keys, years], series=series)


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
