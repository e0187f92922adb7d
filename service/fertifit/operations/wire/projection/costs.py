"""What a projection will take of a server."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from fertifit.core.schedule import OLDEST_AGE
from fertifit.data import Schedules
from fertifit.data.schedules import BIRTHS, RATE
from fertifit.operations.costs import BOUNDED_RATE, YEAR, Rows, age_bounds, age_span
from fertifit.operations.wire.projection.scenarios import variant_of
from fertifit.operations.wire.projection.variant_women import variants_among
from fertifit_schemas.project_births import MOST_YEARS

# One replicate of one projected year counts as a refit of this many single ages.
YEAR_COST = 10
# The length of a projection whose first year only its operation can tell.
USUAL_YEARS = 50
FEWER_YEARS = "Send fewer scenarios at a time, ask for fewer years"


def projected_years(request: Any, women: Sequence[Any], pasts: Sequence[Schedules]) -> int:
    """Those of the women that the `pasts` of the regions do not show, and on to `last_year`."""
    years = {row.year for row in women}
    if request.period_years and years:
        years = set(range(min(years), min(max(years), min(years) + MOST_YEARS) + 1))
    known = years or [each.year for each in pasts[0] if each.year is not None]
    # A base's own year is projected, and a history's last year is not.
    first = min(map(_last_with_births, pasts)) + (not getattr(request, "base", None))
    years = {year for year in years if year >= first}
    if (last := request.last_year) is None:
        return len(years)
    start = max(known) if known else min(_assumed_years(request), default=last - USUAL_YEARS) - 1
    # Past `MOST_YEARS` the operation refuses, in its own words.
    return int(len(years) + max(min(last - start, MOST_YEARS - len(years)), 0))


def _last_with_births(past: Schedules) -> int:
    shown = (each.year for each in past if (each.rows[:, [RATE, BIRTHS]] > 0).any())
    return max(filter(None, shown), default=0)


def year_rows(
    request: Any, years: int, women: Sequence[Any], groups: int, names: Any
) -> list[Rows]:
    """The rows of so many projected years, and of their periods."""
    of_women = max(Counter((row.year, row.scenario) for row in women).values(), default=0)
    periods = years // request.period_years if request.period_years else 0
    by_age = years * (min(of_women, OLDEST_AGE + 1) + groups) + periods * groups
    return [Rows(years + periods, YEAR, names), Rows(by_age, BOUNDED_RATE, names)]


def most_groups(given: Schedules, width: int | None) -> int:
    """The most age groups that a projection from these has. It fills a gap with single ages."""
    bounds, span = age_bounds(given), age_span(given)
    if width:
        return (span + 2 * (width - 1)) // width
    count = int(bounds.shape[1])
    is_tidy = len(np.unique(bounds)) == count + 1 and np.diff(bounds, axis=0).sum() == span
    return count if is_tidy else span


def future_rates(request: Any) -> Schedules:
    return Schedules.of(_listed(request, "rates"))


def scenario_names(request: Any, women: Sequence[Any]) -> set[str]:
    """Those that are projected beside the main one."""
    fields = ("assumptions", "cohort_assumptions", "parameters")
    rows = [row for name in fields for row in _listed(request, name)]
    names = {row.scenario for row in rows} | {*map(variant_of, _listed(request, "rates"))}
    names |= {each.name for each in request.scenarios or ()}
    return set(filter(None, names)) or set(variants_among(women))


def _listed(request: Any, name: str) -> list[Any]:
    """The rows of this field, in the request and in its scenarios, regions and groups."""
    lists = (getattr(request, field, None) or () for field in ("scenarios", "regions", "groups"))
    holders = (request, *(each for some in lists for each in some))
    return [row for each in holders for row in getattr(each, name, None) or ()]


def _assumed_years(request: Any) -> Iterator[int]:
    rows = [
        row for name in ("assumptions", "rates", "parameters") for row in _listed(request, name)
    ]
    yield from (row.year for row in rows if row.year)
    yield from (row.cohort + 30 for row in _listed(request, "cohort_assumptions"))
