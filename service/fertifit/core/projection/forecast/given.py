"""Future rates that the caller gives, such as another body's assumptions.

Each age's rate is linear between the years given, and held after the last. Before the first, it
runs in a straight line from a base or a history that has a year, or else is held.
"""

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.projection.forecast.history import History
from fertifit.core.projection.forecast.rate_forecast import RateForecast, check_age_range


def given_rates(given: History, years: Array, past: RateForecast | None) -> RateForecast:
    """The rates of `years`. `past` is what a base or a history gives, if there is one."""
    groups, first = given.groups, int(given.years[0])
    if not given.singles.any():
        raise InputError("All rates are 0, so there is nothing to project.")
    singles, early = given.at(years), years < first
    notices = [*given.notices, *check_age_range(groups, given.rates.mean(axis=0), given.open_ends)]
    if past is None or past.origin is None or past.origin_rates is None or past.origin >= first:
        if early.any():
            message = (
                f"The years before {first} were given the `rates` of {first}. Add those of "
                f"{years[0]:.0f}."
            )
            notices.append(Notice(Code.ASSUMPTIONS_START_LATE, message))
        return RateForecast(groups, singles, tuple(notices))

    start, *known = (
        np.interp(groups.midpoints, past.groups.midpoints, line, left=0, right=0)
        for line in (past.origin_rates, *past.singles)
    )
    progress = ((years - past.origin) / (first - past.origin))[:, None]
    bridge = np.where(progress > 0, start + progress * (given.singles[0] - start), known)
    singles[early] = bridge[early]
    if (early & (years > past.origin)).any():
        message = (
            f"Up to {first}, each age's rate ran in a straight line from that of {past.origin}. "
            f"Add the `rates` of {past.origin + 1} to choose otherwise."
        )
        notices.append(Notice(Code.ASSUMPTIONS_BRIDGED, message))
    return RateForecast(groups, singles, tuple(notices), past.origin, start)
