"""A history that is in percentages by age alone, as the UN's is, takes the assumed totals."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.data import Given
from fertifit.data.schedules import RATE, ROW

TOTALS_ASSUMED = Notice(
    Code.TOTALS_ASSUMED,
    "The history is in percentages, so it gives only the age pattern. Its total fertility was "
    "taken from the nearest years of `assumptions`, and is not an observed value.",
)


def at_assumed_totals(
    history: Sequence[Given], assumptions: object, lack: InputError
) -> list[Given]:
    """From rates that give a total of 1. Of several scenarios, the first gives the totals.

    Raises the `lack` if the assumptions, which are not checked yet, have none.
    """
    rows = [
        row
        if isinstance(row, Mapping)
        else {n: getattr(row, n, None) for n in ("year", "tfr", "scenario")}
        for row in (assumptions if isinstance(assumptions, list) else ())
    ]
    rows = [r for r in rows if all(isinstance(r.get(n), int | float) for n in ("year", "tfr"))]
    if not rows or any(each.year is None for each in history):
        raise lack
    own = (row for row in rows if row.get("scenario") == rows[0].get("scenario"))
    years, totals = np.transpose(sorted((row["year"], row["tfr"]) for row in own))
    levels = np.interp([each.middle_year or 0 for each in history], years, totals)
    is_rate = np.arange(len(ROW)) == RATE
    return [
        replace(each, rows=each.rows * np.where(is_rate, level, 1))
        for each, level in zip(history, levels, strict=True)
    ]
