"""Settles whether each figure is a rate, a number of births or a number of women."""

import re
from typing import Literal

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.tables import words
from fertifit.tables.columns import MEASURES, Column
from fertifit.tables.grid import quoted
from fertifit.tables.log import Log
from fertifit.tables.numbers import figure_in, year_in
from fertifit.tables.observations import Dimension, Observations
from fertifit_schemas.read_table import ColumnRole, ReadOptions

Kind = Literal["rate", "births", "exposure"]
GIVEN: dict[str, Kind] = {"rates": "rate", "births": "births", "women": "exposure"}
# No population has more births a year per 1,000 women of one age.
HIGHEST_RATE_PER_1000 = 500


def name_columns_by_content(columns: list[Column], options: ReadOptions, log: Log) -> None:
    """Recognise births, women and their ratio under headers that say nothing, or nothing known."""
    unnamed = [c for c in columns if c.role == "values" and not c.is_given]
    named: dict[ColumnRole | None, Column] = {c.role: c for c in columns if c.role in MEASURES[:3]}
    if not unnamed:
        return
    in_play = [*unnamed, *named.values()]
    is_one_each = sum(c.role in MEASURES[:3] for c in columns) == len(named)
    if is_one_each and 2 <= len(in_play) <= 3 and not options.values and "rate" not in named:
        roles = _counts_among(in_play) if not any(year_in(c.name) for c in in_play) else {}
        if roles and all(roles.get(column) == role for role, column in named.items()):
            for column, role in roles.items():
                column.role = role
            told = ", ".join(f"'{column.title}' as {role}" for column, role in roles.items())
            log.warn(
                "columns_guessed",
                f"Going by their figures, the reader took {told}. If that is wrong, set "
                "`births_column` and `exposure_column`, or `value_columns`.",
            )
            unnamed = [column for column in unnamed if column not in roles]
    if unnamed and any(column.role in MEASURES[:3] for column in columns):
        for column in unnamed:
            column.role = "unused"
        log.warn(
            "columns_unused",
            f"The figures in {quoted([column.title for column in unnamed])} were not used. If "
            "they should be, set `value_columns`, `births_column` or `exposure_column`.",
        )


def _counts_among(columns: list[Column]) -> dict[Column, ColumnRole]:
    numbers = {
        column: np.array([f.value if (f := figure_in(c)) else np.nan for c in column.cells[:2000]])
        for column in columns
    }
    known = np.all([(v >= 0) & (v < 1e15) for v in numbers.values()], axis=0)
    if known.sum() < 3:
        return {}
    women, *others = sorted(columns, key=lambda column: -numbers[column][known].sum())
    known &= numbers[women] > 1
    if known.sum() < 3:
        return {}
    for births in others:
        ratio = numbers[births][known] / numbers[women][known]
        rate = next((column for column in others if column is not births), None)
        if not (
            0.005 < ratio.mean() < 0.35 and _is_humped(ratio) and numbers[births][known].max() > 1
        ):
            continue
        if rate is None and _spread(numbers[women][known]) < _spread(numbers[births][known]) / 2:
            return {births: "births", women: "exposure"}
        for scale in (1, 1000):
            if rate and np.allclose(numbers[rate][known], scale * ratio, 0.02, scale * 1e-3):
                return {rate: "rate", births: "births", women: "exposure"}
    return {}


def _is_humped(values: Array) -> bool:
    return bool(np.quantile(values, 0.1) < 0.3 * np.quantile(values, 0.9))


def _spread(values: Array) -> float:
    low, high = np.quantile(values, [0.1, 0.9])
    return float(np.log((high + 1) / (low + 1)))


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
        if len(labels) > 200 or not kinds or not (is_mostly_named or "rate" in kinds):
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
    return hints


def _is_part(label: str, kinds: set[words.Measure | None]) -> bool:
    return len(kinds) == 1 and (not label or words.TOTAL.is_all_of(label))


def settle_unnamed(
    table: Observations, ages: Array, context: list[str], options: ReadOptions, log: Log
) -> None:
    """Give one measure to the figures that have none. `context` runs from the nearest text out."""
    kinds = set(table.measure.present()) - {"weight"}
    if options.values and len(kinds) > 1 and "values" not in kinds:
        wanted = table.are(GIVEN[options.values], "weight")
        if wanted.any():
            table.set_aside(~wanted, "other_measure", table.measure, log)
            return
    if options.values:
        kind = GIVEN[options.values]
    elif "values" in kinds:
        unnamed = table.are("values") & (table.values > 0)
        kind = _guess(table.values[unnamed], ages[unnamed], context, options, log)
    else:
        return
    replaced = kinds if options.values else {"values"}
    table.measure.relabel([kind if m in replaced else m for m in table.measure.categories])


def _guess(values: Array, ages: Array, context: list[str], options: ReadOptions, log: Log) -> Kind:
    said = " ".join(context[:12])
    is_fertility = words.BIRTHS.found_in(said) or re.search(
        r"fe[rc][tou]|asfr|fru[ck]", words.plain(said)
    )
    for text in context[:12]:
        if words.OTHER_EVENTS.found_in(text) and not is_fertility:
            raise InputError(
                f"The table is headed '{text[:80]}', which is not fertility. If its figures are "
                "rates, births or women all the same, say which in `values`.",
                "/values",
            )
    if options.unit or not len(values):
        return "rate"
    is_whole = bool((values % 1 == 0).all())
    if not is_whole and np.mean(values > 1) < 0.2:
        return "rate"
    top = float(np.quantile(values, 0.95))
    is_level = _is_level(values, ages)
    hinted = {words.measure_in(text) for text in context[:12]} | {
        "births" for text in context[:12] if words.BIRTHS.found_in(text)
    }
    has_unit = any(words.unit_in(text) not in (None, "per_woman") for text in context)
    nearest = next((k for text in context[:12] if (k := words.measure_in(text)) in MEASURES), None)
    if is_level:
        if "exposure" not in hinted:
            _say_guessed("numbers of women, as they change little with age", log)
        return "exposure"
    if nearest == "births" and (is_whole or not has_unit):
        return "births"
    if has_unit or ("rate" in hinted and not (is_whole and "births" in hinted)):
        if has_unit or not is_whole or top < HIGHEST_RATE_PER_1000:
            return "rate"
    if "births" in hinted:
        return "births"
    if nearest == "exposure" and is_level is None:
        return "exposure"
    if top < HIGHEST_RATE_PER_1000 and (not is_whole or top > 40):
        if is_whole:
            _say_guessed("rates, though they may be numbers of births", log)
        return "rate"
    _say_guessed("numbers of births", log)
    return "births"


def _is_level(values: Array, ages: Array) -> bool | None:
    """Whether the ends of the childbearing ages have as much as the middle, as women do."""
    middle, ends = values[(ages >= 23) & (ages <= 32)], values[(ages <= 13) | (ages >= 44)]
    if not len(ends):
        ends = values[ages >= 40]
    if not len(middle) or not len(ends):
        return None
    return bool(ends.mean() > 0.33 * middle.mean())


def _say_guessed(what: str, log: Log) -> None:
    log.warn(
        "values_guessed",
        f"Nothing in the file says what the figures are. They were read as {what}. If that is "
        "wrong, set `values` to `rates`, `births` or `women`.",
    )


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
