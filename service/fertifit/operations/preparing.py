"""Puts every schedule of a request through preparation, whichever operation it is for."""

from collections import defaultdict
from itertools import islice
from typing import Any

import numpy as np

from fertifit.core.errors import located_at
from fertifit.core.notices import Code, Notice
from fertifit.data import Schedules, Shape, Table, shapes_of
from fertifit.data.account import Prepared, account_of
from fertifit.data.heaping import unheaped
from fertifit.data.keys import areas_of, named
from fertifit.data.schedules import CHILDREN_EVER_BORN, EXPOSURE, MEAN_PARITY, RATE
from fertifit.operations.costs import FIT_COST, RECORD, Cost, results, schedules_in, single_ages
from fertifit.read.names import quoted
from fertifit_schemas.common import PreparedCells, Schedule

# The most rows of `prepared` that a schedule has, as a rule.
TREATMENTS = 2
PARITIES_UNUSED = Notice(
    Code.PARITIES_UNUSED,
    "The table has children ever born, which were not used. A census's recent births are often "
    "wrong by 10 to 30%. Send the table to `/fit-census`, which corrects them by those children.",
)


def prepare(
    request: Any, pools_areas: bool, uses_parities: bool
) -> tuple[Any, Table | None, list[Notice]]:
    """The request with its schedules prepared, the account of that, and the notices.

    The schedules of one field are one table, even where each region holds its own.
    """
    accounts, notices = [], []
    for pointer, given in schedules_in(request):
        name = pointer[1:]
        items, field = getattr(request, name), _fields(request)[name]
        is_own = field.kind is Schedule
        owned = [] if is_own else [sum(len(some) for _, some in schedules_in(i)) for i in items]
        owners = [n for n, count in enumerate(owned) for _ in range(count)] or [0] * len(given)
        if pools_areas and name in ("schedules", "regions"):
            notices += _say_areas_change(given, owners, [getattr(i, "label", None) for i in items])
        if not uses_parities and (given.rows[:, CHILDREN_EVER_BORN : MEAN_PARITY + 1] > 0).any():
            notices.append(PARITIES_UNUSED)
        completed = Prepared(given, [], [])
        if given.has_incomplete:
            # Complete tables, which are most, need not wait for the smoother to load.
            from fertifit.data.preparation import prepared

            with located_at(pointer):
                completed = prepared(given, owners)
        # The results of a plain batch do not depend on each other.
        pools = pools_areas or name != "schedules" or getattr(request, "borrow_strength", False)
        schedules, done, said = unheaped(completed.schedules, pools)
        if schedules is not given:
            request = _with_schedules(request, iter(schedules), name)
            accounts.append(account_of([*completed.done, *done], given))
            notices += [*completed.notices, *said]
    return request, Table.joined(PreparedCells, accounts) if accounts else None, notices


def with_preparation(cost: Cost, request: Any) -> Cost:
    """A table with incomplete schedules is smoothed once more, and they are accounted for."""
    for _, given in schedules_in(request):
        if given.has_incomplete:
            incomplete = Schedules(each for each in given if each.is_incomplete)
            account = results(incomplete, kind=RECORD)[0]._replace(number=TREATMENTS)
            work = cost.work + FIT_COST * single_ages(given)
            cost = cost._replace(work=work, rows=[*cost.rows, account])
    return cost


def _fields(holder: Any) -> dict[str, Shape]:
    kind: Any = type(holder)
    return shapes_of(kind)


def _with_schedules(holder: Any, schedules: Any, *names: str) -> Any:
    """A copy whose fields have the next of these schedules, in the order of `schedules_in`."""
    changes = {}
    for name in names or [pointer[1:] for pointer, _ in schedules_in(holder)]:
        value, field = getattr(holder, name), _fields(holder)[name]
        items = value if field.is_list else [value]
        if field.kind is Schedule:
            items = list(islice(schedules, len(items)))
        else:
            items = [_with_schedules(item, schedules) for item in items]
        changes[name] = items if field.is_list else items[0]
    return holder.model_copy(update=changes)


def _say_areas_change(given: Schedules, owners: list[int], labels: list[Any]) -> list[Notice]:
    areas, keys = areas_of([(each.keys, each.year) for each in given])
    years = defaultdict(list)
    for each, owner, area in zip(given, owners, areas, strict=True):
        if each.year is not None and (
            each.is_incomplete or not np.isnan(each.rows[:, RATE:EXPOSURE]).all()
        ):
            years[owner, area].append(each.year)
    first, last = (end(map(end, years.values()), default=0) for end in (min, max))
    changed = [
        f"{named(keys[area]) or labels[owner] or f'region {owner}'} ({min(own)}-{max(own)})"
        for (owner, area), own in years.items()
        if (min(own), max(own)) != (first, last)
    ]
    message = (
        f"Some areas start or end within {first}-{last}: {quoted(changed)}. If their boundaries "
        "changed, give `recode` a table from the old areas to the new, so that each has one series."
    )
    return [Notice(Code.AREAS_CHANGE, message)] * bool(changed)
