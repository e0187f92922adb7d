"""Small tables of numbers under known headers, such as the assumptions of a projection."""

from collections.abc import Iterable

from fertifit.core.errors import InputError
from fertifit.tables.cells import figure_in, is_missing
from fertifit.tables.formats import open_file
from fertifit.tables.limits import TableLimits
from fertifit.tables.vocabulary import plain
from fertifit_schemas.read_table import ReadOptions


def read_records(data: bytes, names: Iterable[str]) -> list[dict[str, float]]:
    """One record for each row under the header, which must have the first of the `names`.

    An empty cell leaves its field out.
    """
    fields = {plain(name): name for name in names}
    key = next(iter(fields))
    sheets = open_file(data, ReadOptions(), TableLimits())
    if len(sheets) != 1:
        raise InputError("Keep the assumptions in a file with one sheet.")
    (grid,) = (sheet() for sheet in sheets.values())
    rows = [(number, row) for number, row in enumerate(grid.rows, 1) if any(row)]
    start = next((n for n, (_, row) in enumerate(rows) if key in map(plain, row)), None)
    on_offer = f"Head the columns with: {', '.join(fields.values())}."
    if start is None:
        raise InputError(f"There is no column '{key}'. {on_offer}")
    header, body = rows[start][1], rows[start + 1 :]
    for place, name in enumerate(header):
        if plain(name) not in fields and any(row[place] for _, row in body):
            raise InputError(f"Column {place + 1}, '{name[:60]}', is unknown. {on_offer}")
        if name and plain(name) in map(plain, header[:place]):
            raise InputError(f"There are two columns '{name}'. Keep one.")
    if not body:
        raise InputError("There are no rows under the header. Add the assumptions.")
    return [
        {
            fields[plain(name)]: _number(cell, number)
            for name, cell in zip(header, row, strict=True)
            if not is_missing(cell)
        }
        for number, row in body
    ]


def _number(cell: str, row: int) -> float:
    """A cell such as `1,750` is read as 1.75, since no assumption is in the thousands."""
    figure = figure_in(cell)
    if figure is None:
        raise InputError(f"'{cell[:60]}' in row {row} is not a number. Correct it.")
    return min(reading for reading in figure if reading is not None)
