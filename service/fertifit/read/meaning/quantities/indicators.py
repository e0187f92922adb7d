"""Labels that say what the figures are, as in a column `indicator`, and those that only seem to."""

from dataclasses import replace

import numpy as np

from fertifit.read.meaning.column_roles import EVER_BORN, FERTILITY_MEASURES
from fertifit.read.meaning.observations import HUGE, MOST_LABELS, Dimension, Observations
from fertifit.read.meaning.sexes import is_sex
from fertifit.read.meaning.shapes import are_alike
from fertifit.vocabulary import Measure, is_only_fertility, measure_in, words

Found = dict[str, Measure | None]
"""The measure that each label of a dimension names."""


def measures_from_labels(table: Observations) -> tuple[Observations, list[str]]:
    """Use a column such as `indicator`. Also returns the labels that only hint at one measure."""
    hints: list[str] = []
    for place in range(len(table.dimensions)):
        table = _without_comparisons(table, table.dimensions[place])
        dimension = table.dimensions[place]
        if not table.are("values").any() or not (found := _measures_named_in(dimension)):
            continue
        if _lists_variants(table, dimension, found):
            hints += [label for label, kind in found.items() if kind == "rate"]
            continue
        kinds = set(found.values()) & {*FERTILITY_MEASURES, *EVER_BORN}
        table = _without_other_indicators(table, dimension, found)
        if len(kinds) <= 1:
            hints += [label for label, kind in found.items() if kind in kinds]
        else:
            table = _named_by(table, place, found)
    # "Statistics of births" says less than "Births per 1,000 women".
    return table, sorted(hints, key=lambda hint: measure_in(hint) != "rate")


def _without_comparisons(table: Observations, dimension: Dimension) -> Observations:
    """Set aside a change, a difference or a ratio that stands among years or places."""
    labels = dimension.present()
    derived = set(filter(words.COMPARISON.is_all_of, labels[-MOST_LABELS:]))
    if not derived or derived == set(labels):
        return table
    return table.without(dimension.each(derived.__contains__), "other_measure", dimension)


def _measures_named_in(dimension: Dimension) -> Found:
    """The measure of each label, if the dimension lists measures; otherwise nothing."""
    labels = dimension.present()
    if dimension.role != "key" or len(labels) > MOST_LABELS or is_sex(dimension):
        return {}
    found = {label: measure_in(label) for label in labels}
    is_mostly_named = 2 * sum(map(bool, found.values())) >= len(found)
    lists_rates = not words.PLACE.found_in(dimension.name) and any(
        kind == "rate" and (words.FERTILITY.found_in(label) or words.BIRTHS.found_in(label))
        for label, kind in found.items()
    )
    has_fertility = any(kind in FERTILITY_MEASURES for kind in found.values())
    # `Number` beside `Per cent` leaves it to the title to say what is counted.
    has_count = any(map(words.COUNT.is_all_of, labels)) and "other" in found.values()
    return found if (has_fertility or has_count) and (is_mostly_named or lists_rates) else {}


def _lists_variants(table: Observations, dimension: Dimension, found: Found) -> bool:
    """Whether the labels are such as `Reference`, `Low fertility` and `Zero migration`.

    The header says so, or else all have figures of one size and some label names no measure.
    """
    if words.VARIANT.found_in(dimension.name):
        return True
    is_loose = any(not kind or is_only_fertility(label) for label, kind in found.items())
    has_other_rates = any(k == "other" and words.RATE.found_in(x) for x, k in found.items())
    lists_measures = words.INDICATOR.found_in(dimension.name) or any(
        map(words.COUNT.is_all_of, found)
    )
    if not is_loose or has_other_rates or lists_measures:
        return False
    has_counts = len(set(found.values()) & {*FERTILITY_MEASURES, *EVER_BORN}) > 1
    return not has_counts and are_alike(list(_sizes(table, dimension).values()))


def _sizes(table: Observations, dimension: Dimension) -> dict[str, float]:
    """The mean of the figures under each label that has some."""
    known = table.are("values") & (np.abs(table.values) < HUGE)
    codes = dimension.codes[known]
    sums, counts = np.bincount(codes, table.values[known]), np.bincount(codes)
    sizes = {dimension.categories[i]: sums[i] / counts[i] for i in np.flatnonzero(counts).tolist()}
    return sizes or {"": 0.0}


def _without_other_indicators(
    table: Observations, dimension: Dimension, found: Found
) -> Observations:
    """Set aside what is named as something else, and beside rates what is not named at all."""
    kinds = set(found.values()) & set(FERTILITY_MEASURES)
    sizes = _sizes(table, dimension)
    unnamed = [x for x, kind in found.items() if not kind and not _is_part(x, len(kinds))]
    if len(kinds) <= 1 and "rate" not in kinds:
        unnamed = []
    elif len(kinds) == 1 and not words.INDICATOR.found_in(dimension.name):
        rates = [sizes.get(label, 0) for label, kind in found.items() if kind == "rate"]
        unnamed = [x for x in unnamed if not are_alike([sizes.get(x, 0), max(rates)])]
    unwanted = {*unnamed, *(label for label, kind in found.items() if kind == "other")}
    return table.without(dimension.each(unwanted.__contains__), "other_measure", dimension)


def _is_part(label: str, measures: int) -> bool:
    """Beside a single measure, an empty label or a total is of that measure too."""
    return measures == 1 and (not label or words.TOTAL.is_all_of(label))


def _named_by(table: Observations, place: int, found: Found) -> Observations:
    """Give the figures the measures of their labels. Only the rates keep their standard errors."""
    dimension = replace(table.dimensions[place], names_measures=True)
    named = [found.get(label) or "values" for label in dimension.categories]
    measure = Dimension.of("measure", named, dimension.codes)
    errors, is_rate = table.are("standard_error"), measure.each("rate".__eq__)
    table = replace(table.with_dimension(place, dimension), measure=measure)
    table = table.measuring(errors, "standard_error")
    return table.without(errors & ~is_rate, "error_bounds", dimension)
