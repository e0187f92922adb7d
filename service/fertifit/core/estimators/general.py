"""The four estimators that suit every curve.

With observed rates y, fitted rates f and exposure E, each minimises:

    least_squares            Σ (f - y)², or the same on cumulated rates
    weighted_least_squares   Σ w (f - y)², or (f - y)ᵀ W (f - y)
    minimum_chi_square       Σ E² (f - y)² / max(E y, 1)      (Hoem and Berge 1975)
    poisson                  the deviance of the births E y
"""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.estimators.base import Specification
from fertifit.core.estimators.objective import Objective, PoissonDeviance, SquaredError
from fertifit.core.schedule import AgeGroups, ScheduleBatch

# The rate that stands for 0 in the deviance, as a share of the highest rate. Set by judgement: too
# small to move a fit, and larger for a curve that crosses 0, which needs a rounder corner there.
FLOOR, FLOOR_IF_NEGATIVE = 1e-9, 1e-4


def transformed(batch: ScheduleBatch, matrix: Array) -> Objective:
    """Squared errors in the linear features `matrix` (m, rows) or (schedules, m, rows)."""
    shape = (len(batch), *matrix.shape[-2:])
    return SquaredError(batch.groups, batch.rates, matrix=np.broadcast_to(matrix, shape))


def cumulation(groups: AgeGroups, remedy: str, pointer: str) -> Array:
    """The matrix that turns rates into fertility by the end of each row."""
    if groups.has_gaps:
        raise InputError(f"Rates cannot be cumulated across a gap in the ages. {remedy}", pointer)
    return np.tril(np.broadcast_to(groups.width, (len(groups), len(groups))))


def least_squares(batch: ScheduleBatch, spec: Specification) -> Objective:
    if spec.options.cumulative:
        remedy = "Fill the gap, or leave out `cumulative`."
        return transformed(batch, cumulation(batch.groups, remedy, "/cumulative"))
    return SquaredError(batch.groups, batch.rates)


def weighted_least_squares(batch: ScheduleBatch, spec: Specification) -> Objective:
    if spec.options.weight_matrix is not None:
        return transformed(batch, _matrix_root(batch.groups, spec))
    if batch.weights is not None:
        return SquaredError(batch.groups, batch.rates, batch.weights)
    if (exposure := batch.effective_exposure) is not None and batch.standard_errors is not None:
        # An error of 0 comes with a rate of 0, and is given that of one birth.
        errors = np.where(batch.standard_errors > 0, batch.standard_errors, 1 / exposure)
        return SquaredError(batch.groups, batch.rates, errors**-2.0, is_chi_square=True)
    smallest = np.where(batch.rates > 0, batch.rates, np.inf).min(axis=1, keepdims=True)
    weights = 1 / np.maximum(batch.rates, smallest)
    return SquaredError(batch.groups, batch.rates, weights, weights_from_rates=True)


def minimum_chi_square(batch: ScheduleBatch, _: Specification) -> Objective:
    assert batch.exposure is not None
    weights = batch.exposure**2 / np.maximum(batch.rates * batch.exposure, 1)
    return SquaredError(
        batch.groups, batch.rates, weights, is_chi_square=True, weights_from_rates=True
    )


def poisson(batch: ScheduleBatch, spec: Specification) -> Objective:
    assert batch.exposure is not None
    crosses_zero, rates = spec.curve.can_be_negative, np.maximum(batch.rates, 0)
    floor = (FLOOR_IF_NEGATIVE if crosses_zero else FLOOR) * rates.max(axis=1, keepdims=True)
    return PoissonDeviance(batch.groups, rates, batch.exposure, floor, crosses_zero)


def _matrix_root(groups: AgeGroups, spec: Specification) -> Array:
    """M (m, rows) such that MᵀM is the caller's weight matrix, which is checked here."""
    row_of = {age: row for row, age in enumerate(groups.ages)}
    matrix = np.full((len(groups), len(groups)), np.nan)
    for place, (first, second, value) in enumerate(spec.options.weight_matrix or ()):
        pointer = f"/weight_matrix/{place}"
        if first not in row_of or second not in row_of:
            raise InputError("Name each row by its `age`, and only rows that have data.", pointer)
        cell = row_of[first], row_of[second]
        if abs(matrix[cell] - value) > 1e-6 * abs(value) or abs(value) > 1e30:
            raise InputError(
                f"The weight of ages {first} and {second} is given twice with different values, "
                "or is beyond 1e30. Send a symmetric matrix, or one triangle of it.",
                pointer,
            )
        matrix[cell] = matrix[cell[::-1]] = value
    absent = np.flatnonzero(np.isnan(matrix.diagonal()))
    if len(absent):
        raise InputError(
            f"Age {groups.ages[absent[0]]} has no weight. Give the whole diagonal, with 0 for a "
            "row that should be ignored.",
            "/weight_matrix",
        )
    values, vectors = np.linalg.eigh(np.nan_to_num(matrix))
    counted = values > 1e-14 * max(values[-1], 1e-16)
    if values[0] < -1e-10 * values[-1] or counted.sum() < min(spec.free_count, len(groups)):
        raise InputError(
            "The weight matrix must be positive definite, as the inverse of a covariance matrix "
            "is. Check its entries.",
            "/weight_matrix",
        )
    root: Array = (vectors * np.sqrt(np.maximum(values, 0))).T[counted]
    return root
