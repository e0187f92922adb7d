"""Bounded nonlinear least squares on a batch of problems. It knows nothing of fertility.

`levenberg_marquardt` has the iteration and its equations; `constraints` has the feasible set and
the step that stays inside it.
"""

from fertifit.core.solver.constraints import Constraints, DifferenceBound
from fertifit.core.solver.levenberg_marquardt import Linearised, Settings, Solution, solve

__all__ = ["Constraints", "DifferenceBound", "Linearised", "Settings", "Solution", "solve"]
