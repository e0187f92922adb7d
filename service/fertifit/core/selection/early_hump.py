"""The second, early hump that Chandola, Coleman and Hiorns found in British and Irish fertility."""

from typing import NamedTuple

import numpy as np

from fertifit.core.curves import BETA, HADWIGER_MIXTURE, MODEL_2
from fertifit.core.fitting import SINGLE_HUMPS, Search, find_humps

MIXTURES = (HADWIGER_MIXTURE, MODEL_2)
LEAST_ROWS = 12


class EarlyHump(NamedTuple):
    detected: bool
    reason: str
    age: float | None = None
    share: float | None = None
    model: str | None = None


def find_early_humps(plain: Search) -> list[EarlyHump]:
    """One verdict for each schedule. It rests on least squares, whatever curves are compared."""
    groups, count = plain.batch.groups, len(plain.batch)
    if len(groups) < LEAST_ROWS or groups.ages[0] > 18 or groups.midpoints[-1] < 33:
        reason = "It cannot be judged: that takes single ages, from 18 or less to 33 or more."
        return [EarlyHump(False, reason)] * count
    with np.errstate(all="ignore"):
        fits = [plain.by_default(curve) for curve in MIXTURES]
        found = [
            find_humps(curve, fit.parameters[:, 0], plain, (*SINGLE_HUMPS, BETA))
            for curve, fit in zip(MIXTURES, fits, strict=True)
        ]
    verdicts = []
    for index in range(count):
        closest_first = np.argsort([fit.cost[index, 0] for fit in fits])
        seen = [(MIXTURES[m].name, found[m]) for m in closest_first if found[m].early[index]]
        if not seen:
            reason = "No early component both stands apart and fits clearly better than one hump."
            verdicts.append(EarlyHump(False, reason))
            continue
        name, humps = seen[0]
        age, share = float(humps.first_age[index]), float(humps.first_share[index])
        reason = (
            f"An early hump at age {age:.1f}, with {share:.0%} of fertility, fits clearly "
            "better than any single hump."
        )
        verdicts.append(EarlyHump(True, reason, age, share, name))
    return verdicts
