"""What an estimator is, and what it may be told."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from fertifit.core.arrays import Array
from fertifit.core.curves import Curve
from fertifit.core.estimators.objective import Objective
from fertifit.core.schedule import AgeGroups, ScheduleBatch
from fertifit.core.solver import Constraints


class EstimatorOptions(NamedTuple):
    """The request's fields that only some estimators take, under their names on the wire."""

    cumulative: bool = False
    weight_matrix: tuple[tuple[int, int, float], ...] | None = None
    """Entries as (age of the row, age of the column, weight)."""
    selected_ages: tuple[float, ...] | None = None
    modal_age: float | None = None

    @property
    def given(self) -> list[str]:
        return [name for name, value in zip(self._fields, self, strict=True) if value]


class Specification(Protocol):
    """The part of a `FitSpec` that an estimator reads."""

    @property
    def curve(self) -> Curve: ...

    @property
    def constraints(self) -> Constraints: ...

    @property
    def options(self) -> EstimatorOptions: ...

    @property
    def free_count(self) -> int: ...


class Formula(NamedTuple):
    """Parameters in closed form."""

    solve: Callable[[ScheduleBatch, Specification], Array]
    """Gives (schedules, parameters), with NaN for a schedule that no such curve matches."""
    explain: Callable[[ScheduleBatch, Specification], str]
    """Says why there is no solution, for a batch of that one schedule."""
    diagnostics: Callable[[ScheduleBatch], dict[str, Array]] = lambda _: {}
    """Figures that this formula adds to a fit's diagnostics."""
    uses_mode: bool = False


@dataclass(frozen=True)
class Estimator:
    """One way to choose a curve's parameters: by `formula` where that applies, else `objective`."""

    name: str
    description: str
    objective: Callable[[ScheduleBatch, Specification], Objective] | None = None
    formula: Callable[[Specification, AgeGroups], Formula | None] = lambda *_: None
    needs_counts: bool = False
    general: bool = False
    """It suits every curve. The others solve as many equations as there are parameters."""
    options: tuple[str, ...] = ()
    """The fields of `EstimatorOptions` that it takes."""
    takes_row_weights: bool = False
    frees_all_parameters: bool = False
    """It also estimates the parameters that the curve holds by default."""
