"""What an estimator is, and what it may be told."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from fertifit.core.arrays import Array
from fertifit.core.curves.base import Curve
from fertifit.core.estimators.objective import Objective
from fertifit.core.schedule import Stack
from fertifit.core.solver import Region


@dataclass(frozen=True)
class Recipe:
    """A curve, where its parameters may lie, and the caller's options for the estimator."""

    curve: Curve
    region: Region
    cumulative: bool = False
    weight_matrix: tuple[tuple[int, int, float], ...] | None = None
    selected_ages: tuple[float, ...] | None = None
    modal_age: float | None = None

    @cached_property
    def free_count(self) -> int:
        return int((~self.region.held).sum())


class Formula(NamedTuple):
    """Parameters straight from the rates: NaN where there are none, and `explain` says why."""

    solve: Callable[[Stack, Recipe], Array]
    explain: Callable[[Stack, Recipe], str]


@dataclass(frozen=True)
class Estimator:
    name: str
    description: str
    method: Callable[[Stack, Recipe], Objective | Formula]
    needs_counts: bool = False
    general: bool = False
    """It suits every curve. The others solve as many equations as there are parameters."""
    options: tuple[str, ...] = ()
