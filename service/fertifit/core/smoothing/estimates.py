"""Each record's smoothed rates, total fertility and mean age, with their standard errors.

An area is fitted as if the whole were known. The whole's error V is added afterwards, but for the
part that the area's own births make up for: for a figure with the variance v in the area's fit and
the variance r in its raw data, the sum is v + V (1 - v / r).

A rate f with the relative error s has the interval f (1 - z s) to f exp(z s), and no lower than 0.
At the ends of childbearing, where s is large, real rates are often 0 or several times the usual.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from fertifit.core.arrays import TINY, Array, Indices, Mask
from fertifit.core.schedule import AgeGroups
from fertifit.core.schedule.heaped import STATED_RATE, covariance_of_logs
from fertifit.core.smoothing.hierarchy import Fitted, Hierarchy
from fertifit.core.smoothing.records import Records


class Suspicion(NamedTuple):
    """What speaks against each record.

    Attributes:
        of_year, of_cells: The evidence for a surprise, where one was found, and otherwise 0.
        usual_rates: Those that the other years and areas lead one to expect.
        cell_rates: Those that the record's other cells lead one to expect, too.
        steps: Whether a lasting change starts with it.
    """

    of_year: Array
    of_cells: Array
    usual_rates: Array
    cell_rates: Array
    steps: Mask


@dataclass(frozen=True)
class Estimates:
    """Arrays by record.

    Attributes:
        rates: The estimate and the ends of its interval, as (3, records, cells).
        figures: The same for total fertility and mean age, and their standard error:
            (4, 2, records).
        observed: Those two figures from the raw rates, over the cells that have one: (2, records).
        group_ends: Those of the interval of the mean rate in each of some wider groups, as
            (2, records, groups).
    """

    rates: Array
    figures: Array
    observed: Array
    suspicion: Suspicion
    group_ends: Array


def estimates_of(
    fit: Hierarchy,
    confidence: float,
    keep_births: bool | None,
    by_area: bool = False,
    wider: AgeGroups | None = None,
) -> Estimates:
    """With `keep_births`, each year's rates are scaled to give its counted births.

    With None, only in the years in which several areas have counts: scaling one area to its own
    births would put the noise of its level back. With `by_area`, each record's are scaled to give
    its own. Scaling tells nothing new of the true rates, so an interval only widens to hold them.
    """
    records, z = fit.records, float(ndtri((1 + confidence) / 2))
    count, size = records.births.shape
    widths = np.zeros((count, size))
    for line in range(count):
        widths[line, records.cells_of(line)] = records.groups[line].width
    rates, figures = np.empty((3, count, size)), np.empty((4, 2, count))
    overlaps = _overlaps(records, wider) if wider else np.zeros((0, size))
    group_ends = np.empty((2, count, len(overlaps)))
    by_cell = (np.empty((count, size), np.float32) for _ in range(3))
    suspicion = Suspicion._make([np.empty(count), *by_cell, np.empty(count, bool)])
    for block in fit.last_passes():
        lines, at = block.lines, block.at
        base = fit.log_rates if fit.has_areas else fit.cells.offset
        fitted = np.exp(base + block.found.departures)[at]
        tfr, mean_age = summarised(records, fitted * widths[lines])
        shares = fitted * widths[lines] / tfr[:, None]
        gradients = np.array([shares, shares * (records.centres - mean_age[:, None])])
        of_rates, (of_tfr, of_mean) = _errors(fit, block, fitted, gradients)
        rates[:, lines] = fitted, *_ends(fitted, z * of_rates)
        for place, overlap in enumerate(overlaps):
            parts = fitted * overlap * (widths[lines] > 0)
            mean = parts.sum(axis=1)
            (error,) = _errors(fit, block, fitted, (parts / (mean[:, None] + TINY))[None])[1]
            group_ends[:, lines, place] = _ends(mean, z * error)
        figures[:, 0, lines] = (
            tfr,
            tfr * np.exp(-z * of_tfr),
            tfr * np.exp(z * of_tfr),
            tfr * of_tfr,
        )
        figures[:, 1, lines] = mean_age, mean_age - z * of_mean, mean_age + z * of_mean, of_mean

        evidence, surprises = block.evidence, block.surprises
        suspicion.of_year[lines] = (evidence.blips * surprises.blips)[at]
        suspicion.of_cells[lines] = (evidence.cells * surprises.cells)[at]
        suspicion.usual_rates[lines] = np.exp(
            base + block.found.states.lasting @ fit.cells.basis.T
        )[at]
        suspicion.cell_rates[lines] = evidence.cell_births[at] / (records.women[lines] + TINY)
        suspicion.steps[lines] = surprises.steps[at] & (at[1] > 0)
    if by_area:
        _keep_own_births(records, rates[0], figures[0], widths)
    elif keep_births is not False:
        counted_areas = np.bincount(records.time, records.is_counted)[records.time]
        is_scaled = records.is_counted & (counted_areas > (0 if keep_births else 1))
        factors = _keeping_births(records, rates[0], is_scaled, suspicion.of_year > 0)
        rates[0] *= factors[:, None]
        figures[0, 0] *= factors
    for value, lower, upper in (rates, figures[:3]):
        np.minimum(lower, value, out=lower)
        np.maximum(upper, value, out=upper)
    with np.errstate(all="ignore"):
        raw = np.where(records.women > 0, records.births / records.women * widths, 0)
        for line, heaping in records.heaping.items():
            raw[line, records.cells_of(line)] = heaping[:, STATED_RATE] * records.groups[line].width
        observed = np.array(summarised(records, raw))
    return Estimates(rates, figures, observed, suspicion, group_ends)


def _ends(rates: Array, reach: Array) -> tuple[Array, Array]:
    return rates * (1 - reach).clip(0), rates * np.exp(reach)


def _overlaps(records: Records, wider: AgeGroups) -> Array:
    """The share of each wider group's ages that each cell has, as (groups, cells)."""
    overlaps = np.zeros((len(wider), len(records.width)))
    for groups, cells in records.places.items():
        overlaps[:, cells] = groups.means_in(wider, groups.spread(np.eye(len(groups)))).T
    return overlaps


def summarised(records: Records, fertility: Array) -> tuple[Array, Array]:
    """Total fertility and mean age, from each cell's rate times its width."""
    total = fertility.sum(axis=-1)
    return total, fertility @ records.centres / total


def _errors(fit: Hierarchy, block: Fitted, fitted: Array, gradients: Array) -> tuple[Array, Array]:
    """Of each log rate, and of their sums with the weights `gradients` (sums, records, cells)."""
    at, whole = block.at, fit.last_of_whole.found
    dense = np.zeros((len(gradients), *block.found.departures.shape))
    dense[:, *at] = gradients
    own = block.found.variance[at], block.found.variance_of(dense)[:, *at]
    of_heaping = _of_heaping(fit.records, block.lines, gradients)
    if not fit.has_areas:
        return np.sqrt(own[0] + of_heaping[0]), np.sqrt(own[1] + of_heaping[1])
    births = fitted * fit.records.seen(block.lines, fitted)[1] + TINY
    raw = 1 / births, (gradients**2 / births).sum(axis=-1)
    shared = whole.variance[0, at[1]], whole.variance_of(dense)[:, *at]
    of_rates, of_sums = (
        np.sqrt(v + of_whole * (1 - v / (r + TINY)).clip(0) + more)
        for v, of_whole, r, more in zip(own, shared, raw, of_heaping, strict=True)
    )
    return of_rates, of_sums


def _of_heaping(records: Records, lines: Indices, gradients: Array) -> tuple[Array, Array]:
    """The same variances, from taking out age heaping. Smoothing does not lessen them.

    Ages are misstated alike in every area and year, so the error is much the same in all.
    """
    of_rates, of_sums = np.zeros(gradients.shape[1:]), np.zeros(gradients.shape[:2])
    for place, line in enumerate(lines.tolist() if records.heaping else ()):
        if line in records.heaping:
            cells, covariance = records.cells_of(line), covariance_of_logs(records.heaping[line])
            weights = gradients[:, place, cells]
            of_rates[place, cells] = covariance.diagonal()
            of_sums[:, place] = (weights @ covariance * weights).sum(axis=1)
    return of_rates, of_sums


def _keep_own_births(records: Records, fitted: Array, figures: Array, widths: Array) -> None:
    """Scale the cells that have counts, and bring total fertility and mean age into line.

    The other cells stay, since a few births at the ages that are known say little of them.
    """
    has_counts = records.is_counted[:, None] & (records.women > 0)
    factors = records.births.sum(axis=1) / ((fitted * records.women).sum(axis=1) + TINY)
    fitted *= np.where(has_counts, factors[:, None], 1)
    # A record without births keeps the mean age that was estimated for it.
    fertility = fitted * widths
    some = fertility.any(axis=1)
    figures[0, ~some] = 0
    figures[:, some] = summarised(records, fertility[some])


def _keeping_births(records: Records, fitted: Array, is_scaled: Mask, is_surprise: Mask) -> Array:
    """For each record that is scaled, its year's counted births over those fitted; else 1.

    A surprise is scaled by itself, so that the other areas do not make up for its misfit.
    """
    group = np.where(is_surprise, len(records.years) + np.arange(len(fitted)), records.time)
    counted, expected = (
        np.bincount(group, births.sum(axis=1) * is_scaled)
        for births in (records.births, fitted * records.women)
    )
    factors = np.divide(counted, expected, out=np.ones_like(counted), where=expected > 0)
    return np.where(is_scaled, factors[group], 1)
