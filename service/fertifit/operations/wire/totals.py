"""Totals among a table's areas, known by their names or by their sizes."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain

import numpy as np

from fertifit.core.smoothing import Record, sums_among
from fertifit.vocabulary import is_total, names_whole
from fertifit_schemas.common import Key


def levels_of(keys: Sequence[Sequence[Key]], given: Sequence[Record]) -> list[list[int]]:
    """The areas in sets that each count a woman once: first the parts, and then their totals.

    `keys` are those of each area. In a table by region and nationality, the totals over regions
    are one set and those over nationalities another.
    """
    sizes = _sizes(len(keys), given)
    totals = _total_labels(keys, sizes)
    by_name = defaultdict(list)
    for area, own in enumerate(keys):
        by_name[frozenset(k.name for k in own if (k.name, k.value) in totals)].append(area)
    waiting, levels = [by_name[names] for names in sorted(by_name, key=len)], []
    while waiting:
        areas = waiting.pop(0)
        sums = {areas[n] for n in sums_among(among(given, areas))} if len(areas) > 2 else set()
        levels.append([area for area in areas if area not in sums])
        waiting += [sorted(sums)] if sums else []
    return levels


def among(given: Sequence[Record], areas: Sequence[int]) -> list[Record]:
    """The records of these areas, which are numbered anew."""
    numbers = {area: number for number, area in enumerate(areas)}
    return [each._replace(area=numbers[each.area]) for each in given if each.area in numbers]


def _sizes(count: int, given: Sequence[Record]) -> list[float]:
    """Each area's women in a usual year; NaN if none were counted."""
    women: list[list[float]] = [[] for _ in range(count)]
    for area, _, schedule in given:
        if schedule.exposure is not None:
            women[area].append(float(schedule.exposure.sum()))
    return [float(np.median(own)) if own else np.nan for own in women]


def _total_labels(keys: Sequence[Sequence[Key]], sizes: list[float]) -> set[tuple[str, str]]:
    """As (name, value). A place's name may hold a word such as `All`, so sizes must agree."""
    by_key: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for own, size in zip(keys, sizes, strict=True):
        for key in own:
            by_key[key.name][key.value] += size
    found = set()
    for name, labels in by_key.items():
        largest = max((size for size in labels.values() if size > 0), default=0)
        for label, size in labels.items() if len(labels) > 1 else ():
            is_plain = names_whole(label, chain([name], labels))
            if (is_plain and np.isnan(size)) or ((is_plain or is_total(label)) and size == largest):
                found.add((name, label))
    return found
