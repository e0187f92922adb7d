"""The one way in which a file is written: whole, or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from secrets import token_hex
from typing import IO

from fertifit.core.errors import InputError


@contextmanager
def replacing(path: str | os.PathLike[str], result: object = None) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` once the block has ended without an error.

    A link keeps pointing at it, and it keeps the permissions of the file before it. A pipe or a
    device has nothing to lose, and is written as it is.

    Raises:
        InputError: If the file is there, and `result` is a batch in which every schedule failed.
    """
    path = Path(path).expanduser()
    try:
        if is_stream(path):
            # Appending respects the shell's `>>`.
            with path.open("ab") as stream:
                yield stream
            return
        if path.exists() and _has_only_failures(result):
            raise InputError(
                f"No schedule has a result, so '{path}' was left as it was. To save the reasons, "
                "name a new file."
            )
        with _beside(Path(os.path.realpath(path))) as file:
            yield file
    except OSError as error:
        # The caller knows nothing of the file beside theirs, and a failed write names none.
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None


def is_stream(path: Path) -> bool:
    """Whether it is a pipe, a device or the like, which is written in place."""
    return path.exists() and (not path.is_file() or _is_descriptor(path))


@contextmanager
def _beside(target: Path) -> Iterator[IO[bytes]]:
    # Hidden, and with an ending of its own, so that one left by a power cut passes for no result.
    draft = target.with_name(f".{target.name[:40]}.{token_hex(4)}.part")
    try:
        with draft.open("xb") as file:
            with suppress(FileNotFoundError):
                _copy_rights(target, draft)
            yield file
            file.flush()
            # A network drive may report only now that it is full.
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _copy_rights(target: Path, draft: Path) -> None:
    # Renaming would get round the protection of a file that is read-only.
    os.close(os.open(target, os.O_WRONLY))
    old = target.stat()
    # Only root may give a file away, Windows has no such owners, and some drives have no modes.
    with suppress(OSError, AttributeError):
        os.chown(draft, -1, old.st_gid)
        os.chown(draft, old.st_uid, -1)
    with suppress(PermissionError):
        shutil.copystat(target, draft)


def _is_descriptor(path: Path) -> bool:
    """Whether it names a file that is already open, as `/dev/stdout` does after `> file`."""
    folder = path.parent.resolve()
    if folder.match("/dev/fd") or folder.match("/proc/*/fd"):
        return True
    return path.is_symlink() and _is_descriptor(folder / path.readlink())


def _has_only_failures(result: object) -> bool:
    items = getattr(result, "results", ())
    return bool(items) and all(getattr(item, "error", None) for item in items)
