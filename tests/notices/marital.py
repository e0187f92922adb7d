"""A call that provokes each notice of /fit-marital-duration."""

import math
from collections.abc import Callable, Iterable

import fertifit
from fertifit.core.notices import Code

RATES_ALONE = [
    {"age": age, "width": 5, "duration": duration, "rate": level * math.exp(-0.08 * duration)}
    for age, level in ((20, 0.46), (25, 0.43), (30, 0.39))
    for duration in range(8)
]
RAGGED = [
    row | {"rate": row["rate"] * (1.1 if row["duration"] % 2 else 1), "exposure": 1e5}
    for row in RATES_ALONE
]


def fit(rows):
    return fertifit.fit_marital_duration(rows=rows).warnings


CASES: dict[Code, Callable[[], Iterable]] = {
    Code.DURATIONS_WEIGHTED_EQUALLY: lambda: fit(RATES_ALONE),
    Code.COUNTS_INCOMPLETE: lambda: fit([RAGGED[0], *RATES_ALONE[1:]]),
    Code.OVERDISPERSION: lambda: fit(RAGGED),
}
