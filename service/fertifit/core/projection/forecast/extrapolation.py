"""The level and age pattern of a history, carried forward by damped trends.

The method is this project's own; docs/projections.md gives its record. Rates are total fertility
times each age's share, and the two are forecast apart. Names in backticks are learned constants.

Level. `trend.filter_trend` gives the level l(0) and slope b of ln TFR. For h = 1, 2, ...:

    b(0) = capped(`gain` b, `cap`),    b(h) = `damping` b(h - 1)
    k(h) = `pull` P (1 - a³) (1 - PULL_ONSET^h) G(h - 1),    G(h) = G(h - 1) - k(h)
    l(h) = l(h - 1) + b(h) + k(h)
    ln TFR(h) = l(h) + NOISE_FADE^h (last ln TFR observed - l(0))

G(0) is the gap ln `norm` - l(0), P is `postponement`, and a, from 0 to 1, is how steadily the level
has been moving away from the norm. For a fall from a high level, the gain, cap and damping are
blended with their `transition_` values.

Pattern. The same filter gives the level l(x) and slope b(x) of each age's smoothed log share:

    trend(h, x) = Σ_{j = 1..h} `gain` `damping`^j capped(b(x - `ageing` j), `cap`)
    D(h) = 1 - exp(-`pull` P h)
    share(h, x) ∝ start(h, x) exp((1 - D) trend(h, x) + D (ln late(x) - l(x)))

where start is `starting_shares`, and late is a normal curve of late childbearing.

Shapes: rates are (years, ..., ages), and forecasts are (horizons, ...) or (horizons, ..., ages).
The middle axes hold many populations at once, which is how the constants are tuned.
"""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.projection.constants import LevelConstants, PatternConstants
from fertifit.core.projection.figures import normalised
from fertifit.core.projection.forecast.history import History
from fertifit.core.projection.forecast.trend import Dynamics, age_kernel, capped, filter_trend

# The constants below were set by judgement; no script tunes them.

# The last year and the 25 before it. Earlier years say little of the present trend.
WINDOW_YEARS = 26
# The share of the last year's sampling noise that is kept each year, so that nothing jumps.
NOISE_FADE = 0.7
# Added to shares, to keep their logarithms finite and the trends of near-empty ages small.
SHARE_FLOOR = 2e-4
# The filters' persistence of slopes, and the standard deviation of the slope of ln TFR.
SLOPE_PERSISTENCE, LEVEL_SLOPE_SD = 0.9, 0.015
# For the mean age, in years. Its sampling variance is a typical variance of age over the births.
MEAN_AGE_DYNAMICS = Dynamics(slope_sd=0.1, persistence=0.95, level_shock_sd=0.08)
TYPICAL_AGE_VARIANCE = 30
# For the starting shares, in relative terms, at an age that holds one in `TYPICAL_AGES` births.
SHARE_DYNAMICS = Dynamics(slope_sd=0.02, persistence=SLOPE_PERSISTENCE, level_shock_sd=0.02)
TYPICAL_AGES = 20
# The penalty on their third differences, for each unit of relative variance.
ROUGHNESS_PENALTY = 500
# The bandwidth, in years of age, of the kernel that reads slopes between whole ages.
AGEING_BANDWIDTH = 0.7
# The rise in mean age, in years a year, at which P reaches tanh(1) = 0.76.
POSTPONING = 0.03
# Below the first total a population is past its fertility transition; above the second, within it.
LOW_FERTILITY, HIGH_FERTILITY = 1.8, 3.0
# The limit on G(0), so that a population far from the norm is drawn only part of the way.
LARGEST_GAP_TO_NORM = 0.3
# The pull on the level has 1 - PULL_ONSET^h of its full strength in year h.
PULL_ONSET = 0.8
# The years over which the steadiness of the level's movement is measured.
STEADY_YEARS = 16


class HistoryWindow(NamedTuple):
    """The last `WINDOW_YEARS` calendar years of a history, NaN in years without data.

    Rates are (years, ..., ages), at the exact `ages`, and effective women are (years, ...).
    """

    ages: Array
    rates: Array
    women: Array
    one_order: bool = False

    @staticmethod
    def of(history: History) -> "HistoryWindow":
        """The window that ends in the history's last year."""
        rates, women = (
            history.yearly(table, WINDOW_YEARS) for table in (history.singles, history.women)
        )
        return HistoryWindow(history.groups.midpoints, rates, women, history.one_order)

    @property
    def births(self) -> Array:
        """Each year's births, whose inverse is the sampling variance of ln TFR.

        They are expected, not observed, so that a year without births has a finite variance.
        """
        usual = np.nanmean(self.rates.sum(axis=-1), axis=0)
        return np.asarray(self.women * usual + 0.5)

    @property
    def log_totals(self) -> Array:
        """ln TFR. A year without births counts as half a birth, and at least 5% of the mean."""
        totals = self.rates.sum(axis=-1)
        usual = np.nanmean(totals, axis=0)
        empty = usual * np.maximum(0.5 / self.births, 0.05)
        return np.asarray(np.log(np.where(totals == 0, empty, totals) + 1e-300))

    @property
    def shares(self) -> Array:
        """Each age's share of its year's total; NaN in a year without births."""
        totals = self.rates.sum(axis=-1, keepdims=True)
        return np.asarray(self.rates / np.where(totals > 0, totals, np.nan))


def _in_transition(log_total: Array) -> Array:
    """0 up to `LOW_FERTILITY`, 1 from `HIGH_FERTILITY`, and linear in ln TFR between."""
    low, high = np.log([LOW_FERTILITY, HIGH_FERTILITY])
    return np.asarray(np.clip((log_total - low) / (high - low), 0, 1))


def postponement(window: HistoryWindow) -> Array:
    """P, from 0 to 1: tanh(rise in mean age / `POSTPONING`) at low fertility, and 0 at high.

    It weights the pull towards the long-run level and the late pattern, so a history that stands
    still is projected to stand still. Neither applies to a single birth order, whose P is 0.
    """
    trend = filter_trend(
        window.shares @ window.ages, TYPICAL_AGE_VARIANCE / window.births, MEAN_AGE_DYNAMICS
    )
    rising = np.tanh(np.maximum(trend.slope, 0) / POSTPONING)
    return np.asarray(rising * (1 - _in_transition(window.log_totals[-1])) * (not window.one_order))


def _steadiness(values: Array) -> Array:
    """Net change over the sum of all changes: 1 for an unbroken rise, -1 for an unbroken fall."""
    previous, net, absolute = values[0], 0.0, 1e-9
    for value in values[1:]:
        change = np.nan_to_num(value - previous)
        net, absolute = net + change, absolute + np.abs(change)
        previous = np.where(np.isnan(value), previous, value)
    return np.asarray(net / absolute)


def future_totals(
    window: HistoryWindow, horizon: int, constants: LevelConstants
) -> tuple[Array, Array]:
    """Total fertility 1 to `horizon` years on, and the variance of the log level it starts from."""
    dynamics = Dynamics(LEVEL_SLOPE_SD, SLOPE_PERSISTENCE, constants.level_shock_sd)
    level, slope, variance = filter_trend(window.log_totals, 1 / window.births, dynamics)
    noise = window.log_totals[-1] - level
    # A fall from a high level goes on for decades; other movements are over in a few years.
    falling = _in_transition(level) * (slope < 0)
    in_transition = capped(constants.transition_gain * slope, constants.transition_cap)
    slope = falling * in_transition + (1 - falling) * capped(constants.gain * slope, constants.cap)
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
    """The last pattern observed, giving way to a smoothed one as the horizon grows.

    start(h) = s + NOISE_FADE^h (last - s). The pattern s is filtered over the years, and its square
    roots are then smoothed over age by a penalty on third differences that grows with the noise.
    """
    shares, births = window.shares, window.births[..., None]
    level, _, variance = filter_trend(shares, TYPICAL_AGES / births, SHARE_DYNAMICS)
    roots, count = np.sqrt(np.maximum(level, 0)), len(window.ages)
    differences = np.diff(np.eye(count), min(3, count), axis=0)
    eigenvalues, eigenvectors = np.linalg.eigh(differences.T @ differences)
    smoothed = (
        (roots @ eigenvectors) / (1 + ROUGHNESS_PENALTY * variance * np.maximum(eigenvalues, 0))
    ) @ eigenvectors.T
    smoothed = normalised(np.maximum(smoothed, 0) ** 2 * (np.nansum(shares, axis=0) > 0))
    last = np.where(np.isnan(shares[-1]), smoothed, shares[-1])
    return np.asarray(smoothed + np.multiply.outer(NOISE_FADE**horizons, last - smoothed))


def future_shares(window: HistoryWindow, horizons: Array, constants: PatternConstants) -> Array:
    """The age pattern after each horizon, in whole years from 1."""
    ages, smooth = window.ages, age_kernel(window.ages, window.ages, constants.bandwidth).T
    shares = window.shares @ smooth
    births = window.births[..., None]
    usual = np.nanmean(shares, axis=0)
    floor = SHARE_FLOOR + 0.1 / np.nanmean(births, axis=0)
    # The Poisson variance of a log share; a Gaussian kernel pools 2 √π bandwidth years of age.
    noise = 1 / (2 * np.sqrt(np.pi) * constants.bandwidth * births * (usual + floor))
    dynamics = Dynamics(constants.slope_sd, SLOPE_PERSISTENCE, constants.level_shock_sd)
    level, slope, _ = filter_trend(np.log(shares + floor), noise, dynamics)

    # A change among the young moves on to older ages with the women who made it.
    years = np.arange(1, int(horizons.max()) + 1)
    sources = age_kernel(ages, ages - constants.ageing * years[:, None], AGEING_BANDWIDTH)
    weights = constants.gain * constants.damping**years
    carried = np.cumsum(weights[:, None, None] * sources, axis=0)[horizons.astype(int) - 1]
    change = np.einsum("hab,...b->h...a", carried, capped(slope, constants.cap), optimize=True)

    mean = normalised(np.exp(level)) @ ages
    # A soft maximum: a population that is already later than `late_mean` is not pulled back.
    centre = np.logaddexp(constants.late_mean, mean)[..., None]
    late = normalised(np.exp(-0.5 * ((ages - centre) / constants.late_sd) ** 2)) @ smooth
    pull = constants.pull * postponement(window)
    late_weight = -np.expm1(-np.multiply.outer(horizons, pull))[..., None]
    change = (1 - late_weight) * change + late_weight * (np.log(late + floor) - level)
    return normalised(starting_shares(window, horizons) * np.exp(change))
