"""Columns by sex: fertility is the births of both sexes over the women alone."""

import math
import re

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.tables import words
from fertifit.tables.columns import Column
from fertifit.tables.grid import quoted
from fertifit.tables.log import Log
from fertifit.tables.numbers import is_dash
from fertifit.tables.observations import Observations


def settle_sexes(columns: list[Column], log: Log) -> None:
    """Where births stand beside a population, keep the women, and the births of both sexes."""
    if not _of_role(columns, "exposure"):
        return
    _name_boys_and_girls(columns)
    if _of_role(columns, "births") or _of_role(columns, "rate"):
        _keep_women(columns, log)
        _keep_all_births(_of_role(columns, "births"), log)


def _of_role(columns: list[Column], role: str) -> list[Column]:
    return [column for column in columns if column.role == role]


def _name_boys_and_girls(columns: list[Column]) -> None:
    """`Boys` and `Girls` by age of mother are births, though their headers do not say so."""
    unnamed = [c for c in _of_role(columns, "values") if not c.is_given]
    unnamed = [c for c in unnamed if not words.measure_in(c.name)]
    boys = [c for c in unnamed if words.BOYS.found_in(c.name)]
    girls = [c for c in unnamed if words.GIRLS.found_in(c.name)]
    if boys and girls and not any(c.is_given for c in _of_role(columns, "births")):
        for column in (*boys, *girls, *(c for c in unnamed if words.TOTAL.is_all_of(c.name))):
            column.role = "births"


def _has_men(text: str) -> bool:
    is_male = words.MALE.found_in(text) and "isle of man" not in words.plain(text)
    return is_male or words.BOTH_SEXES.found_in(text)


def _keep_women(columns: list[Column], log: Log) -> None:
    people = _of_role(columns, "exposure")
    if any(column.is_given for column in people):
        return
    women = [c for c in people if words.FEMALE.found_in(c.name) and not _has_men(c.name)]
    others = [c for c in people if c not in women and (women or _has_men(c.name))]
    if len(others) == len(people) and not _of_role(columns, "rate"):
        raise InputError(
            f"{quoted([c.title for c in others])} counts men, but births must be divided by women "
            "alone. Send the women; if the column does hold women, name it in `exposure_column`.",
            "/exposure_column",
        )
    for column in others:
        column.role = "unused"
    if others:
        log.warn(
            Code.COLUMNS_UNUSED,
            f"The figures in {quoted([c.title for c in others])} are not of women alone, and were "
            "not used. If one of them holds the women, name it in `exposure_column`.",
        )


def _pairs(births: list[Column]) -> list[tuple[Column, Column]]:
    """The columns of boys and of girls whose headers are otherwise the same."""
    boys: dict[str, Column] = {}
    girls: dict[str, Column] = {}
    for column in births:
        is_boys = words.BOYS.found_in(column.name)
        is_girls = words.GIRLS.found_in(column.name) or words.FEMALE.found_in(column.name)
        rest = words.plain(column.name)
        for sex in (words.BOYS, words.GIRLS, words.FEMALE):
            rest = sex.pattern.sub("", rest)
        if is_boys != is_girls and not column.is_given:
            (boys if is_boys else girls)[" ".join(rest.split())] = column
    return [(column, girls[rest]) for rest, column in boys.items() if rest in girls]


def _keep_all_births(births: list[Column], log: Log) -> None:
    pairs = _pairs(births)
    parts = [column for pair in pairs for column in pair]
    totals = [_numbers_in(column) for column in births if column not in parts]
    unused = [column for pair in pairs if _numbers_in(pair[0]) in totals for column in pair]
    for column in unused:
        column.role = "unused"
    if unused:
        log.warn(
            Code.COLUMNS_UNUSED,
            f"The figures in {quoted([c.title for c in unused])} are births of one sex, and were "
            "not used. To use one of them, name it in `births_column`.",
        )


def _numbers_in(column: Column) -> list[str]:
    """A total goes with the parts of its own year or birth order."""
    return re.findall(r"\d+", column.name)


def add_boys_and_girls(
    values: list[Column], numbers: list[list[float]], dash_is_zero: bool, log: Log
) -> None:
    """The column of boys takes the sum, and that of girls leaves `values` and `numbers`."""
    pairs = _pairs(_of_role(values, "births")) if _of_role(values, "exposure") else []
    for boys, girls in pairs:
        added = numbers.pop(values.index(girls))
        values.remove(girls)
        sums = numbers[values.index(boys)]
        for row, (one, other) in enumerate(zip(sums, added, strict=True)):
            if dash_is_zero and is_dash(boys.cells[row]) and not math.isnan(other):
                one = 0.0
            elif dash_is_zero and is_dash(girls.cells[row]) and not math.isnan(one):
                other = 0.0
            elif math.isnan(other) and not is_dash(girls.cells[row]):
                boys.cells[row] = girls.cells[row]
            elif math.isnan(other) and not math.isnan(one):
                boys.cells[row] = ""
            sums[row] = one + other
    if pairs:
        log.warn(
            Code.BIRTHS_ADDED,
            f"{quoted([c.title for pair in pairs for c in pair])} were added up, as births of boys "
            "and of girls. To use one column alone, name it in `births_column`.",
        )


def doubt_sexes(table: Observations, titles: list[str], log: Log) -> None:
    """Warn where the labels or titles of a population speak of men, and never of women alone."""
    people = table.are("exposure")
    if not people.any():
        return
    labels = [label for d in table.dimensions for label in d.present(people)[:50]]
    if any(words.FEMALE.found_in(label) and not _has_men(label) for label in labels):
        return
    said = [label for label in labels if _has_men(label) and words.measure_in(label) == "exposure"]
    if people.all():
        said += filter(words.BOTH_SEXES.found_in, titles)
    if said:
        log.warn(
            Code.WOMEN_NOT_IDENTIFIED,
            f"{quoted(said, 1)} seems to count men, but its figures were taken as women. If it "
            "does, send the women alone, or name their column in `exposure_column`.",
        )
