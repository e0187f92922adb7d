"""A projection by the parameters of a curve, both ways.

Assumed parameters are linear between their years, and give future rates. Projected rates give the
parameters of the curve that is nearest to them by least squares, at their own total fertility.

Shapes: parameters are (years, parameters of the curve).
"""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple, Protocol

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves import Curve, parameters_from
from fertifit.core.errors import InputError
from fertifit.core.fitting import make_spec
from fertifit.core.interrupt import checkpoint
from fertifit.core.projection.assumptions import Path
from fertifit.core.projection.births import Projection
from fertifit.core.projection.forecast import History, fit_each, history_of
from fertifit.core.schedule import AgeGroups, Schedule

# As for an assumed `tfr`.
LARGEST_TOTAL = 20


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
    spec, moved = make_spec(curve), np.flatnonzero(np.isnan(found[:, 0]))
    fitted = fit_each(spec, [Schedule(ages, singles[place]) for place in moved])
    # Least squares misses the total a little. Fitting to rates that are off by as much the other
    # way restores it, whichever parameters carry the curve's level.
    with np.errstate(all="ignore"):
        factors = singles[moved].sum(axis=1) / np.maximum(curve.row_rates(ages, fitted), 0).sum(1)
    again = np.isfinite(factors) & ~np.isclose(factors, 1, rtol=1e-9)
    scaled = (singles[moved] * factors[:, None])[again]
    fitted[again] = fit_each(spec, [Schedule(ages, rates) for rates in scaled])
    found[moved] = fitted
    return found
