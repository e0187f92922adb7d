"""What an estimator is, and what it may be told."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from fertifit.core.arrays import Array
from fertifit.core.curves import Curve
from fertifit.core.estimators.objective import Objective
from fertifit.core.schedule import ScheduleBatch
from fertifit.core.solver import Constraints


@dataclass(frozen=True)
class Recipe:
    """A curve, where its parameters may lie, and the caller's options for the estimator."""

    curve: Curve
    constraints: Constraints
    cumulative: bool = False
    weight_matrix: tuple[tuple[int, int, float], ...] | None = None
    selected_ages: tuple[float, ...] | None = None
    modal_age: float | None = None

    @cached_property
    def free_count(self) -> int:
        return int((~self.constraints.held).sum())


class Formula(NamedTuple):
    """Parameters straight from the rates: NaN where there are none, and `explain` says why."""

    solve: Callable[[ScheduleBatch, Recipe], Array]
    explain: Callable[[ScheduleBatch, Recipe], str]


@dataclass(frozen=True)
class Estimator:
    name: str
    description: str
    method: Callable[[ScheduleBatch, Recipe], Objective | Formula]
    needs_counts: bool = False
    general: bool = False
    """It suits every curve. The others solve as many equations as there are parameters."""
    options: tuple[str, ...] = ()
