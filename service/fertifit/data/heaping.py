"""The part of preparation that takes age heaping out of single ages.

`core.heaping` finds it. A schedule that was changed keeps its `stated_rows`, for results to show,
and says in its `heaping` how sure the new ones are.
"""

from collections.abc import Hashable, Iterable
from dataclasses import replace

import numpy as np

from fertifit.core.arrays import TINY, Array, Indices, Mask
from fertifit.core.heaping import AGES, FEWEST_AGES, Stated, Unheaped, without_heaping
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import Schedule, age_ranges
from fertifit.core.schedule.heaped import ERROR_ROOT, OWN_ERROR, STATED_RATE
from fertifit.core.schedule.validation import LARGEST, SMALLEST
from fertifit.data.account import Done, Prepared
from fertifit.data.schedules import (
    AGE,
    BIRTHS,
    CHILDREN_EVER_BORN,
    EXPOSURE,
    PARITY_UNKNOWN,
    RATE,
    STANDARD_ERROR,
    WIDTH,
    Given,
    Schedules,
)

# The notice names the digits whose excess is this share of the largest, and none under the second.
NAMED, LEAST_NAMED = 0.4, 0.02


def unheaped(given: Schedules, pools: bool) -> Prepared:
    """If it `pools` them, the areas of a year, and then all years, show their heaping together."""
    places = [
        place
        for place, each in enumerate(given)
        if len(each.rows) >= FEWEST_AGES and not (each.keep_heaping or each.fault)
    ]
    stated = _on_grid(Schedules(given[place] for place in places))
    lines = np.flatnonzero((stated.rates > 0).sum(axis=1) >= FEWEST_AGES)
    places, stated = [places[line] for line in lines.tolist()], stated.take(lines)
    wholes = []
    if pools and len(places) > 1:
        counted = np.column_stack([~np.isnan(each).all(axis=1) for each in stated]).tolist()
        kinds = [(given[n].birth_order, *own) for n, own in zip(places, counted, strict=True)]
        times = [(given[n].year, given[n].cohort) for n in places]
        wholes = [_numbered(zip(kinds, times, strict=True)), _numbered(kinds)]
    found = dict(sorted(without_heaping(stated, wholes).items()))

    schedules, done, heaped = Schedules(given), [], []
    outcomes = Schedules(given[places[line]] for line in found).checked(as_records=True)
    for line, outcome in zip(found, outcomes, strict=True):
        checkpoint()
        # One that is unsound stays as it is, and is refused for the caller's own figures.
        if isinstance(outcome, Schedule):
            own, place = stated.take(slice(line, line + 1)), places[line]
            schedules[place] = _corrected(given[place], outcome, own, found[line])
            done.append(_account(place, own, found[line]))
            heaped.append(line)
    if not heaped:
        return Prepared(given, [], [])
    notice = _notice(stated.take(np.array(heaped)), [found[line] for line in heaped], len(given))
    return Prepared(schedules, done, [notice])


def _numbered(kinds: Iterable[Hashable]) -> Indices:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(kind, len(numbers)) for kind in kinds])


def _is_single_age(rows: Array) -> Mask:
    ages = rows[:, AGE]
    return np.asarray((rows[:, WIDTH] == 1) & (ages >= AGES[0]) & (ages <= AGES[-1]))


def _on_grid(given: Schedules) -> Stated:
    """Without open groups, and without figures that no check would pass."""
    rows, owners = given.rows, given.owners.astype(int)
    units = [each.tfr / 100 if each.tfr else 0.001 ** (each.unit == "per_1000") for each in given]
    unit, is_single = np.array(units)[owners], _is_single_age(rows)
    with np.errstate(all="ignore"):
        rates = rows[:, BIRTHS] / rows[:, EXPOSURE]
        rates = np.where(np.isnan(rates), rows[:, RATE] * unit, rates)
        women = np.where(np.isnan(rows[:, EXPOSURE]), rows[:, BIRTHS] / rates, rows[:, EXPOSURE])
        errors = rows[:, STANDARD_ERROR] * unit
        is_survey = np.bincount(owners, errors > 0)[owners] > 0
        sample = np.where(is_survey, np.maximum(rates, errors) / errors**2, women)
    is_single &= (rates >= 0) & (rates < LARGEST) & ~(women < SMALLEST)
    grid = np.full((3, len(given), len(AGES)), np.nan)
    cells = owners[is_single] * len(AGES) + rows[is_single, AGE].astype(int) - AGES[0]
    grid[0].flat[cells] = rates[is_single]
    for table, counts in zip(grid[1:], (women[is_single], sample[is_single]), strict=True):
        table.flat[cells] = np.where((counts >= SMALLEST) & (counts <= LARGEST), counts, np.nan)
    for line, each in enumerate(given):
        if each.open_first_group:
            grid[:, line, each.rows[:, AGE].min() == AGES] = np.nan
        if each.open_last_group:
            grid[:, line, each.rows[:, AGE].max() == AGES] = np.nan
    return Stated(*grid)


def _corrected(given: Given, schedule: Schedule, stated: Stated, found: Unheaped) -> Given:
    rows, lines = given.rows.copy(), np.flatnonzero(_is_single_age(given.rows))
    cells = rows[lines, AGE].astype(int) - AGES[0]
    is_known = ~np.isnan(stated.rates[0, cells])
    lines, cells = lines[is_known], cells[is_known]
    for_rates, for_women = found.rates[cells], found.women[cells]
    if given.incomplete is not None:
        # Ranges are of the births as they were stated, so those stay, and the women alone change.
        for_women = 1 / for_rates
    if given.unit == "percent":
        shares = rows[lines, RATE]
        for_rates = for_rates * np.nansum(shares) / (np.nansum(shares * for_rates) + TINY)
    # A third figure in a row was rounded, and might no longer agree with the other two.
    has_three = ~np.isnan(rows[lines, RATE : EXPOSURE + 1]).any(axis=1)
    rows[lines[has_three], BIRTHS if given.unit == "percent" else RATE] = np.nan
    rows[lines, RATE] *= for_rates
    rows[lines, STANDARD_ERROR] *= for_rates
    rows[lines, BIRTHS] *= for_rates * for_women
    # The women of each age keep their mean parity.
    rows[lines[:, None], [EXPOSURE, CHILDREN_EVER_BORN, PARITY_UNKNOWN]] *= for_women[:, None]
    heaping = np.zeros((len(rows), ERROR_ROOT + found.root.shape[1]))
    heaping[given.places_of(schedule), STATED_RATE] = schedule.rates
    heaping[lines, OWN_ERROR], heaping[lines, ERROR_ROOT:] = found.own[cells], found.root[cells]
    return replace(given, rows=rows, stated_rows=given.rows, heaping=heaping)


def _account(place: int, stated: Stated, found: Unheaped) -> Done:
    ages, births = AGES[~np.isnan(stated.rates[0])], stated.rates[0] * stated.women[0]
    moved = float(np.nansum(births * np.abs(found.rates * found.women - 1))) / 2
    counted = None if np.isnan(births).all() else round(moved, 6)
    return Done(place, "heaped", age_ranges(ages.tolist()), len(ages), counted)


def _notice(stated: Stated, found: list[Unheaped], among: int) -> Notice:
    for_women, for_rates = np.array([(each.women, each.rates) for each in found]).swapaxes(0, 1)
    findings = [
        _excess("women", stated.women, for_women),
        _excess("births", stated.women * stated.rates, for_women * for_rates),
    ]
    if not any(findings):
        findings = [_excess("rates", stated.rates, for_rates)]
    where = f" in {len(found):,} of {among:,} schedules" * (among > 1)
    what = "; ".join(filter(None, findings))
    kept = ", keeping the total births and women"
    doubt = "Other misreporting of age cannot be detected"
    if np.isnan(stated.women).all():
        kept = ""
        doubt = "With rates alone, the level of fertility stays in doubt, so send births and women"
    return Notice(
        Code.AGE_HEAPING,
        f"The ages are heaped{where}{f': {what}' * bool(what)}. That pattern by last digit was "
        f"taken out before the work began{kept}. {doubt}. To use the figures as sent, set "
        "`keep_heaping`.",
    )


def _excess(name: str, stated: Array, factors: Array) -> str:
    """In words, the last digits at which the figures of all the schedules together are most out."""
    before, after = (
        np.bincount(AGES % 10, np.nansum(each, axis=0)) for each in (stated, stated * factors)
    )
    excess = (before + TINY) / (after + TINY) - 1
    # Counts are heaped upwards, but heaps of women push the rates down.
    sign = -1 if name == "rates" and -excess.min() > excess.max() else 1
    digits = np.flatnonzero(sign * excess > max(NAMED * (sign * excess).max(), LEAST_NAMED))
    if not len(digits):
        return ""
    *others, last = map(str, digits)
    return (
        f"the {name} at ages ending in {', '.join(others)}{' or ' * bool(others)}{last} are "
        f"{'overstated' if sign > 0 else 'understated'} by "
        f"{abs(before[digits].sum() / after[digits].sum() - 1):.0%}"
    )
