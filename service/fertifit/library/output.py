"""Results as tables, reports and charts."""

import io
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from pydantic import BaseModel, ValidationError

from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.data import Result, warnings_of
from fertifit.library.context import context_of
from fertifit.library.errors import REMEDIES, Fields, speaking_python
from fertifit.operations.wording import refusal
from fertifit.present import charts, workbooks
from fertifit.present.csv_text import write_csv
from fertifit.present.replacing import replacing
from fertifit.present.tables import Results, outline_of, table_of
from fertifit.read import plain_value
from fertifit_schemas.chart import ChartRequest
from fertifit_schemas.chart_kinds import ChartKind
from fertifit_schemas.common import Schedule
from fertifit_schemas.evaluate import EvaluateResponse
from fertifit_schemas.split import SplitResponse

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


# Their results do not repeat the observed rates.
_WITHOUT_DATA = (SplitResponse, EvaluateResponse)


def to_csv(
    response: Results,
    table: str | PathLike[str] | None = None,
    path: str | PathLike[str] | None = None,
    *,
    excel: bool = False,
) -> str:
    """Give one table of a result as CSV text, and write it to any path.

    Args:
        response: The result of any function here, or a list of results of one kind.
        table: The table's name, such as `parameters` or `warnings`; by default the main one.
            A path in its place, such as `rates.csv`, is taken for `path`.
        path: Where to write, in UTF-8.
        excel: Start with the mark that makes Excel keep the accents.

    Example:
        >>> import fertifit
        >>> result = fertifit.fit("examples/five_year.csv", model="hadwiger")
        >>> text = fertifit.to_csv(result, "parameters", "parameters.csv")
        >>> import csv
        >>> [row["name"] for row in csv.DictReader(text.splitlines())]
        ['a', 'b', 'c']
    """
    # No table's name has a point or a slash.
    if table is not None and not str(table).isidentifier():
        table, path = path, table
    file = io.BytesIO()
    with speaking_python():
        chosen = table_of(outline_of(response), None if table is None else str(table))
    write_csv(file, chosen, excel=excel)
    if path is not None:
        _write(file.getvalue(), path, response)
    return file.getvalue().decode()


def to_xlsx(response: Results, path: str | PathLike[str] | None = None) -> bytes:
    """Give a result as the bytes of a workbook, and write them to any path.

    Args:
        response: The result of any function here, or a list of results of one kind.
        path: Where to write.

    Example:
        >>> import fertifit
        >>> result = fertifit.fit("examples/five_year.csv", model="hadwiger")
        >>> workbook = fertifit.to_xlsx(result, "fit.xlsx")
    """
    context = context_of(response)
    read = [Notice(Code.TABLE_READ, how) for _, how in context.readings if how]
    notices = [*warnings_of(read), *context.notices]
    with speaking_python():
        workbook = workbooks.to_xlsx(response, notices, context.about)
    if path is not None:
        _write(workbook, path, response)
    return workbook


def to_html(response: Result | BaseModel, path: str | PathLike[str] | None = None) -> str:
    """Give a result as a self-contained HTML report, and write it to any path.

    It has the warnings, the main figures, charts, the method with its sources, and `about`.

    Args:
        response: The result of any function here.
        path: Where to write, in UTF-8.

    Example:
        >>> import fertifit
        >>> result = fertifit.fit("examples/five_year.csv", model="hadwiger")
        >>> report = fertifit.to_html(result, "fit.html")
    """
    from fertifit.present import html_report

    if not isinstance(response, Result | BaseModel):
        detail = "A report is of one result. For many schedules, give that of `fertifit.fit_batch`."
        raise InputError(detail, "/response")
    context = context_of(response)
    text = html_report.to_html(
        Result.of(response), context.notices, context.about, context.schedule
    )
    if path is not None:
        _write(text.encode(), path, response)
    return text


def _write(content: bytes, path: str | PathLike[str], response: Results) -> None:
    target, inputs = Path(path).expanduser(), map(Path, context_of(response).files)
    if target.exists() and any(file.exists() and file.samefile(target) for file in inputs):
        raise InputError(f"'{path}' is an input of this result. Write to another file.", "/path")
    with replacing(target, response) as file:
        file.write(content)


def plot(
    result: Results,
    path: str | PathLike[str] | None = None,
    *,
    kind: ChartKind | None = None,
    schedule: Schedule | Fields = None,
    title: str | None = None,
    subtitle: str | None = None,
    width: int = 800,
    height: int | None = None,
    source: str | None = None,
    unit: Literal["per_woman", "per_1000"] = "per_woman",
    highlight: str | Sequence[str] = (),
    indicator: str | None = None,
    scenario: str | None = None,
    ax: "Axes | None" = None,
) -> "Figure":
    """Draw a result, and give its matplotlib figure.

    Args:
        result: The result of a function such as `fit`, `smooth` or `project_births`, or a list
            of fits.
        path: Also write it here. The extension gives the format: .png, .svg or .pdf.
        kind: Of one curve: `rates` (the default) or `residuals`. Of several: `curves` overlaid (the
            default), their `parameters` over time, areas `ranked`, or a `heat_map` of age by year.
            Of a projection: `births` (the default) or `tfr`, and of regions `regions` too.
            Of a census: `ratios` (the default), `rates` of one area, or `curves` or `ranked`.
        schedule: Observed rates, for a curve or a split that has none of its own.
        title: The chart's title; by default the label. Empty for none.
        subtitle: A line under the title. By default the file's name, if no label names the data.
        width: The chart's width, in CSS pixels.
        height: The height in CSS pixels. By default it suits the chart.
        source: A line under the chart that credits the data.
        unit: The unit in which rates by age are drawn.
        highlight: The lines or areas to show in colour among the rest, by name. By default up to
            eight are all named, and of more the highest and the lowest.
        indicator: What `ranked` ranks by, or the one panel of `parameters`: `tfr`, `mean_age` or a
            parameter's name.
        scenario: The one variant of a projection to draw. By default all are drawn, but `regions`
            shows only the result's own `scenario`.
        ax: Draw on these axes of a figure of yours, which then sets the size and the style.

    Example:
        >>> import fertifit
        >>> result = fertifit.fit("examples/five_year.csv", model="hadwiger")
        >>> figure = fertifit.plot(result, "residuals.svg", kind="residuals")
    """
    if (
        schedule is None
        and path is None
        and isinstance(result, Result)
        and result.schema in _WITHOUT_DATA
    ):
        schedule = context_of(result).schedule  # type: ignore[assignment]
    with speaking_python():
        if ax is not None and path is not None:
            raise InputError("Give `ax` or a path. Save a figure of yours with `savefig`.", "/ax")
        try:
            request = charts.request_for(
                result,
                kind=kind,
                schedule=plain_value(schedule),
                title=title,
                subtitle=subtitle,
                width=plain_value(width),
                height=plain_value(height),
                source=source,
                unit=unit,
                highlight=[highlight] if isinstance(highlight, str) else list(highlight),
                indicator=indicator,
                scenario=scenario,
            )
        except ValidationError as error:
            raise refusal(ChartRequest, error, REMEDIES) from None
        if subtitle is None and title is None:
            about = getattr(result, "about", None) or context_of(result).about
            request = charts.named_by_file(request, about)
        return charts.figure_of(request, ax, path)
