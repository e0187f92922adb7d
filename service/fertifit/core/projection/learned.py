"""Learned constants. `python -m benchmarks.tune_projections` writes this file.

Sources: the Human Fertility Database (Max Planck Institute for Demographic Research and Vienna
Institute of Demography; CC BY 4.0) and the United Nations' World Population Prospects 2024
(CC BY 3.0 IGO). Only the tuning countries of tests/support/projection_countries.py were used.
"""

from fertifit.core.projection.constants import ErrorConstants, LevelConstants, PatternConstants

LEVEL = LevelConstants(
    level_shock_sd=0.002,
    gain=0.597,
    cap=0.0506,
    damping=0.722,
    transition_gain=2.0,
    transition_cap=0.0336,
    transition_damping=0.985,
    pull=0.05,
    norm=1.65,
)
PATTERN = PatternConstants(
    slope_sd=0.0497,
    level_shock_sd=0.0163,
    bandwidth=0.848,
    gain=0.691,
    cap=0.0783,
    damping=0.876,
    ageing=0.373,
    pull=0.0263,
    late_mean=32.5,
    late_sd=5.34,
)
PATTERN_OF_ONE_ORDER = PatternConstants(
    slope_sd=0.0216,
    level_shock_sd=0.005,
    bandwidth=2.53,
    gain=1.6,
    cap=0.0967,
    damping=0.94,
    ageing=0.326,
    pull=0.025,
    late_mean=31.0,
    late_sd=5.5,
)
LEVEL_ERROR = ErrorConstants(first_year=0.025, power=1.01, levelling=7.7, volatility_power=0.558)
PATTERN_ERROR = ErrorConstants(
    first_year=0.0203, power=1.02, levelling=60.0, volatility_power=0.429
)
TYPICAL_SPREAD = (5.94, 1.2)
