"""Small tables of numbers under known headers, such as the assumptions of a projection."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fertifit.core.errors import InputError
from fertifit.data.keys import names_variant, spelling, spellings_by_name
from fertifit.read.cells import age_in, beside_time, figure_in, is_missing, period_in, year_in
from fertifit.read.formats import Grid, open_file
from fertifit.tables import TableLimits
from fertifit.vocabulary import fold, names_whole, plain, words
from fertifit_schemas.read_table import Key, ReadOptions

# These alone run into the thousands.
_COUNTS = ("births", "exposure", "women")
_TIMES = ("year", "cohort")
SCENARIO = "scenario"
KEY = "key:"
_TEXTS = (SCENARIO, "name", "from", "to")
# An open group that starts at this age or later is beyond childbearing, and its width is moot.
PAST_CHILDBEARING = 60
Record = dict[str, float | str]
Rows = list[tuple[int, Sequence[str]]]
"""Each with its number in the file."""


class Records(NamedTuple):
    """One record for each row, and the number and header of each filled column that is no field."""

    rows: list[Record]
    unknown: list[tuple[int, str]]


def records_in(
    data: bytes | Grid,
    names: Iterable[str],
    limits: TableLimits,
    whose: Sequence[Key] | None = None,
    regions: Sequence[Key] = (),
) -> Records:
    """One record for each row under the header, which must have the first of the `names`.

    An empty cell leaves its field out, and a column of remarks is passed over. Where `scenario` is
    one of the names, the years may run across, and each scenario, region or `name` may have its
    own column. If the table is for one population, `whose` are any keys that it has. If it is for
    `regions`, these are all their keys, and a record has its own under `KEY` and the key's name.
    """
    fields = {plain(name): name for name in names}
    time = next(iter(fields.values()))
    sheets = open_file(data, ReadOptions(), limits)
    if len(sheets) != 1:
        raise InputError("Keep this table in a file with one sheet.")
    (grid,) = (sheet() for sheet in sheets.values())
    rows = [(number, row) for number, row in enumerate(grid.rows, 1) if any(row)]
    heads = (
        n
        for n, (_, row) in enumerate(rows)
        if time in (_field_of(cell, fields) for cell in row) or (SCENARIO in fields and _times(row))
    )
    if (start := next(heads, None)) is None:
        offer = ", ".join(fields.values())
        raise InputError(f"There is no column '{time}'. Head the columns with: {offer}.")
    header, body = rows[start][1], rows[start + 1 :]
    if whose is not None:
        header, body = _of_one_population(header, body, fields, whose)
    if not body:
        raise InputError("There are no rows under the header. Add them.")
    known: dict[str, int] = {}
    unknown = []
    across = _times(header) if SCENARIO in fields else []
    for place, name in enumerate(header):
        cells = {row[place] for _, row in body} - {""}
        if (field := _field_of(name, fields) or _key_of(name, cells, regions)) is None:
            is_idle = words.REMARK.is_all_of(name) or not cells or place in across
            unknown += [] if is_idle else [(place + 1, name)]
        elif known.setdefault(field, place) != place:
            raise InputError(f"There are two columns '{name}'. Keep one.")
    if across:
        return Records(_years_across(header, body, fields, known, unknown), [])
    figure, series = _series_of(fields)
    named = [(column, name) for column, name in unknown if name]
    of_regions = _key_across([name for _, name in named], regions)
    series = of_regions or series
    has_figures = series in known or any(not _is_text(field) for field in known.keys() - {time})
    if SCENARIO in fields and not has_figures and (of_regions or len(named) > 1):
        records = [
            _record(row, number, known | {figure: column - 1}) | {series: name}
            for column, name in named
            for number, row in body
            if not _is_gap(row[column - 1])
        ]
        return Records(records, [column for column in unknown if column not in named])
    return Records([_record(row, number, known) for number, row in body], unknown)


def _series_of(fields: dict[str, str]) -> tuple[str, str]:
    """The field of a figure that has no other header, and the field that its series' name gives."""
    return ("value", "name") if "name" in fields else (list(fields.values())[1], SCENARIO)


def _is_text(field: str) -> bool:
    return field in _TEXTS or field.startswith(KEY)


def _key_of(header: str, cells: set[str], regions: Sequence[Key]) -> str | None:
    """The key that a column gives: the one of its name, or else the one that has all its values."""
    values = spellings_by_name(regions)
    spelt = {spelling(cell) for cell in cells if not names_whole(cell)}
    found = [name for name in values if plain(name) == plain(header)]
    found += [name for name, own in values.items() if spelt and spelt <= own]
    return KEY + found[0] if found else None


def _key_across(headers: Sequence[str], regions: Sequence[Key]) -> str | None:
    """The key whose values head most of these columns, even if one is misspelt."""
    spelt = {spelling(header) for header in headers if not names_whole(header)}
    found = {name: len(own & spelt) for name, own in spellings_by_name(regions).items()}
    names = [name for name, n in found.items() if n and 2 * n >= len(spelt)]
    return KEY + min(names) if names else None


def _times(header: Sequence[str]) -> list[int]:
    """The columns of years, if they run across."""
    places = [n for n, cell in enumerate(header) if period_in(cell) and not beside_time(cell)]
    return places if len(places) > 1 else []


def _of_one_population(
    header: Sequence[str], body: Rows, fields: dict[str, str], whose: Sequence[Key]
) -> tuple[Sequence[str], Rows]:
    """The rows that have its keys, without the labels that are then the same in every row."""
    values, idle = {fold(key.value) for key in whose}, []
    labels = [
        place
        for place, name in enumerate(header)
        if not (_field_of(name, fields) or place in _times(header))
        if words.CODE.found_in(name) or not any(figure_in(row[place]) for _, row in body)
    ]
    for place in labels:
        body = [(n, row) for n, row in body if fold(row[place]) in values] or body
    is_named = any(fold(row[place]) in values for _, row in body for place in labels)
    for place in labels:
        own = {row[place] for _, row in body}
        is_other = (
            words.PLACE.found_in(header[place])
            and not is_named
            and any(words.PLACE.found_in(key.name) for key in whose)
        )
        idle += [place] * (len(own) == 1 and not is_other and not _field_of(min(own), fields))
    kept = [place for place in range(len(header)) if place not in idle]
    return [header[n] for n in kept], [(number, [row[n] for n in kept]) for number, row in body]


def _years_across(
    header: Sequence[str],
    body: Rows,
    fields: dict[str, str],
    known: dict[str, int],
    unknown: list[tuple[int, str]],
) -> list[Record]:
    """A record for each figure. The last other label of its row names its field or its series."""
    times, (figure, series), time = _times(header), _series_of(fields), next(iter(fields.values()))
    body = [(number, row) for number, row in body if any(figure_in(row[n]) for n in times)]
    texts = {field: place for field, place in known.items() if _is_text(field)}
    # The header `year` over a column of labels speaks of the row that it is in.
    labels = sorted(
        n for n in [known.get(time, -1), *(c - 1 for c, _ in unknown)] if n in range(times[0])
    )
    for name in (header[n] for n in labels if words.PLACE.found_in(header[n])):
        raise InputError(
            f"The rows are by '{name[:60]}', and it is not clear which of them go with your "
            "fertility rates. Keep only the right rows, and drop that column."
        )
    names = {row[labels[-1]]: _field_of(row[labels[-1]], fields) for _, row in body if labels}
    are_series = len(names) > 1 and series not in texts and not any(names.values())
    for name in (name for name, field in names.items() if not (field or are_series)):
        if len(names) > 1:
            offer = ", ".join(fields.values())
            raise InputError(f"The row '{name[:60]}' is unknown. Drop it, or name it: {offer}.")
    records = []
    for number, row in body:
        name = row[labels[-1]] if labels else ""
        own = _record(row, number, texts) | ({series: name} if are_series else {})
        records += [
            own
            | _fields(time, header[n], number)
            | _fields(names.get(name) or figure, row[n], number)
            for n in times
            if not _is_gap(row[n])
        ]
    return records


def _field_of(header: str, fields: dict[str, str]) -> str | None:
    if SCENARIO in fields and names_variant(header) and " " not in plain(header):
        return SCENARIO
    # `TFR low` is a scenario's column, and `Total fertility rate` is not.
    rest = words.RATE.pattern.sub("", words.TOTAL_FERTILITY.pattern.sub("", plain(header)))
    is_total = words.TOTAL_FERTILITY.found_in(header) and not rest.strip()
    is_total |= "tfr" in fields and words.VALUE.is_all_of(header)
    is_year = words.YEAR.is_all_of(header) or plain(header) == "time period"
    return fields.get("tfr" if is_total else "year" if is_year else plain(header))


def _record(row: Sequence[str], number: int, places: dict[str, int]) -> Record:
    record: Record = {}
    for field, place in places.items():
        if _is_text(field):
            record |= {field: row[place]} if row[place] else {}
        elif not _is_gap(row[place]):
            record |= _fields(field, row[place], number)
        elif field in _TIMES:
            raise InputError(f"Row {number} has no {field}. Give it one, or drop the row.")
    return record


def _is_gap(cell: str) -> bool:
    """A broken formula, such as `#REF!`, is no gap to interpolate over."""
    return is_missing(cell) and not (cell.startswith("#") and cell.endswith(("!", "?")))


def _fields(field: str, cell: str, row: int) -> Record:
    """`1,750` is 1.75, unless it is a count. `20-24` gives a width too, and `2030-2034` is 2032."""
    if field in _TIMES and (period := period_in(cell)) and (year_in(cell) or not figure_in(cell)):
        return {field: period[0] + (period[1] - 1) // 2}
    ages = age_in(cell) if field == "age" and not figure_in(cell) else None
    if ages and ages.first is not None and ages.last is not None:
        return {"age": ages.first, "width": ages.last - ages.first + 1}
    if ages and ages.first is not None and ages.first >= PAST_CHILDBEARING:
        return {"age": ages.first}
    figure = figure_in(cell)
    if figure is None:
        raise InputError(f"'{cell[:60]}' in row {row} is not a number. Correct it.")
    if field in _TIMES and len(cell) > 4 and cell.isdecimal():
        raise InputError(f"'{cell[:60]}' in row {row} is not a year. Write it with four digits.")
    if figure.is_ambiguous and field in _COUNTS:
        raise InputError(
            f"'{cell}' in row {row} may have decimals or thousands. Write it without separators."
        )
    return {field: min(reading for reading in figure if reading is not None)}
