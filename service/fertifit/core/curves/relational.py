"""Relational curves: a standard schedule, shifted and stretched on a transformed scale.

    Y(C(x) / R) = alpha + beta Y(S(x)), f(x) = C(x + 0.5) - C(x - 0.5)

C is cumulated fertility, 0 at age 10 and R at 50, and S is the standard's cumulated share. The
relational Gompertz curve (Brass 1974; Booth 1984; Zaba 1981) has the gompit Y(p) = -ln(-ln p). The
logit form has Y(p) = ln(p / (1 - p)), by analogy, with the same standards. Ages x and parameters
broadcast as `base` describes.
"""

from collections.abc import Iterable
from functools import partial

import numpy as np
from scipy.special import expit

from fertifit.core.arrays import Array
from fertifit.core.curves.base import (
    POSITIVE,
    Columns,
    Curve,
    CurveOptions,
    Evaluation,
    Parameter,
    level,
    yearly_rise,
)
from fertifit.core.curves.standards import Standard, chosen_standard, share_of
from fertifit.core.curves.starts import ScheduleMoments, from_moments

PARAMETERS = (
    level("R"),
    Parameter("alpha", "Timing: higher is earlier than the standard", -10, 10),
    Parameter("beta", "Concentration: higher is narrower than the standard", 0.1, 10, POSITIVE),
)


def _scale(standard: Standard, logit: bool, x: Array) -> Array:
    """Y(S(x))."""
    gompits = standard.gompit_at(x)
    if not logit:
        return gompits
    log_share = -np.exp(-gompits)
    return log_share - np.log(-np.expm1(log_share))


def _cumulative(
    standard: Standard, logit: bool, x: Array, R: Array, alpha: Array, beta: Array
) -> Evaluation:
    scale = _scale(standard, logit, x)
    line = np.maximum(alpha + beta * scale, -700)
    inside = (x > 10) & (x < 50)
    share = np.where(inside, expit(line) if logit else share_of(line), x >= 50)

    def derivatives() -> list[Array]:
        by_line = inside * R * share * (1 - share if logit else np.exp(-line))
        return [share, by_line, by_line * scale]

    return R * share, derivatives


def _relational(logit: bool, options: CurveOptions) -> Curve:
    standard = chosen_standard(options, "booth")

    def guesses(moments: ScheduleMoments) -> Iterable[Columns]:
        # The standard's own spread and, by judgement, a narrower one, both placed at the mode.
        for beta in (1.0, 1.6):
            yield (
                moments.total,
                -beta * _scale(standard, logit, np.clip(moments.mode, 18, 40)),
                beta,
            )

    link = "logit" if logit else "gompertz"
    formula = (
        "cumulated fertility is R / (1 + exp(-alpha - beta logit S(x)))"
        if logit
        else "cumulated fertility is R exp(-exp(-alpha - beta Y(x))), Y = -ln(-ln S)"
    )
    return Curve(
        f"relational_{link}",
        f"Relational {'logit' if logit else 'Gompertz'}",
        f"{formula}, where S is the standard's cumulated share",
        "Brass 1974; Booth 1984; Zaba 1981",
        PARAMETERS,
        yearly_rise(partial(_cumulative, standard, logit)),
        from_moments(guesses),
        special_estimators=("moments", "selected_points"),
        has_corners=True,
        options=("standard", "standard_schedule"),
        variant=partial(_relational, logit),
        constants=standard.constants,
    )


RELATIONAL_GOMPERTZ = _relational(False, CurveOptions())
RELATIONAL_LOGIT = _relational(True, CurveOptions())
