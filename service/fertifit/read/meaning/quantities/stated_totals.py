"""The totals that a file states, set against the figures by age that they stand with.

With f the figures of one schedule and w their widths, a stated total T is

    total fertility    if sum(f w) / T is 1, 100, 1,000 ..., which is then the unit of f;
    the same           if sum(f) / T is such a unit, and f is summed over the ages of each group;
    a count            if sum(f) = T;
    an all-ages rate   if T lies below the highest f.

The tolerances were set by judgement. An office works out total fertility from single ages, or
with births of unknown age shared out, so that its figure can be a few percent from ours.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeVar

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.read.cells import DecimalMark, figure_in, non_age_kind
from fertifit.read.meaning.column_roles import ColumnRoles
from fertifit.read.meaning.figures import beside_births
from fertifit.read.meaning.observations import HUGE, Dimension, Observations, combined, count_of
from fertifit.read.meaning.quantities.multipliers import WOMEN
from fertifit.read.meaning.quantities.unaged import portions, without_age
from fertifit.read.meaning.spans import Span
from fertifit.read.report import Report
from fertifit.read.structure import TableStructure
from fertifit.vocabulary import words

_Vote = TypeVar("_Vote")

TOLERANCE = 0.05
HIGHEST_RATE, HIGHEST_TOTAL = 0.6, 12
"""Per woman. Both lie above those of any population."""


class Total(NamedTuple):
    """A stated total. `is_fertility` if its label says that it is total fertility."""

    value: float
    row: int
    is_fertility: bool


class Sums(NamedTuple):
    """The figures of one schedule in the file's unit, and the totals that may be theirs.

    Attributes:
        peak: The serial of the highest figure.
        highest: That figure.
        plain: The sum of the figures.
        by_width: The sum of each figure times its width.
        unknown: The figure for unknown age.
        excess: What the total holds beyond both, if that is taken as of unknown age too.
        ages: The first age and the end of the ages summed; None if there are gaps.
        totals: At least one.
    """

    peak: int
    highest: float
    plain: float
    by_width: float
    unknown: float
    excess: float
    ages: tuple[int, int] | None
    totals: Sequence[Total]

    def covers(self, first: int, end: int) -> bool:
        """Whether no age from `first` up to `end` is lacking."""
        return self.ages is not None and self.ages[0] <= first and end <= self.ages[1]

    def unit(self) -> tuple[float, bool] | None:
        """The unit that gives a stated total fertility, and whether widths are already in it."""
        for total in self.totals:
            if total.value > HIGHEST_TOTAL:
                continue
            for women in WOMEN.values():
                expected = total.value * women
                if _is_near(self.by_width, expected) and self.highest < HIGHEST_RATE * women:
                    return women, False
                if total.is_fertility and _is_near(self.plain, expected):
                    return women, True
        return None

    def kind(self) -> Literal["rate", "count"] | None:
        """What the totals show the figures to be."""
        if self.unit():
            return "rate"
        # A total of 100 is that of percentages.
        values = [t.value for t in self.totals if not t.is_fertility and t.value != 100]
        if any(_is_near(self.plain + self.unknown, value) for value in values):
            return "count"
        return "rate" if values and all(0.1 < v / self.highest < 0.9 for v in values) else None


def _is_near(found: float, stated: float, slack: float = 0) -> bool:
    return abs(found - stated) <= TOLERANCE * stated + slack


@dataclass(frozen=True, eq=False)
class StatedTotals:
    """The schedules that have a total.

    By the serial of every figure come its width, its portion of any births that have no age, and
    whether it `is_bare`: without a count, in a schedule whose births are all in those portions.
    """

    schedules: Sequence[Sums]
    widths: Array
    unaged: Array
    is_bare: Mask

    def kind(self, table: Observations, figures: Mask) -> Literal["rate", "count"] | None:
        """What most of the totals of these figures show them to be."""
        return _majority([sums.kind() for sums in self._of(table, figures)])

    def unit(self, table: Observations, figures: Mask) -> tuple[float, bool] | None:
        """The `Sums.unit` of most of the whole schedules among these figures."""
        return _majority([s.unit() for s in self._of(table, figures) if s.covers(20, 40)])

    def fertility(self, table: Observations, figures: Mask) -> dict[int, float]:
        """Each stated total fertility, by the serial of a figure of its schedule."""
        return {
            sums.peak: total.value
            for sums in self._of(table, figures)
            for total in reversed(sums.totals)
            if total.is_fertility and total.value <= HIGHEST_TOTAL
        }

    def _of(self, table: Observations, figures: Mask) -> list[Sums]:
        is_chosen = np.zeros(len(self.widths), dtype=bool)
        is_chosen[table.serials[figures]] = True
        return [sums for sums in self.schedules if is_chosen[sums.peak]]

    def check(self, table: Observations) -> Report:
        """Warn of the schedules in the table, whose rates are per woman, that miss their totals."""
        place = np.full(len(self.widths), -1)
        place[table.serials] = np.arange(table.size)
        misses: list[tuple[Total, str]] = []
        met: set[Total] = set()
        for sums in self.schedules:
            if (at := place[sums.peak]) < 0:
                met.update(sums.totals)
                continue
            measure = table.measure.categories[table.measure.codes[at]]
            scale = table.values[at] / sums.highest
            verdicts = {total: _miss(sums, total, measure, scale) for total in sums.totals}
            met.update(total for total, miss in verdicts.items() if miss == "")
            if "" not in verdicts.values():
                misses += [(total, miss) for total, miss in verdicts.items() if miss][:1]
        # A total beside several schedules need only be that of one.
        if not (misses := [(total, miss) for total, miss in misses if total not in met]):
            return Report()
        (total, miss), more = misses[0], len(misses) - 1
        return Report.of(
            Code.TOTAL_DISAGREES,
            f"Row {total.row + 1} states a total of {total.value:,.8g}, but {miss}."
            + (f" {more:,} more totals disagree too." if more else "")
            + " Check that no age is missing or mistyped, and that `unit` and `values` are right.",
        )


def _majority(votes: Sequence[_Vote | None]) -> _Vote | None:
    ((vote, count),) = Counter(votes).most_common(1) or [(None, 0)]
    return vote if 2 * count >= len(votes) else None


def _miss(sums: Sums, total: Total, measure: str, scale: float) -> str | None:
    """What the figures come to, if that is not the total. Empty if it is; None if none can tell."""
    stated = total.value
    if measure == "rate":
        found = sums.by_width * scale
        if not (total.is_fertility or sums._replace(totals=[total]).unit()):
            is_sum = _is_near(sums.plain, stated) or _is_near(sums.by_width, stated)
            if is_sum or stated <= sums.highest:
                return ""
        units = [100, 1000, 10_000] if stated > HIGHEST_TOTAL else [1]
        # Total fertility may be rounded to one decimal.
        if any(
            _is_near(found, stated / unit, 0.05 * (stated == round(stated, 1))) for unit in units
        ):
            return ""
        return (
            f"the rates as read give a total fertility of {found:.4g}"
            if sums.covers(15, 45)
            else None
        )
    if total.is_fertility or measure not in ("births", "exposure"):
        return None
    # Small counts are often rounded to the nearest 3 or 5.
    beyond = 0, sums.unknown, (sums.unknown + sums.excess) * (measure == "births")
    if any(_is_near(sums.plain + unknown, stated, 10) for unknown in beyond):
        return ""
    is_whole = sums.covers(15, 45) if measure == "births" else sums.covers(0, 100)
    return f"the ages add up to {sums.plain:,.8g}" if is_whole or sums.plain > stated else None


def find_totals(
    melted: Observations,
    table: Observations,
    roles: ColumnRoles,
    structure: TableStructure,
    mark: DecimalMark,
) -> StatedTotals:
    """Match totals with schedules. `table` is what `read_ages` has left of `melted`."""
    widths = np.ones(melted.size)
    widths[table.serials] = np.array(_widths(table.spans))[table.age.codes]
    has_age = np.zeros(melted.size, dtype=bool)
    # `TFR (15-49)` has ages in its label, and is a total all the same.
    has_age[table.serials] = widths[table.serials] < 25
    beside = _totals_beside(roles, structure, mark)
    others = ~has_age & (melted.values > 0) & (melted.values < HUGE)
    unaged, listed = np.zeros(melted.size), beside_births(roles, structure, "births_age_unknown")
    is_bare = np.zeros(melted.size, dtype=bool)
    if not table.size or not (beside or listed or others.any()):
        return StatedTotals([], widths, unaged, is_bare)
    # A label that fixes the age, as a row's own code does, does not tell schedules apart.
    places = [
        place
        for place, dimension in enumerate(table.dimensions)
        if count_of([dimension, table.age], table.size) > len(dimension.present())
    ]
    keys = [melted.measure, *(melted.dimensions[place] for place in places)]
    of_fertility = others & np.any(
        [_saying_fertility(d, others) for d in (melted.age, *melted.dimensions)], axis=0
    )
    kinds = melted.age.each(lambda label: non_age_kind(label.partition("\t")[0]) or "")
    is_total = kinds == "total"
    is_total[table.serials] = _spanning_the_rest(table.spans)[table.age.codes]
    lookups = [
        _Lookup(melted, keys, has_age, of_fertility, is_fertility=True),
        _Lookup(melted, keys, has_age, others & ~of_fertility & is_total),
    ]
    unknown = _Lookup(melted, keys, has_age, others & (kinds == "unknown_age"))
    unlabelled = _Lookup(
        melted, keys, has_age, others & melted.age.each(lambda a: not a.partition("\t")[0])
    )
    groups = combined(keys, melted.size)[table.serials]
    order = np.argsort(groups, kind="stable")
    found = []
    for block in np.split(order, np.flatnonzero(np.diff(groups[order])) + 1):
        checkpoint()
        serial = table.serials[block[0]]
        totals = [total for lookup in lookups for total in lookup.of(serial)]
        totals += beside.get(int(melted.rows[serial]), [])
        # A row that stands twice counts once.
        rest = sum({total.value for total in unknown.of(serial)})
        rest += listed.get(int(melted.rows[serial]), 0)
        blanks = [total.value for total in unlabelled.of(serial)]
        if not (totals or rest or blanks):
            continue
        parts = list(_without_overlap(table, block.tolist()))
        counts = {total.value for total in totals if not total.is_fertility}
        rest, excess, used = without_age(table, block, parts, counts, rest, blanks)
        values, serials = table.values[block], table.serials[block]
        unaged[serials] = portions(values, used, rest + excess)
        is_bare[serials] = np.isnan(values).all() and (
            excess or (rest and not table.cells[block].any())
        )
        if totals and len(parts) > 2:
            found.append(_sums(table, parts, widths, (rest, excess), totals))
    return StatedTotals([sums for sums in found if sums.highest > 0], widths, unaged, is_bare)


class _Lookup:
    """Finds the totals that have the labels of a figure, under the keys that totals have too."""

    MOST = 10
    """More totals than this for one schedule are those of others, which no key tells apart."""

    def __init__(
        self,
        melted: Observations,
        keys: list[Dimension],
        has_age: Mask,
        totals: Mask,
        is_fertility: bool = False,
    ) -> None:
        shared = [k for k in keys if set(k.present(totals)) & set(k.present(has_age))]
        self.slots = combined(shared, melted.size)
        self.totals: dict[int, list[Total]] = defaultdict(list)
        # Total fertility has an indicator and a unit of its own; other totals share every key.
        if is_fertility or all(k in shared or len(k.present(has_age)) == 1 for k in keys):
            for at in np.flatnonzero(totals).tolist():
                total = Total(float(melted.values[at]), int(melted.rows[at]), is_fertility)
                self.totals[int(self.slots[at])].append(total)

    def of(self, serial: int) -> list[Total]:
        """The totals of the schedule that has this figure."""
        totals = self.totals.get(int(self.slots[serial]), [])
        return totals if len(totals) <= self.MOST else []


def _spanning_the_rest(spans: Sequence[Span | None]) -> Mask:
    """Which spans hold all the closed ones, as `15-49` does beside seven groups."""
    closed = [span.bounds for span in spans if span and None not in span]
    whole = min(closed, default=(0, 0))[0], max((end for _, end in closed), default=0)
    return np.array([span == whole for span in spans])


def _saying_fertility(dimension: Dimension, among: Mask) -> Mask:
    said = set(filter(words.TOTAL_FERTILITY.found_in, dimension.present(among)))
    return dimension.each(said.__contains__)


def _totals_beside(
    roles: ColumnRoles, structure: TableStructure, mark: DecimalMark
) -> dict[int, list[Total]]:
    """By row of the grid, the figures of the unused columns of total fertility."""
    totals: dict[int, list[Total]] = defaultdict(list)
    columns = [c for c in roles.having("unused") if words.TOTAL_FERTILITY.found_in(c.name)]
    for column in columns[: _Lookup.MOST]:
        for row, cell in zip(structure.rows.body.tolist(), column.cells, strict=True):
            if (figure := figure_in(cell)) is not None:
                value = figure.under(mark) or figure.value
                totals[row] += [Total(value, row, True)] if 0 < value < HUGE else []
    return totals


def _widths(spans: Sequence[Span | None]) -> list[int]:
    """An open group counts as five ages, or as one where it lies next to a single age."""
    closed = {span: span.bounds[1] - span.bounds[0] for span in spans if span and None not in span}
    # `0-19` and `45-99` are open groups too.
    closed = {s: n for s, n in closed.items() if n < 12 or (s.bounds[0] < 35 and s.bounds[1] > 25)}
    singles = {age for span, width in closed.items() if width == 1 for age in span.bounds}
    return [
        closed.get(span, 1 if singles & {span.first, span.end} else 5) if span else 1
        for span in spans
    ]


def _without_overlap(table: Observations, block: list[int]) -> Iterator[tuple[int, Span]]:
    """From the youngest age on, the narrowest group with a figure. Nothing if an age repeats."""
    spans = {
        span: at
        for at in block
        if (span := table.spans[table.age.codes[at]]) and abs(table.values[at]) < HUGE
    }
    if len(set(table.age.codes[block].tolist())) < len(block):
        return
    end = 0
    for span in sorted(spans, key=lambda span: span.bounds[::-1]):
        if span.bounds[0] >= end:
            end = span.bounds[1]
            yield spans[span], span


def _sums(
    table: Observations,
    parts: list[tuple[int, Span]],
    widths: Array,
    unaged: tuple[float, float],
    totals: list[Total],
) -> Sums:
    places, bounds = [at for at, _ in parts], [span.bounds for _, span in parts]
    values, serials = table.values[places], table.serials[places]
    ages = bounds[0][0], bounds[-1][1]
    has_gaps = sum(end - first for first, end in bounds) < ages[1] - ages[0]
    return Sums(
        int(serials[values.argmax()]),
        float(values.max()),
        math.fsum(values),
        float(values @ widths[serials]),
        *unaged,
        None if has_gaps else ages,
        totals,
    )
