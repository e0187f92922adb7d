"""The checks on a table of marital fertility."""

from dataclasses import dataclass

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import AgeGroups, beyond_belief, checked_groups, checked_rates
from fertifit_schemas.fit_marital_duration import FitMaritalDurationRequest, MaritalRow


@dataclass(frozen=True)
class MaritalTable:
    """The rows that have data, in the caller's order."""

    rows: list[MaritalRow]
    ages: AgeGroups
    rates: Array
    exposure: Array | None
    notices: list[Notice]


def read_marital_table(request: FitMaritalDurationRequest) -> MaritalTable:
    rows = request.rows
    _check_cells_apart(rows)
    table = np.array([(row.rate, row.births, row.exposure, None) for row in rows], dtype=float)
    rates = checked_rates(table, request.unit == "per_1000")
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
    used = [rows[place] for place in kept]
    if len({row.duration for row in used}) < 2:
        raise InputError("Give rows for two or more durations of marriage.", "/rows")
    ages, widths = zip(*sorted({(row.age, row.width) for row in used}), strict=True)
    return MaritalTable(used, AgeGroups(ages, widths), rates, exposure, notices)


def _check_cells_apart(rows: list[MaritalRow]) -> None:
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
