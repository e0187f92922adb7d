"""Tells rates, births and women apart by their size and shape, where no header does.

Over the childbearing ages women are many and nearly level, while births and rates rise to a hump.
The bounds here were set by judgement.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.notices import Code
from fertifit.read.cells import figure_in, year_in
from fertifit.read.meaning.column_roles import FERTILITY_MEASURES, NOT_NEEDED, ColumnRoles
from fertifit.read.meaning.observations import HUGE
from fertifit.read.structure import Column
from fertifit.vocabulary import measure_in, unit_in, words
from fertifit_schemas.read_table import ColumnRole, ReadOptions

Kind = Literal["rate", "births", "exposure"]
# No population has more births a year per 1,000 women of one age, and few have less at the peak.
HIGHEST_PER_1000, LOWEST_PEAK_PER_1000 = 500, 40

ALIKE = 3
"""Variants of one measure differ by less than this factor. Set by judgement."""


def size_of(column: Column) -> float:
    """The mean of a sample of the column's figures."""
    values = [abs(f.value) for cell in column.sample if (f := figure_in(cell))]
    return sum(min(value, HUGE) for value in values) / max(len(values), 1)


def are_alike(sizes: Sequence[float]) -> bool:
    """Whether figures of these mean sizes could be variants of one measure."""
    return 0 < max(sizes) < ALIKE * min(sizes)


def recognise_counts(roles: ColumnRoles, options: ReadOptions) -> ColumnRoles:
    """Recognise births, women and their ratio under headers that say nothing, or nothing known.

    Unnamed columns that are left beside a named one are not used.
    """
    if guessed := {} if options.values else _guess_roles(roles):
        told = ", ".join(f"'{column.title}' as {role}" for column, role in guessed.items())
        roles = replace(roles.with_roles(guessed), are_guessed=True).noting(
            Code.COLUMNS_GUESSED,
            f"Going by their figures, the reader took {told}. If that is wrong, set "
            "`births_column` and `exposure_column`, or `value_columns`.",
        )
    if roles.having(*FERTILITY_MEASURES):
        return roles.without_using(roles.unnamed(), NOT_NEEDED)
    return roles


def _guess_roles(roles: ColumnRoles) -> dict[Column, ColumnRole]:
    """Roles for two or three columns, if their figures agree with the headers that are known."""
    unnamed, named = roles.unnamed(), roles.having(*FERTILITY_MEASURES)
    in_play = [*unnamed, *named]
    is_one_each = len(set(map(roles.of, named))) == len(named)
    if not unnamed or not is_one_each or not 2 <= len(in_play) <= 3 or roles.having("rate"):
        return {}
    if any(year_in(column.name) for column in in_play):
        return {}
    guessed = _counts_among(in_play)
    return guessed if all(guessed.get(column) == roles.of(column) for column in named) else {}


def _counts_among(columns: list[Column]) -> dict[Column, ColumnRole]:
    """The largest column is the women if another, divided by it, looks like fertility.

    Of two columns, the women must also vary far less. Of three, the third must be the ratio.
    """
    numbers = {c: np.fmax(*c.cells.figures)[c.cells.codes[:2000]] for c in columns}
    known = np.all([(v >= 0) & (v < HUGE) for v in numbers.values()], axis=0)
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
    """The logarithm of the ratio of the ninth decile to the first."""
    low, high = np.quantile(values, [0.1, 0.9])
    return float(np.log((high + 1) / (low + 1)))


def measure_of(values: Array, ages: Array, context: list[str]) -> tuple[Kind, bool]:
    """What unnamed figures are, and whether that is a mere guess from their size and shape.

    `context` holds the labels and titles that may tell, from the nearest outwards.
    """
    positive = values[values > 0]
    is_whole = bool((positive % 1 == 0).all())
    if not len(positive) or (not is_whole and np.mean(positive > 1) < 0.2):
        return "rate", False
    top, level = float(np.quantile(positive, 0.95)), is_level(values, ages)
    said = [kind for text in context if (kind := measure_in(text)) in FERTILITY_MEASURES]
    says_births = any(map(words.BIRTHS.found_in, context))
    has_unit = any(unit_in(text) not in (None, "per_woman") for text in context)
    if said[:1] == ["exposure"] and level is not False:
        return "exposure", False
    # Where mothers are old, births are nearly level after 30. But they are few before 20.
    young = values[(ages >= 15) & (ages < 20)]
    rises = bool(len(young)) and young.mean() < 0.2 * positive.mean()
    if level and not has_unit and not (rises and says_births):
        return "exposure", "exposure" not in said
    if said[:1] == ["births"] and (is_whole or not has_unit):
        return "births", False
    if any(map(words.THOUSANDS.found_in, context)) and not has_unit and "rate" not in said:
        return "births", not says_births
    could_be_rates = not is_whole or (top < HIGHEST_PER_1000 and not says_births)
    if has_unit or ("rate" in said and could_be_rates):
        return "rate", False
    if says_births:
        return "births", False
    if top < HIGHEST_PER_1000 and not is_whole:
        return "rate", False
    is_counted = any(map(words.COUNT.is_all_of, context))
    is_like_rates = LOWEST_PEAK_PER_1000 < top < HIGHEST_PER_1000 and not is_counted
    return "rate" if is_like_rates else "births", True


def is_level(values: Array, ages: Array) -> bool | None:
    """Whether the late ages have over a third as much as the peak ages, as women do.

    None if the table lacks either.
    """
    middle, ends = values[(ages >= 23) & (ages <= 32)], values[(ages >= 44) & (ages <= 55)]
    if not len(ends):
        ends = values[(ages >= 40) & (ages <= 55)]
    if not len(middle) or not len(ends):
        return None
    return bool(ends.mean() > 0.33 * middle.mean())
