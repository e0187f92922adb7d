"""Rates that meet assumed figures.

`targets` interpolates the assumptions to every year, after `ryder` has translated those by cohort.
`reshape` moves given rates to the targets; where there are no rates, `curves` builds them.
`known_births` then scales them to any total births.
"""

from fertifit.core.projection.assumptions.curves import Span, curves_from
from fertifit.core.projection.assumptions.known_births import (
    GivenBirths,
    KnownBirths,
    known_births,
    read_births,
)
from fertifit.core.projection.assumptions.reshape import meet, missed, split_like, tilted
from fertifit.core.projection.assumptions.ryder import GivenCohort, Translation, translate
from fertifit.core.projection.assumptions.targets import (
    RANGE,
    SHAPE_FIGURES,
    GivenAssumption,
    Path,
    Targets,
    read_assumptions,
    targets_for,
)

__all__ = [
    "RANGE",
    "SHAPE_FIGURES",
    "GivenAssumption",
    "GivenBirths",
    "GivenCohort",
    "KnownBirths",
    "Path",
    "Span",
    "Targets",
    "Translation",
    "curves_from",
    "known_births",
    "meet",
    "missed",
    "read_assumptions",
    "read_births",
    "split_like",
    "targets_for",
    "tilted",
    "translate",
]
