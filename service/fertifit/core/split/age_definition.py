"""Conversion of single-age rates between age at last birthday and age reached during the year.

Under either definition a single age is two Lexis triangles, and the other definition pairs them
differently. If ln f has slope s at age i, and the triangles' mean ages are d years apart,

    older(i) = 1 / (1 + exp(-d s))    the older triangle's share of the rate
    new(j) = older(j - 1) f(j - 1) + (1 - older(j)) f(j)

Shapes: n rates give n + 1, through a matrix (n + 1, n). The rule is our own, from the geometry of
the Lexis diagram; benchmarks/splitting.py checks it on years published under both definitions.
"""

import numpy as np
from scipy.special import expit

from fertifit.core.arrays import Array, Mask
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import OLDEST_AGE, AgeDefinition, AgeGroups, Schedule

# The years between the mean ages of the two Lexis triangles that make up one single age.
TRIANGLE_DISTANCE = {"completed": 1 / 3, "reached": 2 / 3}
# An end whose rate is above this share of the peak stops in the midst of childbearing. By
# judgement, as is the next.
CUT_SHORT = 0.1
# The limit of |s|, so that a rate of 0 does not push all of its neighbour into one triangle.
STEEPEST_LOG_SLOPE = 2.0


def convert_single_ages(schedule: Schedule, to: AgeDefinition) -> Schedule:
    """Cut each single age into its two Lexis triangles, and pair them the other way.

    The result has one more age and the same total. At an end that is cut short, the missing
    triangle is extrapolated, since half a rate would pass for a whole one.
    """
    groups, rates = schedule.groups, schedule.rates
    if groups.age_definition == to:
        return schedule
    first = groups.ages[0] - (to == "completed")
    converted = conversion_matrix(rates, groups.age_definition) @ rates
    ages = np.arange(first, first + len(converted))
    # Nothing may fall off the scale of ages.
    converted = np.bincount(ages.clip(0, OLDEST_AGE) - max(first, 0), converted).astype(float)
    first = max(first, 0)
    notices = schedule.notices
    if cut := [str(age) for age in ages[[0, -1]][cut_short(rates)]]:
        message = (
            "The schedule stops where fertility is still high, so half of the rate at age "
            f"{' and '.join(cut)} was extrapolated and the total has grown. Supply more ages, or "
            "leave that age out of the result."
        )
        notices += (Notice(Code.END_EXTRAPOLATED, message),)
    return Schedule(
        AgeGroups.single_ages(first, first + len(converted) - 1, to), converted, notices=notices
    )


def conversion_matrix(rates: Array, given_as: AgeDefinition) -> Array:
    """The share of each single age's rate (columns) that goes to each new age (rows)."""
    count = len(rates)
    slopes = _log_slopes(rates)
    older = expit(TRIANGLE_DISTANCE[given_as] * slopes)
    matrix = np.eye(count + 1, count) * (1 - older) + np.eye(count + 1, count, -1) * older
    cut_first, cut_last = cut_short(rates)
    step = (1 - TRIANGLE_DISTANCE[given_as]) * slopes.clip(-0.5, 0.5)
    matrix[0, 0] *= 1 + cut_first * np.exp(-step[0])
    matrix[-1, -1] *= 1 + cut_last * np.exp(step[-1])
    return np.asarray(matrix)


def cut_short(rates: Array) -> Mask:
    """Whether the first age, and the last, lies in the midst of childbearing; shape (2)."""
    return np.asarray(rates[[0, -1]] > CUT_SHORT * rates.max())


def _log_slopes(rates: Array) -> Array:
    if len(rates) < 2 or not rates.any():
        return np.zeros(len(rates))
    slopes = np.gradient(np.log(rates + 1e-4 * rates.max()), edge_order=2 if len(rates) > 2 else 1)
    return np.asarray(np.clip(slopes, -STEEPEST_LOG_SLOPE, STEEPEST_LOG_SLOPE))
