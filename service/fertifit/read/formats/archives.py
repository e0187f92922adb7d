"""Unpacks gzip and zip files, within the limits."""

import io
import shutil
import zipfile
import zlib

from zlib_ng import gzip_ng, zlib_ng

from fertifit.core.errors import InputError
from fertifit.core.interrupt import checkpoint
from fertifit.read.formats.grid import refusing_on
from fertifit.tables import MEGABYTE, TableLimits

MOST_MEMBERS = 2000
"""Files in a zip. By judgement: a workbook with hundreds of sheets has fewer."""

_refusing_damage = refusing_on(
    (OSError, EOFError, ValueError, RuntimeError, OverflowError,
     zipfile.BadZipFile, zlib.error, zlib_ng.error),
    "The file is packed, but damaged, cut short or locked. Save it again.",
)  # fmt: skip


@_refusing_damage
def gunzip(data: bytes, most: int) -> bytes:
    """The content of a gzip file. Unpacking stops once it has given more than `most` bytes.

    Python's own `gzip` reads headers and padding byte by byte, which a file can make take seconds.
    """
    if not data:
        raise EOFError
    content = io.BytesIO()
    with gzip_ng.open(io.BytesIO(data)) as file:  # type: ignore[no-untyped-call]
        while content.write(file.read(min(MEGABYTE, most + 1 - content.tell()))):
            checkpoint()
    return content.getvalue()


@_refusing_damage
def unzip(data: bytes, limits: TableLimits) -> dict[str, bytes]:
    """The content of each file in a zip, by name."""
    # Counted by their signature, since reading a long directory is itself costly.
    if data.count(b"PK\x01\x02") > MOST_MEMBERS:
        raise InputError(f"The zip holds over {MOST_MEMBERS:,} files. Send one table.")
    members = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked_size(sum(entry.file_size for entry in archive.infolist()))
        for entry in archive.infolist():
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            # Reading stops at the declared size, and a size that lies fails the checksum.
            with archive.open(entry) as member, io.BytesIO() as content:
                shutil.copyfileobj(member, content)
                members[entry.filename] = content.getvalue()
    return members
