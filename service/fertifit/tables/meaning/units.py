"""The stage that brings rates to births per woman.

The unit is the caller's, or that of a figure's own labels, or that which the births and women
beside it imply, or that of a title or a note. Failing all these, rates above 1 are per 1,000. The
shares and tolerances here were set by judgement.
"""

from dataclasses import dataclass, replace

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.tables.meaning.keys import Keyed
from fertifit.tables.meaning.multipliers import WOMEN
from fertifit.tables.meaning.observations import HUGE, Dimension, Observations, combined
from fertifit.tables.report import Report
from fertifit.tables.structure import TableStructure
from fertifit.tables.vocabulary import unit_in
from fertifit_schemas.read_table import FileUnit, ReadOptions

HIGHEST_PER_WOMAN = 0.5
"""Rates that all stay below this are per woman, whatever their label says. By judgement: no
population's rates are higher, and none has a peak of under 0.5 per 100 or per 1,000."""
_UNIT_OF = {women: unit for unit, women in WOMEN.items()}


@dataclass(frozen=True, eq=False)
class Converted:
    """A table whose rates are per woman, and the unit they had: None if none, or if several."""

    table: Observations
    unit: FileUnit | None


def convert_rates(
    keyed: Keyed, stated_per: Array, structure: TableStructure, options: ReadOptions
) -> Converted:
    """Divide the rates by their unit. `stated_per` is that of `Measured`."""
    table, per = keyed.table, stated_per
    rates = table.are("rate")
    if not rates.any():
        return Converted(table, None)
    if options.unit:
        per = np.full(table.size, WOMEN[options.unit])
    else:
        for women in np.unique(per[rates & (per > 1)]):
            highest = table.values[rates & (per == women) & (table.values > 0)].max(initial=0)
            if 0 < highest < HIGHEST_PER_WOMAN:
                table = table.reporting(_say_unscaled(women))
                per = np.where(per == women, 1, per)
        if (unstated := rates & (per == 0)).any():
            texts = [*structure.titles, *structure.notes]
            found, report = _unit_of(table, unstated, keyed.key_dimensions, texts)
            table, per = table.reporting(report), np.where(unstated, found, per)
    values = table.values.copy()
    scaled = rates & (per > 1) & (np.abs(values) < HUGE)
    # Rounding keeps 51.4 / 1000 at 0.0514, so the precision of the source still shows.
    values[scaled] = np.round(values[scaled] / per[scaled], 15)
    units = np.unique(per[rates])
    return Converted(replace(table, values=values), _UNIT_OF[units[0]] if len(units) == 1 else None)


def _unit_of(
    table: Observations, rates: Mask, keys: list[Dimension], texts: list[str]
) -> tuple[float, Report]:
    """How many women the `rates` are per, where their own labels do not say."""
    values = table.values[rates & (table.values > 0) & (table.values < HUGE)]
    if not len(values):
        return 1, Report()
    if implied := _implied_by_counts(table, keys):
        return implied, Report()
    is_scaled, top = np.mean(values > 1) >= 0.2, float(np.quantile(values, 0.95))
    stated = [WOMEN[unit] for text in texts if (unit := unit_in(text))]
    for women in stated:
        if (women > 1) == is_scaled and top <= women:
            return women, Report()
    if not is_scaled:
        return 1, _say_unscaled(max(stated)) if any(women > 1 for women in stated) else Report()
    _refuse_percentages(table, rates, keys)
    if top > 1000:
        raise InputError(
            f"The rates reach {values.max():.6g}, which is too high even per 1,000 women. Set "
            "`unit`, or set `values` to `births` if they are counts.",
            "/unit",
        )
    return 1000, Report.of(
        Code.UNIT_GUESSED,
        f"The file does not give the unit of its rates. They reach {values.max():.4g}, so they "
        "were read as per 1,000 women. Set `unit` to `per_1000` to confirm that, or to another.",
    )


def _say_unscaled(women: float) -> Report:
    return Report.of(
        Code.UNIT_GUESSED,
        f"The file speaks of rates per {women:,.0f} women, but its figures are so small that they "
        "were read as per woman. If that is wrong, set `unit`.",
    )


def _implied_by_counts(table: Observations, keys: list[Dimension]) -> float | None:
    """The unit within 10% of the median of rate × women / births, if the table has all three."""
    if not {"rate", "births", "exposure"} <= set(table.measure.present()):
        return None
    slots = combined([*keys, table.age], table.size)
    rate, births, women = grid = np.zeros((3, slots.max() + 1))
    for row, measure in zip(grid, ("rate", "births", "exposure"), strict=True):
        known = table.are(measure) & (table.values > 1e-12) & (table.values < HUGE)
        row[slots[known]] = table.values[known]
    whole = (grid > 0).all(axis=0)
    if not whole.any():
        return None
    ratio = np.median(rate[whole] * women[whole] / births[whole])
    # Women in thousands make a rate per 1,000 look like one per woman.
    fits = (n for n in WOMEN.values() if abs(ratio / n - 1) < 0.1 and np.median(rate[whole]) <= n)
    return next(fits, None)


def _refuse_percentages(table: Observations, rates: Mask, keys: list[Dimension]) -> None:
    """Refuse schedules that add up to 100, give or take the rounding of their figures."""
    known = rates & (table.values > 0) & (table.values < HUGE)
    sums = np.bincount(combined(keys, len(known))[known], table.values[known])
    if np.mean(np.abs(sums[sums > 0] - 100) < 0.6) > 0.8:
        raise InputError(
            "The figures add up to 100, so they look like percentages of all births and not like "
            "rates. Multiply each by total fertility / (100 × width); if they are rates after "
            "all, set `unit`.",
            "/unit",
        )
