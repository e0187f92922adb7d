"""A projection by the parameters of a curve, both ways.

Assumed parameters are linear between their years, and give future rates. Projected rates give the
parameters of the curve that is nearest to them by least squares, at their own total and mean age.

Shapes: parameters are (years, parameters of the curve).
"""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple, Protocol

import numpy as np

from fertifit.core.arrays import TINY, Array
from fertifit.core.curves import Curve, parameters_from
from fertifit.core.errors import InputError
from fertifit.core.fitting import make_spec
from fertifit.core.interrupt import checkpoint
from fertifit.core.projection.assumptions import Path, tilted
from fertifit.core.projection.births import Projection
from fertifit.core.projection.figures import summary
from fertifit.core.projection.forecast import History, fit_each, history_of
from fertifit.core.schedule import AgeGroups, Schedule

# As for an assumed `tfr`.
LARGEST_TOTAL = 20
# How near a curve's log total and mean age must come, and in how many fits. Set by judgement.
SETTLED, MOST_REFITS = (1e-5, 1e-3), 10


class GivenParameter(Protocol):
    """A caller's row: one parameter in one year."""

    year: int
    name: str
    value: float


class GivenCurves(NamedTuple):
    """The parameters of the years of `rates`."""

    parameters: Array
    rates: History


def given_curves(
    curve: Curve, rows: Mapping[str, GivenParameter], years: Array, ages: AgeGroups
) -> GivenCurves:
    """For each of the `years` from the first row to the last. Rows are keyed by their pointers."""
    points = defaultdict(list)
    for pointer, row in rows.items():
        points[row.name].append((row.year, row.value, pointer))
    paths = {name: Path.through(found) for name, found in points.items()}
    named = [row.year for row in rows.values()]
    years = np.unique(years.clip(min(named), max(named))).astype(int)
    parameters = np.concatenate([_in_year(curve, paths, year) for year in years.tolist()])
    with np.errstate(all="ignore"):
        rates = np.maximum(curve.row_rates(ages, parameters), 0)
    for place in np.flatnonzero(~((rates.sum(axis=1) <= LARGEST_TOTAL) & (rates <= 1).all(axis=1))):
        raise InputError(
            f"In {years[place]} these parameters give a total fertility of "
            f"{rates[place].sum():.3g}, with rates of up to {rates[place].max():.3g}. Check them: "
            "their level must be per woman.",
            "/parameters",
        )
    schedules = {year: Schedule(ages, own) for year, own in zip(years.tolist(), rates, strict=True)}
    return GivenCurves(parameters, history_of(schedules))


def _in_year(curve: Curve, paths: Mapping[str, Path], year: int) -> Array:
    checkpoint()
    try:
        return parameters_from(curve, {n: float(p.at(np.array(year))) for n, p in paths.items()})
    except InputError as error:
        raise InputError(f"In {year}: {error.detail}", "/parameters") from None


def parameters_of(curve: Curve, projection: Projection, assumed: GivenCurves | None) -> Array:
    """NaN where the curve cannot be fitted. Assumed ones stand where they still give the rates."""
    ages, singles = projection.groups.span, projection.central.singles
    found = np.full((len(singles), len(curve.parameters)), np.nan)
    if assumed:
        places = np.searchsorted(assumed.rates.years, projection.central.targets.years)
        own = assumed.parameters[places.clip(max=len(assumed.parameters) - 1)]
        stands = np.isclose(np.maximum(curve.row_rates(ages, own), 0), singles).all(axis=1)
        found[stands] = own[stands]
    moved = np.isnan(found[:, 0])
    found[moved] = _nearest(curve, ages, singles[moved])
    return found


def _nearest(curve: Curve, ages: AgeGroups, singles: Array) -> Array:
    """Least squares misses the total and the mean age a little.

    Fitting again, to rates that are off by as much the other way, restores them whichever
    parameters carry the curve's level and timing. A refit is kept only if it comes nearer.
    """
    spec, wanted = make_spec(curve), _moments(ages, singles)
    found = np.full((len(singles), len(curve.parameters)), np.nan)
    misses, aims = np.full(len(singles), np.inf), wanted.copy()
    places = np.flatnonzero(singles.any(axis=1))
    rates = singles[places]
    for _ in range(MOST_REFITS):
        fitted = fit_each(spec, [Schedule(ages, own) for own in rates])
        gaps = wanted[places] - _moments(ages, np.maximum(curve.row_rates(ages, fitted), 0))
        sizes = np.abs(gaps / SETTLED).max(axis=1, initial=0)
        is_nearer = sizes < misses[places]
        found[places[is_nearer]], misses[places[is_nearer]] = fitted[is_nearer], sizes[is_nearer]
        aims[places] += gaps
        if not len(places := places[is_nearer & (sizes > 1)]):
            break
        level, mean = aims[places].T
        rates = np.exp(level)[:, None] * tilted(ages, singles[places], mean, np.nan * mean)
    return found


def _moments(ages: AgeGroups, rates: Array) -> Array:
    """The logarithm of the total, and the mean age, as (years, 2)."""
    figures = summary(ages, rates)
    return np.column_stack([np.log(figures["tfr"] + TINY), figures["mean_age"]])
