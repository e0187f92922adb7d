"""The stage that leaves out what the caller did not select, and what concerns men."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.errors import InputError
from fertifit.data.keys import names_variant
from fertifit.read.assemble.selecting.latest import ENDS, at_end, key_of_years
from fertifit.read.assemble.selecting.men import leave_out_men
from fertifit.read.assemble.selecting.stocks import count_women_once, doubt_parts_of_year
from fertifit.read.assemble.selecting.sums import without_totals
from fertifit.read.cells import are_dates, period_in, whole_number
from fertifit.read.meaning import (
    COUNTS,
    Dimension,
    Keyed,
    Observations,
    are_twins,
    combined,
    is_sex,
)
from fertifit.read.names import near_misses, quoted
from fertifit.vocabulary import fold, plain
from fertifit_schemas.read_table import ReadOptions

_ALIASES = {"order": "birth order"}


@dataclass(frozen=True, eq=False)
class Selection:
    """The figures that are wanted.

    Attributes:
        table: The figures, and the report so far.
        keys: As in `Keyed`, less those that are added over.
        adds_up: Whether figures with the same keys, age and measure are parts of one sum.
        chosen: The places of the dimensions in which the caller selected.
        parts: The places of those that tell apart the parts of a sum, such as merged areas.
        shares: As in `Keyed`.
        parts_have_women: Whether each part has women of its own, as areas do and months do not.
    """

    table: Observations
    keys: Mapping[int, Sequence[int]]
    adds_up: bool
    chosen: set[int]
    parts: Sequence[int]
    shares: Array | None
    parts_have_women: bool

    @property
    def rows(self) -> int:
        """How many combinations of keys and age have a figure."""
        table = self.table
        slots = combined([*(table.dimensions[key] for key in self.keys), table.age], table.size)
        return int(np.count_nonzero(np.bincount(slots[~np.isnan(table.values)])))


def select(
    keyed: Keyed,
    headers: list[str],
    totals: Mapping[str, str],
    options: ReadOptions,
    has_women: bool,
) -> Selection:
    """Apply `select` and `add_up`, and leave out men.

    `headers` are those of the women, and `totals` those of the grid. `has_women` if those of a
    second table will be joined.
    """
    table = keyed.table
    if keyed.has_triangles and (rates := table.are("rate")).any():
        # The two triangles of a year and an age have about the same women, so the mean is its rate.
        slots = combined([*keyed.key_dimensions, table.age, table.measure], table.size)
        table = replace(table, values=table.values / np.where(rates, np.bincount(slots)[slots], 1))
        if table.are("births").any() and table.are("exposure").any():
            table = table.without(rates, "not_needed")
    table, selected = _apply_terms(table, options.select, list(keyed.keys))
    added = _places_to_add(table, options.add_up)
    # A column of codes is dealt with when its column of names is, and the other way round.
    alike = ({key, *twins} for key, twins in keyed.keys.items())
    spared = selected.union(added, *(own for own in alike if own & added))
    table, spent, of_sexes = leave_out_men(table, spared, has_women)
    added |= of_sexes
    table.require_figures()
    keys = {key: twins for key, twins in keyed.keys.items() if not {key, *twins} & (added | spent)}
    summed = [key for key in keyed.keys if key not in keys and key not in spent]
    for key in summed:
        others = [table.dimensions[other] for other in (*keys, *summed) if other != key]
        table = without_totals(table, key, others, totals.get(table.dimensions[key].name))
    kept = [table.dimensions[key] for key in keys]
    before = table.values
    if summed:
        table = count_women_once(table, [table.dimensions[key] for key in summed], kept, headers)
    table = doubt_parts_of_year(table, kept)
    return Selection(
        table,
        keys,
        adds_up=keyed.has_triangles or bool(added),
        chosen=selected,
        parts=summed + [-1] * (keyed.shares is not None),
        shares=keyed.shares,
        parts_have_women=np.array_equal(before, table.values, equal_nan=True),
    )


def selects_ages(options: ReadOptions) -> bool:
    """Whether the caller wants only some of the ages."""
    return any(plain(term.partition("=")[0]) == "age" for term in options.select)


def _dimensions_named(name: str, table: Observations, pointer: str) -> list[Dimension]:
    """By header, or by role: `year` finds the years under any header."""
    wanted = _ALIASES.get(plain(name), plain(name))
    found = [
        dimension
        for dimension in table.dimensions
        if plain(name) == plain(dimension.name)
        or plain(name) == plain(dimension.name.partition(":")[0])
        or (dimension.role != "key" and wanted == plain(dimension.role))
    ]
    if not found:
        names = [d.name for d in table.dimensions if len(d.present()) > 1 or d.role != "key"]
        on_offer = f"The keys are {quoted(names, 20)}." if names else "The table has no keys."
        hint = _did_you_mean(name, [*names, *(["age"] if pointer == "/select" else [])])
        raise InputError(f"There is no key '{name[:60]}'.{hint} {on_offer}", pointer)
    return found


def _did_you_mean(text: str, known: Sequence[str]) -> str:
    near = near_misses(text, known)
    return f" Did you mean {' or '.join(quoted([each]) for each in near)}?" if near else ""


def _apply_terms(
    table: Observations, terms: list[str], keys: list[int]
) -> tuple[Observations, set[int]]:
    """The figures that match some term of every key, and the places of those selected in."""
    ends: list[tuple[str, Dimension]] = []
    wanted: dict[str, Mask] = {}
    used: list[Dimension] = []
    for term in terms:
        name, equals, value = (part.strip() for part in term.partition("="))
        if not equals:
            raise InputError("Write each selection as key=value, such as year=2000.", "/select")
        if plain(name) == "age":
            first, last = _range_in(value) or (1, 0)
            ages = table.ages()
            matches = (ages >= first) & (ages <= last)
            if not matches.any():
                raise InputError("No age is in that range. Write it as age=15..49.", "/select")
        else:
            if fold(value) in ENDS and plain(name) == "year":
                name = key_of_years(table) or name
            named = _dimensions_named(name, table, "/select")
            if fold(value) in ENDS and fold(value) not in map(fold, named[0].present()):
                ends.append((fold(value), named[0]))
                matches = np.zeros(table.size, dtype=bool)
            else:
                matches = _matches(value, named, table)
            used += named
            name = named[0].name
        wanted[name] = wanted.get(name, matches) | matches
    places = set(map(table.dimensions.index, used))
    # The latest is that of what the other keys leave, so it is settled after them.
    waiting = {times.name for _, times in ends}
    for end, times in ends:
        among = _matching_all(
            table, [wanted[name] for name in wanted if name not in waiting | {times.name}]
        )
        matches, report = at_end(end, times, table, among, [table.dimensions[k] for k in keys])
        wanted[times.name] |= matches
        waiting.discard(times.name)
        table = table.reporting(report)
    return table.without(~_matching_all(table, list(wanted.values())), "not_selected"), places


def _matching_all(table: Observations, masks: list[Mask]) -> Mask:
    kept: Mask = np.all([np.ones(table.size, dtype=bool), *masks], axis=0)
    if masks and not kept.any():
        raise InputError("No row matches all of the selections. Drop one.", "/select")
    return kept


def _range_in(value: str) -> tuple[int, int] | None:
    match = re.fullmatch(r"(\d{1,9})(?: ?(?:\.\.|-|:) ?(\d{1,9}))?", value)
    return (int(match[1]), int(match[2] or match[1])) if match else None


def _matches(value: str, named: list[Dimension], table: Observations) -> Mask:
    """The figures with this label: as written, else in any case, else within a range."""
    folded, bounds = fold(value), _range_in(value)

    def is_equal(label: str) -> bool:
        return folded in (fold(label), *map(fold, label.split(": ", 1)))

    def is_in_range(label: str) -> bool:
        period = period_in(label) if named[0].role in ("year", "cohort") else None
        number = period[0] if period else whole_number(label.rstrip("+"))
        return bounds is not None and number is not None and bounds[0] <= number <= bounds[1]

    # A code selects under the name of its label, and a label under the name of its code.
    twins = [d for d in table.dimensions if d not in named and are_twins(d, named[0], table.size)]
    for candidates in (named, twins):
        for test in (value.__eq__, is_equal, is_in_range):
            for dimension in candidates:
                if (matches := dimension.each(test)).any():
                    return matches
    raise InputError(_never(value, named[0], twins, table), "/select")


def _never(value: str, key: Dimension, twins: list[Dimension], table: Observations) -> str:
    """The refusal of a value, with the nearest that there are."""
    labels, refusal = key.present(), f"'{key.name}' is never '{value[:60]}'."
    if key.role in ("year", "cohort"):
        if all(map(str.isdecimal, labels)) and len(labels) > 12:
            labels = sorted(labels)
            return f"{refusal} It runs from '{labels[0]}' to '{labels[-1]}'; 'latest' is the last."
        hint = _did_you_mean(value, list(ENDS))
    else:
        hint = _did_you_mean(value, [label for d in (key, *twins) for label in d.present()])
    holders = (d.name for d in table.dimensions if fold(value) in map(fold, d.present()))
    if holder := next(holders, None):
        hint += f" That is a value of '{holder}'."
    return f"{refusal}{hint} It takes {quoted(labels, 12)}."


def _places_to_add(table: Observations, names: list[str]) -> set[int]:
    """The places of the dimensions named. Refuses a sum that would be wrong."""
    added = [dimension for name in names for dimension in _dimensions_named(name, table, "/add_up")]
    if added and not table.are(*COUNTS).all():
        raise InputError(
            "Rates cannot be added up. Send births and women, and name any rates or means in "
            "`ignore_columns`.",
            "/add_up",
        )
    if not table.are("exposure").any():
        return set(map(table.dimensions.index, added))
    for dimension in added:
        labels = dimension.present()
        is_men = is_sex(dimension) and not table.are("births").any()
        if len(labels) > 1 and (is_men or names_variant(dimension.name) or are_dates(labels)):
            raise InputError(
                f"The women under {quoted(labels, 4)} are not parts of one population, and cannot "
                "be added up. Leave out this key, or choose one with `select`.",
                "/add_up",
            )
    # Boys and girls are added up unasked, and their mothers are not.
    return {table.dimensions.index(dimension) for dimension in added if not is_sex(dimension)}
