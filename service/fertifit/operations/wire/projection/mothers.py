"""Whether the women of a projection are those who had its past births, by name and by number."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.projection import GivenWomen
from fertifit.core.schedule import OLDEST_AGE, age_ranges
from fertifit.core.smoothing import FASTEST_GROWTH, LEAP, SURELY_SOME_BIRTHS
from fertifit.data import Given, Schedules, accepted
from fertifit.data.keys import keys_agree, named, shared_keys
from fertifit.data.schedules import BIRTHS, EXPOSURE
from fertifit_schemas import common

# The constants below were set by judgement.

# Women who differ by more than this factor, beyond `FASTEST_GROWTH`, are not the same women.
REFUSED = 3.0
# The last years of a history that are compared, so that a fault in one does not decide.
YEARS_COMPARED = 3

_OF_OTHERS = (
    "Unless you mean to apply one population's rates to another, choose the same one for both."
)


class _Contrast(NamedTuple):
    """A year's women over those who had the births, and the factor that time cannot explain."""

    excess: float
    year: int
    ratio: float


class _Counted(NamedTuple):
    """A past year, with its women and births by single age from 0."""

    schedule: Given
    women: Array
    births: Array


def check_women(
    past: Sequence[Given],
    keys: Sequence[common.Key],
    rows: Sequence[GivenWomen],
    pointer: str = "/population",
    are_one: bool = False,
) -> list[Notice]:
    """Refuse women who have the name of the `past` rates and nothing like their numbers.

    One population's rates on another's women is an ordinary use, and gets a warning. `keys` are
    those of the women. With `are_one`, the names agree unless the keys say otherwise.
    """
    of_rates = shared_keys(past)
    is_same = keys_agree(of_rates, keys)
    if rows and is_same is False:
        whose = f"The rates are those of '{named(of_rates)}', and the women those of"
        return [Notice(Code.KEYS_DIFFER, f"{whose} '{named(keys)}'. {_OF_OTHERS}")]
    counted = list(islice(_counted(past), YEARS_COMPARED))
    women = _by_year(rows) if counted else {}
    _refuse_false_zeros(women, counted, pointer)
    doubted = [each for each in _contrasts(women, counted) if each.excess > LEAP]
    if not doubted:
        return []
    # A year without women comes last, so that it hides no wrong unit.
    worst = max(doubted, key=lambda each: (each.ratio > 0, each.excess))
    if not worst.ratio:
        message = f"There are no women in {worst.year}, and so no births. Check them."
    elif not (is_same or are_one):
        message = f"{_described(worst)} {_OF_OTHERS}"
    elif worst.excess <= REFUSED:
        message = _described(worst)
    else:
        of_sample = "If the births are those of a sample, give its rates in place of its counts."
        raise InputError(f"{_described(worst)} {of_sample}", pointer)
    return [Notice(Code.KEYS_DIFFER, message)]


def _described(contrast: _Contrast) -> str:
    """With the option that would mend it, if the factor is near a power of ten."""
    are_fewer, factor = contrast.ratio < 1, max(contrast.ratio, 1 / contrast.ratio)
    found = (
        f"The women of {contrast.year} are {factor:,.{int(factor < 10)}f} times "
        f"{'fewer' if are_fewer else 'more'} than those who had the births."
    )
    unit = 10 ** round(np.log10(factor))
    if unit == 1 or not 1 / LEAP < factor / unit < LEAP:
        return f"{found} Check that both count the women alone, in the same area and unit."
    what, option = (
        ("they", "population_multiplier") if are_fewer else ("the past counts", "multiplier")
    )
    return (
        f"{found} If {what} are in units of {unit:,}, multiply them, or set `{option}` to {unit}."
    )


def _by_year(rows: Sequence[GivenWomen]) -> dict[int, Array]:
    women: dict[int, Array] = defaultdict(lambda: np.full(OLDEST_AGE + 1, np.nan))
    for row in rows:
        women[row.year][row.age : row.age + row.width] = row.women / max(row.width, 1)
    return women


def _refuse_false_zeros(women: dict[int, Array], counted: list[_Counted], pointer: str) -> None:
    """Ages with no women, where a population of that size and the past shape has many births."""
    for year, own in women.items():
        _, theirs, births = counted[0]
        some = (own > 0) & (theirs > 0)
        lost = (own == 0) & (births > 0)
        if births[lost].sum() * own[some].sum() > SURELY_SOME_BIRTHS * theirs[some].sum():
            raise InputError(
                f"In {year} there are no women aged {age_ranges(np.flatnonzero(lost).tolist())}, "
                "who had many of the past births. Supply them. The births at each age are in the "
                "table `births_by_age`.",
                pointer,
            )


def _contrasts(women: dict[int, Array], counted: list[_Counted]) -> Iterator[_Contrast]:
    """For each year of the women, at the ages that both have, with the past year most like it."""
    for year, own in women.items():
        trials = []
        for schedule, theirs, _ in counted:
            both = ~np.isnan(own + theirs)
            apart = abs(year - (schedule.middle_year or min(women)))
            # The women of a period may be a mean, or a sum over its years.
            for years in {1, schedule.year_span} if both.any() else ():
                ratio = float(years * own[both].sum() / theirs[both].sum())
                factor = max(ratio, 1 / ratio) if ratio > 1e-30 else np.inf
                excess = factor / FASTEST_GROWTH ** min(apart, 1000)
                trials.append(_Contrast(excess, year, ratio if factor < np.inf else 0))
        yield from sorted(trials)[:1]


def _counted(past: Sequence[Given]) -> Iterator[_Counted]:
    """Those with women, latest first. A survey's are a sample."""
    for given in sorted(past, key=lambda schedule: -(schedule.year or 0)):
        if np.isnan(given.rows[:, [BIRTHS, EXPOSURE]]).all():
            continue
        schedule = accepted(Schedules([given]).checked(as_records=True)[0], "")
        if schedule.exposure is not None and schedule.standard_errors is None:
            groups, by_age = schedule.groups, np.full((2, OLDEST_AGE + 1), np.nan)
            counts = np.array([schedule.exposure, schedule.exposure * schedule.rates])
            by_age[:, groups.single_years] = groups.spread(counts / groups.width)
            yield _Counted(given, *by_age)
