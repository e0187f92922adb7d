"""Gives the births of one table the women of another."""

from collections import defaultdict

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.tables import words
from fertifit.tables.age_groups import Span, finest
from fertifit.tables.grid import quoted
from fertifit.tables.keys import TIME_ROLES
from fertifit.tables.observations import Dimension
from fertifit.tables.series import Figures, Series
from fertifit.tables.sheet import Sheet


def join_women(births: Sheet, women: Sheet) -> None:
    pairs = _shared_keys(births, women)
    by_key: dict[tuple[str, ...], list[Series]] = defaultdict(list)
    for one in women.series:
        if one.figures.get("exposure"):
            by_key[tuple(_spelling(one.labels[key]) for _, key in pairs)].append(one)
    has_joined = False
    for one in births.series:
        checkpoint()
        matches = by_key.get(tuple(_spelling(one.labels[key]) for key, _ in pairs), [])
        if len(matches) > 1:
            names = [k.name for k in women.keys if len({m.labels[k] for m in matches}) > 1]
            raise InputError(
                f"Several sets of women fit the same births; they differ in {quoted(names)}. "
                "Choose one with `exposure_select`, or add them up with `exposure_add_up`.",
                "/exposure_select",
            )
        one.figures["exposure"] = matches[0].figures["exposure"] if matches else {}
        has_joined |= bool(matches)
        if matches and matches[0].age_definition != one.age_definition:
            births.log.warn(
                Code.AGE_DEFINITIONS_DIFFER,
                f"The births are by {one.age_definition} age but the women by "
                f"{matches[0].age_definition} age, which puts them half a year apart. Check that "
                "the two tables belong together.",
            )
    if not has_joined:
        ours, theirs = (sheet.series[0].label(sheet.keys) or "" for sheet in (births, women))
        raise InputError(
            f"No births have women with the same keys: the births start with '{ours[:80]}' and "
            f"the women with '{theirs[:80]}'. Use the same years and names in both.",
            "/exposure",
        )
    _check_unshared(births, women, pairs)
    texts = [*women.outline.titles, *(column.name for column in women.columns[:50])]
    if any(map(words.HEAD_COUNT.found_in, [*texts, *women.series[0].labels.values()])):
        births.log.warn(
            Code.WOMEN_AT_YEAR_END,
            "The women are counted at the turn of the year, and were used as they are. The mean "
            "of the counts at the start and the end of each year is the better exposure.",
        )


def _spelling(label: str) -> str:
    return words.fold(label).lstrip("0")


def _shared_keys(births: Sheet, women: Sheet) -> list[tuple[Dimension, Dimension]]:
    """Years meet years; other keys meet where their labels agree, whatever their headers."""
    pairs = []
    for key in women.keys:
        if key.role in TIME_ROLES:
            pairs += [(ours, key) for ours in births.keys if ours.role == key.role]
            continue
        if words.SEX.found_in(key.name) or all(map(words.FEMALE.found_in, key.present())):
            continue
        candidates = [
            (
                len({*map(_spelling, ours.present())} & {*map(_spelling, theirs.present())}),
                ours,
                theirs,
            )
            for own in births.keys
            if own.role not in TIME_ROLES and not any(own is paired for paired, _ in pairs)
            for ours in (own, *births.twins[own])
            for theirs in (key, *women.twins[key])
            if _may_meet(ours, theirs)
        ]
        if candidates:
            pairs.append(max(candidates, key=lambda candidate: candidate[0])[1:])
    return pairs


def _may_meet(ours: Dimension, theirs: Dimension) -> bool:
    if words.plain(ours.name) == words.plain(theirs.name) and ours.column and theirs.column:
        return True
    if ours.role != theirs.role or words.SEX.found_in(ours.name):
        return False
    shared = {*map(_spelling, ours.present())} & {*map(_spelling, theirs.present())}
    are_places = words.PLACE.found_in(ours.name) and words.PLACE.found_in(theirs.name)
    return are_places or any(not words.TOTAL.found_in(label) for label in shared)


def _check_unshared(births: Sheet, women: Sheet, pairs: list[tuple[Dimension, Dimension]]) -> None:
    paired = {ours for ours, _ in pairs}
    unshared = [
        key.name
        for key in births.keys
        if key.role != "birth_order"
        and not paired & {key, *births.twins[key]}
        and len({one.labels[key] for one in births.series}) > 1
    ]
    if unshared:
        births.log.warn(
            Code.WOMEN_SHARED,
            f"The women are not given by {quoted(unshared)}, so the same women serve all of "
            "those schedules. Check that this is meant.",
        )
    times = [
        {key.role for key in sheet.keys if key.role in TIME_ROLES} for sheet in (births, women)
    ]
    if all(times) and times[0] != times[1]:
        raise InputError(
            "One table is by calendar year and the other by cohort. Send both in the same form.",
            "/exposure",
        )


def women_aged(span: Span, first: int, width: int, women: Figures) -> float | None:
    """The women of a span that was closed as `first` and `width`, if the table tells them."""
    if (exact := women.get(Span(first, first + width))) is not None:
        return exact
    parts = finest(tuple(s for s in women if first <= s.bounds[0] and s.bounds[1] <= first + width))
    if sum(part.bounds[1] - part.bounds[0] for part in parts) == width:
        return sum(women[part] for part in parts)
    # "45 and over" in a table of population holds the grandmothers too, and is then far larger.
    per_year = [n / (s.bounds[1] - s.bounds[0]) for s, n in women.items() if None not in s]
    own = women.get(span)
    return own if own is not None and own <= 2 * width * max(per_year, default=0) else None
