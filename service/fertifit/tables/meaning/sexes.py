"""Figures by sex: fertility is the births of both sexes over the women alone."""

import re

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.tables.meaning.column_roles import ColumnRoles
from fertifit.tables.meaning.observations import Dimension, Observations
from fertifit.tables.names import quoted
from fertifit.tables.structure import MOST_TEXTS, Column
from fertifit.tables.vocabulary import measure_in, plain, words


def settle_sexes(roles: ColumnRoles) -> ColumnRoles:
    """Where births stand beside a population, keep the women, and the births of both sexes."""
    if not roles.having("exposure"):
        return roles
    roles = _name_boys_and_girls(roles)
    if not roles.having("births", "rate"):
        return roles
    return _keep_all_births(_keep_women(roles))


def _name_boys_and_girls(roles: ColumnRoles) -> ColumnRoles:
    """`Boys` and `Girls` by age of mother are births, though their headers do not say so."""
    unnamed = [c for c in roles.unnamed() if not measure_in(c.name)]
    boys = [c for c in unnamed if words.BOYS.found_in(c.name)]
    girls = [c for c in unnamed if words.GIRLS.found_in(c.name)]
    if not boys or not girls or any(map(roles.is_given, roles.having("births"))):
        return roles
    totals = [c for c in unnamed if words.TOTAL.is_all_of(c.name)]
    return roles.with_role("births", [*boys, *girls, *totals])


def _has_men(text: str) -> bool:
    is_male = words.MALE.found_in(text) and "isle of man" not in plain(text)
    return is_male or words.BOTH_SEXES.found_in(text)


def _keep_women(roles: ColumnRoles) -> ColumnRoles:
    people = roles.having("exposure")
    if any(map(roles.is_given, people)):
        return roles
    women = [c for c in people if words.FEMALE.found_in(c.name) and not _has_men(c.name)]
    others = [c for c in people if c not in women and (women or _has_men(c.name))]
    if len(others) == len(people) and not roles.having("rate"):
        raise InputError(
            f"{quoted([c.title for c in others])} counts men, but births must be divided by women "
            "alone. Send the women; if the column does hold women, name it in `exposure_column`.",
            "/exposure_column",
        )
    return roles.without_using(
        others,
        "are not of women alone, and were not used. If one of them holds the women, name it in "
        "`exposure_column`.",
    )


def boys_and_girls(roles: ColumnRoles) -> list[tuple[Column, Column]]:
    """The columns of births of boys and of girls whose headers are otherwise the same."""
    boys: dict[str, Column] = {}
    girls: dict[str, Column] = {}
    for column in roles.having("births"):
        is_boys = words.BOYS.found_in(column.name)
        is_girls = words.GIRLS.found_in(column.name) or words.FEMALE.found_in(column.name)
        rest = plain(column.name)
        for sex in (words.BOYS, words.GIRLS, words.FEMALE):
            rest = sex.pattern.sub("", rest)
        if is_boys != is_girls and not roles.is_given(column):
            (boys if is_boys else girls)[" ".join(rest.split())] = column
    return [(column, girls[rest]) for rest, column in boys.items() if rest in girls]


def _keep_all_births(roles: ColumnRoles) -> ColumnRoles:
    """Leave out the columns of boys and of girls whose total is there too."""
    pairs = boys_and_girls(roles)
    parts = [column for pair in pairs for column in pair]
    totals = [_numbers_in(column) for column in roles.having("births") if column not in parts]
    return roles.without_using(
        [column for pair in pairs if _numbers_in(pair[0]) in totals for column in pair],
        "are births of one sex, and were not used. To use one of them, name it in `births_column`.",
    )


def _numbers_in(column: Column) -> list[str]:
    """A total goes with the parts of its own year or birth order."""
    return re.findall(r"\d+", column.name)


def is_sex(dimension: Dimension) -> bool:
    """Whether it is named as sex, or has a few labels with both men and women among them."""
    labels = dimension.present()
    has_men = any(words.MALE.found_in(label) and len(label) < 25 for label in labels)
    has_women = any(words.FEMALE.found_in(label) for label in labels)
    return words.SEX.found_in(dimension.name) or (has_men and has_women and len(labels) < 5)


def doubt_sexes(table: Observations, titles: list[str]) -> Observations:
    """Warn where the labels or titles of a population speak of men, and never of women alone."""
    people = table.are("exposure")
    if not people.any():
        return table
    labels = [label for d in table.dimensions for label in d.present(people)[:MOST_TEXTS]]
    if any(words.FEMALE.found_in(label) and not _has_men(label) for label in labels):
        return table
    said = [label for label in labels if _has_men(label) and measure_in(label) == "exposure"]
    if people.all():
        said += filter(words.BOTH_SEXES.found_in, titles)
    if not said:
        return table
    return table.noting(
        Code.WOMEN_NOT_IDENTIFIED,
        f"{quoted(said, 1)} seems to count men, but its figures were taken as women. If it "
        "does, send the women alone, or name their column in `exposure_column`.",
    )
