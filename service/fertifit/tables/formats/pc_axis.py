"""PC-Axis (.px) files.

The libraries for this format need pandas, and read neither sparse files nor wrapped strings.
"""

import re

from fertifit.core.errors import InputError
from fertifit.tables.formats.cubes import Axis, axis_of, cube_grid, cube_size
from fertifit.tables.formats.grid import Grid, cell_text, with_plain_decimals
from fertifit.tables.limits import TableLimits

_KEYWORD = re.compile(r'\s*([A-Z][A-Z0-9-]*)(\[[\w-]+\])?(?:\(((?:"[^"]*"|[\s,])*+)\))?\s*=')
_CONTENT = re.compile(r'((?:"[^"]*"|[^";]++)*+);')
_DATUM = re.compile(r'"([^"\n]*)"|([^\s,;"]+)')

Keywords = dict[tuple[str, str], str]


def is_pc_axis(text: str) -> bool:
    """Whether the text starts with a keyword, and has the dimensions of a PC-Axis file."""
    return bool(_KEYWORD.match(text[:500])) and re.search(r"\b(STUB|HEADING) ?=", text) is not None


def pc_axis_grid(text: str, limits: TableLimits) -> Grid:
    """The file as a long table, in its default language."""
    keywords, data = _keywords(text)

    def strings(keyword: str, variable: str = "") -> list[str]:
        # Strings with no comma between them are one string, wrapped.
        joined = re.sub(r'"\s*\n\s*"', "", keywords.get((keyword, variable), ""))
        return [cell_text(string) for string in re.findall(r'"([^"]*)"', joined)]

    stub = strings("STUB")
    names = stub + strings("HEADING")
    axes = []
    for name in names:
        labels = strings("VALUES", name) or strings("TIMEVAL", name)
        if not labels:
            raise InputError(f"The PC-Axis file lists no VALUES for '{name[:60]}'. Save it again.")
        axes.append(axis_of(name, labels, name, strings("CODES", name)))
    limits.check_cells(len(data) // 16)
    values = [mark or with_plain_decimals(figure) for mark, figure in _DATUM.findall(data)]
    if any(("KEYS", name) in keywords for name in stub):
        by_code = ["CODES" in keywords.get(("KEYS", name), "") for name in stub]
        keys = [strings("CODES" if c else "VALUES", n) for n, c in zip(stub, by_code, strict=True)]
        values = _filled(values, keys, axes, limits)
    titles = [t for key in ("CONTENTS", "TITLE", "UNITS", "NOTE") for t in strings(key)]
    return cube_grid(axes, values, titles, "pc-axis", limits)


def _keywords(text: str) -> tuple[Keywords, str]:
    """The keywords of the default language, by name and variable, and the text of the data."""
    keywords: Keywords = {}
    position = 0
    while keyword := _KEYWORD.match(text, position):
        if keyword[1] == "DATA":
            return keywords, text[keyword.end() :]
        content = _CONTENT.match(text, keyword.end())
        if content is None:
            break
        if not keyword[2]:
            keywords[keyword[1], cell_text((keyword[3] or "").strip('"'))] = content[1]
        position = content.end()
    line = text.count("\n", 0, position) + 1
    raise InputError(f"The PC-Axis file is broken after line {line}. Download it again.")


def _filled(
    data: list[str], keys: list[list[str]], axes: list[Axis], limits: TableLimits
) -> list[str]:
    """A sparse file starts each row with its keys, and leaves out the rows of zeros."""
    values = ["0"] * cube_size(axes, limits)
    length = cube_size(axes[len(keys) :], limits)
    places = [{key: place for place, key in enumerate(axis)} for axis in keys]
    for start in range(0, len(data), len(keys) + length):
        row, position = data[start : start + len(keys) + length], 0
        for key, place in zip(row, places, strict=False):
            if cell_text(key) not in place or len(row) < len(keys) + length:
                raise InputError(
                    "A row of the PC-Axis file does not match its KEYS. Save it again."
                )
            position = position * len(place) + place[cell_text(key)]
        values[position * length : (position + 1) * length] = row[len(keys) :]
    return values
