"""Files that are small to send and past a limit once opened, in every format.

Each is made for a limit on cells, and passes it.
"""

import gzip
import io
import json
import struct
import zipfile
from collections.abc import Callable

MEBIBYTE = 1024 * 1024
_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PX = 'STUB="age";HEADING="year";VALUES("age")="20","21";VALUES("year")="2020";'


def packed(text: str, encoding: str = "utf-8") -> bytes:
    return gzip.compress(text.encode(encoding), 3)


def zipped(members: dict[str, str | bytes]) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def xlsx(*sheets: str, strings: str = "") -> bytes:
    """A workbook from the XML of each sheet's rows, and of its shared strings."""
    numbers = range(len(sheets))
    listed = "".join(f'<sheet name="S{n}" sheetId="{n + 1}" r:id="r{n}"/>' for n in numbers)
    relations = "".join(
        f'<Relationship Id="r{n}" Type="{_RELATIONS}/worksheet" Target="worksheets/{n}.xml"/>'
        for n in numbers
    )
    root = f'<Relationship Id="r" Type="{_RELATIONS}/officeDocument" Target="xl/workbook.xml"/>'
    parts: dict[str, str | bytes] = {
        "_rels/.rels": f"<Relationships>{root}</Relationships>",
        "xl/workbook.xml": (
            f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><sheets>{listed}</sheets></workbook>'
        ),
        "xl/_rels/workbook.xml.rels": f"<Relationships>{relations}</Relationships>",
        "xl/sharedStrings.xml": f"<sst {_MAIN}>{strings}</sst>",
    }
    for n, rows in enumerate(sheets):
        parts[f"xl/worksheets/{n}.xml"] = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
    return zipped(parts)


def ods(rows: str) -> bytes:
    """A workbook from the XML of its rows."""
    table = f'<table:table table:name="S">{rows}</table:table>'
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest></manifest:manifest>",
            "content.xml": f"<office:spreadsheet>{table}</office:spreadsheet>",
        }
    )


def xls(cells: list[tuple[int, int]]) -> bytes:
    """A workbook of one sheet, with a 1 at each row and column: BIFF8 in a compound file."""

    def record(kind: int, body: bytes = b"") -> bytes:
        return struct.pack("<HH", kind, len(body)) + body

    def start(kind: int) -> bytes:
        return record(0x809, struct.pack("<HH12x", 0x600, kind))

    def head(offset: int) -> bytes:
        return start(5) + record(0x85, struct.pack("<IHBB", offset, 0, 1, 0) + b"S") + record(10)

    numbers = b"".join(record(0x203, struct.pack("<HHHd", *cell, 0, 1)) for cell in cells)
    stream = (head(len(head(0))) + start(0x10) + numbers + record(10)).ljust(4096, b"\0")

    def entry(name: str, kind: int, child: int, sector: int, size: int) -> bytes:
        label = f"{name}\0".encode("utf-16-le")
        return struct.pack(
            "<64sHBBiii36xiQ", label, len(label), kind, 1, -1, -1, child, sector, size
        )

    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H10x9i", 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, -2, 0, -2, 0, 0
    )
    chains = struct.pack("<10i", -3, -2, *range(3, 10), -2)
    directory = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096)
    sectors = header.ljust(512, b"\xff"), chains.ljust(512, b"\xff"), directory.ljust(512, b"\0")
    return b"".join(sectors) + stream


def parquet(value: object, rows: int, columns: int) -> bytes:
    import pyarrow as pa
    import pyarrow.parquet as pq

    column = pa.DictionaryArray.from_arrays(pa.repeat(0, rows), [value])
    file = io.BytesIO()
    table = pa.table({f"c{n}": column for n in range(columns)})
    pq.write_table(table, file, store_schema=False, dictionary_pagesize_limit=10**8)
    return file.getvalue()


def json_stat(sizes: list[int], values: str) -> str:
    dimensions = {
        f"d{n}": {"category": {"index": list(map(str, range(size)))}}
        for n, size in enumerate(sizes)
    }
    head = json.dumps({"id": list(dimensions), "size": sizes, "dimension": dimensions})
    return f'{head[:-1]}, "value": {values}}}'


def _pc_axis_cube(size: int) -> str:
    labels = ",".join(f'"{n}"' for n in range(size))
    return 'STUB="a","b";HEADING="c";' + "".join(f'VALUES("{v}")={labels};' for v in "abc")


def _row(cell: str, rows: int, columns: int = 10) -> str:
    return f"<row>{cell * columns}</row>" * rows


_ONE = "<c><v>1</v></c>"
_ODS_ONE = 'office:value-type="float" office:value="1"'

# Name: a function from the limit on cells to the file.
OVERSIZED: dict[str, Callable[[int], bytes]] = {
    "gzip of zeros": lambda _: gzip.compress(bytes(64 * MEBIBYTE)) * 50,
    "gzip of empty streams": lambda _: gzip.compress(b"") * 1_500_000,
    "zip of zeros": lambda _: zipped({"a": bytes(200 * MEBIBYTE)}),
    "zip of many files": lambda _: zipped({str(n): "" for n in range(100_000)}),
    "zip of gzips": lambda _: zipped(
        dict.fromkeys("abcdefghijklmnopqrst", gzip.compress(bytes(120 * MEBIBYTE)))
    ),
    "zip of tables": lambda cells: zipped(dict.fromkeys("abcd", "20,1\n" * (cells // 3))),
    "long text": lambda cells: packed("20,1,2\n" * cells),
    "long text, UTF-16": lambda cells: packed("20,1,2\n" * cells, "utf-16"),
    "long text, cp1250": lambda cells: packed("Győr,2,1\n" * cells, "cp1250"),
    "wide text": lambda _: packed("20," * 10_000_000),
    "text with a wide last row": lambda cells: packed("20,1\n" * (cells // 3) + "1," * 500),
    "aligned text": lambda cells: packed("20 1 2\n" * cells),
    "aligned, a wide last row": lambda cells: packed("20 1\n" * (cells // 3) + "20 " * 500),
    "text of one cell": lambda _: packed("🙂" + "a" * 120 * MEBIBYTE),
    "JSON-stat, 60 million values": lambda _: packed(json_stat([7], f"[{'0,' * 60_000_000}0]")),
    "JSON-stat, 40 million lists": lambda _: packed(json_stat([7], f"[{'[],' * 40_000_000}0]")),
    "JSON-stat, 15 million lists": lambda _: packed(json_stat([7], f"[{'[],' * 15_000_000}0]")),
    "JSON-stat, sparse": lambda _: json_stat([1000] * 3, '{"0": 1}').encode(),
    "JSON-stat, full": lambda cells: packed(
        json_stat([10, 100, cells // 1001], f"[{'0.5,' * (cells // 1001 * 1000 - 1)}0]")
    ),
    "JSON records": lambda cells: packed("[" + '{"a":1,"b":2},' * cells + "{}]"),
    "JSON records, all unlike": lambda _: json.dumps([{n: 1} for n in range(10_000)]).encode(),
    "PC-Axis, 8 million values": lambda _: f"{_PX}DATA={'1 ' * 8_000_000};".encode(),
    "PC-Axis, 5 million by commas": lambda _: f"{_PX}DATA={'12,' * 5_000_000};".encode(),
    "PC-Axis, 3 million labels": lambda _: (
        'STUB="a";VALUES("a")=' + '"ab",' * 3_000_000 + '"b";DATA=1;'
    ).encode(),
    "PC-Axis, 4 million keywords": lambda _: f"{_PX}{'A=1;' * 4_000_000}DATA=1 1;".encode(),
    "PC-Axis, sparse": lambda _: f'{_pc_axis_cube(1000)}KEYS("a")=VALUES;DATA=;'.encode(),
    "xlsx, full": lambda cells: xlsx(_row(_ONE, cells // 9)),
    "xlsx, many sheets": lambda cells: xlsx(*[_row(_ONE, cells // 30)] * 4),
    "xlsx, a far cell": lambda _: xlsx(
        '<row><c r="A1"><v>1</v></c></row><row><c r="ZZ40000"><v>1</v></c></row>'
    ),
    "xlsx, a far cell out of order": lambda _: xlsx(
        '<row><c r="ZZ40000"><v>1</v></c></row><row><c r="A1"><v>1</v></c></row>'
    ),
    "xlsx, one long text repeated": lambda _: xlsx(
        _row('<c t="s"><v>0</v></c>', 5000), strings=f"<si><t>{'a' * 30_000}</t></si>"
    ),
    "xls, a far cell": lambda _: xls([(0, 0), (65_535, 255)]),
    "ods, a repeated cell": lambda _: ods(
        '<table:table-row table:number-rows-repeated="50000">'
        f'<table:table-cell table:number-columns-repeated="1000" {_ODS_ONE}/></table:table-row>'
    ),
    "ods, full": lambda cells: ods(
        f"<table:table-row>{f'<table:table-cell {_ODS_ONE}/>' * 10}</table:table-row>"
        * (cells // 9)
    ),
    "Parquet, 50 million cells": lambda _: parquet(1, 10_000_000, 5),
    "Parquet, one long text repeated": lambda _: parquet("a" * 1_000_000, 100_000, 1),
}
