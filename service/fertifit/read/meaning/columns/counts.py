"""Tells the columns of births, women and rates by their figures, which outweigh a header.

Births over women equal the rate. Women are not shaped like births.
The bounds here were set by judgement.
"""

from dataclasses import replace
from itertools import permutations

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.notices import Code
from fertifit.read.cells import age_in, year_in
from fertifit.read.meaning.column_roles import FERTILITY_MEASURES, NOT_NEEDED, ColumnRoles
from fertifit.read.meaning.observations import HUGE
from fertifit.read.meaning.shapes import (
    HIGHEST_PER_1000,
    ROWS_COMPARED,
    are_alike,
    is_like_births,
    size_of,
)
from fertifit.read.structure import Column
from fertifit.vocabulary import measure_in, names_men, names_women_alone, words
from fertifit_schemas.read_table import ColumnRole

MOST_COLUMNS = 12
"""Few enough to try in every order."""
Guess = dict[Column, ColumnRole]


def numbers_by_row(column: Column, mark: int = 0) -> Array:
    """The first figures, by row. `mark` is 0 to try a decimal point first, and 1 for a comma."""
    own, other = column.cells.figures[[mark, 1 - mark]][:, column.cells.codes[:ROWS_COMPARED]]
    numbers = np.where(np.isnan(own), other, own)
    return np.where((numbers >= 0) & (numbers < HUGE), numbers, np.nan)


def check_counts(roles: ColumnRoles) -> ColumnRoles:
    """Set the headers against the figures, and find births and women under unknown ones."""
    if not (guess := _by_arithmetic(roles)):
        roles = _without_false_women(roles)
        guess = _by_shape(roles) or _by_implied_women(roles)
    elif len({*roles.having("births")} - {*guess}) == 0:
        rivals = [c for c in roles.having("exposure") if c not in guess and not roles.is_given(c)]
        roles = roles.without_using(rivals, "do not give the rates, and were not used.", True)
    if all(roles.of(column) == role for column, role in guess.items()):
        return roles
    told = ", ".join(f"'{column.title}' as {role}" for column, role in guess.items())
    return replace(roles.with_roles(guess), are_guessed=True).noting(
        Code.COLUMNS_GUESSED,
        f"Judging by their figures, the reader took {told}. If that is wrong, set "
        "`births_column` and `exposure_column`, or `value_columns`.",
        routine="rate" in guess.values(),
        **{f"{role}_column": column.title for column, role in guess.items()},
    )


def _by_arithmetic(roles: ColumnRoles) -> Guess:
    """The three columns of which the first is the second over the third, within rounding."""
    columns = [*roles.having(*FERTILITY_MEASURES), *roles.unnamed()]
    if len(columns) > MOST_COLUMNS or len(roles.having("rate")) > 1:
        return {}
    numbers = {(c, mark): numbers_by_row(c, mark) for c in columns for mark in (0, 1)}
    for three in permutations(columns, 3):
        guess = dict(zip(three, FERTILITY_MEASURES, strict=True))
        is_open = all(roles.of(c) in (role, "values") for c, role in guess.items())
        if is_open and {*roles.having("rate")} <= {*three}:
            for mark in (0, 1):
                if _is_ratio(*(numbers[column, mark] for column in three)):
                    return guess
    return {}


def _is_ratio(rate: Array, births: Array, women: Array) -> bool:
    known = (rate >= 0) & (births >= 0) & (women > 1)
    ratio = births[known] / women[known]
    return _is_fertility(ratio) and any(
        np.mean(np.isclose(rate[known], scale * ratio, 0.02, scale * 1e-3)) > 0.9
        for scale in (1, 1000)
    )


def _is_fertility(ratio: Array) -> bool:
    """Whether births over women have the level of fertility, and a hump."""
    return len(ratio) > 2 and 0.005 < ratio.mean() < 0.35 and _spread(ratio) > 3


def _spread(values: Array) -> float:
    """The ratio of the ninth decile to the first."""
    low, high = np.quantile(values, [0.1, 0.9])
    return float(high / max(low, 1e-3 * high, 1e-100))


def ages_by_row(roles: ColumnRoles) -> Array:
    (age,) = roles.having("age")
    codes = age.cells.codes[:ROWS_COMPARED]
    labels = map(age_in, age.distinct[: codes.max() + 1])
    return np.array([(a.first or a.last or 0) if a else np.nan for a in labels]).take(codes)


def _without_false_women(roles: ColumnRoles) -> ColumnRoles:
    """`Female` may count the girls born, and `Women` those whom a survey asked."""
    people = [column for column in roles.having("exposure") if not roles.is_given(column)]
    if not people or len(people) > MOST_COLUMNS:
        return roles
    ages = ages_by_row(roles)
    born = [column for column in people if is_like_births(numbers_by_row(column), ages)]
    if roles.having("rate") or len(born) < len(people):
        roles = roles.with_role("values", born)
    # Years lived are better than heads, unless they are twice as many, and so are of men too.
    women = [c for c in people if c not in born and not names_men(c.name)]
    lived = [column for column in women if words.YEARS_LIVED.found_in(column.name)]
    heads = [column for column in women if column not in lived]
    if len(lived) == len(heads) == 1 and roles.having("births", "rate"):
        is_twice = abs(size_of(*lived) - 2 * size_of(*heads)) < 0.2 * size_of(*heads)
        why = "were not used, as there are woman-years."
        return (
            roles
            if is_twice and not names_women_alone(lived[0].name)
            else roles.without_using(heads, why, routine=True)
        )
    return roles


def _by_shape(roles: ColumnRoles) -> Guess:
    """Of two columns, the larger is the women if it varies far less, and gives fertility."""
    columns = [*roles.having(*FERTILITY_MEASURES), *roles.unnamed()]
    if len(columns) != 2 or any(year_in(column.name) for column in columns):
        return {}
    guess: Guess = dict(zip(sorted(columns, key=size_of), ("births", "exposure"), strict=True))
    births, women = (np.fmax(numbers_by_row(column), numbers_by_row(column, 1)) for column in guess)
    known = (births >= 0) & (women > 1)
    births, women = births[known], women[known]
    is_open = all(roles.of(column) in (role, "values") for column, role in guess.items())
    fits = _is_fertility(births / women) and _spread(women + 1) ** 2 < _spread(births + 1)
    return guess if is_open and fits and births.max() > 1 else {}


def _by_implied_women(roles: ColumnRoles) -> Guess:
    """`Number` beside a rate is its births, and `Value` beside births their rate.

    Both must have a hump, and the women that they imply none.
    """
    named = roles.having(*FERTILITY_MEASURES)
    has_rate = bool(roles.having("rate"))
    others = [
        column
        for column in roles.unnamed()
        if (words.COUNT if has_rate else words.VALUE).found_in(column.name)
        if not (measure_in(column.name) or words.MALE.found_in(column.name))
    ]
    if len(others) != 1 or len(named) != 1 or roles.having("exposure"):
        return {}
    pair = (*others, *named) if has_rate else (*named, *others)
    (births, rate), ages = map(numbers_by_row, pair), ages_by_row(roles)
    women = births / np.where(rate > 0, rate, np.nan)
    fits = (
        not (births % 1 > 0).any()
        if has_rate
        else np.nan_to_num(rate).max() < HIGHEST_PER_1000 and (rate % 1 > 0).any()
    )
    are_humped = is_like_births(births, ages) and not is_like_births(women, ages)
    return {pair[0]: "births", pair[1]: "rate"} if fits and are_humped else {}


def without_unnamed(roles: ColumnRoles) -> ColumnRoles:
    """Beside a named measure, columns without a name are not used.

    That calls for a warning only if they are of its size, and so may be further schedules.
    """
    named, unnamed = roles.having("rate", "births") or roles.having("exposure"), roles.unnamed()
    sizes = [size_of(column) for column in named[:MOST_COLUMNS]]
    doubtful = (c for c in unnamed if not (names_men(c.name) or measure_in(c.name)))
    may_belong = any(are_alike([size_of(column), size]) for column in doubtful for size in sizes)
    return roles.without_using(unnamed, NOT_NEEDED, not may_belong) if named else roles
