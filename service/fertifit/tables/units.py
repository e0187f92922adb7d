"""Brings rates to births per woman, and counts in thousands to ones."""

import re

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.tables import words
from fertifit.tables.log import Log
from fertifit.tables.numbers import whole_number
from fertifit.tables.observations import Dimension, Observations, combined
from fertifit_schemas.read_table import FileUnit

WOMEN: dict[FileUnit, float] = {
    "per_woman": 1, "per_100": 100, "per_1000": 1000, "per_10000": 10_000, "per_100000": 100_000,
}  # fmt: skip
# ('000), (1,000) and ×1000, which only their punctuation tells from a code.
_THOUSANDS_MARK = re.compile(
    r"[(\[] ?(?:1[ .,']?)?000'?s?(?: persons| women)? ?[)\]]|(?<!\d)['‘`]000(?!\d)|"
    r"[×*] ?1[ .,']?000(?!\d)|[(\[]thousands?[)\]]"
)
_UNIT_OF = {women: unit for unit, women in WOMEN.items()}


def stated_scales(table: Observations, titles: list[str]) -> Array:
    """Multiply counts given in thousands, and return the women that each rate is said to be per."""
    per = np.zeros(len(table.values))
    factor = np.ones(len(table.values))
    for dimension in table.dimensions:
        if len(dimension.categories) > 200:
            continue
        said = dimension.each(lambda label: WOMEN[u] if (u := words.unit_in(label)) else 0.0)
        per = np.where(per > 0, per, said)
        is_multiplier = words.MULTIPLIER.found_in(dimension.name)
        factor = np.maximum(factor, dimension.each(_multiplier if is_multiplier else _thousands))
    if len(table.measure.present()) == 1:
        factor = np.maximum(factor, max(map(_thousands, titles), default=1.0))
    counts = table.are("births", "exposure") & (factor > 1)
    table.values[counts] = np.round(np.minimum(table.values[counts], 1e100) * factor[counts], 6)
    return per


def _thousands(text: str) -> float:
    is_marked = _THOUSANDS_MARK.search(words.fold(text)) and (
        words.measure_in(text) in ("births", "exposure") or words.plain(text) == "000"
    )
    is_said = is_marked or words.THOUSANDS.found_in(text)
    return 1000.0 if is_said and not words.unit_in(text) else 1.0


def _multiplier(label: str) -> float:
    power = whole_number(label.partition(":")[0])
    return 10.0**power if power in range(10) and power else _thousands(label)


def convert_rates(
    table: Observations,
    per: Array,
    keys: list[Dimension],
    texts: list[str],
    given: FileUnit | None,
    log: Log,
) -> FileUnit | None:
    """Divide the rates by their unit, and return the unit if they all had the same."""
    rates = table.are("rate")
    if not rates.any():
        return None
    if given:
        per = np.full(len(per), WOMEN[given])
    else:
        for women in np.unique(per[rates & (per > 1)]):
            if 0 < table.values[rates & (per == women) & (table.values > 0)].max(initial=0) < 0.5:
                _say_unscaled(women, log)
                per = np.where(per == women, 1, per)
        if (unstated := rates & (per == 0)).any():
            per = np.where(unstated, _unit_of(table, unstated, keys, texts, log), per)
    scaled = rates & (per > 1) & (np.abs(table.values) < 1e15)
    # Rounding keeps 51.4 / 1000 at 0.0514, so the precision of the source still shows.
    table.values[scaled] = np.round(table.values[scaled] / per[scaled], 15)
    units = np.unique(per[rates])
    return _UNIT_OF[units[0]] if len(units) == 1 else None


def _unit_of(
    table: Observations, rates: Mask, keys: list[Dimension], texts: list[str], log: Log
) -> float:
    values = table.values[rates & (table.values > 0) & (table.values < 1e15)]
    if not len(values):
        return 1
    if implied := _implied_by_counts(table, keys):
        return implied
    is_scaled, top = np.mean(values > 1) >= 0.2, float(np.quantile(values, 0.95))
    stated = [WOMEN[unit] for text in texts if (unit := words.unit_in(text))]
    for women in stated:
        if (women > 1) == is_scaled and top <= women:
            return women
    if not is_scaled:
        if any(women > 1 for women in stated):
            _say_unscaled(max(stated), log)
        return 1
    _refuse_percentages(table, rates, keys)
    if top > 1000:
        raise InputError(
            f"The rates reach {values.max():.6g}, which is too high even per 1,000 women. Set "
            "`unit`, or set `values` to `births` if they are counts.",
            "/unit",
        )
    log.warn(
        Code.UNIT_GUESSED,
        f"The file does not give the unit of its rates. They reach {values.max():.4g}, so they "
        "were read as per 1,000 women. Set `unit` to `per_1000` to confirm that, or to another.",
    )
    return 1000


def _say_unscaled(women: float, log: Log) -> None:
    log.warn(
        Code.UNIT_GUESSED,
        f"The file speaks of rates per {women:,.0f} women, but its figures are so small that they "
        "were read as per woman. If that is wrong, set `unit`.",
    )


def _implied_by_counts(table: Observations, keys: list[Dimension]) -> float | None:
    if not {"rate", "births", "exposure"} <= set(table.measure.present()):
        return None
    slots = combined([*keys, table.age], len(table.values))
    rate, births, women = grid = np.zeros((3, slots.max() + 1))
    for row, measure in zip(grid, ("rate", "births", "exposure"), strict=True):
        known = table.are(measure) & (table.values > 1e-12) & (table.values < 1e15)
        row[slots[known]] = table.values[known]
    whole = (grid > 0).all(axis=0)
    if not whole.any():
        return None
    ratio = np.median(rate[whole] * women[whole] / births[whole])
    # Women in thousands make a rate per 1,000 look like one per woman.
    fits = (n for n in WOMEN.values() if abs(ratio / n - 1) < 0.1 and np.median(rate[whole]) <= n)
    return next(fits, None)


def _refuse_percentages(table: Observations, rates: Mask, keys: list[Dimension]) -> None:
    known = rates & (table.values > 0) & (table.values < 1e15)
    sums = np.bincount(combined(keys, len(known))[known], table.values[known])
    if np.mean(np.abs(sums[sums > 0] - 100) < 0.6) > 0.8:
        raise InputError(
            "The figures add up to 100, so they look like percentages of all births and not like "
            "rates. Multiply each by total fertility / (100 × width); if they are rates after "
            "all, set `unit`.",
            "/unit",
        )
