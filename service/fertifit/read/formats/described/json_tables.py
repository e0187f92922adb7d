"""Tables in JSON: JSON-stat, the answers of PxWeb, and plain lists of records."""

import json
import re
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import Any

from fertifit.core.errors import InputError
from fertifit.read.cells import whole_number
from fertifit.read.formats.archives import MOST_MEMBERS
from fertifit.read.formats.coded import CodedRows
from fertifit.read.formats.described.json_stat import (
    Json,
    datasets_in,
    json_stat_grid,
    refuse_without_figures,
    scalar_text,
    sizes_of,
)
from fertifit.read.formats.described.units import declared_unit
from fertifit.read.formats.grid import Grid, Loader, Sheets, cell_text, refusing_on
from fertifit.read.formats.measuring import cube_cells
from fertifit.tables import TableLimits, check_columns
from fertifit.vocabulary import measure_in, words

_refusing_other_shapes = refusing_on(
    (AttributeError, LookupError, TypeError, ValueError, OverflowError, RecursionError),
    "The JSON is neither a complete JSON-stat dataset nor a list of records with one object a row. "
    "Download it again, or as CSV.",
)


@_refusing_other_shapes
def json_sheets(text: str, limits: TableLimits) -> Sheets:
    """The tables in a JSON document. Several datasets are like the sheets of a workbook."""
    document = _parsed(text)
    datasets = list(islice(datasets_in(document), MOST_MEMBERS + 1))
    if not datasets:
        grid = _plain_grid(document, limits)
        return {"": Loader(len(grid.rows) * grid.width, lambda: grid)}
    if len(datasets) > MOST_MEMBERS:
        raise InputError(f"The file holds over {MOST_MEMBERS:,} datasets. Send one table.")
    sheets: dict[str, Loader] = {}
    for number, (label, dataset) in enumerate(datasets, start=1):
        name = label if label and label not in sheets else f"{label} ({number})".strip()
        cells = cube_cells(sizes_of(dataset), limits)
        load = _refusing_other_shapes(partial(json_stat_grid, dataset, limits))
        sheets[name if len(datasets) > 1 else ""] = Loader(cells, load)
    return sheets


def _parsed(text: str) -> Any:
    try:
        document = json.loads(text)
        # An escape may stand for half a character, which no response could carry.
        if re.search(r"\\u[dD][89a-fA-F]", text):
            json.dumps(document, ensure_ascii=False).encode()
    except (ValueError, RecursionError) as error:
        place = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"The file starts as JSON but is broken{place}. Save it again.") from None
    return document


def _plain_grid(document: Any, limits: TableLimits) -> Grid:
    if isinstance(document, list):
        return _records(document, limits)
    if "columns" in document and "data" in document:
        return _columns_and_data(document, limits)
    refuse_without_figures(document)
    (records,) = (
        v for v in document.values() if isinstance(v, list) and v and isinstance(v[0], dict)
    )
    titles = [f"{name}: {v}" for name, v in document.items() if isinstance(v, str)]
    return replace(_records(records, limits), titles=titles)


def _columns_and_data(document: Json, limits: TableLimits) -> Grid:
    """PxWeb's own JSON, and pandas' `orient="split"`."""
    columns, data = document["columns"], document["data"]
    names = [c["text"] if isinstance(c, dict) else c for c in columns]
    rows = (r["key"] + r["values"] if isinstance(r, dict) else r for r in data)
    grid = _grid(names, rows, len(data), limits)
    if not (data and isinstance(data[0], dict) and all(isinstance(c, dict) for c in columns)):
        return grid
    contents = [column for column in columns if column.get("type") == "c"]
    _refuse_coded_ages(columns, contents, [record["key"] for record in data])
    units = {
        cell_text(c["text"]) if len(contents) > 1 else "": declared_unit(cell_text(c["unit"]))
        for c in contents
        if c.get("unit")
    }
    notes = [
        cell_text(f"{column['text']}: {column['comment']}")
        for column in columns
        if column.get("comment") and (column in contents or words.AGE.found_in(column["text"]))
    ]
    return replace(grid, notes=notes, units=units)


def _refuse_coded_ages(columns: list[Json], contents: list[Json], keys: list[list[str]]) -> None:
    """PxWeb's JSON gives codes without labels. Some offices' codes are ages, others' 0, 1, 2..."""
    variables = [column for column in columns if column.get("type") != "c"]
    measures = {measure_in(column["text"]) for column in contents}
    codes = [set(map(cell_text, each)) for each in zip(*keys, strict=True)]
    years_are_numbered = any(
        column.get("type") == "t" and all(len(code) < 4 and code.isdigit() for code in its)
        for column, its in zip(variables, codes, strict=True)
    )
    for column, its in zip(variables, codes, strict=True):
        numbers = [number for code in its if (number := whole_number(code)) is not None]
        if not words.AGE.found_in(column["text"]) or 2 * len(numbers) <= len(its):
            continue
        # No one gives birth before 10, and a population by age runs on past childbearing.
        is_population = not measures & {"rate", "births"} and max(numbers) >= 49
        if years_are_numbered or (min(numbers) < 10 and not is_population):
            raise InputError(
                f"'{column['text'][:60]}' holds the codes {min(numbers)} to {max(numbers)}, not "
                "ages: this form of PxWeb's answer leaves out the labels. Download the table as "
                "JSON-stat, PC-Axis or CSV."
            )


def _records(records: list[Any], limits: TableLimits) -> Grid:
    names = list(dict.fromkeys(chain.from_iterable(map(dict.keys, records))))
    return _grid(names, (list(map(record.get, names)) for record in records), len(records), limits)


def _grid(names: list[Any], rows: Iterable[list[Any]], length: int, limits: TableLimits) -> Grid:
    check_columns(len(names))
    limits.check_cells(len(names) * length)
    texts = ([scalar_text(cell) for _, cell in zip(names, row, strict=True)] for row in rows)
    return Grid(CodedRows.of(chain([list(map(scalar_text, names))], texts)), "json")
