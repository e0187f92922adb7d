"""The level and age pattern of a history, carried forward.

Every function takes years on its first axis and may take many populations at once, which is how
the constants are tuned.
"""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.projection.constants import LevelConstants, PatternConstants
from fertifit.core.projection.figures import normalised
from fertifit.core.projection.forecast.history import History
from fertifit.core.projection.forecast.trend import Dynamics, age_kernel, capped, filter_trend

WINDOW_YEARS = 26
# The share of last year's sampling noise that is still there a year on, so that nothing jumps.
NOISE_FADE = 0.7
# Keeps the logarithm of a share finite, and the trends of near-empty ages quiet.
SHARE_FLOOR = 2e-4
MEAN_AGE_DYNAMICS = Dynamics(slope_sd=0.1, persistence=0.95, level_shock_sd=0.08)
# A rise in mean age, in years a year, that counts as postponement in full swing.
POSTPONING = 0.03
# Between these totals, a population passes from after its fertility transition to within it.
LOW_FERTILITY, HIGH_FERTILITY = 1.8, 3.0
LARGEST_GAP_TO_NORM = 0.3
# The pull on the level sets in gradually, by all but this share of what is left each year.
PULL_ONSET = 0.8
STEADY_YEARS = 16


class HistoryWindow(NamedTuple):
    """Rates as (years, ..., ages) and women as (years, ...), NaN in years without data."""

    ages: Array
    rates: Array
    women: Array
    one_order: bool = False

    @staticmethod
    def of(history: History) -> "HistoryWindow":
        rates, women = (
            history.yearly(table, WINDOW_YEARS) for table in (history.singles, history.women)
        )
        return HistoryWindow(history.groups.midpoints, rates, women, history.one_order)

    @property
    def births(self) -> Array:
        """Expected, not observed, so that a year without births has a finite weight."""
        usual = np.nanmean(self.rates.sum(axis=-1), axis=0)
        return np.asarray(self.women * usual + 0.5)

    @property
    def log_totals(self) -> Array:
        totals = self.rates.sum(axis=-1)
        usual = np.nanmean(totals, axis=0)
        empty = usual * np.maximum(0.5 / self.births, 0.05)
        return np.asarray(np.log(np.where(totals == 0, empty, totals) + 1e-300))

    @property
    def shares(self) -> Array:
        totals = self.rates.sum(axis=-1, keepdims=True)
        return np.asarray(self.rates / np.where(totals > 0, totals, np.nan))


def _in_transition(log_total: Array) -> Array:
    low, high = np.log([LOW_FERTILITY, HIGH_FERTILITY])
    return np.asarray(np.clip((log_total - low) / (high - low), 0, 1))


def postponement(window: HistoryWindow) -> Array:
    """From 0 to 1: how surely births have been moving to later ages, at a low level of fertility.

    Only such populations are drawn towards the late pattern and the level where others have
    arrived. A history that stands still is therefore projected to stand still.
    """
    trend = filter_trend(window.shares @ window.ages, 30 / window.births, MEAN_AGE_DYNAMICS)
    rising = np.tanh(np.maximum(trend.slope, 0) / POSTPONING)
    return np.asarray(rising * (1 - _in_transition(window.log_totals[-1])) * (not window.one_order))


def _steadiness(values: Array) -> Array:
    """Net change over the sum of all changes: 1 for an unbroken rise, -1 for an unbroken fall."""
    previous, net, travelled = values[0], 0.0, 1e-9
    for value in values[1:]:
        change = np.nan_to_num(value - previous)
        net, travelled = net + change, travelled + np.abs(change)
        previous = np.where(np.isnan(value), previous, value)
    return np.asarray(net / travelled)


def future_totals(
    window: HistoryWindow, horizon: int, constants: LevelConstants
) -> tuple[Array, Array]:
    """Total fertility 1 to `horizon` years on, and the variance of the log level it starts from."""
    dynamics = Dynamics(0.015, 0.9, constants.level_shock_sd)
    level, slope, variance = filter_trend(window.log_totals, 1 / window.births, dynamics)
    noise = window.log_totals[-1] - level
    # A fall from a high level goes on for decades; other movements are over in a few years.
    falling = _in_transition(level) * (slope < 0)
    slope = falling * capped(constants.transition_gain * slope, constants.transition_cap) + (
        1 - falling
    ) * capped(constants.gain * slope, constants.cap)
    gap = np.clip(np.log(constants.norm) - level, -LARGEST_GAP_TO_NORM, LARGEST_GAP_TO_NORM)
    # A movement that has gone on without a break is not expected to turn round.
    against = np.maximum(-np.sign(gap) * _steadiness(window.log_totals[-STEADY_YEARS:]), 0)
    pull = constants.pull * postponement(window) * (1 - against**3)
    path = []
    for year in range(horizon):
        lasting = _in_transition(level) * (slope < 0)
        slope = slope * (
            constants.damping + (constants.transition_damping - constants.damping) * lasting
        )
        closed = gap * pull * (1 - PULL_ONSET ** (year + 1))
        level, gap = level + slope + closed, gap - closed
        path.append(level + noise * NOISE_FADE ** (year + 1))
    return np.exp(path), variance


def starting_shares(window: HistoryWindow, horizons: Array) -> Array:
    """The last pattern observed, as its sampling noise fades with the horizon."""
    shares, births = window.shares, window.births[..., None]
    # In relative terms, for an age that holds a twentieth of the births.
    level, _, variance = filter_trend(shares, 20 / births, Dynamics(0.02, 0.9, 0.02))
    roots, count = np.sqrt(np.maximum(level, 0)), len(window.ages)
    bends = np.diff(np.eye(count), min(3, count), axis=0)
    stiffness, modes = np.linalg.eigh(bends.T @ bends)
    settled = ((roots @ modes) / (1 + 500 * variance * np.maximum(stiffness, 0))) @ modes.T
    settled = normalised(np.maximum(settled, 0) ** 2 * (np.nansum(shares, axis=0) > 0))
    last = np.where(np.isnan(shares[-1]), settled, shares[-1])
    return np.asarray(settled + np.multiply.outer(NOISE_FADE**horizons, last - settled))


def future_shares(window: HistoryWindow, horizons: Array, constants: PatternConstants) -> Array:
    """The age pattern after each horizon, in whole years from 1."""
    ages, smooth = window.ages, age_kernel(window.ages, window.ages, constants.bandwidth).T
    shares = window.shares @ smooth
    births = window.births[..., None]
    usual = np.nanmean(shares, axis=0)
    floor = SHARE_FLOOR + 0.1 / np.nanmean(births, axis=0)
    noise = 1 / (2 * np.sqrt(np.pi) * constants.bandwidth * births * (usual + floor))
    dynamics = Dynamics(constants.slope_sd, 0.9, constants.level_shock_sd)
    level, slope, _ = filter_trend(np.log(shares + floor), noise, dynamics)

    # A change among the young moves on to older ages with the women who made it.
    years = np.arange(1, int(horizons.max()) + 1)
    sources = age_kernel(ages, ages - constants.ageing * years[:, None], 0.7)
    weights = constants.gain * constants.damping**years
    carried = np.cumsum(weights[:, None, None] * sources, axis=0)[horizons.astype(int) - 1]
    change = np.einsum("hab,...b->h...a", carried, capped(slope, constants.cap), optimize=True)

    mean = normalised(np.exp(level)) @ ages
    centre = np.logaddexp(constants.late_mean, mean)[..., None]
    late = normalised(np.exp(-0.5 * ((ages - centre) / constants.late_sd) ** 2)) @ smooth
    drawn = -np.expm1(-np.multiply.outer(horizons, constants.pull * postponement(window)))[
        ..., None
    ]
    change = (1 - drawn) * change + drawn * (np.log(late + floor) - level)
    return normalised(starting_shares(window, horizons) * np.exp(change))
