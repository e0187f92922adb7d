"""Unpacks gzip and zip files, within the limits."""

import io
import shutil
import zipfile
import zlib

from fertifit.core.errors import InputError
from fertifit.tables.formats.measuring import pieces
from fertifit.tables.limits import TableLimits

MOST_MEMBERS = 2000
"""Files in a zip. By judgement: a workbook with hundreds of sheets has fewer."""
_MOST_STREAMS = 10_000
"""Streams joined in one gzip file. By judgement: bgzip makes 2,000 of the largest file allowed."""
_PACKED_PIECE = 16 * 1024
"""Deflate packs up to 1,032 to 1, so a piece unpacks to no more than 17 MB."""
_GZIP = 16 + zlib.MAX_WBITS

_UNPACKING_ERRORS = (
    OSError, EOFError, ValueError, RuntimeError, OverflowError,
    zipfile.BadZipFile, zlib.error,
)  # fmt: skip


def gunzip(data: bytes, most: int) -> bytes:
    """The content of a gzip file. Unpacking stops once it has given more than `most` bytes.

    The `gzip` module reads headers and padding byte by byte, which a file can make take minutes.
    """
    content, stream, streams = io.BytesIO(), zlib.decompressobj(_GZIP), 1
    try:
        for piece in pieces(data, _PACKED_PIECE):
            while piece := piece.lstrip(b"\0") if stream.eof else piece:
                if stream.eof:
                    stream, streams = zlib.decompressobj(_GZIP), streams + 1
                if streams > _MOST_STREAMS:
                    raise _damaged()
                content.write(stream.decompress(piece, most + 1 - content.tell()))
                if content.tell() > most:
                    return content.getvalue()
                piece = stream.unused_data
    except zlib.error:
        raise _damaged() from None
    if not stream.eof:
        raise _damaged()
    return content.getvalue()


def unzip(data: bytes, limits: TableLimits) -> dict[str, bytes]:
    """The content of each file in a zip, by name."""
    # Counted by their signature, since reading a long directory is itself costly.
    if data.count(b"PK\x01\x02") > MOST_MEMBERS:
        raise InputError(f"The zip holds over {MOST_MEMBERS:,} files. Send one table.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            limits.check_unpacked_size(sum(entry.file_size for entry in entries))
            members = {}
            for entry in entries:
                if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise _damaged()
                # Reading stops at the declared size, and a size that lies fails the checksum.
                with archive.open(entry) as member, io.BytesIO() as content:
                    shutil.copyfileobj(member, content)
                    members[entry.filename] = content.getvalue()
            return members
    except InputError:
        raise
    except _UNPACKING_ERRORS:
        raise _damaged() from None


def _damaged() -> InputError:
    return InputError("The file is packed, but damaged, cut short or locked. Save it again.")
