"""How sure an estimate is: linearisation, sandwich variances, the bootstrap and intervals.

Everything here works on arrays with a first axis over schedules, and knows nothing of how the
estimates were found.
"""

from fertifit.core.inference.bootstrap import (
    Resamples,
    Resampling,
    deviations_of,
    normal_steps,
    resample,
)
from fertifit.core.inference.contrasts import PureNoise, contrasts, pure_noise
from fertifit.core.inference.intervals import (
    Estimates,
    covering,
    normal_estimates,
    percentile_intervals,
    widened,
    with_bias,
    with_variance,
)
from fertifit.core.inference.linearisation import (
    Influence,
    Linearisation,
    influence_by_differences,
    influence_of_optimum,
    pseudo_inverse,
)
from fertifit.core.inference.sandwich import (
    EXACTLY_FITTED,
    covariance_of,
    noise_of,
    sampling_variances,
    variances_of,
)

__all__ = [
    "EXACTLY_FITTED",
    "Estimates",
    "Influence",
    "Linearisation",
    "PureNoise",
    "Resamples",
    "Resampling",
    "contrasts",
    "covariance_of",
    "covering",
    "deviations_of",
    "influence_by_differences",
    "influence_of_optimum",
    "noise_of",
    "normal_estimates",
    "normal_steps",
    "percentile_intervals",
    "pseudo_inverse",
    "pure_noise",
    "resample",
    "sampling_variances",
    "variances_of",
    "widened",
    "with_bias",
    "with_variance",
]
