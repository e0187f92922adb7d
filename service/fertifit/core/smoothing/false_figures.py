"""Figures that cannot be true: zeros that stand for none, and leaps in the women.

They are taken out, to be estimated as missing figures are. A forecast would follow them, and the
sum of many areas would take in one area's fault.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from math import comb
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.interrupt import checkpoint
from fertifit.core.schedule import ROUTINE_SHARE, AgeGroups, Schedule, age_ranges
from fertifit.core.smoothing.neighbours import nearest, rates_in
from fertifit.core.smoothing.records import Record
from fertifit.core.smoothing.to_check import Doubt

# Where this many births are expected, chance gives none about once in 160,000 times.
SURELY_SOME_BIRTHS = 12
# Over many years, or by another area's rates, the births expected may be ten times too many.
SURELY_SOME_IN_ALL = 10 * SURELY_SOME_BIRTHS
# One population's women differ by less than this factor, beyond a yearly growth or decline that few
# have kept up. By judgement: low enough to notice men who are counted with the women.
LEAP, FASTEST_GROWTH = 1.5, 1.04
TAKEN_AS_MISSING = "were taken as missing. Supply the true ones."


class _Zeros(NamedTuple):
    """Adjacent rows of a record that have no births, and the births to expect in them.

    `evidence` is what this year tells against the zeros by itself, as a log probability.
    """

    line: int
    rows: range
    expected: float
    evidence: float


def blank(like: Schedule) -> Schedule:
    """A schedule of the same ages, with no figure at any."""
    return Schedule(like.groups, np.full(len(like.groups), np.nan), open_ends=like.open_ends)


def without_false_figures(given: Sequence[Record]) -> tuple[list[Record], list[Doubt]]:
    """The records with those figures taken out, and for each record that had some, why."""
    records = list(given)
    doubts = {doubt.line: doubt for doubt in _years_of_other_women(given)}
    for line in doubts:
        records[line] = given[line]._replace(schedule=blank(given[line].schedule))
    false: dict[int, list[_Zeros]] = defaultdict(list)
    for zeros in _beyond_chance(given, list(_runs_of_zeros(given))):
        false[zeros.line].append(zeros)
    for line in false.keys() - doubts.keys():
        schedule, rows = given[line].schedule, [row for run in false[line] for row in run.rows]
        # Chance gives no births with the probability exp(-expected).
        expected = sum(run.expected for run in false[line])
        doubts[line] = Doubt(expected, line, _of_zeros(schedule, rows, expected))
        records[line] = given[line]._replace(schedule=_without(schedule, rows))
    for line, record in enumerate(records):
        schedule, reason = without_false_zeros(record.schedule)
        if reason:
            records[line] = record._replace(schedule=schedule)
            doubts.setdefault(line, Doubt(SURELY_SOME_BIRTHS, line, reason))
    return records, [doubts[line] for line in sorted(doubts)]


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
    return _without(schedule, false.tolist()), reason


def _without(schedule: Schedule, rows: list[int]) -> Schedule:
    """An end stays open only if its row does."""
    size = len(schedule.groups)
    if len(rows) == size:
        return blank(schedule)
    first, last = schedule.open_ends
    ends = first and 0 not in rows, last and size - 1 not in rows
    return replace(schedule.select(np.setdiff1d(np.arange(size), rows)), open_ends=ends)


def _of_zeros(schedule: Schedule, rows: list[int], expected: float) -> str:
    groups, where = schedule.groups, ""
    if len(rows) < len(groups):
        where = f" at ages {age_ranges(groups.select(np.array(rows)).single_years.tolist())}"
    what = f"Every rate{where} is 0"
    if schedule.exposure is not None:
        what = f"There are 0 births{where}, against {expected:,.0f} expected"
    return f"{what}, so the zeros {TAKEN_AS_MISSING}"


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


def _beyond_chance(given: Sequence[Record], found: list[_Zeros]) -> Iterator[_Zeros]:
    """The zeros that are so by themselves, or with the area's others at the same ages.

    Small areas are judged together too, in a year in which none of them has a birth.
    """

    def series(zeros: _Zeros) -> tuple[int, int, int]:
        area, _, schedule = given[zeros.line]
        return area, schedule.groups.ages[zeros.rows[0]], schedule.groups.ages[zeros.rows[-1]]

    years_with_births = {year for _, year, schedule in given if schedule.total > 0}
    by_year, by_series = defaultdict[int, float](float), defaultdict[object, float](float)
    for zeros in found:
        by_year[given[zeros.line].year] += zeros.expected
    unsure = []
    for zeros in found:
        year = given[zeros.line].year
        in_year = zeros.evidence if year in years_with_births else by_year[year]
        if in_year >= SURELY_SOME_BIRTHS:
            yield zeros
        else:
            unsure.append(zeros)
            # The years that say what to expect were picked for having a birth, so one is taken off.
            by_series[series(zeros)] += max(zeros.expected - 1, 0)
    yield from (zeros for zeros in unsure if by_series[series(zeros)] >= SURELY_SOME_IN_ALL)


def _runs_of_zeros(given: Sequence[Record]) -> Iterator[_Zeros]:
    """Each run, with the births of the nearest years that have any at its ages.

    The largest area that has some speaks for one that has none at those ages in any year.
    """
    with_births: dict[int, list[Record]] = defaultdict(list)
    for record in given:
        if record.schedule.total > 0:
            with_births[record.area].append(record)

    @cache
    def years_of(area: int) -> tuple[Indices, Array]:
        """Those with births, and the women at each age in them."""
        own = with_births.get(area, [])
        women = [_least_births(record.schedule) / record.schedule.total for record in own]
        return np.array([record.year for record in own], dtype=int), np.array(women)

    @cache
    def rates_of(area: int, groups: AgeGroups) -> Array:
        checkpoint()
        own = (record.schedule for record in with_births.get(area, []))
        rates = [rates_in(groups, schedule.groups, schedule.rates) for schedule in own]
        return np.asarray(np.nan_to_num(rates)).reshape(-1, len(groups))

    @cache
    def by_size() -> list[int]:
        return sorted(with_births, key=lambda area: -years_of(area)[1].max())

    @cache
    def largest(groups: AgeGroups, rows: range) -> int | None:
        return next((area for area in by_size() if rates_of(area, groups)[:, rows].any()), None)

    # Most runs are of so few births in any year that neither they nor their series can count.
    years_in_all = len({record.year for record in given}) or 1
    few = min(SURELY_SOME_BIRTHS, 1 + SURELY_SOME_IN_ALL / years_in_all)
    for line, (area, year, schedule) in enumerate(given):
        if schedule.rates.all():
            continue
        checkpoint()
        groups, women = schedule.groups, schedule.effective_exposure
        edges = np.flatnonzero(np.diff(schedule.rates == 0, prepend=False, append=False))
        own_ages = (rates_of(area, groups).sum(axis=0) > 0).tolist()
        for first, end in edges.reshape(-1, 2).tolist():
            rows, is_own = range(first, end), any(own_ages[first:end])
            like, is_all = area if is_own else largest(groups, rows), len(rows) == len(groups)
            # Without its women, an area may be too small for births at some of the ages.
            if like is None or (women is None and not is_own and not is_all):
                continue
            (years, sizes), rates = years_of(like), rates_of(like, groups)[:, first:end]
            if women is not None and not is_all and (rates @ women[first:end]).max() < few:
                continue
            some = np.flatnonzero(rates.any(axis=1))
            near = some[nearest(years[some], year)]
            fertility = rates[near] @ groups.width[rows]
            # At the far ends of childbearing, offices round, and ages come and go from tables.
            if np.median(fertility) < ROUTINE_SHARE * schedule.total:
                continue
            births = fertility * sizes[near] if women is None else rates[near] @ women[rows]
            expected = float(np.median(births))
            # Some of the ages are one of many runs in which chance could have put zeros.
            in_part = expected - np.log(comb(len(groups) + 1, 2)) if is_own else 0
            yield _Zeros(line, rows, expected, expected if is_all else in_part)


def _least_births(schedule: Schedule) -> float:
    """Without counts, the lowest rate above 0 stands for one birth at least."""
    women = schedule.effective_exposure
    if women is None:
        return float(schedule.rates.sum() / schedule.rates[schedule.rates > 0].min())
    return float(women @ schedule.rates)
