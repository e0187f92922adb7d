"""What preparation did to each schedule: the table `prepared` of an answer."""

from collections.abc import Iterable
from typing import NamedTuple

from fertifit.core.notices import Notice
from fertifit.data.schedules import Schedules
from fertifit.data.table import Table
from fertifit_schemas.common import PreparedCells, Treatment


class Done(NamedTuple):
    """What was done to some cells of the schedule at `index`. As `PreparedCells`."""

    index_: int
    treatment: Treatment
    ages: str
    cells: int
    births: float | None


class Prepared(NamedTuple):
    """The schedules for an operation to work on, and an account of what was done to them."""

    schedules: Schedules
    done: list[Done]
    notices: list[Notice]


def account_of(done: Iterable[Done], given: Schedules) -> Table:
    done = sorted(done, key=lambda each: each.index_)
    headings = Schedules(given[each.index_] for each in done)
    return Table.of(
        PreparedCells,
        len(done),
        **headings.columns("label", "keys", "year", "cohort", "birth_order"),
        **{name.rstrip("_"): [each[n] for each in done] for n, name in enumerate(Done._fields)},
    )
