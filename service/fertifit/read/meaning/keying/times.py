"""Finds the year, the cohort and the birth order among the labels."""

import re
from dataclasses import replace

import numpy as np

from fertifit.read.cells import beside_time, periods_in, year_in
from fertifit.read.meaning.observations import Dimension, Observations, count_of
from fertifit.vocabulary import birth_order_in, plain, words
from fertifit_schemas.read_table import ColumnRole

TIME_ROLES = ("year", "cohort")
LATEST_COHORT = 2012
"""A "year of birth" after this is the child's. By judgement: later cohorts have no children yet."""


def name_times(table: Observations, headings: list[str]) -> Observations:
    """Mark at most one dimension each as the year, the cohort and the birth order.

    Headers decide. Bare years under another header count only if no header names a time; they are
    cohorts if the `headings` of the table say so.
    """
    texts = [plain(text) for text in headings]
    is_of_cohorts = any(re.search(words.COHORT_STEM, text) for text in texts)
    is_of_cohorts &= not any(re.search(words.PERIOD_STEM, text) for text in texts)
    dimensions = list(table.dimensions)
    for must_be_named in (True, False):
        for place, dimension in sorted(enumerate(dimensions), key=lambda d: _vagueness(d[1])):
            taken = {other.role for other in dimensions}
            if not must_be_named and taken & set(TIME_ROLES):
                break
            role = _role_of(dimension, must_be_named, is_of_cohorts)
            if role and dimension.role == "key" and role not in taken:
                dimensions[place] = replace(dimension, role=role)
    dimensions = [part for d in dimensions for part in _as_years(d, table)]
    return replace(table, dimensions=[_women_in_periods(d, table) for d in dimensions])


def _women_in_periods(years: Dimension, table: Observations) -> Dimension:
    """`Women 2021` go with `Births 2020-2022`, if neither has another partner."""
    if years.role != "year" or years.column:
        return years
    births, women = (periods_in(years.present(table.are(m))) for m in ("births", "exposure"))
    within = {
        label: period
        for label, (year, _) in women.items()
        for period, (first, span) in births.items()
        if first <= year < first + span and label not in births and period not in women
    }
    return years.relabelled([within.get(label, label) for label in years.categories])


def _vagueness(dimension: Dimension) -> tuple[float, int]:
    """`1973` is a better time than `c. 1970`, and `Year` a better header than `Survey year`."""
    labels = dimension.present()[:500]
    others = sum(len(label) != 4 or not label.isdigit() for label in labels)
    return others / max(len(labels), 1), not words.YEAR.is_all_of(dimension.name)


def _as_years(dimension: Dimension, table: Observations) -> list[Dimension]:
    """Shorten `2020 (p)` to `2020`, unless that would merge the figures of two dates of one year.

    Where `2016 (single race)` stands beside `2016`, the remark becomes a key of its own.
    """
    if dimension.role not in TIME_ROLES:
        return [dimension]
    labels = dimension.categories
    # `2022 DHS` names a survey too, and `2024.06` a month.
    says_more = {x for x in labels if re.fullmatch(r"\d{4}(?: [A-Z]{3,4}|\.(?!00)\d\d)", x)}
    years = [x if x in says_more else str(year_in(x) or x) for x in labels]
    if len(set(years)) == len(years):
        return [replace(dimension, categories=years)]
    remarks = [label.removeprefix(year) for label, year in zip(labels, years, strict=True)]
    if all(remarks) or not all(map(str.startswith, labels, years)):
        others = [d for d in table.dimensions if d.codes is not dimension.codes]
        slot, merged = [*others, table.age, table.measure], dimension.relabelled(years)
        before, after = (count_of([*slot, each], table.size) for each in (dimension, merged))
        return [merged if before == after and len(table.age.present()) > 1 else dimension]
    remarks = [remark.strip(" ,()[]") for remark in remarks]
    return [Dimension.of("remark", remarks, dimension.codes), dimension.relabelled(years)]


def _role_of(dimension: Dimension, must_be_named: bool, is_of_cohorts: bool) -> ColumnRole | None:
    name, labels = dimension.name, dimension.present()[:500]
    years = [first for first, _ in periods_in(labels).values()]
    if 2 * len(years) > len(labels):
        if words.COHORT.found_in(name):
            # "Cohort" and "generation" are the mother's; "year of birth" may be the child's.
            is_explicit = words.MOTHERS.found_in(name) or re.search("ort|gener", plain(name))
            return "cohort" if is_explicit or max(years) <= LATEST_COHORT else "year"
        if words.YEAR.found_in(name):
            return "cohort" if is_of_cohorts and dimension.column is None else "year"
        is_other = words.CODE.found_in(name) or words.PLACE.found_in(name)
        labels = [label for label in labels if label and not words.TOTAL.is_all_of(label)]
        if len(labels) == len(years) and _have_one_stem(labels) and not (must_be_named or is_other):
            return "cohort" if is_of_cohorts else "year"
    if not must_be_named:
        return None
    if words.ORDER.found_in(name) and not re.search("previous", name, re.IGNORECASE):
        # A database's order of display is 0 throughout, or runs into the thousands.
        is_of_display = all(label.isdecimal() and not 0 < int(label[:9]) < 30 for label in labels)
        return None if is_of_display else "birth_order"
    numbers = [birth_order_in(label, bare=True) for label in labels if len(label) < 4]
    is_header_of_orders = dimension.column is None and numbers[:3] == [1, 2, 3] and len(labels) < 12
    return "birth_order" if is_header_of_orders and any("+" in label for label in labels) else None


def _have_one_stem(labels: list[str]) -> bool:
    """Whether they differ in their time alone, or say no more beside it than `2022 DHS` does."""
    rests = [beside_time(label.partition(" (")[0]) for label in labels]
    short = sum(len(rest) < 2 or (len(rest) < 5 and rest.isupper()) for rest in rests)
    return 2 * short > len(labels) or len(set(rests)) == 1 < len(labels)


def settle_lexis(table: Observations) -> tuple[Dimension | None, bool]:
    """A triangle is no key, nor is one of year and cohort if they differ by about the age.

    Returns that one, and whether year - cohort is exactly the age, which is then age reached. The
    shares of the figures that must agree, 80% and 90%, were set by judgement, to allow for open
    age groups.
    """
    for triangle in (d for d in table.dimensions if words.TRIANGLE.found_in(d.name)):
        return triangle, False
    times = {d.role: d for d in table.dimensions if d.role in TIME_ROLES}
    if times.keys() == {"cohort"}:
        return _cohorts_of_one_year(times["cohort"], table)
    if len(times) < 2:
        return None, False
    year, cohort = (times[role].each(lambda text: year_in(text) or np.nan) for role in times)
    gaps = np.abs(year - cohort) - table.ages()
    if not np.mean((gaps >= -1) & (gaps <= 1)) > 0.8:
        return None, False
    # The one to keep is that which the caller named, or else that with fewer labels.
    derived = min(times.values(), key=lambda d: (d.is_given, -len(d.present())))
    return derived, bool(np.mean(gaps == 0) > 0.9)


def _cohorts_of_one_year(cohort: Dimension, table: Observations) -> tuple[Dimension | None, bool]:
    """As `settle_lexis`, for one year's table that gives the year of birth beside each age.

    Births at a completed age come from two cohorts, so with one for each it is the age reached.
    """
    years = cohort.each(lambda text: year_in(text) or 0) + table.ages()
    gaps = np.abs(years - np.median(years))
    if cohort.is_given or len(table.age.present()) < 5 or not np.mean(gaps <= 1) > 0.8:
        return None, False
    return cohort, bool(np.mean(gaps == 0) > 0.9 and table.are("births", "rate").any())
