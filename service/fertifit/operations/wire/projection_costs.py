"""What a projection will take of a server."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from fertifit.core.schedule import OLDEST_AGE
from fertifit.data import Schedules
from fertifit.operations.costs import BOUNDED_RATE, YEAR, Rows, age_bounds, age_span
from fertifit.operations.wire.scenarios import variant_of
from fertifit_schemas.project_births import MOST_YEARS

# One replicate of one projected year counts as a refit of this many single ages.
YEAR_COST = 10
# The length of a projection whose first year only its operation can tell.
USUAL_YEARS = 50
FEWER_YEARS = "Send fewer scenarios at a time, ask for fewer years"


def projected_years(request: Any, women: Sequence[Any], past: Schedules) -> int:
    """Those of the women, and the further ones to `last_year`."""
    years = {row.year for row in women}
    if (last := request.last_year) is None:
        return len(years)
    known = years or [each.year for each in past if each.year is not None]
    start = max(known) if known else min(_assumed_years(request), default=last - USUAL_YEARS) - 1
    # Past `MOST_YEARS` the operation refuses, in its own words.
    return int(len(years) + max(min(last - start, MOST_YEARS - len(years)), 0))


def year_rows(years: int, women: Sequence[Any], groups: int, names: Any) -> list[Rows]:
    """The rows of so many projected years."""
    of_women = max(Counter(row.year for row in women).values(), default=0)
    by_age = years * (min(of_women, OLDEST_AGE + 1) + groups)
    return [Rows(years, YEAR, names), Rows(by_age, BOUNDED_RATE, names)]


def most_groups(given: Schedules) -> int:
    """The most age groups that a projection from these has. It fills a gap with single ages."""
    bounds, span = age_bounds(given), age_span(given)
    count = int(bounds.shape[1])
    is_tidy = len(np.unique(bounds)) == count + 1 and np.diff(bounds, axis=0).sum() == span
    return count if is_tidy else span


def future_rates(request: Any) -> Schedules:
    return Schedules.of(_listed(request, "rates"))


def scenario_names(request: Any) -> set[str]:
    """Those that are projected beside the main one."""
    rows = _listed(request, "assumptions") + _listed(request, "cohort_assumptions")
    names = {row.scenario for row in rows} | {*map(variant_of, _listed(request, "rates"))}
    return {*filter(None, names), *(each.name for each in request.scenarios or ())}


def _listed(request: Any, name: str) -> list[Any]:
    """The rows of this field, in the request and in its scenarios."""
    holders = (request, *(request.scenarios or ()))
    return [row for each in holders for row in getattr(each, name, None) or ()]


def _assumed_years(request: Any) -> Iterator[int]:
    rows = _listed(request, "assumptions") + _listed(request, "rates")
    yield from (row.year for row in rows if row.year)
    yield from (row.cohort + 30 for row in _listed(request, "cohort_assumptions"))
