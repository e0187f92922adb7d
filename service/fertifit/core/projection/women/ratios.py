"""Cohort change ratios: what the women of a history show of migration and deaths together.

The ratio at age x is the women aged x + 1 over those aged x a year before (Hamilton and Perry
1962). It is pooled over the last years, and measured against a reference: the survival for a
population alone, and the whole's ratios for a region.

    y(x) = ln(Σ after / Σ before × reference),    y = m + noise,    m ~ N(0, K),    noise ~ N(0, V)

What is carried forward is the mean of m given y, which is K (K + V)⁻¹ y. V is the variance of moves
made by chance, and of the years' own swings. So a large area with a long history keeps its own
ratios, and a small one is shrunk towards the reference.

A place's net gain or loss comes and goes with its fortunes. The ages at which its women leave and
arrive last far longer. So h years on, with the net part n(x) = |m(x)| Σ m / Σ |m|,

    m(h, x) = NET_FADING^h n(x) + PATTERN_FADING^h (m(x) - n(x))

Shapes: tables are (the last `YEARS_POOLED` years, single ages from 0), and hold 0 where unknown.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array, Mask, interpolated
from fertifit.core.projection.women.cohorts import AGES, by_single_age
from fertifit.core.schedule import Schedule

# The constants below were set by judgement, and compared with others on Sweden's counties from
# origins up to 1984 (benchmarks/women.py --constants). The error changes little around them.

YEARS_POOLED = 10
# Moves in or out for each woman in a year. Over the women, it is the variance of a ratio's chance.
TURNOVER = 0.12
# The standard deviation of a year's swing in the ratios of all ages.
YEAR_SD = 0.005
# K: a level that all ages share, and a wave over age that is largest where the young leave home.
_WAVE = 0.005 + 0.03 * np.exp(-0.5 * ((AGES - 21) / 4) ** 2)
PRIOR = 0.007**2 + np.outer(_WAVE, _WAVE) * np.exp(-abs(AGES[:, None] - AGES) / 4)
# A year that lies this many standard deviations from the others is a break in the series.
BREAK = 4.0
# Future ratios stray from those carried forward with this standard deviation, and this share of
# their own size. With less, the 95% intervals of three years hold too few of those trials.
DRIFT, DRIFT_SHARE = 0.003, 0.2
# The ages that the mothers of the next decades pass through.
MOVING = slice(15, 35)

# The shares that are left after each year, which keep any growth finite. They are a compromise
# between all the benchmark's countries: Sweden's and Korea's net flows lasted, and New Zealand's
# turned.
NET_FADING, PATTERN_FADING = 0.85, 0.98


class Past(NamedTuple):
    """Each cohort of a history `before` and `after` each of the years up to `year`.

    `offset` is the mean exact age of the women aged 0, and `history` has their fertility.
    """

    year: int
    offset: float
    before: Array
    after: Array
    history: Mapping[int, Schedule]

    @property
    def has_ratios(self) -> bool:
        return bool(self.before.any())

    def against(self, whole: "Past") -> "Past":
        """With ratios that are relative to the whole's, in the same year and at the same age."""
        before = self.before * whole.after / (whole.before + TINY)
        return self._replace(before=before, after=self.after * (before > 0))


class CohortChange(NamedTuple):
    """The estimate of m.

    Attributes:
        logs: m by single age. It is 0 below and above the ages that have ratios.
        variance: That of the lasting error in m, as a mean over the ages.
        years, breaks: The years whose change was pooled, and those that were left out.
    """

    logs: Array
    variance: float
    years: list[int]
    breaks: list[int]

    def after(self, years: int) -> Array:
        """m, so many years after the history."""
        net = abs(self.logs) * self.logs[MOVING].sum() / (abs(self.logs[MOVING]).sum() + TINY)
        return np.asarray(NET_FADING**years * net + PATTERN_FADING**years * (self.logs - net))


def past_of(history: Mapping[int, Schedule], last: int) -> Past:
    """From the women who were counted: a survey's are a sample, of any size in each year.

    Where years or ages are missing, a cohort is taken to change evenly between its counts.
    """
    counted = {
        year: (schedule, schedule.exposure)
        for year, schedule in sorted(history.items())
        if schedule.exposure is not None and schedule.standard_errors is None
    }
    definitions = [schedule.groups.age_definition for schedule, _ in counted.values()]
    start = last - YEARS_POOLED
    first = max((year for year in counted if year <= start), default=start)
    # A column for each cohort, at the place of its age in the last year.
    cohorts = np.full((last - first + 1, len(AGES) + last - first), np.nan)
    for year, (schedule, women) in counted.items():
        groups = schedule.groups
        if year >= first and groups.age_definition == definitions[-1]:
            count = by_single_age(groups, women / groups.width)
            if schedule.open_ends[1]:  # Its women may be those of all older ages.
                count[groups.ages[-1] :] = np.nan
            cohorts[year - first, AGES + last - year] = count
    times, seen = np.arange(len(cohorts)), ~np.isnan(cohorts)
    is_between = (seen.cumsum(axis=0) > 0) & (seen[::-1].cumsum(axis=0)[::-1] > 0)
    cohorts = np.where(is_between, interpolated(times, times, cohorts), np.nan)
    lines = times[start - first : -1, None]
    before, after = (cohorts[lines + step, AGES + times[-1] - lines] for step in (0, 1))
    before, after = np.where(np.isnan(before + after), 0, [before, after])
    return Past(last, 0.0 if definitions[-1:] == ["reached"] else 0.5, before, after, history)


def pooled(parts: Sequence[Past], history: Mapping[int, Schedule]) -> Past:
    """That of the sum of the parts. Each ratio is of those that have it, so a gap is no fall."""
    before, after = np.sum([(part.before, part.after) for part in parts], axis=0)
    return parts[0]._replace(before=before, after=after, history=history)


def cohort_change(past: Past, survival: Array) -> CohortChange:
    """Beyond the deaths of `survival`, which would otherwise be counted twice."""
    expected = past.before * survival
    is_known: Mask = expected.sum(axis=1) > 0
    is_usual = is_known.copy()
    is_usual[is_known] = _are_usual(expected[is_known].sum(1), past.after[is_known].sum(1))
    women, after = expected[is_usual].sum(axis=0), past.after[is_usual].sum(axis=0)
    ages = np.flatnonzero(women > 1e-9)
    # Half a woman keeps the logarithm of an empty age finite.
    seen = np.log((after[ages] + 0.5) / (women[ages] + 0.5))
    noise = np.diag(TURNOVER / women[ages]) + YEAR_SD**2 / max(is_usual.sum(), 1)
    shared = PRIOR[MOVING, ages].mean(axis=0)
    solved = np.linalg.solve(PRIOR[np.ix_(ages, ages)] + noise, np.column_stack([seen, shared]))
    is_within = (ages.min(initial=len(AGES)) <= AGES) & (ages.max(initial=-1) >= AGES)
    # No place gains or loses more in a year, so only faulty women reach this limit.
    logs = (PRIOR[:, ages] @ solved[:, 0] * is_within).clip(-1, 1)
    variance = PRIOR[MOVING, MOVING].mean() - shared @ solved[:, 1]
    variance += DRIFT**2 + DRIFT_SHARE**2 * np.mean(logs[MOVING] ** 2)
    years = past.year - np.arange(len(expected))[::-1]
    return CohortChange(
        logs, float(variance), years[is_usual].tolist(), years[is_known & ~is_usual].tolist()
    )


def _are_usual(expected: Array, after: Array) -> Mask:
    """Which years' growth is like the others', and not a revision or a change of boundary.

    No growth counts as one more year, and wins a tie, so that even a lone year can be judged.
    """
    growth = np.log((after + 0.5) / (expected + 0.5))
    ordered = np.sort(np.append(growth, 0))
    lower, upper = len(growth) // 2, (len(growth) + 1) // 2
    median = min(ordered[lower], ordered[upper], key=abs)
    # The median deviation of a normal distribution is two thirds of its standard deviation.
    spread = 1.5 * np.sort(abs(ordered - median))[lower]
    # A few years may agree by luck.
    least = 2 * YEAR_SD / max(len(growth), 1)
    variance = spread**2 + least**2 + TURNOVER / (expected + 0.5)
    return np.asarray((growth - median) ** 2 <= BREAK**2 * variance)
