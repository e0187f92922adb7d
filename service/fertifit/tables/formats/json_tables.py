"""JSON-stat 1 and 2, the answers of PxWeb, and plain lists of records."""

import json
from dataclasses import replace
from typing import Any

from fertifit.core.errors import InputError
from fertifit.tables.formats.cubes import Axis, axis_of, cube_grid, cube_size
from fertifit.tables.formats.grid import Grid, cell_text
from fertifit.tables.limits import TableLimits, check_columns


def json_grid(text: str, limits: TableLimits) -> Grid:
    """The table in a JSON document, with its header as the first row."""
    try:
        document = json.loads(text)
        # An escape may stand for half a character, which no response could carry.
        if "\\ud" in text.lower():
            json.dumps(document, ensure_ascii=False).encode()
    except (ValueError, RecursionError) as error:
        place = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"The file starts as JSON but is broken{place}. Save it again.") from None
    try:
        return _grid(document, limits)
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError, OverflowError, RecursionError):
        raise InputError(
            "The JSON is neither a complete JSON-stat dataset nor a list of records with one "
            "object a row. Download it as JSON-stat or CSV."
        ) from None


def _grid(document: Any, limits: TableLimits) -> Grid:
    if isinstance(document, list):
        return _records(document, limits)
    # Version 1 wraps its datasets in a bundle.
    datasets = [
        d for d in (document, *document.values()) if isinstance(d, dict) and "dimension" in d
    ]
    if len(datasets) > 1:
        raise InputError("The JSON-stat bundle holds several datasets. Send one at a time.")
    if datasets:
        return _json_stat(datasets[0], limits)
    if "columns" in document and "data" in document:
        return _columns_and_data(document, limits)
    (records,) = (
        v for v in document.values() if isinstance(v, list) and v and isinstance(v[0], dict)
    )
    titles = [f"{name}: {v}" for name, v in document.items() if isinstance(v, str)]
    return replace(_records(records, limits), titles=titles)


def _json_stat(dataset: dict[str, Any], limits: TableLimits) -> Grid:
    dimensions = dataset["dimension"]
    names = dataset.get("id") or dimensions["id"]
    axes = [_axis(name, dimensions[name]) for name in names]
    if [axis.size for axis in axes] != [int(n) for n in dataset.get("size") or dimensions["size"]]:
        raise ValueError("sizes differ from the categories")
    values = dataset["value"]
    if isinstance(values, dict):
        sparse, values = values, [None] * cube_size(axes, limits)
        for position, value in sparse.items():
            if not position.isdigit():
                raise ValueError("not a position")
            values[int(position)] = value
    titles = [cell_text(dataset.get("label"))]
    for name in names:
        units = dimensions[name]["category"].get("unit") or {}
        if len(units) == 1:
            titles += [cell_text(u.get("base") or u.get("label")) for u in units.values()]
    return cube_grid(axes, [cell_text(value) for value in values], titles, "json-stat", limits)


def _axis(name: str, dimension: dict[str, Any]) -> Axis:
    category = dimension["category"]
    labels = category.get("label") or {}
    index = category.get("index") or list(labels)
    codes = sorted(index, key=lambda code: int(index[code])) if isinstance(index, dict) else index
    texts = [cell_text(labels.get(code, code)) for code in codes]
    title = cell_text(dimension.get("label") or name)
    return axis_of(title, texts, cell_text(name), [cell_text(code) for code in codes])


def _columns_and_data(document: dict[str, Any], limits: TableLimits) -> Grid:
    """PxWeb's own JSON, and pandas' `orient="split"`."""
    names = [c["text"] if isinstance(c, dict) else c for c in document["columns"]]
    rows = (r["key"] + r["values"] if isinstance(r, dict) else r for r in document["data"])
    return _records([dict(zip(names, row, strict=True)) for row in rows], limits)


def _records(records: list[Any], limits: TableLimits) -> Grid:
    names = list(dict.fromkeys(name for record in records for name in record.keys()))  # noqa: SIM118
    check_columns(len(names))
    limits.check_cells(len(names) * len(records))
    if any(isinstance(value, dict | list) for record in records for value in record.values()):
        raise ValueError("nested records")
    rows = [[cell_text(record.get(name)) for name in names] for record in records]
    return Grid([[cell_text(name) for name in names], *rows], "json")
