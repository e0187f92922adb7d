"""A call that provokes each notice of a split."""

import fertifit
from fertifit.core.notices import Code
from tests.samples import groups

RAGGED = groups((0.1, 0.01, 0.1, 0.01, 0.1, 0.01, 0.1))
VERY_EARLY = groups((0.21, 0.32, 0.31, 0.28, 0.22, 0.11, 0.05))
TWO_HUMPS = groups((0.09, 0.03, 0.03, 0.1, 0.09, 0.02, 0.001))


def split(rows, **options):
    return fertifit.split(schedule={"rows": rows}, **options).warnings


CASES = {
    Code.NOTHING_TO_SPLIT: lambda: fertifit.split("examples/rates.csv").warnings,
    Code.GAPS_FILLED: lambda: split(groups()[:2] + groups()[3:]),
    Code.FEW_GROUPS: lambda: split([{"age": 15, "width": 35, "rate": 0.05}]),
    Code.UNUSUAL_SHAPE: lambda: split(RAGGED),
    Code.METHODS_DISAGREE: lambda: split(VERY_EARLY, method="hfd"),
    Code.CURVE_FITS_POORLY: lambda: split(TWO_HUMPS, model="hadwiger"),
    Code.END_EXTRAPOLATED: lambda: split(groups()[:4], output_age_definition="reached"),
}
