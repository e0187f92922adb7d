"""Damaged files and random options for the table reader."""

import gzip
import json
import random
import re
import traceback
import zipfile
from io import BytesIO
from pathlib import Path

from fertifit.core.errors import InputError
from fertifit_schemas.read_table import ReadOptions
from tests.support.reader import read_population, read_table
from tests.tables import samples
from tests.tables.imitations import IMITATIONS

PIECES = [
    *b', ; \t | " - . : + = \\ # ( ) [ ] { } 0 -1 99 120 121 1e999 1e308 1e-320 nan'.split(b" "),
    *[b"", b" ", b"\n", b"\r", b"\0", b"\xff", b"\xef\xbb\xbf", b"9" * 400, b"1,234", b"1.234"],
    *[b"Total", b"age", b"year", b"cohort", b"width", b"rate", b"births", b"women", b"order"],
    *[b"<15", b"<0", b"45+", b"120+", b"0-120", b"Oct-14", b"2020", b"17.5", b"null", b"male"],
    *[piece.encode() for piece in ("²", "٣", "１５", "½", "per 1000", "thousands", "ASFR2")],
]
OPTIONS = {
    "sheet": ["1", "x", "²"],
    "encoding": ["utf-16", "cp1250", "hex", "idna", "\0"],
    "delimiter": ["comma", "space", "tab", "0", "ab"],
    "decimal_mark": ["point", "comma"],
    "header_row": [0, 1, 2, 3, 9],
    "ages": ["down", "across"],
    "values": ["rates", "births", "women"],
    "unit": ["per_woman", "per_1000"],
    "width": [1, 5, 50],
    "youngest_age": [0, 30],
    "oldest_age": [20, 120],
    "dash": ["zero", "missing"],
    "year": [2020],
    "exposure_sheet": ["1"],
    "select": [["year=2020"], ["age=20..39"], ["column=North"], ["="]],
    "add_up": [["year"], ["region"], ["column"]],
}
OPTIONS |= {name: ["1", "2", "3", "age"] for name in ReadOptions.model_fields if "column" in name}


def damaged(data: bytes, rng: random.Random) -> bytes:
    if data.startswith(b"PK") and rng.random() < 0.7:
        return _damaged_inside(data, rng)
    for _ in range(rng.choice([0, 1, 1, 2, 3, 8])):
        parts = re.split(rng.choice([rb"([,;\t\n ])", rb"(\n)", rb"(\W)"]), data)
        one, other = (rng.randrange(0, len(parts), 2) for _ in range(2))
        match rng.randrange(8):
            case 0 | 1 | 2:
                parts[one] = rng.choice(PIECES)
            case 3:
                parts[one], parts[other] = parts[other], parts[one]
            case 4:
                del parts[one : one + rng.choice([1, 2, 4, len(parts)])]
            case 5:
                parts[one:one] = parts[other : other + 2] * rng.choice([1, 2, 300])
            case 6:
                parts[one] += rng.choice(PIECES) * rng.choice([1, 1, 3000])
            case 7:
                parts = [rng.choice(PIECES) if part == parts[one] else part for part in parts]
        data = b"".join(parts)[:300_000]
    return data


def _damaged_inside(data: bytes, rng: random.Random) -> bytes:
    packed = BytesIO()
    with zipfile.ZipFile(BytesIO(data)) as source, zipfile.ZipFile(packed, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, damaged(content, rng) if rng.random() < 0.2 else content)
    return packed.getvalue()


def seeds() -> list[bytes]:
    texts = [*samples.ONE.values(), *(text for text, _ in (samples.SEVERAL | IMITATIONS).values())]
    texts += [samples.PC_AXIS, samples.SPARSE_PC_AXIS, json.dumps(samples.JSON_STAT)] * 4
    files = [text.encode() for text in texts]
    files += [path.read_bytes() for path in sorted(Path(samples.__file__).parent.glob("cases/*/*"))]
    return [*files, files[0].decode().encode("utf-16"), gzip.compress(files[1]), samples.WORKBOOK]


def try_case(files: list[bytes], rng: random.Random) -> tuple[str, bytes]:
    """One damaged file with random options: `read`, `refused`, or the traceback of a crash."""
    data = damaged(rng.choice(files), rng)
    names = rng.sample(sorted(OPTIONS), rng.choice([0, 0, 0, 1, 2, 3]))
    given = {name: rng.choice(OPTIONS[name]) for name in names}
    options = ReadOptions(**{n: [v] if n.endswith("columns") else v for n, v in given.items()})
    exposure = damaged(rng.choice(files), rng) if rng.random() < 0.1 else None
    try:
        if rng.random() < 0.05:
            read_population(data, options)
        else:
            read_table(data, options, exposure=exposure).model_dump_json()
    except InputError as error:
        error.detail.encode()
        return "refused", data
    except Exception:
        return f"{given}\n{traceback.format_exc(limit=-2)}", data
    return "read", data
