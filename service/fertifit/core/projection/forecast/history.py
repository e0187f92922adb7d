"""Schedules of several years, brought to common single ages, with a measure of their noise.

Groups are split by core.split. A missing rate is interpolated over the years, or over the ages if
no year has it. Sampling noise is kept as an effective number of women W at each single age, so
that a rate f has the Poisson variance f / W. It comes from a survey's standard errors, from the
exposure, or else from the roughness of the rates.
"""

from dataclasses import dataclass

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask, interpolated
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import AgeGroups, Schedule, age_ranges, women_implied
from fertifit.core.smoothing import Record, common_groups, without_false_figures
from fertifit.core.split import convert_age_definition, single_ages


@dataclass(frozen=True)
class History:
    """Rates by year and single age.

    Attributes:
        years: Ascending, and not always consecutive.
        groups: The caller's latest age groups, with any gaps filled.
        singles: The rates, as (years, single ages).
        given: Which of them are not interpolated.
        women: The effective women at each single age, as (years,).
        surveyed: Which years have standard errors, and so are estimates and not counts.
        one_order: Whether the rates are of some birth orders only.
        open_ends: Those of the latest schedule.
    """

    years: Indices
    groups: AgeGroups
    singles: Array
    given: Mask
    women: Array
    surveyed: Mask
    one_order: bool = False
    notices: tuple[Notice, ...] = ()
    open_ends: tuple[bool, bool] = (False, False)

    @property
    def rates(self) -> Array:
        """The rates as (years, groups)."""
        return self.groups.row_means(self.singles)

    def at(self, years: Array) -> Array:
        """Single-age rates, linear between the years observed and constant beyond them."""
        return interpolated(years, self.years, self.singles)

    def survey_dispersion(self, years: Array | Indices) -> Array:
        """A surveyed rate's variance over the rate, 1 / W, for any years; 0 if counted."""
        return np.asarray(np.interp(years, self.years, self.surveyed / self.women))

    def yearly(self, values: Array, window: int) -> Array:
        """One line for each of the last `window` calendar years, NaN where there is no schedule."""
        table = np.full((window, *values.shape[1:]), np.nan)
        places = self.years - self.years[-1] + window - 1
        table[places[places >= 0]] = values[places >= 0]
        return table


def recorded_years(schedules: dict[int, Schedule]) -> tuple[dict[int, Schedule], list[Notice]]:
    """Without the figures that cannot be true. A forecast would follow them."""
    records, doubts = without_false_figures([Record(0, *pair) for pair in schedules.items()])
    kept = {year: schedule for _, year, schedule in records if not schedule.is_blank}
    if not doubts:
        return kept, []
    reasons = {records[doubt.line].year: doubt.reason for doubt in doubts}
    others = sorted(reasons)[:-1]
    message = f"In {max(reasons)}: {reasons[max(reasons)]}"
    message += f" Figures of {age_ranges(others)} were also taken as missing." if others else ""
    return kept, [Notice(Code.SCHEDULES_LEFT_OUT, message)]


def history_of(schedules: dict[int, Schedule], one_order: bool = False) -> History:
    """The history of schedules keyed by year, in the age definition of the latest."""
    years = np.array(sorted(schedules))
    ordered = [schedules[year] for year in years]
    definition = ordered[-1].groups.age_definition
    alike = [schedule for schedule in ordered if schedule.groups.age_definition == definition]
    groups = common_groups([schedule.groups for schedule in reversed(alike)])
    ages = groups.single_years
    singles, filled = np.zeros((2, len(years), len(ages)))
    for place, schedule in enumerate(ordered):
        checkpoint()
        singles[place], filled[place] = on_ages(schedule, groups)

    notices = []
    if (missing := np.isnan(singles)).any():
        over_years = interpolated(years, years, singles)
        singles = np.where(np.isnan(over_years), filled, over_years)
        when = f" in {age_ranges(years[missing.any(axis=1)].tolist())}" * (len(years) > 1)
        message = (
            f"The rates at ages {age_ranges(ages[missing.any(axis=0)].tolist())} are missing{when} "
            "and were interpolated. Supply them, with rate 0 where there were no births."
        )
        notices.append(Notice(Code.RATES_INTERPOLATED, message))
    if len(alike) < len(ordered):
        message = (
            "Some schedules were converted to the age definition of the latest one, "
            f"`{definition}`."
        )
        notices.append(Notice(Code.AGES_CONVERTED, f"{message} Check each `age_definition`."))
    women = np.array([effective_women(schedule) for schedule in ordered])
    if np.isnan(women).any():
        women[np.isnan(women)] = women_implied(years, groups, groups.row_means(singles))
    surveyed = np.array([schedule.standard_errors is not None for schedule in ordered])
    ends = ordered[-1].open_ends
    return History(
        years, groups, singles, ~missing, women, surveyed, one_order, tuple(notices), ends
    )


def on_ages(schedule: Schedule, groups: AgeGroups) -> tuple[Array, Array]:
    """The rates at the single years of `groups`: with NaN in the gaps, and interpolated."""
    covered = schedule.groups.single_years
    if schedule.groups.age_definition != groups.age_definition:
        schedule = convert_age_definition(schedule, groups.age_definition)
        covered = schedule.groups.single_years
    elif len(schedule.groups) < len(schedule.groups.span):
        schedule = single_ages(schedule)
    ages = groups.single_years
    filled = np.interp(ages, schedule.groups.ages, schedule.rates, left=0, right=0)
    return np.where(np.isin(ages, covered), filled, np.nan), filled


def effective_women(schedule: Schedule) -> float:
    """The harmonic mean of the women per single age, weighted by fertility; NaN if unknown.

    Total fertility over it is the total's sampling variance, from counts or from standard errors.
    """
    if (women := schedule.effective_exposure) is None:
        return np.nan
    groups = schedule.groups
    weights = (schedule.rates + 1e-6) * groups.width
    return float(1 / np.average(groups.width / women, weights=weights))
