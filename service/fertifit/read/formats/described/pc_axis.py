"""PC-Axis (.px) files.

The libraries for this format need pandas, and read neither sparse files nor wrapped strings.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain, islice

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.read.formats.described.cubes import (
    Axis,
    checked_axes,
    cube_grid,
    cube_size,
    units_by_label,
)
from fertifit.read.formats.described.pc_axis_keywords import KEYWORD, Keywords, strings_in
from fertifit.read.formats.described.units import declared_unit
from fertifit.read.formats.grid import Grid, Unit, cell_text, with_plain_decimals
from fertifit.read.report import Report
from fertifit.tables import TableLimits
from fertifit.vocabulary import measure_in, words

_DATUM = re.compile(r'"([^"\n]*)"|([^\s,;"]+)')
_RANGE = re.compile(r'(?i)TLIST\s*\(\s*([AHTQM])1[\s,)]*"(\d{4,6})"?\s*-\s*"?(\d{4,6})"')
_PERIODS_A_YEAR = {"H": 2, "T": 3, "Q": 4, "M": 12}
_TITLES = ("DESCRIPTION", "CONTENTS", "TITLE")
_NOTES = ("NOTEX", "NOTE", "VALUENOTEX", "VALUENOTE", "INFO")
_MOST_CONTENTS = 200
"""Contents whose labels are looked up to choose a language. By judgement."""


def is_pc_axis(start: str) -> bool:
    """Whether the text starts with a keyword, and has one that only PC-Axis has."""
    own = r"(?i)\b(STUB|HEADING|AXIS.VERSION|SUBJECT.CODE)\s*(\[[\w-]+\]\s*)?="
    return bool(KEYWORD.match(start[:500]) and re.search(own, start))


def pc_axis_grid(text: str, dash_is_nil: bool, limits: TableLimits) -> Grid:
    """The file as a long table. By the specification "-" is nil, and dots are missing values."""
    default = Keywords.of(text, limits)
    if not (axes := _axes(default, limits)):
        raise InputError("The PC-Axis file has neither STUB nor HEADING. Download it again.")
    values = _values(text, default, axes, dash_is_nil)
    english = replace(default, language="en")
    if len(english.variables) == len(axes) and _familiarity(english) > _familiarity(default):
        translated = _axes(english, limits)
        if [len(axis.labels) for axis in translated] == [len(axis.labels) for axis in axes]:
            said = _titles(english), _notes(english), _units(english)
            grid = cube_grid(translated, values, "pc-axis", *said)
            return grid.reporting(Report(findings=("The file's English labels were used.",)))
    # The English may say what the default language says in words that are not known.
    titles, notes = _titles(english) + _titles(default), chain(_notes(default), _notes(english))
    return cube_grid(axes, values, "pc-axis", titles, notes, _units(default))


def _axes(keywords: Keywords, limits: TableLimits) -> list[Axis]:
    return checked_axes((_axis(keywords, name) for name in keywords.variables), limits)


def _familiarity(keywords: Keywords) -> tuple[bool, bool]:
    """Whether the vocabulary knows this language's word for age, and those of several contents."""
    contents = _contents(keywords)[1][:_MOST_CONTENTS]
    has_age = any(map(words.AGE.found_in, keywords.variables))
    return has_age, len(set(map(measure_in, contents)) - {None}) > 1


def _axis(keywords: Keywords, name: str) -> Axis:
    labels = keywords.strings("VALUES", name) or _times(keywords.text("TIMEVAL", name))
    if not labels:
        raise InputError(f"The PC-Axis file lists no VALUES for '{name[:60]}'. Save it again.")
    codes = keywords.strings("CODES", name)
    # ELIMINATION names the value that stands for the whole; some files give its code.
    label_of = dict(zip(codes, labels, strict=False)) | {label: label for label in labels}
    whole = "".join(keywords.strings("ELIMINATION", name))
    return Axis(name, labels, name, codes, label_of.get(whole) if whole else None)


def _times(timeval: str) -> list[str]:
    """The times of a list, or of a range such as `TLIST(Q1, "20191"-"20214")`."""
    span = _RANGE.search(timeval)
    if span is None:
        return strings_in(timeval)
    kind, first, last = span[1].upper(), *sorted(span.group(2, 3))
    years = range(int(first[:4]), int(last[:4]) + 1)
    if kind == "A":
        times = list(map(str, years))
    else:
        periods, digits = range(1, _PERIODS_A_YEAR[kind] + 1), 2 if kind == "M" else 1
        stamps = (f"{year}{period:0{digits}}" for year in years for period in periods)
        times = [f"{stamp[:4]}{kind}{stamp[4:]}" for stamp in stamps if first <= stamp <= last]
    return times if first == span[2] else times[::-1]


def _contents(keywords: Keywords) -> tuple[str, list[str]]:
    """The variable whose values are different things that are measured, and those values."""
    variable = "".join(keywords.strings("CONTVARIABLE"))
    return variable, keywords.strings("VALUES", variable)


def _titles(keywords: Keywords) -> list[str]:
    return [title for keyword in _TITLES for title in keywords.strings(keyword)]


def _notes(keywords: Keywords) -> Iterator[str]:
    """Those on the whole, on age and on the contents. Others may speak of the year's end too."""
    contents = keywords.strings("CONTVARIABLE")
    for subject, note in chain.from_iterable(map(keywords.each, _NOTES)):
        variable = list(subject[:1])
        if variable in ([], contents) or any(map(words.AGE.found_in, [*variable, note])):
            # A note such as "At the end of the year" needs its variable. # breaks a line.
            yield ": ".join([*variable, note.replace("#", " ")])


def _units(keywords: Keywords) -> Mapping[str, Unit]:
    """A content's own UNITS, under one specifier or two, override those of the table."""
    given = {s[-1] if s else "": declared_unit(text) for s, text in keywords.each("UNITS")}
    common = given.pop("", None)
    if not given:
        return {"": common} if common else {}
    labels = _contents(keywords)[1] or list(given)
    units = dict.fromkeys(labels, common) | given if common else given
    return units_by_label(units, labels)


def _values(text: str, keywords: Keywords, axes: list[Axis], dash_is_nil: bool) -> list[str]:
    """The figures of the whole cube. Reading stops as soon as there are too many."""
    end = text.rfind(";", keywords.data_start)
    is_closed = end >= 0 and not _DATUM.search(text, end)
    data = (datum[2] or datum[1] for datum in _DATUM.finditer(text, keywords.data_start))
    stub = keywords.strings("STUB")
    is_sparse = any(keywords.text("KEYS", name) for name in stub)
    # The count of a full cube shows that nothing is lacking, unless the last figure was cut.
    if not is_closed and (is_sparse or not text[-1].isspace()):
        raise InputError(
            "The data of the PC-Axis file have no closing ';', so it seems to be cut short. "
            "Download it again."
        )
    if is_sparse:
        # What stands for each value of a variable at the start of a row.
        keys = [
            axis.codes if "CODES" in keywords.text("KEYS", axis.name).upper() else axis.labels
            for axis in axes[: len(stub)]
        ]
        cells = _filled(data, keys, axes)
    else:
        cells = list(islice(data, cube_size(axes) + 1))
    symbols = {symbol: ".." for n in range(1, 7) for symbol in keywords.strings(f"DATASYMBOL{n}")}
    symbols |= dict.fromkeys(keywords.strings("DATASYMBOLNIL"), "0")
    # Those keywords say what to print. They cannot change what dots, digits and "-" mean in DATA.
    symbols = {s: meaning for s, meaning in symbols.items() if not re.fullmatch(r"[.\d]*", s)}
    symbols["-"] = "0" if dash_is_nil else "-"
    return [symbols.get(cell) or with_plain_decimals(cell) for cell in cells]


def _filled(data: Iterator[str], keys: list[list[str]], axes: list[Axis]) -> list[str]:
    """A sparse file starts each row with its keys, and leaves out the rows of zeros."""
    values, length = ["0"] * cube_size(axes), cube_size(axes[len(keys) :])
    places = [{key: place for place, key in enumerate(labels)} for labels in keys]
    is_sound = list(map(len, places)) == [len(axis.labels) for axis in axes[: len(keys)]]
    filled: set[int] = set()
    while row := list(islice(data, len(keys) + length)):
        checkpoint()
        position = 0
        for key, place in zip(map(cell_text, row), places, strict=False):
            is_sound &= key in place
            position = position * len(place) + place.get(key, 0)
        if not is_sound or position in filled or len(row) < len(keys) + length:
            raise InputError(
                f"Row {len(filled) + 1:,} of the PC-Axis file's data does not match its KEYS, or "
                "repeats an earlier row's. Save it again."
            )
        filled.add(position)
        values[position * length : (position + 1) * length] = row[len(keys) :]
    return values
