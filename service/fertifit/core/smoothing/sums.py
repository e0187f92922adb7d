"""Lines of a table that are the sum of other lines, but for rounding.

Shapes: figures are (lines, slots), and none is negative.
"""

import numpy as np
import scipy

from fertifit.core.arrays import Array
from fertifit.core.interrupt import checkpoint

# The share by which rounded parts may miss their total. Set by judgement.
TOTAL_TOLERANCE = 0.005
# Tighter, since among many runs of areas one could come near by chance.
SUBTOTAL_TOLERANCE = 0.0005


def is_sum(parts: Array, total: Array, tolerance: float = TOTAL_TOLERANCE) -> bool:
    """One or two figures that agree could do so by chance."""
    is_near = np.abs(parts - total).sum() <= tolerance * total.sum()
    return bool(is_near and np.count_nonzero(total) > 2)


def subtotals(figures: Array) -> set[int]:
    """The lines that are the sum of a run just after or before them, at any depth."""
    found: set[int] = set()
    while True:
        left = [i for i in np.flatnonzero(figures.any(axis=1)).tolist() if i not in found]
        runs = (_heads_of_runs(figures, order) for order in (left, left[::-1]))
        if not (heads := max(runs, key=len)):
            return found
        found |= heads


def _heads_of_runs(figures: Array, order: list[int]) -> set[int]:
    checkpoint()
    running = np.cumsum(figures[order], axis=0)
    sizes = running.sum(axis=1)
    heads = set()
    for at, line in enumerate(order):
        own = figures[line]
        last = int(np.searchsorted(sizes, sizes[at] + own.sum() * (1 - SUBTOTAL_TOLERANCE)))
        if at + 2 <= last < len(order) and is_sum(
            running[last] - running[at], own, SUBTOTAL_TOLERANCE
        ):
            heads.add(line)
    return heads


def scattered_sums(figures: Array) -> set[int]:
    """The lines that are the sum of some smaller ones, wherever those stand.

    Least squares finds the parts, as the lines with a weight of 1. That takes twice as many slots
    as lines: with fewer, some set of parts could come near any line.
    """
    found: set[int] = set()
    parts: list[int] = []
    lines = np.flatnonzero(figures.any(axis=1))
    for line in sorted(lines.tolist(), key=lambda each: figures[each].sum()):
        if 2 * len(parts) > figures.shape[1]:
            break
        checkpoint()
        # Counts of every size weigh alike on the scale of their square roots.
        roots = np.sqrt(figures[line] + 1)
        design, goal = (figures[parts] / roots).T, figures[line] / roots
        weights = scipy.optimize.nnls(design, goal)[0] if parts else []
        chosen = [part for part, weight in zip(parts, weights, strict=True) if weight > 0.5]
        if len(chosen) > 1 and is_sum(figures[chosen].sum(axis=0), figures[line]):
            found.add(line)
        else:
            parts.append(line)
    return found
