"""Tidies the labels, so that the figures of one schedule all carry the same ones."""

import re
from dataclasses import replace

from fertifit.read.meaning.observations import Dimension, Observations, count_of
from fertifit.vocabulary import birth_order_in, fold, measure_in


def part_measures_from_labels(table: Observations) -> Observations:
    """Leave of `Births North` and `Women North` only `North`, so that the two meet.

    Birth orders in such labels become a dimension of their own.
    """
    dimensions, of_orders = [], []
    for dimension in table.dimensions:
        may_name_measures = dimension.column is None or dimension.names_measures
        if may_name_measures and dimension.name not in ("year", "cohort"):
            dimension, orders = _part_orders(dimension)
            of_orders += [orders] if orders else []
            dimension = _without_measures(dimension, table)
        dimensions.append(dimension)
    return replace(table, dimensions=dimensions + of_orders)


def _without_measures(dimension: Dimension, table: Observations) -> Dimension:
    """If each label goes with one measure, drop the words that all labels of that measure share."""
    # Standard errors already bear the labels of their rates.
    measures = [measure for measure in table.measure.present() if measure != "standard_error"]
    by_measure = [dimension.present(table.are(measure)) for measure in measures]
    if len(by_measure) < 2 or sum(map(len, by_measure)) > len(dimension.present()):
        return dimension
    rests = {}
    for labels in by_measure:
        tokens = [re.findall(r"[^\W_]+", label) for label in labels]
        shared = set.intersection(*map(set, tokens))
        for label, parts in zip(labels, tokens, strict=True):
            rests[label] = " ".join(part for part in parts if part not in shared)
    return dimension.relabelled([rests.get(label, "") for label in dimension.categories])


def _part_orders(dimension: Dimension) -> tuple[Dimension, Dimension | None]:
    """Take the birth orders out of headers such as `ASFR2`."""
    orders = [birth_order_in(label, bare=False) for label in dimension.categories]
    if not any(orders):
        return dimension, None
    texts = [
        f"{order}{'+' if re.search(r'[p+]$|plus|higher|more|over', label) else ''}" if order else ""
        for order, label in zip(orders, dimension.categories, strict=True)
    ]
    parted = replace(Dimension.of("birth_order", texts, dimension.codes), role="birth_order")
    others = [label for order, label in zip(orders, dimension.categories, strict=True) if not order]
    kinds = [measure_in(label) for label in others]
    # If the other headers differ only in their measure, nothing is left for these labels to say.
    if len(set(kinds)) == len(kinds):
        dimension = dimension.relabelled([""] * len(orders))
    return dimension, parted


def merge_spellings(table: Observations) -> Observations:
    """`North`, `NORTH` and `North.` are one place, unless the table has figures for each."""
    for place, dimension in enumerate(table.dimensions):
        spellings: dict[str, str] = {}
        labels = [spellings.setdefault(fold(c).rstrip("."), c) for c in dimension.categories]
        if len(spellings) < len(labels):
            merged = table.with_dimension(place, dimension.relabelled(labels))
            if _slots(merged) == _slots(table):
                table = merged
    return table


def _slots(table: Observations) -> int:
    return count_of([*table.dimensions, table.age, table.measure], table.size)
