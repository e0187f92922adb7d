"""What a result remembers of its call. It is no part of the result's JSON, or of its equality."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fertifit.library.frames import FrameOrigin
from fertifit_schemas.common import Notice, Schedule


@dataclass(frozen=True)
class Context:
    """Empty for a result that was loaded from JSON.

    Attributes:
        options: The request's fields and the reader's options that were set, but for the data.
        readings: For each argument that was a table, its source and how it was read.
        notices: What the reader said of those tables.
        origin: Of the caller's frame, if there was one.
        schedule: The observed rates, for the chart of a result that does not repeat them.
    """

    options: Mapping[str, Any] = field(default_factory=dict)
    readings: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    notices: Sequence[Notice] = ()
    origin: FrameOrigin | None = None
    schedule: Schedule | None = None


def context_of(result: object) -> Context:
    """The context of any response, or of the first of several."""
    first = result[0] if isinstance(result, list | tuple) and result else result
    return getattr(first, "_context", None) or Context()
