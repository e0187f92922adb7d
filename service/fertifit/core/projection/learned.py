"""Learned constants. `python -m benchmarks.tune_projections` writes this file.

Sources: the Human Fertility Database (Max Planck Institute for Demographic Research and Vienna
Institute of Demography; CC BY 4.0) and the United Nations' World Population Prospects 2024
(CC BY 3.0 IGO). Only the tuning countries of tests/support/projection_countries.py were used.
"""

from fertifit.core.projection.constants import (
    DriftConstants,
    ErrorConstants,
    LevelConstants,
    PatternConstants,
)

LEVEL = LevelConstants(momentum=0.784, transition_cap=0.0253, norm=1.97)
PATTERN = PatternConstants(
    slope_sd=0.0669,
    level_shock_sd=0.0122,
    bandwidth=1.11,
    gain=0.734,
    damping=0.876,
    ageing=0.346,
    pull=0.0212,
    late_mean=33.3,
    late_sd=5.34,
)
LEVEL_ERROR = ErrorConstants(
    first_year=0.0347, levelling=3.32, volatility_power=1.14, forgetting=0.377
)
DRIFT = DriftConstants(fall=0.161, rise=0.233, sudden=0.0791, young_age=27.2)
PATTERN_ERROR = ErrorConstants(
    first_year=0.0199, levelling=60.0, volatility_power=0.354, forgetting=0.591
)
TYPICAL_SPREAD = (5.94, 1.2)
