"""Brass's P/F ratios: mean parities P against the parities F that the recent rates imply.

The births that women aged x report came on average a `lag` before the middle of that year of age:
half a year, if they are those of the last twelve months. F is the sum of the rates f up to the true
middle of each age, averaged over a band (Brass 1964; United Nations 1983, chapter II). In place of
Brass's multipliers, the prior learned from real schedules spreads each band's rate over its ages,
so that F = A f for a matrix A of each table's own.

With few women F may be 0, and its log is biased. So the log ratios are taken to first order about
the smoothed rates g, and have the sampling noise n:

    y = ln P - ln(A g) - A (f - g) / (A g),      n = δP / P - A δf / (A g)

Births are Poisson, and so are the children of a woman. Arrays are (tables, bands) and (tables,
bands, bands). Those of log ratios have only the `LEVELLING` bands.
"""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import TINY, Array, Mask
from fertifit.core.census.bands import BANDS, FERTILE, FIRST_AGES, LEVELLING, WIDTH, Tabulation
from fertifit.core.prior import GRID, chunks, general_prior, rates_at, times, update
from fertifit.core.schedule import NOISELESS_WOMEN

# The variance of a log ratio that is not known.
UNKNOWN = 1e4


class Ratios(NamedTuple):
    """What the rates say, and how the parities compare."""

    smoothed: Array
    cumulating: Array
    """A."""
    to_true_ages: Array
    """The matrix that turns the rates into those by completed age at the birth."""
    of_rates: Array
    """The covariance of the rates."""
    errors: Array
    """The standard errors of the log ratios in all bands: NaN without counts or children."""
    logs: Array
    """y, with 0 where there is no parity."""
    noise: Array
    """The covariance of n and, in a last row and column, the noise in the log of the total."""


def _borne_by(exact_ages: Array, lag: float) -> Array:
    """The share of each single age's births that come before each exact age: (exact, single)."""
    return np.asarray((exact_ages[..., None] - (BANDS.single_years - lag)).clip(0, 1))


def cumulated(single_rates: Array, lag: float) -> Array:
    """The mean parity in each band, from rates with their single ages on the last axis."""
    return BANDS.row_means(single_rates @ _borne_by(BANDS.midpoints, lag).T)


def into_listed(is_listed: Mask) -> Array:
    """The matrix that gives the births beyond a table's bands to its first and its last."""
    nearest = (np.cumsum(is_listed, axis=1) - 1).clip(0) + is_listed.argmax(axis=1)[:, None]
    return np.asarray(nearest[:, None] == np.arange(len(BANDS))[:, None], dtype=float)


def ratios_of(tables: Tabulation, lag: float) -> Ratios:
    identity, pattern = np.eye(len(BANDS)), rates_at(BANDS, _smoothed(tables)) + TINY
    means = BANDS.row_means(pattern)
    # The single ages of a rate of 1 in each band: (tables, bands, single ages).
    within = BANDS.spread(identity) * (pattern / BANDS.spread(means))[:, None]
    cumulating = cumulated(within, lag).mT
    edges = np.array([0, *FIRST_AGES[1:], np.inf])
    to_bands = np.diff(_borne_by(edges, lag), axis=0) / WIDTH
    to_true_ages = into_listed(tables.is_listed) @ to_bands @ within.mT

    total = tables.rates.sum(axis=1, keepdims=True)
    is_smoothed = np.isin(FIRST_AGES, FIRST_AGES[FERTILE]) & (tables.women < NOISELESS_WOMEN)
    is_exact = ~is_smoothed & (tables.rates > 0)
    smoothed = np.where(is_exact, tables.rates, means * tables.is_listed)
    smoothed *= total / smoothed.sum(axis=1, keepdims=True)
    of_rates = tables.estimated + identity * (smoothed / tables.women)[:, None]
    slopes = cumulating[:, LEVELLING]
    implied, parities = times(slopes, smoothed), tables.parities[:, LEVELLING]
    slopes, is_known = slopes / implied[..., None], parities > 0
    parities = np.where(is_known, parities, implied)
    logs = np.log(parities / implied) - times(slopes, tables.rates - smoothed)
    effects = np.concatenate([-slopes, np.ones_like(slopes[:, :1]) / total[..., None]], axis=1)
    children = np.where(is_known, parities * tables.answering[:, LEVELLING], 1 / UNKNOWN)
    of_parities = np.pad(1 / children, [(0, 0), (0, 1)])
    noise = effects @ of_rates @ effects.mT + np.eye(effects.shape[1]) * of_parities[:, None]
    with np.errstate(all="ignore"):
        of_implied = (cumulating @ of_rates * cumulating).sum(axis=2) / times(
            cumulating, smoothed
        ) ** 2
        errors = np.sqrt(of_implied + 1 / (tables.parities * tables.answering))
    errors[(tables.women >= NOISELESS_WOMEN) | ~np.isfinite(errors)] = np.nan
    return Ratios(smoothed, cumulating, to_true_ages, of_rates, errors, logs * is_known, noise)


def _smoothed(tables: Tabulation) -> Array:
    """Log rates on the prior's grid. Without counts, the noise is judged by their roughness."""
    is_counted = tables.women.max(axis=1) < NOISELESS_WOMEN
    kinds = np.column_stack([is_counted, tables.is_listed[:, FERTILE]])
    found = np.empty((len(kinds), len(GRID)))
    for kind in np.unique(kinds, axis=0):
        places = np.flatnonzero((kinds == kind).all(axis=1))
        bands = FERTILE.start + np.flatnonzero(kind[1:])
        for some in (places[chunk] for chunk in chunks(len(places))):
            rates, women = (own[np.ix_(some, bands)] for own in (tables.rates, tables.women))
            posterior = update(
                general_prior(), BANDS.select(bands), rates, women if kind[0] else None
            )
            found[some] = posterior.log_rates
    return found
