"""Which curve: the ranking of several, the choice of one, and the test for an early hump."""

from fertifit.core.selection.candidates import fit_candidates
from fertifit.core.selection.choice import Chosen, fit_best, fit_named
from fertifit.core.selection.comparison import compare_curves
from fertifit.core.selection.ranking import Verdict

__all__ = ["Chosen", "Verdict", "compare_curves", "fit_best", "fit_candidates", "fit_named"]
