"""The records that disagree with their other years and with the other areas, and how they do.

The fit has found them, as surprises. Here each gets a reason that says where to look: at the women,
at the births, at their ages, or at one age. A surprise that the area's own years share is no fault
of one record: it is what the model cannot follow, such as a pattern unlike the other areas'.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.special import kl_div

from fertifit.core.arrays import TINY, Array, Indices, Mask
from fertifit.core.interrupt import checkpoint
from fertifit.core.smoothing.estimates import Estimates, summarised
from fertifit.core.smoothing.neighbours import nearest, rates_in
from fertifit.core.smoothing.records import Records

# The constants below were set by judgement.

# In a very large area even a trifle is beyond chance. A year is listed if it has at least this
# share of its births too many, too few or at the wrong age; a cell, if it is out by this factor.
LEAST_SHARE, LEAST_FACTOR = 0.08, 1.3
# A year is listed too if its mean age is out by this many years.
NOTABLE_SHIFT = 0.4


class Doubt(NamedTuple):
    """`evidence` is a log Bayes factor, and `line` the record's place."""

    evidence: float
    line: int
    reason: str


class _Witnesses(NamedTuple):
    """What a record can be set against.

    Attributes:
        years: The rates of its area's nearest years in its own cells, as (years, cells), or NaN.
        has_areas: Whether any other area has figures.
    """

    years: Array
    has_areas: bool

    def named(self, cells: Indices, *more: str) -> str:
        """Those that have figures for these cells, after any `more`."""
        has_years = not np.isnan(self.years[:, cells]).all()
        *first, last = [
            *more,
            *["its other years"] * has_years,
            *["the other areas"] * self.has_areas,
        ] or ["the usual patterns of age"]
        return f"{', '.join(first)} and {last}" if first else last

    def side_with(self, cells: Indices, rates: Array, usual: Array) -> bool:
        """Whether most of the years lie nearer to the record's `rates` than to the `usual` ones."""
        years = self.years[:, cells]
        years = years[~np.isnan(years).all(axis=1)]
        nearer = np.nansum((years - rates) ** 2 - (years - usual) ** 2, axis=1) < 0
        return bool(2 * nearer.sum() > len(years))


def doubts_in(records: Records, estimates: Estimates) -> list[Doubt]:
    """Most doubtful first."""
    suspicion = estimates.suspicion
    found = []
    known = np.flatnonzero(records.women.any(axis=1))
    for line in np.flatnonzero((suspicion.of_year > 0) | suspicion.of_cells.any(axis=1)).tolist():
        checkpoint()
        witnesses = _witnesses(records, known[known != line], line)
        reasons = [of(records, estimates, line, witnesses) for of in (_of_year, _of_cell)]
        if given := [reason for reason in reasons if reason]:
            found.append(max(given))
    return sorted(found, key=lambda doubt: (-doubt.evidence, doubt.line))


def one_for_each(doubts: Iterable[Doubt]) -> list[Doubt]:
    """With all of a record's reasons. Zeros that were taken out may be a sign of shifted ages."""
    found: dict[int, Doubt] = {}
    for doubt in doubts:
        if first := found.get(doubt.line):
            reason = f"{first.reason} {doubt.reason}"
            found[doubt.line] = Doubt(first.evidence + doubt.evidence, doubt.line, reason)
        else:
            found[doubt.line] = doubt
    return list(found.values())


def _witnesses(records: Records, others: Indices, line: int) -> _Witnesses:
    own = others[records.area[others] == records.area[line]]
    near = own[nearest(records.years[records.time[own]], records.years[records.time[line]])]
    years = np.full((len(near), len(records.width)), np.nan)
    for rates, other in zip(years, near, strict=True):
        births, women = (
            each[other, records.cells_of(other)] for each in (records.births, records.women)
        )
        raw = births / np.where(women > 0, women, np.nan)
        rates[records.cells_of(line)] = rates_in(records.groups[line], records.groups[other], raw)
    return _Witnesses(years, len(own) < len(others))


def _of_year(
    records: Records, estimates: Estimates, line: int, witnesses: _Witnesses
) -> Doubt | None:
    women, births = records.women[line], records.births[line]
    usual = estimates.suspicion.usual_rates[line] * (women > 0)
    expected, evidence = usual * women, float(estimates.suspicion.of_year[line])
    if evidence <= 0 or not expected.any():
        return None
    excess = births.sum() / expected.sum() - 1
    misplaced = np.abs(births - (1 + excess) * expected).sum() / 2 / max(births.sum(), TINY)
    tfr, mean_age = estimates.observed[:, line]
    usual_tfr, usual_mean = summarised(records, usual * records.width)
    shift = np.nan_to_num(mean_age - usual_mean)
    if max(abs(excess), misplaced) < LEAST_SHARE and abs(shift) < NOTABLE_SHIFT:
        return None
    cells = np.flatnonzero(women)
    if witnesses.side_with(cells, births[cells] / women[cells], usual[cells]):
        return None
    others = witnesses.named(cells)
    # Chance alone gives the ages half a unit of this deviance each.
    of_ages = kl_div(births, (1 + excess) * expected).sum() - np.count_nonzero(expected) / 2
    if of_ages > kl_div(births.sum(), expected.sum()):
        what = (
            f"The mean age at birth is {mean_age:.1f}, where {others} suggest {usual_mean:.1f}."
            if abs(shift) >= NOTABLE_SHIFT
            else f"{misplaced:.0%} of the births are at other ages than {others} suggest."
        )
        return Doubt(evidence, line, f"{what} Check that the ages are not shifted or mislabelled.")
    what = f"Total fertility is {tfr:.2f}, where {others} suggest {usual_tfr:.2f}."
    if not records.is_counted[line]:
        return Doubt(evidence, line, f"{what} Check the rates, and their unit.")
    growth = _women_over_usual(records, line, expected > 0.1 * expected.max())
    # The women are at fault if the usual ones would mend more than half of the difference.
    if abs(np.log(growth * (1 + excess) + TINY)) < abs(np.log(1 + excess + TINY)) / 2:
        side = "more" if growth > 1 else "fewer"
        advice = (
            f"There are {abs(growth - 1):.0%} {side} women than in the years around: check the "
            "number of women."
        )
    else:
        advice = (
            f"There are {births.sum():,.0f} births, against {expected.sum():,.0f} expected: check "
            "the births."
        )
    return Doubt(evidence, line, f"{what} {advice}")


def _women_over_usual(records: Records, line: int, fertile: Mask) -> float:
    """The record's women at these cells, over the mean of those of the years before and after."""
    own = np.flatnonzero((records.area == records.area[line]) & records.is_counted)
    own = own[(records.women[own][:, fertile] > 0).all(axis=1) & (own != line)]
    if not len(own):
        return 1.0
    own = own[np.argsort(records.time[own])]
    years, counts = records.years[records.time[own]], records.women[own][:, fertile].sum(axis=1)
    usual = np.interp(records.years[records.time[line]], years, counts)
    return float(records.women[line, fertile].sum() / usual)


def _of_cell(
    records: Records, estimates: Estimates, line: int, witnesses: _Witnesses
) -> Doubt | None:
    cells, suspicion = records.cells_of(line), estimates.suspicion
    row = int(suspicion.of_cells[line, cells].argmax())
    cell = cells[row]
    if (evidence := float(suspicion.of_cells[line, cell])) <= 0:
        return None
    rate, usual = (
        records.births[line, cell] / records.women[line, cell],
        suspicion.cell_rates[line, cell],
    )
    alone = cells[[row]]
    if usual / LEAST_FACTOR < rate < usual * LEAST_FACTOR or witnesses.side_with(
        alone, rate, usual
    ):
        return None
    reason = (
        f"The rate at age {records.groups[line].name(row)} is {rate:.3g}, where "
        f"{witnesses.named(alone, 'its other ages')} suggest {usual:.3g}. "
        f"Check {'its births and women' if records.is_counted[line] else 'it'}."
    )
    return Doubt(evidence, line, reason)
