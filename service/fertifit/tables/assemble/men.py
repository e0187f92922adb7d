"""Sets aside the figures of fathers and of men, where a key tells them from those of women."""

import re

from fertifit.core.notices import Code
from fertifit.tables.meaning import Dimension, Observations, is_sex
from fertifit.tables.names import quoted
from fertifit.tables.vocabulary import plain, words

MOST_SEX_LABELS = 12
"""By judgement: a dimension with more labels lists something other than sexes or parents."""


def leave_out_men(table: Observations, spared: set[int]) -> Observations:
    """The table without men. `spared` are the places of dimensions that the caller dealt with."""
    for place in range(len(table.dimensions)):
        dimension = table.dimensions[place]
        labels = dimension.present()
        if place in spared or len(labels) > MOST_SEX_LABELS:
            continue
        if any(map(words.MOTHERS.is_all_of, labels)):
            table = table.without(dimension.each(words.FATHERS.is_all_of), "men", dimension)
        elif is_sex(dimension):
            table = _keep_women(table, dimension)
    return table


def is_total(label: str) -> bool:
    """Whether the label is a total, in words or in the code of Eurostat or SDMX."""
    return words.TOTAL.found_in(label) or label in ("T", "_T")


def _is_female(label: str) -> bool:
    is_both = words.MALE.found_in(label) or words.TOTAL.is_all_of(label)
    is_code = label.upper() in ("F", "W", "K", "GESW")
    return not is_both and (is_code or words.FEMALE.found_in(label))


def _keep_women(table: Observations, sex: Dimension) -> Observations:
    """In births the sex is the child's, so all are kept; elsewhere it is the parent's."""
    labels = sex.present()
    if table.are("births").any() or re.search(words.CHILD_STEM, plain(sex.name)):
        has_total = any(map(is_total, labels))
        if len(labels) > 1 and not has_total and any(map(_is_female, labels)):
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
    elif any(map(_is_female, labels)):
        return table.without(~sex.each(_is_female), "men", sex)
    elif table.are("exposure").all():
        return table.noting(
            Code.WOMEN_NOT_IDENTIFIED,
            f"It is not clear which of {quoted(labels)} in '{sex.name}' are women. Choose them "
            "with `select`, or send a table of women.",
        )
    return table
