"""From bytes to text."""

import codecs
import io
import re

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.core.notices import Code
from fertifit.read.formats.grid import tidied
from fertifit.read.report import Report
from fertifit.tables import MEGABYTE

_UNICODE = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
# A table has few words, so each further candidate would take some tables from the right one.
_CODE_PAGES = (
    "cp1252", "cp1250", "iso8859-2", "cp1257", "iso8859-13", "cp1254", "cp850", "mac-roman",
    "cp1251", "koi8-r", "cp866", "cp1253", "iso8859-7", "cp1255", "cp1256", "cp874",
    "cp932", "euc_jis_2004", "cp949", "gb18030", "big5hkscs",
)  # fmt: skip
_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
# Python counts these as text encodings, but no table is saved in them.
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7", "undefined")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b\x80-\x9f]")
# A keyword that is legible as ASCII can name only a code page, if the file is not in UTF-8.
_CODEPAGE = re.compile(
    rb'(?i)\bCODEPAGE\s*=\s*"\s*((?:iso|win|cp|ibm|mac|koi|big|gb|euc|shift|latin|\d)[\w-]{0,20})'
)
# What is left of Western dashes and quotation marks that were once read as Latin-1.
_WESTERN_SIGNS = {code: bytes([code]).decode("cp1252", "ignore") for code in range(0x80, 0xA0)}
# In these the same codes are left of other letters, and show that the encoding is the wrong one.
_NOT_WESTERN = ("iso8859-2", "iso8859-5", "iso8859-7", "iso8859-13")
# A table copied from Markdown may bring its code fence along.
_FENCE = re.compile(r"(?m)^ *```\w*$")
_START_BYTES = 400_000


def encoding_of(data: bytes, given: str | None) -> tuple[str, Report]:
    """The encoding that is given, evident, declared or guessed, and a notice if it is a guess."""
    if given:
        return _known(given), Report()
    name = _detected(data)
    # Editors save a PC-Axis file as Unicode, and leave its CODEPAGE as it was.
    if name in _UNICODE:
        return name.removesuffix("-sig"), Report()
    if declared := _CODEPAGE.search(data[:4096]):
        return _known(declared[1].decode()), Report()
    return name, Report.of(
        Code.ENCODING_GUESSED,
        f"The file is not in Unicode and was read as {name}. That affects no figure, but if "
        "letters in the labels look wrong, set `encoding`.",
    )


def _detected(data: bytes) -> str:
    # Plain ASCII leaves nothing to detect, and chardet takes a tenth of a second to load.
    if data.isascii() and b"\0" not in data:
        return "utf-8"
    import chardet

    # Lines that differ only in their digits are shown once, or they would drown the few words.
    words = b"".join(dict.fromkeys(io.BytesIO(data.translate(_AS_ZEROS))))
    found = chardet.detect(
        words, max_bytes=len(words), include_encodings=_UNICODE + _CODE_PAGES, compat_names=False
    )
    # It names none for what is not text, which `decode` then refuses.
    return found["encoding"] or "utf-8"


def start_of(data: bytes, encoding: str) -> str:
    """The first lines of the text, from which its format and its delimiter are told."""
    return _plain_lines(tidied(data[:_START_BYTES].decode(encoding, "ignore")))


def decode(data: bytes, encoding: str) -> str:
    """The whole text, tidied. It is done in pieces, so that other threads get their turn."""
    file = io.TextIOWrapper(io.BytesIO(data), encoding, newline="\n")
    signs = {} if codecs.lookup(encoding).name in _NOT_WESTERN else _WESTERN_SIGNS
    parts = []
    try:
        # Cut after a line, which keeps an accent with its letter.
        while part := file.read(MEGABYTE) + file.readline(MEGABYTE):
            checkpoint()
            has_signs = not part.isascii() and re.search("[\x80-\x9f]", part)
            parts.append(tidied(part.translate(signs) if has_signs else part))
    except UnicodeError:
        raise InputError(
            f"The file is not plain text in {encoding}. Set `encoding`, or save it as UTF-8.",
            "/encoding",
        ) from None
    text = "".join(parts).rstrip("\x00\x1a")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"Line {line} holds a control character, so the file is not plain text in {encoding}. "
            "Send CSV, xlsx, JSON-stat or PC-Axis; if it is text, remove the character or set "
            "`encoding`.",
            "/encoding",
        )
    return _plain_lines(text)


def _plain_lines(text: str) -> str:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return _FENCE.sub("", text) if "```" in text else text


def _known(name: str) -> str:
    try:
        is_known = codecs.lookup(name).name not in _NOT_FOR_FILES and "0".encode(name)
    except (LookupError, ValueError):
        is_known = False
    if not is_known:
        raise InputError(
            f"The encoding {name!r} is not known. Set `encoding` to one such as `utf-8`, `utf-16` "
            "or `cp1252`.",
            "/encoding",
        )
    return name
