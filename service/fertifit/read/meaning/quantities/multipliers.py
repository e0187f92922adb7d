"""Scales that the labels state: counts in thousands, and the units of rates."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array
from fertifit.read.cells import whole_number
from fertifit.read.formats import Unit
from fertifit.read.meaning.column_roles import COUNTS
from fertifit.read.meaning.observations import MOST_LABELS, Dimension, Observations
from fertifit.vocabulary import plain, scale_in, unit_in, words, years_lived_in
from fertifit_schemas.read_table import FileUnit, ReadOptions

# How many women each unit is per.
WOMEN: dict[FileUnit, float] = {
    "per_woman": 1, "per_100": 100, "per_1000": 1000, "per_10000": 10_000, "per_100000": 100_000,
}  # fmt: skip


def counts_in_ones(
    table: Observations, titles: list[str], declared: Mapping[str, Unit], options: ReadOptions
) -> Observations:
    """Multiply the births and women by the caller's multipliers, or else by their stated scale."""
    factor = _scales(table, titles, declared)
    factor[:] = options.multiplier or factor
    people = table.are("exposure")
    if people.any():
        # Exposure may be in months or days, by one label or by its labels and titles together.
        labels = [d.taking(people) for d in _with_few_labels(table)]
        path = " ".join(own[0] for d in labels if len(own := d.present()) == 1)
        of_all = years_lived_in(" ".join([path, *titles * ("year" not in plain(path))]))
        factor[people] *= np.min([d.each(years_lived_in) for d in labels], axis=0, initial=of_all)
    # The women's children ever born go with them, so that their mean stays.
    of_women = table.are(*COUNTS) & ~table.are("births")
    factor[of_women] = options.exposure_multiplier or factor[of_women]
    counts = table.are(*COUNTS) & (factor != 1)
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
        said_in = _multiplier if words.MULTIPLIER.found_in(dimension.name) else scale_in
        np.maximum(factor, dimension.each(said_in), out=factor)
    # Over several measures, a title does not say which of them is in thousands.
    if len(table.measure.present()) == 1:
        factor = np.maximum(factor, max(map(scale_in, titles), default=1.0))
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


def _multiplier(label: str) -> float:
    """The factor in SDMX's UNIT_MULT, which gives a power of ten, or in words."""
    power = whole_number(label.partition(":")[0])
    return 10.0**power if power in range(10) and power else scale_in(label)
