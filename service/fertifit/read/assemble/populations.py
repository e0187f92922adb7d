"""Tables of women by year, as a projection takes them."""

from collections import defaultdict

import numpy as np

from fertifit.core.errors import InputError
from fertifit.data.schedules import AGE, EXPOSURE, WIDTH
from fertifit.read.assemble.schedules import Assembled
from fertifit.read.assemble.series import Series, label_of
from fertifit.read.names import quoted
from fertifit.vocabulary import words
from fertifit_schemas.read_table import Key, PopulationTable, ReadTableResponse, WomenRow

SAME_SIZE = 1.15
"""By judgement: two counts or variants of one population start within this factor."""


def populations_of(assembled: Assembled) -> list[PopulationTable]:
    """The years of each population together. Women without a year cannot be projected."""
    keys = [key for key in assembled.sheet.keys if key.role != "year"]
    firsts: dict[tuple[str, ...], Series] = {}
    rows: dict[tuple[str, ...], list[WomenRow]] = defaultdict(list)
    for series, schedule in zip(assembled.series, assembled.schedules, strict=True):
        if schedule.year is None or schedule.year_span > 1:
            continue
        identity = tuple(map(series.under, keys))
        firsts.setdefault(identity, series)
        counted = schedule.rows[~np.isnan(schedule.rows[:, EXPOSURE])][:, [AGE, WIDTH, EXPOSURE]]
        rows[identity] += [
            WomenRow(schedule.year, int(a), int(w), n) for a, w, n in counted.tolist()
        ]
    return [
        PopulationTable(
            label=label_of(series.labels, keys), keys=series.listed(keys), rows=rows[identity]
        )
        for identity, series in firsts.items()
    ]


def require_years(assembled: Assembled) -> None:
    """Refuse women that are not all by single calendar years, as a projection needs them."""
    if any(s.year is None or s.year_span > 1 for s in assembled.schedules):
        raise InputError(
            "The women are not given by single calendar years. Name the column in `year_column`, "
            "or set `year` if the table is for one year.",
            "/year_column",
        )


def only_population(table: ReadTableResponse) -> PopulationTable:
    """The population of a table read with `as_population`, or an InputError if it has several."""
    first, *others = table.populations
    if others:
        keys = [key for key in first.keys if any(key not in other.keys for other in others)]
        terms = " and ".join(f"'{key.name}={key.value}'" for key in _enough(keys, others))
        # Variants, and counts at other dates, are the same women again, and so are of one size.
        sizes = [each.rows[0].women for each in table.populations if each.rows]
        are_parts = not any(words.VARIANT.found_in(key.name) for key in keys)
        are_parts &= max(sizes) > SAME_SIZE * min(sizes)
        raise InputError(
            f"The file holds {len(table.populations):,} populations, which differ in "
            f"{quoted([key.name for key in keys])}. Choose one with `select`, such as "
            f"{terms}{', or add them up with `add_up` if they are parts of one' * are_parts}.",
            "/select",
        )
    return first


def _enough(keys: list[Key], others: list[PopulationTable]) -> list[Key]:
    """As many of the keys as it takes to rule out the other populations."""
    needed = []
    for key in keys:
        if len(left := [other for other in others if key in other.keys]) < len(others):
            needed.append(key)
            others = left
    return needed
