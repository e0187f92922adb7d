"""Rates by cohort and age, from period schedules or from cohort schedules.

From periods, cohort c has at age x the rate of the year c + x: a diagonal of the Lexis diagram.
From cohorts, the latest rates at each age are lined up as if they were calendar years, so that the
same period methods can extrapolate them.
"""

from dataclasses import dataclass, replace

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask, interpolated
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.projection import WINDOW_YEARS, History, effective_women, history_of
from fertifit.core.schedule import FIRST_FERTILE_AGE, AgeGroups, Schedule, age_ranges
from fertifit.core.smoothing import common_groups

# The standard error of a run of interpolated rates, as a share of their sum. It is at least the
# first figure, and grows with each year of the run: slowly where the rates come from the years
# around, and fast where from the ages around. Chosen in `benchmarks.gaps --cohorts`.
LEAST_ERROR, OVER_YEARS, OVER_AGES = 0.04, 0.013, 0.06


@dataclass(frozen=True)
class CohortTable:
    """Single-age rates by cohort.

    Attributes:
        cohorts: Years of birth, ascending.
        rates: As (cohorts, ages); NaN after the last age at which a cohort was seen.
        observed: Which rates are data. The others are interpolated or borrowed.
        before_data: Which rates lie before a cohort's data, and are borrowed from other cohorts.
        variance: That of each cohort's sum of rates so far, from surveys and from interpolation.
        recent: The latest rates at each age, as a history for a period method to extrapolate.
        latest: The youngest cohort seen at each age.
        groupings: The age groups in which to report each cohort.
        asked_for: The first and the last cohort to report.
    """

    cohorts: Indices
    ages: AgeGroups
    rates: Array
    observed: Mask
    before_data: Mask
    variance: Array
    recent: History
    latest: Indices
    groupings: tuple[AgeGroups, ...]
    notices: tuple[Notice, ...] = ()
    asked_for: tuple[float, float] = (-np.inf, np.inf)

    @property
    def last_ages(self) -> Indices:
        """The last age at which each cohort was seen."""
        return np.asarray(self.ages.ages[0] - 1 + (~np.isnan(self.rates)).sum(axis=1))

    @property
    def wanted(self) -> Mask:
        """The cohorts that are asked for and have some data."""
        inside = (self.cohorts >= self.asked_for[0]) & (self.cohorts <= self.asked_for[1])
        return np.asarray(inside & (~self.before_data & ~np.isnan(self.rates)).any(axis=1))

    @property
    def horizons(self) -> Indices:
        """How many years past the last observation at its age each cell lies."""
        return np.asarray(self.cohorts[:, None] - self.latest)


def from_periods(history: History) -> CohortTable:
    """Read each cohort along its diagonal: year = cohort + age."""
    ages = history.groups.span
    single, first, last = ages.single_years, history.years[0], history.years[-1]
    youngest = last - min(max(single[0], FIRST_FERTILE_AGE), single[-1])
    cohorts = np.arange(first - single[-1], youngest + 2)
    years = cohorts[:, None] + single
    yearly = history.at(np.arange(first, last + 1.0))
    rates = yearly[(years - first).clip(0, last - first), np.arange(len(single))]
    rates[years > last] = np.nan
    lines = np.searchsorted(history.years, years).clip(max=len(history.years) - 1)
    observed = (history.years[lines] == years) & history.given[lines, np.arange(len(single))]
    # A survey's error stands for the years around it too.
    dispersion = history.survey_dispersion(years)
    gaps = (years >= first) & (years <= last) & ~observed & (dispersion == 0)
    variance = np.nansum(rates * dispersion, axis=1)
    variance += _variance_of_gaps(rates, gaps, OVER_YEARS, history)
    notices = []
    if absent := sorted(set(range(first, last)) - set(history.years.tolist())):
        message = (
            f"There are no schedules for {age_ranges(absent)}, so their rates were interpolated."
        )
        notices.append(Notice(Code.YEARS_INTERPOLATED, f"{message} Supply them if they exist."))
    if len(history.groups) < len(ages):
        message = (
            "Age groups were split into single ages so that cohorts can be followed, which blurs "
            "the differences between neighbouring cohorts. Give single ages if they exist."
        )
        notices.append(Notice(Code.GROUPS_SPLIT, message))
    groupings = (ages,) * len(cohorts)
    return CohortTable(
        cohorts,
        ages,
        rates,
        observed,
        years < first,
        variance,
        history,
        last - single,
        groupings,
        tuple(notices),
    )


def from_cohorts(schedules: dict[int, Schedule], one_order: bool) -> CohortTable:
    """Put cohort schedules on common single ages, with rates even within their groups.

    A gap within a cohort is interpolated over age. Ages before its first come from other
    cohorts.
    """
    cohorts = np.array(sorted(schedules))
    ordered = [schedules[cohort] for cohort in cohorts]
    groups = common_groups([schedule.groups for schedule in ordered])
    single = groups.single_years
    rates = np.full((len(cohorts), len(single)), np.nan)
    for line, schedule in zip(rates, ordered, strict=True):
        line[schedule.groups.single_years - single[0]] = schedule.groups.spread(schedule.rates)
    observed = ~np.isnan(rates)
    ends = np.array([schedule.groups.single_years[-1] for schedule in ordered])
    reached = single <= ends[:, None]
    before_data = observed.cumsum(axis=1) == 0
    gaps = reached & ~observed & ~before_data
    rates[gaps] = interpolated(single, single, rates.T).T[gaps]
    notices = []
    if gaps.any():
        message = (
            f"Cohorts {age_ranges(cohorts[gaps.any(axis=1)].tolist())} lack some ages, or have a "
            "rate of 0 between ages with many births. Those rates were interpolated. Supply them."
        )
        notices.append(Notice(Code.RATES_INTERPOLATED, message))

    if (nowhere := np.isnan(rates).all(axis=0)).any():
        raise InputError(
            f"No cohort has a rate at ages {age_ranges(single[nowhere].tolist())}. Add a cohort "
            "that has, or send the younger and the older cohorts separately.",
            "/cohorts",
        )
    latest = np.where(np.isnan(rates), cohorts[0], cohorts[:, None]).max(axis=0)
    lags = np.arange(min(WINDOW_YEARS, cohorts[-1] - cohorts[0] + 1))[::-1]
    lined_up = np.hstack(
        [interpolated(last - lags, cohorts, rates[:, [age]]) for age, last in enumerate(latest)]
    )
    rates[reached] = interpolated(cohorts, cohorts, rates)[reached]
    lines = {
        -int(lag): Schedule(groups, groups.row_means(r))
        for lag, r in zip(lags, lined_up, strict=True)
    }
    recent = history_of(lines, one_order)
    if not np.isnan(women := np.median([effective_women(schedule) for schedule in ordered])):
        recent = replace(recent, women=np.full(len(lags), women))
    variance = _variance_of_gaps(rates, gaps, OVER_AGES, recent)
    variance += [_survey_variance(schedule) for schedule in ordered]
    groupings = tuple(common_groups([schedule.groups, groups]) for schedule in ordered)
    return CohortTable(
        cohorts,
        groups.span,
        rates,
        observed,
        before_data,
        variance,
        recent,
        latest,
        groupings,
        tuple(notices),
    )


def _variance_of_gaps(rates: Array, gaps: Mask, growth: float, history: History) -> Array:
    """For each cohort. The errors of a run go together, and those of different runs do not.

    Poisson noise counts once for the births that were not seen, and once for those around them.
    """
    runs = (~gaps).cumsum(axis=1)
    variances = []
    for own, missing, run in zip(np.nan_to_num(rates), gaps, runs, strict=True):
        errors = np.maximum(LEAST_ERROR, growth * np.bincount(run, missing))
        variances.append(((errors * np.bincount(run, own * missing)) ** 2).sum())
    return np.asarray(variances + 2 * np.nansum(rates * gaps, axis=1) / np.median(history.women))


def _survey_variance(schedule: Schedule) -> float:
    errors = schedule.standard_errors
    return 0.0 if errors is None else float(np.sum((errors * schedule.groups.width) ** 2))
