"""Encodings, archives, workbooks and Parquet, and the formats that are only named."""

import gzip
import io
import lzma
import shutil
import subprocess
import sys
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter

from fertifit.read.formats.text import encoding_of
from fertifit.tables import TableLimits, TableTooLargeError
from fertifit_schemas.read_table import ReadOptions
from tests.support.oversized import zipped
from tests.support.reader import read_table
from tests.tables.encoded import LANGUAGES, table_of, tables
from tests.tables.reading import (
    BASE,
    BIRTHS,
    GROUPS,
    RATES,
    WOMEN,
    codes,
    labels,
    lines,
    rates_of,
    read,
    refusal,
    workbook,
)

TEXT = "age,rate\n" + lines("{group},{rate}")
SHEET = [["age", "rate"], *zip(GROUPS, RATES, strict=True)]


@pytest.mark.parametrize("own_header", [True, False])
def test_code_pages_are_told_from_six_names(own_header):
    wrong = [name for name, data, places in tables(own_header) if labels(read(data)) != places]
    # With an English header, chardet misses this one of the 51.
    assert wrong == ([] if own_header else ["Spanish in cp850"])


def test_a_name_far_down_the_file_decides_the_code_page():
    text = "North;20;1\n" * 200_000 + "Świętokrzyskie"
    assert encoding_of(text.encode("cp1250"), None)[0] == "cp1250"


@pytest.mark.parametrize("place", ["Bern", "Zürich", "Skåne"])
def test_a_western_space_between_thousands_is_no_letter(place):
    rows = (f"{place};{age}–{age + 4};{7 * age};{age}\xa0000\n" for age in range(15, 50, 5))
    answer = read(("region;age;births;women\n" + "".join(rows)).encode("cp1252"))
    assert [row.exposure for row in answer.schedules[0].rows] == list(range(15_000, 50_000, 5000))


def test_a_guess_is_named_and_can_be_overridden():
    data = table_of("region;age;rate", ["臺北市", "高雄市"]).encode("cp950")
    guessed, given = read(data), read(data, encoding="cp950")
    assert f"read as {guessed.reading.encoding}." in guessed.warnings[0].message
    assert [s.rows for s in guessed.schedules] == [s.rows for s in given.schedules]
    assert (labels(given), given.reading.encoding) == (["臺北市", "高雄市"], "cp950")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_unicode_is_never_a_guess(encoding):
    for _, header, listed in LANGUAGES.values():
        places = listed.split(",")[:2]
        answer = read(table_of(header, places).encode(encoding))
        assert (labels(answer), answer.reading.encoding) == (places, encoding.removesuffix("-sig"))
        assert "encoding_guessed" not in codes(answer)


def test_the_whole_file_decides_whether_it_is_utf_8():
    text = "North;20;1\n" * 200_000 + "Zürich;20;1\n"
    for encoding in ("utf-8", "cp1252"):
        assert encoding_of(text.encode(encoding), None)[0] == encoding


@pytest.mark.parametrize("end", ["\x1a", "\0" * 30])
@pytest.mark.parametrize("title", ["", "Zürich\n"])
def test_the_end_mark_of_dos_and_padding_are_ignored(title, end):
    answer = read(title + TEXT + end)
    assert (rates_of(answer.schedules[0]), answer.reading.encoding) == (BASE, "utf-8")


def test_dashes_survive_being_taken_for_latin_1():
    data = TEXT.replace("-", "–").encode("cp1252")
    assert rates_of(read(data, encoding="latin-1").schedules[0]) == BASE
    assert rates_of(read(data.decode("latin-1")).schedules[0]) == BASE


def parquet(**columns):
    file = io.BytesIO()
    pq.write_table(pa.table(columns), file)
    return file.getvalue()


@pytest.mark.parametrize(
    "rates",
    [RATES, pa.array(RATES, pa.float32()), [Decimal(f"{rate:.3f}") for rate in RATES]],
    ids=["double", "single", "decimal"],
)
def test_parquet(rates):
    region = pa.array(["Győr"] * 7).dictionary_encode()
    answer = read(parquet(region=region, age=GROUPS, rate=rates, __index_level_0__=range(7)))
    assert (labels(answer), rates_of(answer.schedules[0])) == (["Győr"], BASE)
    assert (answer.reading.format, answer.warnings) == ("parquet", [])


@pytest.mark.parametrize("missing", [None, float("nan")])
def test_missing_figures_in_parquet(missing):
    answer = read(parquet(age=GROUPS, rate=[*RATES[:-1], missing]))
    assert (rates_of(answer.schedules[0]), codes(answer)) == (BASE[:-1], {"figures_missing"})


def test_parquet_that_is_cut_short():
    assert "damaged or cut short" in refusal(parquet(age=GROUPS, rate=RATES)[:-20]).detail


def test_parquet_without_the_extra(monkeypatch):
    data = parquet(age=GROUPS, rate=RATES)
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert 'pip install "fertifit[parquet]"' in refusal(data).detail


@pytest.mark.parametrize(
    ("start", "advice"),
    [
        (b"<stata_dta><header><release>118", "Stata.*export delimited"),
        (b"\x72\x02\x01\0\2\0", "Stata.*export delimited"),
        (gzip.compress(b"RDX3\nX\n\0\0\0\3"), "R workspace.*write.csv"),
        (lzma.compress(b"X\n\0\0\0\3"), "xz.*write.csv"),
        (b"$FL2@(#) IBM SPSS STATISTICS", "SPSS.*Export"),
        (zipped({"a.sav": b"$FL3@(#)"}), "SPSS.*Export"),
        (bytes(12) + b"\xc2\xea\x81\x60", "SAS.*EXPORT"),
    ],
    ids=range(7),
)
def test_other_programs_files_are_named(start, advice):
    with pytest.raises(ValueError, match=advice):
        read(start)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_files_that_r_wrote_are_named(tmp_path):
    script = (
        "t <- data.frame(age=20); saveRDS(t, 'a'); saveRDS(t, 'b', ascii=TRUE); save(t, file='c')"
    )
    subprocess.run(["Rscript", "-e", script], cwd=tmp_path, check=True)
    for name, kind in zip("abc", (".rds", ".rds", ".RData"), strict=True):
        assert f"({kind})" in refusal((tmp_path / name).read_bytes()).detail


def test_gzip_in_several_streams_with_padding():
    data = gzip.compress(TEXT[:30].encode()) + gzip.compress(TEXT[30:].encode())
    assert rates_of(read(data + bytes(50_000)).schedules[0]) == BASE
    assert "cut short" in refusal(data[:-5]).detail


def test_the_tables_of_a_zip_may_be_of_any_format():
    data = zipped(
        {
            "about.pdf": b"%PDF",
            "women.csv.gz": gzip.compress(f"age,women\n{lines('{group},{women}')}".encode()),
            "book.xlsx": workbook(
                Notes=[["None"]], Data=[["age", "births"], *zip(GROUPS, BIRTHS, strict=True)]
            ),
        }
    )
    answer = read(data, exposure_sheet="women.csv.gz")
    assert (answer.reading.sheet, rates_of(answer.schedules[0])) == ("book.xlsx/Data", BASE)
    assert "zip within a zip" in refusal(zipped({"a.zip": data})).detail


def test_sheets_too_large_together_can_be_read_singly():
    data, limits = workbook(A=SHEET, B=SHEET, C=SHEET), TableLimits(cells=20)
    with pytest.raises(TableTooLargeError, match="Name one in `sheet`"):
        read_table(data, limits=limits)
    assert rates_of(read_table(data, ReadOptions(sheet="C"), limits=limits).schedules[0]) == BASE


def with_formulas(values):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["age", "rate"])
        sheet.write_column(1, 0, GROUPS)
        for row, (births, women, value) in enumerate(zip(BIRTHS, WOMEN, values, strict=True)):
            sheet.write_formula(row + 1, 1, f"={births}/{women}", None, value)
    return file.getvalue()


def test_zeros_that_stand_in_for_formulas_are_not_rates():
    assert "never computed" in refusal(with_formulas([0] * 7)).detail
    answer = read(with_formulas([*RATES[:-1], 0]))
    assert (rates_of(answer.schedules[0])[-1], answer.warnings) == ((45, 5, 0), [])
