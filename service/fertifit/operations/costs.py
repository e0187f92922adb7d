"""What a request will take of a server, told before any work is done.

Work is single ages times the fits of each. An answer is so many rows of a few kinds, each of which
takes bytes in its columns and again as text. The bytes are rounded up from `benchmarks.memory`, and
tests/api/test_answer_size.py holds the counts to the answers' own.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from fertifit.core.curves import CURVES, EMPIRICAL_PRIOR
from fertifit.core.schedule import OLDEST_AGE
from fertifit.data import Schedules, shapes_of
from fertifit.data.schedules import AGE, WIDTH
from fertifit_schemas.common import Key, Schedule

# A fit from scratch tries several starts, and costs about as much as this many replicates.
FIT_COST = 10


class Kind(NamedTuple):
    """A kind of row: its bytes, and its cells in a workbook beside the caller's keys."""

    bytes: int
    cells: int


RESULT, RECORD = Kind(6000, 120), Kind(3000, 30)
"""All that is said of a schedule beside its rows: of a fit or a split, and of any other."""
FITTED, PARAMETER, RATE = Kind(450, 15), Kind(250, 12), Kind(140, 6)
BOUNDED_RATE = Kind(270, 8)
YEAR, DRAWN_YEAR = Kind(2000, 14), Kind(550, 5)
WORKING_YEAR = Kind(5000, 0)
"""A region's arrays by single age, which are held for one scenario at a time."""


class Rows(NamedTuple):
    """Some rows of an answer: a number of them, or one for each schedule.

    A table repeats the caller's `names` in each: so many texts, of so many bytes together.
    """

    number: Any
    kind: Kind
    names: Any = (0, 0)


class Cost(NamedTuple):
    """The `work`, the rows of the answer, and any `years` that are projected.

    `to_shrink` is the field to blame for an answer that is too large, and how to ask for less.
    """

    work: int
    rows: Sequence[Rows]
    years: int = 0
    to_shrink: tuple[str, str] = ("", "Ask for less")


FEWER_SCHEDULES = "/schedules", "Send fewer schedules, use the command line"


def usual_cost(request: Any) -> Cost:
    """One fit of each schedule, and an answer with a few rows for each of the request's."""
    given = Schedules(each for _, some in schedules_in(request) for each in some)
    rows = len(getattr(request, "rows", None) or range(OLDEST_AGE))
    answer = [*results(given, (3 * lengths(given), FITTED)), Rows(3 * rows, FITTED)]
    return Cost(FIT_COST * single_ages(given), answer)


def schedules_in(request: Any) -> Iterator[tuple[str, Schedules]]:
    """The pointer and the schedules of each field that has some, at any depth."""
    kind: Any = type(request)
    for name, field in shapes_of(kind).items():
        if field.is_object and (value := getattr(request, name)):
            items = value if field.is_list else [value]
            if field.kind is Schedule:
                yield f"/{name}", Schedules.of(items)
            elif any(inner.kind is Schedule for inner in shapes_of(field.kind).values()):
                inner = (some for item in items for _, some in schedules_in(item))
                yield f"/{name}", Schedules(each for some in inner for each in some)


def names(label: str | None, keys: Iterable[Key]) -> tuple[int, int]:
    """As `Rows` has them."""
    texts = [label or "", *(key.value for key in keys)]
    return len(texts), len(" ".join(texts).encode()) + 1


def results(given: Schedules, *rows: tuple[Any, Kind], kind: Kind = RESULT) -> list[Rows]:
    """A result for each schedule, with so many rows of each kind."""
    own = np.array([names(each.label, each.keys) for each in given]).reshape(-1, 2).T
    headers = max((len(" ".join(k.name for k in each.keys).encode()) for each in given), default=0)
    heading = Rows(1, kind, (2 * own[0] - 1, own[1] + headers))
    return [heading, *(Rows(number, of_rows, own) for number, of_rows in rows)]


def fits(given: Schedules, model: str | None) -> list[Rows]:
    """A curve that is yet to be chosen counts as the default, which has the most parameters."""
    curve, rows = CURVES.get(model or "", EMPIRICAL_PRIOR), lengths(given)
    count = len(curve.parameters)
    covariances = 0 if curve.penalty or curve.prior else count**2
    further = covariances + 2 * rows * bool(curve.mixture)
    return results(given, (rows, FITTED), (count, PARAMETER), (further, RATE))


def lengths(given: Schedules) -> Any:
    return np.array([len(each.rows) for each in given], dtype=int)


def ages_covered(given: Schedules) -> Any:
    """By the rows of each. Clipped, so that absurd widths get the operation's own error."""
    covered = np.bincount(given.owners, given.rows[:, WIDTH], len(given))
    return np.minimum(np.maximum(covered, lengths(given)), OLDEST_AGE + 1).astype(int)


def single_ages(given: Schedules) -> int:
    return int(ages_covered(given).sum())


def age_bounds(given: Schedules) -> Any:
    """The first age and the end of each distinct group, as (2, groups). Clipped likewise."""
    rows = given.rows
    first, end = np.clip([rows[:, AGE], rows[:, AGE] + rows[:, WIDTH]], 0, OLDEST_AGE + 1)
    return np.array(np.divmod(np.unique(first * 1000 + end), 1000), dtype=int)


def age_span(given: Schedules) -> int:
    """The single ages from the youngest to the oldest."""
    first, end = age_bounds(given)
    return max(int(end.max(initial=0) - first.min(initial=OLDEST_AGE)), 0)
