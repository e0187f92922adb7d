"""A census table in any age groups, brought to the five-year bands from 10-14 to 50-54.

Single ages are pooled. Wider groups are split, and ages without a rate estimated, by the learned
split. Arrays are (bands) for one table, and gain a first axis when tables are stacked.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array, Mask
from fertifit.core.errors import InputError
from fertifit.core.schedule import (
    FIRST_FERTILE_AGE,
    LAST_FERTILE_AGE,
    NOISELESS_WOMEN,
    AgeGroups,
    Schedule,
    ScheduleBatch,
)
from fertifit.core.schedule.validation import HIGHEST_TOTAL
from fertifit.core.split.learned import learned_split

WIDTH = 5
FIRST_AGES = np.arange(10, 55, WIDTH)
BANDS = AgeGroups(tuple(FIRST_AGES.tolist()), (WIDTH,) * len(FIRST_AGES))
# The bands from 15-19 to 45-49, and those whose parities can set the level. At 15-19 the ratio
# depends more on how the few births are spread within the band than on how well they are reported.
FERTILE, LEVELLING = slice(1, 8), slice(2, 8)
# A table may stop at this age, as many do. If it stops sooner, the rest is estimated.
USUAL_LAST_AGE = 44
# By judgement: among so many women, chance does not hide that parities grow with age.
ENOUGH_WOMEN = 30


class Parities(NamedTuple):
    """The children ever born in a caller's rows. Each array is (rows), with NaN if not given."""

    ages: Array
    widths: Array
    women: Array
    children: Array
    means: Array
    unstated: Array
    """Those of the women who did not say how many children they have had."""


class Tabulation(NamedTuple):
    """One table or a stack of them. Without counts, there are `NOISELESS_WOMEN`."""

    rates: Array
    women: Array
    estimated: Array
    """The covariance of the rates that comes of ages or births filled in: (bands, bands)."""
    is_observed: Mask
    is_listed: Mask
    parities: Array
    """NaN in a band that lacks them."""
    answering: Array
    """The women whose parities those are, and below, those who did not state theirs."""
    unstated: Array

    @staticmethod
    def stacked(tables: Sequence["Tabulation"]) -> "Tabulation":
        return Tabulation(*map(np.array, zip(*tables, strict=True)))


def _membership(ages: Array, widths: Array) -> Array:
    """How many of each row's single ages lie in each band: (bands, rows)."""
    firsts = FIRST_AGES[:, None]
    return np.asarray(
        (np.minimum(ages + widths, firsts + WIDTH) - np.maximum(ages, firsts)).clip(0)
    )


def tabulated(schedule: Schedule, parities: Parities) -> Tabulation:
    """The pointers of errors are relative to the schedule."""
    groups, women = schedule.groups, schedule.effective_exposure
    inside = _membership(np.array(groups.ages), groups.width)
    if not (inside[FERTILE] @ schedule.rates).any():
        raise InputError(
            "No woman aged 15 to 49 had a recent birth, so the rates have no shape to adjust. "
            "Merge the area with another, by `recode`.",
            "/rows",
        )
    first, last = schedule.reach or (groups.ages[0], groups.last_age)
    reach = min(first, FIRST_FERTILE_AGE), last if last >= USUAL_LAST_AGE else LAST_FERTILE_AGE
    span = AgeGroups.single_ages(*reach, groups.age_definition)
    of_span = _membership(np.array(span.ages), span.width)
    covered = inside.sum(axis=1)
    is_cut = (inside * (inside < groups.width)).any(axis=1)
    is_observed = (covered == of_span.sum(axis=1)) & ~is_cut

    # A band's rate is its births over its women, who need not be spread evenly over its ages.
    per_age = np.full(len(groups), NOISELESS_WOMEN) if women is None else women / groups.width
    weights = inside * per_age
    pooling = weights * (covered / WIDTH / (weights.sum(axis=1) + TINY))[:, None]
    rates, estimated = pooling @ schedule.rates, np.zeros((len(FIRST_AGES),) * 2)
    if (filled_in := ScheduleBatch.of([schedule]).filled_in) is not None:
        estimated += pooling @ filled_in[0] @ pooling.T
    if not is_observed.all():
        split = learned_split(replace(schedule, reach=reach).with_missing_ends())
        parts = of_span * split.rates / WIDTH * ~is_observed[:, None]
        rates = np.where(is_observed, rates, parts.sum(axis=1))
        estimated += parts @ split.log_covariance @ parts.T
    counted = covered > 0
    in_bands = WIDTH * weights.sum(axis=1)[counted] / covered[counted]
    return Tabulation(
        rates,
        np.interp(FIRST_AGES, FIRST_AGES[counted], in_bands),
        estimated,
        is_observed,
        of_span.sum(axis=1) > 0,
        *_in_bands(parities, is_open=schedule.open_ends[1]),
    )


def _in_bands(given: Parities, is_open: bool) -> tuple[Array, Array, Array]:
    """The mean parity of the women who stated theirs, their number, and that of the others."""
    answering = given.women - np.nan_to_num(given.unstated)
    with np.errstate(all="ignore"):
        means = np.where(given.children + answering > 0, given.children / answering, given.means)
    _check(given, answering, means)
    inside = _membership(given.ages, given.widths)
    # The women of an open group are older than its ages say, and have had more children.
    is_usable = (means >= 0) & (answering != 0) & ~(is_open & (given.ages == given.ages.max()))
    inside *= (inside == given.widths) & is_usable
    has_all_ages = inside.sum(axis=1) == WIDTH
    weights = (inside > 0) * np.nan_to_num(answering, nan=NOISELESS_WOMEN)
    women = weights.sum(axis=1)
    parities = np.where(has_all_ages, weights @ np.nan_to_num(means) / (women + TINY), np.nan)
    if not (parities[LEVELLING] > 0).any():
        raise InputError(
            "No five-year group from 20-24 to 45-49 has children ever born, so the level of "
            "fertility cannot be estimated. Give `mean_parity`, or `children_ever_born` with the "
            "women. In a file, name the column in `mean_parity_column` or "
            "`children_ever_born_column`. If the table counts women by their number of children, "
            "first work out the children: multiply each number by its women, and add up.",
            "/rows",
        )
    if parities[FERTILE][0] >= 1 and women[FERTILE][0] >= ENOUGH_WOMEN:
        raise InputError(
            "Women aged 15-19 have a child or more each, so the parities must be those of mothers "
            "alone. Give them for all women, the childless too.",
            "/rows",
        )
    known = parities[LEVELLING][(parities >= 0)[LEVELLING] & (women >= ENOUGH_WOMEN)[LEVELLING]]
    if (half := len(known) // 2) and np.median(known[-half:]) <= np.median(known[:half]):
        raise InputError(
            "The older women have no more children ever born than the younger, so those figures "
            "must be something else. Give all the children that each group has had in its life.",
            "/rows",
        )
    return parities, women, np.sign(inside) @ np.nan_to_num(given.unstated)


def _check(given: Parities, answering: Array, means: Array) -> None:
    figures = {
        "children_ever_born": given.children,
        "mean_parity": given.means,
        "parity_unknown": given.unstated,
    }
    too_many = means > HIGHEST_TOTAL
    for faulty, field, detail in (
        *((own < 0, name, f"`{name}` cannot be negative.") for name, own in figures.items()),
        (
            (answering < 0) | ((answering == 0) & (given.children > 0)),
            "parity_unknown",
            "There are too many women of unknown parity. Count them among the row's women too.",
        ),
        (
            (given.children > 0) & np.isnan(means),
            "exposure",
            "There are children ever born but no women. Add `exposure`, or give `mean_parity`.",
        ),
        (
            too_many & (given.children > 0),
            "children_ever_born",
            f"That is over {HIGHEST_TOTAL:g} children a woman. Check that the children and the "
            "women are counted in the same unit.",
        ),
        (
            too_many,
            "mean_parity",
            f"That is over {HIGHEST_TOTAL:g} children a woman. Give the mean for one woman, not "
            "for 100 or 1,000, or give the number of children as `children_ever_born`.",
        ),
    ):
        if faulty.any():
            raise InputError(detail, *(f"/rows/{row}/{field}" for row in np.flatnonzero(faulty)))
