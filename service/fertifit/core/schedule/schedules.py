"""Observed fertility by age: one schedule, or a batch of them as arrays."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.notices import Notice
from fertifit.core.schedule.age_groups import AgeGroups
from fertifit.core.schedule.heaped import STATED_RATE, covariance_of_logs
from fertifit.core.schedule.incomplete import covariance_of_births

_OPTIONAL_COLUMNS = ("exposure", "weights", "standard_errors", "incomplete", "heaping")
# With fewer rows than this, a smooth curve can pass through them all and hide their noise. Set by
# judgement, between five-year groups and single ages.
ROWS_THAT_SHOW_NOISE = 15


@dataclass(frozen=True)
class Schedule:
    """Rates per woman by age group. `exposure` is there when every row has counts."""

    groups: AgeGroups
    rates: Array
    exposure: Array | None = None
    weights: Array | None = None
    notices: tuple[Notice, ...] = ()
    standard_errors: Array | None = field(default=None, kw_only=True)
    """Of the rates, from a survey. Where they are given, they are the noise, counts or none."""
    incomplete: Array | None = field(default=None, kw_only=True)
    """If some births were filled in: (rows, the columns that the module `incomplete` names)."""
    heaping: Array | None = field(default=None, kw_only=True)
    """If age heaping was taken out: (rows, the columns that the module `heaped` names)."""
    open_ends: tuple[bool, bool] = field(default=(False, False), kw_only=True)
    """Whether the first and the last group hold the births beyond them too."""
    reach: tuple[int, int] | None = field(default=None, kw_only=True)
    """The first and the last age of the whole schedule, if rows at its ends had no figures."""

    def select(self, rows: Indices) -> "Schedule":
        """Some of the rows, with all that is said of the whole schedule."""
        columns = {name: getattr(self, name) for name in ("rates", *_OPTIONAL_COLUMNS)}
        kept = {name: column[rows] for name, column in columns.items() if column is not None}
        return replace(self, groups=self.groups.select(rows), **kept)

    def with_missing_ends(self) -> "Schedule":
        """For work that estimates missing ages: the span of its groups is the whole schedule."""
        if self.reach is None:
            return self
        return replace(self, groups=replace(self.groups, reach=self.reach))

    @property
    def stated_rates(self) -> Array:
        """With any age heaping that they came with."""
        return self.rates if self.heaping is None else self.heaping[:, STATED_RATE]

    @property
    def total(self) -> float:
        """Total fertility over the rows."""
        return float((self.rates * self.groups.width).sum())

    @property
    def is_blank(self) -> bool:
        """Whether every rate is NaN, as in a year that is to be estimated from the others."""
        return bool(np.isnan(self.rates).all())

    @cached_property
    def effective_exposure(self) -> Array | None:
        """The woman-years whose Poisson births would be as noisy as the rates; None if unknown."""
        if self.standard_errors is None:
            return self.exposure
        return survey_exposure(self.groups, self.rates, self.standard_errors)


@dataclass(frozen=True)
class ScheduleBatch:
    """Schedules with the same age groups, as arrays of shape (schedules, rows)."""

    groups: AgeGroups
    rates: Array
    exposure: Array | None = None
    weights: Array | None = None
    standard_errors: Array | None = None
    incomplete: Array | None = None
    heaping: Array | None = None

    @staticmethod
    def of(schedules: Sequence[Schedule]) -> "ScheduleBatch":
        """The schedules must be `alike`."""
        columns = ([getattr(s, name) for s in schedules] for name in _OPTIONAL_COLUMNS)
        stacked = (None if column[0] is None else np.array(column) for column in columns)
        return ScheduleBatch(schedules[0].groups, np.array([s.rates for s in schedules]), *stacked)

    def __len__(self) -> int:
        return len(self.rates)

    def take(self, schedules: Indices | slice) -> "ScheduleBatch":
        columns = (getattr(self, name) for name in _OPTIONAL_COLUMNS)
        taken = (None if column is None else column[schedules] for column in columns)
        return ScheduleBatch(self.groups, self.rates[schedules], *taken)

    @cached_property
    def effective_exposure(self) -> Array | None:
        """As that of a `Schedule`."""
        if self.standard_errors is None:
            return self.exposure
        pairs = zip(self.rates, self.standard_errors, strict=True)
        return np.array([survey_exposure(self.groups, *pair) for pair in pairs])

    @property
    def as_stated(self) -> "ScheduleBatch":
        """With any age heaping that its rates came with."""
        if self.heaping is None:
            return self
        return replace(self, rates=self.heaping[..., STATED_RATE], heaping=None)

    @cached_property
    def filled_in(self) -> Array | None:
        """The covariance of the rates that comes of preparing them: (schedules, rows, rows)."""
        parts = []
        if self.incomplete is not None and self.exposure is not None:
            women = self.exposure[..., None]
            parts.append(covariance_of_births(self.incomplete) / women / women.mT)
        if self.heaping is not None:
            rates = self.rates[..., None]
            parts.append(covariance_of_logs(self.heaping) * rates * rates.mT)
        return np.sum(parts, axis=0) if parts else None

    @property
    def hides_noise(self) -> bool:
        """Whether it has a few rates and nothing else, which cannot show how noisy they are."""
        return self.effective_exposure is None and len(self.groups) < ROWS_THAT_SHOW_NOISE


def alike(schedules: Sequence[Schedule]) -> list[list[int]]:
    """The places of the schedules that can share a batch: same groups, same kinds of data."""
    places = defaultdict(list)
    for place, s in enumerate(schedules):
        weighted_rows = None if s.weights is None else int((s.weights > 0).sum())
        filled = tuple(None if each is None else each.shape for each in (s.incomplete, s.heaping))
        kinds = s.exposure is None, s.standard_errors is None, weighted_rows, filled
        places[s.groups, kinds].append(place)
    return list(places.values())


def survey_exposure(groups: AgeGroups, rates: Array, errors: Array) -> Array:
    """rate / error², for a rate of at least one error, as one birth would give.

    An error of 0 or NaN tells nothing of the sample's size, which is then taken from the
    neighbouring ages. At least one error must be positive.
    """
    known = errors > 0
    women = np.maximum(rates, errors)[known] / errors[known] ** 2
    per_year = np.interp(groups.centres, groups.centres[known], women / groups.width[known])
    return np.asarray(per_year * groups.width)
