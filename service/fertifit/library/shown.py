"""What every result can do: show itself, and turn into frames, files and charts."""

from os import PathLike
from typing import TYPE_CHECKING, Any, ClassVar, Self, overload

from fertifit.core.errors import InputError
from fertifit.data import Result, Table
from fertifit.library import output
from fertifit.library.context import Context
from fertifit.library.errors import in_python, speaking_python
from fertifit.library.frames import Library, frame_of
from fertifit.present import reports
from fertifit.present.tables import outline_of, table_names, table_of
from fertifit_schemas.chart_kinds import ChartKind

if TYPE_CHECKING:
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


class Part(Result):
    """A result, or any part of one, that remembers its call. A fit within a batch is a `Fit`."""

    _context = Context()
    _of_schema: ClassVar[dict[Any, type["Shown"]]] = {}

    def _part(self, table: Table, place: int) -> Result:
        part = self._of_schema.get(table.kind, Part)(table, place)
        part._context = self._context
        return part


class Shown(Part):
    """A result as Python's functions give it. A subclass names the `schema` that it is for."""

    _schema: ClassVar[Any]

    def __init_subclass__(cls, schema: Any = None) -> None:
        if schema:
            cls._schema, cls._of_schema[schema] = schema, cls

    @classmethod
    def model_validate_json(cls, text: str | bytes) -> Self:
        """Load a result that was saved as JSON."""
        return cls.of(cls._schema.model_validate_json(text))

    @classmethod
    def model_validate(cls, fields: Any) -> Self:
        """Load a result from dicts and lists."""
        return cls.of(cls._schema.model_validate(fields))

    def _headline(self) -> str:
        return str(self.schema.__name__)

    def __repr__(self) -> str:
        notices = (notice for notice, _ in reports.notices_of(self))
        codes = list(dict.fromkeys(n.code for n in notices if n.severity == "warning"))
        listed = ", ".join([*codes[:MOST_CODES], *["..."] * (len(codes) > MOST_CODES)])
        warned = f"; {reports.counted(len(codes), 'warning')}: {listed}" if codes else ""
        return f"<{type(self).__name__} {self._headline()}{warned}>"

    __str__ = __repr__

    def _blocks(self) -> list[reports.Block]:
        """Warnings come first, where they cannot be missed, and notes last."""
        notices = [reports.notice_block(*pair) for pair in reports.notices_of(self)]
        readings = self._context.readings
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
        return table_names(outline_of(self))

    def to_frame(self, table: str | None = None, *, library: Library | None = None) -> Any:
        """One table as a data frame, led by your own key columns, with their own types.

        Args:
            table: One of `table_names`, such as `rates` or `summary`; by default the first.
            library: By default that of the frame you gave, or else pandas, or else polars.
        """
        with speaking_python():
            chosen = table_of(outline_of(self), table, names_files=False)
            return frame_of(chosen, self._context.keys, library)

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

    @overload
    def to_html(self, path: None = None) -> str: ...

    @overload
    def to_html(self, path: str | PathLike[str]) -> None: ...

    def to_html(self, path: str | PathLike[str] | None = None) -> str | None:
        """Write a self-contained report with charts and the method, or without a path give it."""
        text = output.to_html(self, path)
        return text if path is None else None

    def plot(self, kind: ChartKind | None = None, **options: Any) -> "Figure":
        """Draw the result, and give its matplotlib figure. The options are those of `plot`."""
        return output.plot(self, kind=kind, **options)
