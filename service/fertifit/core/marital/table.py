"""A caller's table of marital fertility, checked and turned into arrays with one entry a cell."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import AgeGroups, beyond_belief, checked_groups, checked_rates


class GivenCell(Protocol):
    """A caller's row: married women of one age and one duration of marriage, in one year."""

    age: int
    width: int
    duration: int
    duration_width: int
    year: int | None
    rate: float | None
    births: float | None
    exposure: float | None


@dataclass(frozen=True)
class MaritalTable:
    """The cells that have data, in the caller's order. Every array is (cells,).

    Attributes:
        places: Where each cell stands among the caller's rows.
        ages: The distinct age groups.
        age: The place of each cell's group in `ages`.
        year: The calendar year; 0 throughout in a table without years.
        duration: Completed years since marriage, the first of `duration_width`.
        rates: Births per married woman and year.
        exposure: Woman-years, or None unless every cell has them.
    """

    places: Indices
    ages: AgeGroups
    age: Indices
    year: Indices
    duration: Indices
    duration_width: Indices
    rates: Array
    exposure: Array | None
    notices: tuple[Notice, ...]


def build_marital_table(rows: Sequence[GivenCell], per_1000: bool) -> MaritalTable:
    """Check the rows, and leave out, with a notice, those that have no rate."""
    _check_cells_apart(rows)
    table = np.array([(row.rate, row.births, row.exposure, None) for row in rows], dtype=float)
    rates = checked_rates(table, per_1000)
    kept = np.flatnonzero(np.isfinite(rates))
    notices = []
    if len(kept) < len(rows):
        message = f"{len(rows) - len(kept)} rows have no rate or no women, and were left out."
        notices.append(Notice(Code.ROWS_LEFT_OUT, f"{message} Supply them if they exist."))
    if rates[kept].max(initial=0) < 1e-12:
        raise InputError("Every rate is 0 or missing, so there is nothing to fit.", "/rows")
    rates, births, given = rates[kept], table[kept, 1], table[kept, 2]
    with np.errstate(all="ignore"):
        women = np.where(np.isnan(given), births / rates, given)
    exposure = women if ((women > 0) & (women < 1e16)).all() else None
    if exposure is None and np.isfinite(women).any():
        message = "Only some rows have exposure, so all were read as rates. Give it in every row."
        notices.append(Notice(Code.COUNTS_INCOMPLETE, message))
    # Newly married women can have more than one birth a year of exposure.
    if beyond_belief(rates / 2, exposure).any():
        raise InputError(
            f"The rates reach {rates.max():.4g} births per woman a year. If they are per 1,000 "
            "women, set `unit` to `per_1000`.",
            f"/rows/{kept[rates.argmax()]}",
            "/unit",
        )
    used = [rows[place] for place in kept.tolist()]
    if len({row.duration for row in used}) < 2:
        raise InputError("Give rows for two or more durations of marriage.", "/rows")
    ages, widths = zip(*sorted({(row.age, row.width) for row in used}), strict=True)
    return MaritalTable(
        places=kept,
        ages=AgeGroups(ages, widths),
        age=np.searchsorted(ages, [row.age for row in used]),
        year=np.array([row.year or 0 for row in used]),
        duration=np.array([row.duration for row in used]),
        duration_width=np.array([row.duration_width for row in used]),
        rates=rates,
        exposure=exposure,
        notices=tuple(notices),
    )


def _check_cells_apart(rows: Sequence[GivenCell]) -> None:
    undated = [f"/rows/{place}/year" for place, row in enumerate(rows) if row.year is None]
    if 0 < len(undated) < len(rows):
        raise InputError("Give a `year` in every row, or in none.", undated[0])
    _check_groups({(row.age, row.width): place for place, row in enumerate(rows)}, "age")
    by_age: dict[tuple[int | None, int], dict[tuple[int, int], int]] = {}
    for place, row in enumerate(rows):
        durations = by_age.setdefault((row.year, row.age), {})
        twin = durations.setdefault((row.duration, row.duration_width), place)
        if twin != place:
            detail = "Two rows have the same year, age and duration. Keep one."
            raise InputError(detail, f"/rows/{twin}", f"/rows/{place}")
    for durations in by_age.values():
        _check_groups(durations, "duration")


def _check_groups(places: dict[tuple[int, int], int], what: str) -> None:
    firsts, widths = zip(*places, strict=True)
    try:
        checked_groups(firsts, widths)
    except InputError as error:
        rows = list(places.values())
        pointers = (f"/rows/{rows[int(pointer.split('/')[1])]}" for pointer in error.pointers)
        detail = f"The {what} groups of these rows overlap. Use groups that do not."
        raise InputError(detail, *pointers) from None
