"""The stage that gathers the figures of each schedule by age."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from fertifit.core.arrays import Indices
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.read.assemble.gaps import settle_dashes, sort_gaps
from fertifit.read.assemble.selecting import Selection
from fertifit.read.assemble.series import ByAge, Key, Series, SeriesSet, label_of
from fertifit.read.meaning import Observations, Span, combined
from fertifit.read.names import quoted
from fertifit.read.report import Report
from fertifit.vocabulary import words
from fertifit_schemas.read_table import ReadOptions


def gather(selection: Selection, options: ReadOptions) -> SeriesSet:
    """One series for each combination of keys, in the order of the file."""
    table, dashes = sort_gaps(selection.table, options)
    keys = [_key(table, place, twins) for place, twins in selection.keys.items()]
    dimensions = [table.dimensions[key.place] for key in keys]
    series_of = combined(dimensions, table.size)
    firsts = np.unique(series_of, return_index=True)[1]
    labels = [[d.categories[d.codes[first]] for d in table.dimensions] for first in firsts.tolist()]
    figures: list[dict[str, ByAge]] = [{} for _ in labels]
    rows_by_age: list[dict[Span, int]] = [{} for _ in labels]
    reports = [table.report]
    for block in _blocks(combined([*dimensions, table.measure], table.size)):
        checkpoint()
        number = series_of[block[0]]
        measure = table.measure.categories[table.measure.codes[block[0]]]
        ages = [span for code in table.age.codes[block].tolist() if (span := table.spans[code])]
        values, rows = table.values[block].tolist(), table.rows[block].tolist()
        by_age = dict(zip(ages, values, strict=True))
        if len(by_age) < len(ages) and selection.adds_up:
            by_age = _add(ages, values)
        elif len(by_age) < len(ages):
            clash = partial(_clash, table, keys, labels[number])
            by_age, report = _once(ages, values, rows, clash)
            reports.append(report)
        if dashes[block].any():
            dashed = [(a, r) for a, r, dash in zip(ages, rows, dashes[block], strict=True) if dash]
            by_age, report = settle_dashes(by_age, dashed, measure)
            reports.append(report)
        figures[number][measure] = {a: v for a, v in by_age.items() if not math.isnan(v)}
        rows_by_age[number].update(zip(ages, rows, strict=True))
    order = np.lexsort((firsts, table.rows[firsts])).tolist()
    series = [Series(labels[i], figures[i], rows_by_age[i]) for i in order]
    return SeriesSet(keys, series, report=Report.joined(reports))


def _key(table: Observations, place: int, twins: Sequence[int] = ()) -> Key:
    dimension = table.dimensions[place]
    labels, is_column = dimension.present(), dimension.column is not None
    return Key(
        place, dimension.name, dimension.role, labels, is_column, [_key(table, t) for t in twins]
    )


def _blocks(numbers: Indices) -> list[Indices]:
    """The positions of the figures with each number, in the order of the file."""
    order = np.argsort(numbers, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1)


def _add(ages: list[Span], values: list[float]) -> dict[Span, float]:
    """A sum with a missing part is missing."""
    figures: dict[Span, float] = {}
    for age, value in zip(ages, values, strict=True):
        figures[age] = figures.get(age, 0.0) + value
    # Rounding takes off the binary error of the sum, as of twelve twelfths.
    return {age: round(total, 7) for age, total in figures.items()}


def _once(
    ages: list[Span],
    values: list[float],
    rows: list[int],
    clash: Callable[[Span, int, int], InputError],
) -> tuple[dict[Span, float], Report]:
    """Use an exact repeat once. Two different figures for one age raise the `clash`."""
    figures: dict[Span, float] = {}
    seen: dict[Span, int] = {}
    repeats: list[tuple[int, str]] = []
    for age, value, row in zip(ages, values, rows, strict=True):
        if math.isnan(figures.get(age, math.nan)):
            figures[age], seen[age] = value, row
        elif value == figures[age]:
            repeats.append((row, age.name))
        elif not math.isnan(value):
            raise clash(age, seen[age], row)
    if not repeats:
        return figures, Report()
    left_out = Report.leaving_out("repeated", (r for r, _ in repeats), (n for _, n in repeats))
    return figures, left_out + Report.of(
        Code.ROWS_REPEATED,
        "Some rows repeat an earlier one exactly, and were used once. If they are "
        "different schedules, add a column that tells them apart.",
    )


def _clash(
    table: Observations, keys: list[Key], labels: list[str], age: Span, row: int, other: int
) -> InputError:
    label, used = label_of(labels, keys), {key.place for key in keys}
    # `key_columns` takes columns only, and all the keys at once.
    columns = {i: d for i, d in enumerate(table.dimensions) if d.column and d.column.name}
    spare = [i for i, d in columns.items() if i not in used and len(d.present()) > 1]
    names = [d.name for i, d in columns.items() if i in used or i in spare]
    advice = f"name the keys in `key_columns`, perhaps {quoted(names, len(names))}"
    return InputError(
        f"Rows {row + 1} and {other + 1} both give age {age.name}"
        + (f" of '{label[:80]}'" if label else "")
        + ", with different figures. Keep one, or "
        + (f"{advice}." if spare else "add a column that tells their schedules apart."),
        "/key_columns",
    )


def share_women(gathered: SeriesSet) -> SeriesSet:
    """Let one column of women serve every birth order, and every column of births."""
    with_women = [one for one in gathered.series if "exposure" in one.figures]
    if len(with_women) in (0, len(gathered.series)):
        return gathered

    def is_shared(key: Key) -> bool:
        labels = {one.under(key) for one in with_women}
        is_all = key.role == "birth_order" and all(map(words.TOTAL.found_in, labels))
        return labels == {""} or is_all

    own = [key for key in gathered.keys if not is_shared(key)]
    women = {tuple(map(one.under, own)): one for one in with_women}
    series, lenders = [], set()
    for one in gathered.series:
        lender = women.get(tuple(map(one.under, own)))
        if lender and "exposure" not in one.figures:
            one = one.with_women(lender.figures["exposure"])
            lenders.add(lender)
        series.append(one)
    # A series of women alone has done its work once they are lent.
    return replace(gathered, series=[s for s in series if s not in lenders or len(s.figures) > 1])
