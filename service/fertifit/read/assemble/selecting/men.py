"""Sets aside the figures of fathers, men and both sexes, and doubts a population of no sex."""

import re

from fertifit.core.notices import Code
from fertifit.read.meaning import MOST_LABELS, Dimension, Observations, is_sex, women_among
from fertifit.read.names import quoted
from fertifit.read.report import Report
from fertifit.read.structure import MOST_TEXTS, TableStructure
from fertifit.vocabulary import is_total, names_men, names_women_alone, plain, words

WOMEN_CODE = "2"
"""In ISO 5218, and at most offices, men are 1 and women 2."""
UNMARKED = Report.of(
    Code.WOMEN_NOT_IDENTIFIED,
    "Nothing says that the population is female, but it was taken as women. If it includes men, "
    "send the women alone. If it does not, say 'women' in its header or its title.",
)


def leave_out_men(table: Observations, spared: set[int]) -> tuple[Observations, set[int]]:
    """The table without men, and the places of the keys that would now part births from women.

    `spared` are the places of dimensions that the caller dealt with.
    """
    spent = set()
    for place in range(len(table.dimensions)):
        dimension = table.dimensions[place]
        labels = dimension.present()
        if place in spared or len(labels) > MOST_LABELS:
            continue
        if any(map(words.MOTHERS.found_in, labels)) and any(map(_is_of_fathers, labels)):
            table = table.without(dimension.each(_is_of_fathers), "men", dimension)
        elif not is_sex(dimension):
            table = _women_beside_others(table, place)
        elif paired := _all_births_over_women(table, dimension):
            table = paired
            spent.add(place)
        else:
            table = _keep_women(table, dimension)
    # Last, since a column of words beside the codes would have settled it.
    for place, sex in enumerate(table.dimensions):
        if place not in spared and _has_standard_codes(sex) and table.are("exposure").all():
            return table.without(~sex.each(WOMEN_CODE.__eq__), "men", sex), spent
    return table, spent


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


def _all_births_over_women(table: Observations, sex: Dimension) -> Observations | None:
    """Of births and a population that are both by sex, the births of both and the women alone."""
    people, female = table.are("exposure"), sex.each(women_among(sex).__contains__)
    for_all = [x for x in sex.present(table.are("births")) if _is_for_all(x)]
    women = sex.present(people & female)
    if len(for_all) != 1 or len(women) != 1 or for_all == women or table.are("rate").any():
        return None
    wanted = (people & female) | (~people & sex.each(for_all.__contains__))
    return table.without(~wanted, "men", sex)


def _keep_women(table: Observations, sex: Dimension) -> Observations:
    """In births the sex is the child's, so all are kept; elsewhere it is the parent's."""
    labels, women = sex.present(), women_among(sex)
    if not table.are("births").any() and not re.search(words.CHILD_STEM, plain(sex.name)):
        return table.without(~sex.each(women.__contains__), "men", sex) if women else table
    has_total = any(map(is_total, labels))
    if len(labels) > 1 and not has_total:
        return table.noting(
            Code.BIRTHS_BY_SEX,
            "Births of boys and of girls are in separate schedules. To have all births, name "
            f"'{sex.name}' in `add_up`.",
        )
    if len(labels) > 1 and has_total and table.are("exposure").any():
        return table.noting(
            Code.BIRTHS_BY_SEX,
            f"The schedules are by '{sex.name}', and one sex alone does not give fertility. "
            "Choose the births of both sexes with `select`, and check that they are divided "
            "by women alone.",
        )
    return table


def doubt_women(
    table: Observations, headers: list[str], structure: TableStructure, chosen: set[int]
) -> Report:
    """A warning, unless something marks the table's population as female.

    The nearest source that speaks of sex decides: the labels and `headers`, then each title.
    `chosen` are the places of the dimensions in which the caller selected.
    """
    people = table.are("exposure")
    if not people.any():
        return Report()
    labels = [label for d in table.dimensions for label in d.present(people)[:MOST_TEXTS]]
    for place, sex in enumerate(table.dimensions):
        if is_sex(sex):
            own = sex.present(people)
            is_chosen = place in chosen and not any(names_men(x) or is_total(x) for x in own)
            if is_chosen or set(own) & set(women_among(sex)):
                return Report()
            if own == [WOMEN_CODE]:
                return Report.of(
                    Code.WOMEN_NOT_IDENTIFIED,
                    f"The code '{WOMEN_CODE}' in '{sex.name}' was taken for women, as in ISO 5218. "
                    "Choose the code of women with `select`, to confirm or correct that.",
                )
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
