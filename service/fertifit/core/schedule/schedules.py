"""Observed fertility by age."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.notices import Notice
from fertifit.core.schedule.age_groups import AgeGroups


@dataclass(frozen=True)
class Schedule:
    """Rates per woman by age group. `exposure` is there when every row has counts."""

    groups: AgeGroups
    rates: Array
    exposure: Array | None = None
    weights: Array | None = None
    notices: tuple[Notice, ...] = ()

    @property
    def total(self) -> float:
        """Total fertility over the rows."""
        return float((self.rates * self.groups.width).sum())


@dataclass(frozen=True)
class ScheduleBatch:
    """Schedules with the same age groups, as arrays of shape (schedules, rows)."""

    groups: AgeGroups
    rates: Array
    exposure: Array | None = None
    weights: Array | None = None

    @staticmethod
    def of(schedules: Sequence[Schedule]) -> "ScheduleBatch":
        def stacked(columns: list[Array | None]) -> Array | None:
            return None if columns[0] is None else np.array(columns)

        return ScheduleBatch(
            schedules[0].groups,
            np.array([schedule.rates for schedule in schedules]),
            stacked([schedule.exposure for schedule in schedules]),
            stacked([schedule.weights for schedule in schedules]),
        )

    def __len__(self) -> int:
        return len(self.rates)

    def take(self, schedules: Indices | slice) -> "ScheduleBatch":
        exposure = None if self.exposure is None else self.exposure[schedules]
        weights = None if self.weights is None else self.weights[schedules]
        return ScheduleBatch(self.groups, self.rates[schedules], exposure, weights)
