"""The stage that gives the births of one table the women of another."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.core.schedule import age_ranges
from fertifit.core.schedule.stocks import PopulationDate, stock_years
from fertifit.read.assemble.head_counts import exposure_from
from fertifit.read.assemble.series import NONE, Key, Series, label_of
from fertifit.read.assemble.sheet import Sheet
from fertifit.read.cells import whole_number
from fertifit.read.meaning import TIME_ROLES, Lookup, Recoding, spelling
from fertifit.read.names import quoted
from fertifit.read.report import Report
from fertifit.vocabulary import names_whole, plain, words
from fertifit_schemas.read_table import ReadOptions

Pairs = list[tuple[Key, Key]]
"""Keys that mean the same: that of the births, then that of the women."""


class _Women:
    """Finds the series of women that goes with one of births. With `years`, in any year."""

    def __init__(self, women: Sheet, pairs: Pairs, years: Key | None) -> None:
        self.keys, self.pairs = women.keys, [pair for pair in pairs if pair[1] != years]
        self.by_labels: dict[tuple[object, ...], list[Series]] = defaultdict(list)
        for one in (one for one in women.series if one.figures.get("exposure")):
            year = whole_number(one.under(years)) if years else None
            self.by_labels[year, *(spelling(one.under(key)) for _, key in self.pairs)].append(one)

    def of(self, births: Series, year: int | None = None) -> Series | None:
        labels = (spelling(births.under(key)) for key, _ in self.pairs)
        matches = self.by_labels.get((year, *labels), [])
        if len(matches) > 1:
            names = [key.name for key in self.keys if len({m.under(key) for m in matches}) > 1]
            raise InputError(
                f"Several sets of women fit the same births; they differ in {quoted(names)}. "
                "Choose one with `exposure_select`, or add them up with `exposure_add_up`.",
                "/exposure_select",
            )
        return next(iter(matches), None)


def join_women(births: Sheet, women: Sheet, date: PopulationDate, options: ReadOptions) -> Sheet:
    """The sheet of births, with the women whose keys agree as the exposure of each series.

    Women who were counted at the turn of the year give the mean of the year's two stocks.
    """
    pairs, lone_year = _shared_keys(births, women), options.year or births.title_year
    our_years, their_years = (
        next((key for key in sheet.keys if key.role == "year"), None) for sheet in (births, women)
    )
    by_year = their_years if date != "mid_year" and (our_years or lone_year) else None
    finder = _Women(women, pairs, by_year)
    series, reports, aged = [], [births.report], set()
    for one in [*births.series, *_without_rows(births, women, pairs)]:
        checkpoint()
        if date == "mid_year":
            match = finder.of(one)
            series.append(one.with_women(match.figures["exposure"] if match else NONE, match))
            if match and match.age_definition != one.age_definition and not births.is_of_census:
                reports.append(_say_definitions_differ(one, match))
            continue
        year = (whole_number(one.under(our_years)) if our_years else lone_year) or 0
        # A stock without a year is taken as that of the births' own.
        opening, closing = (
            finder.of(one, each) if by_year else finder.of(one) if each == year else None
            for each in stock_years(year, date)
        )
        lived = NONE
        if match := closing or opening:
            aged |= set() if opening and closing else {year}
            # The caller's definition of age is that of the births. A head count goes by birthdays.
            given_as = "completed" if options.age_definition else match.age_definition
            lived = exposure_from(opening, closing, date, given_as, one.age_definition)
        series.append(one.with_women(lived))
    joined = replace(births, series=series, women=women)
    if not joined.has("exposure"):
        ours, theirs = (label_of(s.series[0].labels, s.keys) or "" for s in (births, women))
        raise InputError(
            f"No births have women with the same keys: the births start with '{ours[:80]}' and "
            f"the women with '{theirs[:80]}'. Use the same years and names in both.",
            "/exposure",
        )
    _require_same_times(births, women)
    reports += [_doubt_shared_women(births, pairs), _say_stocks(date, aged)]
    if all(plain(term.partition("=")[0]) in ("year", "age") for term in options.select):
        reports.append(_say_without_births(pairs))
    if isinstance(options, Recoding):
        reports.append(_doubt_mergers(births, women, options.lookup))
    return replace(joined, report=Report.joined(reports))


def _without_rows(births: Sheet, women: Sheet, pairs: Pairs) -> list[Series]:
    """The years in which an area has women and no row, if the table leaves out small counts."""
    hiding = births.hiding
    if not (hiding.of_absent and hiding.is_evident and 1 < len(pairs) == len(births.keys)):
        return []
    ours, theirs = (
        dict.fromkeys(tuple(spelling(one.under(pair[side])) for pair in pairs) for one in own)
        for side, own in enumerate((births.series, women.series))
    )
    # For each key, a series that has each label, and so has its twins too.
    having = [{spelling(one.under(key)): one for one in births.series} for key, _ in pairs]
    first, found = births.series[0], []
    for labels in (labels for labels in theirs if labels not in ours):
        if all(label in own for label, own in zip(labels, having, strict=True)):
            texts = list(first.labels)
            for label, own, (key, _) in zip(labels, having, pairs, strict=True):
                for place in _with_twins(key, births):
                    texts[place] = own[label].labels[place]
            found.append(Series(texts, {"births": NONE}, NONE, first.age_definition))
    return found


def _with_twins(key: Key, sheet: Sheet) -> list[int]:
    """The places of the key and of all that say the same."""
    alike = ([own.place, *(twin.place for twin in own.twins)] for own in sheet.keys)
    return next(places for places in alike if key.place in places)


def _doubt_mergers(births: Sheet, women: Sheet, lookup: Lookup) -> Report:
    """An area that joins another has its women counted there already, or else has lost them."""
    ours = {spelling(label): label for label in births.table.dimensions[-1].present()}
    theirs = {spelling(label) for each in women.table.dimensions for label in each.present()}
    names = [
        label
        for old, label in ours.items()
        if old not in theirs and any(spelling(new) in ours for new in lookup.get(old, ()))
    ]
    message = (
        f"The births of {quoted(names)} were moved to another area, but the table of women does "
        "not list it. Unless its women are counted in that area already, supply them."
    )
    return Report.of(Code.BIRTHS_WITHOUT_WOMEN, message) if names else Report()


def _say_without_births(pairs: Pairs) -> Report:
    names: list[str] = []
    for ours, theirs in (pair for pair in pairs if pair[0].role == "key"):
        known = set(map(spelling, ours.labels))
        lacking = [label for label in theirs.labels if spelling(label) not in known]
        # A table of women that is mostly of other places is just a wider one.
        names += lacking if len(lacking) <= len(known) else []
    return say_without_births(names)


def say_without_births(areas: Iterable[str]) -> Report:
    """Names the areas that have women and no births. A total is no area."""
    if not (names := [name for name in dict.fromkeys(areas) if not names_whole(name)]):
        return Report()
    return Report.of(
        Code.AREA_WITHOUT_BIRTHS,
        f"There are women but no births in {quoted(names)}. If their births are counted under "
        "another area, its rates are too high: give `recode` a table that merges the two.",
    )


def _shared_labels(ours: Key, theirs: Key) -> set[str]:
    return {*map(spelling, ours.labels)} & {*map(spelling, theirs.labels)}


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


def _say_stocks(date: PopulationDate, aged: set[int]) -> Report:
    """`aged` are the years that have only one of their two stocks."""
    if date == "mid_year":
        return Report()
    day = "1 January" if date == "january_1" else "31 December"
    report = Report.of(
        Code.STOCKS_AVERAGED,
        f"The women were counted on {day}, so a year's exposure is the mean of the counts at its "
        "start and its end. If they are mid-year or mean figures, set `exposure_date` to "
        "`mid_year`.",
    )
    years = f" for {age_ranges(sorted(aged))}" * all(aged) if aged else ""
    message = (
        f"There is only one count of women{years}, so they were aged through the year without "
        "deaths or migration. Give the counts of consecutive years to be exact."
    )
    return report + (Report.of(Code.STOCK_AGED, message) if aged else Report())
