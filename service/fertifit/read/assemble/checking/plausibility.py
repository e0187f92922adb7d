"""Checks a reading against life: births come at the ages of childbearing, in whole schedules.

The bounds were set by judgement, well outside any population's figures, so that passing one points
to a wrong reading and not to an unusual people.
"""

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.data.schedules import AGE, BIRTHS, RATE, WIDTH
from fertifit.read.assemble.age_groups import closed
from fertifit.read.assemble.schedules import Assembled
from fertifit.read.meaning import Keyed, count_of, is_level
from fertifit.read.report import Report
from fertifit.vocabulary import measure_in

YOUNGEST, OLDEST = 10, 60
"""Next to no births come before the one age, or from the other on."""
_TOO_YOUNG = f"of the births come before age {YOUNGEST}"
STRAY_SHARE = 0.02
"""The share of births outside those ages that a slip of the pen could explain."""
LOWEST_MEAN, HIGHEST_MEAN = 17, 43
FEWEST_BIRTHS = 20
"""Fewer may have any mean age by chance."""
FEWEST_AGES, NARROWEST = 3, 10
"""A reading convinces only with so many age groups a schedule, over so many years of age."""


def _faults(groups: Array, owners: Indices, has_mean: Mask | bool = True) -> dict[int, str]:
    """What is wrong with each schedule of which something is.

    `groups` are the first age, the width and the births of every group, as (3, groups), in order
    of age. `owners` are their schedules.
    """
    age, width, births = groups
    with np.errstate(all="ignore"):
        young, old, mean = (
            np.bincount(owners, births * each) / np.bincount(owners, births)
            for each in (age + width <= YOUNGEST, age >= OLDEST, age + width / 2)
        )
    # Only a schedule that takes in the usual peak, at 25 to 30, has a mean age to judge.
    has_peak = (np.bincount(owners, age <= 25) > 0) & (np.bincount(owners, age >= 30) > 0)
    is_odd = has_mean & has_peak & ((mean < LOWEST_MEAN) | (mean > HIGHEST_MEAN))
    faults: dict[int, str] = {}
    for applies, figures, words in (
        (young > STRAY_SHARE, young, "{:.0%} " + _TOO_YOUNG),
        (old > STRAY_SHARE, old, f"{{:.0%}} of the births come at {OLDEST} or later"),
        (is_odd, mean, "the mean age of mothers is {:.1f}"),
    ):
        faults = {n: words.format(figures[n]) for n in np.flatnonzero(applies).tolist()} | faults
    return dict(sorted(faults.items()))


def check_against_life(assembled: Assembled) -> Report:
    """Warn of schedules with births at unlikely ages. Refuse if most have births to children."""
    if assembled.holds == "women":
        return Report()
    schedules = assembled.schedules
    rows, owners = schedules.rows, schedules.owners
    no_rate = np.isnan(rows[:, RATE])
    births = np.fmax(np.where(no_rate, rows[:, BIRTHS], rows[:, RATE] * rows[:, WIDTH]), 0)
    are_counts = no_rate[np.flatnonzero(np.diff(owners, prepend=-1))]
    is_few = are_counts & (np.bincount(owners, births) < FEWEST_BIRTHS)
    # A young cohort has had only its early births.
    has_mean = ~is_few & [each.cohort is None for each in schedules]
    faults = _faults(np.array([rows[:, AGE], rows[:, WIDTH], births]), owners, has_mean)
    young = [fault for fault in faults.values() if _TOO_YOUNG in fault]
    advice = (
        "The ages may be codes or durations: write them in years, or name the right column in "
        "`age_column`. If the figures count women, set `values` to `women`."
    )
    if 2 * len(young) > len(assembled.schedules):
        raise InputError(
            f"As the table was read, {young[0]}, which is impossible. {advice}", "/age_column"
        )
    if not faults:
        return Report()
    place, fault = next(iter(faults.items()))
    label = schedules[place].label
    name = f"'{label[:80]}'" if label else "the schedule"
    more = f" and {len(faults) - 1:,} more" if len(faults) > 1 else ""
    return Report.of(Code.IMPLAUSIBLE_AGES, f"In {name}{more}, {fault}. {advice}")


def doubt_shares(assembled: Assembled) -> Report:
    """Warn if every schedule adds up to 1 or to 100, as shares of all births do."""
    # Rates of five-year groups add up to 1 where total fertility is 5, so a header settles it.
    sheet = assembled.sheet
    said = [*sheet.headers_of("rate"), *sheet.structure.titles]
    if assembled.holds not in ("rates", "births") or "rate" in map(measure_in, said):
        return Report()
    whole, rounding = (1, 0.001) if assembled.holds == "rates" else (100, 1)
    rates, births = np.nan_to_num(assembled.schedules.rows[:, [RATE, BIRTHS]]).T
    sums = np.bincount(assembled.schedules.owners, np.where(rates == 0, births, rates))
    if (np.abs(sums - whole) > rounding).any():
        return Report()
    return Report.of(
        Code.RATES_LOOK_LIKE_SHARES,
        f"The figures add up to {whole}, so they may be shares of all births, and not "
        f"{assembled.holds}. If they are, send the numbers of births or the rates themselves.",
    )


def figures_explained(keyed: Keyed, rows: int) -> int:
    """How many figures a reading makes plausible schedules of; 0 if it does not convince.

    It must use half of the body's `rows`, give most figures a place of their own in schedules of
    several ages, and put the births of them all in a hump at the ages of childbearing.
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
    if is_level(table.values[born], ages[born]):
        return 0
    sums = np.bincount(table.age.codes[born], table.values[born], len(table.spans)).tolist()
    groups = sorted(
        (*closed(span, (), None, None), births)
        for span, births in zip(table.spans, sums, strict=True)
        if span and births
    )
    is_odd = groups and _faults(np.transpose(groups), np.zeros(len(groups), dtype=int))
    return 0 if is_odd else int(known.sum())
