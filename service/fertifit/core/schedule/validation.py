"""From a caller's rows to a schedule: every check on the data is made, or called, here.

A new check needs its condition in `screening` too, which passes plain schedules by the batch.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import Protocol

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


class GivenRow(Protocol):
    """A row as the wire has it."""

    age: int
    width: int
    rate: float | None
    births: float | None
    exposure: float | None
    weight: float | None
    standard_error: float | None


def build_schedule(
    rows: Sequence[GivenRow],
    age_definition: AgeDefinition = "completed",
    per_1000: bool = False,
    percent_of: float | None = None,
    *,
    of_cohort: bool = False,
    of_birth_order: bool = False,
) -> Schedule:
    """Check, sort and complete the rows. The pointers of errors are relative to the schedule.

    With `percent_of`, each rate is its group's percentage of that total fertility. A cohort's last
    ages may be still to come, and a birth order may have next to no births.
    """
    with located_at("/rows"):
        listed, order = checked_groups(
            [row.age for row in rows], [row.width for row in rows], age_definition
        )
    listed, notices = with_widths(listed)
    cells = [(r.rate, r.births, r.exposure, r.weight, r.standard_error) for r in rows]
    table = np.array(cells, dtype=float)
    if percent_of is not None:
        table[order] = _shared_out(listed, table[order], percent_of, notices)
    rates = checked_rates(table, per_1000)[order]

    if (empty := np.isnan(rates)).all():
        raise InputError("No row has data. Give `rate`, or `births` and `exposure`.", "/rows")
    groups, reach, kept = listed, None, np.flatnonzero(~empty)
    if empty.any():
        names = ", ".join(listed.name(row) for row in np.flatnonzero(empty))
        message = f"Ages {names} have no rate or no women, and were left out."
        notices.append(Notice(Code.ROWS_LEFT_OUT, f"{message} Supply them if they exist."))
        groups, order, rates = listed.select(kept), [order[row] for row in kept], rates[kept]
        reach = None if of_cohort else reach_of(listed, groups)
    else:
        notices += gap_notices(groups)

    _, births, exposure, weights, errors = table[order].T
    women = _complete_exposure(groups, rates, births, exposure, notices)
    _check_level(groups, rates, women, order, per_1000, of_birth_order, notices)
    survey = _complete_errors(groups, rates, errors / (1000 if per_1000 else 1), order, notices)
    weighted = _complete_weights(weights, order)
    schedule = Schedule(
        groups, rates, women, weighted, tuple(notices), standard_errors=survey, reach=reach
    )
    return without_padding(schedule, of_cohort)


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
    """Rates per woman from a table that starts as `COLUMNS`; NaN without a rate or women."""
    scale = 1000.0 if per_1000 else 1.0
    _check_cells(table, scale)
    given, births, exposure, *_ = table.T
    counted = exposure >= SMALLEST
    rates = np.divide(births, exposure, out=given / scale, where=counted & (births >= 0))
    rates[exposure < SMALLEST] = np.nan
    return np.asarray(rates)


def beyond_belief(rates: Array, exposure: Array | None) -> Mask:
    """Above one birth a woman a year; by five Poisson errors, where the women are counted."""
    return rates > 1 if exposure is None else rates > 1 + 5 / np.sqrt(exposure)


def _refuse(faulty: Mask, detail: str, field: str = "") -> None:
    if faulty.any():
        raise InputError(detail, *(f"/rows/{row}{field}" for row in np.flatnonzero(faulty)))


def _check_cells(table: Array, scale: float) -> None:
    if ((table < 0) | (table > LARGEST)).any():
        for name, column in zip(COLUMNS, table.T, strict=False):
            remedy = "Correct it, or send null for a missing value."
            _refuse(column < 0, f"`{name}` cannot be negative. {remedy}", f"/{name}")
            _refuse(column > LARGEST, f"`{name}` is above {LARGEST:g}. {remedy}", f"/{name}")
    table[table < SMALLEST**2] = 0
    rate, births, exposure, *_ = table.T
    if np.isnan(births).all() and np.isnan(exposure).all():
        return
    _refuse(
        (exposure < SMALLEST) & ((births > 0) | (rate > 0)),
        "There are births but `exposure` is 0. Give the woman-years lived, or drop the row.",
        "/exposure",
    )
    _refuse(
        ~np.isnan(births) & np.isnan(rate) & np.isnan(exposure),
        "There are `births` but no women. Add `exposure` (woman-years) or `rate` to the row.",
        "/exposure",
    )
    with np.errstate(all="ignore"):
        implied = scale * births / exposure
    excess = np.abs(rate - implied) - RATE_AGREEMENT * implied
    if (excess > 0).any():
        rounding = _rounding(rate) + scale * _rounding(births) / np.maximum(exposure, SMALLEST)
        # Whole births are counts, not rounded figures.
        rounding = np.where(births % 1 == 0, _rounding(rate), rounding)
        _refuse(
            excess > rounding,
            "`rate` contradicts `births` divided by `exposure`. Send only two of the three, or "
            "check `unit`: rates per 1,000 women need `per_1000`.",
            "/rate",
        )


def _rounding(column: Array) -> float:
    """Half a unit of the last decimal that the column shows."""
    shown = [Decimal(repr(v)).normalize().as_tuple().exponent for v in column[column > 0].tolist()]
    return 0.5 * 10.0 ** min(0, *map(int, shown)) if shown else 0.0


def _complete_exposure(
    groups: AgeGroups, rates: Array, births: Array, exposure: Array, notices: list[Notice]
) -> Array | None:
    """The women only weigh the rows, so any that are unknown can be taken from other ages."""
    with np.errstate(all="ignore"):
        women = np.where(np.isnan(exposure), births / rates, exposure)
    known = (women >= SMALLEST) & (women <= LARGEST)
    if known.all():
        return women
    if not known.any():
        return None
    names = ", ".join(groups.name(row) for row in np.flatnonzero(~known))
    message = (
        f"At ages {names} the rows do not tell the number of women, so it was taken from "
        "the neighbouring ages. Give `exposure` to be exact."
    )
    notices.append(Notice(Code.EXPOSURE_INTERPOLATED, message, routine=bool(known.mean() >= 0.5)))
    per_year = np.interp(groups.centres, groups.centres[known], (women / groups.width)[known])
    return np.where(known, women, per_year * groups.width)


def _complete_weights(weights: Array, order: list[int]) -> Array | None:
    missing = np.isnan(weights)
    if missing.all():
        return None
    if missing.any():
        pointers = (f"/rows/{order[row]}/weight" for row in np.flatnonzero(missing))
        raise InputError("Give a `weight` in every row, or in none.", *pointers)
    return weights


def _complete_errors(
    groups: AgeGroups, rates: Array, errors: Array, order: list[int], notices: list[Notice]
) -> Array | None:
    """A survey's standard errors per woman, with any that are missing taken from neighbours."""
    if np.isnan(errors).all():
        return None
    errors = np.where(errors < SMALLEST, 0, errors)
    if not (errors > 0).any() or np.nanmax(errors) > 1:
        raise InputError(
            "The standard errors are all 0, or reach more than one birth per woman a year. Give "
            "them in the same `unit` as the rates, or leave them out.",
            f"/rows/{order[int(np.nanargmax(errors))]}/standard_error",
        )
    message = (
        "The rows' standard errors are taken as the noise, and the age groups as independent. A "
        "clustered sample may correlate them, which would make the total less sure than stated."
    )
    notices.append(Notice(Code.SURVEY_ERRORS, message))
    if (missing := ~(errors > 0) & (rates > 0)).any():
        names = ", ".join(groups.name(row) for row in np.flatnonzero(missing))
        message = (
            f"Ages {names} have a rate but no standard error above 0, so one was taken from the "
            "sample size that the neighbouring ages imply. Supply it to be exact."
        )
        notices.append(Notice(Code.STANDARD_ERRORS_INTERPOLATED, message))
    return np.where(errors > 0, errors, np.sqrt(rates / survey_exposure(groups, rates, errors)))


def _check_level(
    groups: AgeGroups,
    rates: Array,
    exposure: Array | None,
    order: list[int],
    per_1000: bool,
    of_birth_order: bool,
    notices: list[Notice],
) -> None:
    """Catch rates in the wrong unit, and ages that are not ages."""
    plain_sum, total = float(rates.sum()), float(rates @ groups.width)
    if beyond_belief(rates, exposure).any() or total > HIGHEST_TOTAL:
        row = f"/rows/{order[int(np.argmax(rates))]}"
        if exposure is None and min(abs(plain_sum - 100), abs(total - 100)) < 1:
            raise InputError(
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
        if exposure is not None:
            remedy = (
                f"Check that `births` and `exposure` are not swapped, or in thousands. {remedy}"
            )
        raise InputError(
            f"The rates reach {rates.max():.4g} births per woman a year, and {total:.4g} in all, "
            f"which no population has. {remedy}",
            row,
            "/unit",
        )
    youngest, oldest = PLAUSIBLE_MEAN_AGES
    if total > 0 and not youngest <= (rates * groups.width) @ groups.centres / total <= oldest:
        raise InputError(
            "The births lie outside the ages of childbearing. Give as `age` the first age of "
            "each group, in years.",
            "/rows",
        )
    # Such rates would make an ordinary total if they were per woman, and make none as they are.
    misnamed = per_1000 and exposure is None and 0.5 < 1000 * total < PLAUSIBLE_TOTALS[1]
    if misnamed and not of_birth_order and groups.ages[0] <= 20 and groups.last_age >= 35:
        raise InputError(
            f"Per 1,000 women, the rates come to a total fertility of {total:.3g}. If they are per "
            "woman, set `unit` to `per_woman`. If they are of one high birth order, give "
            "`birth_order`.",
            "/unit",
        )
    if exposure is None and abs(plain_sum - 1) < 0.0025:
        message = (
            "The rates add up to 1, so they may be shares of all births. If so the shape holds "
            "but the level means nothing: multiply each by total fertility / width."
        )
        notices.append(Notice(Code.RATES_LOOK_LIKE_SHARES, message))
    elif total > PLAUSIBLE_TOTALS[1] or (per_1000 and 0 < total < PLAUSIBLE_TOTALS[0]):
        message = f"Total fertility comes to {total:.3g}. Check `unit`, and that rates are yearly."
        notices.append(Notice(Code.IMPLAUSIBLE_LEVEL, message))
