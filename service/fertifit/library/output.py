"""Results as tables and charts."""

from os import PathLike

from pydantic import ValidationError

from fertifit import charts, tables
from fertifit.charts import Result
from fertifit.library.keywords import Fields
from fertifit.operations.wording import refusal
from fertifit_schemas.chart import ChartKind, ChartRequest
from fertifit_schemas.common import Schedule


def to_csv(response: Result, table: str | None = None) -> str:
    """Give one table of a result as CSV text.

    Args:
        response: The result of any function here, or a list of results of one kind.
        table: The table's name, such as `parameters` or `warnings`; by default the main one.

    Example:
        >>> import fertifit
        >>> (schedule,) = fertifit.read_table("examples/five_year.csv").schedules
        >>> result = fertifit.fit(schedule=schedule, model="hadwiger")
        >>> import csv
        >>> lines = fertifit.to_csv(result, "parameters").splitlines()
        >>> [row["name"] for row in csv.DictReader(lines)]
        ['a', 'b', 'c']
    """
    return tables.to_csv(response, table)


def to_xlsx(response: Result) -> bytes:
    """Give a result as the bytes of a workbook, with a sheet for each of its tables.

    Args:
        response: The result of any function here, or a list of results of one kind.

    Example:
        >>> import fertifit
        >>> (schedule,) = fertifit.read_table("examples/five_year.csv").schedules
        >>> result = fertifit.fit(schedule=schedule, model="hadwiger")
        >>> with open("fit.xlsx", "wb") as file:
        ...     size = file.write(fertifit.to_xlsx(result))
    """
    return tables.to_xlsx(response)


def plot(
    result: Result,
    path: str | PathLike[str],
    *,
    kind: ChartKind | None = None,
    schedule: Schedule | Fields = None,
    title: str | None = None,
    width: int = 800,
    height: int | None = None,
) -> None:
    """Draw a result into a file.

    Args:
        result: A fit, batch, comparison, curve, split, projection or completion, or a list of fits.
        path: Where to write. Its extension gives the format: .png, .svg or .pdf.
        kind: Of one curve: `rates` (the default) or `residuals`. Of several: `curves` overlaid (the
            default), or their `parameters` over time. Of a projection: `births` (the default) or
            `tfr`. Of cohorts: `cohorts`.
        schedule: Observed rates, for a curve or a split that has none of its own.
        title: The chart's title; by default the label. Empty for none.
        width: The chart's width, in CSS pixels.
        height: The height in CSS pixels. By default it suits the chart.

    Example:
        >>> import fertifit
        >>> (schedule,) = fertifit.read_table("examples/five_year.csv").schedules
        >>> result = fertifit.fit(schedule=schedule, model="hadwiger")
        >>> fertifit.plot(result, "residuals.svg", kind="residuals")
    """
    try:
        charts.save(
            result, path, kind=kind, schedule=schedule, title=title, width=width, height=height
        )
    except ValidationError as error:
        raise refusal(ChartRequest, error) from None
