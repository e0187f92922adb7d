"""Finds the measures in a table's labels, as in a column `indicator` or a header `Births 2020`."""

import re

from fertifit.tables import words
from fertifit.tables.log import Log
from fertifit.tables.observations import Dimension, Observations


def is_sex(dimension: Dimension) -> bool:
    labels = dimension.present()
    has_men = any(words.MALE.found_in(label) and len(label) < 25 for label in labels)
    has_women = any(words.FEMALE.found_in(label) for label in labels)
    return words.SEX.found_in(dimension.name) or (has_men and has_women and len(labels) < 5)


def read_measures_from_labels(table: Observations, log: Log) -> list[str]:
    """Use a column such as `indicator`. Returns the labels that only hint at one measure."""
    hints: list[str] = []
    for dimension in table.dimensions:
        if not table.are("values").any() or dimension.role != "key" or is_sex(dimension):
            continue
        labels = dimension.present()
        found = {label: words.measure_in(label) for label in labels[:200]}
        kinds = set(found.values()) & {"rate", "births", "exposure"}
        is_mostly_named = 2 * sum(map(bool, found.values())) >= len(found)
        lists_rates = not words.PLACE.found_in(dimension.name) and any(
            kind == "rate" and (words.FERTILITY.found_in(label) or words.BIRTHS.found_in(label))
            for label, kind in found.items()
        )
        if len(labels) > 200 or not kinds or not (is_mostly_named or lists_rates):
            continue
        has_others = len(kinds) > 1 or ("rate" in kinds and len(labels) > 1)
        unwanted = {
            label
            for label, kind in found.items()
            if kind == "other" or (not kind and has_others and not _is_part(label, kinds))
        }
        table.set_aside(dimension.each(unwanted.__contains__), "other_measure", dimension, log)
        if len(kinds) == 1:
            hints += [label for label, kind in found.items() if kind in kinds]
            continue
        named = [found.get(label) or "values" for label in dimension.categories]
        measure = Dimension.of("measure", named, dimension.codes)
        table.measure.categories, table.measure.codes = measure.categories, measure.codes
        if dimension.column:
            dimension.column.role = "measure"
    # "Statistics of births" says less than "Births per 1,000 women".
    return sorted(hints, key=lambda hint: words.measure_in(hint) != "rate")


def _is_part(label: str, kinds: set[words.Measure | None]) -> bool:
    return len(kinds) == 1 and (not label or words.TOTAL.is_all_of(label))


def part_measures_from_keys(table: Observations) -> None:
    """Leave of `Births North` and `Women North` only `North`, so that the two meet."""
    for dimension in list(table.dimensions):
        is_measure = dimension.column is None or dimension.column.role == "measure"
        if not is_measure or dimension.name in ("year", "cohort"):
            continue
        if orders := _orders_in(dimension):
            table.dimensions.append(orders)
        measures = table.measure.present()
        by_measure = [dimension.present(table.are(measure)) for measure in measures]
        if len(measures) < 2 or sum(map(len, by_measure)) > len(dimension.present()):
            continue
        rests = {}
        for labels in by_measure:
            tokens = [re.findall(r"[^\W_]+", label) for label in labels]
            shared = set.intersection(*map(set, tokens))
            for label, parts in zip(labels, tokens, strict=True):
                rests[label] = " ".join(part for part in parts if part not in shared)
        dimension.relabel([rests.get(label, "") for label in dimension.categories])


def _orders_in(dimension: Dimension) -> Dimension | None:
    """Take the birth orders out of headers such as `ASFR2`."""
    orders = [words.birth_order_in(label, bare=False) for label in dimension.categories]
    if not any(orders):
        return None
    texts = [
        f"{order}{'+' if re.search(r'[p+]$|plus|higher|more|over', label) else ''}" if order else ""
        for order, label in zip(orders, dimension.categories, strict=True)
    ]
    parted = Dimension.of("birth_order", texts, dimension.codes)
    parted.role = "birth_order"
    others = [label for order, label in zip(orders, dimension.categories, strict=True) if not order]
    kinds = [words.measure_in(label) for label in others]
    if len(set(kinds)) == len(kinds):
        dimension.relabel([""] * len(orders))
    return parted
