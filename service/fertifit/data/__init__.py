"""Schedules on the way in, and a Result on the way out, both as columns."""

from fertifit.data.notices import problem_of, warnings_of
from fertifit.data.result import Result
from fertifit.data.schedules import Given, Schedules, accepted
from fertifit.data.shapes import Shape, shapes_of
from fertifit.data.table import NULL, Nested, Table, Values, as_cells, listed

__all__ = [
    "NULL",
    "Given",
    "Nested",
    "Result",
    "Schedules",
    "Shape",
    "Table",
    "Values",
    "accepted",
    "as_cells",
    "listed",
    "problem_of",
    "shapes_of",
    "warnings_of",
]
