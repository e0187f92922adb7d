"""The whole, and each area's departure from it, fitted by turns.

    ln rate(area, year, cell) = offset(cell) + whole(year, cell) + own(area, year, cell)

Each term is a `series`, fitted with the other held (backfitting). The whole is fitted to the sums
over the areas, less any record that is a surprise, so a fault in one area does not move the others.
With one area, the whole is all that there is.

The areas are taken in blocks, so that time and memory grow in line with areas and years.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array, Indices, Mask
from fertifit.core.interrupt import checkpoint
from fertifit.core.smoothing.cells import Cells, cells_of
from fertifit.core.smoothing.records import Records
from fertifit.core.smoothing.series import Pass, Surprises, one_pass
from fertifit.core.smoothing.state_space import slope_sums
from fertifit.core.smoothing.surprises import Evidence, evidence_of, surprises_in
from fertifit.core.smoothing.variances import (
    OF_AREAS,
    OF_WHOLE,
    Tally,
    Variances,
    learned,
    tally_of,
)
from fertifit.core.spreading import spread

# The constants below were set by judgement. More passes move no rate by much of its error.

# Passes of the whole alone; then with the first block, which learns the variances; then with all.
OF_WHOLE_ALONE, WITH_ONE_BLOCK, WITH_ALL = 5, 6, 5
# Rounds of fitting all years and areas together, where what the records say depends on the rates.
POOLED_ROUNDS = 6
# Rounds of `_composition`, which only gives a start.
FITTING_ROUNDS = 15
# The areas times years in a block.
BLOCK = 4000

Progress = Callable[[float], None]
"""Is told the share of the work that is done."""
_Passed = tuple[Pass, Evidence, Surprises, Tally]
"""The last four fields of `Fitted`."""


@dataclass
class _Series:
    """Where the fit of some series stands between passes."""

    departures: Array
    surprises: Surprises

    @staticmethod
    def starting(shape: tuple[int, ...]) -> "_Series":
        return _Series(np.zeros(shape), Surprises.none(shape))


class Fitted(NamedTuple):
    """The last pass over a block of areas, or over the whole if there is one area.

    Attributes:
        lines: The records that it holds.
        at: Their places in its arrays, as (series, year).
    """

    lines: Indices
    at: tuple[Indices, Indices]
    found: Pass
    evidence: Evidence
    surprises: Surprises
    tally: Tally


class Differentials(NamedTuple):
    """Each area's lasting departure from the whole in the last year, for a projection.

    Attributes:
        mean, covariance: Of its coefficients, as (areas, K) and (areas, K, K).
        variances: Those that the areas' disturbances were found to have.
        rates: Its lasting rates, as (areas, cells), with whatever the coefficients cannot follow.
    """

    cells: Cells
    mean: Array
    covariance: Array
    variances: Variances
    rates: Array

    def covariance_after(self, area: int, horizons: Array, fading: float) -> Array:
        """The error of an area's faded coefficients, as (horizons, K, K), with their own drift."""
        kept, own = fading**horizons, self.variances
        drift = np.outer(horizons, own.step) + np.outer(slope_sums(horizons), own.slope) + own.blip
        return np.asarray(
            kept[:, None, None] ** 2 * self.covariance[area]
            + drift[:, None] * np.eye(len(own.step))
        )


@dataclass
class Hierarchy:
    """A fit in progress. `blocks` lists the records of each block, and their places in it."""

    records: Records
    cells: Cells
    blocks: list[tuple[Indices, tuple[Indices, Indices]]]
    whole: _Series
    areas: list[_Series]
    of_whole: Variances
    of_areas: Variances
    sums: Array
    """By block, its `tables` with the women times exp(own), as (blocks, 2 or 4, years, cells)."""
    progress: Progress
    last_of_whole: Fitted = field(init=False)

    @property
    def has_areas(self) -> bool:
        return self.records.area_count > 1

    @property
    def log_rates(self) -> Array:
        """Of the whole, as (years, cells)."""
        return np.asarray(self.cells.offset + self.whole.departures[0])

    @property
    def gaps(self) -> Indices:
        return np.diff(self.records.years)

    def pass_over_whole(self) -> None:
        if not self.has_areas:
            self.sums[0] = self.tables(0).sum(axis=1)
        counts = _scaled(self.sums.sum(axis=0)[:, None], np.exp(self.cells.offset))
        self.whole, passed = _pass(self.whole, counts, self.cells, self.gaps, self.of_whole)
        self.last_of_whole = Fitted._make([*self.blocks[0], *passed])
        self.of_whole = learned(self.of_whole, self.last_of_whole.tally, OF_WHOLE)

    def pass_over(self, count: int, in_full: bool = False) -> Iterator[Tally | _Passed]:
        """Over the first blocks, which do not depend on each other. Gives the tally of each."""
        shared = np.exp(self.log_rates), self.cells, self.gaps, self.of_areas, in_full
        tasks = ((self.areas[block], self.tables(block), *shared) for block in range(count))
        for block, (series, sums, passed) in enumerate(spread(_pass_of_areas, tasks, count)):
            self.areas[block], self.sums[block] = series, sums
            yield passed

    def tables(self, block: int, rates: Array | None = None) -> Array:
        """What is `seen` of a block, as (2 or 4, areas, years, cells).

        It holds near these `rates`, or by default near those fitted so far.
        """
        (lines, at), departures = self.blocks[block], self.areas[block].departures
        if rates is None and self.records.incomplete is not None:
            rates = np.exp(self.log_rates + departures)[at]
        seen = self.records.seen(lines, rates)
        tables = np.zeros((len(seen), *departures.shape))
        tables[:, *at] = seen
        return tables

    def last_passes(self) -> Iterator[Fitted]:
        """One more for each block, whose full posterior is too large to keep for all."""
        if not self.has_areas:
            yield self.last_of_whole
            return
        for block, passed in enumerate(self.pass_over(len(self.blocks), in_full=True)):
            yield Fitted._make([*self.blocks[block], *passed])
            self.progress((WITH_ALL + (block + 1) / len(self.blocks)) / (WITH_ALL + 1))

    def differentials(self) -> Differentials:
        """0 for a lone area, which is the whole.

        The model takes blips and roughness to pass. What an area shows of them in all its years,
        or in its only one, has not passed, so their mean over the years is counted as lasting.
        """
        basis = self.cells.basis
        mean = np.zeros((self.records.area_count, basis.shape[1]))
        covariance = np.zeros((*mean.shape, basis.shape[1]))
        departures = np.zeros((len(mean), len(basis)))
        for lines, (series, _), found, _, surprises, _ in (
            self.last_passes() if self.has_areas else ()
        ):
            areas = self.records.area[lines]
            # A surprising last year says nothing of what lasts, nor of how sure that is.
            latest = len(self.records.years) - 1 - np.argmin(surprises.blips[:, ::-1], axis=1)
            covariance[areas] = found.states.covariance[series, latest[series]]
            lasting, seen, odd = found.states.lasting, found.weights > 0, surprises.blips[..., None]
            has_figures = np.asarray(seen.any(axis=-1, keepdims=True))
            blips = _usual(found.states.mean - lasting, has_figures, odd)
            beyond = _usual(found.departures - lasting @ basis.T, seen, odd | surprises.cells)
            mean[areas] = (lasting[:, -1] + blips)[series]
            departures[areas] = (lasting[:, -1] @ basis.T + beyond)[series]
        rates = np.exp(self.log_rates[-1] + departures)
        return Differentials(self.cells, mean, covariance, self.of_areas, rates)


def _usual(values: Array, seen: Mask, odd: Mask) -> Array:
    """The mean over the years that were `seen`, without the `odd` ones unless all of them are."""
    used = seen & (~odd | ~(seen & ~odd).any(axis=1, keepdims=True))
    return np.asarray((values * used).sum(axis=1) / np.maximum(used.sum(axis=1), 1))


def _scaled(tables: Array, factors: Array) -> Array:
    """The tables with their women multiplied."""
    scaled = tables.copy()
    scaled[1::2] *= factors
    return scaled


def _pass(
    series: _Series, counts: Array, cells: Cells, gaps: Indices, variances: Variances
) -> tuple[_Series, _Passed]:
    used = series.surprises
    found = one_pass(counts, series.departures, cells, gaps, variances, used)
    evidence = evidence_of(found, counts[0], counts[1], used)
    now = surprises_in(evidence, used)
    # A surprise that this pass did not allow for would inflate the variances.
    is_new = (now.blips & ~used.blips) | (now.steps & ~used.steps)
    tally = tally_of(found.states, found.of_cells, cells.roughness, gaps, is_new.sum(axis=1) == 0)
    return _Series(found.departures, now), (found, evidence, used, tally)


def _pass_of_areas(
    series: _Series,
    tables: Array,
    rates: Array,
    cells: Cells,
    gaps: Indices,
    variances: Variances,
    in_full: bool,
) -> tuple[_Series, Array, Tally | _Passed]:
    """A block after one pass under the whole's `rates`, its sums, and its tally or else all."""
    series, passed = _pass(series, _scaled(tables, rates), cells, gaps, variances)
    is_usual = ~(series.surprises.blips[..., None] | series.surprises.cells)
    sums = (_scaled(tables, np.exp(series.departures)) * is_usual).sum(1)
    return series, sums, passed if in_full else passed[-1]


def fit_hierarchy(records: Records, progress: Progress = lambda _: None) -> Hierarchy:
    """All but the `last_passes`."""
    pooled = records.seen(slice(None)).sum(axis=1)
    cells = cells_of(records.places, *pooled[:2])
    for _ in range(0 if records.incomplete is None else POOLED_ROUNDS):
        checkpoint()
        cells = cells_of(records.places, *records.seen(slice(None), cells.pooled)[:2].sum(axis=1))
    blocks, size = _blocks(records), cells.basis.shape[1]
    shape = len(records.years), len(cells.offset)
    fit = Hierarchy(
        records,
        cells,
        blocks,
        _Series.starting((1, *shape)),
        [_Series.starting((series.max() + 1, *shape)) for _, (series, _) in blocks],
        OF_WHOLE.variances(size),
        OF_AREAS.variances(size),
        np.zeros((len(blocks), len(pooled), *shape)),
        progress,
    )
    for block in range(len(blocks)):
        fit.sums[block] = fit.tables(block, cells.pooled).sum(axis=1)
    fit.sums[:, 1::2] *= _composition(records)
    for _ in range(OF_WHOLE_ALONE):
        fit.pass_over_whole()
    for turn in range(-WITH_ONE_BLOCK, WITH_ALL):
        if fit.has_areas:
            tallies = []
            for of_block in fit.pass_over(1 if turn < 0 else len(blocks)):
                tallies.append(of_block)
                progress(max(turn + len(tallies) / len(blocks), 0) / (WITH_ALL + 1))
            tally = [np.sum(kind, axis=0) for kind in zip(*tallies, strict=True)]
            fit.of_areas = learned(fit.of_areas, tally, OF_AREAS)
        fit.pass_over_whole()
    return fit


def _composition(records: Records) -> Array:
    """How much higher the rates of the areas present are than those of all, as (years, cells).

    Without it, the whole would start with a step wherever an unusual area is missing, and each of
    the others would then take the opposite step for good. An area's ratios to the whole come from
    iterative proportional fitting, by area and cell and by year and cell.
    """
    area, time, births, women = records.area, records.time, records.births, records.women

    def summed(by: Indices, table: Array) -> Array:
        return np.array([np.bincount(by, column) for column in table.T], dtype=float).T

    present = women > 0
    years_present = summed(area, present * 1.0)
    if ((years_present == 0) | (years_present == len(records.years))).all():
        return np.ones((len(records.years), births.shape[1]))
    of_areas, of_years = summed(area, births), summed(time, births)
    ratios = np.ones_like(of_areas)
    for _ in range(FITTING_ROUNDS):
        checkpoint()
        rates = of_years / (summed(time, women * ratios[area]) + TINY)
        # One birth more on each side keeps a ratio near 1 where there are hardly any.
        ratios = (of_areas + 1) / (summed(area, women * rates[time]) + 1)
    sizes = summed(area, women) / np.maximum(years_present, 1)
    of_all = (sizes * ratios).sum(axis=0) / (sizes.sum(axis=0) + TINY)
    weights = sizes[area] * present
    return np.asarray(
        (summed(time, weights * ratios[area]) + TINY) / (summed(time, weights) * of_all + TINY)
    )


def _blocks(records: Records) -> list[tuple[Indices, tuple[Indices, Indices]]]:
    """The areas are dealt out by size, so each block is a fair sample, whatever their order."""
    sizes = (
        np.bincount(records.area, each.sum(axis=1)) for each in (records.births, records.women)
    )
    ranks = np.argsort(np.lexsort(tuple(sizes)))[records.area]
    count = min(-(-records.area_count * len(records.years) // BLOCK), records.area_count)
    dealt = (np.flatnonzero(ranks % count == block) for block in range(count))
    return [(lines, (ranks[lines] // count, records.time[lines])) for lines in dealt]
