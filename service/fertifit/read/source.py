"""A table on its way to the reader."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from fertifit.core.errors import InputError
from fertifit.read.formats import Grid
from fertifit.read.reader import DEFAULT_LIMITS, read_table
from fertifit.tables import TableLimits
from fertifit_schemas.read_table import ReadOptions, ReadTableResponse


@dataclass(frozen=True, eq=False)
class Source:
    """A file, a frame or some arrays.

    Attributes:
        content: A file's bytes, cells, or the reader's answer if it was read before.
        name: What messages and workbooks call it.
        options: Those of the reader that the form of the data settles.
    """

    content: bytes | Grid | ReadTableResponse
    name: str
    options: Mapping[str, Any] = field(default_factory=dict)

    def read(
        self,
        options: ReadOptions,
        beside: Mapping[str, "Source"],
        limits: TableLimits = DEFAULT_LIMITS,
    ) -> ReadTableResponse:
        """The reader's answer. `beside` has any `exposure`, `recode` and `layout`."""
        others = {name: each.cells() for name, each in beside.items()}
        options = options.model_copy(update=self.options)
        return read_table(self.cells(), options, limits=limits, **others)

    def cells(self) -> bytes | Grid:
        if isinstance(self.content, ReadTableResponse):
            raise InputError("A table was read already. Give its file or its frame.")
        return self.content
