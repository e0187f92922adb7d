"""Unpacks gzip and zip files, within the limits."""

import gzip
import io
import zipfile
import zlib

from fertifit.core.errors import InputError
from fertifit.tables.limits import TableLimits

MOST_MEMBERS = 2000
"""Files in a zip. By judgement: a workbook with hundreds of sheets has fewer."""

_UNPACKING_ERRORS = (
    OSError, EOFError, ValueError, RuntimeError, OverflowError,
    zipfile.BadZipFile, zlib.error,
)  # fmt: skip


def gunzip(data: bytes, limits: TableLimits) -> bytes:
    """The content of a gzip file."""
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            unpacked = file.read(limits.unpacked_size + 1)
    except _UNPACKING_ERRORS:
        raise _damaged() from None
    limits.check_unpacked_size(len(unpacked))
    return unpacked


def unzip(data: bytes, limits: TableLimits) -> dict[str, bytes]:
    """The content of each file in a zip, by name."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            if len(entries) > MOST_MEMBERS:
                raise InputError(f"The zip holds over {MOST_MEMBERS:,} files. Send one table.")
            limits.check_unpacked_size(sum(entry.file_size for entry in entries))
            members = {}
            for entry in entries:
                if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise _damaged()
                # Reading stops at the declared size, and a size that lies fails the checksum.
                with archive.open(entry) as member:
                    members[entry.filename] = member.read(entry.file_size + 1)
            return members
    except InputError:
        raise
    except _UNPACKING_ERRORS:
        raise _damaged() from None


def _damaged() -> InputError:
    return InputError("The file is packed, but damaged, cut short or locked. Save it again.")
