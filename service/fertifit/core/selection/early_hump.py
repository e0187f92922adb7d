"""The second, early hump of British and Irish fertility (Chandola, Coleman and Hiorns 1999).

Two mixtures are fitted, and each is put to the test of `core.fitting.humps`.
"""

from typing import NamedTuple

import numpy as np

from fertifit.core.curves import BETA, HADWIGER_MIXTURE, MODEL_2
from fertifit.core.fitting import SINGLE_HUMPS, Search, find_humps

MIXTURES = (HADWIGER_MIXTURE, MODEL_2)
# Twice a mixture's six parameters.
LEAST_ROWS = 12


class EarlyHump(NamedTuple):
    detected: bool
    reason: str
    age: float | None = None
    share: float | None = None
    model: str | None = None


def find_early_humps(unweighted: Search) -> list[EarlyHump]:
    """One verdict for each schedule. It rests on least squares, whatever curves are compared."""
    groups, count = unweighted.batch.groups, len(unweighted.batch)
    if len(groups) < LEAST_ROWS or groups.ages[0] > 18 or groups.midpoints[-1] < 33:
        reason = "It cannot be judged: that takes single ages, from 18 or less to 33 or more."
        return [EarlyHump(False, reason)] * count
    with np.errstate(all="ignore"):
        fits = [unweighted.by_default(curve) for curve in MIXTURES]
        found = [
            find_humps(curve, fit.parameters[:, 0], unweighted, (*SINGLE_HUMPS, BETA))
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
