"""Many schedules at once: those that no check of `validation` would say a word about.

The checks on one schedule take some fifty calls of numpy, and longer than its fit in a batch.
Nearly every schedule passes them all, which a few calls can show for a whole batch. The screen is
stricter than the checks and words nothing: whatever it does not pass goes to `build_schedule`.

Tables are (schedules, rows), with the rows in order of age.
"""

from collections import defaultdict
from collections.abc import Sequence
from operator import attrgetter
from typing import Protocol

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.errors import InputError
from fertifit.core.schedule.age_groups import AgeDefinition, AgeGroups, checked_groups
from fertifit.core.schedule.missing_ages import padded_from
from fertifit.core.schedule.schedules import Schedule
from fertifit.core.schedule.validation import (
    COLUMNS,
    LARGEST,
    PLAUSIBLE_MEAN_AGES,
    PLAUSIBLE_TOTALS,
    RATE_AGREEMENT,
    SMALLEST,
    GivenRow,
)

_CELLS = attrgetter("age", "width", *COLUMNS)


class GivenSchedule(Protocol):
    """A schedule as the wire has it."""

    @property
    def rows(self) -> Sequence[GivenRow]: ...
    @property
    def age_definition(self) -> AgeDefinition: ...
    @property
    def unit(self) -> str: ...
    @property
    def tfr(self) -> float | None: ...
    @property
    def listed_ages(self) -> object: ...


def plain_schedules(given: Sequence[GivenSchedule]) -> dict[int, Schedule]:
    """Those that pass, by place, each as `build_schedule` would give it."""
    kinds = defaultdict(list)
    for place, schedule in enumerate(given):
        is_shared_out = schedule.unit == "percent" or schedule.tfr is not None
        if not schedule.rows or is_shared_out or schedule.listed_ages:
            continue
        ages, widths, *columns = zip(*map(_CELLS, schedule.rows), strict=True)
        empty = tuple(column.count(None) == len(ages) for column in columns)
        figures = [column for column, is_empty in zip(columns, empty, strict=True) if not is_empty]
        kinds[ages, widths, schedule.age_definition, schedule.unit, empty].append((place, figures))

    plain = {}
    for (ages, widths, age_definition, unit, empty), members in kinds.items():
        names = tuple(name for name, is_empty in zip(COLUMNS, empty, strict=True) if not is_empty)
        if names not in (("rate",), ("births", "exposure"), ("rate", "births", "exposure")):
            continue
        try:
            groups, order = checked_groups(ages, widths, age_definition)
        except InputError:
            continue
        stacked = np.array([figures for _, figures in members], dtype=float)[..., order]
        tables = dict(zip(names, np.ascontiguousarray(stacked.swapaxes(0, 1)), strict=True))
        with np.errstate(all="ignore"):
            rates, passes = _screened(groups, tables, 1000.0 if unit == "per_1000" else 1.0)
        for index in np.flatnonzero(passes).tolist():
            women = tables["exposure"][index] if "exposure" in tables else None
            if padded_from(groups, rates[index], women) is None:
                plain[members[index][0]] = Schedule(groups, rates[index], women)
    return plain


def _screened(groups: AgeGroups, tables: dict[str, Array], scale: float) -> tuple[Array, Mask]:
    """The rates per woman, and the schedules that pass. NaN fails every comparison."""
    sound = [(t == 0) | ((t >= SMALLEST) & (t <= LARGEST)) for t in tables.values()]
    if "births" in tables:
        rates = tables["births"] / tables["exposure"]
        if "rate" in tables:
            implied = scale * tables["births"] / tables["exposure"]
            sound.append(np.abs(tables["rate"] - implied) <= RATE_AGREEMENT * implied)
    else:
        rates = np.divide(tables["rate"], scale)
    total = rates @ groups.width
    mean_age = (rates * groups.width) @ groups.centres / total
    passes = (
        np.all([*sound, rates <= 1], axis=(0, 2))
        & _well_within(total, *PLAUSIBLE_TOTALS)
        & _well_within(mean_age, *PLAUSIBLE_MEAN_AGES)
        & (("births" in tables) | ~_well_within(rates.sum(axis=1), 0.98, 1.02))
    )
    return rates, passes & (not groups.has_gaps)


def _well_within(values: Array, least: float, most: float) -> Mask:
    """With a margin, since a batch's sums may round otherwise than one schedule's."""
    return (values > 1.001 * least) & (values < 0.999 * most)
