"""Constants learned from data."""

from fertifit.core.projection.constants import ErrorConstants, LevelConstants, PatternConstants

LEVEL = LevelConstants(0.003, 1.29, 0.07, 0.56, 1.7, 0.03, 0.99, 0.012, 1.75)
PATTERN = PatternConstants(0.017, 0.008, 0.8, 0.8, 0.2, 0.92, 0.34, 0.029, 31.5, 5.5)
LEVEL_ERROR = ErrorConstants(0.02, 0.9, 20, 0.3)
PATTERN_ERROR = ErrorConstants(0.02, 0.9, 20, 0.0)
TYPICAL_SPREAD = (5.6, 0.9)
PATTERN_OF_ONE_ORDER = PatternConstants(0.034, 0.012, 2.8, 1.4, 0.06, 0.93, 0.33, 0.0, 31.5, 5.5)
COHORT_ERROR = {
    name: ErrorConstants(0.03, 0.9, 20, 0.3)
    for name in ("damped_trend", "five_year_extrapolation", "frozen_rates")
}
CURVE_ERROR = {"hadwiger": (0.5, 0.3, 0.1, 0.03, 0.01, 0.002)}
