"""Estimators that make a curve agree with the data in a few chosen features.

Each feature is linear in the rows' rates, so the match is the exact solution of M f(θ) = M y, with
M of shape (features, rows). The solver finds it by minimising |M (f - y)|². The curve is averaged
into the same age groups as the data, so grouping needs no correction.
"""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.estimators.base import Specification
from fertifit.core.estimators.general import cumulation, transformed
from fertifit.core.estimators.objective import Objective
from fertifit.core.schedule import AgeGroups, ScheduleBatch

# The ages at which cumulated fertility is matched by default (Kosmas 2005, chapter 8).
CLASSIC_POINTS = (25.0, 35.0, 45.0)


def _moment_rows(groups: AgeGroups, count: int) -> Array:
    """Rows that span the total and the first moments, orthonormal for the solver's sake."""
    # Centring on a usual mean age and spread changes only the conditioning, not the span.
    powers = ((groups.centres - 29) / 6) ** np.arange(count)[:, None] * groups.width
    rows: Array = np.linalg.qr(powers.T).Q.T
    return rows


def moments(batch: ScheduleBatch, spec: Specification) -> Objective:
    """Match the total and as many moments as there are free shape parameters."""
    level_is_held = spec.constraints.held[0] and not spec.curve.can_be_negative
    rows = _moment_rows(batch.groups, max(spec.free_count, 1) + int(level_is_held))
    return transformed(batch, rows)


def selected_points(batch: ScheduleBatch, spec: Specification) -> Objective:
    """Match cumulated fertility at three ages; a schedule that ends early gets earlier ones."""
    groups = batch.groups
    cumulated = cumulation(groups, "Fill the gap, or choose another estimator.", "/estimator")
    ends = groups.centres + groups.width / 2
    wanted = np.array(spec.options.selected_ages or CLASSIC_POINTS)
    if spec.options.selected_ages is None and ends[-1] < wanted[-1] - 1:
        wanted = np.linspace(max(ends[0], ends[-1] - 15, min(20, ends[-1] - 6)), ends[-1], 3)
    rows = np.abs(ends - wanted[:, None]).argmin(axis=1)
    if len(set(rows)) < 3 or (spec.options.selected_ages and (ends[rows] != wanted).any()):
        raise InputError(
            "Select three different ages at which rows end. These rows end at "
            f"{', '.join(f'{end:g}' for end in ends)}.",
            "/selected_ages",
        )
    return transformed(batch, cumulated[rows])


def coale_trussell_matching(batch: ScheduleBatch, _: Specification) -> Objective:
    """Match the total, mean, variance and the ratio 15-19 / 20-24 (Coale and Trussell 1974)."""
    groups = batch.groups
    years = groups.single_years
    teens, twenties = (groups.row_means(1.0 * (years // 5 == group)) for group in (3, 4))
    if any(
        not np.isin(part, (0, 1)).all() or part @ groups.width != 5 for part in (teens, twenties)
    ):
        raise InputError(
            "This matching needs rows that make up ages 15-19 and 20-24 exactly. Supply them, or "
            "use `moments`.",
            "/estimator",
        )
    teens, twenties = teens * groups.width, twenties * groups.width
    young, older = ((batch.rates * part).sum(axis=1, keepdims=True) for part in (teens, twenties))
    # The ratio is kept when older × f(15-19) - young × f(20-24) = 0, which is linear in f.
    ratio_row = (older * teens - young * twenties) / (young + older + 1e-300)
    shared = np.broadcast_to(_moment_rows(groups, 3), (len(batch), 3, len(groups)))
    return transformed(batch, np.concatenate([shared, ratio_row[:, None]], axis=1))
