"""The stage that puts births and women on the same span of time.

The births of three years, over the women of one, give three times the rates. But the women may be
summed over those years, or the births be a yearly mean. The headers decide, or else the level.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.data import Schedules
from fertifit.data.schedules import BIRTHS, CHILDREN_EVER_BORN, EXPOSURE, PARITY_UNKNOWN, WIDTH
from fertifit.read.assemble.schedules import Assembled
from fertifit.read.assemble.sheet import Sheet
from fertifit.read.cells import period_in
from fertifit.vocabulary import words, years_of_births_in
from fertifit_schemas.read_table import ReadOptions

LOWEST_TOTAL, HIGHEST_TOTAL = 0.7, 9
"""The total fertility of nearly every population lies between these."""


def over_the_same_years(assembled: Assembled, options: ReadOptions) -> Assembled:
    """The schedules with woman-years for all the years of their births."""
    births, women = assembled.sheet, assembled.sheet.women or assembled.sheet
    if (
        assembled.holds != "births_and_exposure"
        or births.has("rate")
        or options.exposure_multiplier
    ):
        return assembled
    schedules = assembled.schedules
    rows = schedules.rows
    rates = np.divide(
        rows[:, BIRTHS], rows[:, EXPOSURE], where=rows[:, EXPOSURE] > 0, out=np.zeros(len(rows))
    )
    totals = np.bincount(schedules.owners, np.nan_to_num(rates) * rows[:, WIDTH])
    if LOWEST_TOTAL < np.median(totals) / 1000 < HIGHEST_TOTAL:
        raise InputError(
            f"The births and women give a total fertility of {np.median(totals):,.0f}. If the "
            "women are in thousands, set `exposure_multiplier` to 1000.",
            "/exposure_multiplier",
        )
    of_women = [*women.headers_of("exposure"), *women.structure.titles]
    texts = [*births.headers_of("births"), *births.structure.titles]
    if any(map(words.YEARLY.found_in, texts)) or any(map(words.YEARS_LIVED.found_in, of_women)):
        return assembled
    alike, is_of_births = _years_stated(births, women)
    years = np.array([alike or each.year_span for each in schedules])
    if (years == 1).all() or not (totals > 0).any():
        return assembled
    pooled = (years != 1) & (totals > 0)
    level, count = float(np.median(totals[pooled])), float(np.median(years[pooled]))
    if len(set(years.tolist())) > 1:
        # Spans of several lengths must come to one level.
        is_scaled = np.std(np.log((totals / years)[totals > 0])) < np.std(
            np.log(totals[totals > 0])
        )
    elif is_of_births or level > HIGHEST_TOTAL or level / count < LOWEST_TOTAL:
        is_scaled = is_of_births or level > HIGHEST_TOTAL
    else:
        raise InputError(
            f"The table is for {count:g} years. If the births cover all those years and the women "
            f"only one, total fertility is {level / count:.2f}: set `exposure_multiplier` to "
            f"{count:g}. If both are sums or both are means, it is {level:.2f}: set "
            "`exposure_multiplier` to 1.",
            "/exposure_multiplier",
        )
    if not is_scaled:
        return assembled
    # The parities are those of each woman still.
    is_women = np.isin(np.arange(rows.shape[1]), [EXPOSURE, CHILDREN_EVER_BORN, PARITY_UNKNOWN])
    scaled = (
        replace(s, rows=s.rows * np.where(is_women, n, 1), recall_months=round(12 * n))
        for s, n in zip(schedules, years, strict=True)
    )
    return replace(assembled, schedules=Schedules(scaled)).noting(
        Code.BIRTHS_OF_SEVERAL_YEARS,
        f"The births cover {count:g} years, so the women were multiplied by that. If they are "
        "woman-years already, or the births a yearly mean, set `exposure_multiplier` to 1.",
    )


def _years_stated(births: Sheet, women: Sheet) -> tuple[float | None, bool]:
    """The years that the headers or titles give, and whether they are the births' alone."""
    headers, titles = births.headers_of("births"), births.structure.titles
    own = _years_in(headers) or _years_in(filter(words.RECALL.found_in, titles), periods=False)
    # Above a table by year, a period in the title only says which years it covers.
    is_dated = any(key.role in ("year", "cohort") for key in births.keys)
    stated = own or _years_in(title for title in titles if period_in(title) and not is_dated)
    # `2019-2020` may be one year, from July to June.
    is_sure = own != {2} or not any(map(period_in, headers))
    is_of_births = bool(own) and is_sure and own.isdisjoint(_years_in(women.headers_of("exposure")))
    return (min(stated), is_of_births) if len(stated) == 1 else (None, False)


def _years_in(texts: Iterable[str], periods: bool = True) -> set[float]:
    """The spans of time that the texts speak of, other than one year."""
    found = set()
    for text in texts:
        period = period_in(text) if periods and not words.COHORT.found_in(text) else None
        found.add(years_of_births_in(text) or (period[1] if period else 1))
    return found - {1}
