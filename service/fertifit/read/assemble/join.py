"""The stage that gives the births of one table the women of another."""

from collections import defaultdict
from dataclasses import replace

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.read.assemble.series import NONE, Key, Series, label_of
from fertifit.read.assemble.sheet import Sheet
from fertifit.read.meaning import TIME_ROLES
from fertifit.read.names import quoted
from fertifit.read.report import Report
from fertifit.read.structure import MOST_TEXTS
from fertifit.vocabulary import fold, plain, words

Pairs = list[tuple[Key, Key]]
"""Keys that mean the same: that of the births, then that of the women."""


def join_women(births: Sheet, women: Sheet) -> Sheet:
    """The sheet of births, with the women whose keys agree as the exposure of each series."""
    pairs = _shared_keys(births, women)
    by_key: dict[tuple[str, ...], list[Series]] = defaultdict(list)
    for one in women.series:
        if one.figures.get("exposure"):
            by_key[tuple(_spelling(one.under(key)) for _, key in pairs)].append(one)
    series, reports = [], [births.report]
    for one in births.series:
        checkpoint()
        matches = by_key.get(tuple(_spelling(one.under(key)) for key, _ in pairs), [])
        if len(matches) > 1:
            names = [k.name for k in women.keys if len({m.under(k) for m in matches}) > 1]
            raise InputError(
                f"Several sets of women fit the same births; they differ in {quoted(names)}. "
                "Choose one with `exposure_select`, or add them up with `exposure_add_up`.",
                "/exposure_select",
            )
        series.append(one.with_women(matches[0].figures["exposure"] if matches else NONE))
        if matches and matches[0].age_definition != one.age_definition:
            reports.append(_say_definitions_differ(one, matches[0]))
    joined = replace(births, series=series, women=women)
    if not joined.has("exposure"):
        ours, theirs = (label_of(s.series[0].labels, s.keys) or "" for s in (births, women))
        raise InputError(
            f"No births have women with the same keys: the births start with '{ours[:80]}' and "
            f"the women with '{theirs[:80]}'. Use the same years and names in both.",
            "/exposure",
        )
    _require_same_times(births, women)
    reports += [_doubt_shared_women(births, pairs), _doubt_head_counts(women)]
    return replace(joined, report=Report.joined(reports))


def _spelling(label: str) -> str:
    """The label without what two tables may write differently: case, accents, leading zeros."""
    return fold(label).lstrip("0")


def _shared_labels(ours: Key, theirs: Key) -> set[str]:
    return {*map(_spelling, ours.labels)} & {*map(_spelling, theirs.labels)}


def _shared_keys(births: Sheet, women: Sheet) -> Pairs:
    """Years meet years; other keys meet where most labels agree, whatever their headers."""
    pairs: Pairs = []
    for key in women.keys:
        if key.role in TIME_ROLES:
            pairs += [(ours, key) for ours in births.keys if ours.role == key.role]
            continue
        if words.SEX.found_in(key.name) or all(map(words.FEMALE.found_in, key.labels)):
            continue
        candidates = [
            (ours, theirs)
            for own in births.keys
            if own.role not in TIME_ROLES and all(own != paired for paired, _ in pairs)
            for ours in (own, *own.twins)
            for theirs in (key, *key.twins)
            if _may_meet(ours, theirs)
        ]
        if candidates:
            pairs.append(max(candidates, key=lambda pair: len(_shared_labels(*pair))))
    return pairs


def _may_meet(ours: Key, theirs: Key) -> bool:
    """Whether the keys have one header, or are both places, or share a label other than a total."""
    if plain(ours.name) == plain(theirs.name) and ours.is_column and theirs.is_column:
        return True
    if ours.role != theirs.role or words.SEX.found_in(ours.name):
        return False
    are_places = words.PLACE.found_in(ours.name) and words.PLACE.found_in(theirs.name)
    return are_places or not all(map(words.TOTAL.found_in, _shared_labels(ours, theirs)))


def _require_same_times(births: Sheet, women: Sheet) -> None:
    ours, theirs = ({k.role for k in s.keys if k.role in TIME_ROLES} for s in (births, women))
    if ours and theirs and ours != theirs:
        raise InputError(
            "One table is by calendar year and the other by cohort. Send both in the same form.",
            "/exposure",
        )


def _say_definitions_differ(births: Series, women: Series) -> Report:
    return Report.of(
        Code.AGE_DEFINITIONS_DIFFER,
        f"The births are by {births.age_definition} age but the women by {women.age_definition} "
        "age, which puts them half a year apart. Check that the two tables belong together.",
    )


def _doubt_shared_women(births: Sheet, pairs: Pairs) -> Report:
    paired = {ours for ours, _ in pairs}
    unshared = [
        key.name
        for key in births.keys
        if key.role != "birth_order"
        and not paired & {key, *key.twins}
        and len({one.under(key) for one in births.series}) > 1
    ]
    if not unshared:
        return Report()
    return Report.of(
        Code.WOMEN_SHARED,
        f"The women are not given by {quoted(unshared)}, so the same women serve all of "
        "those schedules. Check that this is meant.",
    )


def _doubt_head_counts(women: Sheet) -> Report:
    headers = [column.name for column in women.roles.columns[:MOST_TEXTS]]
    texts = [*women.structure.rows.titles, *headers, *women.series[0].labels]
    if not any(map(words.HEAD_COUNT.found_in, texts)):
        return Report()
    return Report.of(
        Code.WOMEN_AT_YEAR_END,
        "The women are counted at the turn of the year, and were used as they are. The mean "
        "of the counts at the start and the end of each year is the better exposure.",
    )
