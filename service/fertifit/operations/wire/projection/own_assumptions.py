"""The assumptions of a request's regions and groups, sorted by the regions that they are about."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.projection import Own
from fertifit.data.keys import named, spelling
from fertifit.operations.wire.projection.regions import Part
from fertifit.operations.wire.projection.scenarios import by_pointer, own_paths
from fertifit.read.names import quoted
from fertifit.vocabulary import names_whole, plain
from fertifit_schemas.common import Key
from fertifit_schemas.project_births import Assumption
from fertifit_schemas.project_regions import ProjectRegionsRequest

Rows = dict[str, Assumption]
"""By their pointers."""


class OwnAssumptions(NamedTuple):
    """The name and the rows of each set of regions, and the rows that are about the whole."""

    of_sets: dict[tuple[int, ...], tuple[str, Rows]]
    of_whole: Rows

    @property
    def scenarios(self) -> list[str | None]:
        every = (row for _, rows in self.of_sets.values() for row in rows.values())
        return list(dict.fromkeys(row.scenario for row in every))

    def say_unmatched(self, of_whole: Sequence[str]) -> list[Notice]:
        """A warning if the whole has variants, and a region names another, perhaps by a slip."""
        known = set(map(spelling, of_whole))
        others = [name for name in self.scenarios if name and spelling(name) not in known]
        message = (
            f"Only some regions have assumptions for {quoted(others)}. The total of the regions "
            f"has assumptions only for {quoted(list(of_whole))}. Check the spelling."
        )
        return [Notice(Code.VARIANTS_UNMATCHED, message)] if known and others else []

    def under(self, scenario: str, years: Array) -> list[Own]:
        """The sets of which something is assumed in this scenario."""
        return [
            Own(name, np.array(members), paths)
            for members, (name, rows) in self.of_sets.items()
            if (paths := own_paths(rows, scenario, years))
        ]


def read_own(
    request: ProjectRegionsRequest, parts: list[Part], total: Part | None
) -> OwnAssumptions:
    """A key of a group that says `Total`, or that the total has, takes in all its values."""
    found = OwnAssumptions({}, dict(total.assumptions) if total else {})
    having: dict[tuple[str, str], set[int]] = defaultdict(set)
    for place, part in enumerate(parts):
        if part.assumptions:
            found.of_sets[place,] = part.region.name, dict(part.assumptions)
        for key in part.keys:
            having[_spelt(key)].add(place)
    of_total = set(map(_spelt, total.keys)) if total else set()
    for place, group in enumerate(request.groups or ()):
        checkpoint()
        here = f"/groups/{place}"
        rows = by_pointer(group.assumptions, f"{here}/assumptions")
        keys = [
            key
            for key in group.keys
            if _spelt(key) not in of_total
            and (0 < len(having[_spelt(key)]) < len(parts) or not names_whole(key.value))
        ]
        if not keys:
            found.of_whole.update(rows)
            continue
        members = set.intersection(*sorted((having[_spelt(key)] for key in keys), key=len))
        if not members:
            raise InputError(
                "No region that is projected has these keys. Spell them as the regions do after "
                "any `select` or `recode`, or drop their assumptions. For the total of all "
                "regions, leave the keys empty.",
                f"{here}/keys",
            )
        found.of_sets.setdefault(tuple(sorted(members)), (f"'{named(keys)}'", {}))[1].update(rows)
    return found


def _spelt(key: Key) -> tuple[str, str]:
    return plain(key.name), spelling(key.value)
