"""Checks on the choice of ages, and what a table's P/F ratios point to beyond the level."""

from collections.abc import Iterator

import numpy as np

from fertifit.core.arrays import TINY, Array
from fertifit.core.census.adjust import Adjusted, CensusOptions
from fertifit.core.census.bands import (
    FERTILE,
    FIRST_AGES,
    LEVELLING,
    WIDTH,
    Tabulation,
)
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import age_ranges, group_name
from fertifit.core.schedule.validation import HIGHEST_TOTAL

# For alpha, beta and the reported total.
FEWEST_RATES = 3
# A year. Married Hutterite women, the usual upper limit, had 0.55 at most.
HIGHEST_RATE = 0.7
# The mean log ratio of the women in their twenties, thirties and forties.
TWENTIES, THIRTIES, FORTIES = np.repeat(np.eye(3), 2, axis=1) / 2
# By judgement: the least rise and fall between those that are told, if also beyond chance.
RISE, FALL, BEYOND_CHANCE = 0.05, 0.03, 2
# By judgement: censuses miss up to half of the recent births, and seldom add many.
USUAL_ADJUSTMENTS = 0.7, 2.0
# Over this share of unstated parities at 20-24, what is assumed of them moves the total.
FEW_UNSTATED = 0.02
# Borrowing that moves the total by less than this goes unsaid.
BORROWED = 0.01


def check_options(options: CensusOptions) -> None:
    for name, bands in (("parity_ages", LEVELLING), ("rate_ages", FERTILE)):
        if not {*getattr(options, name)} <= {*FIRST_AGES[bands].tolist()}:
            offer = ", ".join(map(str, FIRST_AGES[bands]))
            raise InputError(f"Give the first ages of five-year groups: {offer}.", f"/{name}")
    if options.rate_ages and options.method != "relational_gompertz":
        raise InputError(
            "The P/F method uses the rates at all ages. Leave out `rate_ages`, or set `method` to "
            "`relational_gompertz`.",
            "/rate_ages",
        )
    if 0 < len({*options.rate_ages}) < FEWEST_RATES:
        detail = f"The curve's shape needs the rates of {FEWEST_RATES} groups. Give more ages."
        raise InputError(detail, "/rate_ages")


def check_table(table: Tabulation, options: CensusOptions) -> None:
    """Refuse a table that lacks a chosen figure."""
    for name, figure, is_there in (
        ("parity_ages", "children ever born", table.parities > 0),
        ("rate_ages", "rate", table.is_observed & table.is_listed),
    ):
        for age in sorted({*getattr(options, name)} - {*FIRST_AGES[is_there].tolist()}):
            detail = f"The table has no {figure} at {group_name(age, WIDTH)}."
            raise InputError(f"{detail} Leave {age} out of `{name}`.", "/rows")


def check_result(adjusted: Adjusted) -> None:
    """Refuse figures that no population has. `adjusted` is one table's own line."""
    if not (adjusted.rates[0].max() < HIGHEST_RATE and adjusted.totals[2] < HIGHEST_TOTAL):
        raise InputError(
            "The table has too few births or children to show the fertility of each age, or they "
            "contradict each other. Check them, or merge the area with another by `recode`.",
            "/rows",
        )


def notices_of(table: Tabulation, adjusted: Adjusted) -> Iterator[Notice]:
    """`adjusted` is this table's own line."""
    logs, unsure = adjusted.logs, adjusted.unsure
    is_known = (table.parities[LEVELLING] > 0) & ~adjusted.is_slip

    def change(earlier: Array, later: Array) -> float:
        """0 unless the table has both decades, and chance cannot explain it."""
        contrast = later - earlier
        is_real = (contrast @ logs) ** 2 > BEYOND_CHANCE**2 * contrast @ unsure @ contrast
        return float(contrast @ logs) if is_real and is_known @ earlier * (is_known @ later) else 0

    if (rise := max(change(TWENTIES, THIRTIES), change(TWENTIES, FORTIES))) > RISE:
        yield Notice(
            Code.FERTILITY_FALLING,
            f"The P/F ratios rise by {np.expm1(rise):.0%} after the twenties, as they do when "
            "fertility has been falling. The parities then reflect the higher fertility of the "
            "past, so the adjusted total fertility is more likely too high than too low. The "
            "census's own interval allows for that.",
        )
    if (fall := -min(change(THIRTIES, FORTIES), change(TWENTIES, FORTIES))) > FALL:
        yield Notice(
            Code.CHILDREN_OMITTED,
            f"The P/F ratios fall by {-np.expm1(-fall):.0%} towards the forties, as they do when "
            "older women leave children out, or fertility has risen. Check too that the parities "
            "are those of all women, and not of mothers or married women alone.",
        )
    for age in FIRST_AGES[LEVELLING][adjusted.is_slip].tolist():
        yield Notice(
            Code.PARITY_NOT_BELIEVED,
            f"The P/F ratio at {group_name(age, WIDTH)} is far from those at other ages, and was "
            "not used. Check the births, women and children ever born around that age.",
        )
    factor = adjusted.totals[0] / (WIDTH * table.rates.sum())
    if not USUAL_ADJUSTMENTS[0] < factor < USUAL_ADJUSTMENTS[1]:
        yield Notice(
            Code.ADJUSTMENT_UNUSUAL,
            f"The parities imply {factor:.2g} times the reported births, which is beyond the "
            "usual misreporting. Check that the births are those of twelve months, or else set "
            "`recall_months`. Births and parities must be those of the same women, and must "
            "count both boys and girls.",
        )
    if table.unstated.any():
        shares = (table.unstated / (table.unstated + table.answering + TINY))[LEVELLING]
        is_few = bool(shares[0] < FEW_UNSTATED)
        message = (
            f"{table.unstated.sum():,.0f} women of unstated parity were taken to have had as many "
            "children as the others of their age."
        )
        doubt = (
            f" At 20-24 they are {shares[0]:.0%} of the women. If they are in fact childless, "
            "total fertility is about that much too high: then leave them out of "
            "`parity_unknown`."
        )
        yield Notice(Code.PARITY_UNSTATED, message + doubt * (not is_few), is_few)
    if len(lacking := FIRST_AGES[~table.is_observed]):
        ages = age_ranges((lacking[:, None] + np.arange(WIDTH)).ravel().tolist())
        message = (
            f"The table does not give a rate for each five-year group at ages {ages}, so those "
            "rates were estimated."
        )
        yield Notice(Code.RATES_INTERPOLATED, message)
    if abs(borrowed := adjusted.borrowed) > BORROWED:
        message = (
            "This area has few women, so its P/F ratios were drawn towards those of the other "
            f"areas, which {'raised' if borrowed > 0 else 'lowered'} its total fertility by "
            f"{abs(np.expm1(borrowed)):.0%}."
        )
        yield Notice(Code.ADJUSTMENT_BORROWED, message)
