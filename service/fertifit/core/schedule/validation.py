"""From a caller's rows to schedules: every check on the data is made, or called, here.

Schedules that list the same ages and lack the same cells are checked together, as arrays of shape
(schedules, rows). A check finds the schedules that it applies to, and is worded for those alone.
"""

from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.errors import InputError, located_at
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule.age_groups import (
    AgeDefinition,
    AgeGroups,
    checked_groups,
)
from fertifit.core.schedule.missing_ages import gap_notices, reach_of, with_widths, without_padding
from fertifit.core.schedule.schedules import Schedule, survey_exposure

# A survey's variance over that of chance in its counts. A slip of 1,000 in the unit gives 1e-6.
LEAST_DESIGN_EFFECT = 1e-4
COLUMNS = ("rate", "births", "exposure", "weight", "standard_error")
# Beyond these, squares and ratios of the figures leave the range of floating point.
SMALLEST, LARGEST = 1e-12, 1e15
# A publisher's rate may rest on a slightly different count of women than the one printed. The
# tolerance is set by judgement, and rounding is allowed for on top of it.
RATE_AGREEMENT = 0.02
# How far from 100 rounding may leave a sum of percentages, and how far is refused. By judgement.
PERCENT_ROUNDING, PERCENT_REFUSED = 0.6, 5.0
# Outside these a total is doubted, and a mean age is not that of childbearing.
PLAUSIBLE_TOTALS, PLAUSIBLE_MEAN_AGES = (0.01, 10.0), (10.0, 60.0)
# Above this a total is refused. Married Hutterite women, the usual upper limit, had about 12.
HIGHEST_TOTAL = 15.0
NO_FIGURES = "No row has data. Give `rate`, or `births` and `exposure`."


class Reading(NamedTuple):
    """How to take the figures.

    With `percent_of`, each rate is its group's percentage of that total fertility. A cohort's last
    ages may be still to come, and a birth order may have next to no births.
    """

    age_definition: AgeDefinition = "completed"
    per_1000: bool = False
    percent_of: float | None = None
    of_cohort: bool = False
    of_birth_order: bool = False


class _Findings:
    """The first fault of each schedule, and the notices of each."""

    def __init__(self, count: int) -> None:
        self.errors: dict[int, InputError] = {}
        self.notices: list[list[Notice]] = [[] for _ in range(count)]

    def check(self, applies: Mask | np.bool_ | bool, judge: Callable[[int], list[Notice]]) -> None:
        """`judge` gives the notices of the schedule at an index, or raises its fault."""
        if not np.any(applies):
            return
        for index in np.flatnonzero(np.broadcast_to(applies, len(self.notices))).tolist():
            try:
                self.notices[index] += [] if index in self.errors else judge(index)
            except InputError as error:
                self.errors[index] = error

    def refuse(self, faulty: Mask | bool, error: Callable[[int], InputError]) -> None:
        def judge(index: int) -> list[Notice]:
            raise error(index)

        self.check(faulty, judge)


def lacking(figures: Array) -> Mask:
    """For figures of shape (..., `COLUMNS`): each that is missing, and whether women are."""
    return np.concatenate([np.isnan(figures), figures[..., 2:3] < SMALLEST], axis=-1)


def build_schedules(
    ages: list[int], widths: list[int], figures: Array, reading: Reading
) -> list[Schedule | InputError]:
    """Check, sort and complete the rows. The pointers of errors are relative to each schedule.

    `figures` is (schedules, rows, `COLUMNS`), and is changed. All must be `lacking` the same, and
    percentages come one schedule at a time.
    """
    found = _Findings(len(figures))
    try:
        with np.errstate(all="ignore"):
            build = _builder(ages, widths, figures, reading, found)
    except InputError as error:
        return [found.errors.get(index, error) for index in range(len(figures))]
    return [found.errors.get(index) or build(index) for index in range(len(figures))]


def _builder(
    ages: list[int], widths: list[int], figures: Array, reading: Reading, found: _Findings
) -> Callable[[int], Schedule]:
    """What makes the schedule at an index. Raises a fault that they all share."""
    with located_at("/rows"):
        listed, order = checked_groups(ages, widths, reading.age_definition)
    listed, said = with_widths(listed)
    if reading.percent_of is not None:
        figures[0, order] = _shared_out(listed, figures[0, order], reading.percent_of, said)
    rates = _rates(figures, reading.per_1000, found)[:, order]
    sound = next((index for index in range(len(rates)) if index not in found.errors), 0)
    if (empty := np.isnan(rates[sound])).all():
        raise InputError(NO_FIGURES, "/rows")
    groups, reach, kept = listed, None, np.flatnonzero(~empty)
    if empty.any():
        names = ", ".join(listed.name(row) for row in np.flatnonzero(empty))
        message = f"Ages {names} have no rate or no women, and were left out."
        said.append(Notice(Code.ROWS_LEFT_OUT, f"{message} Supply them if they exist."))
        groups, order, rates = listed.select(kept), [order[row] for row in kept], rates[:, kept]
        reach = None if reading.of_cohort else reach_of(listed, groups)
    else:
        said += gap_notices(groups)
    found.check(bool(said), lambda _: said)
    rates = np.ascontiguousarray(rates)
    births, exposure, weights, errors = (figures[:, :, n].take(order, axis=1) for n in range(1, 5))
    women = _complete_exposure(groups, rates, births, exposure, found)
    _check_level(groups, rates, women, order, reading, found)
    errors /= 1000 if reading.per_1000 else 1
    is_survey = not np.isnan(errors[0]).all()
    found.check(is_survey, lambda n: _complete_errors(groups, rates[n], women[n], errors[n], order))
    if (unweighted := np.isnan(weights[0])).any() and not unweighted.all():
        pointers = (f"/rows/{order[row]}/weight" for row in np.flatnonzero(unweighted))
        raise InputError("Give a `weight` in every row, or in none.", *pointers)
    is_counted, is_weighted = (~np.isnan(women[:, 0])).tolist(), not unweighted.any()

    def build(index: int) -> Schedule:
        schedule = Schedule(
            groups,
            rates[index],
            women[index] if is_counted[index] else None,
            weights[index] if is_weighted else None,
            tuple(found.notices[index]),
            standard_errors=errors[index] if is_survey else None,
            reach=reach,
        )
        return without_padding(schedule, reading.of_cohort)

    return build


def _shared_out(groups: AgeGroups, table: Array, total: float, notices: list[Notice]) -> Array:
    """The table with percentages of `total` as rates. Missing ages keep what is short of 100."""
    percentages, empty = float(np.nansum(np.abs(table[:, 0]))), np.isnan(table[:, 0])
    # Less than half is no schedule with ages missing, but another unit.
    if 50 < percentages < 100 - PERCENT_ROUNDING and (empty.any() or groups.has_gaps):
        if empty.sum() == 1 and not groups.has_gaps:
            table[empty, 0] = 100 - percentages
        percentages = 100
    shared_out, said = per_percent(percentages, total)
    notices += said
    table[:, [0, 4]] *= shared_out / groups.width[:, None]
    return table


def per_percent(percentages: float, total: float) -> tuple[float, list[Notice]]:
    """The fertility that 1 per cent stands for, where all the rows add up to `percentages`."""
    if abs(percentages - 100) > PERCENT_REFUSED:
        raise InputError(
            f"The percentages add up to {percentages:.4g}, not to 100. Give every age group its "
            "share of total fertility, or correct `unit`.",
            "/unit",
        )
    message = f"The percentages add up to {percentages:.5g}, and were scaled to 100."
    is_rounding = abs(percentages - 100) <= PERCENT_ROUNDING
    advice = "" if is_rounding else " Check that no age is missing or mistyped."
    notice = Notice(Code.PERCENTS_RESCALED, message + advice, routine=bool(is_rounding))
    return total / percentages, [notice] if abs(percentages - 100) > 0.005 else []


def checked_rates(table: Array, per_1000: bool) -> Array:
    """Rates per woman from one table that starts as `COLUMNS`. Raises its first fault."""
    found = _Findings(1)
    with np.errstate(all="ignore"):
        rates: Array = _rates(table[None], per_1000, found)[0]
    if found.errors:
        raise found.errors[0]
    return rates


def _rates(figures: Array, per_1000: bool, found: _Findings) -> Array:
    """Per woman; NaN without a rate or women."""
    scale = 1000.0 if per_1000 else 1.0
    for faulty, field, detail in _faulty_cells(figures, scale):
        for index in np.flatnonzero(faulty.any(axis=1)).tolist():
            pointers = (f"/rows/{row}/{field}" for row in np.flatnonzero(faulty[index]))
            found.errors.setdefault(index, InputError(detail, *pointers))
    given, births, exposure = (figures[..., n] for n in range(3))
    rates = np.where((exposure >= SMALLEST) & (births >= 0), births / exposure, given / scale)
    return np.where(exposure < SMALLEST, np.nan, rates)


def beyond_belief(rates: Array, exposure: Array | None) -> Mask:
    """Above one birth a woman a year; by five Poisson errors, where the women are counted."""
    return rates > 1 if exposure is None else rates > 1 + np.fmax(5 / np.sqrt(exposure), 0)


def _faulty_cells(figures: Array, scale: float) -> Iterator[tuple[Mask, str, str]]:
    """Each kind of fault, with its field and remedy. Figures next to 0 become 0 on the way."""
    if ((figures < 0) | (figures > LARGEST)).any():
        for name, column in zip(COLUMNS, np.moveaxis(figures, -1, 0), strict=False):
            remedy = "Correct it, or leave it empty if it is missing."
            yield column < 0, name, f"`{name}` cannot be negative. {remedy}"
            yield column > LARGEST, name, f"`{name}` is above {LARGEST:g}. {remedy}"
    figures[figures < SMALLEST**2] = 0
    rate, births, exposure = (figures[..., n] for n in range(3))
    yield (
        (exposure < SMALLEST) & ((births > 0) | (rate > 0)),
        "exposure",
        "There are births but `exposure` is 0. Give the woman-years lived, or drop the row.",
    )
    yield (
        ~np.isnan(births) & np.isnan(rate) & np.isnan(exposure),
        "exposure",
        "There are `births` but no women. Add `exposure` (woman-years) or `rate` to the row.",
    )
    implied = scale * births / exposure
    excess = np.abs(rate - implied) - RATE_AGREEMENT * implied
    for index in np.flatnonzero((excess > 0).any(axis=1)):
        of_births = scale * _rounding(births[index]) / np.maximum(exposure[index], SMALLEST)
        # Whole births are counts, not rounded figures.
        excess[index] -= _rounding(rate[index]) + np.where(births[index] % 1 == 0, 0, of_births)
    yield (
        excess > 0,
        "rate",
        "`rate` contradicts `births` divided by `exposure`. Send only two of the three, or "
        "check `unit`: rates per 1,000 women need `per_1000`.",
    )


def _rounding(column: Array) -> float:
    """Half a unit of the last decimal that the column shows."""
    shown = [Decimal(repr(v)).normalize().as_tuple().exponent for v in column[column > 0].tolist()]
    return 0.5 * 10.0 ** min(0, *map(int, shown)) if shown else 0.0


def _complete_exposure(
    groups: AgeGroups, rates: Array, births: Array, exposure: Array, found: _Findings
) -> Array:
    """The women only weigh the rows, so any that are unknown can be taken from other ages.

    A schedule that tells of none has NaN at every age.
    """
    women = np.where(np.isnan(exposure), births / rates, exposure)
    are_known = (women >= SMALLEST) & (women <= LARGEST)
    women[~are_known] = np.nan

    def interpolate(index: int) -> list[Notice]:
        own, known = women[index], are_known[index]
        per_year = np.interp(groups.centres, groups.centres[known], (own / groups.width)[known])
        own[~known] = (per_year * groups.width)[~known]
        names = ", ".join(groups.name(row) for row in np.flatnonzero(~known))
        message = (
            f"At ages {names} the number of women is not given, so it was taken from the "
            "neighbouring ages. Give `exposure` to be exact."
        )
        return [Notice(Code.EXPOSURE_INTERPOLATED, message, routine=bool(known.mean() >= 0.5))]

    found.check(are_known.any(axis=1) & ~are_known.all(axis=1), interpolate)
    return women


def _complete_errors(
    groups: AgeGroups, rates: Array, women: Array, errors: Array, order: list[int]
) -> list[Notice]:
    """Fill in those of a survey's standard errors that are missing, from their neighbours."""
    errors[errors < SMALLEST] = 0
    if not (known := errors > 0).any():
        fault = "are all 0"
    elif (highest := np.nanmax(errors)) > 1:
        fault = f"reach {highest:.3g} births per woman a year"
    elif (errors[known] ** 2 * women[known]).sum() < LEAST_DESIGN_EFFECT * rates[known].sum():
        fault = "are over a hundred times smaller than these counts allow"
    else:
        fault = ""
    if fault:
        raise InputError(
            f"The standard errors {fault}. Give those of the rates, in the same unit, which is "
            "per woman unless you set `unit`. Or leave them out.",
            f"/rows/{order[int(np.nanargmax(errors))]}/standard_error",
        )
    message = (
        "The intervals rest on the rows' standard errors, and assume independent age groups. In a "
        "clustered sample they may be correlated, and total fertility is then less certain than "
        "stated."
    )
    notices = [Notice(Code.SURVEY_ERRORS, message)]
    if (missing := ~known & (rates > 0)).any():
        names = ", ".join(groups.name(row) for row in np.flatnonzero(missing))
        message = (
            f"Ages {names} have a rate but no standard error above 0, so one was taken from the "
            "sample size that the neighbouring ages imply. Supply it to be exact."
        )
        notices.append(Notice(Code.STANDARD_ERRORS_INTERPOLATED, message))
    errors[~known] = np.sqrt(rates / survey_exposure(groups, rates, errors))[~known]
    return notices


def _check_level(
    groups: AgeGroups,
    rates: Array,
    women: Array,
    order: list[int],
    reading: Reading,
    found: _Findings,
) -> None:
    """Catch rates in the wrong unit, and ages that are not ages."""
    plain_sum, total = rates.sum(axis=1), rates @ groups.width
    uncounted, per_1000 = np.isnan(women[:, 0]), reading.per_1000

    def too_high(index: int) -> InputError:
        row = f"/rows/{order[int(np.argmax(rates[index]))]}"
        if uncounted[index] and min(abs(plain_sum[index] - 100), abs(total[index] - 100)) < 1:
            return InputError(
                "The rates add up to 100, so they look like percentages of all births. If so, set "
                "`unit` to `percent` and give `tfr`. If they are rates per 1,000 women, set `unit` "
                "to `per_1000`.",
                row,
            )
        remedy = (
            "Check that they are yearly rates per 1,000 women, not counts."
            if per_1000
            else "If they are per 1,000 women, set `unit` to `per_1000`."
        )
        if not uncounted[index]:
            remedy = (
                f"Check that `births` and `exposure` are not swapped, or in thousands. {remedy}"
            )
        return InputError(
            f"The rates reach {rates[index].max():.4g} births per woman a year, and "
            f"{total[index]:.4g} in all, which no population has. {remedy}",
            row,
            "/unit",
        )

    found.refuse(beyond_belief(rates, women).any(axis=1) | (total > HIGHEST_TOTAL), too_high)
    mean_age = (rates * groups.width) @ groups.centres / total
    found.refuse(
        (mean_age < PLAUSIBLE_MEAN_AGES[0]) | (mean_age > PLAUSIBLE_MEAN_AGES[1]),
        lambda _: InputError(
            "The births lie outside the ages of childbearing. Give as `age` the first age of "
            "each group, in years.",
            "/rows",
        ),
    )
    lowest, highest = PLAUSIBLE_TOTALS
    if per_1000 and not reading.of_birth_order and groups.ages[0] <= 20 and groups.last_age >= 35:
        # Such rates would make an ordinary total if they were per woman, and make none as they are.
        found.refuse(
            uncounted & (1000 * total > 0.5) & (1000 * total < highest),
            lambda index: InputError(
                f"Per 1,000 women, the rates come to a total fertility of {total[index]:.3g}. If "
                "they are per woman, set `unit` to `per_woman`. If they are of one high birth "
                "order, give `birth_order`.",
                "/unit",
            ),
        )
    shares = (
        "The rates add up to 1, so they may be shares of all births. If so the shape holds "
        "but the level means nothing: multiply each by total fertility / width."
    )
    # Rates of five-year groups add up to 1 at an ordinary total of 5, but not to nine decimals.
    is_exact = (np.abs(plain_sum - 1) < 1e-9) & (np.abs(rates - rates.round(6)) > 1e-9).any(axis=-1)
    are_shares = uncounted & (is_exact | ((np.abs(plain_sum - 1) < 0.0025) & (total < 2)))
    found.check(are_shares, lambda _: [Notice(Code.RATES_LOOK_LIKE_SHARES, shares)])
    odd = "Total fertility comes to {:.3g}. Check `unit`, and that rates are yearly."
    found.check(
        ~are_shares & ((total > highest) | (per_1000 & (total > 0) & (total < lowest))),
        lambda index: [Notice(Code.IMPLAUSIBLE_LEVEL, odd.format(total[index]))],
    )
