"""Adjusted rates and their intervals, by the P/F method or the relational Gompertz method.

The interval is always that of the P/F method with the weights of `history`, since that is what has
been measured against real populations. Where another method or the caller's own ages give another
figure, the interval is stretched to lie around both. Arrays are (tables, bands).
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from fertifit.core.arrays import TINY, Array, Mask
from fertifit.core.census import history
from fertifit.core.census.bands import FERTILE, FIRST_AGES, LEVELLING, WIDTH, Tabulation
from fertifit.core.census.borrowing import without_noise
from fertifit.core.census.gompertz import fit_gompertz, true_rates
from fertifit.core.census.ratios import UNKNOWN, Ratios, into_listed, ratios_of
from fertifit.core.prior import times

# By judgement: a parity this many standard deviations from what the others imply is a slip.
SLIP = 8
# The error that misstated ages leave in a rate of average size. By judgement, like the next.
SHAPE_ERROR = 0.04
# How far a log parity lies from the Gompertz curve, because no population follows it exactly.
CURVE_MISFIT = 0.05


class CensusOptions(NamedTuple):
    """`lag` is that of `ratios`. Ages are the first of each band; none leaves the choice to us."""

    method: str = "pf_ratio"
    lag: float = 0.5
    parity_ages: Sequence[int] = ()
    rate_ages: Sequence[int] = ()
    confidence: float = 0.95


class Adjusted(NamedTuple):
    """What became of each table. `totals` and `rates` have a first axis: value, lower, upper."""

    totals: Array
    rates: Array
    reported: Array
    """The reported rates at the true ages."""
    implied: Array
    """F, and below, the standard errors of the log ratios: NaN without counts."""
    ratio_errors: Array
    logs: Array
    """The log ratios without their sampling noise, and below, their covariance."""
    unsure: Array
    is_slip: Mask
    borrowed: Array
    """By how much the other districts moved the log of the total."""
    shapes: Array
    """The alpha and beta of the Gompertz curve, or NaN."""

    def line(self, place: int) -> "Adjusted":
        """Of one table, without that axis."""
        own = [*(each[:, place] for each in self[:2]), *(each[place] for each in self[2:])]
        return Adjusted._make(own)


# A table that says next to nothing gets an infinite interval, for which `checks` refuses it.
@np.errstate(over="ignore", invalid="ignore")
def adjust(tables: Tabulation, censuses: Sequence[Hashable], options: CensusOptions) -> Adjusted:
    """Tables that have the same one of `censuses` borrow from each other."""
    ratios, is_slip = _without_slips(ratios_of(tables, options.lag), tables)
    alone = [own[:, 0] for own in without_noise(ratios.logs[:, None], ratios.noise[:, None])]
    logs, unsure = (own.copy() for own in alone)
    members = defaultdict(list)
    for place, census in enumerate(censuses):
        members[census].append(place)
    for places in (places for places in members.values() if len(places) > 1):
        pooled = without_noise(ratios.logs[None, places], ratios.noise[None, places])
        logs[places], unsure[places] = (own[0] for own in pooled)

    reported = times(ratios.to_true_ages, tables.rates)
    spread = history.departures(WIDTH * reported.sum(axis=1) * np.exp(logs[:, 0]))
    weights, deviate = history.weights(spread), ndtri((1 + options.confidence) / 2)
    factor = np.exp((logs * weights).sum(axis=1))
    usual = factor[:, None] * times(ratios.to_true_ages, ratios.smoothed)
    of_chance = deviate * np.sqrt((weights * times(unsure, weights)).sum(axis=1).clip(0))
    of_level = np.hypot(of_chance, history.method_error(logs, unsure, spread, options.confidence))

    implied, rates = times(ratios.cumulating, tables.rates), usual
    is_chosen = np.isin(FIRST_AGES[LEVELLING], options.parity_ages)
    used, shapes = logs, np.full((len(logs), 2), np.nan)
    if is_chosen.any():
        # A table on its own gets the very ratios that were chosen, as if worked by hand.
        with np.errstate(all="ignore"):
            plain = np.log(tables.parities / implied)[:, LEVELLING]
        is_alone = np.array([len(members[census]) == 1 for census in censuses])
        used = np.where(is_alone[:, None] & np.isfinite(plain), plain, logs)
        rates = np.exp(used[:, is_chosen]).mean(axis=1, keepdims=True) * reported
    if options.method == "relational_gompertz":
        rates, shapes = _by_gompertz(tables, ratios, used, is_chosen, options)

    both = np.array([rates, usual])
    totals = WIDTH * both.sum(axis=2)
    of_shape = deviate * factor[:, None] * _shape_errors(ratios) / (2 * np.sqrt(usual) + TINY)
    roots = np.sqrt(both)
    down, up = (
        np.hypot(of_shape, roots * np.expm1(side * of_level / 2)[:, None]) for side in (-1, 1)
    )
    return Adjusted(
        np.array([totals[0], totals.min(0) * np.exp(-of_level), totals.max(0) * np.exp(of_level)]),
        np.array([rates, (roots - down).min(0).clip(0) ** 2, (roots + up).max(0) ** 2]),
        reported,
        implied,
        ratios.errors,
        logs,
        unsure,
        is_slip,
        ((logs - alone[0]) * weights).sum(axis=1),
        shapes,
    )


def _without_slips(ratios: Ratios, tables: Tabulation) -> tuple[Ratios, Mask]:
    """A mistyped parity would go straight into the level. Of four or more, one may be set aside."""
    usual = history.departures(WIDTH * tables.rates.sum(axis=1))
    precision = history.disagreement(usual + ratios.noise[:, :-1, :-1])
    spread = np.sqrt(precision.diagonal(axis1=1, axis2=2).clip(1 / UNKNOWN))
    surprise = np.abs(times(precision, ratios.logs)) / spread
    are_enough = (tables.parities[:, LEVELLING] > 0).sum(axis=1, keepdims=True) >= 4
    is_slip = are_enough & (surprise > SLIP) & (surprise == surprise.max(axis=1, keepdims=True))
    unknown = np.pad(UNKNOWN * is_slip, [(0, 0), (0, 1)])
    noise = ratios.noise + np.eye(unknown.shape[1]) * unknown[:, None]
    return ratios._replace(logs=ratios.logs * ~is_slip, noise=noise), is_slip


def _rate_covariance(ratios: Ratios) -> Array:
    """Sampling noise, and misstated ages, which err in proportion to the root of the rate."""
    usual = ratios.smoothed[:, FERTILE].mean(axis=1, keepdims=True)
    misstated = SHAPE_ERROR**2 * usual * ratios.smoothed
    return np.asarray(ratios.of_rates + np.eye(len(FIRST_AGES)) * misstated[:, None])


def _shape_errors(ratios: Ratios) -> Array:
    """The standard errors of the reported rates at the true ages, with their total held."""
    shares = ratios.smoothed / ratios.smoothed.sum(axis=1, keepdims=True)
    effects = ratios.to_true_ages @ (np.eye(len(FIRST_AGES)) - shares[..., None])
    return np.asarray(np.sqrt((effects @ _rate_covariance(ratios) * effects).sum(axis=2).clip(0)))


def _by_gompertz(
    tables: Tabulation, ratios: Ratios, logs: Array, is_chosen: Mask, options: CensusOptions
) -> tuple[Array, Array]:
    """The rates, and alpha and beta. The curve's births beyond the table go to its end bands."""
    is_used = np.isin(FIRST_AGES, options.rate_ages or FIRST_AGES[FERTILE]) & tables.is_listed
    rate_weights = is_used / np.sqrt(_rate_covariance(ratios).diagonal(axis1=1, axis2=2) + TINY)
    identity = np.eye(len(is_chosen))
    spread = CURVE_MISFIT**2 * identity + (0 if is_chosen.any() else history.departures())
    is_left_out = np.isnan(tables.parities[:, LEVELLING]) | (is_chosen.any() & ~is_chosen)
    whitening = np.linalg.inv(
        np.linalg.cholesky(spread + UNKNOWN * identity * is_left_out[:, None])
    )
    # F may be 0 where women are few, and the smoothed one then stands in.
    implied, smoothed = (times(ratios.cumulating, f) for f in (tables.rates, ratios.smoothed))
    log_parities = logs + np.log(np.where(implied > 0, implied, smoothed)[:, LEVELLING])
    found = fit_gompertz(tables.rates, rate_weights, log_parities, whitening, options.lag)
    return times(into_listed(tables.is_listed), true_rates(found)), found[:, 1:3]
