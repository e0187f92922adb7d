"""Figures that cannot be true: zeros that stand for none, and leaps in the women.

They are taken out, to be estimated as missing figures are. A forecast would follow them, and the
sum of many areas would take in one area's fault.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from fertifit.core.interrupt import checkpoint
from fertifit.core.schedule import Schedule
from fertifit.core.smoothing.records import Record
from fertifit.core.smoothing.to_check import Doubt

# Where this many births are expected, chance gives none about once in 160,000 times.
SURELY_SOME_BIRTHS = 12
# The years with births that say how many to expect. Set by judgement.
NEAREST_YEARS = 5
# One population's women differ by less than this factor, beyond a yearly growth or decline that few
# have kept up. By judgement: low enough to notice men who are counted with the women.
LEAP, FASTEST_GROWTH = 1.5, 1.04
TAKEN_AS_MISSING = "were taken as missing. Supply the true ones."


def blank(like: Schedule) -> Schedule:
    """A schedule of the same ages, with no figure at any."""
    return Schedule(like.groups, np.full(len(like.groups), np.nan), open_ends=like.open_ends)


def without_false_figures(given: Sequence[Record]) -> tuple[list[Record], list[Doubt]]:
    """The records with those figures taken out, and for each record that had some, why."""
    records = list(given)
    doubts = [*_years_of_zeros(given), *_years_of_other_women(given)]
    for doubt in doubts:
        records[doubt.line] = given[doubt.line]._replace(schedule=blank(given[doubt.line].schedule))
    for line, record in enumerate(records):
        schedule, reason = without_false_zeros(record.schedule)
        if reason:
            records[line] = record._replace(schedule=schedule)
            doubts.append(Doubt(SURELY_SOME_BIRTHS, line, reason))
    return records, doubts


def without_false_zeros(schedule: Schedule) -> tuple[Schedule, str]:
    """Without the ages that have no births between two that have many; and why, if there are any.

    Fertility has no dip, so an age has about as many births as the lower of its neighbours.
    """
    rates = schedule.rates
    if rates[1:-1].all() or not rates.any():
        return schedule, ""
    born = np.flatnonzero(rates)
    zeros = np.setdiff1d(np.arange(born[0], born[-1]), born)
    after = np.searchsorted(born, zeros)
    beside = np.minimum(rates[born[after - 1]], rates[born[after]])
    women = schedule.effective_exposure
    expected = beside / rates[born].min() if women is None else beside * women[zeros]
    if not len(false := zeros[expected >= SURELY_SOME_BIRTHS]):
        return schedule, ""
    reason = (
        f"There are no births at age {', '.join(map(schedule.groups.name, false))}, and many at "
        f"the ages around, so the zeros {TAKEN_AS_MISSING}"
    )
    return schedule.select(np.setdiff1d(np.arange(len(rates)), false)), reason


def _years_of_other_women(given: Sequence[Record]) -> Iterator[Doubt]:
    """The records whose women leap away from those of both nearest years, while births do not.

    The women are measured as births over total fertility, which a missing age hardly moves. After a
    change of boundary the births leap too, and the rates stay.
    """
    counted: dict[int, list[tuple[int, int, float, float]]] = defaultdict(list)
    for line, (area, year, schedule) in enumerate(given):
        if schedule.exposure is not None and schedule.standard_errors is None:
            births = float(schedule.exposure @ schedule.rates)
            counted[area] += [(year, line, births, schedule.total)] * (births > 0)
    for own in counted.values():
        if len(own) < 3:
            continue
        checkpoint()
        years, lines, births_of, totals = np.array(sorted(own)).T
        # The two nearest years are among the two before and the two after.
        around = np.arange(len(own))[:, None] + np.array([-1, 1, -2, 2])
        apart = np.abs(np.pad(years, 2, constant_values=np.inf)[around + 2] - years[:, None])
        nearest = np.argsort(apart, axis=1, kind="stable")[:, :2]
        near, apart = (np.take_along_axis(each, nearest, axis=1) for each in (around, apart))
        fall = np.log(totals[near] / totals[:, None])
        leap = fall + np.log(births_of[:, None] / births_of[near])
        usual = np.log(LEAP) + np.log(FASTEST_GROWTH) * apart
        # Half the squared deviation of the rates, in their standard errors.
        evidence = fall**2 / (1 / births_of[:, None] + 1 / births_of[near]) / 2
        is_false = (abs(leap) > usual) & (2 * fall * leap > leap**2) & (leap * leap[:, :1] > 0)
        for at in np.flatnonzero((is_false & (evidence > SURELY_SOME_BIRTHS)).all(axis=1)):
            factor, side = np.exp(abs(leap[at].mean())), "more" if leap[at, 0] > 0 else "fewer"
            reason = (
                f"There are {factor:,.1f} times {side} women than in the years around, with much "
                f"the same births, so the figures {TAKEN_AS_MISSING}"
            )
            yield Doubt(float(evidence[at].min()), int(lines[at]), reason)


def _years_of_zeros(given: Sequence[Record]) -> Iterator[Doubt]:
    """The records whose having no births is beyond chance.

    Small areas are judged together in a year in which none of them has a birth.
    """
    with_births: dict[int, list[Record]] = defaultdict(list)
    for record in given:
        if record.schedule.total > 0:
            with_births[record.area].append(record)
    every = [record for own in with_births.values() for record in own]
    # The largest speaks for an area that has no births in any year.
    largest = [max(every, key=lambda record: _least_births(record.schedule))] if every else []
    expected, by_year = {}, defaultdict[int, float](float)
    for line, (area, year, schedule) in enumerate(given):
        if every and schedule.total == 0:
            checkpoint()
            near = sorted(with_births.get(area, largest), key=lambda other: abs(other.year - year))
            each = [_births_like(other.schedule, schedule) for other in near[:NEAREST_YEARS]]
            expected[line] = float(np.mean(each))
            by_year[year] += expected[line]
    years_with_births = {record.year for record in every}
    for line, births in expected.items():
        year, schedule = given[line].year, given[line].schedule
        if (births if year in years_with_births else by_year[year]) >= SURELY_SOME_BIRTHS:
            what = "Every rate is 0"
            if schedule.exposure is not None:
                what = f"There are 0 births, for {births:,.0f} expected"
            reason = f"{what}, so the zeros {TAKEN_AS_MISSING}"
            # Chance gives no births with the probability exp(-births).
            yield Doubt(births, line, reason)


def _least_births(schedule: Schedule) -> float:
    """Without counts, the lowest rate above 0 stands for one birth at least."""
    women = schedule.effective_exposure
    if women is None:
        return float(schedule.rates.sum() / schedule.rates[schedule.rates > 0].min())
    return float(women @ schedule.rates)


def _births_like(other: Schedule, schedule: Schedule) -> float:
    """The births that the women of `schedule` would have at the rates of `other`."""
    if schedule.exposure is None:
        return _least_births(other)
    rates = np.interp(schedule.groups.centres, other.groups.centres, other.rates, left=0, right=0)
    return float(rates @ schedule.exposure)
