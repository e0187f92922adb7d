"""The verdict of /compare: which curve, how sure, and whether there is an early hump."""

from fertifit.core.selection.candidates import fit_candidates
from fertifit.core.selection.early_hump import find_early_humps
from fertifit.core.selection.ranking import Verdict

__all__ = ["Verdict", "find_early_humps", "fit_candidates"]
