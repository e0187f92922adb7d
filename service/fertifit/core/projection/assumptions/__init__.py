"""Rates that meet assumed figures."""

from fertifit.core.projection.assumptions.curves import Span, curves_from
from fertifit.core.projection.assumptions.reshape import meet, tilted
from fertifit.core.projection.assumptions.ryder import translate
from fertifit.core.projection.assumptions.targets import (
    RANGE,
    Path,
    Targets,
    overridden,
    read_assumptions,
    targets_for,
)

__all__ = [
    "RANGE",
    "Path",
    "Span",
    "Targets",
    "curves_from",
    "meet",
    "overridden",
    "read_assumptions",
    "targets_for",
    "tilted",
    "translate",
]
