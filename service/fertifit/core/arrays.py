"""Array types, and a guard for dividing by arrays."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Indices = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

# Keeps 0 / 0 at 0 without changing any other quotient.
TINY = 1e-300


def interpolated(wanted: Array | Indices, times: Array | Indices, table: Array) -> Array:
    """Each column of (times, columns) at the `wanted` times, passing over NaN.

    It is linear between the figures that are known, and held beyond them. A column with no figure
    stays NaN.
    """
    found = np.full((len(wanted), table.shape[1]), np.nan)
    known = ~np.isnan(table)
    for place in np.flatnonzero(known.any(axis=0)):
        rows = known[:, place]
        found[:, place] = np.interp(wanted, times[rows], table[rows, place])
    return found
