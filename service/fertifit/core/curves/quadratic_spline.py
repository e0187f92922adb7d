"""The quadratic spline of Schmertmann (2003), with its five conditions solved in closed form.

    f(x) = R Σ θ(j) max(x - t(j), 0)² from alpha to the last age b, and 0 outside
    t = alpha, alpha + W (P - alpha), P, (P + H) / 2, (H + b) / 2
    W = min(0.75, 0.25 + 0.025 (P - alpha))
    b = 50, kept between H + (H - P) / 3 and H + 3 (H - P)

The θ follow from f(P) = R, f(H) = R / 2, f(b) = 0 and f'(P) = f'(b) = 0. These separate into the
rise before P and the fall after it. The constants above are Schmertmann's; the multipliers of the
starts were set by judgement (see `starts`). Ages x and parameters broadcast as `base` describes.
"""

from collections.abc import Iterable

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves.base import Columns, Curve, Evaluation, Parameter, peak
from fertifit.core.curves.starts import ScheduleMoments, from_moments
from fertifit.core.solver import DifferenceBound


def _rise(x: Array, alpha: Array, P: Array) -> Evaluation:
    """Two parabolas that meet a share W of the way from alpha to P."""
    length = P - alpha
    W = np.minimum(0.75, 0.25 + 0.025 * length)
    z = np.minimum(np.maximum((x - alpha) / length, 0), 1)
    lower = z < W
    half_slope = np.where(lower, z / W, (1 - z) / (1 - W))
    f = np.where(lower, z * half_slope, 1 - (1 - z) * half_slope)

    def derivatives() -> list[Array]:
        by_z = 2 * half_slope / length
        by_length = -(half_slope**2) * (0.025 * (W < 0.75))
        return [by_z * (z - 1) - by_length, by_length - by_z * z]

    return f, derivatives


def _fall(x: Array, P: Array, H: Array) -> Evaluation:
    """Three parabolas, on a scale that puts P at 0, H at 1 and the last age at `end`."""
    length = H - P
    to_fifty = (50 - P) / length
    end = np.minimum(np.maximum(to_fifty, 4 / 3), 4)
    unclipped = (x - P) / length
    z = np.minimum(np.maximum(unclipped, 0), end)
    last_piece = (end - 1) / 2
    second = 2 / 3 * (1 + (2 * end - 4) / (end * (end - 1)))
    first = -0.5 - second / 4
    third = -(first * end + second * (end - 0.5)) / last_piece
    past_half, past_knot = np.maximum(z - 0.5, 0), np.maximum(z - 1 - last_piece, 0)
    inside = unclipped < end
    f = inside * (1 + first * z**2 + second * past_half**2 + third * past_knot**2)

    def derivatives() -> list[Array]:
        by_z = 2 * (first * z + second * past_half + third * past_knot) / length
        d_second = 2 / 3 * (4 * (2 * end - 1) - 2 * end**2) / (end * (end - 1)) ** 2
        d_third = -(first + second + d_second * (0.75 * end - 0.5) + third / 2) / last_piece
        by_end = d_second * (past_half**2 - z**2 / 4) + past_knot * (d_third * past_knot - third)
        by_end = by_end * ((end == to_fifty) / length)
        return [
            inside * (by_z * (z - 1) + by_end * (end - 1)),
            -(inside * (by_z * z + by_end * end)),
        ]

    return f, derivatives


def rate(x: Array, R: Array, alpha: Array, P: Array, H: Array) -> Evaluation:
    """The spline and its derivatives."""
    # Each side is 1 beyond the peak, so their product is the curve.
    (rise, by_rise), (fall, by_fall) = _rise(x, alpha, P), _fall(x, P, H)
    unit = np.maximum(rise * fall, 0)

    def derivatives() -> list[Array]:
        (by_alpha, rise_by_P), (fall_by_P, by_H) = by_rise(), by_fall()
        return [unit, R * by_alpha, R * (rise_by_P + fall_by_P), R * by_H]

    return R * unit, derivatives


def _guesses(moments: ScheduleMoments) -> Iterable[Columns]:
    for lead, top in (
        (2.2, moments.mode),
        (1.8, moments.mean - 0.9 * moments.sd),
        (3.6, moments.mean + 0.4 * moments.sd),
    ):
        yield moments.peak, moments.mean - lead * moments.sd, top, moments.mean + 1.15 * moments.sd


QUADRATIC_SPLINE = Curve(
    "quadratic_spline",
    "Schmertmann's quadratic spline",
    "R Σ θ(k) max(x - t(k), 0)², with five knots t and coefficients θ set by alpha, P and H",
    "Schmertmann 2003",
    (
        peak("R", "Peak rate"),
        Parameter("alpha", "Age at which fertility rises above 0", 0, 25),
        Parameter("P", "Age of the peak", 15, 45),
        Parameter("H", "Later age at half the peak, 1 to 30 years above P", 16, 75),
    ),
    rate,
    from_moments(_guesses),
    difference_bounds=(DifferenceBound(1, 2, 0.01), DifferenceBound(2, 3, 1, 30)),
    special_estimators=("moments",),
)
