"""Whether the women cover the ages of the rates, and in groups that are narrow enough."""

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.figures import normalised
from fertifit.core.projection.women.woman_years import Women
from fertifit.core.schedule import ROUTINE_SHARE, AgeGroups, age_ranges

# The constants below were set by judgement.

# Women may be missing at the edges of childbearing if those ages hold less of it than this.
NEGLIGIBLE_SHARE = 0.02
# The same for women who span 15 to 49, which is all that many offices tabulate, even where
# childbearing starts early.
NEGLIGIBLE_SHARE_BEYOND_15_49 = 0.1
# In a group of more years than this, spreading the women evenly can misstate births enough to
# warn of. The warning advises the usual five.
WIDEST_GROUP = 10


def ages_with_women(women: Women, groups: AgeGroups, singles: Array) -> tuple[Mask, list[Notice]]:
    """Which single years of `groups` can be used, for rates as (years, single ages).

    Ages without women are refused, unless they lie at the edges of childbearing, hold little of it,
    and are missing in every year.
    """
    ages, shares = groups.single_years, normalised(singles)
    if not women.are_given:
        return np.ones(len(ages), dtype=bool), []
    missing = np.isnan(women.exposure[:, ages])
    given = np.flatnonzero(~np.isnan(women.exposure).all(axis=0))
    edge = (ages < given[0]) | (ages > given[-1])
    lost = float(shares[:, edge].sum(axis=1).max())
    allowed = (
        NEGLIGIBLE_SHARE_BEYOND_15_49 if given[0] <= 15 and given[-1] >= 49 else NEGLIGIBLE_SHARE
    )
    faulty = missing & (shares > 0) & (~edge | (lost > allowed))
    if edge.all():  # The women and the rates have no age in common.
        faulty = missing
    if faulty.any():
        years = np.flatnonzero(faulty.any(axis=1))
        alike = [int(women.years[y]) for y in years if (faulty[y] == faulty[years[0]]).all()]
        others = " Other years lack other ages." if len(alike) < len(years) else ""
        raise InputError(
            f"In {age_ranges(alike)} the population lacks women aged "
            f"{age_ranges(ages[faulty[years[0]]].tolist())}, who bear children.{others} Add those "
            "rows, with `women` 0 if there are none, or set `width` if the rows are age groups.",
            "/population",
        )
    notices = []
    if lost > 0:
        message = (
            f"The population has no women aged {age_ranges(ages[edge & shares.any(0)].tolist())}, "
            f"who account for {100 * lost:.2g}% of fertility. Those ages were left out, and "
            "assumptions are met at the others. Add the women to count their births."
        )
        notices.append(Notice(Code.AGES_WITHOUT_WOMEN, message, routine=lost < ROUTINE_SHARE))
    typical = shares.mean(axis=0)
    notices += _wide_groups(women, ages, typical) + _finer_groups(women, groups, typical)
    return ~edge, notices


def _finer_groups(women: Women, groups: AgeGroups, shares: Array) -> list[Notice]:
    """A note if the women's groups cut a fertile group of the rates, so that its split shows."""
    ages = groups.single_years
    inner = ages[(shares > 0) & ~np.isin(ages, groups.ages)]
    if not any(np.isin(own.ages, inner).any() for own in set(women.groupings)):
        return []
    message = (
        "The women's age groups are finer than those of the rates, so the rates were split into "
        "single ages first, as `/split` does. Each group keeps its mean rate."
    )
    return [Notice(Code.GROUPS_SPLIT, message)]


def _wide_groups(women: Women, ages: Indices, shares: Array) -> list[Notice]:
    for groups in dict.fromkeys(women.groupings):
        for row, (age, width) in enumerate(zip(groups.ages, groups.widths, strict=True)):
            held = shares[(ages >= age) & (ages < age + width)].sum()
            if width > WIDEST_GROUP and held > NEGLIGIBLE_SHARE:
                message = (
                    f"The women aged {groups.name(row)} were spread evenly over their ages, which "
                    "can misstate births. Give groups of five years or less."
                )
                return [Notice(Code.WIDE_AGE_GROUP, message)]
    return []
