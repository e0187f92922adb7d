"""Each cohort's completed fertility, with its interval.

Completed fertility is C = A + R: the sum A of a cohort's rates up to its last age observed, and the
sum R of the rates filled in after it. Each end of the interval lies this far from C:

    sqrt((R (F_R^±1 - 1))² + (C (F_C^±1 - 1))² + (E / 2)² + z² S)

F_R is the `interval_factor` of the method's error in R on that side, with a sampling variance of
2 / (women × R + 1): Poisson noise counts once for the rates that the forecast starts from, and once
for the births to come. F_C is the factor of a curve's error in C. E is the part of A that was
borrowed from other cohorts, for ages before the data; by judgement it may be off by half. S is the
variance of A, from surveys and interpolation, and z the normal quantile. The lower end is at least
A - sqrt((E / 2)² + z² S), and at least 0. The upper is within the `limits_of` a total.

A curve errs in one direction, by an amount that depends on how the population's births are spread
over age. So its interval is also `stretched` to hold that of the default method. A curve through
the first few ages can end anywhere, so its estimate is not given if it `_may_be_far_off`.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri

from fertifit.core.arrays import Array, Mask
from fertifit.core.cohorts.choice import FALLBACK_CURVE, Method
from fertifit.core.cohorts.completion import Completion
from fertifit.core.cohorts.table import CohortTable
from fertifit.core.notices import Code, Notice
from fertifit.core.projection import NEGLIGIBLE_SHARE, interval_factor, limits_of, summary
from fertifit.core.schedule import FIRST_FERTILE_AGE, AgeGroups

# Set by judgement: a cohort last seen below these ages has been missed by about a tenth of a child
# or more. benchmarks/cohorts.py measures the errors at 25, 30 and 35.
YOUNG, YOUNG_FOR_A_CURVE = 28, 35
# Set by judgement. A curve has run away if it gives a cohort more children than any population has,
# and also more than this multiple of those that it has already borne.
MOST_CHILDREN, RUNAWAY_MULTIPLE = 12, 1.2
# Set by judgement. An estimate that may be wrong by this factor says nothing of a family's size.
FAR_OFF = 2.0
# Set by judgement. A table that starts late, above this share of its peak, has lost early births.
LATE_START_HEIGHT = 0.25
USE_OLDER_COHORTS = "Use the method `damped_trend`, with older cohorts in the data."


@dataclass(frozen=True)
class Cohort:
    """One cohort and birth order. `completed` and its interval are NaN if they are not known.

    Attributes:
        birth_order: None for all births.
        rates: As (groups,); NaN where they are not known.
        observed: Which of the rates are wholly data.
        last_age: The last age observed.
        observed_fertility: The sum of the rates up to it, without any that were borrowed.
        lacks_early_ages: Whether too much of its childbearing came before the data.
    """

    cohort: int
    birth_order: int | None
    groups: AgeGroups
    rates: Array
    observed: Mask
    last_age: int
    observed_fertility: float
    completed: float
    lower: float
    upper: float
    lacks_early_ages: bool
    notices: tuple[Notice, ...]

    @property
    def mean_age(self) -> float:
        """The mean age at birth; NaN without a completed fertility above 0."""
        return float(summary(self.groups, self.rates)["mean_age"]) if self.completed > 0 else np.nan

    def stretched(self, to: "Cohort") -> "Cohort":
        """With an interval that holds the other's too, if both have one."""
        if np.isnan(self.completed + to.completed):
            return self
        return replace(self, lower=min(self.lower, to.lower), upper=max(self.upper, to.upper))


def estimate(
    table: CohortTable,
    completion: Completion,
    place: int,
    birth_order: int | None,
    method: Method,
    confidence: float,
    usual: Cohort | None = None,
) -> Cohort:
    """The cohort in line `place` of the table, in the age groups that it was given in.

    `usual` is the same cohort by the default method, if the caller named a curve instead.
    """
    rates, groups = completion.rates[place], table.groupings[place]
    ahead, before_data = np.isnan(table.rates[place]), table.before_data[place]
    last_age = int(table.last_ages[place])
    total, lower, upper = _total_with_interval(table, completion, place, confidence)

    lacks_early_ages = _lacks_early_ages(table, place, rates)
    borne = float(np.nan_to_num(rates)[table.ages.single_years <= last_age].sum())
    not_completed = _ran_away(total, borne) or _may_be_far_off(
        total, borne, completion.total_error[place], usual
    )
    if lacks_early_ages or not_completed:
        total = lower = upper = np.nan
        rates = np.where(ahead | before_data, np.nan, rates)
    notices = []
    if lacks_early_ages:
        message = (
            f"The cohort's rates before age {table.ages.ages[before_data.argmin()]} are missing, "
            "so its completed fertility is not given. Supply them, with rate 0 where there were "
            "no births."
        )
        notices.append(Notice(Code.EARLY_AGES_MISSING, message))
    elif not_completed:
        message = (
            f"The rates up to age {last_age} do not determine the "
            f"`{method.model or FALLBACK_CURVE}` curve, so completed fertility is not given. "
            f"{USE_OLDER_COHORTS}"
        )
        notices.append(Notice(Code.NOT_COMPLETED, message))
    is_young = last_age < min(YOUNG_FOR_A_CURVE if method.model else YOUNG, table.ages.ages[-1])
    if is_young and not lacks_early_ages:
        message = (
            f"The cohort has been observed only to age {last_age}, which says little about its "
            "completed fertility."
        )
        if not not_completed:
            message += " Publish the estimate only with its interval."
            message += f" {USE_OLDER_COHORTS}" if method.model else ""
        notices.append(Notice(Code.COHORT_TOO_YOUNG, message))
    if np.isfinite(total) and (borrowed := rates[before_data].sum()) > 0:
        message = (
            f"The cohort's rates before age {table.ages.ages[before_data.argmin()]} are not in the "
            f"data. They were borrowed from other cohorts, and add {borrowed:.3f} children."
        )
        notices.append(Notice(Code.EARLY_AGES_BORROWED, message))
    cohort = Cohort(
        cohort=int(table.cohorts[place]),
        birth_order=birth_order,
        groups=groups,
        rates=groups.row_means(rates),
        observed=groups.row_means(table.observed[place].astype(float)) == 1,
        last_age=last_age,
        observed_fertility=float(rates[~ahead & ~before_data].sum()),
        completed=total,
        lower=lower,
        upper=upper,
        lacks_early_ages=lacks_early_ages,
        notices=tuple(notices),
    )
    return cohort.stretched(usual) if usual else cohort


def _total_with_interval(
    table: CohortTable, completion: Completion, place: int, confidence: float
) -> tuple[float, float, float]:
    rates, ahead = completion.rates[place], np.isnan(table.rates[place])
    reached, remaining = rates[~ahead].sum(), rates[ahead].sum()
    total = reached + remaining
    sampling_variance = 2 / (table.recent.women[-1] * np.nan_to_num(remaining) + 1)
    sides = np.array([-1, 1])
    of_remaining = (
        interval_factor(completion.remaining_error[place], sampling_variance, confidence) ** sides
    )
    of_total = interval_factor(completion.total_error[place], np.array(0.0), confidence) ** sides
    borrowed = rates[table.before_data[place]].sum() / 2
    unsure = ndtri((1 + confidence) / 2) * np.sqrt(table.variance[place])
    of_reached = np.hypot(borrowed, unsure)
    margins = np.hypot(np.hypot(remaining * (of_remaining - 1), total * (of_total - 1)), of_reached)
    lower = np.maximum(total - margins[0], max(reached - of_reached, 0))
    upper = np.minimum(total + margins[1], limits_of(total)[1])
    return float(total), float(lower), float(upper)


def _lacks_early_ages(table: CohortTable, place: int, rates: Array) -> bool:
    """Whether more than a negligible share is borrowed, or the table itself starts too late."""
    known = np.nan_to_num(rates)
    borrowed = known[: table.before_data[place].argmin()].sum()
    # A cohort that could not be completed is measured against a whole schedule of recent rates.
    whole = max(known.sum(), table.recent.singles[0].sum() * np.isnan(rates).any())
    starts_late = table.ages.ages[0] > FIRST_FERTILE_AGE + 1
    return bool(
        borrowed > NEGLIGIBLE_SHARE * whole
        or (starts_late and known[0] > LATE_START_HEIGHT * known.max())
    )


def _ran_away(total: float, borne: float) -> bool:
    """Whether the total is impossibly high, or NaN because no curve could be fitted."""
    return not total <= max(MOST_CHILDREN, RUNAWAY_MULTIPLE * borne)


def _may_be_far_off(total: float, borne: float, curve_error: float, usual: Cohort | None) -> bool:
    """Whether the truth could well be `FAR_OFF` from a curve's total.

    The curve's own record says so if over 5% of its past totals from this age were that far off,
    unless the children already `borne` rule that out. The default method says so if its total is
    that far away. Neither depends on the confidence that was asked for, or on chance variation.
    """
    past_error = interval_factor(np.array(curve_error), np.array(0.0), 0.95)
    if past_error > FAR_OFF and total > FAR_OFF * borne:
        return True
    other = usual.completed if usual else np.nan
    return total > FAR_OFF * other or other > FAR_OFF * total
