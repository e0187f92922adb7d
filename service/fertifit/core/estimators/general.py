"""The four estimators that suit every curve."""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.estimators.objective import Objective
from fertifit.core.estimators.recipe import Recipe
from fertifit.core.layout import Layout
from fertifit.core.schedule import Stack


def transformed(stack: Stack, matrix: Array) -> Objective:
    shape = (len(stack), *matrix.shape[-2:])
    return Objective(stack.layout, stack.rates, matrix=np.broadcast_to(matrix, shape))


def cumulation(layout: Layout, remedy: str, pointer: str) -> Array:
    """The matrix that turns rates into fertility by the end of each row."""
    if layout.has_gaps:
        raise InputError(f"Rates cannot be cumulated across a gap in the ages. {remedy}", pointer)
    return np.tril(np.broadcast_to(layout.width, (len(layout), len(layout))))


def least_squares(stack: Stack, recipe: Recipe) -> Objective:
    if recipe.cumulative:
        remedy = "Fill the gap, or leave out `cumulative`."
        return transformed(stack, cumulation(stack.layout, remedy, "/cumulative"))
    return Objective(stack.layout, stack.rates)


def weighted_least_squares(stack: Stack, recipe: Recipe) -> Objective:
    if recipe.weight_matrix is not None:
        return transformed(stack, _matrix_root(stack.layout, recipe))
    if stack.weights is not None:
        return Objective(stack.layout, stack.rates, stack.weights)
    smallest = np.where(stack.rates > 0, stack.rates, np.inf).min(axis=1, keepdims=True)
    return Objective(stack.layout, stack.rates, 1 / np.maximum(stack.rates, smallest))


def minimum_chi_square(stack: Stack, _: Recipe) -> Objective:
    assert stack.exposure is not None
    births = np.maximum(stack.rates * stack.exposure, 1)
    return Objective(stack.layout, stack.rates, stack.exposure**2 / births, is_chi_square=True)


def poisson(stack: Stack, recipe: Recipe) -> Objective:
    crosses_zero, rates = recipe.curve.can_be_negative, np.maximum(stack.rates, 0)
    # A curve that crosses 0 needs a rounder corner there than one that only touches it.
    floor = (1e-4 if crosses_zero else 1e-9) * rates.max(axis=1, keepdims=True)
    return Objective(
        stack.layout,
        rates,
        stack.exposure,
        floor=floor,
        shuns_negatives=crosses_zero,
        is_chi_square=True,
    )


def _matrix_root(layout: Layout, recipe: Recipe) -> Array:
    row_of = {age: row for row, age in enumerate(layout.ages)}
    matrix = np.full((len(layout), len(layout)), np.nan)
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
            f"Age {layout.ages[absent[0]]} has no weight. Give the whole diagonal, with 0 for a "
            "row that is to have no say.",
            "/weight_matrix",
        )
    values, vectors = np.linalg.eigh(np.nan_to_num(matrix))
    counted = values > 1e-14 * max(values[-1], 1e-16)
    if values[0] < -1e-10 * values[-1] or counted.sum() < min(recipe.free_count, len(layout)):
        raise InputError(
            "The weight matrix must be positive definite, as the inverse of a covariance matrix "
            "is. Check its entries.",
            "/weight_matrix",
        )
    root: Array = (vectors * np.sqrt(np.maximum(values, 0))).T[counted]
    return root
