"""Everything about a fit but its data."""

from dataclasses import dataclass, field
from functools import cached_property

from fertifit.core.arrays import Array
from fertifit.core.curves import Curve
from fertifit.core.estimators import Estimator, EstimatorOptions
from fertifit.core.fitting.extra_indicators import ExtraIndicators
from fertifit.core.inference import Resampling
from fertifit.core.solver import Constraints


@dataclass(frozen=True)
class FitSpec:
    """A curve, how to estimate it, and what to report. `make_spec` builds one from a request."""

    curve: Curve
    estimator: Estimator
    constraints: Constraints
    options: EstimatorOptions = field(default_factory=EstimatorOptions)
    start: Array | None = None
    """The caller's starting values, NaN where none was given."""
    constrained: bool = False
    """Whether the caller has held a parameter or moved a bound."""
    resampling: Resampling = field(default_factory=Resampling)
    extras: ExtraIndicators = field(default_factory=ExtraIndicators)

    @cached_property
    def free_count(self) -> int:
        """The number of parameters that are not held."""
        return int((~self.constraints.held).sum())
