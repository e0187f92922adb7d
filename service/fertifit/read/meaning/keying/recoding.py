"""Puts a table on other boundaries, by a lookup table from the old areas to the new."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.read.meaning.column_roles import COUNTS
from fertifit.read.meaning.keying.keys import Keyed
from fertifit.read.meaning.observations import Dimension
from fertifit.read.names import near_misses, quoted
from fertifit.read.report import Report
from fertifit.vocabulary import fold
from fertifit_schemas.read_table import ReadOptions

Lookup = Mapping[str, Mapping[str, float]]
"""By the `spelling` of each old area, the share of it that goes to each new one."""
# Shares that are rounded to two decimals may miss 1 by this much.
ROUNDING = 0.02
# So many of a lookup's areas that the table lacks are searched for under other spellings.
MOST_SPELT = 10


class Recoding(ReadOptions):
    """The reader's options, with the lookup of the table `recode`."""

    lookup: Lookup


def spelling(label: str) -> str:
    """The label without what two tables may write differently: case, accents, leading zeros."""
    return fold(label).lstrip("0")


def lookup_of(rows: Iterable[Mapping[str, float | str]]) -> Lookup:
    """From rows with `from`, `to` and perhaps `share`, which may be in per cent."""
    shares: dict[str, dict[str, float]] = defaultdict(dict)
    names: dict[str, str] = {}
    for row in rows:
        if "from" not in row or "to" not in row:
            raise InputError("Give every row an area under `from`, and one under `to`.")
        old, new = (names.setdefault(spelling(str(row[n])), str(row[n])) for n in ("from", "to"))
        share = float(row.get("share", math.nan))
        if abs(shares[spelling(old)].setdefault(new, share) - share) > 0:
            raise InputError(f"'{old[:60]}' goes to '{new[:60]}' twice. Keep one row.")
    lookup = {}
    for old, own in shares.items():
        own = dict.fromkeys(own, 1.0) if len(own) == 1 and math.isnan(*own.values()) else own
        total = sum(own.values())
        if not (min(own.values()) >= 0 and min(abs(total - 1), abs(total / 100 - 1)) <= ROUNDING):
            raise InputError(
                f"The shares of '{names[old][:60]}' do not add up to 1. Give it a row with a "
                "`share` for each area that it goes to, and one for any part that stays."
            )
        lookup[old] = {new: share / total for new, share in own.items() if share}
    return lookup


def _say_moved(areas: Dimension, lookup: Lookup, of_women: np.bool_) -> Report:
    """A lookup may cover more areas than a table has, and women may be on the new boundaries."""
    labels = {spelling(label): label for label in areas.present()}
    moves = [f"{labels[old]} to {' and '.join(lookup[old])}" for old in labels if old in lookup]
    message = f"`recode` moved {len(moves):,} of the {len(labels):,} areas in '{areas.name}'"
    message += f": {quoted(moves)}." if moves else "."
    lacking = [old for old in lookup if old not in labels]
    goals = {spelling(new): new for own in lookup.values() for new in own}
    others = [label for name, label in labels.items() if name not in lookup and name not in goals]
    strange = [*lacking[:MOST_SPELT], *[n for n in goals.values() if spelling(n) not in labels]]
    meant = {n: near for n in strange[: 2 * MOST_SPELT] if (near := near_misses(n, others, 1))}
    is_routine = not meant and bool(moves or of_women)
    if not is_routine:
        message += f" The table has no area {quoted(list(meant) or lacking, 3)}."
        message += f" Did you mean {quoted([near for (near,) in meant.values()], 3)}?" * bool(meant)
        message += " Spell the areas alike in both."
    return Report.of(Code.AREAS_RECODED, message, is_routine)


def recoded(keyed: Keyed, options: Recoding) -> Keyed:
    """The key whose labels the lookup names gets the new areas, and a last dimension the old.

    A figure of an area that is split stands once for each new area, with its share.
    """
    table, lookup = keyed.table, options.lookup
    new_areas = {spelling(new): new for own in lookup.values() for new in own}
    named = {
        (key, place): len(
            {*map(spelling, table.dimensions[place].present())} & {*lookup, *new_areas}
        )
        for key, twins in keyed.keys.items()
        for place in (key, *twins)
        if table.dimensions[key].role == "key"
    }
    key, place = max(named, key=named.__getitem__, default=(0, 0))
    if not named.get((key, place)):
        raise InputError(
            "No area of the table is in `recode`. Spell the areas alike in both, or leave it out.",
            "/recode",
        )
    old = table.dimensions[place]
    goals = [
        lookup.get(spelling(label)) or {new_areas.get(spelling(label), label): 1.0}
        for label in old.categories
    ]
    table = table.reporting(_say_moved(old, lookup, of_women=table.are("exposure").all()))
    if not any(spelling(label) in lookup for label in old.present()):
        return replace(keyed, table=table)
    labels = [new for own in goals for new in own]
    if table.are("births").any() or options.as_population:
        table = table.without(table.are("rate"), "not_needed")
    if table.are("children_ever_born").any():
        table = table.without(table.are("mean_parity"), "not_needed")
    if len(set(labels)) < len(labels) and not table.are(*COUNTS).all():
        detail = "Areas cannot be merged by their rates or means. Send their births and women."
        raise InputError(detail, "/recode")

    codes, counts = table.dimensions[place].codes, np.array(list(map(len, goals)))
    copies = np.repeat(np.arange(table.size), counts[codes])
    nth = np.arange(len(copies)) - np.searchsorted(copies, copies)
    pairs = (np.cumsum(counts) - counts)[codes[copies]] + nth
    shares = np.array([share for own in goals for share in own.values()])
    table = table.taking(copies)
    values = np.where(table.are(*COUNTS), shares[pairs], 1) * table.values
    dimensions = list(table.dimensions)
    dimensions[place] = replace(old, codes=pairs, categories=labels).relabelled(labels)
    olds = [label for label, own in zip(old.categories, goals, strict=True) for _ in own]
    dimensions.append(Dimension("old area", olds, pairs))
    table = replace(table, values=values, dimensions=dimensions)
    # A name or a code that was not recoded would be that of an old area.
    keys = {place if n == key else n: () if n == key else own for n, own in keyed.keys.items()}
    return replace(keyed, table=table, keys=keys, shares=shares)
