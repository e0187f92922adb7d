"""Whatever is taken out of a sound table, each total's interval still holds the full answer."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from tests.smoothing.helpers import country, true_rates
from tests.support.gaps import (
    DAMAGES,
    against,
    damaged,
    frame_of,
    next_women,
    projected_totals,
    smoothed_totals,
    with_total,
)

SIZES = [150, 700, 2500, 9000, 14_000, 21_000]
MIXTURES = [[damage] for damage in DAMAGES] + [DAMAGES] * 3


@cache
def sound(width):
    singles = country(true_rates(len(SIZES)), SIZES)
    births, women = (
        counts.reshape(len(SIZES), 12, -1, width).sum(axis=-1)
        for counts in (singles.births, singles.women)
    )
    ages = tuple(range(15, 50, width))
    grouped = replace(singles, births=births, women=women, ages=ages, widths=(width,) * len(ages))
    table = with_total(frame_of(grouped))
    return table, smoothed_totals(table), projected_totals(table, next_women(table))


@pytest.mark.parametrize("width", [1, 5])
@pytest.mark.parametrize(("seed", "damages"), list(enumerate(MIXTURES)))
def test_every_total_stays_within_its_interval_of_the_full_answer(width, seed, damages):
    table, smoothed, projected = sound(width)
    given = damaged(table, damages, np.random.default_rng([seed, width]))
    for full, found in (
        (smoothed, smoothed_totals(given)),
        (projected, projected_totals(given, next_women(table))),
    ):
        _, holds = against(full, found)
        assert found[~holds].to_dict("index") == {}
