"""The second, early hump that Chandola, Coleman and Hiorns found in British and Irish fertility."""

from typing import NamedTuple

import numpy as np

from fertifit.core.curves.hadwiger import HADWIGER_MIXTURE
from fertifit.core.curves.peristera_kostaki import MODEL_2
from fertifit.core.fitting import humps
from fertifit.core.fitting.indicators import components
from fertifit.core.fitting.search import Search

MIXTURES = (HADWIGER_MIXTURE, MODEL_2)
LEAST_ROWS = 12
LATEST_EARLY_MODE = 24.5
LEAST_SEPARATION = 5.0
SHARES = (0.03, 0.7)


class EarlyHump(NamedTuple):
    detected: bool
    reason: str
    age: float | None = None
    share: float | None = None
    model: str | None = None


def find_early_hump(plain: Search) -> EarlyHump:
    """On a search of one schedule."""
    layout = plain.stack.layout
    ages = layout.midpoints
    if len(layout) < LEAST_ROWS or ages[0] > 18 or ages[-1] < 33:
        return EarlyHump(
            False, "It cannot be judged: that takes single ages from 17 to 33 or more."
        )
    with np.errstate(all="ignore"):
        for curve in sorted(MIXTURES, key=lambda curve: plain.by_default(curve).cost[0, 0]):
            parameters = plain.by_default(curve).parameters[:, 0]
            fitted = curve.row_rates(layout, parameters)
            (early, _), (late, _) = components(curve, layout, parameters)
            age, share = float(early[0, 2]), float(early[0, 0] / (early[0, 0] + late[0, 0]))
            if (
                age <= LATEST_EARLY_MODE
                and late[0, 2] - age >= LEAST_SEPARATION
                and SHARES[0] <= share <= SHARES[1]
                and humps.has_two_humps(curve, parameters, fitted, plain)[0]
            ):
                reason = (
                    f"An early hump at age {age:.1f}, with {share:.0%} of fertility, dents the "
                    "curve, and no single hump fits nearly as well."
                )
                return EarlyHump(True, reason, age, share, curve.name)
    return EarlyHump(
        False, "No early component both dents the curve and fits clearly better than one hump."
    )
