"""Fertility from a census: recent births give the shape, and children ever born the level.

`bands` brings each table to five-year groups, and `ratios` sets its parities against its rates.
`history` knows how far those ratios stray in real populations, and `borrowing` takes sampling noise
out of them. `adjust` runs the P/F method or that of `gompertz`, and `checks` says what the ratios
point to. docs/methods/census.md has the method in words.
"""

from fertifit.core.census.adjust import Adjusted, CensusOptions, adjust
from fertifit.core.census.bands import BANDS, FERTILE, Parities, Tabulation, tabulated
from fertifit.core.census.checks import check_options, check_result, check_table, notices_of

__all__ = [
    "BANDS",
    "FERTILE",
    "Adjusted",
    "CensusOptions",
    "Parities",
    "Tabulation",
    "adjust",
    "check_options",
    "check_result",
    "check_table",
    "notices_of",
    "tabulated",
]
