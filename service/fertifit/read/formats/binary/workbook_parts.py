"""Surveys the XML of an xlsx or ods workbook, for what calamine would choke on or cannot tell.

calamine claims memory for the whole rectangle up to a sheet's farthest cell, and gives a formula
that was never computed as an empty cell. The survey searches the bytes and builds no tree. What
it misses in an unusual file is left to the worker's cap on memory.
"""

import html
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from fertifit.core.interrupt import checkpoint
from fertifit.read.formats.archives import MOST_MEMBERS
from fertifit.tables import MEGABYTE, TableLimits

_PREFIX = rb"(?:\w{1,9}:)?"
_COLUMN = re.compile(rb' r="([A-Z]{1,3})\d{1,9}"[^<>/]{0,200}>')
_CELL = re.compile(rb' r="([A-Z]{1,3})(\d{1,9})"')
# A cell with a formula, and after it no value, an empty one or 0. A computed text has t="str".
_FORMULA = re.compile(
    rb' r="([A-Z]{1,3})(\d{1,9})"([^<>/]{0,200})>\s*<f[^<>]{0,200}(?:/>|>[^<]*+</f>)\s*+'
    rb"(?:<v ?/>|<v></v>|<v>(0)</v>|</c>)"
)


class Survey(NamedTuple):
    """One sheet.

    Attributes:
        cells: Rows times columns up to the farthest cell, or any number past the limit.
        uncomputed: The row and column, from 0, of each formula that has no value.
    """

    cells: int
    uncomputed: Sequence[tuple[int, int]] = ()


def is_workbook(members: Mapping[str, bytes]) -> bool:
    """Whether the files of a zip are the parts of an xlsx, xlsb or ods workbook."""
    return bool({"[Content_Types].xml", "xl/workbook.xml", "content.xml"} & set(members))


def survey(members: Mapping[str, bytes], limits: TableLimits) -> dict[str, Survey]:
    """The sheets of an xlsx workbook, by name. Refuses an ods that has too many cells."""
    # calamine opens all the sheets of an ods at once.
    limits.check_cells(members.get("content.xml", b"").count(b"office:value-type="))
    book = members.get("xl/workbook.xml", b"")[:MEGABYTE]
    relations = _elements(b"Relationship", members.get("xl/_rels/workbook.xml.rels", b""))
    parts = {r.get("Id"): "xl/" + r.get("Target", "").removeprefix("/xl/") for r in relations}
    # Some libraries store 0 for each formula, and ask for a calculation when the file is opened.
    zeros_are_blank = re.search(rb'fullCalcOnLoad="(1|true)"', book) is not None
    names = {s.get("name", ""): parts.get(s.get("id")) for s in _elements(b"sheet", book)}
    surveys = {
        part: _survey_sheet(members[part], zeros_are_blank, limits)
        for part in set(names.values())
        if part and part in members
    }
    return {name: surveys[part] for name, part in names.items() if part in surveys}


def _elements(tag: bytes, xml: bytes) -> Iterator[dict[str, str]]:
    """The attributes of each element of this name, without their prefixes."""
    elements = re.finditer(b"<" + _PREFIX + tag + rb"\s([^<]{0,2000})", xml[:MEGABYTE])
    for element in islice(elements, MOST_MEMBERS):
        pairs = re.findall(r'\b(\w{1,20})="([^"]*)"', element[1].decode(errors="replace"))
        yield {name: html.unescape(value) for name, value in pairs}


def _survey_sheet(xml: bytes, zeros_are_blank: bool, limits: TableLimits) -> Survey:
    # A cell that is only formatted closes itself, as <c/>.
    ending = re.search(b"</" + _PREFIX + b"c>", xml)
    if ending is None:
        return Survey(0)
    if (filled := xml.count(ending[0])) > limits.cells:
        return Survey(filled)
    end = xml.rfind(ending[0])
    last = _CELL.match(xml, max(xml.rfind(b' r="', 0, end), 0))
    rows, columns = (int(last[2]), _column_number(last[1])) if last else (0, 0)
    for start in range(0, end, MEGABYTE):
        checkpoint()
        letters = set(_COLUMN.findall(xml, start, start + MEGABYTE + 300))
        columns = max([columns, *map(_column_number, letters)])
        if rows * columns > limits.cells:
            return Survey(rows * columns)
    return Survey(max(filled, rows * columns), _uncomputed(xml, zeros_are_blank, limits))


def _uncomputed(xml: bytes, zeros_are_blank: bool, limits: TableLimits) -> list[tuple[int, int]]:
    if not (formulas := xml.count(b"<f>") + xml.count(b"<f ")):
        return []
    found = [
        ((int(cell[2]) - 1, _column_number(cell[1]) - 1), bool(cell[4]))
        for cell in islice(_FORMULA.finditer(xml), limits.cells)
        if b't="str"' not in cell[3]
    ]
    # A single formula with another value shows that the zeros were computed.
    zeros_are_blank &= len(found) == formulas
    return [place for place, is_zero in found if zeros_are_blank or not is_zero]


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number
