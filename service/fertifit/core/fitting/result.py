"""The fits of a stack of schedules, as arrays with one row for each."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.fitting.point import PointFits
from fertifit.core.notices import Notice


class Estimates(NamedTuple):
    """(schedules, quantities) each. NaN stands for what is not known."""

    value: Array
    standard_error: Array
    bootstrap_standard_error: Array
    lower: Array
    upper: Array

    def withhold(self, where: Mask) -> None:
        """Keep the values there, and drop their errors and intervals."""
        for field in self[1:]:
            field[where] = np.nan


@dataclass(frozen=True)
class Fits:
    points: PointFits
    parameters: Estimates
    derived: Estimates
    indicators: Estimates
    rows: Estimates
    at_bound: Mask
    identified: Mask
    observed_indicators: Array
    observed_variances: Array
    covariance: Array | None
    components: list[tuple[Array, Array]]
    diagnostics: dict[str, Array]
    bootstrap_method: str
    failed_replicates: Indices
    notices: list[list[Notice]]
