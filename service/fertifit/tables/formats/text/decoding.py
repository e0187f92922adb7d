"""From bytes to text."""

import codecs
import re

from fertifit.core.errors import InputError
from fertifit.core.notices import Code
from fertifit.tables.formats.grid import tidied
from fertifit.tables.formats.measuring import pieces
from fertifit.tables.formats.text.code_pages import WESTERN, decodes, guess_code_page
from fertifit.tables.report import Report

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Bytes 128 to 159 mean nothing in an ISO code page, so a file that has them is in its Windows kin.
_WINDOWS_KIN = {
    "iso8859-1": WESTERN, "iso8859-15": WESTERN, "iso8859-2": "cp1250", "iso8859-7": "cp1253",
    "iso8859-9": "cp1254", "iso8859-13": "cp1257",
}  # fmt: skip
# Python counts these as text encodings, but no table is saved in them.
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7", "undefined")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b]")
_CODEPAGE = re.compile(rb'(?i)\bCODEPAGE\s*=\s*"\s*([\w-]{1,20})\s*"')
# What is left of Western dashes and quotation marks that were once read as Latin-1.
_WESTERN_SIGNS = {code: bytes([code]).decode(WESTERN, "ignore") for code in range(0x80, 0xA0)}
_START_BYTES = 400_000


def encoding_of(data: bytes, given: str | None) -> tuple[str, Report]:
    """The encoding that is given, evident, declared or guessed, and a notice if it is a guess."""
    if given:
        _check_known(given)
    if name := given or _unicode_encoding(data) or _declared_encoding(data):
        kin = _WINDOWS_KIN.get(codecs.lookup(name).name)
        is_kin = kin and re.search(rb"[\x80-\x9f]", data) and decodes(data, kin)
        return kin if kin and is_kin else name, Report()
    name = guess_code_page(data)
    return name, Report.of(
        Code.ENCODING_GUESSED,
        f"The file is not in Unicode and was read as {name}. That affects no figure, but if "
        "letters in the labels look wrong, set `encoding`.",
    )


def start_of(data: bytes, encoding: str) -> str:
    """The first lines of the text, from which its format and its delimiter are told."""
    return _with_plain_line_ends(tidied(data[:_START_BYTES].decode(encoding, "ignore")))


def decode(data: bytes, encoding: str) -> str:
    """The whole text, tidied. It is done in pieces, so that other threads get their turn."""
    decoder = codecs.getincrementaldecoder(encoding)()
    parts, rest = [], ""
    try:
        for piece in pieces(data):
            # Cut after a line, which keeps an accent with its letter.
            lines, end, rest = (rest + decoder.decode(piece)).rpartition("\n")
            if not end:
                lines, rest = rest[:-2], rest[-2:]
            parts.append(_mended(lines + end))
        parts.append(_mended(rest + decoder.decode(b"", final=True)))
    except UnicodeError:
        raise InputError(
            f"The file is not valid {encoding}. Set `encoding`, or save it as UTF-8.", "/encoding"
        ) from None
    text = "".join(parts).rstrip("\x00\x1a")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"Line {line} holds a control character, so the file is not plain text. Send CSV, "
            "xlsx, JSON-stat or PC-Axis; if it is text, remove the character or set `encoding`.",
            "/encoding",
        )
    return _with_plain_line_ends(text)


def _mended(text: str) -> str:
    if not text.isascii() and re.search("[\x80-\x9f]", text):
        text = text.translate(_WESTERN_SIGNS)
    return tidied(text)


def _with_plain_line_ends(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _check_known(name: str) -> None:
    try:
        is_known = codecs.lookup(name).name not in _NOT_FOR_FILES and "0".encode(name)
    except (LookupError, ValueError):
        is_known = False
    if not is_known:
        raise InputError(
            "That encoding is not known. Try `utf-8`, `utf-16` or `cp1252`.", "/encoding"
        )


def _unicode_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    start = data[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    # In UTF-16 without a byte-order mark, every other byte of a digit or a Latin letter is 0.
    if max(even, odd) > len(start) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8" if decodes(data, "utf-8") else None


def _declared_encoding(data: bytes) -> str | None:
    """The CODEPAGE of a PC-Axis file, if it fits."""
    declared = _CODEPAGE.search(data[:4096])
    name = declared[1].decode() if declared else ""
    # The keyword was legible as ASCII, so the file is in no form of Unicode but UTF-8.
    is_code_page = re.match(r"(?i)iso|win|cp|ibm|mac|koi|big|gb|euc|shift|latin|\d", name)
    return name if is_code_page and decodes(data, name) else None
