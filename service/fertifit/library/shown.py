"""What every result can do: show itself, and turn into frames, files and charts."""

from collections.abc import Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, Self, cast, overload

from pydantic import BaseModel, ConfigDict, PrivateAttr

from fertifit import read as tables
from fertifit.core.errors import InputError
from fertifit.library import output
from fertifit.library.context import Context
from fertifit.library.errors import Fields, in_python, speaking_python
from fertifit.library.frames import Library, frame_of
from fertifit.present import reports
from fertifit_schemas.chart import ChartKind
from fertifit_schemas.common import Notice, Schedule

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_ROWS = 60
"""Of a table in a summary. It is the number that pandas shows."""
MOST_ROWS_IN_A_NOTEBOOK = 12
MOST_CODES = 3


class Summary(str):
    """A report as text, which a console shows without quotes and a notebook as tables."""

    html: str = ""

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return self.html


class Shown(BaseModel):
    """Comes before a response of the schemas among a result's bases."""

    model_config = ConfigDict(defer_build=True)
    _context: Context = PrivateAttr(default_factory=Context)

    def model_post_init(self, context: Any, /) -> None:
        # Without this, pydantic would not go on to the response's own.
        super().model_post_init(context)

    @classmethod
    def of(cls, response: BaseModel) -> Self:
        """The same figures as a result, such as those of a response that was loaded from JSON."""
        return cast(Self, cls.model_construct(response.model_fields_set, **response.__dict__))

    def _completed(self, context: Context) -> Self:
        """Take the call's context, and those of the reader's notices that add something."""
        self._context = context
        own: list[Notice] = self.__dict__["warnings"]
        said = {notice.code for notice in own}
        own[:0] = [notice for notice in context.notices if notice.code not in said]
        return self

    def _headline(self) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        notices = (notice for notice, _ in reports.notices_of(self))
        codes = list(dict.fromkeys(n.code for n in notices if n.severity == "warning"))
        listed = ", ".join([*codes[:MOST_CODES], *["..."] * (len(codes) > MOST_CODES)])
        warned = f"; {reports.counted(len(codes), 'warning')}: {listed}" if codes else ""
        return f"<{type(self).__name__} {self._headline()}{warned}>"

    __str__ = __repr__

    def __eq__(self, other: object) -> bool:
        # A result equals the response that its own JSON loads as.
        mine, theirs = (_response_class(type(each)) for each in (self, other))
        return mine is theirs and self.__dict__ == other.__dict__

    __hash__ = None  # type: ignore[assignment]

    def _blocks(self) -> list[reports.Block]:
        """Warnings come first, where they cannot be missed, and notes last."""
        notices = [reports.notice_block(*pair) for pair in reports.notices_of(self)]
        readings = self._context.readings.values()
        return [
            *(block for block in notices if block.kind == "warning"),
            *reports.blocks_of(self),
            *(reports.Paragraph(f"From {name}:", how, "note") for name, how in readings if how),
            *(block for block in notices if block.kind != "warning"),
        ]

    def summary(self, most_rows: int | None = MOST_ROWS) -> Summary:
        """The warnings, the main figures and the notes, to print or to show in a notebook.

        Args:
            most_rows: A longer table is cut to its first and last rows. None shows them all.
        """
        blocks = self._blocks()
        summary = Summary(reports.as_text(blocks, reword=in_python, most_rows=most_rows))
        summary.html = reports.as_html(blocks, in_python, most_rows)
        return summary

    def _repr_html_(self) -> str:
        return reports.as_html(self._blocks(), in_python, MOST_ROWS_IN_A_NOTEBOOK)

    @property
    def table_names(self) -> list[str]:
        """The tables that `to_frame` and `to_csv` can give, the main one first."""
        return tables.table_names(tables.parts_in(self))

    def to_frame(self, table: str | None = None, *, library: Library | None = None) -> Any:
        """One table as a data frame, led by your own key columns, with their own types.

        Args:
            table: One of `table_names`, such as `rates` or `summary`; by default the first.
            library: By default that of the frame you gave, or else pandas, or else polars.
        """
        with speaking_python():
            chosen = tables.table_of(tables.parts_in(self), table)
            return frame_of(chosen, self._context.origin, library)

    @overload
    def to_csv(
        self, path: None = None, table: str | None = None, *, excel: bool = False
    ) -> str: ...

    @overload
    def to_csv(
        self, path: str | PathLike[str], table: str | None = None, *, excel: bool = False
    ) -> None: ...

    def to_csv(
        self,
        path: str | PathLike[str] | None = None,
        table: str | None = None,
        *,
        excel: bool = False,
    ) -> str | None:
        """Write one table as CSV in UTF-8, or without a path give its text.

        Args:
            path: Where to write.
            table: One of `table_names`; by default the first.
            excel: Start with the mark that makes Excel keep the accents.
        """
        if isinstance(path, str) and path in self.table_names:
            raise InputError(f"The first argument is a path. Give `table={path!r}`.", "/path")
        text = output.to_csv(self, table, path, excel=excel)
        return text if path is None else None

    def to_xlsx(self, path: str | PathLike[str]) -> None:
        """Write a workbook with a sheet for each table, and one on how the result was made."""
        output.to_xlsx(self, path)

    def plot(
        self,
        kind: ChartKind | None = None,
        *,
        ax: "Axes | None" = None,
        title: str | None = None,
        schedule: Schedule | Fields = None,
        width: int = 800,
        height: int | None = None,
        source: str | None = None,
        unit: Literal["per_woman", "per_1000"] = "per_woman",
        highlight: str | Sequence[str] = (),
        indicator: str | None = None,
        scenario: str | None = None,
        path: str | PathLike[str] | None = None,
    ) -> "Figure":
        """Draw the result, and give its matplotlib figure. The arguments are those of `plot`."""
        return output.plot(
            self,
            path,
            ax=ax,
            kind=kind,
            title=title,
            schedule=schedule,
            width=width,
            height=height,
            source=source,
            unit=unit,
            highlight=highlight,
            indicator=indicator,
            scenario=scenario,
        )


def _response_class(kind: type) -> type | None:
    return next(
        (base for base in kind.__mro__ if base.__module__.startswith("fertifit_schemas")), None
    )
