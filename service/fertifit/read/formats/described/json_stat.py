"""JSON-stat 1 and 2: datasets, and their bundles and collections (JSON-stat Format)."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from fertifit.core.errors import InputError
from fertifit.read.cells import whole_number
from fertifit.read.formats.described.cubes import (
    Axis,
    checked_axes,
    cube_grid,
    cube_size,
    units_by_label,
)
from fertifit.read.formats.described.units import declared_unit
from fertifit.read.formats.grid import Grid, Unit, cell_text, with_plain_decimals
from fertifit.tables import TableLimits
from fertifit.vocabulary import words

Json = dict[str, Any]


def datasets_in(document: Any, name: str = "") -> Iterator[tuple[str, Json]]:
    """The datasets that a document is or embeds, each with its id or its label."""
    if isinstance(document, list):
        for item in document:
            if not _is_json_stat(item):
                break
            yield from datasets_in(item)
    elif _is_dataset(document):
        yield cell_text(name or document.get("label")), document
    elif document.get("class") == "collection":
        for item in document.get("link", {}).get("item", []):
            yield from datasets_in(item)
    else:
        # Version 1 wraps its datasets in a bundle, and some services their answer in an envelope.
        for key, part in document.items():
            if _is_json_stat(part):
                yield from datasets_in(part, key)


def refuse_without_figures(document: Json) -> None:
    """Refuse JSON-stat that only describes a dataset, or points to one."""
    kind = document.get("class")
    if kind == "collection":
        raise InputError(
            "The JSON-stat collection only links to its datasets. Download the one you need from "
            "its 'href', and send that."
        )
    if kind in ("dataset", "dimension") or "dimension" in document:
        raise InputError(
            "The JSON-stat file describes a table, but has no 'value' with its figures. Download "
            "the data themselves."
        )


def _is_dataset(part: Any) -> bool:
    return isinstance(part, dict) and isinstance(part.get("dimension"), dict) and "value" in part


def _is_json_stat(part: Any) -> bool:
    return _is_dataset(part) or (isinstance(part, dict) and part.get("class") == "collection")


def sizes_of(dataset: Json) -> list[int]:
    """The number of categories that is declared for each dimension."""
    return [int(size) for size in dataset.get("size") or dataset["dimension"]["size"]]


def json_stat_grid(dataset: Json, limits: TableLimits) -> Grid:
    """One dataset as a long table."""
    names = dataset.get("id") or dataset["dimension"]["id"]
    dimensions = [dataset["dimension"][name] for name in names]
    sized = zip(names, dimensions, sizes_of(dataset), strict=True)
    axes = checked_axes((_axis(*each) for each in sized), limits)
    size = cube_size(axes)
    values = _cells(dataset["value"], size)
    statuses = dataset.get("status")
    if isinstance(statuses, dict) or (isinstance(statuses, list) and len(statuses) == size):
        # Statuses have no standard meaning, but tables made from PC-Axis keep its dash for nil.
        marks = _cells(statuses, size)
        values = [v or "-" * (mark == "-") for v, mark in zip(values, marks, strict=False)]
    units: dict[str, Unit] = {}
    for dimension, axis in zip(dimensions, axes, strict=True):
        units |= units_by_label(_units(dimension), axis.labels)
    notes = _notes(dataset, dimensions, axes)
    return cube_grid(axes, values, "json-stat", [cell_text(dataset.get("label"))], notes, units)


def _cells(values: list[Any] | Json, size: int) -> list[str]:
    """A list, or an object by position that leaves out what is missing. Stops one past `size`."""
    if isinstance(values, list):
        return [with_plain_decimals(scalar_text(value)) for value in values[: size + 1]]
    cells = [""] * size
    for position, value in values.items():
        if not position.isdigit():
            raise ValueError("not a position")
        cells[int(position)] = with_plain_decimals(scalar_text(value))
    return cells


def scalar_text(value: Any) -> str:
    """The cell for a value, which may not be a list or an object."""
    if isinstance(value, dict | list):
        raise ValueError("not a cell")
    return cell_text(value)


def _axis(name: str, dimension: Json, size: int) -> Axis:
    if "category" not in dimension:
        raise InputError(
            f"The JSON-stat file does not list the categories of '{cell_text(name)[:60]}'. "
            "Download it with its dimensions included, or as CSV."
        )
    category = dimension["category"]
    labels = category.get("label") or {}
    index = category.get("index") or labels
    if len(index) != size:
        raise ValueError("the size differs from the categories")
    codes = list(index)
    if isinstance(index, dict) and index is not labels:
        codes.sort(key=lambda code: int(index[code]))
    texts = {code: cell_text(labels.get(code, code)) for code in codes}
    # The one root of a hierarchy, or what PxWeb keeps of PC-Axis's ELIMINATION.
    roots = texts.keys() - chain.from_iterable((category.get("child") or {}).values())
    eliminated = (dimension.get("extension") or {}).get("eliminationValueCode")
    whole = roots.pop() if len(roots) == 1 < size else eliminated
    return Axis(
        cell_text(dimension.get("label") or name),
        [texts[code] for code in codes],
        cell_text(name),
        [cell_text(code) for code in codes],
        texts.get(whole),
    )


def _units(dimension: Json) -> dict[str, Unit]:
    """The unit of each category that has one, by its label."""
    labels = dimension["category"].get("label") or {}
    units = {}
    for code, unit in (dimension["category"].get("unit") or {}).items():
        parts = [unit] if isinstance(unit, str) else map(unit.get, ("label", "base", "symbol"))
        # Some offices give the multiplier in words.
        scale = "" if isinstance(unit, str) else cell_text(unit.get("multiplier"))
        power = whole_number(scale)
        said = [*map(cell_text, parts), scale * (power is None)]
        text = ", ".join(dict.fromkeys(filter(None, said)))
        units[cell_text(labels.get(code, code))] = declared_unit(text, power)
    return units


def _notes(dataset: Json, dimensions: list[Json], axes: list[Axis]) -> Iterator[str]:
    """The notes on the whole, on age and on what is measured, and any other that speaks of age."""
    yield from _texts(dataset.get("note"))
    for dimension, axis in zip(dimensions, axes, strict=True):
        category = dimension["category"]
        is_apt = words.AGE.found_in(axis.name) or "unit" in category
        for notes in (dimension.get("note"), category.get("note")):
            for note in _texts(notes):
                if is_apt or words.AGE.found_in(note):
                    yield f"{axis.name}: {note}"


def _texts(notes: Any) -> Iterator[str]:
    """The notes in a string, a list of them, or an object of such lists."""
    if isinstance(notes, str):
        yield cell_text(notes)
    elif isinstance(notes, dict | list):
        for each in notes.values() if isinstance(notes, dict) else notes:
            yield from _texts(each)
