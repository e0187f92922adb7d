"""What each learned constant means. Their values are in `learned`.

benchmarks/tune_projections.py chooses them, within limits that it sets. Those of the level and the
pattern minimise past forecast errors relative to frozen rates. Those of the errors maximise the
likelihood of past errors, and are then scaled so that 95% intervals cover 95% of them.
"""

from typing import NamedTuple


class LevelConstants(NamedTuple):
    """For the logarithm of total fertility; see `forecast.extrapolation` for the equations.

    Attributes:
        level_shock_sd: The standard deviation of the yearly shocks to the level, in the filter.
        gain: Multiplies the filtered slope.
        cap: The most that the slope may then be, a year.
        damping: The share of the slope that is left after each year.
        transition_gain, transition_cap, transition_damping: The same for a fall from a high level.
        pull: The share of the gap to `norm` that closes each year, under full postponement.
        norm: The total fertility that postponing populations tend towards.
    """

    level_shock_sd: float
    gain: float
    cap: float
    damping: float
    transition_gain: float
    transition_cap: float
    transition_damping: float
    pull: float
    norm: float


class PatternConstants(NamedTuple):
    """For the logarithm of each age's share; see `forecast.extrapolation` for the equations.

    Attributes:
        slope_sd, level_shock_sd: The filter's dynamics.
        bandwidth: The standard deviation, in years of age, of the kernel that smooths the shares.
        gain, cap, damping: As for the level.
        ageing: The years of age by which a slope moves up each year.
        pull: The yearly rate of approach to the late pattern, under full postponement.
        late_mean, late_sd: That pattern is a normal curve with this mean, at least, and this
            standard deviation.
    """

    slope_sd: float
    level_shock_sd: float
    bandwidth: float
    gain: float
    cap: float
    damping: float
    ageing: float
    pull: float
    late_mean: float
    late_sd: float


class ErrorConstants(NamedTuple):
    """The scale of an error after h years is `first_year` (h / (1 + h / `levelling`))^`power`.

    It grows with the history's own volatility, to the power `volatility_power`.
    """

    first_year: float
    power: float
    levelling: float
    volatility_power: float
