"""Assumptions for some years, turned into a target for every year.

Each figure is interpolated linearly between the years that name it, and held after the last. Before
the first, it runs in a straight line from the rates of the origin, if there is one, or is held.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol, SupportsIndex

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice

FIGURES = ("tfr", "mean_age", "modal_age", "variance")
SHAPE_FIGURES = ("modal_age", "variance")
# The ends of a range, as multiples of the total.
RANGE = ("lower", "upper")
# A relative step in total fertility that is larger than a usual year's. Set by judgement.
JUMP = 0.05


class GivenAssumption(Protocol):
    """A caller's row: what is assumed for one year."""

    year: int
    tfr: float | None
    mean_age: float | None
    modal_age: float | None
    variance: float | None
    tfr_lower: float | None
    tfr_upper: float | None


@dataclass(frozen=True)
class Path:
    """One figure at ascending times: linear between them, constant beyond.

    `pointers` are the places in the request that each value came from.
    """

    times: Array
    values: Array
    pointers: tuple[str, ...]

    @staticmethod
    def through(points: Sequence[tuple[int, float, str]]) -> "Path":
        """From (time, value, pointer), in any order."""
        times, values, pointers = zip(*sorted(points), strict=True)
        for place in np.flatnonzero(np.diff(times) == 0):
            raise InputError(
                f"This value is given twice for {times[place]}. Keep one, or put variants under "
                "`scenarios`.",
                *pointers[place : place + 2],
            )
        return Path(np.array(times, dtype=float), np.array(values), pointers)

    def with_years_of(self, other: "Path") -> "Path":
        """This path, through the other's points too at the times for which it has none."""
        ours, theirs = (zip(p.times, p.values, p.pointers, strict=True) for p in (self, other))
        return Path.through([*ours, *(point for point in theirs if point[0] not in self.times)])

    def at(self, times: Array) -> Array:
        """The figure at these times."""
        return np.asarray(np.interp(times, self.times, self.values))

    def pointer_near(self, time: float) -> str:
        """The place in the request of the assumption nearest in time."""
        return self.pointers[int(np.abs(self.times - time).argmin())]


@dataclass(frozen=True)
class Targets:
    """What the rates of each year must meet. A figure that is absent or NaN is left free."""

    years: Array
    figures: Mapping[str, Array]
    paths: Mapping[str, Path]

    def __getitem__(self, name: str) -> Array:
        return self.figures.get(name, np.full(len(self.years), np.nan))

    def __contains__(self, name: str) -> bool:
        return name in self.figures

    def refusal(self, place: SupportsIndex, detail: str, *names: str) -> InputError:
        """An error about one year, which points at the nearest assumptions."""
        year = self.years[place]
        pointers = (self.paths[name].pointer_near(year) for name in names if name in self.paths)
        return InputError(f"In {year:.0f}: {detail}", *dict.fromkeys(pointers))


def read_assumptions(rows: Mapping[str, GivenAssumption]) -> dict[str, Path]:
    """A path for each figure that some row names. The rows are keyed by their pointers."""
    points: dict[str, list[tuple[int, float, str]]] = {name: [] for name in FIGURES + RANGE}
    for here, row in rows.items():
        named = {name: value for name in FIGURES if (value := getattr(row, name)) is not None}
        ratios = range_ratios(row.tfr, row.tfr_lower, row.tfr_upper, here, "tfr")
        if not named:
            raise InputError(
                "This row assumes nothing. Give `tfr` or `mean_age`, or drop it.", here
            )
        for name, value in named.items():
            points[name].append((row.year, value, f"{here}/{name}"))
        for name, ratio in ratios.items():
            points[name].append((row.year, ratio, f"{here}/tfr_{name}"))
    if points["modal_age"] and points["variance"]:
        raise InputError(
            "`modal_age` and `variance` both set the shape. Use the same one in every year.",
            *(points[name][0][2] for name in SHAPE_FIGURES),
        )
    return {name: Path.through(found) for name, found in points.items() if found}


def range_ratios(
    value: float | None, lower: float | None, upper: float | None, pointer: str, name: str
) -> dict[str, float]:
    """The ends of a row's range as multiples of its value; empty if it gives no range."""
    if lower is None and upper is None:
        return {}
    if not value or lower is None or upper is None or not lower <= value <= upper or value < 1e-9:
        raise InputError(
            f"A range needs `{name}_lower` and `{name}_upper`, with a positive `{name}` between "
            "them, all in one row.",
            f"{pointer}/{name}_lower",
            f"{pointer}/{name}_upper",
        )
    return {"lower": lower / value, "upper": upper / value}


def targets_for(
    years: Array, paths: Mapping[str, Path], origin: int | None, at_origin: Mapping[str, float]
) -> tuple[Targets, list[Notice]]:
    """Each figure in each year. One that starts after `origin` sets out from `at_origin`.

    Such a figure is left free in the years up to the origin, which keep their observed rates.
    """
    figures, bridged, held = {}, [], []
    for name, path in paths.items():
        if name not in FIGURES + RANGE:
            continue
        start = 1.0 if name in RANGE else at_origin.get(name, np.nan)
        early = years < path.times[0]
        figures[name] = path.at(years)
        if origin is not None and origin < path.times[0] and np.isfinite(start):
            bridge = np.interp(years, [origin, path.times[0]], [start, path.values[0]])
            figures[name] = np.where(early, np.where(years > origin, bridge, np.nan), figures[name])
            bridged += [name] * bool(early.any() and name not in RANGE)
        else:
            held += [name] * bool(early.any() and name not in RANGE)
    notices = _say_outdated(paths.get("tfr"), origin, at_origin.get("tfr"))
    if bridged and origin is not None:
        first = max(years[0], origin + 1)
        message = (
            f"Up to the first assumption, {_listed(bridged)} ran in a straight line from the rates "
            f"of {origin}. Add an assumption for {first:.0f} to choose otherwise."
        )
        notices.append(Notice(Code.ASSUMPTIONS_BRIDGED, message))
    if held:
        message = (
            f"The years before the first assumption were given the same {_listed(held)} as that "
            f"assumption. Add an assumption for {years[0]:.0f} to choose otherwise, or leave out "
            "the women of those years."
        )
        notices.append(Notice(Code.ASSUMPTIONS_START_LATE, message))
    return Targets(years, figures, paths), notices


def _say_outdated(path: Path | None, origin: int | None, observed: float | None) -> list[Notice]:
    """A table of assumptions may still have the base year of an earlier round."""
    if (
        path is None
        or origin is None
        or not observed
        or not path.times[0] < origin < path.times[-1]
    ):
        return []
    assumed = float(path.at(np.array(origin)))
    message = (
        f"The assumed `tfr` starts in {path.times[0]:.0f}, and is {assumed:.3g} in {origin}, when "
        f"{observed:.3g} was observed. So the projection starts with a jump. To start from the "
        f"observed rates, drop the assumptions up to {origin}."
    )
    return [Notice(Code.ASSUMPTIONS_OUTDATED, message)] * (abs(assumed / observed - 1) > JUMP)


def _listed(names: Sequence[str]) -> str:
    return " and ".join(f"`{name}`" for name in names)
