"""The keys that say whose figures these are, and whether two sets of them agree."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from fertifit.data.schedules import Given
from fertifit.vocabulary import fold, words
from fertifit_schemas import common

Timed = tuple[Sequence[common.Key], int | None]
"""A schedule's keys, and its year or its cohort."""


def time_keys(timed: Sequence[Timed]) -> set[str]:
    """The names of the keys that give the time, and so say nothing of whose figures they are.

    Such a key has each schedule's own time among its numbers. With a single time, a name might too,
    as `1980 Västerås` and `EU27_2020` do; so it must then be a year, a period or a date alone.
    """
    timed = [(keys, time) for keys, time in timed if time is not None]
    is_one_time = len({time for _, time in timed}) == 1
    labels = {(key.name, key.value, time) for keys, time in timed for key in keys}
    return {name for name, _, _ in labels} - {
        name
        for name, value, time in labels
        if str(time) not in re.findall(r"\d+", value) or (is_one_time and _has_a_name(value))
    }


def _has_a_name(value: str) -> bool:
    """Apart from a remark in brackets, a flag such as `p`, and the `to` of a period."""
    return re.search(r"^[^\W\d]{2}|[^\W\d]{3}", value.partition("(")[0]) is not None


def shared_keys(given: Sequence[Given | common.Schedule]) -> list[common.Key]:
    """The keys that name the population: those that all share, but for a lone year or cohort."""
    if not given:
        return []
    times = time_keys([(each.keys, each.year) for each in given])
    times |= time_keys([(each.keys, each.cohort) for each in given])
    shared = (key for key in given[0].keys if all(key in other.keys for other in given))
    return [key for key in shared if key.name not in times]


def areas_of(timed: Sequence[Timed]) -> tuple[list[int], list[list[common.Key]]]:
    """A number for the area of each, and the keys of each area."""
    times = time_keys(timed)
    numbers: dict[frozenset[tuple[str, str]], int] = {}
    areas: list[int] = []
    keys_of_areas: list[list[common.Key]] = []
    for keys, _ in timed:
        own = [key for key in keys if key.name not in times]
        areas.append(numbers.setdefault(frozenset((k.name, k.value) for k in own), len(numbers)))
        if areas[-1] == len(keys_of_areas):
            keys_of_areas.append(own)
    return areas, keys_of_areas


def named(keys: Sequence[common.Key]) -> str:
    """Such as `Coast, rural`, or `Coast, order 1`, where a bare 1 would say nothing."""
    values = (
        f"order {key.value}"
        if key.value[:1].isdigit() and words.ORDER.found_in(key.name)
        else key.value
        for key in keys
    )
    return ", ".join(dict.fromkeys(filter(None, values)))


def shared_parts(names: Iterable[str]) -> str:
    """Such as `Sweden`, of `Sweden, Gotland` and `Sweden, Halland`."""
    first, *others = (name.split(", ") for name in dict.fromkeys(names))
    return ", ".join(part for part in first if all(part in other for other in others))


def with_order(name: str, birth_order: int | None) -> str:
    """The name, followed by any birth order that it does not give already."""
    if birth_order is None or re.search(rf"(?i)order\W*{birth_order}(?!\d)", name):
        return name
    return f"{name}, birth order {birth_order}".strip(", ")


def whose(
    label: str | None, keys: Sequence[common.Key], population_keys: Sequence[common.Key]
) -> str:
    """The name of a projection's population, or of both if its rates and its women differ."""
    of_rates = label or named(keys)
    if named(keys) and population_keys and not keys_agree(keys, population_keys):
        return f"Rates of {of_rates}, women of {named(population_keys)}"
    further = [key for key in population_keys if key.value not in of_rates.split(", ")]
    return ", ".join(filter(None, [of_rates, named(further)]))


def keys_agree(first: Sequence[common.Key], second: Sequence[common.Key]) -> bool | None:
    """Whether two tables' keys are of one population; None if they do not tell.

    Keys of one name must have one value. With no name in common, a value in common will do, since
    one office's `region` is another's `area`. A key that names a variant says nothing of who.
    """
    ours, theirs = (
        {k.name.casefold(): k.value.strip().casefold() for k in keys if not names_variant(k.name)}
        for keys in (first, second)
    )
    if names := ours.keys() & theirs.keys():
        return all(ours[name] == theirs[name] for name in names)
    return True if set(ours.values()) & set(theirs.values()) - {"", "total", "all"} else None


def spelling(value: str) -> str:
    """What stays of a name or a code however it is typed. A spreadsheet drops a code's zeros."""
    return (
        value.strip().lstrip("0") or "0" if value.strip().isdecimal() else fold(value).rstrip(".")
    )


def spellings_by_name(keys: Iterable[common.Key]) -> dict[str, set[str]]:
    """The `spelling` of every value that each key has."""
    values = defaultdict(set)
    for key in keys:
        values[key.name].add(spelling(key.value))
    return values


def names_variant(name: str) -> bool:
    """Whether a column of this name tells the variants of a projection apart."""
    return re.search("s[cz]enari|variant", name, re.IGNORECASE) is not None
