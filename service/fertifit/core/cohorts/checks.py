"""Checks on finished estimates, and the notices that stand for many cohorts at once."""

from collections.abc import Sequence
from dataclasses import replace

from fertifit.core.cohorts.estimates import USE_OLDER_COHORTS, Cohort
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import age_ranges

OF_MANY_COHORTS = {
    Code.COHORT_TOO_YOUNG: "are too young for a reliable estimate. Where an estimate is given, "
    "publish it only with its interval.",
    Code.EARLY_AGES_BORROWED: "began childbearing before the data. Their rates at those ages, 2% "
    "of their births at most, are borrowed from later cohorts.",
    Code.ORDER_ABOVE_ONE: "have more than one first or second birth each. Check their rates.",
    Code.NOT_COMPLETED: "have no completed fertility, because their rates so far do not determine "
    f"the curve. {USE_OLDER_COHORTS}",
    Code.EARLY_AGES_MISSING: "lack early ages and have no completed fertility. Supply those ages.",
}


def checked(cohort: Cohort) -> Cohort:
    """The cohort, with a notice added if its completed fertility is 0 or impossible."""
    notices, order = list(cohort.notices), cohort.birth_order
    if cohort.completed == 0:
        message = "The cohort has no births, so it has no mean age. Check the rates."
        notices.append(Notice(Code.NO_FERTILITY, message))
    # From 3 up an order may be an open one, such as 3+, which can exceed one birth a woman.
    if order is not None and order <= 2 and cohort.completed > 1:
        message = (
            f"No woman has more than one birth of order {order}, but the rates add up to more. "
            "Check that exposure is of all women."
        )
        notices.append(Notice(Code.ORDER_ABOVE_ONE, message))
    return replace(cohort, notices=tuple(notices))


def summarise_notices(cohorts: Sequence[Cohort]) -> list[Notice]:
    """The cohorts' notices, one for each code, for a caller who reads only those of the whole."""
    notices = []
    for code, text in OF_MANY_COHORTS.items():
        if named := {c.cohort for c in cohorts if any(n.code == code for n in c.notices)}:
            notices.append(Notice(code, f"The women born in {age_ranges(sorted(named))} {text}"))
    return notices
