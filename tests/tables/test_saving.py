"""The same table, saved in each ordinary way, gives the same schedules or names the cause."""

import contextlib
import csv
import gzip
import io
import json
import unicodedata
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fertifit.core.errors import InputError
from fertifit.tables import TableLimits, TableTooLargeError
from tests.support.reader import read_table
from tests.tables import samples
from tests.tables.reading import (
    BASE,
    BIRTHS,
    GROUPS,
    WOMEN,
    codes,
    labels,
    lines,
    rates_of,
    read,
    refusal,
    set_aside,
    workbook,
)

HEADER = ["Region", "Year", "Age", "Births", "Women"]
ROWS = [
    [region, 2020, group, births, women + 0.5]
    for region in ("Zürich", "Baie, Nord")
    for group, births, women in zip(GROUPS, BIRTHS, WOMEN, strict=True)
]


def saved(delimiter=",", decimal=".", thousands="", header=HEADER, **dialect):
    def figure(number):
        return f"{number:,}".translate({ord(","): thousands, ord("."): decimal})

    text = io.StringIO()
    rows = ([*row[:3], *map(figure, row[3:])] for row in ROWS)
    csv.writer(text, delimiter=delimiter, **dialect).writerows([header, *rows])
    return text.getvalue()


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


WAYS = {
    **{name: saved().encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "loose accents": unicodedata.normalize("NFD", saved()),
    "old Mac lines": saved(lineterminator="\r"),
    "doubled line ends": saved().replace("\r\n", "\r\r\n"),
    "empty rows": saved().replace("\r\n", "\n,,,,\n\n"),
    "trailing delimiter": saved().replace("\r\n", ",\n"),
    "all quoted": saved(quoting=csv.QUOTE_ALL),
    "declared delimiter": "sep=;\n" + saved(";"),
    "in a code fence": f"```csv\n{saved()}```\n",
    "header on two lines": saved(header=[*HEADER[:4], "Women\n(mid-year)"]),
    "title and notes": "Table 3: Births, by age\n\n" + saved() + "\nSource: made up, 2024\n",
    "one name in capitals": saved().replace("Zürich,2020,30", "ZÜRICH,2020,30"),
    "gzip": gzip.compress(saved().encode()),
    "zip with metadata": zipped(notes="Title,Id\nBirths,1\n", data=saved()),
    "xlsx": workbook(Data=[HEADER, *ROWS]),
    "xlsx of text": workbook(Data=csv.reader(io.StringIO(saved(";", ",", ".")), delimiter=";")),
    "records": json.dumps([dict(zip(HEADER, row, strict=True)) for row in ROWS]),
}


@pytest.fixture(scope="module")
def reference():
    schedules = read(saved()).schedules
    assert [[s.label[:-6], s.year, r.births, r.exposure] for s in schedules for r in s.rows] == [
        [*row[:2], *row[3:]] for row in ROWS
    ]
    return schedules


@pytest.mark.parametrize("content", WAYS.values(), ids=WAYS)
def test_way_of_saving(content, reference):
    assert read(content).schedules == reference


def test_a_header_in_capitals_changes_only_the_names_of_the_keys(reference):
    schedules = read(saved(header=[name.upper() for name in HEADER])).schedules
    assert [(s.label, s.year, s.rows) for s in schedules] == [
        (s.label, s.year, s.rows) for s in reference
    ]
    assert [key.name for key in schedules[0].keys] == ["REGION", "YEAR"]


@pytest.mark.parametrize("delimiter", ",;\t| ")
@pytest.mark.parametrize("marks", [".", ",", ".,", ",.", ", ", ",\xa0", ",\u202f", ".'"])
def test_delimiters_and_marks(delimiter, marks, reference):
    answer = read(saved(delimiter, *marks))
    assert answer.schedules == reference
    assert not answer.warnings


@pytest.mark.parametrize("line", ['sep="', '"sep="', 'SEP=";;'])
def test_a_declared_delimiter_that_cannot_be_one_is_refused_until_overridden(line, reference):
    text = f"{line}\n{saved()}"
    error = refusal(text)
    assert error.pointers == ("/delimiter",)
    assert "first line" in error.detail
    assert read(text, delimiter="comma").schedules == reference


@pytest.mark.parametrize("delimiter", ['"', "\r", "\n", "\0", ";;"])
def test_a_given_delimiter_that_cannot_be_one_is_refused(delimiter):
    error = refusal(saved(), delimiter=delimiter)
    assert error.pointers == ("/delimiter",)
    assert "one other character" in error.detail


def test_any_character_as_the_delimiter_is_used_or_refused():
    """Which characters `csv` rejects depends on the version of Python, so all are tried."""
    used = set()
    for mark in [*map(chr, range(256)), "\u2028", "、", "🙂"]:
        table = f"age{mark}rate\n" + lines("{group}{mark}{rate}", mark=[mark] * 7)
        for text, options in ((f"sep={mark}\n{table}", {}), (table, {"delimiter": mark})):
            with contextlib.suppress(InputError):
                if rates_of(read(text, **options).schedules[0]) == BASE:
                    used.add(mark)
    assert used >= set(",;\t |!\\^、🙂")
    assert '"' not in used


@given(st.permutations(ROWS), st.permutations(range(5)))
def test_the_order_of_rows_and_columns_does_not_matter(reference, rows, order):
    text = "\n".join(";".join(str(row[i]) for i in order) for row in [HEADER, *rows])
    assert sorted(read(text).schedules, key=lambda s: s.label, reverse=True) == reference


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", ["Łódź", "Śląskie", "Małopolskie", "Świętokrzyskie"]),
        ("cp1251", ["Москва", "Тверская область"]),
        ("cp1252", ["Åland", "Île-de-France", "Cataluña", "Sør-Trøndelag"]),
    ],
)
def test_windows_encodings(encoding, names):
    text = "region,age,rate\n" + "".join(lines(name + ",{group},{rate}") for name in names)
    answer = read(text.encode(encoding))
    assert labels(answer) == names
    assert codes(answer) == {"encoding_guessed"}


@pytest.mark.parametrize(
    "content",
    [
        samples.PC_AXIS.encode("cp1252"),
        samples.SPARSE_PC_AXIS,
        json.dumps(samples.JSON_STAT),
        json.dumps(samples.JSON_STAT | {"value": dict(enumerate(samples.JSON_STAT["value"]))}),
        json.dumps(
            {
                "dataset": {
                    "dimension": samples.JSON_STAT["dimension"]
                    | {"id": ["age", "time"], "size": [7, 2]},
                    "value": samples.JSON_STAT["value"],
                }
            }
        ),
        samples.WORKBOOK,
    ],
    ids=["px", "sparse px", "json-stat 2", "sparse json-stat", "json-stat 1", "workbook"],
)
def test_formats(content):
    answer = read(content)
    assert [(s.year, rates_of(s)) for s in answer.schedules] == [(2020, BASE), (2021, BASE)]


@pytest.mark.parametrize(
    "text", [samples.PC_AXIS, json.dumps(samples.JSON_STAT)], ids=["px", "json"]
)
def test_a_code_fence_around_a_cube_is_ignored(text):
    assert read(f"```\n{text}\n```\n").schedules == read(text).schedules


def test_an_exponent_in_pc_axis_keeps_its_size():
    text = 'STUB="age";\nVALUES("age")="20-24","25-29","30-34";\nDATA=\n1.5E3 2.424 950;'
    (schedule,) = read(text, values="births").schedules
    assert [row.births for row in schedule.rows] == [1500, 2.424, 950]


def test_merged_cells():
    rows = [["Age", 2020, None, 2021], [None, "Births", "Women", "Births", "Women"]]
    rows += zip(GROUPS, BIRTHS, WOMEN, BIRTHS, WOMEN, strict=True)
    answer = read(workbook(merge=["A1:A2", "B1:C1", "D1:E1"], Data=rows))
    assert [(s.year, rates_of(s)) for s in answer.schedules] == [(2020, BASE), (2021, BASE)]


@pytest.mark.parametrize("mark", ["", ":", ": c", "..", ".", "NA", "n/a", "[x]", "#N/A", "-", "…"])
def test_a_missing_figure_is_left_out_and_reported(mark):
    answer = read("age;rate\n" + lines("{group};{rate}").replace("0.101", mark))
    assert rates_of(answer.schedules[0]) == BASE[:2] + BASE[3:]
    assert set_aside(answer) == {"missing": "4"}
    assert "figures_missing" in codes(answer)


def test_a_dash_among_small_figures_is_zero():
    text = "age;births;women\n" + lines("{group};{births};{women}").replace(";27;", ";-;")
    assert read(text).schedules[0].rows[-1].births == 0
    assert codes(read(text)) == {"dash_as_zero"}
    assert len(read(text, dash="missing").schedules[0].rows) == 6


def test_a_cell_that_is_no_number_is_named():
    answer = read("age,rate\n" + lines("{group},{rate}").replace("0.101", "O.1O1"))
    assert "'O.1O1' in row 4" in answer.warnings[0].message


def test_a_point_before_three_digits():
    counts = "age;births;women\n20-24;1.056;22.000\n25-29;2.424;24.000\n30-34;2.950;25.000\n"
    assert read(counts).schedules[0].rows[0].births == 1056
    assert codes(read(counts)) == {"decimal_mark_guessed"}
    assert read(counts, decimal_mark="point").schedules[0].rows[0].births == 1.056
    rates = read("age;rate per 1000\n20-24;48.125\n25-29;101.250\n30-34;118.000\n")
    assert rates.schedules[0].rows[0].rate == 0.048125


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("age,rate\n", "only one row"),
        ("age,rate\n" + lines("{group},{comma}"), "Row 2 has 3 fields where the table has 2"),
        (lines("{group},{comma}"), "cut at its comma"),
        ("age,births,women\n" + lines("{group},{births:,},{women:,}"), "Row 2 has 4 fields"),
        ("age births women\n" + lines("{group} {births} {women}").replace(" 1056", ""), "Row 3"),
        ('age,rate\n"' + lines("{group},{rate}"), "quotation mark"),
        ("<html><table></table></html>", "web page"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not plain text"),
        (samples.WORKBOOK[:900], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (json.dumps(samples.JSON_STAT)[:-9], "broken"),
        (samples.PC_AXIS[:-12], "cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 25 else "",
)
def test_the_cause_is_named(content, cause):
    assert cause in refusal(content).detail


@pytest.mark.parametrize(
    ("content", "limits"),
    [
        (saved().encode(), TableLimits(size=100)),
        (saved().encode(), TableLimits(cells=50)),
        (gzip.compress(bytes(100_000)), TableLimits(unpacked_size=50_000)),
        (zipped(data=bytes(100_000)), TableLimits(unpacked_size=50_000)),
        (WAYS["xlsx"], TableLimits(cells=50)),
        (json.dumps(samples.JSON_STAT).encode(), TableLimits(cells=20)),
    ],
    ids=["size", "cells", "gzip", "zip", "workbook", "cube"],
)
def test_limits(content, limits):
    with pytest.raises(TableTooLargeError, match="limit"):
        read_table(content, limits=limits)


def test_a_far_off_cell_does_not_exhaust_memory():
    with zipfile.ZipFile(io.BytesIO(WAYS["xlsx"])) as book:
        parts = {n: book.read(n).replace(b'"E15"', b'"XFD1048576"') for n in book.namelist()}
    with pytest.raises(InputError, match=r"far from the others|limit"):
        read_table(zipped(**parts))
