"""How the core refuses input and voices doubts."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple


class Notice(NamedTuple):
    """A doubt about a result. The message says what to do next."""

    code: str
    message: str


class InputError(ValueError):
    """Input that cannot be used. `detail` gives the remedy, `pointers` the fields at fault."""

    def __init__(self, detail: str, *pointers: str) -> None:
        super().__init__(detail)
        self.detail = detail
        self.pointers = pointers or ("",)


@contextmanager
def located_at(prefix: str) -> Iterator[None]:
    """Put `prefix` before the pointers of an InputError, as the code inside cannot know it."""
    try:
        yield
    except InputError as error:
        error.pointers = tuple(prefix + pointer for pointer in error.pointers)
        raise
