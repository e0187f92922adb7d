"""Women are a stock: adding up months or birth orders adds the births, and not the women."""

import re
from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.notices import Code
from fertifit.read.meaning import HUGE, Dimension, Observations, combined
from fertifit.read.report import Report
from fertifit.vocabulary import words

_PARTS = ((words.HALF_YEAR, 2), (words.QUARTER, 4), (words.MONTH, 12), (words.WEEK, 52))
DRIFT = 0.05
"""The share by which the women of one age may change within a year. Set by judgement."""
LOWEST_RATE = 0.015
"""Births per woman-year over all ages. Below it, an `exposure` by month is a stock after all. By
judgement: it means a total fertility near 0.5, which a sum over quarters or months falls under."""


def parts_in_year(dimension: Dimension) -> int:
    """12 if the labels are months, 4 if they are quarters, and so on; otherwise 1."""
    labels = dimension.present()[:60]
    if dimension.role in ("cohort", "birth_order") or words.PLACE.found_in(dimension.name):
        return 1
    # 2010-11 and 2011-12 are financial years, and not a November and a December.
    years = re.findall(r"(?:19|20)\d\d", " ".join(labels))
    if len(set(years)) == len(labels) > 1:
        return 1
    for concept, count in _PARTS:
        is_named = concept.found_in(dimension.name) and not words.YEAR.is_all_of(dimension.name)
        # A year has at most so many, and a duration in months or weeks has more.
        if is_named and (len(labels) <= count + 2 or dimension.role == "year"):
            return count
        known = sum(map(concept.is_all_of, labels))
        if known > 1 and 6 * known >= len(labels):
            return count
    return 1


def doubt_parts_of_year(table: Observations, keys: list[Dimension]) -> Observations:
    """Warn of births that are left by month or quarter, and so give a fraction of the rates."""
    if not table.are("births").any() or table.are("rate").any():
        return table
    for key in keys:
        if (parts := parts_in_year(key)) > 1:
            return table.noting(
                Code.PART_OF_YEAR,
                f"Each label of '{key.name}' is 1/{parts} of a year, so the rates come to only "
                f"that part of the yearly rates. Name '{key.name}' in `add_up`.",
            )
    return table


def count_women_once(
    table: Observations, added: list[Dimension], kept: list[Dimension], headers: list[str]
) -> Observations:
    """Scale the women so that their sum over the `added` keys is right.

    `kept` are the other keys, and `headers` are those of the columns of women.
    """
    people = table.are("exposure")
    times = [dimension for dimension in added if parts_in_year(dimension) > 1]
    rest = [dimension for dimension in added if dimension not in times]
    divisor: Array = np.ones(table.size)
    if times:
        divisor, report = _over_time(table, times, [*kept, *rest], headers)
        table = table.reporting(report)
    for dimension in rest if people.any() else []:
        others = [other for other in (*kept, *added) if other is not dimension]
        if _repeats_women(table, dimension, others):
            divisor = divisor * _sizes(table, others)
            message = (
                f"Every category of '{dimension.name}' has about the same women, so their "
                "mean was used. If they are different women, add them up in the file."
            )
            is_order = dimension.role == "birth_order"
            table = table.reporting(Report.of(Code.WOMEN_NOT_ADDED, message, is_order))
    return replace(table, values=np.where(people, table.values / divisor, table.values))


def _sizes(table: Observations, keys: list[Dimension]) -> Array:
    """For each figure, how many share its keys, age and measure."""
    slots = combined([*keys, table.age, table.measure], table.size)
    return np.bincount(slots)[slots].astype(float)


def _over_time(
    table: Observations, times: list[Dimension], keys: list[Dimension], headers: list[str]
) -> tuple[Array, Report]:
    """What to divide the women by: to woman-years beside births, and otherwise to their mean."""
    finest = max(times, key=parts_in_year)
    parts, counts = parts_in_year(finest), _sizes(table, keys)
    people, births = table.are("exposure"), table.are("births")
    years = np.maximum(np.round(counts / parts), 1)
    # A year may have a 53rd week.
    is_whole = np.abs(counts - years * parts) <= years * (parts == 52)
    if not people.any():
        message = (
            f"The births added over '{finest.name}' are not those of whole years. Divided by a "
            "year's women, they give rates that are too low or too high: select whole years."
        )
        return counts, Report() if is_whole.all() else Report.of(Code.PART_OF_YEAR, message)
    labels = [label for d in table.dimensions if d.names_measures for label in d.present(people)]
    if any(map(words.YEARS_LIVED.found_in, [*headers, *labels])):
        born, lived = (
            table.values[kind & (table.values < HUGE)].sum() for kind in (births, people)
        )
        if not births.any() or born > LOWEST_RATE * lived:
            return np.ones(table.size), Report()
    message = f"Women are a stock, so they were averaged over '{finest.name}', and not added."
    if is_whole.all() or not births.any():
        return counts / years, Report.of(Code.WOMEN_NOT_ADDED, message, routine=True)
    message += (
        " Some years are not whole, so their women were scaled to the time that the births cover. "
        "Check that this is meant, as births vary with the season."
    )
    return np.where(is_whole, counts / years, parts), Report.of(Code.WOMEN_NOT_ADDED, message)


def _repeats_women(table: Observations, dimension: Dimension, others: list[Dimension]) -> bool:
    """Whether the categories have other births but the same women, and are no places.

    Four or twelve categories with nearly the same women are quarters or months in any language.
    """
    people = table.are("exposure")
    count = len(dimension.present(people))
    if words.PLACE.found_in(dimension.name) or count < 2:
        return False
    slots = combined([*others, table.age, table.measure], table.size)
    values = np.where(np.abs(table.values) < HUGE, table.values, np.nan)
    highest = np.zeros(table.size)
    np.fmax.at(highest, slots, values)
    if count in (4, 12):
        return not (people & (values < (1 - DRIFT) * highest[slots])).any()
    differs = values < highest[slots]
    return bool((differs & table.are("births")).any() and not (differs & people).any())
