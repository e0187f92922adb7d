"""Bounded nonlinear least squares on a batch of problems. It knows nothing of fertility."""

from fertifit.core.solver.levenberg_marquardt import Linearised, Settings, Solution, solve
from fertifit.core.solver.region import Gap, Region

__all__ = ["Gap", "Linearised", "Region", "Settings", "Solution", "solve"]
