"""The regions of tables of histories, of women and of assumptions, matched by their keys."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.data import warnings_of
from fertifit.data.keys import keys_agree, named
from fertifit.read.names import quoted
from fertifit.read.records import KEY
from fertifit.read.uses import fertility_in, fields_of_women, population_rows
from fertifit.vocabulary import fold, names_whole, plain
from fertifit_schemas import common
from fertifit_schemas.common import Key, Schedule
from fertifit_schemas.read_table import ReadTableResponse


def regions_of_history(history: ReadTableResponse) -> dict[str, Any]:
    """The fields of a regional projection without women. A region's birth orders stay together."""
    schedules, orders = fertility_in(history), defaultdict(set)
    for series in history.time_series:
        for key in series.keys:
            orders[key.name, key.value].add(series.birth_order)
    has_orders = len({series.birth_order for series in history.time_series}) > 1
    of_regions = {name for (name, _), own in orders.items() if len(own) > 1 or not has_orders}
    found: dict[tuple[tuple[str, str], ...], list[Schedule]] = defaultdict(list)
    for series in history.time_series:
        own = tuple((key.name, key.value) for key in series.keys if key.name in of_regions)
        found[own] += [schedules[member.index] for member in series.members]
    if not found:
        raise InputError("The history has no years. Name their column in `year_column`.")
    keyed = (([Key(*key) for key in own], past) for own, past in found.items())
    return {
        "regions": [
            {"label": named(keys) or None, "keys": keys, "history": past} for keys, past in keyed
        ]
    }


def with_groups(fields: dict[str, Any]) -> dict[str, Any]:
    """The rows of a table of assumptions that carry keys are moved to the `groups` of those."""
    if not isinstance(rows := fields.get("assumptions"), list):
        return fields
    found = defaultdict(list)
    for row in rows:
        is_keyed = isinstance(row, dict) and any(str(name).startswith(KEY) for name in row)
        names = [name for name in row if name.startswith(KEY)] if is_keyed else []
        found[tuple((name.removeprefix(KEY), row.pop(name)) for name in names)].append(row)
    groups = [
        {"keys": [Key(*key) for key in keys], "assumptions": own}
        for keys, own in found.items()
        if keys
    ]
    if not groups:
        return fields
    return fields | {
        "assumptions": found[()] or None,
        "groups": [*(fields.get("groups") or ()), *groups],
    }


def regions_in(
    history: ReadTableResponse,
    women: ReadTableResponse,
    select: Sequence[str] = (),
    population_select: Sequence[str] = (),
) -> tuple[dict[str, Any], list[common.Notice]]:
    """The fields of a regional projection, from two tables whose keys name the same regions.

    A region that only one table has is refused, unless a selection took it out of the other.
    """
    schedules, by_value = fertility_in(history), defaultdict(set)
    for number, series in enumerate(history.time_series):
        for key in series.keys:
            by_value[key.value.strip().casefold()].add(number)
    regions, unused = [], set(range(len(history.time_series)))
    lone: list[Sequence[Key]] = []
    for population in women.populations:
        # The rarest value in common leaves the fewest series to try.
        sharing = [by_value[key.value.strip().casefold()] for key in population.keys]
        tried = next((sorted(each) for each in sorted(sharing, key=len) if each), [])
        own = [n for n in tried if keys_agree(history.time_series[n].keys, population.keys)]
        if not own:
            lone.append(population.keys)
            continue
        if not unused.issuperset(own):
            raise InputError(
                f"Several populations of women, such as '{population.label}', go with one history. "
                "Choose among them with `population_select`.",
            )
        unused.difference_update(own)
        members = (member for n in own for member in history.time_series[n].members)
        regions.append(
            {
                "label": population.label,
                "keys": population.keys,
                "history": [schedules[member.index] for member in members],
                "population": population_rows(population.rows),
            }
        )
    if not regions:
        raise InputError(
            "No region is in both tables. Give each a column that names the regions alike, and "
            "give the history its years."
        )
    of_history = _Listed([each.keys for each in history.time_series], select)
    of_women = _Listed([each.keys for each in women.populations], population_select)
    spare = [of_history.keys[n] for n in sorted(unused)]
    lacking = {
        "women but no history": (of_women, of_women.not_selected_away(lone, of_history)),
        "a history but no women": (of_history, of_history.not_selected_away(spare, of_women)),
    }
    return {"regions": regions} | fields_of_women(women), warnings_of(_only_totals(lacking))


class _Listed(NamedTuple):
    """The keys of each region of a table, and the terms of `select` that it was read with."""

    keys: Sequence[Sequence[Key]]
    terms: Sequence[str]

    @property
    def selected(self) -> dict[str, set[str]]:
        """By the name of each key that was selected in, the values that are left."""
        names = {plain(term.partition("=")[0]) for term in self.terms}
        left = defaultdict(set)
        for key in (key for own in self.keys for key in own if plain(key.name) in names):
            left[plain(key.name)].add(fold(key.value))
        return left

    def is_total(self, keys: Sequence[Key]) -> bool:
        """By its name. A key that is `Total` in every row says nothing of one region."""
        wholes = (key for key in keys if names_whole(key.value, [key.name]))
        return any(key not in own for key in wholes for own in self.keys)

    def not_selected_away(self, lone: list[Sequence[Key]], other: "_Listed") -> list[Sequence[Key]]:
        """Those of this table's `lone` regions that the other's selection does not explain."""
        ours = self.selected
        for values in other.selected.values():
            # The two tables may give the key different names. One that the caller chose in here
            # too names what is wanted.
            names = {k.name for own in self.keys for k in own if fold(k.value) in values}
            names = {name for name in names if plain(name) not in ours}
            lone = [
                own for own in lone if all(fold(k.value) in values for k in own if k.name in names)
            ]
        return lone


def _only_totals(lacking: Mapping[str, tuple[_Listed, list[Sequence[Key]]]]) -> list[Notice]:
    """Refuse the regions that lack something. A total is no region, and can be done without."""
    faults, notices = [], []
    for what, (table, lone) in lacking.items():
        totals = {named(keys) for keys in lone if table.is_total(keys)}
        if names := [name for name in dict.fromkeys(map(named, lone)) if name not in totals]:
            faults.append(f"{quoted(names)} {'has' if len(names) == 1 else 'have'} {what}")
        for name in sorted(totals):
            message = f"'{name}' has {what}, and was left out: totals are the sum of the regions."
            notices.append(Notice(Code.WHOLE_AMONG_REGIONS, message))
    if faults:
        raise InputError(
            f"{', and '.join(faults)}. Spell each region alike in both tables, or name those to "
            "project in `select` or `population_select`. If boundaries changed, give `recode` a "
            "table from the old regions to the new."
        )
    return notices
