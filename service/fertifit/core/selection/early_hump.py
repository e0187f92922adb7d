"""The second, early hump of British and Irish fertility (Chandola, Coleman and Hiorns 1999).

Two mixtures are fitted, and the hump is detected if either passes the test of `core.fitting.humps`.
Its age and share always come from the two bells of Peristera and Kostaki (2007): a Hadwiger
component has a long right tail and takes two or three times the share, so figures from whichever
fitted better would jump from year to year. A hump that is too faint for the bells to measure does
not count.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fertifit.core.curves import BETA, HADWIGER_MIXTURE, MODEL_2
from fertifit.core.fitting import (
    LATEST_EARLY_MODE,
    LEAST_SHARE,
    SINGLE_HUMPS,
    FitSpec,
    Search,
    find_humps,
    make_spec,
)

# A little above the widest early bell of Peristera and Kostaki's Table 5.
WIDEST_EARLY_SIGMA = 4.0
BASELINES = (*SINGLE_HUMPS, BETA)
# Twice a mixture's six parameters.
LEAST_ROWS = 12


class EarlyHump(NamedTuple):
    """The verdict on one schedule. `detected` says nothing unless it was `tested`."""

    tested: bool
    detected: bool
    reason: str
    age: float | None = None
    share: float | None = None
    model: str | None = None


def find_early_humps(unweighted: Search) -> list[EarlyHump]:
    """One verdict for each schedule. It rests on least squares, whatever curves are compared."""
    groups, count = unweighted.batch.groups, len(unweighted.batch)
    if len(groups) < LEAST_ROWS or groups.ages[0] > 18 or groups.midpoints[-1] < 33:
        reason = "The test needs single ages, from 18 or younger to 33 or older."
        return [EarlyHump(False, False, reason)] * count
    with np.errstate(all="ignore"):
        hadwigers, bells = (
            find_humps(curve, unweighted.by_default(curve).parameters[:, 0], unweighted, BASELINES)
            for curve in (HADWIGER_MIXTURE, MODEL_2)
        )
        detected, measured = bells.early | hadwigers.early, bells
        if (detected & ~bells.early).any():
            early_bells = unweighted.under(_with_first_bell_early()).parameters[:, 0]
            measured = find_humps(MODEL_2, early_bells, unweighted, BASELINES)
    ages = np.where(bells.early, bells.first_age, measured.first_age).tolist()
    shares = np.where(bells.early, bells.first_share, measured.first_share)
    detected &= shares >= LEAST_SHARE
    return list(map(_verdict, detected.tolist(), ages, shares.tolist()))


def _with_first_bell_early() -> FitSpec:
    """Left free, the first bell may go and mend some other part of the schedule."""
    spec = make_spec(MODEL_2)
    upper = spec.constraints.upper.copy()
    early = {"mu1": LATEST_EARLY_MODE, "sigma1": WIDEST_EARLY_SIGMA}
    upper[[MODEL_2.names.index(name) for name in early]] = list(early.values())
    return replace(spec, constraints=replace(spec.constraints, upper=upper), constrained=True)


def _verdict(detected: bool, age: float, share: float) -> EarlyHump:
    if not detected:
        reason = "The data show no separate early hump that clearly improves the fit."
        return EarlyHump(True, False, reason)
    reason = (
        f"An early hump at age {age:.1f}, with {share:.0%} of fertility, fits clearly better than "
        "any single hump."
    )
    return EarlyHump(True, True, reason, age, share, MODEL_2.name)
