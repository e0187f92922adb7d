"""Age groups, and the one rule that turns a curve into a row's rate.

A row's rate is the mean of the curve at the midpoints of its single years. The midpoint of age x
is x + 0.5 for age at last birthday (`completed`), and x for the age reached during the year.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Literal, SupportsIndex

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.errors import InputError

AgeDefinition = Literal["completed", "reached"]
OLDEST_AGE = 120
# The ages of childbearing, by convention.
FIRST_FERTILE_AGE, LAST_FERTILE_AGE = 15, 49


@dataclass(frozen=True)
class AgeGroups:
    """The first age and the width of each row, in ascending order and without overlap."""

    ages: tuple[int, ...]
    widths: tuple[int, ...]
    age_definition: AgeDefinition = "completed"
    reach: tuple[int, int] | None = None
    """The first and the last age of `span`, where it takes in ages before or after the rows."""

    @staticmethod
    def single_ages(
        first: int, last: int, age_definition: AgeDefinition = "completed"
    ) -> "AgeGroups":
        ages = tuple(range(first, last + 1))
        return shared_groups(ages, (1,) * len(ages), age_definition)

    def __len__(self) -> int:
        return len(self.ages)

    @cached_property
    def width(self) -> Array:
        return np.array(self.widths, dtype=float)

    @cached_property
    def single_years(self) -> Indices:
        """Every single age that a row covers."""
        pairs = zip(self.ages, self.widths, strict=True)
        return np.array([year for age, width in pairs for year in range(age, age + width)])

    @cached_property
    def midpoints(self) -> Array:
        """The exact age at the middle of each of `single_years`."""
        return self.single_years + (0.5 if self.age_definition == "completed" else 0.0)

    @cached_property
    def centres(self) -> Array:
        """The exact age at the middle of each row."""
        return self.row_means(self.midpoints)

    @cached_property
    def span(self) -> "AgeGroups":
        """Single ages from the first row to the last, gaps included."""
        first, last = self.reach or (self.ages[0], self.last_age)
        return AgeGroups.single_ages(first, last, self.age_definition)

    @property
    def last_age(self) -> int:
        return self.ages[-1] + self.widths[-1] - 1

    @cached_property
    def in_span(self) -> Indices:
        """Where each of `single_years` stands in `span`."""
        return self.single_years - self.span.ages[0]

    @cached_property
    def has_gaps(self) -> bool:
        """Between the first row and the last."""
        return len(self.single_years) <= self.last_age - self.ages[0]

    @cached_property
    def fills_span(self) -> bool:
        return len(self.single_years) == len(self.span)

    @cached_property
    def _first_years(self) -> Indices:
        return np.cumsum((0, *self.widths[:-1]))

    def row_means(self, values: Array) -> Array:
        """Average the last axis, which runs over `midpoints`, into rows."""
        if len(self.single_years) == len(self.ages):
            return values
        return np.add.reduceat(values, self._first_years, axis=-1) / self.width

    def spread(self, values: Array) -> Array:
        """Repeat each row's value, on the last axis, for each of its single years."""
        return np.repeat(values, self.widths, axis=-1)

    def in_width(self, width: int | None) -> "AgeGroups":
        """Groups of this width that cover these, and start at its multiples. None keeps these."""
        if width is None:
            return self
        ages = tuple(range(self.ages[0] // width * width, self.last_age + 1, width))
        return shared_groups(ages, (width,) * len(ages), self.age_definition)

    def means_in(self, other: "AgeGroups", values: Array) -> Array:
        """As `row_means`, but into the rows of `other`, with 0 at the ages that these lack."""
        if other == self:
            return self.row_means(values)
        padded = np.zeros((*values.shape[:-1], len(other.single_years)))
        padded[..., np.searchsorted(other.single_years, self.single_years)] = values
        return other.row_means(padded)

    def running_mean(self, years: float | Array) -> Array:
        """The matrix that averages rows under a bell over age, with this standard deviation.

        `years` may differ by row, on its last axis, and the result is then (..., rows, rows).
        """
        apart = self.centres[:, None] - self.centres
        bell = np.exp(-0.5 * (apart / (np.expand_dims(years, -1) + 1e-9)) ** 2)
        return np.asarray(bell / bell.sum(axis=-1, keepdims=True))

    def select(self, rows: Sequence[int] | Indices) -> "AgeGroups":
        ages, widths = (tuple(column[row] for row in rows) for column in (self.ages, self.widths))
        return shared_groups(ages, widths, self.age_definition)

    def name(self, row: SupportsIndex) -> str:
        return group_name(self.ages[row], self.widths[row])


@lru_cache(maxsize=256)
def shared_groups(
    ages: tuple[int, ...], widths: tuple[int, ...], age_definition: AgeDefinition
) -> AgeGroups:
    """The schedules of a batch mostly have the same groups, whose arrays are then built once."""
    return AgeGroups(ages, widths, age_definition)


def group_name(age: int, width: int) -> str:
    """Such as "20" or "20-24"."""
    return str(age) if width == 1 else f"{age}-{age + width - 1}"


def checked_groups(
    ages: Sequence[int], widths: Sequence[int], age_definition: AgeDefinition = "completed"
) -> tuple[AgeGroups, list[int]]:
    """Sort a caller's age groups. Returns them, and where each of their rows came from.

    The pointers of errors are relative to the caller's list.
    """
    groups, order = _checked_groups(tuple(ages), tuple(widths), age_definition)
    return groups, list(order)


@lru_cache(maxsize=64)
def _checked_groups(
    ages: tuple[int, ...], widths: tuple[int, ...], age_definition: AgeDefinition
) -> tuple[AgeGroups, list[int]]:
    if not ages:
        raise InputError("There are no rows. Give one for each age or age group.")
    for row, (age, width) in enumerate(zip(ages, widths, strict=True)):
        if not 0 <= age <= OLDEST_AGE:
            raise InputError(f"Give an age from 0 to {OLDEST_AGE}, in years.", f"/{row}/age")
        if not 1 <= width <= OLDEST_AGE + 1 - age:
            raise InputError(
                f"A group must be at least 1 year wide and end by age {OLDEST_AGE}. Give as "
                "`width` the number of single years in it: 5 for 20-24.",
                f"/{row}/width",
            )
    order = sorted(range(len(ages)), key=ages.__getitem__)
    for earlier, later in pairwise(order):
        if ages[earlier] + widths[earlier] > ages[later]:
            first, second = (group_name(ages[row], widths[row]) for row in (earlier, later))
            raise InputError(
                f"The rows for ages {first} and {second} overlap. Keep one row for each age.",
                f"/{earlier}",
                f"/{later}",
            )
    sorted_ages = tuple([ages[row] for row in order])
    sorted_widths = tuple([widths[row] for row in order])
    return shared_groups(sorted_ages, sorted_widths, age_definition), order
