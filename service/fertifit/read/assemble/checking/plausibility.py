"""Checks a reading against life: births come at the ages of childbearing, in whole schedules.

The bounds were set by judgement, well outside any population's figures, so that passing one points
to a wrong reading and not to an unusual people.
"""

from collections.abc import Sequence

import numpy as np

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.read.assemble.age_groups import closed
from fertifit.read.assemble.schedules import Assembled
from fertifit.read.meaning import Keyed, count_of
from fertifit.read.report import Report
from fertifit_schemas.common import Schedule

YOUNGEST, OLDEST = 10, 60
"""Next to no births come before the one age, or from the other on."""
STRAY_SHARE = 0.02
"""The share of births outside those ages that a slip of the pen could explain."""
LOWEST_MEAN, HIGHEST_MEAN = 17, 43
FEWEST_BIRTHS = 20
"""Fewer may have any mean age by chance."""
FEWEST_AGES, NARROWEST = 3, 10
"""A reading convinces only with so many age groups a schedule, over so many years of age."""

Groups = Sequence[tuple[int, int, float]]
"""The first age, the width, and the births (or births per woman) of each age group."""


def _share(groups: Groups, first: int, end: int) -> float:
    """The share of the births in groups that lie wholly within these ages."""
    total = sum(births for _, _, births in groups)
    within = sum(births for age, width, births in groups if first <= age <= end - width)
    return within / total if total else 0


def _too_young(groups: Groups) -> str:
    share = _share(groups, 0, YOUNGEST)
    return f"{share:.0%} of the births come before age {YOUNGEST}" if share > STRAY_SHARE else ""


def _too_old(groups: Groups) -> str:
    share = _share(groups, OLDEST, 1000)
    return f"{share:.0%} of the births come at {OLDEST} or later" if share > STRAY_SHARE else ""


def _odd_mean(groups: Groups) -> str:
    """Only a schedule that takes in the usual peak, at 25 to 30, has a mean age to judge."""
    total = sum(births for _, _, births in groups)
    if not total or groups[0][0] > 25 or groups[-1][0] < 30:
        return ""
    mean = sum((age + width / 2) * births for age, width, births in groups) / total
    return "" if LOWEST_MEAN <= mean <= HIGHEST_MEAN else f"the mean age of mothers is {mean:.1f}"


def _groups_of(schedule: Schedule) -> Groups:
    return [
        (row.age, row.width, max(row.births or 0 if row.rate is None else row.rate * row.width, 0))
        for row in schedule.rows
    ]


def _fault_in(schedule: Schedule, groups: Groups) -> str:
    is_few = schedule.rows[0].rate is None and sum(group[2] for group in groups) < FEWEST_BIRTHS
    # A young cohort has had only its early births.
    has_mean = not is_few and schedule.cohort is None
    return _too_young(groups) or _too_old(groups) or (_odd_mean(groups) if has_mean else "")


def check_against_life(assembled: Assembled) -> Report:
    """Warn of schedules with births at unlikely ages. Refuse if most have births to children."""
    if assembled.holds == "women":
        return Report()
    faults = []
    young: list[str] = []
    for schedule in assembled.schedules:
        groups = _groups_of(schedule)
        if fault := _fault_in(schedule, groups):
            faults.append((schedule.label, fault))
            young += filter(None, [_too_young(groups)])
    advice = (
        "The ages may be codes or durations: write them in years, or name the right column in "
        "`age_column`. If the figures count women, set `values` to `women`."
    )
    if 2 * len(young) > len(assembled.schedules):
        raise InputError(
            f"As the table reads, {young[0]}, which cannot be. {advice}", "/age_column"
        )
    if not faults:
        return Report()
    label, fault = faults[0]
    name = f"'{label[:80]}'" if label else "the schedule"
    more = f" and {len(faults) - 1:,} more" if len(faults) > 1 else ""
    return Report.of(Code.IMPLAUSIBLE_AGES, f"In {name}{more}, {fault}. {advice}")


def doubt_shares(assembled: Assembled) -> Report:
    """Warn if every schedule adds up to 1 or to 100, as shares of all births do."""
    if assembled.holds not in ("rates", "births"):
        return Report()
    whole, rounding = (1, 0.001) if assembled.holds == "rates" else (100, 1)
    for schedule in assembled.schedules:
        if abs(sum(row.rate or row.births or 0 for row in schedule.rows) - whole) > rounding:
            return Report()
    return Report.of(
        Code.RATES_LOOK_LIKE_SHARES,
        f"The figures add up to {whole}, so they may be shares of all births, and not "
        f"{assembled.holds}. If they are, send the numbers of births or the rates themselves.",
    )


def figures_explained(keyed: Keyed, rows: int) -> int:
    """How many figures a reading makes plausible schedules of; 0 if it does not convince.

    It must use half of the body's `rows`, give most figures a place of their own in schedules of
    several ages, and put the births of all schedules together at the ages of childbearing.
    """
    table, keys = keyed.table, keyed.key_dimensions
    known, ages = table.values >= 0, table.ages()
    places = count_of([*keys, table.age], table.size)
    slots = count_of([*keys, table.age, table.measure], table.size) * (1 + keyed.has_triangles)
    if (
        2 * np.count_nonzero(np.bincount(table.rows)) < rows
        or places < FEWEST_AGES * count_of(keys, table.size)
        or np.ptp(ages) < NARROWEST
        or 2 * slots <= table.size
    ):
        return 0
    born = known & table.are("rate", "births")
    sums = np.bincount(table.age.codes[born], table.values[born], len(table.spans)).tolist()
    groups = sorted(
        (*closed(span, (), None, None), births)
        for span, births in zip(table.spans, sums, strict=True)
        if span and births
    )
    return 0 if _too_young(groups) or _too_old(groups) or _odd_mean(groups) else int(known.sum())
