"""Lets whoever started a long computation stop it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_check: ContextVar[Callable[[], None] | None] = ContextVar("check", default=None)


def checkpoint() -> None:
    """Give the watcher a chance to raise. Every long loop calls this."""
    if (check := _check.get()) is not None:
        check()


@contextmanager
def watched_by(check: Callable[[], None]) -> Iterator[None]:
    """Call `check` at every checkpoint inside the block; it stops the work by raising."""
    token = _check.set(check)
    try:
        yield
    finally:
        _check.reset(token)
