"""Figures that are percentages of total fertility, by age.

rate = total fertility × percentage / (the sum of the percentages × width)
"""

from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array, Indices, Mask
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.core.schedule import PERCENT_ROUNDING, per_percent
from fertifit.read.meaning.observations import HUGE, Dimension, Observations, combined
from fertifit.read.meaning.quantities.stated_totals import StatedTotals
from fertifit.read.report import Report


class NoTotalError(InputError):
    """The figures are percentages, and nothing gives the total fertility that they share out."""


def _sums(table: Observations, figures: Mask, keys: list[Dimension]) -> tuple[Indices, Array]:
    """The number of each figure's schedule, and the sum of `figures` in each schedule."""
    schedules = combined(keys, table.size)
    known = figures & (table.values > 0) & (table.values < HUGE)
    return schedules, np.bincount(schedules, np.where(known, table.values, 0)).astype(float)


def are_percentages(table: Observations, figures: Mask, keys: list[Dimension]) -> bool:
    """Whether most schedules add up to 100, give or take the rounding of their figures."""
    _, sums = _sums(table, figures, keys)
    return bool(sums.any() and np.mean(np.abs(sums[sums > 0] - 100) < PERCENT_ROUNDING) > 0.8)


def shared_out(
    table: Observations, keys: list[Dimension], totals: StatedTotals, given: float | None
) -> Observations:
    """Rates per woman, from the `given` total fertility or else each schedule's stated one."""
    rates = table.are("rate")
    schedules, sums = _sums(table, rates, keys)
    levels = np.full(len(sums), given or np.nan)
    if given is None:
        places = dict(zip(table.serials.tolist(), schedules.tolist(), strict=True))
        for serial, total in totals.fertility(table, rates).items():
            levels[places[serial]] = total
    if np.isnan(levels[sums > 0]).any():
        raise NoTotalError(
            "The figures look like percentages of total fertility, which the file does not state "
            "for every schedule. Add a column 'tfr', or set `unit` to `percent` and give "
            "`tfr=TOTAL`. If they are rates after all, give their `unit`.",
            "/unit",
        )
    factors, doubts = np.zeros(len(sums)), Report()
    for schedule in np.flatnonzero(sums):
        # A cell such as `4%` was read as 0.04.
        scale = 100 if sums[schedule] < 2 else 1
        factor, notices = per_percent(scale * sums[schedule], levels[schedule])
        factors[schedule] = scale * factor
        if notices and not notices[0].routine and not doubts.notices:
            doubts = Report.of(Code.PERCENTS_RESCALED, notices[0].message)
    scaled = table.are("rate", "standard_error") & (np.abs(table.values) < HUGE)
    values = table.values.copy()
    values[scaled] *= factors[schedules[scaled]] / totals.widths[table.serials[scaled]]
    # As for other units, so that the precision of the source still shows.
    values[scaled] = values[scaled].round(15)
    finding = "The figures were read as percentages of total fertility, and turned into rates."
    return replace(table, values=values).reporting(doubts + Report(findings=(finding,)))
