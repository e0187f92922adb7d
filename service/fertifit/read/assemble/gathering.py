"""The stage that gathers the figures of each schedule by age."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise, starmap

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.read.assemble.absent import NO_ROW
from fertifit.read.assemble.adding import Adder
from fertifit.read.assemble.gaps import sort_gaps
from fertifit.read.assemble.selecting import Selection
from fertifit.read.assemble.series import NONE, ByAge, Key, Ranges, Series, SeriesSet, label_of
from fertifit.read.meaning import Hiding, Observations, Span, combined
from fertifit.read.names import quoted
from fertifit.read.report import Report
from fertifit.vocabulary import words
from fertifit_schemas.read_table import ReadOptions


def gather(selection: Selection, hiding: Hiding, unaged: Array, options: ReadOptions) -> SeriesSet:
    """One series for each combination of keys, in the order of the file.

    `unaged` is that of `StatedTotals`, in the unit of the table's births.
    """
    table, dashes, hidden = sort_gaps(selection.table, hiding, options)
    adder = Adder(replace(selection, table=table), hiding, dashes, hidden, unaged)
    keys = [_key(table, place, twins) for place, twins in selection.keys.items()]
    dimensions = [table.dimensions[key.place] for key in keys]
    series_of = combined(dimensions, table.size)
    firsts = np.unique(series_of, return_index=True)[1]
    by_dimension = (
        [d.categories[code] for code in d.codes[firsts].tolist()] for d in table.dimensions
    )
    labels = list(zip(*by_dimension, strict=True)) or [()] * len(firsts)
    figures: list[dict[str, ByAge]] = [{} for _ in labels]
    listed = [NONE] * len(labels)
    ranges: list[Ranges] = [{}] * len(labels)
    of_births = np.flatnonzero(table.are("births") & (unaged[table.serials] > 0))
    portions = unaged[table.serials[of_births]] * adder.shares(of_births)
    without_age = np.bincount(series_of[of_births], portions, len(labels)).round(7).tolist()

    # A block is the figures of one measure in one series, in the order of the file.
    blocks = combined([*dimensions, table.measure], table.size)
    order = np.argsort(blocks, kind="stable")
    starts = np.append(0, np.cumsum(np.bincount(blocks)))
    heads, codes = order[starts[:-1]], table.age.codes[order]
    values, rows = table.values[order], table.rows[order]

    @cache
    def spans_of(of_block: bytes) -> tuple[tuple[Span, ...], bool]:
        own = np.frombuffer(of_block, codes.dtype).tolist()
        spans = tuple(span for code in own if (span := table.spans[code]))
        return spans, len(set(spans)) < len(spans)

    for number, measure, block, has_gaps in zip(
        series_of[heads].tolist(),
        (table.measure.categories[code] for code in table.measure.codes[heads].tolist()),
        starmap(slice, pairwise(starts.tolist())),
        np.logical_or.reduceat(np.isnan(values), starts[:-1]).tolist(),
        strict=True,
    ):
        checkpoint()
        spans, repeats = spans_of(codes[block].tobytes())
        own, at = ByAge(spans, values[block]), ByAge(spans, rows[block])
        if repeats or has_gaps or selection.parts:
            whole = adder.sum_at(
                order[block], measure, partial(_clash, table, keys, labels[number])
            )
            own, ranges[number] = ByAge.of(whole.figures), ranges[number] | whole.ranges
            at = ByAge.of(at.items() | dict.fromkeys(set(own.spans) - set(spans), NO_ROW))
        figures[number][measure] = own
        is_alike = listed[number].spans in ((), at.spans)
        listed[number] = at if is_alike else ByAge.of(listed[number].items() | at.items())

    series = [
        Series(labels[i], figures[i], listed[i], ranges=ranges[i], unaged=without_age[i])
        for i in np.lexsort((firsts, table.rows[firsts])).tolist()
    ]
    return SeriesSet(keys, series, report=Report.joined([table.report, *adder.reports]))


def _key(table: Observations, place: int, twins: Sequence[int] = ()) -> Key:
    dimension = table.dimensions[place]
    labels, is_column = dimension.present(), dimension.column is not None
    return Key(
        place, dimension.name, dimension.role, labels, is_column, [_key(table, t) for t in twins]
    )


def _clash(
    table: Observations, keys: list[Key], labels: Sequence[str], age: Span, row: int, other: int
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
