"""Figures that need more than the curve: reproduction rates, and net and gross error.

With fitted rates f, observed rates y, the share of girls g, survival s and standard women w:

    gross reproduction rate   g Σ f           net reproduction rate   g Σ f s
    net error     100 Σ (f - y) w / Σ f w     gross error   100 Σ |f - y| w / Σ f w

The errors are those of Murphy and Nagnur (1972).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.schedule import OLDEST_AGE, AgeGroups, age_ranges


class ByAge(NamedTuple):
    """A caller's figure at each single age that it covers, and its place in the request."""

    groups: AgeGroups
    values: Array
    pointer: str

    def at(self, groups: AgeGroups) -> Array:
        """At the single years of `groups`."""
        known = np.full(OLDEST_AGE + 1, np.nan)
        known[self.groups.single_years] = self.values
        wanted: Array = known[groups.single_years]
        if np.isnan(wanted).any():
            absent = age_ranges(groups.single_years[np.isnan(wanted)].tolist())
            raise InputError(f"Add ages {absent}, which the schedule covers.", self.pointer)
        return wanted


@dataclass(frozen=True)
class ExtraIndicators:
    """What a caller has supplied for them; each is left out without its inputs."""

    standard_women: ByAge | None = None
    share_of_girls: float | None = None
    survival: ByAge | None = None

    def daughters(self, groups: AgeGroups) -> dict[str, Array]:
        """For each reproduction rate, its weights on the single years' rates."""
        if self.share_of_girls is None:
            return {}
        gross = np.full(len(groups.single_years), self.share_of_girls)
        weights: dict[str, Array] = {"gross_reproduction_rate": gross}
        if self.survival is not None:
            weights["net_reproduction_rate"] = gross * self.survival.at(groups)
        return weights

    def errors(self, groups: AgeGroups, observed: Array, fitted: Array) -> dict[str, Array]:
        """Murphy and Nagnur's errors in a standard population's births, in per cent."""
        if self.standard_women is None:
            return {}
        women = groups.row_means(self.standard_women.at(groups)) * groups.width
        births, excess = (fitted * women).sum(axis=1), (fitted - observed) * women
        return {
            "net_error": 100 * excess.sum(axis=1) / births,
            "gross_error": 100 * np.abs(excess).sum(axis=1) / births,
        }
