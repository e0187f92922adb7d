"""What an operation needs of a table that was read: fertility, one schedule, or one time series."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from pydantic import ValidationError

from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import group_name
from fertifit.data import Given, warnings_of
from fertifit.data.keys import keys_agree, shared_keys, spelling, spellings_by_name
from fertifit.read.assemble import only_population
from fertifit.read.names import quoted
from fertifit.vocabulary import words
from fertifit_schemas import common
from fertifit_schemas.common import Key, Schedule
from fertifit_schemas.read_table import (
    PopulationRow,
    PopulationTable,
    ReadTableResponse,
    TimeSeries,
    WomenRow,
)

# By what a table holds, the notice that says what it lacks for a fit.
_NOTICE_OF_LACK = {"births": Code.EXPOSURE_MISSING, "women": Code.BIRTHS_MISSING}


class _OfVariant(NamedTuple):
    """A row of women, with the variant that it is of."""

    year: int
    age: int
    width: int
    women: float
    scenario: str | None


class SeveralFoundError(InputError):
    """A table holds several schedules or series, where one is needed.

    Attributes:
        found: What it holds, such as `21 schedules`.
        terms: The terms of `select` that pick the first, for each way in to write as it needs.
    """

    def __init__(self, found: str, keys: Sequence[Sequence[Key]]) -> None:
        self.found, self.terms = found, _terms(keys)
        example = f", such as {quoted(self.terms)}" if self.terms else ""
        detail = f"The table holds {found}, and one is needed here. Choose it with `select`"
        super().__init__(f"{detail}{example}.", "/select")


def fertility_in(table: ReadTableResponse) -> list[Schedule]:
    """The table's schedules, or an InputError if it has only births or only women."""
    if lack := _NOTICE_OF_LACK.get(table.holds):
        remedy = next(notice.message for notice in table.warnings if notice.code == lack.text)
        raise InputError(remedy, "/exposure")
    return table.schedules


def with_blank_years(table: ReadTableResponse) -> list[Schedule]:
    """Its fertility, and in their places the years that it lists without a figure."""
    schedules = list(fertility_in(table))
    for blank in table.blank_schedules:
        schedules.insert(blank.index, blank.schedule)
    return schedules


def only_schedule(table: ReadTableResponse) -> Schedule:
    """The table's one schedule of fertility."""
    first, *others = fertility_in(table)
    if others:
        keys = [each.keys for each in table.schedule_keys]
        raise SeveralFoundError(f"{len(keys):,} schedules", keys)
    return first


def only_series(table: ReadTableResponse) -> tuple[list[Schedule], list[common.Notice]]:
    """The schedules of one population over time, and a warning if series had to be joined."""
    notices = []
    for order in dict.fromkeys(series.birth_order for series in table.time_series):
        alike = [series for series in table.time_series if series.birth_order == order]
        times = [member.time for series in alike for member in series.members]
        if len(alike) == 1:
            continue
        if len(set(times)) < len(times):
            raise SeveralFoundError(f"{len(alike):,} time series", [each.keys for each in alike])
        # Final and provisional years make one history, and two areas do not. Only the user knows.
        notices.append(_say_joined(alike))
    return fertility_in(table), warnings_of(notices)


def of_these_women(table: ReadTableResponse, women: ReadTableResponse | None) -> ReadTableResponse:
    """The table of fertility, cut to the schedules of a lone population if its keys name some."""
    if women is None or len((women := with_variants_joined(women)).populations) != 1:
        return table
    keys = women.populations[0].keys
    kept = [n for n, schedule in enumerate(table.schedules) if keys_agree(schedule.keys, keys)]
    if not kept:
        return table
    places = set(kept)
    cut = {
        "schedules": [table.schedules[n] for n in kept],
        "schedule_keys": [table.schedule_keys[n] for n in kept],
        "time_series": [each for each in table.time_series if each.members[0].index in places],
    }
    return table.model_copy(update=cut)


def with_variants_joined(
    women: ReadTableResponse, scenarios: Iterable[str] = (), of_rates: Iterable[Key] = ()
) -> ReadTableResponse:
    """The populations that are variants of one, joined into one whose rows name theirs.

    A key gives the variant if its name says so. So it does if its values name several of the
    `scenarios`, unless it is a key `of_rates` too, as low and high education would be.
    """
    values = spellings_by_name(key for each in women.populations for key in each.keys)
    named = set(map(spelling, scenarios)) - {spelling(key.value) for key in of_rates}
    of_variant = [
        name
        for name, own in values.items()
        if len(own) > 1 and (words.VARIANT.found_in(name) or len(own & named) > 1)
    ]
    if len(of_variant) != 1:
        return women
    joined: dict[tuple[tuple[str, str], ...], list[Any]] = defaultdict(list)
    for each in women.populations:
        keys = {key.name: key.value for key in each.keys}
        variant = keys.pop(of_variant[0], None)
        joined[tuple(keys.items())] += [
            _OfVariant(row.year, row.age, row.width, row.women, variant) for row in each.rows
        ]
    populations = [
        PopulationTable.model_construct(
            None,
            label=", ".join(dict(keys).values()) or None,
            keys=[Key(*k) for k in keys],
            rows=rows,
        )
        for keys, rows in joined.items()
    ]
    return women.model_copy(update={"populations": populations})


def scenarios_in(fields: Mapping[str, Any]) -> set[str]:
    """The names that a projection's rows of assumptions give, though they are not checked yet."""
    rows = fields.get("assumptions")
    names = (
        row.get("scenario") if isinstance(row, Mapping) else getattr(row, "scenario", None)
        for row in (rows if isinstance(rows, list) else ())
    )
    return {name for name in names if isinstance(name, str)}


def population_fields(women: ReadTableResponse, fields: Mapping[str, Any]) -> dict[str, Any]:
    """What a table of women adds to the `fields` of a projection.

    Its population is the one that their schedules' keys name, or else the only one.
    """
    found = fields.get("history") or fields.get("base") or fields.get("rates")
    listed = found if isinstance(found, list) else [found]
    keys = shared_keys([each for each in listed if isinstance(each, Schedule | Given)])
    women = with_variants_joined(women, scenarios_in(fields), keys)
    own = [each for each in women.populations if keys_agree(keys, each.keys)]
    chosen = only_population(women.model_copy(update={"populations": own or women.populations}))
    added = {"population": population_rows(chosen.rows), "population_keys": chosen.keys}
    return added | fields_of_women(women)


def fields_of_women(women: ReadTableResponse) -> dict[str, Any]:
    """The fields that give the women's definition of age and their date, if the file tells them."""
    reading = women.reading
    is_told = reading.age_definition == "reached" or not reading.age_is_assumed
    told = {
        "population_age_definition": reading.age_definition if is_told else None,
        "population_date": reading.women_counted,
    }
    return {name: value for name, value in told.items() if value}


def population_rows(women: Sequence[WomenRow]) -> list[PopulationRow]:
    """The rows of a table of women as a projection takes them, or an InputError naming one."""
    return [_population_row(row) for row in women]


def _population_row(row: WomenRow) -> PopulationRow:
    try:
        return PopulationRow(
            row.year, row.age, row.women, row.width, getattr(row, "scenario", None)
        )
    except ValidationError:
        raise InputError(
            f"In {row.year} the women aged {group_name(row.age, row.width)} number {row.women:g}, "
            "which no population has. Correct the figure."
        ) from None


def _terms(keys: Sequence[Sequence[Key]]) -> list[str]:
    """The terms that tell the first of these from the others."""
    own = (key for key in keys[0] if any(key not in others for others in keys))
    return [f"{key.name}={key.value}" for key in own]


def _say_joined(joined: list[TimeSeries]) -> Notice:
    keys = [series.keys for series in joined]

    def described(series: TimeSeries) -> str:
        own = (key.value for key in series.keys if any(key not in others for others in keys))
        times = [member.time for member in series.members]
        span = "-".join(map(str, sorted({min(times), max(times)})))
        return f"'{', '.join(own)}' ({span})"

    return Notice(
        Code.SERIES_JOINED,
        f"{len(joined):,} series that share no {joined[0].by} were joined into one: "
        f"{', '.join(map(described, joined))}. That is right only if they describe the same "
        f"population. If not, choose one with `select`, such as {quoted(_terms(keys))}.",
    )
