"""Tells rates, births and women apart by their size and shape, where no header does."""

from typing import Literal

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.tables import words
from fertifit.tables.columns import FERTILITY_MEASURES, Column
from fertifit.tables.log import Log
from fertifit.tables.numbers import figure_in, year_in
from fertifit.tables.observations import Observations
from fertifit.tables.roles import warn_of_unused
from fertifit_schemas.read_table import ColumnRole, ReadOptions

Kind = Literal["rate", "births", "exposure"]
GIVEN: dict[str, Kind] = {"rates": "rate", "births": "births", "women": "exposure"}
# No population has more births a year per 1,000 women of one age, and few have less at the peak.
HIGHEST_PER_1000, LOWEST_PEAK_PER_1000 = 500, 40


def name_columns_by_content(columns: list[Column], options: ReadOptions, log: Log) -> None:
    """Recognise births, women and their ratio under headers that say nothing, or nothing known."""
    unnamed = [c for c in columns if c.role == "values" and not c.is_given]
    named: dict[ColumnRole | None, Column] = {
        c.role: c for c in columns if c.role in FERTILITY_MEASURES
    }
    if not unnamed:
        return
    in_play = [*unnamed, *named.values()]
    is_one_each = sum(c.role in FERTILITY_MEASURES for c in columns) == len(named)
    if is_one_each and 2 <= len(in_play) <= 3 and not options.values and "rate" not in named:
        roles = _counts_among(in_play) if not any(year_in(c.name) for c in in_play) else {}
        if roles and all(roles.get(column) == role for role, column in named.items()):
            for column, role in roles.items():
                column.role = role
            told = ", ".join(f"'{column.title}' as {role}" for column, role in roles.items())
            log.warn(
                Code.COLUMNS_GUESSED,
                f"Going by their figures, the reader took {told}. If that is wrong, set "
                "`births_column` and `exposure_column`, or `value_columns`.",
            )
            unnamed = [column for column in unnamed if column not in roles]
    if unnamed and any(column.role in FERTILITY_MEASURES for column in columns):
        for column in unnamed:
            column.role = "unused"
        warn_of_unused(unnamed, log)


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


def settle_unnamed(
    table: Observations, ages: Array, context: list[str], options: ReadOptions, log: Log
) -> None:
    """Give one measure to the figures that have none. `context` runs from the nearest text out."""
    kinds = set(table.measure.present()) - {"weight"}
    if options.values:
        kind = GIVEN[options.values]
        if kind in kinds and "values" not in kinds:
            table.set_aside(~table.are(kind, "weight"), "other_measure", table.measure, log)
        table.measure.relabel([kind if m in kinds else m for m in table.measure.categories])
        return
    if kinds <= {"values", "rate"} and not options.rate_column:
        _refuse_other_events(context)
    known = (table.values >= 0) & (table.values < 1e15)
    if "values" in kinds:
        unnamed = known & table.are("values")
        kind = (
            "rate" if options.unit else _guess(table.values[unnamed], ages[unnamed], context, log)
        )
        table.measure.relabel([kind if m == "values" else m for m in table.measure.categories])
    rates = known & table.are("rate")
    if _is_level(table.values[rates], ages[rates]):
        log.warn(
            Code.NOT_SHAPED_LIKE_FERTILITY,
            "The rates are about as high at the ends of the childbearing ages as in the middle. "
            "Check that they are fertility rates, and not cumulated or of something else.",
        )


def _refuse_other_events(context: list[str]) -> None:
    if any(words.BIRTHS.found_in(text) or words.FERTILITY.found_in(text) for text in context):
        return
    for text in filter(words.OTHER_EVENTS.found_in, context):
        raise InputError(
            f"The table is headed '{text[:80]}', which is not fertility. If its figures are "
            "rates, births or women all the same, say which in `values`.",
            "/values",
        )


def _guess(values: Array, ages: Array, context: list[str], log: Log) -> Kind:
    positive = values[values > 0]
    is_whole = bool((positive % 1 == 0).all())
    if not len(positive) or (not is_whole and np.mean(positive > 1) < 0.2):
        return "rate"
    top, is_level = float(np.quantile(positive, 0.95)), _is_level(values, ages)
    said = [kind for text in context if (kind := words.measure_in(text)) in FERTILITY_MEASURES]
    says_births = any(map(words.BIRTHS.found_in, context))
    has_unit = any(words.unit_in(text) not in (None, "per_woman") for text in context)
    if said[:1] == ["exposure"] and is_level is not False:
        return "exposure"
    if is_level and not has_unit:
        return "exposure" if "exposure" in said else _guessed("exposure", log)
    if said[:1] == ["births"] and (is_whole or not has_unit):
        return "births"
    could_be_rates = not is_whole or (top < HIGHEST_PER_1000 and not says_births)
    if has_unit or ("rate" in said and could_be_rates):
        return "rate"
    if says_births:
        return "births"
    if top < HIGHEST_PER_1000 and not is_whole:
        return "rate"
    is_counted = any(map(words.COUNT.is_all_of, context))
    is_like_rates = LOWEST_PEAK_PER_1000 < top < HIGHEST_PER_1000 and not is_counted
    return _guessed("rate" if is_like_rates else "births", log)


def _is_level(values: Array, ages: Array) -> bool | None:
    """Whether the ends of the childbearing ages have as much as the middle, as women do."""
    middle, ends = values[(ages >= 23) & (ages <= 32)], values[(ages >= 44) & (ages <= 55)]
    if not len(ends):
        ends = values[(ages >= 40) & (ages <= 55)]
    if not len(middle) or not len(ends):
        return None
    return bool(ends.mean() > 0.33 * middle.mean())


def _guessed(kind: Kind, log: Log) -> Kind:
    what = {
        "rate": "rates, though they may be numbers of births",
        "births": "numbers of births",
        "exposure": "numbers of women, as they change little with age",
    }
    log.warn(
        Code.VALUES_GUESSED,
        f"Nothing in the file says what the figures are. They were read as {what[kind]}. If that "
        "is wrong, set `values` to `rates`, `births` or `women`.",
    )
    return kind
