"""Page's model of marital fertility by age and duration of marriage.

For women of age a, married for d years, in year t (Page 1977; Kosmas 2005, section 5.6):

    ln m(a, d, t) = ln L(t) + ln v(a) + b(t - d) (d - d0) + k [d = 0]

L is the level, v the age pattern, b the control of a marriage cohort, d0 the reference duration
and k the allowance for births conceived before marriage. The model is linear in its parameters
θ = (ln L, ln v, b, k), so it is fitted as a Poisson regression, by minimising the deviance. Page
himself used trimmed least squares.

With Pearson residuals r = (m - observed) sqrt(exposure / m) and J = ∂m/∂θ sqrt(exposure / m), the
influence of the cells is H = (J J')⁺ J, and Var θ_j = Σ_i H_ji² s_i. With counts, s_i is the
dispersion Σ r² / degrees of freedom, but at least 1. With rates alone, exposure is taken as 1 and
s_i = (r_i / (1 - h_i))² for leverage h_i: the HC3 sandwich.

Shapes: the design, J and H are (parameters, cells).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.curves import natural_fertility
from fertifit.core.errors import InputError
from fertifit.core.estimators import deviance
from fertifit.core.inference import EXACTLY_FITTED, pseudo_inverse
from fertifit.core.marital.table import MaritalTable
from fertifit.core.solver import Constraints, Linearised, solve

# The age pattern equals natural fertility in the group nearest this age, the middle of 20-24.
REFERENCE_AGE = 22.5
# Limits on memory and time, set by judgement: single ages and durations over fifty years fit
# within them. The first is cells times parameters.
LARGEST_DESIGN = 6_000_000
MOST_PARAMETERS = 500
# The log of a level or pattern without births has no finite optimum, so the search is bounded.
# exp(-25) is 0 for any practical purpose.
LOG_LIMIT = 25.0


class PageSpec(NamedTuple):
    """Which form of the model to fit.

    Attributes:
        natural_pattern: Hold v(a) at natural fertility (Coale and Trussell 1974).
        by_cohort: One b for each marriage cohort, or one for all. None chooses cohorts if the
            table has several years; a single year cannot tell cohorts from durations.
        cohort_width: The years of marriage that share one b.
        reference_duration: d0, the duration at which the levels hold.
        allowance: The value at which to hold k, or None to estimate it.
    """

    natural_pattern: bool
    by_cohort: bool | None
    cohort_width: int
    reference_duration: int
    allowance: float | None


class Terms(NamedTuple):
    """A block of θ with its standard errors.

    Both are NaN for a parameter that the table does not determine; the error, for one that is held.
    """

    value: Array
    error: Array


@dataclass(frozen=True)
class PageFit:
    """The fitted model.

    Attributes:
        years: The year of each of `log_levels`.
        cohorts: The first year of marriage for each of `control`; None if one b serves all.
        allowance: None if no cell has a duration of 0.
        fitted: The model's rates, as (cells,).
        dispersion: NaN without degrees of freedom.
    """

    years: Indices
    cohorts: Indices | None
    log_levels: Terms
    log_age_pattern: Terms
    control: Terms
    allowance: Terms | None
    fitted: Array
    converged: bool
    degrees_of_freedom: int
    deviance: float
    dispersion: float


def _design(table: MaritalTable, spec: PageSpec) -> tuple[list[Array], Indices, Indices | None]:
    """The design's blocks for ln L, ln v, b and k, and the years of L and the cohorts of b."""
    years, year = np.unique(table.year, return_inverse=True)
    by_cohort = len(years) > 1 if spec.by_cohort is None else spec.by_cohort
    married = (table.year - table.duration) // spec.cohort_width * spec.cohort_width
    cohorts, cohort = np.unique(married * by_cohort, return_inverse=True)
    size = len(years) + len(table.ages) + len(cohorts) + 1
    if size > MOST_PARAMETERS or size * len(table.rates) > LARGEST_DESIGN:
        raise InputError(
            "The table has too many years and cohorts for one fit. Group the ages or durations, "
            "raise `cohort_width`, or fit fewer years at a time.",
            "/rows",
        )
    # A group of durations stands at its middle.
    middles = table.duration + (table.duration_width - 1) / 2
    blocks = [
        year == np.arange(len(years))[:, None],
        table.age == np.arange(len(table.ages))[:, None],
        (cohort == np.arange(len(cohorts))[:, None]) * (middles - spec.reference_duration),
        middles[None] == 0,
    ]
    return blocks, years, cohorts if by_cohort else None


def fit_page(table: MaritalTable, spec: PageSpec) -> PageFit:
    """Estimate θ and its standard errors, starting from natural fertility without control."""
    blocks, years, cohorts = _design(table, spec)
    ages, allowance, count = table.ages, spec.allowance, len(table.rates)
    design, sizes = np.vstack(blocks), [len(block) for block in blocks]
    firsts, has_newly_wed = np.cumsum([0, *sizes[:-1]]), design[-1].any()

    natural = np.log(np.maximum(ages.row_means(natural_fertility(ages.midpoints)), 1e-4))
    start = np.concatenate([np.zeros(sizes[0]), natural, np.zeros(sizes[2]), [allowance or 0.0]])
    start[: sizes[0]] = np.log(table.rates.mean() / np.exp(natural[table.age]).mean())
    held = np.zeros(len(start), dtype=bool)
    # Only the product L v is identified, so v is held at natural fertility at one age with births.
    has_births = np.bincount(table.age, table.rates) > 0
    anchor = np.where(has_births, np.abs(ages.centres - REFERENCE_AGE), np.inf).argmin()
    held[firsts[1] : firsts[2]] = spec.natural_pattern | (np.arange(len(ages)) == anchor)
    held[-1] = allowance is not None or not has_newly_wed
    constraints = Constraints(np.where(held, start, -LOG_LIMIT), np.where(held, start, LOG_LIMIT))

    exposure = np.ones(count) if table.exposure is None else table.exposure

    def model(parameters: Array, _: Indices) -> Linearised:
        expected = np.exp(parameters @ design)
        scale = np.sqrt(exposure / expected)
        cost = deviance(table.rates[None], expected, exposure)
        return Linearised(
            (expected - table.rates) * scale, design * (expected * scale)[:, None], cost
        )

    solution = solve(
        model, start[None], constraints, negligible=1e-20 * float(table.rates @ exposure)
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
        freedom = count - round(float(leverage.sum()))
        dispersion = float(residuals @ residuals / freedom) if freedom else np.nan
        if table.exposure is not None:
            noise = np.full(count, np.fmax(dispersion, 1))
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
    return PageFit(
        years=years,
        cohorts=cohorts,
        log_levels=levels,
        log_age_pattern=pattern,
        control=control,
        allowance=extra if has_newly_wed else None,
        fitted=np.exp(values @ design),
        converged=bool(solution.converged[0]),
        degrees_of_freedom=freedom,
        deviance=float(cost),
        dispersion=dispersion,
    )
