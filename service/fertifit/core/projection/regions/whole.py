"""The regions' women added up, and what is left of a total that was sent beside them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.projection.birth_orders import Series
from fertifit.core.projection.women import GivenWomen
from fertifit.core.schedule import group_name
from fertifit.core.smoothing import TOTAL_TOLERANCE


class Region(NamedTuple):
    """`name` is what messages call it, and `pointer` its place in the request."""

    name: str
    pointer: str
    history: Series
    women: Sequence[GivenWomen]


@dataclass
class WomenRow:
    """Women that were worked out, in the form of a caller's row."""

    year: int
    age: int
    width: int
    women: float


def summed_population(regions: Sequence[Region]) -> Sequence[GivenWomen]:
    """In the order of the first region's rows."""
    totals = {(row.year, row.age, row.width): 0.0 for row in regions[0].women}
    for name, pointer, _, rows in regions:
        checkpoint()
        own = {(row.year, row.age, row.width): row.women for row in rows}
        if odd := sorted(own.keys() ^ totals.keys()):
            year, *ages = odd[0]
            raise InputError(
                f"Only one of {regions[0].name} and {name} has the women aged {group_name(*ages)} "
                f"in {year}. Give every region the same years and age groups.",
                f"{pointer}/population",
            )
        if len(own) < len(rows):
            detail = f"{name} has two rows for the same year and age. Keep one."
            raise InputError(detail, f"{pointer}/population")
        for row, women in own.items():
            totals[row] += women
    return [WomenRow(*row, women) for row, women in totals.items()]


def women_left(total: Region, regions: Sequence[Region]) -> list[GivenWomen]:
    """Those that a total has beyond its regions; none if it has no more."""
    listed = {(row.year, row.age, row.width): row.women for row in summed_population(regions)}
    left = np.array([row.women - listed[row.year, row.age, row.width] for row in total.women])
    size = sum(row.women for row in total.women)
    if left.sum() < -TOTAL_TOLERANCE * size:
        raise InputError(
            f"{total.name} is a sum of regions, but all the others have more women than it has, "
            "so some would be counted twice. Send regions that do not overlap, or leave it out.",
            total.pointer,
        )
    rows = zip(total.women, left.clip(0).tolist(), strict=True)
    is_more = left.max() > 1e-9 * size
    return [WomenRow(row.year, row.age, row.width, women) for row, women in rows if is_more]
