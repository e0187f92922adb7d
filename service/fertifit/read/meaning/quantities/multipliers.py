"""Scales that the labels state: counts in thousands, and the units of rates."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array
from fertifit.read.cells import whole_number
from fertifit.read.formats import Unit
from fertifit.read.meaning.observations import MOST_LABELS, Dimension, Observations
from fertifit.vocabulary import fold, measure_in, plain, unit_in, words
from fertifit_schemas.read_table import FileUnit

# How many women each unit is per.
WOMEN: dict[FileUnit, float] = {
    "per_woman": 1, "per_100": 100, "per_1000": 1000, "per_10000": 10_000, "per_100000": 100_000,
}  # fmt: skip

# ('000), (1,000) and ×1000, which only their punctuation tells from a code.
_THOUSANDS_MARK = re.compile(
    r"[(\[] ?(?:1[ .,']?)?000'?s?(?: person\w*| women)? ?[)\]]|(?<!\d)['‘`]000(?!\d)|"
    r"[×*] ?1[ .,']?000(?!\d)|[(\[]thousands?[)\]]"
)


def counts_in_ones(
    table: Observations, titles: list[str], declared: Mapping[str, Unit], multiplier: float | None
) -> Observations:
    """Multiply the births and women by the caller's `multiplier`, or else by their stated scale."""
    factor = np.full(table.size, multiplier) if multiplier else _scales(table, titles, declared)
    counts = table.are("births", "exposure") & (factor != 1)
    if not counts.any():
        return table
    values = table.values.copy()
    # The cap prevents overflow, and rounding takes off the binary error of the product.
    values[counts] = np.round(np.minimum(values[counts], 1e100) * factor[counts], 6)
    return replace(table, values=values)


def _scales(table: Observations, titles: list[str], declared: Mapping[str, Unit]) -> Array:
    """For each figure, the power of ten that it is said to be in, such as thousands.

    `declared` are the `units` of the grid. A scale that is stated twice is applied once.
    """
    multipliers = {label: unit.multiplier for label, unit in declared.items()}
    factor = np.full(table.size, float(multipliers.pop("", 1)))
    for dimension in table.dimensions if multipliers else ():
        np.maximum(factor, dimension.each(lambda label: multipliers.get(label, 1.0)), out=factor)
    for dimension in _with_few_labels(table):
        scale_in = _multiplier if words.MULTIPLIER.found_in(dimension.name) else _scale_in
        np.maximum(factor, dimension.each(scale_in), out=factor)
    # Over several measures, a title does not say which of them is in thousands.
    if len(table.measure.present()) == 1:
        factor = np.maximum(factor, max(map(_scale_in, titles), default=1.0))
    return factor


def stated_units(table: Observations, declared: Mapping[str, Unit]) -> Array:
    """For each figure, the women that its first label with a unit says it is per; else 0."""

    def women_in(label: str) -> float:
        unit = unit_in(label) or (label and label in declared and unit_in(declared[label].text))
        return WOMEN[unit] if unit else 0.0

    per = np.zeros(table.size)
    for dimension in _with_few_labels(table):
        if any(map(women_in, dimension.categories)):
            per = np.where(per > 0, per, dimension.each(women_in))
    return per


def _with_few_labels(table: Observations) -> list[Dimension]:
    return [d for d in table.dimensions if len(d.categories) <= MOST_LABELS]


def _scale_in(text: str) -> float:
    is_marked = _THOUSANDS_MARK.search(fold(text)) and (
        measure_in(text) in ("births", "exposure") or plain(text) == "000"
    )
    is_said = is_marked or words.THOUSANDS.found_in(text)
    factor = 10_000.0 if words.TEN_THOUSANDS.found_in(text) else 1000.0 if is_said else 1.0
    return 1.0 if factor > 1 and unit_in(text) else factor


def _multiplier(label: str) -> float:
    """The factor in SDMX's UNIT_MULT, which gives a power of ten, or in words."""
    power = whole_number(label.partition(":")[0])
    return 10.0**power if power in range(10) and power else _scale_in(label)
