"""The fits of a batch of schedules, as arrays with a first axis over the schedules."""

from dataclasses import dataclass

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.fitting.methods import PointFits
from fertifit.core.inference import Estimates
from fertifit.core.notices import Notice


@dataclass(frozen=True)
class Fits:
    """Everything that is reported of a batch. NaN stands for what is not known."""

    points: PointFits
    parameters: Estimates
    derived: Estimates
    """The parameters in the curve's other form, such as total, mode, mean and variance."""
    indicators: Estimates
    """In the order of `indicator_names`."""
    rows: Estimates
    at_bound: Mask
    identified: Mask
    ends_missed: Indices
    """1 if the curve is out by a factor of two at the young or old ages, 2 if of three, else 0."""
    observed_indicators: Estimates
    observed_variances: Array
    covariance: Array | None
    """Of the parameters; None for a smoother."""
    components: list[tuple[Array, Array]]
    """The indicators and the rows' rates of each component of a mixture."""
    diagnostics: dict[str, Array]
    bootstrap_method: str
    failed_replicates: Indices
    notices: list[list[Notice]]
