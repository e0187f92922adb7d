"""Measures text while it is still bytes, so that too large a table costs little to refuse.

Parsed, a cell takes 30 to 100 times the byte or two that it can take in a file. Counting its
separators takes no memory. They are ASCII, so they are the same bytes in every encoding; a byte of
a wide character that looks like one makes the count slightly too high.
"""

import re
from collections.abc import Iterator, Sequence

from fertifit.core.interrupt import checkpoint
from fertifit.tables import MEGABYTE, MOST_COLUMNS, TableLimits, check_columns

METADATA = 10_000
"""Values allowed beyond the limit on cells, for what describes them. By judgement."""
_SPACES_OR_NOT = bytes(
    ord(" " if byte in b" \t\n\r\v\f\x1c\x1d\x1e\x1f" else "x") for byte in range(256)
)
_SIZES = re.compile(rb'"size"\s{0,99}:\s{0,99}\[([\d\s,]{1,2000})\]')


def _pieces(data: bytes) -> Iterator[bytes]:
    """The data in pieces, with a checkpoint before each."""
    for start in range(0, len(data), MEGABYTE):
        checkpoint()
        yield data[start : start + MEGABYTE]


def check_wide_characters(data: bytes, encoding: str, limits: TableLimits) -> None:
    """Refuse text that would pass the limit on unpacked bytes once it is decoded."""
    # One character beyond the basic plane makes Python hold each in four bytes.
    if 4 * len(data) > limits.unpacked_size and not data.isascii():
        texts = (piece.decode(encoding, "ignore") for piece in _pieces(data))
        if any(len(text.encode("utf-16-le", "ignore")) > 2 * len(text) for text in texts):
            limits.check_unpacked_size(4 * len(data))


def delimited_cells(data: bytes, mark: str, limits: TableLimits) -> int:
    """About how many cells delimited text has. Refuses it if they pass the limits."""
    feeds = data.count(b"\n")
    # Up to two returns before a feed belong to it.
    lines = max(feeds, data.count(b"\r") - feeds, 1)
    limits.check_cells(lines)
    if mark == " ":
        return max(lines, _words(data, limits))
    if not mark.isascii():
        return lines
    limits.check_cells(marks := data.count(mark.encode()))
    # With all else taken out, a line of n cells is n - 1 marks in a row.
    others = bytes(set(range(256)) - set(f'{mark}"\r\n'.encode()))
    kept = b"".join(piece.translate(None, others).replace(b'""', b"") for piece in _pieces(data))
    if mark.encode() * min(limits.cells // lines, MOST_COLUMNS) in kept:
        unquoted = re.sub(rb'"[^"]*"', b"", kept)
        if mark.encode() * MOST_COLUMNS in unquoted:
            check_columns(MOST_COLUMNS + 1)
        if mark.encode() * (limits.cells // lines) in unquoted:
            limits.check_cells(limits.cells + 1)
    return min(marks + lines, limits.cells)


def json_cells(data: bytes, limits: TableLimits) -> int:
    """About how many cells a JSON document has. Refuses it if they pass the limits."""
    values, objects = data.count(b","), data.count(b"{")
    # An object is at least a row of two cells, and in PxWeb's answers has two lists.
    limits.check_cells(max(values, 2 * objects, data.count(b"[") + objects) - METADATA)
    # JSON-stat declares the size of its cube.
    if declared := _SIZES.search(data):
        cube_cells(list(map(int, re.findall(rb"\d+", declared[1]))), limits)
    return min(values, limits.cells)


def cube_cells(sizes: Sequence[int], limits: TableLimits) -> int:
    """The cells of the long table of a cube with these sizes. Refuses more than the limit."""
    cells = len(sizes) + 1
    for size in sizes:
        limits.check_cells(cells := cells * max(size, 1))
    return cells


def pc_axis_cells(data: bytes, limits: TableLimits) -> int:
    """At least how many cells a PC-Axis file has. Refuses it if they pass the limits."""
    start = re.search(rb"DATA\s*=", data)
    end = start.end() if start else len(data)
    # Labels come in several languages, but are far fewer than the cells that they span.
    limits.check_cells(2 * data.count(b'"', 0, end) - METADATA)
    return _words(data[end:], limits)


def _words(data: bytes, limits: TableLimits) -> int:
    count = 0
    for piece in _pieces(data):
        # Without the zeros of UTF-16, which would part one space from the next.
        count += piece.translate(_SPACES_OR_NOT, b"\0").count(b"x ")
        limits.check_cells(count)
    return count
