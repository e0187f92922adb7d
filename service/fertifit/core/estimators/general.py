"""The four estimators that suit every curve."""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.estimators.objective import Objective
from fertifit.core.estimators.recipe import Recipe
from fertifit.core.schedule import AgeGroups, ScheduleBatch


def transformed(batch: ScheduleBatch, matrix: Array) -> Objective:
    shape = (len(batch), *matrix.shape[-2:])
    return Objective(batch.groups, batch.rates, matrix=np.broadcast_to(matrix, shape))


def cumulation(groups: AgeGroups, remedy: str, pointer: str) -> Array:
    """The matrix that turns rates into fertility by the end of each row."""
    if groups.has_gaps:
        raise InputError(f"Rates cannot be cumulated across a gap in the ages. {remedy}", pointer)
    return np.tril(np.broadcast_to(groups.width, (len(groups), len(groups))))


def least_squares(batch: ScheduleBatch, recipe: Recipe) -> Objective:
    if recipe.cumulative:
        remedy = "Fill the gap, or leave out `cumulative`."
        return transformed(batch, cumulation(batch.groups, remedy, "/cumulative"))
    return Objective(batch.groups, batch.rates)


def weighted_least_squares(batch: ScheduleBatch, recipe: Recipe) -> Objective:
    if recipe.weight_matrix is not None:
        return transformed(batch, _matrix_root(batch.groups, recipe))
    if batch.weights is not None:
        return Objective(batch.groups, batch.rates, batch.weights)
    smallest = np.where(batch.rates > 0, batch.rates, np.inf).min(axis=1, keepdims=True)
    return Objective(batch.groups, batch.rates, 1 / np.maximum(batch.rates, smallest))


def minimum_chi_square(batch: ScheduleBatch, _: Recipe) -> Objective:
    assert batch.exposure is not None
    births = np.maximum(batch.rates * batch.exposure, 1)
    return Objective(batch.groups, batch.rates, batch.exposure**2 / births, is_chi_square=True)


def poisson(batch: ScheduleBatch, recipe: Recipe) -> Objective:
    crosses_zero, rates = recipe.curve.can_be_negative, np.maximum(batch.rates, 0)
    # A curve that crosses 0 needs a rounder corner there than one that only touches it.
    floor = (1e-4 if crosses_zero else 1e-9) * rates.max(axis=1, keepdims=True)
    return Objective(
        batch.groups,
        rates,
        batch.exposure,
        floor=floor,
        shuns_negatives=crosses_zero,
        is_chi_square=True,
    )


def _matrix_root(groups: AgeGroups, recipe: Recipe) -> Array:
    row_of = {age: row for row, age in enumerate(groups.ages)}
    matrix = np.full((len(groups), len(groups)), np.nan)
    for place, (first, second, value) in enumerate(recipe.weight_matrix or ()):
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
            "row that is to have no say.",
            "/weight_matrix",
        )
    values, vectors = np.linalg.eigh(np.nan_to_num(matrix))
    counted = values > 1e-14 * max(values[-1], 1e-16)
    if values[0] < -1e-10 * values[-1] or counted.sum() < min(recipe.free_count, len(groups)):
        raise InputError(
            "The weight matrix must be positive definite, as the inverse of a covariance matrix "
            "is. Check its entries.",
            "/weight_matrix",
        )
    root: Array = (vectors * np.sqrt(np.maximum(values, 0))).T[counted]
    return root
