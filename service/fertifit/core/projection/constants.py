"""What each learned constant means. Their values are in `learned`.

benchmarks/tune_projections.py chooses them, and fails if one ends on a limit of its search. Those
of the level and the pattern minimise past forecast errors relative to frozen rates; for totals
under 1.5, in the worst decade of origins. Those of the errors minimise the interval score.
"""

from typing import NamedTuple


class LevelConstants(NamedTuple):
    """For the logarithm of total fertility; see `forecast.level` for the equations.

    Attributes:
        momentum: Multiplies the slope of the last few years.
        transition_cap: The fastest that a lasting fall is expected to go on, a year.
        norm: The total fertility at which a lasting fall comes to rest.
    """

    momentum: float
    transition_cap: float
    norm: float


class PatternConstants(NamedTuple):
    """For the logarithm of each age's share; see `forecast.pattern` for the equations.

    Attributes:
        slope_sd, level_shock_sd: The filter's dynamics.
        bandwidth: The standard deviation, in years of age, of the kernel that smooths the shares.
        gain: Multiplies the filtered slope.
        damping: The share of the slope that is left after each year.
        ageing: The years of age by which a slope moves up each year.
        pull: The yearly rate of approach to the late pattern, under full postponement.
        late_mean, late_sd: That pattern is a normal curve with this mean, at least, and this
            standard deviation.
    """

    slope_sd: float
    level_shock_sd: float
    bandwidth: float
    gain: float
    damping: float
    ageing: float
    pull: float
    late_mean: float
    late_sd: float


class ErrorConstants(NamedTuple):
    """How the error of a forecast grows; see `forecast.error` for the equations.

    Attributes:
        first_year: Its scale at first, a year.
        levelling: The horizon at which it has half the scale that it tends to.
        volatility_power: It grows with the history's own volatility, to this power.
        forgetting: The errors after h and k > h years have the correlation (h / k) to this power.
    """

    first_year: float
    levelling: float
    volatility_power: float
    forgetting: float


class DriftConstants(NamedTuple):
    """The lopsided errors of total fertility; see `forecast.error` for the equations.

    Attributes:
        fall, rise: The scales of a lasting fall or rise in the end, as shares of the room for it.
        sudden: That of a fall by postponement at first, a year, as a share of the room to fall.
        young_age: The mean age at childbearing under which such a fall is to be feared.
    """

    fall: float
    rise: float
    sudden: float
    young_age: float
