"""The one stage between reading and every operation, which completes a register's births.

A row may give a range in place of its births, and a schedule may have births of unknown age.
`core.smoothing.completion` fills them in from the whole table, so that every operation works on
the same figures. Each schedule that was changed says how sure they are, in its `incomplete`.
Age heaping is then taken out by `data.heaping`.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import Schedule, age_ranges
from fertifit.core.schedule.incomplete import LOWER, STATED, UNAGED, UPPER, VARIANCE
from fertifit.core.smoothing import Record
from fertifit.core.smoothing.completion import Completed, completed
from fertifit.data.account import Done, Prepared
from fertifit.data.keys import areas_of
from fertifit.data.schedules import (
    AGE,
    BIRTHS,
    BIRTHS_LOWER,
    BIRTHS_UPPER,
    EXPOSURE,
    RATE,
    STANDARD_ERROR,
    WIDTH,
    Given,
    Schedules,
)
from fertifit_schemas.common import Treatment

# Stands for a range without an upper end.
NO_LIMIT = 1e12
# By judgement: with so many counts above 0, even a table that is mostly hidden shows its level.
ENOUGH_SHOWN = 30
_MOSTLY_HIDDEN = (
    " That is most of the births, so the level is rough and may be too high. Send more areas and "
    "years together, or ask for wider age groups."
)
_SAID: dict[Treatment, tuple[Code, str]] = {
    "zero": (Code.ABSENT_AS_ZERO, "{cells} absent from the table, and taken as no births."),
    "range": (
        Code.COUNTS_ESTIMATED,
        "{cells} known only as a range, and estimated at {births} births in all.",
    ),
    "missing": (
        Code.RANGE_NOT_BELIEVED,
        "{cells} absent or hidden where many births are expected, and taken as missing. Supply the "
        "true figures.",
    ),
    "age_unknown": (
        Code.AGES_SHARED_OUT,
        "{births} births of unknown age were shared among the ages in proportion, in {schedules}.",
    ),
    "total_only": (
        Code.SHAPE_BORROWED,
        "Most or all births have no age in {schedules}, so the other areas and years gave the "
        "pattern by age. Publish these rates only with their intervals.",
    ),
}


def prepared(given: Schedules, owners: Sequence[Hashable]) -> Prepared:
    """Schedules of different `owners`, such as regions, are of different areas whatever their keys.

    One that cannot be completed gets a `fault`, which its check then gives.
    """
    schedules = Schedules(_provisional(each) if each.is_incomplete else each for each in given)
    outcomes = schedules.checked(as_records=True)
    done: list[Done] = []
    for places, records in _tables(schedules, outcomes, owners):
        if all(record.schedule.incomplete is None for record in records):
            continue
        if not any(_births_by_age(record.schedule) for record in records):
            for place in places:
                schedules[place] = _without_evidence(schedules[place])
            continue
        for place, record, found in zip(places, records, completed(records), strict=True):
            checkpoint()
            if found:
                done += _account(place, given[place], record.schedule, found)
                schedules[place] = _filled(schedules[place], record.schedule, found)
    return Prepared(schedules, done, list(_notices(done, given)))


def _provisional(given: Given) -> Given:
    """With each hidden count at the least that it can be, and those of unknown age in any rows."""
    rows, unaged = given.rows.copy(), given.births_age_unknown or 0.0
    women = given.women
    with np.errstate(all="ignore"):
        births = np.where(np.isnan(rows[:, BIRTHS]), given.rates * women, rows[:, BIRTHS])
    has_range = ~np.isnan(np.fmin(rows[:, BIRTHS_LOWER], rows[:, BIRTHS_UPPER]))
    lower, upper = np.nan_to_num(rows[:, BIRTHS_LOWER]), np.fmin(rows[:, BIRTHS_UPPER], NO_LIMIT)
    if fault := _fault(given, has_range, births, women, lower, upper):
        return replace(given, fault=fault)
    hidden = has_range & (np.isnan(births) | (lower == upper)) & (women > 0)
    births[hidden] = np.floor(lower[hidden])
    if unaged and np.isnan(births).all():
        births[women > 0] = 0
    counted = np.flatnonzero(~np.isnan(births) & (women > 0))
    known = np.zeros((len(rows), VARIANCE))
    known[:, STATED], known[:, LOWER:UNAGED] = np.nan_to_num(births), np.nan
    known[hidden, LOWER], known[hidden, UPPER] = births[hidden], np.ceil(upper[hidden])
    # Until the rates are known, they go to the women around age 30.
    middles = rows[counted, AGE] + rows[counted, WIDTH] / 2
    weights = women[counted] / (1 + ((middles - 30) / 8) ** 4)
    known[counted, UNAGED] = unaged * weights / (weights.sum() or 1)
    changed = counted if unaged else hidden
    rows[changed, BIRTHS] = (births + known[:, UNAGED])[changed]
    rows[changed, EXPOSURE], rows[changed, RATE] = women[changed], np.nan
    return _with(given, rows, known)


def _with(given: Given, rows: Array, incomplete: Array | None) -> Given:
    return replace(given, rows=rows, incomplete=incomplete)


def _fault(
    given: Given, has_range: Mask, births: Array, women: Array, lower: Array, upper: Array
) -> InputError | None:
    is_outside = (given.rows[:, BIRTHS] < lower) | (given.rows[:, BIRTHS] > upper)
    for faulty, field, detail in (
        (
            (lower < 0) | (lower > upper) | is_outside,
            "births_lower",
            "`births_lower` must be from 0 to `births_upper`, and any `births` must lie between "
            "the two.",
        ),
        (
            np.isnan(births) & np.isnan(women),
            "exposure",
            "There is a range of births but no women. Add `exposure` to the row.",
        ),
    ):
        if len(rows := np.flatnonzero(faulty & has_range)):
            return InputError(detail, *(f"/rows/{row}/{field}" for row in rows))
    are_counts = given.unit != "percent" and np.isnan(given.rows[:, STANDARD_ERROR]).all()
    if not (are_counts and (women > 0).any()):
        return InputError(
            "Ranges of births, and births of unknown age, go with a register's counts. Give each "
            "row its `exposure`, and no `standard_error` or percentages.",
            "/births_age_unknown" if given.births_age_unknown else "/rows",
        )
    return None


def _tables(
    given: Schedules, outcomes: Sequence[Schedule | InputError], owners: Sequence[Hashable]
) -> Iterator[tuple[list[int], list[Record]]]:
    """The places and the records of each set of counted schedules that can lend to each other."""
    areas, _ = areas_of([(each.keys, each.year or each.cohort) for each in given])
    sets: dict[Hashable, dict[tuple[Hashable, int], tuple[int, Schedule]]] = defaultdict(dict)
    for place, (each, outcome) in enumerate(zip(given, outcomes, strict=True)):
        if isinstance(outcome, InputError) or outcome.standard_errors is not None:
            continue
        if outcome.exposure is not None:
            own = sets[each.birth_order, each.year is None, each.cohort is None]
            area, time = (owners[place], areas[place]), each.middle_year or each.cohort or 0
            # Schedules that nothing tells apart are areas of their own.
            own[(area, place) if (area, time) in own else area, time] = place, outcome
    for own in sets.values():
        numbers: dict[Hashable, int] = {}
        yield (
            [place for place, _ in own.values()],
            [
                Record(numbers.setdefault(area, len(numbers)), time, schedule)
                for (area, time), (_, schedule) in own.items()
            ],
        )


def _births_by_age(schedule: Schedule) -> bool:
    known = schedule.incomplete
    return bool((schedule.rates if known is None else known[:, STATED]).any())


def _without_evidence(given: Given) -> Given:
    """A schedule of a table that shows no birth at any age."""
    if given.incomplete is None or not np.nansum(given.incomplete[:, UPPER:]):
        return _with(given, given.rows, None)
    if given.births_age_unknown:
        detail = (
            "No birth has an age, so the pattern by age must come from elsewhere. Send this area "
            "to `/fit-batch` or `/smooth` together with some whose births are by age."
        )
        return replace(given, fault=InputError(detail, "/births_age_unknown"))
    detail = (
        "Every count is hidden and may be 0, so nothing shows the level of fertility. Ask for "
        "wider age groups, areas or periods, or send larger areas with this one."
    )
    return replace(given, fault=InputError(detail, "/rows"))


def _filled(given: Given, schedule: Schedule, found: Completed) -> Given:
    known, rows, places = found.incomplete, given.rows, given.places_of(schedule)
    changed = np.isnan(rows[places, RATE])
    births = np.where(found.disbelieved, np.nan, known[:, STATED] + known[:, UNAGED])
    rows[places[changed], BIRTHS] = births[changed]
    if not known[:, UNAGED : VARIANCE + 1].any():
        return _with(given, rows, None)
    in_order = np.zeros((len(rows), known.shape[1]))
    in_order[places] = known
    return _with(given, rows, in_order)


def _account(place: int, given: Given, schedule: Schedule, found: Completed) -> Iterator[Done]:
    known, false, groups = found.incomplete, found.disbelieved, schedule.groups
    stated, unaged = known[:, STATED], known[:, UNAGED]
    is_zero = (given.rows[given.places_of(schedule), BIRTHS_UPPER] == 0) & ~false
    of_ages: Treatment = "total_only" if unaged.sum() > stated.sum() else "age_unknown"
    kinds: dict[Treatment, tuple[Mask, Array]] = {
        "zero": (is_zero, stated),
        "range": (~np.isnan(known[:, LOWER]), stated),
        "missing": (false, np.nan * stated),
        of_ages: (unaged > 0, unaged),
    }
    for treatment, (cells, births) in kinds.items():
        if cells.any():
            ages = age_ranges(groups.single_years[np.repeat(cells, groups.widths)].tolist())
            yield Done(
                place, treatment, ages, int(cells.sum()), round(float(births[cells].sum()), 6)
            )


def _notices(done: Sequence[Done], given: Schedules) -> Iterator[Notice]:
    for treatment, (code, wording) in _SAID.items():
        if own := [each for each in done if each.treatment == treatment]:
            cells, births = sum(each.cells for each in own), sum(each.births or 0 for each in own)
            message = wording.format(
                cells=f"{cells:,} {'count was' if cells == 1 else 'counts were'}",
                births=f"{births:,.0f}",
                schedules=f"{len(own):,} schedule{'s' * (len(own) > 1)}",
            )
            shown = (
                given.rows[:, BIRTHS][given.rows[:, BIRTHS] > 0] if treatment == "range" else None
            )
            is_routine = shown is None or len(shown) >= ENOUGH_SHOWN or shown.sum() > births
            message += _MOSTLY_HIDDEN * (not is_routine)
            yield Notice(code, f"{message} The table `prepared` says where.", bool(is_routine))
