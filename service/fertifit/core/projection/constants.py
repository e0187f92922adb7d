"""What each learned constant means. Their values are in `learned`."""

from typing import NamedTuple


class LevelConstants(NamedTuple):
    """For the logarithm of total fertility.

    The filtered slope is multiplied by `gain`, capped, and shrinks by `damping` a year; a fall from
    a high level has its own three. Under postponement, `pull` of the gap to `norm` closes a year.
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
    """For the logarithm of each age's share, smoothed over `bandwidth` years of age.

    Slopes move up the ages by `ageing` a year. Under postponement, `pull` of the gap to a bell at
    `late_mean`, or later for a population that is already there, closes a year.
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
