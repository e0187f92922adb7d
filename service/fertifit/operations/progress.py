"""Lets whoever started long work see how far it has come."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_watcher: ContextVar[Callable[[float], None]] = ContextVar("progress", default=lambda _: None)


def report_progress(share: float) -> None:
    """The share of the work that is done, from 0 to 1."""
    _watcher.get()(share)


@contextmanager
def progress_to(watcher: Callable[[float], None]) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
