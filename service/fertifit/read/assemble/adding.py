"""One figure for each age, where a schedule has gaps, repeats, or parts that are to be added.

The parts are such as the months that `add_up` joins, or the areas that `recode` merges.
"""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np
import scipy

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.core.schedule.incomplete import BEYOND_CHANCE
from fertifit.data import Values
from fertifit.read.assemble.absent import Figures, uncovered, with_women_at
from fertifit.read.assemble.age_groups import finest
from fertifit.read.assemble.gaps import settle_dashes
from fertifit.read.assemble.selecting import Selection
from fertifit.read.assemble.series import Ranges
from fertifit.read.meaning import Hiding, Span, combined
from fertifit.read.report import Report

Clash = Callable[[Span, int, int], InputError]


class Part(NamedTuple):
    """The figures of one measure, with NaN where there is none, and the ranges of those hidden."""

    figures: Figures
    ranges: Ranges


class Adder:
    """`dashes` and `hidden` are those of `sort_gaps`, and `unaged` is by serial."""

    def __init__(
        self, selection: Selection, hiding: Hiding, dashes: Mask, hidden: Values, unaged: Array
    ) -> None:
        self.selection, self.table = selection, selection.table
        self.hiding, self.dashes, self.hidden = hiding, dashes, hidden
        self.unaged = unaged
        self.reports: list[Report] = []

    def shares(self, figures: Indices) -> Array:
        """Of its old area, the share that each figure stands for. Its value is scaled already."""
        if (shares := self.selection.shares) is None:
            return np.ones(len(figures))
        return shares[self.table.dimensions[-1].codes[figures]]

    def sum_at(self, block: Indices, measure: str, clash: Clash) -> Part:
        """Of these figures of one schedule. Those that are missing are left out."""
        block = block[np.argsort(self._parts[block], kind="stable")]
        each = np.split(block, np.flatnonzero(np.diff(self._parts[block])) + 1)
        parts = [self._part(figures, measure, clash) for figures in each]
        if self.selection.shares is not None:
            # An area that is listed without any figure did not exist, or is counted in another.
            parts = [part for part in parts if _known(part).figures] or parts
        if len(parts) > 1 and measure == "exposure" and self._lacks_women:
            ages = [span for span in self._ages if span in self.hiding.most]
            parts = [Part(with_women_at(ages, part.figures), {}) for part in parts]
        whole = _known(_sum_of(parts) if self.selection.parts else parts[0])
        spans = (self.table.spans[code] for code in self.table.age.codes[block].tolist())
        is_lost = np.array([span not in whole.figures for span in spans])
        if len(lost := block[is_lost & ~np.isnan(self.table.values[block])]):
            self.reports.append(Report.leaving_out("missing", self.table.rows[lost].tolist()))
        return whole

    @cached_property
    def _parts(self) -> Indices:
        return combined([self.table.dimensions[n] for n in self.selection.parts], self.table.size)

    @cached_property
    def _ages(self) -> tuple[Span, ...]:
        """Those of the table's births."""
        codes = np.unique(self.table.age.codes[self.table.are("births")]).tolist()
        return finest(tuple(span for code in codes if (span := self.table.spans[code])))

    @property
    def _lacks_women(self) -> bool:
        """Whether a part may lack rows, and their women with them, that the sum needs."""
        hiding = self.hiding
        return bool(hiding.of_absent) and hiding.is_evident and self.selection.parts_have_women

    def _part(self, figures: Indices, measure: str, clash: Clash) -> Part:
        table, share = self.table, float(self.shares(figures[:1])[0])
        spans = [span for code in table.age.codes[figures].tolist() if (span := table.spans[code])]
        values, rows = table.values[figures].tolist(), table.rows[figures].tolist()
        ends = self.hidden[figures].tolist() if len(self.hidden) else [None] * len(spans)
        ends = [each and (share * each[0], share * each[1]) for each in ends]
        by_age = dict(zip(spans, values, strict=True))
        ranges = {span: each for span, each in zip(spans, ends, strict=True) if each}
        if len(by_age) < len(spans) and self.selection.adds_up:
            lone = zip(spans, values, ends, strict=True)
            by_age, ranges = _sum_of([Part({s: n}, {s: e} if e else {}) for s, n, e in lone])
        elif len(by_age) < len(spans):
            by_age, report = _once(spans, values, rows, clash)
            self.reports.append(report)
        if dashed := list(compress(zip(spans, rows, strict=True), self.dashes[figures])):
            by_age, report = settle_dashes(by_age, dashed, measure)
            self.reports.append(report)
        ranges = {span: own for span, own in ranges.items() if math.isnan(by_age[span])}
        is_bare = self.unaged[table.serials[figures]].any() and not any(values)
        if measure != "births" or not self.selection.parts or is_bare:
            return Part(by_age, ranges)
        # In a sum, a row that is suppressed must not count as none.
        least, most = self.hiding.of_absent or (0, 0)
        ranges |= dict.fromkeys(uncovered(self._ages, spans), (share * least, share * most))
        return _believed(Part(dict.fromkeys(ranges, math.nan) | by_age, ranges))


def _believed(part: Part) -> Part:
    """A range far below the counts on both sides of it is missing. In a sum that would not show."""
    counts = sorted((s.bounds, n) for s, n in part.figures.items() if not math.isnan(n))
    ranges = dict(part.ranges)
    for span, (_, most) in part.ranges.items():
        if 0 < (place := bisect(counts, (span.bounds,))) < len(counts):
            beside = min(counts[place - 1][1], counts[place][1])
            if scipy.special.pdtr(most, beside) < BEYOND_CHANCE:
                del ranges[span]
    return Part(part.figures, ranges)


def _known(part: Part) -> Part:
    figures = part.figures.items()
    return Part({s: n for s, n in figures if s in part.ranges or not math.isnan(n)}, part.ranges)


def _sum_of(parts: Sequence[Part]) -> Part:
    """A sum with a missing part is missing, and one with a hidden part is a range."""
    lower: Figures = defaultdict(float)
    upper: Figures = defaultdict(float)
    for figures, ranges in parts:
        for span, figure in figures.items():
            least, most = ranges.get(span, (figure, figure))
            lower[span] += least
            upper[span] += most
    ranges = {span: (least, upper[span]) for span, least in lower.items() if least < upper[span]}
    # Rounding takes off the binary error of the sum, as of twelve twelfths.
    return Part({s: math.nan if s in ranges else round(n, 7) for s, n in lower.items()}, ranges)


def _once(
    ages: Sequence[Span],
    values: list[float],
    rows: list[int],
    clash: Clash,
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
