"""The kinds of chart. They stand apart, since POST /chart needs the schemas of every answer."""

from typing import Literal

ChartKind = Literal[
    "rates",
    "residuals",
    "curves",
    "parameters",
    "births",
    "tfr",
    "cohorts",
    "ranked",
    "heat_map",
    "regions",
    "ratios",
]
# The kinds that each of these options applies to.
KINDS_TAKING: dict[str, tuple[ChartKind, ...]] = {
    "unit": ("rates", "residuals", "curves", "heat_map"),
    "highlight": ("curves", "parameters", "ranked", "heat_map", "regions", "ratios"),
    "indicator": ("parameters", "ranked"),
}
