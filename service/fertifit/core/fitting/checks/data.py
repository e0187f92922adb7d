"""Checks on the data, and on where the curve goes between them."""

from collections.abc import Iterator

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.fitting.batch_notices import Check
from fertifit.core.fitting.result import Fits
from fertifit.core.notices import Code
from fertifit.core.schedule import AgeGroups, ScheduleBatch, age_ranges

# The rows stop short if the curve is still at this share of its peak at an end inside the usual
# ages of childbearing, or if they lack five or more years of those from 15 to 44.
STILL_HIGH = 0.2
# With fewer births than this, total fertility is uncertain by more than a tenth.
FEW_BIRTHS = 100


def about_the_data(fits: Fits, given: ScheduleBatch) -> Iterator[Check]:
    curve, batch = fits.points.spec.curve, fits.points.batch
    span = batch.groups.span
    yearly = curve.at(span.midpoints, fits.points.parameters)
    if curve.can_be_negative:
        yield from negative_rates(span, yearly)
    first, last = span.ages[0], span.ages[-1]
    yield Check(
        Code.CURVE_BEYOND_DATA_NOT_DETERMINED,
        stops_short(span, yearly),
        f"The rows cover only ages {first} to {last}, so total fertility and the other "
        "indicators cover those ages alone, and the curve beyond them is an extrapolation. "
        "Add the other ages; if they are still to come, use `/complete-cohorts`.",
    )
    if given.exposure is not None:
        births = (given.rates * np.asarray(batch.exposure)).sum(axis=1)
        yield Check(
            Code.FEW_BIRTHS,
            births < FEW_BIRTHS,
            lambda i: (
                f"There are only {births[i]:.0f} births, so the intervals are wide and inexact. "
                "Pool years or areas, or fit smoothed rates with the nation's rates as "
                "`standard_schedule`."
            ),
        )


def stops_short(span: AgeGroups, rates: Array) -> Mask:
    """Whether rates at the single ages of `span`, on the last axis, stop amid childbearing."""
    high = rates > STILL_HIGH * rates.max(axis=-1, keepdims=True)
    first, last = span.ages[0], span.ages[-1]
    still_high = (high[..., -1] & (last < 44)) | (high[..., 0] & (first > 15))
    return np.asarray(still_high | (first >= 20) | (last < 40))


def negative_rates(groups: AgeGroups, rates: Array) -> Iterator[Check]:
    """`rates` are at the single years of the groups, since a group's mean can hide a dip."""
    negative = rates < -1e-9 * np.abs(rates).max(axis=1, keepdims=True)
    yield Check(
        Code.NEGATIVE_RATES,
        negative.any(axis=1),
        lambda i: (
            "The curve is negative at ages "
            f"{age_ranges(groups.single_years[negative[i]].tolist())}. "
            "Do not use it there, or choose a curve that cannot go below 0."
        ),
    )
