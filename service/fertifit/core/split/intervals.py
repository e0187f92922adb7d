"""Intervals for the rates that a count by single age would have given, around a split.

Errors are those of √f, whose Poisson variance is 1 / (4 women) whatever the rate f. With V the
posterior covariance of the log rates, and A the groups' means linearised in √f,

    C = MODEL_SCALE² √f √f' ∘ V / 4 + diag(1 / (4 women))
    error² = diag(C - C A' (A C A')⁻¹ A C)    the variance given the groups' means
    interval = (√f ± t error)², where t is a quantile of Student's t

The second line is the conditioning of a Gaussian (Rasmussen and Williams 2006, appendix A.2).

A survey's groups are not known but estimated, and the intervals are for the population's rates. The
sample is then not that population, which is taken to be large. Each group is moved by its own error
and split again, which moves √f by d. For independent groups, and a normal quantile z,

    interval = (√f ± sqrt((t error)² + z² Σ d²))²

The same goes for groups whose births were hidden or had no age, and for ages that were heaped.

Shapes: f, women and errors are (ages of the span); V and C are (ages, ages); A is (rows, ages).
benchmarks/splitting.py measures the coverage.
"""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri, stdtrit

from fertifit.core.arrays import TINY, Array
from fertifit.core.interrupt import checkpoint
from fertifit.core.prior import USUAL_BIRTHS
from fertifit.core.schedule import AgeDefinition, Schedule
from fertifit.core.schedule.heaped import covariance_of_logs
from fertifit.core.schedule.incomplete import covariance_of_births
from fertifit.core.split.age_definition import cut_short
from fertifit.core.split.balance import covered_ages
from fertifit.core.split.learned import LearnedSplit
from fertifit.core.split.to_single_ages import convert_age_definition

# Most populations are smoother than the average and a few far rougher, hence Student's t. Its
# degrees of freedom and scale were set on countries left out of training.
DEGREES_OF_FREEDOM, MODEL_SCALE = 5, 0.63
# Without exposure, births are estimated from the roughness of the groups. Smooth groups give only
# a lower limit, so the estimate B is multiplied by 1 + UNSEEN_BIRTHS min(B / USUAL_BIRTHS, 1).
# By judgement, as are the next two.
UNSEEN_BIRTHS = 2.0
# Relative errors of a root rate: from converting the age definition, and at an extrapolated end.
CONVERSION_ERROR, EXTRAPOLATION_ERROR = 0.002, 0.03


def women_by_age(schedule: Schedule, learned: LearnedSplit) -> Array:
    """The women at each age of the span: as counted, or as the rates' roughness suggests."""
    groups = schedule.groups
    surveyed = schedule.standard_errors is not None
    if schedule.exposure is None or surveyed:
        # A survey's women and roughness are those of its sample, not of the population.
        births = USUAL_BIRTHS if surveyed else learned.implied_births
        births *= 1 + UNSEEN_BIRTHS * min(births / USUAL_BIRTHS, 1)
        return np.full(len(groups.span), births / schedule.total)
    return np.asarray(
        np.interp(groups.span.midpoints, groups.centres, schedule.exposure / groups.width)
    )


def split_errors(schedule: Schedule, rates: Array, learned: LearnedSplit, women: Array) -> Array:
    """The errors of the curve and of Poisson noise, given that each group's mean is known.

    For `rates` from another method, their distance from the learned split counts as error too.
    """
    groups, roots = schedule.groups, np.sqrt(learned.rates)
    covariance = MODEL_SCALE**2 * np.outer(roots, roots) * learned.log_covariance / 4
    covariance += np.diag(1 / (4 * women))
    sums = (covered_ages(groups) * roots)[schedule.rates > 0]
    sums /= np.linalg.norm(sums, axis=1, keepdims=True)
    cross = covariance @ sums.T
    variance = np.diagonal(covariance - cross @ np.linalg.solve(sums @ cross, cross.T))
    errors = np.sqrt(np.maximum(variance, 0) + (np.sqrt(rates) - roots) ** 2 / 2)
    known = np.repeat((groups.width == 1) | (schedule.rates == 0), groups.widths)
    errors[groups.in_span[known]] = 0
    return np.asarray(errors)


def converted_errors(before: Array, after: Array, errors: Array, women: Array) -> Array:
    """The errors of rates `before`, carried to those `after` a change of age definition."""

    def paired(values: Array) -> Array:
        return np.convolve(np.pad(values, 1, mode="edge"), (0.5, 0.5), "valid")

    relative = np.full(len(before) + 1, CONVERSION_ERROR)
    relative[[0, -1]] += EXTRAPOLATION_ERROR * cut_short(before)
    # Births fall into one Lexis triangle or the other by chance.
    chance = paired(1 / (8 * women))
    variance = (paired(errors) ** 2 + chance)[: len(after)] + relative[: len(after)] ** 2 * after
    return np.asarray(np.sqrt(variance) * (after > 0))


def survey_errors(schedule: Schedule, to: AgeDefinition) -> Array | float:
    """sqrt(Σ d²) at each single age under the definition `to`; 0 for groups that were counted."""
    roots, errors = np.sqrt(schedule.rates), _sampling_errors(schedule)
    if schedule.heaping is not None:
        of_logs = np.sqrt(covariance_of_logs(schedule.heaping).diagonal())
        errors = np.hypot(errors, roots * of_logs / 2)
    if not errors.any():
        return 0.0

    def split_roots(group_roots: Array) -> Array:
        checkpoint()
        return np.sqrt(convert_age_definition(replace(schedule, rates=group_roots**2), to).rates)

    moved = np.array([split_roots(roots + step) for step in np.diag(errors)])
    return np.asarray(np.linalg.norm(moved - split_roots(roots), axis=0))


def _sampling_errors(schedule: Schedule) -> Array:
    """Of the groups' root rates, where they are a survey's or were filled in."""
    roots, women = np.sqrt(schedule.rates), schedule.effective_exposure
    if women is None or (schedule.standard_errors is None and schedule.incomplete is None):
        return np.zeros_like(roots)
    one_birth = 1 / np.sqrt(women)
    # The error of a root rate is half the root of one birth's rate. Below one birth it grows, so
    # that a rate of 0 has an upper end near the Poisson limit of 3.7 births.
    errors = np.maximum(one_birth / 2, one_birth - roots / 2)
    if schedule.incomplete is not None:
        # Births that were filled in are that many times as unsure as a sample's.
        variances = covariance_of_births(schedule.incomplete).diagonal().clip(0)
        errors *= np.sqrt(variances / (schedule.rates * women + TINY))
    return np.asarray(errors)


def bounds_around(
    rates: Array, errors: Array, sampling: Array | float, confidence: float
) -> tuple[Array, Array]:
    """The bounds of rates whose square roots have these errors of shape and of a survey."""
    level, roots = (1 + confidence) / 2, np.sqrt(rates)
    reach = np.hypot(stdtrit(DEGREES_OF_FREEDOM, level) * errors, ndtri(level) * sampling)
    lower = np.where(reach < roots, rates - reach * (2 * roots - reach), 0)
    return np.maximum(lower, 0), rates + reach * (2 * roots + reach)
