"""Small tables of numbers under known headers, such as the assumptions of a projection."""

from collections.abc import Iterable
from typing import NamedTuple

from fertifit.core.errors import InputError
from fertifit.tables.cells import age_in, figure_in, is_missing
from fertifit.tables.formats import Grid, open_file
from fertifit.tables.limits import TableLimits
from fertifit.tables.vocabulary import plain
from fertifit_schemas.read_table import ReadOptions

# These alone run into the thousands.
_COUNTS = ("births", "exposure", "women")


class Records(NamedTuple):
    """One record for each row, and the number and header of each filled column that is no field."""

    rows: list[dict[str, float]]
    unknown: list[tuple[int, str]]


def read_records(data: bytes | Grid, names: Iterable[str]) -> list[dict[str, float]]:
    """One record for each row under the header, which must have the first of the `names`.

    An empty cell leaves its field out. A column under any other name is refused.
    """
    names = list(names)
    rows, unknown = records_in(data, names)
    for number, name in unknown:
        raise InputError(f"Column {number}, '{name[:60]}', is unknown. {_on_offer(names)}")
    return rows


def records_in(data: bytes | Grid, names: Iterable[str]) -> Records:
    """As `read_records`, but it is left to the caller what to make of other columns."""
    fields = {plain(name): name for name in names}
    key = next(iter(fields))
    sheets = open_file(data, ReadOptions(), TableLimits())
    if len(sheets) != 1:
        raise InputError("Keep this table in a file with one sheet.")
    (grid,) = (sheet() for sheet in sheets.values())
    rows = [(number, row) for number, row in enumerate(grid.rows, 1) if any(row)]
    start = next((n for n, (_, row) in enumerate(rows) if key in map(plain, row)), None)
    if start is None:
        raise InputError(f"There is no column '{fields[key]}'. {_on_offer(fields.values())}")
    header, body = rows[start][1], rows[start + 1 :]
    known: dict[str, int] = {}
    unknown = []
    for place, name in enumerate(header):
        if plain(name) not in fields:
            unknown += [(place + 1, name)] if any(row[place] for _, row in body) else []
        elif known.setdefault(fields[plain(name)], place) != place:
            raise InputError(f"There are two columns '{name}'. Keep one.")
    if not body:
        raise InputError("There are no rows under the header. Add them.")
    records: list[dict[str, float]] = [{} for _ in body]
    for record, (number, row) in zip(records, body, strict=True):
        for field, place in known.items():
            record |= {} if is_missing(row[place]) else _fields(field, row[place], number)
    return Records(records, unknown)


def _on_offer(names: Iterable[str]) -> str:
    return f"Head the columns with: {', '.join(names)}."


def _fields(field: str, cell: str, row: int) -> dict[str, float]:
    """`1,750` is 1.75, unless it is a count. The age `20-24` gives a width too."""
    ages = age_in(cell) if field == "age" and not figure_in(cell) else None
    if ages and ages.first is not None and ages.last is not None:
        return {"age": ages.first, "width": ages.last - ages.first + 1}
    figure = figure_in(cell)
    if figure is None:
        raise InputError(f"'{cell[:60]}' in row {row} is not a number. Correct it.")
    if figure.is_ambiguous and field in _COUNTS:
        raise InputError(
            f"'{cell}' in row {row} may have decimals or thousands. Write it without separators."
        )
    return {field: min(reading for reading in figure if reading is not None)}
