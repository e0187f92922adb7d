"""What a schedule keeps of the age heaping that `core.heaping` took out of it.

Its rates are then estimates, whose logs have an error beyond their sampling noise. Its covariance
is diag(own) + root rootᵀ, which an operation carries through to its own intervals.
"""

import numpy as np

from fertifit.core.arrays import Array

# The columns of a schedule's `heaping`: the rate as it was stated, own, and the root.
STATED_RATE, OWN_ERROR, ERROR_ROOT = range(3)


def covariance_of_logs(heaping: Array) -> Array:
    """As (..., rows, rows), from (..., rows, columns)."""
    root = heaping[..., ERROR_ROOT:]
    return np.asarray(np.eye(heaping.shape[-2]) * heaping[..., OWN_ERROR, None] + root @ root.mT)
