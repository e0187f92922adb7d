"""From a chart request, or any result, to the bytes of a picture."""

import warnings
from collections.abc import Sequence
from dataclasses import asdict
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from fertifit.core.errors import InputError
from fertifit.core.notices import Notice
from fertifit.data import Result
from fertifit.operations.operation import FERTILITY
from fertifit.present.replacing import replacing
from fertifit.present.tables import Results, by_scenario
from fertifit_schemas.chart import ChartRequest
from fertifit_schemas.chart_kinds import KINDS_TAKING, ChartKind
from fertifit_schemas.common import About

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")
CURVES_COMPARED = 4
# The kinds that each source can be drawn as.
_KINDS: dict[str, tuple[ChartKind, ...]] = {
    "curves": ("rates", "residuals", "curves", "parameters"),
    "projection": ("births", "tfr"),
    "cohorts": ("cohorts",),
}
_OF_SEVERAL: tuple[ChartKind, ...] = ("curves", "parameters", "ranked", "heat_map")


class ChartWarning(UserWarning):
    """A chart was drawn, but not as it should be."""


class Picture(NamedTuple):
    """A chart in one format."""

    content: bytes
    figure: "Figure"
    notices: list[Notice]


def chart(request: ChartRequest) -> str:
    """Draw fits, splits, smoothed areas, a census, a projection or completed cohorts, as SVG.

    For PNG or PDF, set the header Accept to `image/png` or `application/pdf`.
    """
    return picture(request, "svg").content.decode()


def picture(request: ChartRequest, image_format: str) -> Picture:
    """The chart as PNG, SVG or PDF. Threads may call this at the same time."""
    from fertifit.present.charts.hover import with_traces
    from fertifit.present.charts.render import painted, picture_of

    figure, notices = painted(request, _kind_of(request))
    content = picture_of(figure, image_format)
    if image_format != "svg":
        return Picture(content, figure, notices)
    # An SVG keeps its text as text, for the viewer's own fonts.
    return Picture(with_traces(content, figure) if request.hover else content, figure, [])


def figure_of(
    request: ChartRequest, axes: "Axes | None" = None, path: str | PathLike[str] | None = None
) -> "Figure":
    """The chart on the caller's axes, or on a new figure, which is written to any `path`."""
    from fertifit.present.charts.render import paint_on, painted

    if axes is not None:
        notices = paint_on(axes, request, _kind_of(request))
        figure = cast("Figure", axes.get_figure(root=True))
    elif path is None:
        figure, notices = painted(request, _kind_of(request), to_show=True)
    else:
        content, figure, notices = picture(request, format_of(path))
        with replacing(path) as file:
            file.write(content)
    for notice in notices:
        warnings.warn(notice.message, ChartWarning, stacklevel=3)
    return figure


def format_of(path: str | PathLike[str]) -> str:
    """The image format that a file's extension names."""
    extension = Path(path).suffix.lower().lstrip(".")
    if extension not in FORMATS:
        raise InputError("End the chart's file name in .png, .svg or .pdf.")
    return extension


def request_for(results: Results, scenario: str | None = None, **options: Any) -> ChartRequest:
    """The usual chart of an operation's result. `options` are fields of the chart request.

    Of a projection's variants, `scenario` names the one to draw alone.
    """
    result: Any = results if isinstance(results, Sequence) else Result.of(results)
    variants: Sequence[Any] = getattr(result, "scenarios", [])
    if scenario is not None:
        names = ", ".join(f"'{each.name}'" for each in variants)
        advice = f"Set `scenario` to one of {names}." if names else "Leave out `scenario`."
        if not (variants := [each for each in variants if each.name == scenario]):
            raise InputError(f"This result has no variant '{scenario}'. {advice}", "/scenario")
    if hasattr(result, "years"):
        projection = Result(result.as_table().changed(trajectories=[[]])).model_dump()
        if scenario is not None:
            projection |= {"scenarios": [variants[0].model_dump()], "main_is_requested": False}
        return ChartRequest(projection=projection, **options)
    if hasattr(result, "regions"):
        name = result.scenario if scenario is None else scenario
        shown = by_scenario(result)[name]
        whole = shown.total.model_dump() | {"observed": list(map(asdict, result.observed))}
        if options.get("kind") == "regions":
            whole |= {"regions": [each.model_dump() for each in shown.regions], "scenario": name}
        scenarios = [{"name": each.name, **each.total.model_dump()} for each in variants]
        return ChartRequest(
            projection=whole | {"scenarios": scenarios, "main_is_requested": shown is result},
            **options,
        )
    if hasattr(result, "cohorts"):
        return ChartRequest(cohorts=result.model_dump()["cohorts"], **options)
    curves = result if isinstance(result, Sequence) else [result]
    if hasattr(result, "ranking"):
        one_only = options.get("kind") in ("rates", "residuals")
        first, *others = result.ranking
        others.sort(key=lambda fit: fit.model != result.best_parametric)
        curves = [first, *others][: 1 if one_only else CURVES_COMPARED]
    elif hasattr(result, "to_check"):
        curves = result.results
        options["kind"] = options.get("kind") or ("parameters" if len(curves) > 1 else None)
    elif hasattr(result, "results"):
        curves = [getattr(i, "fit", getattr(i, "split", i)) for i in result.results if not i.error]
    if not curves:
        raise InputError("No schedule has a result, so there is nothing to draw.")
    given = [curve.model_dump() for curve in curves]
    return ChartRequest.model_validate({"curves": given, **options})


def named_by_file(request: ChartRequest, about: About | None) -> ChartRequest:
    """With the names of the files under its title, if no key or label says whose data they are."""
    from fertifit.present.charts.names import is_named

    files = (each.name for each in (about.inputs if about else ()) if each.argument in FERTILITY)
    # A name without an extension, such as `data frame`, says nothing.
    names = ", ".join(name for name in files if Path(name).suffix)
    if is_named(request) or not names:
        return request
    return request.model_copy(update={"subtitle": f"From {names}"})


def _kind_of(request: ChartRequest) -> ChartKind:
    given = [source for source in _KINDS if getattr(request, source) is not None]
    if len(given) != 1:
        raise InputError(
            "Give one of `curves`, `projection` and `cohorts`.", *(f"/{name}" for name in given)
        )
    kinds = _KINDS[given[0]]
    if request.curves and len(request.curves) > 1:
        kinds = _OF_SEVERAL
    if request.curves and all(curve.ratios for curve in request.curves):
        kinds = ("ratios", "rates") if len(request.curves) == 1 else ("ratios", "curves", "ranked")
    if request.projection and request.projection.years[0].births is None:
        kinds = ("tfr",)
    if request.projection and request.projection.regions:
        kinds = (*kinds, "regions")
    if request.kind is not None and request.kind not in kinds:
        offer = " or ".join(f"`{kind}`" for kind in kinds)
        raise InputError(f"This result can be drawn as {offer}, not as `{request.kind}`.", "/kind")
    if request.schedule is not None and not request.curves:
        raise InputError("A `schedule` is drawn only beside `curves`. Leave it out.", "/schedule")
    kind = request.kind or kinds[0]
    for name, takers in KINDS_TAKING.items():
        if kind not in takers and getattr(request, name) not in (None, [], "per_woman"):
            offer = ", ".join(f"`{taker}`" for taker in takers)
            detail = (
                f"`{name}` goes with these kinds of chart: {offer}. Choose one, or leave it out."
            )
            raise InputError(detail, f"/{name}")
    return kind
