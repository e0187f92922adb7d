"""Page's model of marital fertility by age and duration of marriage (Kosmas 2005, section 5.6).

It is linear in the log rate, so it is fitted as a Poisson regression.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.curves import natural_fertility
from fertifit.core.errors import InputError
from fertifit.core.estimators import deviance
from fertifit.core.inference import EXACTLY_FITTED, pseudo_inverse
from fertifit.core.schedule import AgeGroups
from fertifit.core.solver import Constraints, Linearised, solve

REFERENCE_AGE = 22.5
# Cells times parameters. Single ages and durations over fifty years fit well within it.
LARGEST_DESIGN = 6_000_000
MOST_PARAMETERS = 500
# The log of a level or pattern without births has no finite optimum.
LOG_LIMIT = 25.0


class Cells(NamedTuple):
    """One entry for each cell of the table. The first three number its year, age and cohort."""

    year: Indices
    age: Indices
    cohort: Indices
    years_past_reference: Array
    newly_wed: Mask
    rates: Array
    exposure: Array | None


class Terms(NamedTuple):
    """Linear parameters and their errors: logs, for levels and the age pattern."""

    value: Array
    error: Array


@dataclass(frozen=True)
class PageFit:
    levels: Terms
    age_pattern: Terms
    control: Terms
    allowance: Terms
    fitted: Array
    converged: bool
    degrees_of_freedom: int
    deviance: float
    dispersion: float


def fit_page(
    cells: Cells, ages: AgeGroups, natural_pattern: bool, allowance: float | None
) -> PageFit:
    """Errors are Poisson's with counts, widened by any overdispersion; else from the residuals."""
    sizes = [cells.year.max() + 1, len(ages), cells.cohort.max() + 1, 1]
    if sum(sizes) > MOST_PARAMETERS or sum(sizes) * len(cells.rates) > LARGEST_DESIGN:
        raise InputError(
            "The table has too many years and cohorts for one fit. Group the ages or durations, "
            "raise `cohort_width`, or fit fewer years at a time.",
            "/rows",
        )
    firsts, columns = np.cumsum([0, *sizes[:-1]]), np.arange(len(cells.rates))
    design = np.zeros((sum(sizes), len(columns)))
    design[cells.year, columns] = design[firsts[1] + cells.age, columns] = 1
    design[firsts[2] + cells.cohort, columns] = cells.years_past_reference
    design[-1] = cells.newly_wed

    natural = np.log(np.maximum(ages.row_means(natural_fertility(ages.midpoints)), 1e-4))
    start = np.concatenate([np.zeros(sizes[0]), natural, np.zeros(sizes[2]), [allowance or 0.0]])
    start[: sizes[0]] = np.log(cells.rates.mean() / np.exp(natural[cells.age]).mean())
    held = np.zeros(len(start), dtype=bool)
    # The pattern's scale is the levels' to set, so one age with births is tied to the standard.
    has_births = np.bincount(cells.age, cells.rates) > 0
    anchor = np.where(has_births, np.abs(ages.centres - REFERENCE_AGE), np.inf).argmin()
    held[firsts[1] : firsts[2]] = natural_pattern | (np.arange(len(ages)) == anchor)
    held[-1] = allowance is not None or not cells.newly_wed.any()
    constraints = Constraints(np.where(held, start, -LOG_LIMIT), np.where(held, start, LOG_LIMIT))

    exposure = np.ones(len(columns)) if cells.exposure is None else cells.exposure

    def model(parameters: Array, _: Indices) -> Linearised:
        expected = np.exp(parameters @ design)
        scale = np.sqrt(exposure / expected)
        cost = deviance(cells.rates[None], expected, exposure)
        return Linearised(
            (expected - cells.rates) * scale, design * (expected * scale)[:, None], cost
        )

    solution = solve(
        model, start[None], constraints, negligible=1e-20 * float(cells.rates @ exposure)
    )
    with np.errstate(all="ignore"):
        values = solution.parameters[0]
        residuals, jacobian, cost = (
            part[0] for part in model(values[None], np.zeros(1, dtype=int))
        )
        jacobian[held] = 0
        inverse, undetermined = (part[0] for part in pseudo_inverse((jacobian @ jacobian.T)[None]))
        influence = inverse @ jacobian
        leverage = (influence * jacobian).sum(axis=0)
        freedom = len(columns) - round(float(leverage.sum()))
        dispersion = float(residuals @ residuals / freedom) if freedom else np.nan
        if cells.exposure is not None:
            noise = np.full(len(columns), np.fmax(dispersion, 1))
        else:
            # A cell that is fitted exactly shows no noise of its own, so it is given the average.
            noise = np.where(
                leverage > EXACTLY_FITTED, dispersion, (residuals / (1 - leverage)) ** 2
            )
        errors = np.where(held | undetermined, np.nan, np.sqrt(influence**2 @ noise))
    known = np.where(undetermined & ~held, np.nan, values)
    levels, pattern, control, extra = map(
        Terms, np.split(known, firsts[1:]), np.split(errors, firsts[1:])
    )
    fitted, converged = np.exp(values @ design), bool(solution.converged[0])
    return PageFit(
        levels, pattern, control, extra, fitted, converged, freedom, float(cost), dispersion
    )
