"""Sets aside the figures of fathers, men and both sexes, and doubts a population of no sex."""

import re

import numpy as np

from fertifit.core.notices import Code
from fertifit.read.meaning import HUGE, MOST_LABELS, Dimension, Observations, is_sex, women_among
from fertifit.read.names import quoted
from fertifit.read.report import Report
from fertifit.read.structure import MOST_TEXTS, TableStructure
from fertifit.vocabulary import is_total, names_men, names_women_alone, plain, words

WOMEN_CODE = "2"
"""In ISO 5218, and at most offices, men are 1 and women 2."""
OLD_AGE = 75
SPREAD_OF_AGES = 6
"""About the standard deviation of mothers' ages, in years."""
UNMARKED = Report.of(
    Code.WOMEN_NOT_IDENTIFIED,
    "Nothing says that the population is female, but it was taken as women. If it includes men, "
    "send the women alone. If it does not, say 'women' in its header or its title.",
)


def leave_out_men(
    table: Observations, spared: set[int], has_women: bool
) -> tuple[Observations, set[int], set[int]]:
    """The table without men, the places of keys that are spent, and of those to add up.

    `spared` are the places of dimensions that the caller dealt with. `has_women` if women will be
    joined to the table's births.
    """
    spent: set[int] = set()
    added: set[int] = set()
    for place in range(len(table.dimensions)):
        dimension = table.dimensions[place]
        labels = dimension.present()
        if place in spared or len(labels) > MOST_LABELS:
            continue
        if any(map(words.MOTHERS.found_in, labels)) and any(map(_is_of_fathers, labels)):
            table = table.without(dimension.each(_is_of_fathers), "men", dimension)
        elif not is_sex(dimension):
            table = _women_beside_others(table, place)
        elif len(labels) == 1 or not _is_of_children(table, dimension):
            if women := women_among(dimension):
                table = table.without(~dimension.each(women.__contains__), "men", dimension)
        elif has_women or not table.are("births").all():
            table, are_parts = _of_all_children(table, dimension)
            (added if are_parts else spent).add(place)
        elif not any(notice.code == Code.BIRTHS_BY_SEX for notice in table.report.notices):
            message = (
                "Births of boys and of girls are in separate schedules. They are added up once "
                f"you supply the women. To add them now, name '{dimension.name}' in `add_up`."
            )
            table = table.noting(Code.BIRTHS_BY_SEX, message, any(map(_is_for_all, labels)))
    # Last, since a column of words beside the codes would have settled it.
    for place, sex in enumerate(table.dimensions):
        if place not in spared and _has_standard_codes(sex) and table.are("exposure").all():
            table = _by_codes(table, place)
    return table, spent, added


def _by_codes(table: Observations, place: int) -> Observations:
    """Women outlive men everywhere, so the old confirm which code is theirs."""
    sex, old = table.dimensions[place], (table.ages() >= OLD_AGE) & (table.values < HUGE)
    men, women = (table.values[old & sex.each(code.__eq__)].sum() for code in ("1", WOMEN_CODE))
    message = (
        f"The code '{WOMEN_CODE}' in '{sex.name}' was taken for women, as in ISO 5218. Choose the "
        "code of women with `select`, to confirm or correct that."
    )
    table = table.without(~sex.each(WOMEN_CODE.__eq__), "men", sex)
    term = f"{sex.name}={WOMEN_CODE}"
    return table.noting(Code.WOMEN_NOT_IDENTIFIED, message, bool(women > 1.1 * men), select=term)


def _is_of_fathers(label: str) -> bool:
    return words.FATHERS.found_in(label) and not words.MOTHERS.found_in(label)


def _is_for_all(label: str) -> bool:
    return not label or is_total(label) or words.BOTH_SEXES.found_in(label)


def _has_standard_codes(sex: Dimension) -> bool:
    """Whether the sexes are 1 and 2, perhaps with a code for their total."""
    labels = sex.present() if words.SEX.found_in(sex.name) else []
    codes = {label for label in labels if not _is_for_all(label)}
    return {"1", "2"} <= codes <= {"0", "1", "2", "3", "9"}


def _women_beside_others(table: Observations, place: int) -> Observations:
    """Of a population under labels such as `Total`, `Single`, `Men` and `Women`, the women.

    Beside labels of no sex, other labels that name women may be only some of their parts.
    """
    dimension = table.dimensions[place]
    labels, women = dimension.present(), women_among(dimension)
    rest = [label for label in labels if label not in women]
    with_men = [label for label in rest if names_men(label) or _is_for_all(label)]
    all_women = [label for label in women if _says_only_women(label)]
    if not table.are("exposure").all() or not with_men or not all_women:
        return table
    kept = women if with_men == rest else all_women
    table = table.without(dimension.each(with_men.__contains__), "men", dimension)
    left = table.dimensions[place]
    return table.without(~left.each(kept.__contains__), "sex_not_stated", left)


def _says_only_women(label: str) -> bool:
    """Whether the label is such as `Women`, `Total females` or `Female population`."""
    rest = words.EXPOSURE.pattern.sub("", words.TOTAL.pattern.sub("", plain(label)))
    return not rest.strip()


def _is_of_children(table: Observations, sex: Dimension) -> bool:
    """Whether the sex is the child's. Boys and girls have mothers of one age; fathers are older."""
    if re.search(words.CHILD_STEM, plain(sex.name)):
        return True
    born = table.are("births") & (table.values > 0) & (table.values < HUGE)
    female, ages = sex.each(women_among(sex).__contains__), table.ages()
    sides = [born & female, born & ~female & ~sex.each(_is_for_all)]
    if not all(side.any() for side in sides):
        return bool(born.any())
    mothers, others = (np.average(ages[side], weights=table.values[side]) for side in sides)
    chance = SPREAD_OF_AGES * np.sqrt(sum(1 / table.values[side].sum() for side in sides))
    return bool(others - mothers < max(1, 3 * chance))


def _of_all_children(table: Observations, sex: Dimension) -> tuple[Observations, bool]:
    """The births of both sexes and the women alone, and whether those births are in parts."""
    people = table.are("exposure")
    labels = sex.present(~people & (table.values > 0))
    labels = [label for label in labels if _is_for_all(label)][:1] or labels
    own = sex.present(people)
    women = [x for x in own if x in women_among(sex) or x == WOMEN_CODE] or own
    wanted = np.where(people, sex.each(women.__contains__), sex.each(labels.__contains__))
    table = table.without(~wanted, "men", sex)
    if len(labels) > 1:
        table = table.noting(Code.BIRTHS_ADDED, f"The births were added up over '{sex.name}'.")
    return table, max(len(labels), len(women)) > 1


def doubt_women(
    table: Observations, headers: list[str], structure: TableStructure, chosen: set[int]
) -> Report:
    """A warning, unless something marks the table's population as female.

    The nearest source that speaks of sex decides: the labels and `headers`, then each title.
    `chosen` are the places of the dimensions in which the caller selected.
    """
    people = table.are("exposure")
    if not people.any() or (not people.all() and headers and all(map(names_women_alone, headers))):
        return Report()
    labels = [label for d in table.dimensions for label in d.present(people)[:MOST_TEXTS]]
    sexes = [
        (n in chosen, d, d.present(people)) for n, d in enumerate(table.dimensions) if is_sex(d)
    ]
    for is_chosen, sex, own in sexes:
        is_chosen &= not any(names_men(label) or is_total(label) for label in own)
        if is_chosen or own == [WOMEN_CODE] or set(own) & set(women_among(sex)):
            return Report()
    for _, sex, own in sexes:
        if len(own) > 1:
            return Report.of(
                Code.WOMEN_NOT_IDENTIFIED,
                f"It is not clear which of {quoted(own)} in '{sex.name}' are women. Choose "
                "them with `select`, or send a table of women.",
            )
        return _say_men(own[0] or sex.name)
    # Beside births or rates, the title is about them, and `exposure` is the term for the women.
    titles = structure.titles if people.all() else []
    # One block headed `Women` says nothing of the blocks beside it.
    by_dimension = (d.present(people)[:MOST_TEXTS] for d in table.dimensions)
    of_some = {x for own in by_dimension if not all(map(names_women_alone, own)) for x in own}
    nearest = [*headers, *(x for x in labels if x not in of_some or not names_women_alone(x))]
    for texts in (nearest, *([title] for title in titles)):
        if any(map(names_women_alone, texts)):
            return Report()
        if men := [text for text in texts if names_men(text) and text not in _places(table)]:
            return _say_men(men[0])
    if any(map(words.YEARS_LIVED.found_in, [*headers, *labels])) or table.are("rate").any():
        return Report()
    if not people.all() and any(map(names_women_alone, structure.titles)):
        return Report()
    return UNMARKED


def _places(table: Observations) -> set[str]:
    return {x for d in table.dimensions if words.PLACE.found_in(d.name) for x in d.categories}


def _say_men(text: str) -> Report:
    return Report.of(
        Code.WOMEN_NOT_IDENTIFIED,
        f"{quoted([text])} seems to count men, but its figures were taken as women. If it does, "
        "send the women alone.",
    )
