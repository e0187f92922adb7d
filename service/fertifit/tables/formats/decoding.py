"""From bytes to text."""

import codecs
import re

from charset_normalizer import from_bytes

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.tables.formats.grid import tidied
from fertifit.tables.report import Report

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The code pages that the detector may choose from.
_LEGACY = [
    "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp850", "mac_roman",
    "cp932", "cp949", "gb18030",
]  # fmt: skip
# Python counts these as text encodings, but no table is saved in them.
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7", "undefined")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b]")
# What other code pages look like when read as Western: runs of accents, or signs inside words.
_NOT_WESTERN = re.compile(r"[À-ÿ]{4}|[a-zA-Z][¡-¬®-³µ-¸»-¿ˆ˜‡†‰‹›„‚Ÿ™][a-zA-Z]|[£¥¹³][a-z]{2}")


def decode(data: bytes, encoding: str | None) -> tuple[str, str, Report]:
    """The text, the encoding used, and a notice if that was a guess."""
    report = Report()
    name = encoding or _unicode_encoding(data) or _declared_encoding(data)
    if name is None:
        name = _legacy_encoding(data)
        message = (
            f"The file is not in Unicode and was read as {name}. That affects no figure, but if "
            "letters in the labels look wrong, set `encoding`."
        )
        report = Report.of(Code.ENCODING_GUESSED, message)
    try:
        if codecs.lookup(name).name in _NOT_FOR_FILES:
            raise LookupError(name)
        text = data.decode(name)
    except UnicodeError:
        raise InputError(
            f"The file is not valid {name}. Set `encoding`, or save it as UTF-8.", "/encoding"
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            "That encoding is not known. Try `utf-8`, `utf-16` or `cp1252`.", "/encoding"
        ) from None
    text = tidied(text).rstrip("\x00\x1a")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"Line {line} holds a control character, so the file is not plain text. Send CSV, "
            "xlsx, JSON-stat or PC-Axis; if it is text, remove the character or set `encoding`.",
            "/encoding",
        )
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), name, report


def _decodes(data: bytes, name: str) -> bool:
    try:
        data.decode(name)
    except (ValueError, LookupError):
        return False
    return True


def _unicode_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    start = data[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    # In UTF-16 without a byte-order mark, every other byte of a digit or a Latin letter is 0.
    if max(even, odd) > len(start) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8" if _decodes(data, "utf-8") else None


def _declared_encoding(data: bytes) -> str | None:
    """The CODEPAGE of a PC-Axis file, if it fits."""
    declared = re.search(rb'CODEPAGE\s*=\s*"((?:iso|windows)[\w-]{1,12})"', data[:4096], re.I)
    name = declared[1].decode() if declared else None
    return name if name and _decodes(data, name) else None


def _legacy_encoding(data: bytes) -> str:
    # Figures say nothing of the encoding, and would drown the few words that do.
    words = re.findall(rb'[^\t\r\n,;"0-9]+', data[:1_000_000])
    sample = b" ".join(dict.fromkeys(word for word in words if not word.isascii()))[:20_000]
    # On a few words the detector often mistakes Western text, by far the commonest, for others.
    if _decodes(data, "cp1252") and not _NOT_WESTERN.search(sample.decode("cp1252")):
        return "cp1252"
    matches = from_bytes(sample, cp_isolation=_LEGACY)
    return next((m.encoding for m in matches if _decodes(data, m.encoding)), "latin-1")
