"""The stage that brings rates to births per woman.

The unit is the caller's, or that of a figure's own labels, or that which a stated total
fertility or the births and women beside it imply, or that of a title or a note. Failing all these,
rates above 1 are per 1,000. Figures that add up to 100 beside a total fertility are its
percentages. The shares and tolerances here were set by judgement.
"""

from dataclasses import dataclass, replace

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.read.meaning.column_roles import FERTILITY_MEASURES
from fertifit.read.meaning.keying import Keyed
from fertifit.read.meaning.observations import HUGE, Dimension, Observations, combined
from fertifit.read.meaning.quantities import (
    TOLERANCE,
    WOMEN,
    NoTotalError,
    StatedTotals,
    are_percentages,
    shared_out,
)
from fertifit.read.meaning.shapes import HIGHEST_PER_1000, LOWEST_PEAK_PER_1000
from fertifit.read.report import Report
from fertifit.read.structure import MOST_TEXTS, TableStructure
from fertifit.vocabulary import (
    is_per_population,
    measure_in,
    names_women_alone,
    unit_in,
    words,
)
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
    keyed: Keyed,
    stated_per: Array,
    totals: StatedTotals,
    structure: TableStructure,
    options: ReadOptions,
) -> Converted:
    """Divide the rates by their unit. `stated_per` is that of `Measured`."""
    table, per = keyed.table, stated_per
    rates = table.are("rate")
    if not rates.any():
        return Converted(_with_errors_per_woman(table, structure, options), None)
    if options.tfr and options.unit != "percent":
        raise InputError("`tfr=TOTAL` goes with percentages. Set `unit` to `percent`.", "/tfr")
    if options.unit == "percent" or _are_shares(keyed, stated_per, totals, structure, options):
        return Converted(shared_out(table, keyed.key_dimensions, totals, options.tfr), "percent")
    shown, are_sums = totals.unit(table, rates) or (0, False)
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
            found, report = (
                (shown, _doubt_titles(shown, texts))
                if shown
                else _unit_of(table, unstated, keyed.key_dimensions, texts)
            )
            table, per = table.reporting(report), np.where(unstated, found, per)
        table = table.reporting(_doubt_denominator(table, rates, structure))
    values = table.values.copy()
    if (errors := table.are("standard_error")).any():
        # An error has the unit of its rate.
        slots = combined([*keyed.key_dimensions, table.age], table.size)
        of_slot = np.ones(table.size)
        of_slot[slots[rates]] = per[rates]
        per = np.where(errors, of_slot[slots], per)
    scaled = (rates | errors) & (per > 1) & (np.abs(values) < HUGE)
    # Rounding keeps 51.4 / 1000 at 0.0514, so the precision of the source still shows.
    values[scaled] = np.round(values[scaled] / per[scaled], 15)
    if are_sums:
        values[rates | errors] /= totals.widths[table.serials[rates | errors]]
        table = table.noting(
            Code.SCALED_BY_CHECK,
            "The rates of the groups add up to the total fertility in the file, so each is a sum "
            "over its ages. They were divided by the widths of their groups.",
        )
    table = _check_with_counts(replace(table, values=values), keyed.key_dimensions)
    units = np.unique(per[rates])
    return Converted(table, _UNIT_OF[units[0]] if len(units) == 1 else None)


def _with_errors_per_woman(
    table: Observations, structure: TableStructure, options: ReadOptions
) -> Observations:
    """Standard errors beside counts have no rate to take their unit from."""
    if not (errors := table.are("standard_error")).any():
        return table
    values = table.values.copy()
    for column in structure.columns:
        unit = options.unit or unit_in(column.name) or "per_woman"
        values[errors & (table.columns == column.position)] /= WOMEN.get(unit, 1)
    return replace(table, values=values)


def _are_shares(
    keyed: Keyed,
    stated_per: Array,
    totals: StatedTotals,
    structure: TableStructure,
    options: ReadOptions,
) -> bool:
    """Whether figures with no unit are headed so, or add up to 100 or 1, beside a total."""
    table, rates = keyed.table, keyed.table.are("rate")
    if options.unit or stated_per[rates].any() or not totals.fertility(table, rates):
        return False
    keys, used = keyed.key_dimensions, set(table.columns[rates].tolist())
    if are_percentages(table, rates, keys):
        return True
    # Rates may add up to 1 by chance, and then they give the total as they stand.
    if totals.unit(table, rates):
        return False
    are_headed = all(words.SHARE.found_in(c.name) for c in structure.columns if c.position in used)
    as_percent = replace(table, values=100 * table.values.clip(0, HUGE))
    return are_headed or are_percentages(as_percent, rates, keys)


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
    if are_percentages(table, rates, keys):
        raise NoTotalError(
            "The figures add up to 100, so they look like percentages of all births and not like "
            "rates. If so, set `unit` to `percent` and give `tfr=TOTAL`; if they are rates, give "
            "their `unit`.",
            "/unit",
        )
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
        routine=LOWEST_PEAK_PER_1000 < values.max() < HIGHEST_PER_1000,
        unit="per_1000",
    )


def _doubt_titles(women: float, texts: list[str]) -> Report:
    """Warn if the titles and notes give units, but not the one that the totals show."""
    stated = [WOMEN[unit] for text in texts if (unit := unit_in(text))]
    if women in stated or max(stated, default=1) == 1:
        return Report()
    return Report.of(
        Code.UNIT_GUESSED,
        f"The file speaks of rates per {max(stated):,.0f} women, but they give its total fertility "
        f"only if they are per {women:,.0f}, and were read so. If that is wrong, set `unit`.",
    )


def _doubt_denominator(table: Observations, rates: Mask, structure: TableStructure) -> Report:
    """Warn if the nearest text with a unit says per 1,000 population, and no label says women."""
    labels = [label for d in table.dimensions for label in d.present(rates)[:MOST_TEXTS]]
    texts = [*labels, *structure.titles, *structure.notes]
    said = next((text for text in texts if unit_in(text) and measure_in(text) == "rate"), "")
    if not is_per_population(said) or any(map(names_women_alone, labels)):
        return Report()
    return Report.of(
        Code.RATES_PER_POPULATION,
        f"'{said[:80]}' speaks of the population, but the rates were read as births to women of "
        "each age. If men are counted too, the rates are about half what they should be: send "
        "rates for women. If only women are, set `unit` to confirm it.",
    )


def _say_unscaled(women: float) -> Report:
    return Report.of(
        Code.UNIT_GUESSED,
        f"The file speaks of rates per {women:,.0f} women, but its figures are so small that they "
        "were read as per woman. If that is wrong, set `unit`.",
        unit="per_woman",
    )


def _implied_by_counts(table: Observations, keys: list[Dimension]) -> float | None:
    """The unit within 10% of the median of rate × women / births, if the table has all three."""
    rate, births, women, _ = _side_by_side(table, keys)
    if not len(rate):
        return None
    ratio = np.median(rate * women / births)
    # Women in thousands make a rate per 1,000 look like one per woman.
    fits = (n for n in WOMEN.values() if abs(ratio / n - 1) < 0.1 and np.median(rate) <= n)
    return next(fits, None)


def _side_by_side(table: Observations, keys: list[Dimension]) -> Array:
    """Rates, births, women and rows of the grid, (4, n), at the n closed ages that have all."""
    if not set(FERTILITY_MEASURES) <= set(table.measure.present()):
        return np.zeros((4, 0))
    slots = combined([*keys, table.age], table.size)
    is_closed = np.array([bool(span and None not in span) for span in table.spans])
    usable = is_closed[table.age.codes] & (table.values > 1e-12) & (table.values < HUGE)
    grid = np.zeros((4, slots.max() + 1))
    for row, measure in zip(grid, FERTILITY_MEASURES, strict=False):
        known = table.are(measure) & usable
        row[slots[known]] = table.values[known]
    grid[3, slots] = table.rows
    return grid[:, (grid[:3] > 0).all(axis=0)]


def _check_with_counts(table: Observations, keys: list[Dimension]) -> Observations:
    """Set rates per woman against the births and women, which may show women in thousands."""
    rate, births, women, rows = _side_by_side(table, keys)
    if not len(rate):
        return table
    # The women may be in thousands, or those of one year beside the births of several.
    shown = births / (rate * women)
    for factor in (3, 4, 5, *[1000] * bool(np.median(births / women) > 1)):
        if np.mean(np.abs(shown / factor - 1) < 0.1) > 0.5:
            values, people = table.values.copy(), table.are("exposure") & (table.values < HUGE)
            values[people] = np.round(values[people] * factor, 6)
            return replace(table, values=values).noting(
                Code.SCALED_BY_CHECK,
                f"The women were multiplied by {factor:,}, since only then do the births and "
                "women give the rates in the file.",
            )
    # Allow for the last digit of the rates, and for births rounded to the nearest 5.
    digit = next((d for d in (0.01, 0.001) if np.allclose(rate / d, np.round(rate / d))), 0.0001)
    differ = np.abs(rate - births / women) > TOLERANCE * rate + digit + 2.5 / women
    if not differ.any():
        return table
    first, count = differ.argmax(), differ.sum()
    return table.noting(
        Code.RATES_DISAGREE,
        f"In row {rows[first] + 1:.0f} the rate is {rate[first]:.4g} per woman, but the births "
        f"divided by the women give {births[first] / women[first]:.4g}. {count:,} of "
        f"{len(rate):,} rates differ so. Check `unit`, and that the counts are of women alone and "
        "of the same years; name in `ignore_columns` any column that does not belong.",
    )
