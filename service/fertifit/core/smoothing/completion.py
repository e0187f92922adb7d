"""Fills in the births that are hidden in a range or have no age, from the whole table.

The table is smoothed by the likelihood of what it does say. A hidden count is then its mean within
its range. Births of unknown age are shared out in proportion to those of known age, as in the UN's
Demographic Yearbook. Where they are the greater part, the smoothed rates make up the difference,
so that an area with only a total takes its shape from the others.

Shapes: figures are (records, cells).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import pdtr

from fertifit.core.arrays import TINY, Array, Mask
from fertifit.core.schedule.incomplete import (
    BEYOND_CHANCE,
    LOWER,
    OWN,
    ROOT,
    STATED,
    UNAGED,
    UPPER,
    VARIANCE,
    within_range,
)
from fertifit.core.smoothing.cells import COMPONENTS
from fertifit.core.smoothing.hierarchy import fit_hierarchy
from fertifit.core.smoothing.records import Record, Records, records_of, stated_share

# The constants below were set by judgement.

# An area's rate may well be this share of what the table's pattern by age suggests. Beyond its
# first or last count, it may fall to this share with each year of age.
OF_THE_PATTERN, STEEPEST_FALL = 0.2, 0.4
# The births by which an area's level leans towards the table's.
PRIOR_BIRTHS = 5
# Beyond this in the log rates, a correction to first order means little.
LARGEST_SHIFT = 0.3


class Completed(NamedTuple):
    """One record's `incomplete`, and the rows whose range was not believed."""

    incomplete: Array
    disbelieved: Mask


def completed(given: Sequence[Record]) -> list[Completed | None]:
    """For each record that is `incomplete`. All must have counts, and some a birth by age."""
    records = records_of(given)
    assert records.incomplete is not None
    known = records.incomplete
    false = _beyond_chance(records, known)
    records.women[false] = records.births[false] = 0
    known[false] = 0
    # A range of one number is a count.
    known[known[..., LOWER] == known[..., UPPER], LOWER:UNAGED] = np.nan
    stated, unaged = known[..., STATED], known[..., UNAGED].sum(axis=1)
    needs_rates = ~np.isnan(known[..., LOWER]).all(axis=1) | (unaged > stated.sum(axis=1))
    modelled = _by_smoothing(records, known, needs_rates) if needs_rates.any() else {}

    found: list[Completed | None] = []
    for line, record in enumerate(given):
        if record.schedule.incomplete is None:
            found.append(None)
            continue
        cells = records.cells_of(line)
        if (own := modelled.get(line)) is None:
            own, counts = np.zeros((len(cells), ROOT)), stated[line, cells]
            own[:, :UNAGED] = known[line, cells, :UNAGED]
            own[:, UNAGED] = unaged[line] * counts / (counts.sum() + TINY)
            own[:, OWN] = (counts > 0) / (counts + TINY)
        found.append(Completed(own, false[line, cells]))
    return found


def _by_smoothing(records: Records, known: Array, wanted: Mask) -> dict[int, Array]:
    """By line, the `incomplete` of the records that are `wanted`."""
    fit = fit_hierarchy(records)
    found: dict[int, Array] = {}
    for block in fit.last_passes():
        passed, chosen = block.found, wanted[block.lines]
        lines, at = block.lines[chosen], tuple(each[chosen] for each in block.at)
        own = np.zeros((*known[lines].shape[:2], ROOT + COMPONENTS))
        own[..., :VARIANCE] = known[lines]

        covariance = passed.states.covariance[at]
        if fit.has_areas:
            covariance = covariance + fit.last_of_whole.found.states.covariance[0, at[1]]
        sizes, axes = np.linalg.eigh(covariance)
        smooth = (1 - passed.weights * passed.roughness)[at]
        own[..., OWN] = smooth * passed.roughness[at]
        own[..., ROOT:] = smooth[..., None] * (
            passed.basis @ (axes * sizes.clip(0)[:, None] ** 0.5)
        )

        base = fit.log_rates if fit.has_areas else fit.cells.offset
        expected = np.exp(base + passed.departures)[at] * records.women[lines]
        _fill_ranges(own, expected * stated_share(own, expected))
        stated, unaged = (own[..., each].sum(axis=1, keepdims=True) for each in (STATED, UNAGED))
        own[..., UNAGED] = unaged * _shares(
            own[..., STATED] + (unaged - stated).clip(0) * _shares(expected)
        )
        found |= {n: each[records.cells_of(n)] for n, each in zip(lines.tolist(), own, strict=True)}
    return found


def _shares(births: Array) -> Array:
    return np.asarray(births / (births.sum(axis=1, keepdims=True) + TINY))


def _fill_ranges(own: Array, expected: Array) -> None:
    """Set each hidden count's mean m and variance v, given the births μ that are `expected`.

    A level that rests mostly on ranges is biased. To first order (Cox and Snell 1968), its log is
    too high by s⁴ Σ (v' + 2 v (m - μ) - v) / 2, where s is its standard error and v' the slope of v
    in ln μ. The counts are moved to take that out. With many areas or years it is next to nothing.
    It does not hold for ranges from 0, since a table with those alone gets no answer.
    """
    hidden = ~np.isnan(own[..., LOWER])

    def moments(shift: Array | float) -> Array:
        found = np.zeros((2, *expected.shape))
        mean = expected * np.exp(shift)
        found[:, hidden] = within_range(mean[hidden], own[hidden, LOWER], own[hidden, UPPER])
        return found

    (mean, variance), step = moments(0), 0.01
    slope = (moments(step)[1] - variance) / step
    of_level = ((_shares(expected)[..., None] * own[..., ROOT:]).sum(axis=1) ** 2).sum(axis=1)
    terms = (slope + 2 * variance * (mean - expected) - variance) * (own[..., LOWER] > 0)
    bias = of_level**2 * terms.sum(axis=1) / 2
    # The births follow the log rates by the sum of v.
    shift = -bias * expected.sum(axis=1) / (variance.sum(axis=1) + TINY)
    mean, variance = moments(shift.clip(-LARGEST_SHIFT, LARGEST_SHIFT)[:, None])
    own[hidden, STATED], own[hidden, VARIANCE] = mean[hidden], variance[hidden]


def _beyond_chance(records: Records, known: Array) -> Mask:
    """The ranges that lie far below the least births to be expected.

    Offices hide large counts too, to protect a small one beside them, and mark missing figures as
    they do hidden ones. Two things say what to expect: the counts at the ages around, since
    fertility has no dip, and the table's pattern by age at the area's own level.
    """
    women, births, upper = records.women, known[..., STATED], known[..., UPPER]
    hidden = ~np.isnan(upper)
    women_by_age = women * stated_share(known, births)
    usual = women_by_age * births.sum(axis=0) / (women_by_age.sum(axis=0) + TINY)
    own, typical = ((each * ~hidden).sum(axis=1, keepdims=True) for each in (births, usual))
    least = OF_THE_PATTERN * usual * (own + PRIOR_BIRTHS) / (typical + PRIOR_BIRTHS)

    order = np.argsort(records.centres)
    rates = np.where(hidden | (women == 0), np.nan, births / (women + TINY))[:, order]
    ages = records.centres[order]
    before, after = _last_known(rates, ages), _last_known(rates[:, ::-1], ages[::-1])[..., ::-1]
    beside, distance = np.fmin(before, after)
    is_between = ~np.isnan(before[0] + after[0])
    beside = np.nan_to_num(beside * np.where(is_between, 1, STEEPEST_FALL**distance))
    least[:, order] = np.maximum(least[:, order], beside * women[:, order])

    false = hidden & (pdtr(upper, least) < BEYOND_CHANCE)
    # A record without any count stands or falls as a whole.
    is_false = false.any(axis=1) | (
        pdtr(np.nansum(upper, axis=1), least.sum(axis=1)) < BEYOND_CHANCE
    )
    is_void = (is_false & (own[:, 0] == 0))[:, None]
    # If counts are lacking about as often where they must be large, their size is not the reason.
    is_large = pdtr(np.median(upper[hidden]) if hidden.any() else 0, least) < BEYOND_CHANCE
    counts = (((women > 0) & ~is_void & each).sum() for each in (false, is_large, hidden, True))
    of_large, large, of_all, cells = counts
    is_at_random = 2 * of_large * cells > of_all * max(large, 1)
    return np.asarray(false | (hidden & (is_void | is_at_random)))


def _last_known(rates: Array, ages: Array) -> Array:
    """For each cell, the last rate up to it that is not NaN, and the years to that; or NaN."""
    places = np.maximum.accumulate(np.where(np.isnan(rates), 0, np.arange(len(ages))), axis=1)
    last = np.take_along_axis(rates, places, axis=1)
    return np.array([last, np.abs(ages - ages[places]) + 0 * last])
