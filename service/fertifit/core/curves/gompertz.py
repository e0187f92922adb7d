"""Gompertz's and Makeham's curves of cumulated fertility (Murphy and Nagnur 1972).

    Gompertz  C(x) = F A^(B^(x - 24))                 (Kosmas 2005, section 8.1)
    Makeham   C(x) = F A^(B^(x - 24)) S^(x - 24)      (Kosmas 2005, section 8.5)
    f(x) = C(x + 0.5) - C(x - 0.5)

Gompertz's C / F is a Gumbel distribution with scale = -1 / ln B and mode = 24 + scale ln(-ln A).
The solver steps in that mode and scale. Ages x and parameters broadcast as `base` describes.
"""

from collections.abc import Iterable

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.curves.base import (
    POSITIVE,
    Columns,
    Curve,
    Evaluation,
    Nested,
    Parameter,
    Reparametrisation,
    columns_of,
    level,
    yearly_rise,
)
from fertifit.core.curves.starts import ScheduleMoments, from_moments, side_by_side
from fertifit.core.schedule import ScheduleBatch

# The age at which A is the share of F reached, as in Kosmas 2005, section 8.1.
ORIGIN = 24


def gompertz_cumulative(x: Array, F: Array, A: Array, B: Array) -> Evaluation:
    """Gompertz's C and its derivatives."""
    power = B ** (x - ORIGIN)
    unit = A**power
    f = F * unit
    return f, lambda: [unit, f * power / A, f * power * np.log(A) * (x - ORIGIN) / B]


def makeham_cumulative(x: Array, F: Array, A: Array, B: Array, S: Array) -> Evaluation:
    """Makeham's C and its derivatives."""
    plain, by_plain = gompertz_cumulative(x, F, A, B)
    drift = S ** (x - ORIGIN)
    f = plain * drift
    return f, lambda: [*(slope * drift for slope in by_plain()), f * (x - ORIGIN) / S]


def _printed(F: Array, mode: Array, scale: Array, *rest: Array) -> Columns:
    return F, np.exp(-np.exp((mode - ORIGIN) / scale)), np.exp(-1 / scale), *rest


def _mode_and_scale(F: Array, A: Array, B: Array, *rest: Array) -> Columns:
    scale = -1 / np.log(B)
    return F, ORIGIN + scale * np.log(-np.log(A)), scale, *rest


def _guesses(moments: ScheduleMoments) -> Iterable[Columns]:
    """The Gumbel curve with the data's mean and sd, and a wider one at the data's mode."""
    scale = moments.sd * np.sqrt(6) / np.pi
    return [
        _printed(moments.total, moments.mean - 0.577 * scale, scale),
        _printed(moments.total, moments.mode, 1.3 * scale),
    ]


def _with_drift(optima: Array, _: ScheduleBatch) -> Array:
    """Makeham starts: the Gompertz fit itself, and one with S < 1, set by judgement."""
    F, A, B = columns_of(optima)
    return side_by_side([(F, A, B, 1.0), (2.5 * F, A**1.6, B**0.75, 0.975)])


SHARED = (
    Parameter("A", "Share of F reached by age 24", 1e-100, 0.9999, (1e-300, 1)),
    Parameter("B", "Spread: nearer 1 is wider", 0.3, 0.99, (1e-9, 1)),
)
GOMPERTZ = Curve(
    "gompertz",
    "Gompertz",
    "cumulated fertility is F A^(B^(x - 24))",
    "Murphy and Nagnur 1972; Kosmas 2005, section 8.1",
    (level("F", "Completed fertility, which the curve nears only after age 50"), *SHARED),
    yearly_rise(gompertz_cumulative),
    from_moments(_guesses),
    reparametrisation=Reparametrisation(_mode_and_scale, _printed),
    special_estimators=("moments", "selected_points"),
)

MAKEHAM = Curve(
    "makeham",
    "Makeham",
    "cumulated fertility is F S^(x - 24) A^(B^(x - 24))",
    "Murphy and Nagnur 1972; Kosmas 2005, section 8.5",
    (
        level("F", "Level; not total fertility unless S is 1"),
        *SHARED,
        Parameter("S", "Yearly drift; below 1 the late rates turn negative", 0.8, 1.2, POSITIVE),
    ),
    yearly_rise(makeham_cumulative),
    nested=(Nested(GOMPERTZ, _with_drift),),
    reparametrisation=Reparametrisation(_mode_and_scale, _printed),
    can_be_negative=True,
)
