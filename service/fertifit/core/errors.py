"""How the core refuses input."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple


class Fault(NamedTuple):
    """One thing wrong with the input: a JSON Pointer to the field, and how to mend it."""

    pointer: str
    detail: str


class InputError(ValueError):
    """Input that cannot be used.

    Attributes:
        detail: What is wrong and how to mend it, in words for a person.
        faults: Each field at fault with its own remedy, for a program to word as it likes.
        pointers: The fields at fault alone, as JSON Pointers such as `/schedule/rows/3`.
    """

    def __init__(self, detail: str, *pointers: str) -> None:
        super().__init__(detail)
        self.detail = detail
        self.faults = tuple(Fault(pointer, detail) for pointer in pointers or ("",))

    @classmethod
    def of(cls, faults: Iterable[Fault]) -> "InputError":
        """Several faults that each have their own remedy. `detail` gives them a line each."""
        faults = tuple(faults)
        error = cls("\n".join(f"{fault.pointer}: {fault.detail}" for fault in faults))
        error.faults = faults
        return error

    @property
    def pointers(self) -> tuple[str, ...]:
        return tuple(fault.pointer for fault in self.faults)

    def under(self, prefix: str) -> "InputError":
        """A copy whose pointers start with `prefix`, as several schedules may share one error."""
        error = InputError(self.detail)
        error.faults = tuple(Fault(prefix + pointer, detail) for pointer, detail in self.faults)
        return error


@contextmanager
def located_at(prefix: str) -> Iterator[None]:
    """Put `prefix` before the pointers of an InputError, as the code inside cannot know it."""
    try:
        yield
    except InputError as error:
        error.faults = tuple(Fault(prefix + pointer, detail) for pointer, detail in error.faults)
        raise
