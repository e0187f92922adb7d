"""Rates that meet assumed figures.

`targets` interpolates the assumptions to every year, after `ryder` has translated those by cohort.
`reshape` moves given rates to the targets; where there are no rates, `curves` builds them.
"""

from fertifit.core.projection.assumptions.curves import Span, curves_from
from fertifit.core.projection.assumptions.reshape import meet, tilted
from fertifit.core.projection.assumptions.ryder import GivenCohort, Translation, translate
from fertifit.core.projection.assumptions.targets import (
    RANGE,
    GivenAssumption,
    Path,
    Targets,
    overridden,
    read_assumptions,
    targets_for,
)

__all__ = [
    "RANGE",
    "GivenAssumption",
    "GivenCohort",
    "Path",
    "Span",
    "Targets",
    "Translation",
    "curves_from",
    "meet",
    "overridden",
    "read_assumptions",
    "targets_for",
    "tilted",
    "translate",
]
