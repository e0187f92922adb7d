"""Schedules: what arrays, frames, files and JSON all become. No row of them is an object."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cache
from itertools import repeat
from operator import attrgetter
from typing import Any, Self

import numpy as np
from pydantic import TypeAdapter

from fertifit.core.arrays import Array, Indices
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.schedule import (
    Reading,
    Schedule,
    build_schedules,
    checked_groups,
    lacking,
)
from fertifit_schemas import common

# The columns of a schedule's rows, which are the fields of the wire's `Row`.
AGE, WIDTH, RATE, BIRTHS, EXPOSURE, WEIGHT, STANDARD_ERROR, BIRTHS_LOWER, BIRTHS_UPPER = range(9)
CHILDREN_EVER_BORN, MEAN_PARITY, PARITY_UNKNOWN = range(9, 12)
RANGE, PARITIES = slice(BIRTHS_LOWER, CHILDREN_EVER_BORN), slice(CHILDREN_EVER_BORN, None)
ROW = tuple(each.name for each in fields(common.Row))
_ROW_DEFAULTS = np.array([np.nan, 1, *[np.nan] * (len(ROW) - RATE)])
# Schedules checked at a time, between checkpoints.
CHECKED_TOGETHER = 2000


@dataclass(slots=True, eq=False)
class Given(common.InColumns):
    """One schedule as the caller gave it, with the fields of the wire's `Schedule`.

    Its `rows` are (rows, `ROW`), in the caller's order, with NaN for a figure that is missing.
    Preparation sets the last four fields: `incomplete` and `heaping`, with a line for each row, the
    `stated_rows` from before heaping was taken out, or else a `fault`.
    """

    rows: Array
    age_definition: common.AgeDefinition = "completed"
    unit: str = "per_woman"
    tfr: float | None = None
    open_first_group: bool = False
    open_last_group: bool = False
    listed_ages: common.ListedAges | None = None
    births_age_unknown: float | None = None
    keep_heaping: bool = False
    label: str | None = None
    year: int | None = None
    cohort: int | None = None
    year_span: int = 1
    cohort_span: int = 1
    birth_order: int | None = None
    keys: list[common.Key] = field(default_factory=list)
    recall_months: int = 12
    """Those that its births cover, if the reader found them in a header."""
    incomplete: Array | None = None
    heaping: Array | None = None
    stated_rows: Array | None = None
    fault: InputError | None = None

    @staticmethod
    def of(schedule: "common.Schedule | Given") -> "Given":
        """A schedule of a request, whether it came as JSON or from the reader."""
        if isinstance(schedule, Given):
            return schedule
        rows = np.array(list(map(attrgetter(*ROW), schedule.rows)), dtype=float)
        own: dict[str, Any] = vars(schedule) | {"rows": rows.reshape(-1, len(ROW))}
        return Given(**own)

    @staticmethod
    def of_json(given: Any) -> "Given | None":
        """From dicts and lists, checked by the schemas' own types, but a column at a time.

        None if it has any fault, which the schemas' usual check will then find and word.
        """
        try:
            rows, heading = given["rows"], common.Schedule.model_validate(given | {"rows": []})
            table = np.full((len(rows), len(ROW)), _ROW_DEFAULTS)
            for name in set(ROW[:1]).union(*rows):
                place, default, check = _column(name)
                table[:, place] = check(map(dict.get, rows, repeat(name), repeat(default)))
        except (ValueError, TypeError, KeyError, AttributeError):
            return None
        own: dict[str, Any] = vars(heading) | {"rows": table}
        return Given(**own) if type(rows) is list else None

    @property
    def middle_year(self) -> int | None:
        """The year that stands for its period; of an even number, the earlier of two."""
        return None if self.year is None else self.year + (self.year_span - 1) // 2

    @property
    def is_incomplete(self) -> bool:
        """Whether it has ranges or births of unknown age, which preparation fills in."""
        return bool(self.births_age_unknown) or not np.isnan(self.rows[:, RANGE]).all()

    @property
    def rates(self) -> Array:
        """The column `RATE`, per woman unless it is in per cent."""
        return self.rows[:, RATE] / (1000 if self.unit == "per_1000" else 1)

    @property
    def women(self) -> Array:
        """Those of each row: as counted, or else as its births and its rate imply."""
        counted = self.rows[:, EXPOSURE]
        with np.errstate(all="ignore"):
            return np.where(np.isnan(counted), self.rows[:, BIRTHS] / self.rates, counted)

    def checked(self, pointer: str = "/schedule") -> Schedule:
        """As the core takes it. `pointer` is its place in the request."""
        return accepted(Schedules([self]).checked()[0], pointer)

    def places_of(self, schedule: Schedule) -> Indices:
        """Where the rows of the schedule that it was `checked` as stand among its own."""
        order = np.argsort(self.rows[:, AGE])
        return order[np.searchsorted(self.rows[order, AGE], schedule.groups.ages)]

    def _with_blank_ends(self) -> Array:
        """The rows, and after them one without figures for each end of `listed_ages` they lack."""
        rows, listed = self.rows, self.listed_ages
        if not (listed and len(rows)):
            return rows
        first, end = rows[:, AGE].min(), (rows[:, AGE] + rows[:, WIDTH]).max()
        ends = (listed.first_age, first), (end, listed.last_age + 1)
        return np.vstack(
            [rows, *([a, b - a, *_ROW_DEFAULTS[RATE:]] for a, b in ends if 0 <= a < b)]
        )


class Schedules(list[Given]):
    """Any number of schedules, in the caller's order."""

    @classmethod
    def of(cls, schedules: Iterable[common.Schedule | Given] | None) -> Self:
        return cls(map(Given.of, schedules or ()))

    @property
    def rows(self) -> Array:
        """The rows of them all."""
        return np.concatenate([np.empty((0, len(ROW))), *(each.rows for each in self)])

    @property
    def owners(self) -> Any:
        """For each of `rows`, the place of its schedule."""
        return np.repeat(np.arange(len(self)), [len(each.rows) for each in self])

    @property
    def has_incomplete(self) -> bool:
        """Whether any is incomplete. Faster than asking each."""
        has_ranges = not np.isnan(self.rows[:, RANGE]).all()
        return has_ranges or any(each.births_age_unknown for each in self)

    def columns(self, *names: str) -> dict[str, list[Any]]:
        """These fields of every schedule, for a result to repeat."""
        return {name: list(map(attrgetter(name), self)) for name in names}

    def checked(self, *, as_records: bool = False) -> list[Schedule | InputError]:
        """Each as the core takes it, or its fault, with pointers that are relative to it.

        Records are years among many. In one, a row without women is a gap like any other, since
        the other years can fill it. If no age has a figure, its rates are NaN.
        """
        outcomes: list[Schedule | InputError] = []
        for first in range(0, len(self), CHECKED_TOGETHER):
            checkpoint()
            outcomes += _checked(self[first : first + CHECKED_TOGETHER], as_records)
        return outcomes


def accepted(outcome: Schedule | InputError, pointer: str) -> Schedule:
    """One outcome of `Schedules.checked`. Raises its fault, as that of the `pointer`."""
    if isinstance(outcome, InputError):
        raise outcome.under(pointer)
    return outcome


@cache
def _column(name: str) -> tuple[int, Any, Callable[[Iterable[Any]], Any]]:
    """The place of a field of a row, its default, and the check on a list of its values."""
    field: Any = fields(common.Row)[ROW.index(name)]
    return ROW.index(name), field.default, TypeAdapter(list[field.type]).validator.validate_python


def _checked(given: Sequence[Given], as_records: bool) -> list[Schedule | InputError]:
    own_rows = [each._with_blank_ends() for each in given]
    rows, lengths = np.concatenate(own_rows)[:, :BIRTHS_LOWER], list(map(len, own_rows))
    if as_records:
        no_rate = np.isnan(rows[:, EXPOSURE]) & np.isnan(rows[:, RATE])
        rows[no_rate | (rows[:, EXPOSURE] == 0), RATE:] = np.nan
    layout = np.column_stack([rows[:, :RATE], lacking(rows[:, RATE:]) @ 2.0 ** np.arange(6)])
    starts = np.cumsum([0, *lengths]).tolist()
    outcomes: list[Any] = [None] * len(given)
    alike = defaultdict(list)
    for place, each in enumerate(given):
        if each.fault:
            outcomes[place] = each.fault
            continue
        if (each.unit == "percent") != (each.tfr is not None):
            detail = "Set `unit` to `percent` and give the total fertility as `tfr`, or do neither."
            outcomes[place] = InputError(detail, "/tfr", "/unit")
            continue
        reading = each.age_definition, each.unit == "per_1000", each.tfr
        kinds = each.cohort is not None, each.birth_order is not None
        pattern = layout[starts[place] : starts[place + 1]].tobytes()
        alike[pattern, (*reading, *kinds), each.tfr and place].append(place)

    for (_, options, _), places in alike.items():
        own = rows[np.add.outer([starts[place] for place in places], np.arange(lengths[places[0]]))]
        ages, widths = own[0, :, :RATE].T.astype(int).tolist()
        if as_records and ages and np.isnan(own[0, :, RATE:EXPOSURE]).all():
            built = [_blank(ages, widths, options[0])] * len(places)
        else:
            built = build_schedules(ages, widths, own[..., RATE:], Reading(*options))
        for place, outcome in zip(places, built, strict=True):
            outcomes[place] = (
                _marked(outcome, given[place]) if isinstance(outcome, Schedule) else outcome
            )
    return outcomes


def _marked(schedule: Schedule, given: Given) -> Schedule:
    """With what the rows' figures do not tell."""
    if any(ends := (given.open_first_group, given.open_last_group)):
        schedule = replace(schedule, open_ends=ends)
    if given.incomplete is not None and schedule.exposure is not None:
        schedule = replace(schedule, incomplete=given.incomplete[given.places_of(schedule)])
    if given.heaping is not None:
        schedule = replace(schedule, heaping=given.heaping[given.places_of(schedule)])
    return schedule


def _blank(
    ages: list[int], widths: list[int], definition: common.AgeDefinition
) -> Schedule | InputError:
    try:
        groups, _ = checked_groups(ages, widths, definition)
    except InputError as error:
        return error.under("/rows")
    return Schedule(groups, np.full(len(groups), np.nan))
