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

CASES: dict[Code, Callable[[], Iterable]] = {
    Code.DURATIONS_WEIGHTED_EQUALLY: lambda: (
        fertifit.fit_marital_duration(rows=RATES_ALONE).warnings
    ),
}
