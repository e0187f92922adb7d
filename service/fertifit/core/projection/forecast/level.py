"""Total fertility carried forward from a history.

The method is this project's own; docs/methods/accuracy-and-speed.md gives its record. Names in
backticks are learned constants. From the filtered level l of ln TFR, after h years:

    ln TFR(h) = l + momentum(h) - transition(h)

    momentum(h)   = `momentum` capped(b, FASTEST) h FADING^h
    transition(h) = capped(F (φ + φ² + ... + φ^h), G)

Momentum: b is the slope of the last year or two. Such swings are mostly shifts in the timing of
births, so they go on for a few years and then wash out.

Transition: a fall that has lasted goes on. F = capped(LASTING_GAIN max(-B, 0), `transition_cap`)
for the slope B of the last ten years or so, and G = max(l - ln `norm`, 0), softened, is the room
that is left to fall.

Low fertility is not expected to recover. That would have gained much from origins near 2000, and
lost from those of the 1980s and since 2008, and nothing in a history tells the two apart. It is
left to the interval.

Each term is continuous in the data, and 0 for a history that stands still.

Shapes: as in `window`.
"""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.projection.constants import LevelConstants
from fertifit.core.projection.forecast.trend import (
    Dynamics,
    Trend,
    capped,
    damped_years,
    filter_at_own_pace,
)
from fertifit.core.projection.forecast.window import LOW_FERTILITY, HistoryWindow

# The constants below were set by judgement; no script tunes them.

# With small shocks to the level, a change is taken for a slope at once; with large ones, only if it
# is repeated. The second persistence is the φ above.
RECENT = Dynamics(slope_sd=0.015, persistence=0.9, level_shock_sd=0.002)
LASTING = Dynamics(slope_sd=0.015, persistence=0.98, level_shock_sd=0.04)
# Past errors would favour more of both, and a shorter memory in `LASTING`. This is as much as keeps
# the forecast steady: 2% in the last year of ten or more then moves it by under 5% ten years on.
FADING, LASTING_GAIN = 0.73, 1.55
# The limit on b, a year.
FASTEST = 0.05
# G bends to 0 over about this much of ln TFR.
LEVEL_ROOM = 0.1
# A long-run level is half reached after nine years, and to within 2% after `SETTLED_YEARS`.
APPROACH_YEARS, APPROACH_POWER, SETTLED_YEARS = 12.0, 1.5, 30


def approach(horizons: Array) -> Array:
    """The share of the way to a long-run level. It sets out gently, so that nothing jumps."""
    return np.asarray(-np.expm1(-((horizons / APPROACH_YEARS) ** APPROACH_POWER)))


def present_level(window: HistoryWindow) -> Trend:
    """l and b, with the sampling variance of l."""
    return filter_at_own_pace(window.log_totals, 1 / window.births, RECENT)


def rooms(window: HistoryWindow, level: Array, total: float) -> Array:
    """How far the level l may fall, and how far it may rise, to reach a total; both softened."""
    # A single birth order does not show the level of all births, which is taken to be low.
    of_all_births = np.full_like(level, np.log(LOW_FERTILITY)) if window.one_order else level
    excess = np.multiply.outer([1, -1], of_all_births - np.log(total))
    return np.asarray(LEVEL_ROOM * np.logaddexp(0, excess / LEVEL_ROOM) + 1e-12)


def future_totals(window: HistoryWindow, horizons: Array, constants: LevelConstants) -> Array:
    """Total fertility after each horizon, in years."""
    level, slope, *_ = present_level(window)
    years = horizons.reshape(-1, *[1] * level.ndim)
    momentum = constants.momentum * capped(slope, FASTEST) * years * FADING**years

    lasting = filter_at_own_pace(window.log_totals, 1 / window.births, LASTING).slope
    fall = capped(LASTING_GAIN * np.maximum(-lasting, 0), constants.transition_cap)
    room, _ = rooms(window, level, constants.norm)
    transition = capped(fall * damped_years(years, LASTING.persistence), room)
    return np.asarray(np.exp(level + momentum - transition))
