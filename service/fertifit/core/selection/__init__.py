"""Which curve: the ranking of several, the choice of one, and the test for an early hump."""

from fertifit.core.selection.candidates import fit_candidates
from fertifit.core.selection.choice import (
    BEST_PARAMETRIC,
    MOST_JUDGED,
    SMOOTHED_BY_DEFAULT,
    best_for_all,
)
from fertifit.core.selection.comparison import compare_curves
from fertifit.core.selection.ranking import Verdict

__all__ = [
    "BEST_PARAMETRIC",
    "MOST_JUDGED",
    "SMOOTHED_BY_DEFAULT",
    "Verdict",
    "best_for_all",
    "compare_curves",
    "fit_candidates",
]
