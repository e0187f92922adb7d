"""Knows the formats that are not read by their first bytes, and says how to export from each."""

import re

from fertifit.core.errors import InputError

SAVE_INSTEAD = "Save the table as CSV or xlsx."
_FROM_R = 'write.csv(table, "table.csv", row.names = FALSE)'
_UNPACK = "Unpack it, or pack it as zip or gzip."
_FORMATS = {
    rb"%PDF": f"a PDF. {SAVE_INSTEAD}",
    # From release 117 on; before that, the release, the order of bytes, and 1.
    rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01": (
        'a Stata dataset (.dta). In Stata, run: export delimited using "table.csv"'
        " and send that file."
    ),
    rb"RD[XAB][23]\n": (
        f"an R workspace (.RData). In R, load() it, run: {_FROM_R} and send that file."
    ),
    rb"X\n\0\0\0[\x02\x03]|B\n[\x02\x03]\0\0\0|A\n[23]\n\d{6}\n": (
        f"an R object (.rds). In R, read it with readRDS(), run: {_FROM_R} and send that file."
    ),
    rb"\$FL[23]|.{40}ASCII SPSS PORT FILE": (
        "an SPSS data file (.sav or .por). In SPSS, choose File > Export > CSV Data, with value "
        "labels in place of codes, and send that file."
    ),
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB": (
        "a SAS dataset. In SAS, run PROC EXPORT with DBMS=CSV, and send that file."
    ),
    rb"ARROW1\0|FEA1\0": "an Arrow or Feather file. Save the table as Parquet or CSV.",
    rb"SQLite format 3\0": "an SQLite database. Export the table as CSV.",
    rb"BZh[1-9]1AY&SY|\xfd7zXZ\0": (
        f"packed with bzip2 or xz. {_UNPACK} If it is R's (.rds or .RData), load it in R, run: "
        f"{_FROM_R} and send that file."
    ),
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|.{257}ustar[\0 ][0 ]": (
        f"a 7z, RAR, Zstandard or tar archive. {_UNPACK}"
    ),
}


def refuse_foreign(data: bytes) -> None:
    """Refuse a file of a format that is known but not read."""
    for signature, description in _FORMATS.items():
        if re.match(signature, data, re.DOTALL):
            raise InputError(f"The file is {description}")
