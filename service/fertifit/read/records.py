"""Small tables of numbers under known headers, such as the assumptions of a projection."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fertifit.core.errors import InputError
from fertifit.data.keys import names_variant
from fertifit.read.cells import age_in, figure_in, is_missing, period_in
from fertifit.read.formats import Grid, open_file
from fertifit.tables import TableLimits
from fertifit.vocabulary import plain, words
from fertifit_schemas.read_table import ReadOptions

# These alone run into the thousands.
_COUNTS = ("births", "exposure", "women")
_TIMES = ("year", "cohort")
SCENARIO = "scenario"
_TEXTS = (SCENARIO, "from", "to")
# An open group that starts at this age or later is beyond childbearing, and its width is moot.
PAST_CHILDBEARING = 60
Record = dict[str, float | str]


class Records(NamedTuple):
    """One record for each row, and the number and header of each filled column that is no field."""

    rows: list[Record]
    unknown: list[tuple[int, str]]


def records_in(data: bytes | Grid, names: Iterable[str], limits: TableLimits) -> Records:
    """One record for each row under the header, which must have the first of the `names`.

    An empty cell leaves its field out, and a column of remarks is passed over. Where `scenario` is
    one of the names, each scenario may instead have a column with the second name's figures.
    """
    fields = {plain(name): name for name in names}
    key = next(iter(fields))
    sheets = open_file(data, ReadOptions(), limits)
    if len(sheets) != 1:
        raise InputError("Keep this table in a file with one sheet.")
    (grid,) = (sheet() for sheet in sheets.values())
    rows = [(number, row) for number, row in enumerate(grid.rows, 1) if any(row)]
    start = next((n for n, (_, row) in enumerate(rows) if key in map(plain, row)), None)
    if start is None:
        offer = ", ".join(fields.values())
        raise InputError(f"There is no column '{fields[key]}'. Head the columns with: {offer}.")
    header, body = rows[start][1], rows[start + 1 :]
    known: dict[str, int] = {}
    unknown = []
    for place, name in enumerate(header):
        if (field := _field_of(name, fields)) is None:
            is_idle = words.REMARK.is_all_of(name) or not any(row[place] for _, row in body)
            unknown += [] if is_idle else [(place + 1, name)]
        elif known.setdefault(field, place) != place:
            raise InputError(f"There are two columns '{name}'. Keep one.")
    if not body:
        raise InputError("There are no rows under the header. Add them.")
    named = [(column, name) for column, name in unknown if name]
    if SCENARIO in fields and len(known) == 1 and len(named) > 1:
        _, figure, *_ = fields.values()
        records = [
            _record(row, number, known | {figure: column - 1}) | {SCENARIO: name}
            for column, name in named
            for number, row in body
            if not _is_gap(row[column - 1])
        ]
        return Records(records, [column for column in unknown if column not in named])
    return Records([_record(row, number, known) for number, row in body], unknown)


def _field_of(header: str, fields: dict[str, str]) -> str | None:
    if SCENARIO in fields and names_variant(header) and " " not in plain(header):
        return SCENARIO
    # `TFR low` is a scenario's column, and `Total fertility rate` is not.
    rest = words.RATE.pattern.sub("", words.TOTAL_FERTILITY.pattern.sub("", plain(header)))
    is_total = words.TOTAL_FERTILITY.found_in(header) and not rest.strip()
    return fields.get("tfr" if is_total else plain(header))


def _record(row: Sequence[str], number: int, places: dict[str, int]) -> Record:
    record: Record = {}
    for field, place in places.items():
        if field in _TEXTS:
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
    if field in _TIMES and (period := period_in(cell)):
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
