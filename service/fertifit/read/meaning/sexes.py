"""Figures by sex: fertility is the births of both sexes over the women alone."""

import re

from fertifit.core.errors import InputError
from fertifit.read.meaning.column_roles import ColumnRoles
from fertifit.read.meaning.observations import MOST_LABELS, Dimension
from fertifit.read.meaning.shapes import size_of
from fertifit.read.names import quoted
from fertifit.read.structure import Column
from fertifit.vocabulary import (
    fold,
    is_total,
    measure_in,
    names_men,
    names_women_alone,
    plain,
    words,
)

# Men and women, in initials or words that tell nothing alone: M is also mujer, and F férfi.
_PAIRS = ("mf", "mw", "hf", "мж", ("ferfi", "no"))
_PAIRS_UNDER_SEX = ("mk", "mv", "mn", "mz", "hm", "ek", "fn", "ud")
# Sons are about as many as daughters, and all children twice as many.
SONS_PER_DAUGHTER = 1.5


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
    unnamed = [
        c for c in roles.unnamed() if not measure_in(c.name) or words.FEMALE.is_all_of(c.name)
    ]
    boys = [c for c in unnamed if words.BOYS.found_in(c.name)]
    girls = [c for c in unnamed if words.GIRLS.found_in(c.name) or words.FEMALE.found_in(c.name)]
    if not boys or not girls or any(map(roles.is_given, roles.having("births"))):
        return roles
    totals = [c for c in unnamed if words.TOTAL.is_all_of(c.name)]
    return roles.with_role("births", [*boys, *girls, *totals])


def _keep_women(roles: ColumnRoles) -> ColumnRoles:
    people = roles.having("exposure")
    if any(map(roles.is_given, people)):
        return roles
    women = [c for c in people if names_women_alone(c.name)]
    others = [c for c in people if c not in women and (women or names_men(c.name))]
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
        routine=all(names_men(c.name) or not words.YEARS_LIVED.found_in(c.name) for c in others),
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


def sons_and_daughters(roles: ColumnRoles) -> list[tuple[Column, Column]]:
    """The pairs of columns of children ever born. `Hijos` are sons if `hijas` are as many."""
    children = [c for c in roles.having("children_ever_born") if not roles.is_given(c)]
    daughters = [c for c in children if is_of_daughters(c)]
    sons = [c for c in children if c not in daughters and words.BOYS.found_in(c.name)]
    sons = sons or [c for c in children if c not in daughters]
    pairs = list(zip(sons, daughters, strict=False))
    return [pair for pair in pairs if size_of(pair[0]) < SONS_PER_DAUGHTER * size_of(pair[1])]


def is_of_daughters(column: Column) -> bool:
    is_female = any(map(words.FEMALE.is_all_of, column.levels[1:]))
    is_female |= words.GIRLS.found_in(column.name) or words.DAUGHTERS.found_in(column.name)
    return is_female and not words.BOTH_CHILDREN.found_in(column.name)


def _keep_all_births(roles: ColumnRoles) -> ColumnRoles:
    """Leave out the columns of boys and of girls whose total is there too."""
    pairs = boys_and_girls(roles)
    parts = [column for pair in pairs for column in pair]
    totals = [_numbers_in(column) for column in roles.having("births") if column not in parts]
    return roles.without_using(
        [column for pair in pairs if _numbers_in(pair[0]) in totals for column in pair],
        "are births of one sex, and were not used. To use one of them, name it in `births_column`.",
        routine=True,
    )


def _numbers_in(column: Column) -> list[str]:
    """A total goes with the parts of its own year or birth order."""
    return re.findall(r"\d+", column.name)


def is_sex(dimension: Dimension) -> bool:
    """Whether it is named as sex, or its labels part women from men."""
    if words.SEX.found_in(dimension.name):
        return True
    labels = dimension.categories
    if len(labels) > MOST_LABELS:
        return False
    if _paired_women(dimension):
        return True
    women, men = (sum(map(names, labels)) for names in (_names_females, names_men))
    # In a list of places, the odd name may look like a word for men or women.
    return women > 0 and men > 0 and 2 * (women + men) >= len(labels)


def women_among(dimension: Dimension) -> list[str]:
    """The labels that stand for women alone, in words, by an initial or by a code."""
    codes = {_paired_women(dimension)}
    if codes == {None} and words.SEX.found_in(dimension.name):
        codes = {"f", "fe", "fem", "w", "k", "gesw", "sex_f"}
    return [x for x in dimension.present() if fold(x) in codes or _names_females(x)]


def _names_females(label: str) -> bool:
    return names_women_alone(label) or words.GIRLS.is_all_of(label)


def _paired_women(dimension: Dimension) -> str | None:
    """The folded label of women, if the labels are a known pair and perhaps a total."""
    labels = dimension.categories
    if len(labels) > 4:
        return None
    letters = {fold(label) for label in labels if label and not is_total(label)} - {"t", "b"}
    pairs = _PAIRS + _PAIRS_UNDER_SEX * words.SEX.found_in(dimension.name)
    return next((pair[1] for pair in pairs if letters == set(pair)), None)
