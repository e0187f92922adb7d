"""Regions that have assumptions of their own, alone or together, and the room made for them.

The rates of a set of regions are the mean of theirs at each age, weighted by their women. To meet
its level, those of its regions that are *free* are multiplied by one factor; to meet its timing,
they are tilted alike, and each keeps its total. A region is free unless a smaller set within this
one sets that figure too. The whole is the largest set.

Sets are met in turn, from the smallest up, until nothing moves. That is iterative proportional
fitting, so sets may cross, as one region does one nationality.

Shapes: rates and women are (regions, years, single ages).
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array, Indices, Mask
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.assumptions import Targets, meet, missed, split_like
from fertifit.core.projection.births import LARGEST_SCALING, USUAL_SCALING, check_late_ages
from fertifit.core.projection.figures import normalised, summary
from fertifit.core.projection.women import shared_out
from fertifit.core.schedule import AgeGroups

TIMING = ("mean_age", "modal_age", "variance")
# What the rounding of published assumptions explains, by judgement: a share of the level, and years
# of timing. Free regions with less than that share of a set's fertility make no room.
ROUNDING, ROUNDING_YEARS = 0.01, 0.1
MOST_SWEEPS = 100


class Aim(NamedTuple):
    """What a set of regions must meet together.

    Attributes:
        name: What messages call it.
        level: By year, the sum of its rates times `weights`; NaN where it is free.
        weights: 1 for total fertility, and the women where births are known.
        pattern: Each single age's share by year, where the rates themselves are given.
    """

    name: str
    members: Indices
    targets: Targets
    level: Array
    weights: Array | float = 1.0
    pattern: Array | None = None

    @property
    def sets_level(self) -> bool:
        return not np.isnan(self.level).all()

    @property
    def sets_timing(self) -> bool:
        return self.pattern is not None or any(name in self.targets for name in TIMING)


def shares_of_women(exposure: Array) -> Array:
    """Each region's weight at each age. Where there are no women, all weigh the same."""
    return shared_out(np.ones(1), exposure)


def meeting(
    aims: Sequence[Aim], groups: AgeGroups, singles: Array, exposure: Array
) -> tuple[Array, list[Notice]]:
    """The rates, moved to all the aims, which must be in ascending order of size."""
    unmoved, singles, factors = singles, singles.copy(), np.ones((len(aims), singles.shape[1]))
    free_level = list(_free(aims, [aim.sets_level for aim in aims]))
    free_timing = list(_free(aims, [aim.sets_timing for aim in aims]))
    for _ in range(MOST_SWEEPS):
        before = singles.copy()
        for aim, factor, of_level, of_timing in zip(
            aims, factors, free_level, free_timing, strict=True
        ):
            checkpoint()
            own, shares = singles[aim.members], shares_of_women(exposure[aim.members])
            if aim.sets_timing and of_timing.any():
                own[of_timing] = _retimed(aim, groups, own, shares, of_timing)
            step = _level_factor(aim, own * shares, of_level)
            own[of_level] *= step[:, None]
            singles[aim.members] = own
            factor *= step
        if np.allclose(singles, before, rtol=1e-10, atol=1e-14):
            break
    notices = []
    for aim, factor, free in zip(aims, factors, free_level, strict=True):
        if not free.all():
            notices += _say_room(aim, factor)
        shares = shares_of_women(exposure[aim.members])
        before, rates = ((each[aim.members] * shares).sum(axis=0) for each in (unmoved, singles))
        _refuse_conflict(aim, groups, rates)
        for notice in check_late_ages(groups.single_years, before, rates, aim.targets):
            notices.append(notice._replace(message=f"For {aim.name}: {notice.message}"))
    # One of each kind is enough to show the size of it, and a warning goes before a note.
    by_code = {n.code: n for n in sorted(notices, key=lambda notice: not notice.routine)}
    return singles, list(by_code.values())


def _free(aims: Sequence[Aim], sets_it: Sequence[bool]) -> Iterator[Mask]:
    """For each aim, which of its members no earlier aim within it has a say over."""
    earlier: dict[int, list[frozenset[int]]] = defaultdict(list)
    for aim, does in zip(aims, sets_it, strict=True):
        checkpoint()
        members = aim.members.tolist()
        own = frozenset(members)
        within = {each for each in {s for n in members for s in earlier[n]} if each <= own}
        yield np.array([within.isdisjoint(earlier[member]) for member in members])
        for member in members if does else ():
            earlier[member].append(own)


def _level_factor(aim: Aim, parts: Array, free: Mask) -> Array:
    """By year. `parts` are the members' rates times their weights."""
    levels = (parts * aim.weights).sum(axis=-1)
    fixed, movable = levels[~free].sum(axis=0), levels[free].sum(axis=0)
    has_room = ~np.isnan(aim.level) & (movable > ROUNDING * fixed)
    left = (aim.level - fixed).clip(0)
    return np.asarray(np.divide(left, movable, out=np.ones_like(fixed), where=has_room))


def _retimed(aim: Aim, groups: AgeGroups, singles: Array, shares: Array, free: Mask) -> Array:
    """The free members' rates, a step nearer to the set's timing."""
    parts = singles * shares
    rates, own = parts.sum(axis=0), singles[free]
    if (wanted := aim.pattern) is None:
        if not missed(groups, groups.row_means(rates), aim.targets).any():
            return own
        timing = {name: aim.targets[name] for name in TIMING if name in aim.targets}
        # A year without births has no timing.
        timing = {name: np.where(rates.any(axis=1), each, np.nan) for name, each in timing.items()}
        targets = Targets(aim.targets.years, timing, aim.targets.paths)
        wanted = split_like(groups, rates, meet(groups, groups.row_means(rates), targets))
    change = np.log((normalised(wanted) + TINY) / (normalised(rates) + TINY)) * (rates > 0)
    # Those who are free move for all. Their largest share at any age gives a step that is never
    # too long, and no step multiplies a rate by more than e³.
    room = (parts[free].sum(axis=0) / (rates + TINY)).max(axis=1, keepdims=True)
    step = np.divide(change, room, out=np.zeros_like(change), where=room > ROUNDING)
    step = step if free.all() else step.clip(-3, 3)
    return np.asarray(normalised(own * np.exp(step)) * own.sum(axis=-1, keepdims=True))


def _say_room(aim: Aim, factor: Array) -> list[Notice]:
    place = int(np.abs(np.log(factor + TINY)).argmax())
    if not 1 / LARGEST_SCALING <= factor[place] <= LARGEST_SCALING:
        detail = (
            f"some regions' own assumptions conflict with those of {aim.name}: to meet both, the "
            f"other regions' rates would have to be multiplied by {factor[place]:.2g}. Change one "
            "of these assumptions."
        )
        raise aim.targets.refusal(place, detail, "tfr", "births")
    if f"{factor[place]:.3g}" == "1":
        return []
    is_small = bool(abs(factor[place] - 1) <= USUAL_SCALING)
    message = (
        f"To meet what is assumed of {aim.name}, the regions without an assumed total fertility "
        f"of their own had their rates multiplied by {factor[place]:.3g} in "
        f"{aim.targets.years[place]:.0f}, and by factors nearer to 1 in other "
        f"years.{' Check that this is meant.' * (not is_small)}"
    )
    return [Notice(Code.ROOM_MADE, message, routine=is_small)]


def _refuse_conflict(aim: Aim, groups: AgeGroups, rates: Array) -> None:
    """Only the years that the caller named count. The straight lines between them are our own."""
    targets, level = aim.targets, (rates * aim.weights).sum(axis=1)
    years, mean_age = targets.years, summary(groups, groups.row_means(rates))["mean_age"]
    named = np.concatenate([years[-1:], *(path.times for path in targets.paths.values())])
    is_named = np.isin(years, named) | (aim.pattern is not None)
    is_off = np.abs(level - aim.level) > ROUNDING * aim.level
    is_late = missed(groups, groups.row_means(rates), targets, ROUNDING_YEARS)
    if aim.pattern is not None:
        is_late |= np.abs(normalised(rates) - aim.pattern).sum(axis=1) / 2 > ROUNDING
    for place in np.flatnonzero(is_named & (is_off | is_late)):
        names = ["tfr", "births"] if is_off[place] else [n for n in TIMING if n in targets]
        found = f"a total fertility of {level[place]:.4g} where {aim.level[place]:.4g} is assumed"
        if np.all(np.broadcast_to(aim.weights, rates.shape)[place] != 1):
            found = f"{level[place]:,.0f} births where {aim.level[place]:,.0f} are known"
        if not is_off[place]:
            found = (
                "a timing of births other than the assumed one, with a mean age of "
                f"{mean_age[place]:.4g}"
            )
        detail = (
            f"the regions' own assumptions give {aim.name} {found}. Remove the assumption for "
            f"{aim.name}, which is then the sum of its regions. Or leave some regions without "
            "assumptions, so that they can take up the difference."
        )
        raise targets.refusal(place, detail, *names)
