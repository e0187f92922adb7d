"""The standard schedule of a relational curve: Booth's, Zaba's or a caller's own.

A standard is held as gompits Y = -ln(-ln S) of its cumulated share S at exact ages 11 to 49, shape
(39) (Booth 1984; Zaba 1981). A caller's schedule, in any age groups, is brought to those ages by
monotone interpolation of its gompits against Booth's.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from fertifit.core.arrays import Array
from fertifit.core.curves.base import CurveOptions
from fertifit.core.curves.constants import BOOTH_GOMPITS, ZABA_GOMPITS
from fertifit.core.errors import InputError
from fertifit.core.schedule import Schedule

EXACT_AGES = np.arange(11, 50)
PUBLISHED = {"booth": BOOTH_GOMPITS, "zaba": ZABA_GOMPITS}
OWN_NAMES = tuple(f"standard_{age}" for age in EXACT_AGES)
# Stand-ins for shares of 0 and 1, whose gompits are infinite; near the limits of a double.
NONE, ALL = 1e-300, 1 - 1e-15


def gompit(share: Array) -> Array:
    """-ln(-ln share), kept finite."""
    return -np.log(-np.log(np.clip(share, NONE, ALL)))


def share_of(gompits: Array) -> Array:
    """The inverse of `gompit`."""
    return np.exp(-np.exp(-gompits))


@dataclass(frozen=True)
class Standard:
    """Gompits at exact ages 11 to 49. Childbearing begins at 10 and ends at 50."""

    gompits: Array
    constants: tuple[tuple[str, float], ...] = ()

    def gompit_at(self, x: Array) -> Array:
        """Linear in the gompit, except in the first and last year, where one end is infinite."""
        ends = np.interp(x, (10, 11, 49, 50), (0, *share_of(self.gompits[[0, -1]]), 1))
        return np.where((x < 11) | (x > 49), gompit(ends), np.interp(x, EXACT_AGES, self.gompits))

    def yearly_shares(self) -> Array:
        """The share of fertility at each completed age from 10 to 49."""
        return np.diff(share_of(self.gompits), prepend=0, append=1)


def chosen_standard(options: CurveOptions, default: str) -> Standard:
    """The caller's own schedule, else the standard that the options name, else `default`.

    Any but the default is recorded in `constants`, from which this function can rebuild it.
    """
    if options.standard_schedule is not None:
        return _own(_gompits_of(options.standard_schedule))
    if all(name in options.constants for name in OWN_NAMES):
        gompits = np.array([options.constants[name] for name in OWN_NAMES])
        if (np.diff(gompits) < 0).any() or np.abs(gompits).max() > 50:
            raise InputError(
                "`standard_11` to `standard_49` are gompits and must rise with age. Send them as "
                "the fit gave them.",
                "/parameters",
            )
        return _own(gompits)
    named = (name for name in PUBLISHED if options.constants.get(f"standard_{name}") == 1)
    name = options.standard or next(named, default)
    marker = () if name == default else ((f"standard_{name}", 1.0),)
    return Standard(np.array(PUBLISHED[name]), marker)


def _own(gompits: Array) -> Standard:
    return Standard(gompits, tuple(zip(OWN_NAMES, gompits.tolist(), strict=True)))


def _gompits_of(schedule: Schedule) -> Array:
    groups = schedule.groups
    ends = groups.centres + groups.width / 2
    reached = np.cumsum(schedule.rates * groups.width)
    total = np.interp(50, ends, reached)
    known = (reached > 0) & (reached < total * ALL) & (ends >= 11) & (ends <= 49)
    if groups.has_gaps or known.sum() < 3:
        raise InputError(
            "A standard must cover the ages of childbearing without gaps, with births in four "
            "rows or more.",
            "/standard_schedule/rows",
        )
    # Real schedules are nearly straight against Booth's, so interpolate on that scale.
    booth = np.array(BOOTH_GOMPITS)
    scale, observed = np.interp(ends[known], EXACT_AGES, booth), gompit(reached[known] / total)
    inside = np.clip(booth, scale[0], scale[-1])
    slope = max((observed[-1] - observed[0]) / (scale[-1] - scale[0]), 0.1)
    within = scipy.interpolate.PchipInterpolator(scale, observed)(inside)
    shares = share_of(within + slope * (booth - inside))

    # Rescale the two tails, so that the share is 0 where the first row with births begins and 1
    # where the last one ends.
    active = np.flatnonzero(schedule.rates > 0)
    span = ends[active[0]] - groups.width[active[0]], ends[active[-1]]
    outer = np.interp(span, np.arange(10, 51), (0, *shares, 1)) + np.array([-1e-15, 1e-15])
    inner = share_of(observed[[0, -1]])
    shares = np.interp(shares, (outer[0], *inner, outer[1]), (0, *inner, 1))
    return np.maximum.accumulate(gompit(shares))
