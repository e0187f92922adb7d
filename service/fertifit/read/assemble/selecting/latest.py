"""What `latest` and `earliest` stand for in a selection."""

import re
from collections.abc import Sequence

import numpy as np

from fertifit.core.arrays import Mask
from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.read.cells import year_in
from fertifit.read.meaning import Dimension, Observations, combined
from fertifit.read.names import quoted
from fertifit.read.report import Report
from fertifit.vocabulary import plain

ENDS = {"latest": max, "earliest": min}
_PERIOD = re.compile(r"(?:1[6-9]|2[01])[0-9]{2} ?[-–/] ?[0-9]{2,4}")


def at_end(
    end: str, times: Dimension, table: Observations, among: Mask, keys: Sequence[Dimension]
) -> tuple[Mask, Report]:
    """The figures of the latest or earliest time that has any, `among` those otherwise selected.

    It is one time for the whole table, so that areas can be compared. A warning names the
    combinations of the other `keys` that have nothing then.
    """
    usable = _usable(table, times, among)
    dated = [label for label in times.present(usable) if _order_of(label)]
    if not dated:
        raise InputError(
            f"'{times.name}' has no year with figures in this selection, so none is the {end}. It "
            f"takes {quoted(times.present(), 12)}.",
            "/select",
        )
    chosen = ENDS[end](dated, key=_order_of)
    matches: Mask = times.each(chosen.__eq__)
    report = Report(findings=(f"The {end} '{times.name}' with figures is {chosen}.",))
    keys = [key for key in keys if key is not times and not _goes_with_time(key)]
    groups = combined(keys, table.size)
    lacking = np.flatnonzero(usable & ~np.isin(groups, groups[usable & matches]))
    firsts = lacking[np.unique(groups[lacking], return_index=True)[1]]
    if names := [", ".join(key.categories[key.codes[n]] for key in keys) for n in firsts]:
        report += Report.of(
            Code.LATEST_NOT_SHARED,
            f"The {end} '{times.name}' is {chosen}, which has no figures for {quoted(names)}. To "
            f"get the {end} figures of one of those, name it in `select` too.",
        )
    return matches, report


def key_of_years(table: Observations) -> str | None:
    """In a table without years, the name of its one key of periods such as `2015-2020`."""
    names = [d.name for d in table.dimensions if all(map(_PERIOD.fullmatch, d.present()))]
    has_years = any(d.role == "year" or plain(d.name) == "year" for d in table.dimensions)
    return names[0] if len(names) == 1 and not has_years else None


def _goes_with_time(key: Dimension) -> bool:
    """As `Around 1970` does. A bare number under another header is the code of a place."""
    labels = key.present()
    dated = sum(bool(_order_of(label)) and not label[:4].isdecimal() for label in labels)
    dated += sum(bool(_PERIOD.fullmatch(label)) for label in labels)
    return key.role in ("year", "cohort") or key.name == "remark" or 2 * dated > len(labels)


def _usable(table: Observations, times: Dimension, among: Mask) -> Mask:
    """Offices list a year before its births are in, with blanks or zeros, or with women alone."""
    known = among & (table.values > 0)
    rates, births, women = (known & table.are(m) for m in ("rate", "births", "exposure"))
    complete = rates | (births & np.isin(times.codes, times.codes[women]))
    return next((mask for mask in (complete, births) if mask.any()), known)


def _order_of(label: str) -> tuple[int, ...]:
    """The place in time of `2020`, `2015-2020` or `2020Q4`. Empty for a label such as `Total`."""
    numbers = re.findall(r"[0-9]+", label)
    years = [year for number in numbers if (year := year_in(number))]
    if not years:
        return ()
    rest = [int(number[:9]) for number in numbers]
    # A date that ends in its year has the month before that.
    return years[0], *(rest if rest[0] == years[0] else reversed(rest))
