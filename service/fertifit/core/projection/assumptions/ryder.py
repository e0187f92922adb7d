"""Cohort assumptions translated to period fertility (Ryder 1964).

Let cohort c have completed fertility C(c) and mean age m(c), which rises by r = dm/dc a cohort. The
year t = c + m(c) is given the mean age m(c) and the total fertility

    ryder         C(c) (1 - r)     to first order
    rigid_shift   C(c) / (1 + r)   exact if each cohort's curve is a shift of the last

Birth orders are translated one by one. Their totals are added, and their mean ages averaged with
the totals as weights. Every result is (years,).
"""

from collections import defaultdict
from collections.abc import Mapping
from typing import Literal, Protocol

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.assumptions.targets import RANGE, Path, range_ratios
from fertifit.core.projection.birth_orders import orders_notice

Translation = Literal["ryder", "rigid_shift"]
# Limits on r, set by judgement. Few populations have seen the first, which brings a warning. The
# second is refused, because 1 - r and 1 + r reach 0 at a change of one year a cohort.
FAST_SHIFT, FASTEST_SHIFT = 0.3, 0.9


class GivenCohort(Protocol):
    """A caller's row: what is assumed for one cohort, or for one of its birth orders."""

    cohort: int
    completed_fertility: float | None
    mean_age: float | None
    birth_order: int | None
    completed_fertility_lower: float | None
    completed_fertility_upper: float | None


def translate(
    rows: Mapping[int, GivenCohort], years: Array, translation: Translation, pointer: str
) -> tuple[dict[str, Path], list[Notice]]:
    """Period total fertility and mean age in `years`. Birth orders are translated one by one."""
    orders = _paths_by_order(rows, pointer)
    parts = [order for order, paths in orders.items() if "completed" in paths]
    if not parts or (None in parts and len(parts) > 1):
        raise InputError(
            "Give `completed_fertility` either for all births in every row, or by `birth_order` "
            "in every row.",
            pointer,
        )
    for order in orders.keys() - {None, *parts}:
        raise InputError(f"Give `completed_fertility` for birth order {order} too.", pointer)

    totals, means = [], []
    notices: list[Notice] = []
    ends: dict[str, list[Array]] = {name: [] for name in RANGE}
    for order in parts:
        paths = orders[order]
        timing = paths.get("mean_age") or orders.get(None, {}).get("mean_age")
        if timing is None:
            raise InputError(
                (
                    "Cohort fertility cannot be converted to period fertility without the cohorts' "
                    "`mean_age`. Add it."
                ),
                pointer,
            )
        cohorts, rise = _cohorts_at_their_mean_age(timing, years, notices)
        tempo = 1 - rise if translation == "ryder" else 1 / (1 + rise)
        totals.append(paths["completed"].at(cohorts) * tempo)
        means.append(timing.at(cohorts))
        for name in RANGE:
            ends[name].append(totals[-1] * (paths[name].at(cohorts) if name in paths else 1))
        if cohorts[0] < paths["completed"].times[0] - 1:
            message = (
                f"The births of {years[0]:.0f} centre on the cohort of {cohorts[0]:.0f}, which is "
                "older than any assumed and was given the figures of the oldest. Add older cohorts."
            )
            notices.append(Notice(Code.COHORTS_START_LATE, message))
    notices += orders_notice(parts, "projected")

    weights = np.array(totals) + 1e-300
    figures = {"tfr": np.sum(totals, axis=0), "mean_age": np.average(means, 0, weights)}
    if any("lower" in paths for paths in orders.values()):
        figures |= {name: np.sum(ends[name], axis=0) / weights.sum(axis=0) for name in RANGE}
    pointers = (pointer,) * len(years)
    return {name: Path(years, values, pointers) for name, values in figures.items()}, notices


def _paths_by_order(
    rows: Mapping[int, GivenCohort], pointer: str
) -> dict[int | None, dict[str, Path]]:
    points: dict[int | None, dict[str, list[tuple[int, float, str]]]] = {}
    for place, row in rows.items():
        here, size = f"{pointer}/{place}", row.completed_fertility
        if size is None and row.mean_age is None:
            raise InputError("Give `completed_fertility` and `mean_age`, or drop the row.", here)
        ratios = range_ratios(
            size,
            row.completed_fertility_lower,
            row.completed_fertility_upper,
            here,
            "completed_fertility",
        )
        own = points.setdefault(row.birth_order, defaultdict(list))
        for name, value in {"completed": size, "mean_age": row.mean_age, **ratios}.items():
            if value is not None:
                own[name].append((row.cohort, value, here))
    return {
        order: {name: Path.through(found) for name, found in points[order].items()}
        for order in sorted(points, key=lambda order: order or 0)
    }


def _cohorts_at_their_mean_age(
    timing: Path, years: Array, notices: list[Notice]
) -> tuple[Array, Array]:
    """The cohort c with c + mean age = year, and the rise in mean age per cohort there."""
    slopes = np.diff(timing.values) / np.diff(timing.times)
    for place in np.flatnonzero(np.abs(slopes) > FASTEST_SHIFT):
        raise InputError(
            f"The mean age moves by {slopes[place]:.2g} years from one cohort to the next, which "
            "is too fast to convert cohort fertility to period fertility. Keep the change within "
            f"{FASTEST_SHIFT} years a cohort.",
            *timing.pointers[place : place + 2],
        )
    if (np.abs(slopes) > FAST_SHIFT).any():
        message = (
            f"The mean age moves by more than {FAST_SHIFT} years a cohort, which few populations "
            "have seen. The conversion to period fertility is then rough. Spread the change over "
            "more cohorts."
        )
        notices.append(Notice(Code.FAST_CHANGE_IN_TIMING, message))
    cohorts = years - np.interp(years, timing.times + timing.values, timing.values)
    # r is a central difference over one cohort, and one-sided at the first and last assumed.
    window = (cohorts + np.array([[-0.5], [0.5]])).clip(timing.times[0], timing.times[-1])
    rise = np.diff(timing.at(window), axis=0)[0] / np.maximum(window[1] - window[0], 1e-9)
    inside = (cohorts >= timing.times[0] - 1e-9) & (cohorts <= timing.times[-1] + 1e-9)
    return cohorts, np.where(inside, rise, 0.0)
