"""Makes the figure, hands it to the painter of its kind, and saves it."""

import io
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from fertifit.core.notices import Code, Notice
from fertifit.present.charts import by_age, heat_map, parameters, projection, ranked, ratios
from fertifit.present.charts.canvas import PIXELS_PER_INCH, Surface, style
from fertifit.present.charts.fonts import add_fonts
from fertifit_schemas.chart import ChartRequest
from fertifit_schemas.chart_kinds import ChartKind

PAINTERS: dict[ChartKind, Callable[[Surface, ChartRequest], None]] = {
    "rates": by_age.rates,
    "residuals": by_age.residuals,
    "curves": by_age.overlaid,
    "parameters": parameters.over_schedules,
    "ranked": ranked.ranked,
    "heat_map": heat_map.heat_map,
    "regions": projection.regions,
    "births": projection.births,
    "tfr": projection.total_fertility,
    "cohorts": projection.cohorts,
    "ratios": ratios.parity_ratios,
}
# Without dates, the same request gives the same bytes.
_METADATA: dict[str, dict[str, Any]] = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "pdf": {"CreationDate": None},
}
MOST_LETTERS_NAMED = 8
# Matplotlib keeps its settings in one global table.
_one_at_a_time = threading.Lock()


class Chart(Figure):
    """A figure that a notebook shows, once, whether or not pyplot knows of it."""

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close(self)
        shown = {"image/png": {"width": round(self.get_figwidth() * PIXELS_PER_INCH)}}
        return {"image/png": picture_of(self, "png"), "text/plain": repr(self)}, shown


@contextmanager
def _in_our_style() -> Iterator[None]:
    with _one_at_a_time, matplotlib.style.context(["default", style()]), warnings.catch_warnings():
        # A crowded chart keeps fixed margins, and is still worth having.
        warnings.filterwarnings("ignore", "constrained_layout not applied")
        # `_paint` says this once for the chart, where matplotlib would for each letter.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def _paint(surface: Surface, request: ChartRequest, kind: ChartKind) -> list[Notice]:
    PAINTERS[kind](surface, request)
    if not (lacking := sorted(set().union(*map(add_fonts, surface.findobj(Text))))):
        return []
    listed = " ".join(lacking[:MOST_LETTERS_NAMED]) + " ..." * (len(lacking) > MOST_LETTERS_NAMED)
    message = (
        f"No installed font has some letters of the chart ({listed}), so they are drawn as boxes. "
        "Install one that has them, such as Noto Sans for that script, or save the chart as SVG."
    )
    return [Notice(Code.FONT_MISSING, message)]


def painted(
    request: ChartRequest, kind: ChartKind, to_show: bool = False
) -> tuple[Figure, list[Notice]]:
    """A new figure, and any warning. One `to_show` is among pyplot's, if the program uses that."""
    height = request.height or min(max(0.44 * request.width, 270), 310 + 0.1 * request.width)
    size = (request.width / PIXELS_PER_INCH, height / PIXELS_PER_INCH)
    options: dict[str, Any] = {"figsize": size, "dpi": PIXELS_PER_INCH, "layout": "constrained"}
    pyplot = sys.modules.get("matplotlib.pyplot") if to_show else None
    with _in_our_style():
        figure: Figure = pyplot.figure(FigureClass=Chart, **options) if pyplot else Chart(**options)
        notices = _paint(figure, request, kind)
        if to_show:
            # Ticks are made when first drawn, and the caller will draw in another style.
            figure.draw_without_rendering()
    return figure, notices


def paint_on(axes: Axes, request: ChartRequest, kind: ChartKind) -> list[Notice]:
    """On the caller's axes, in the caller's style."""
    # A painter fixes the y axis, which would clip whatever else is drawn against it.
    is_automatic, limits = axes.get_autoscaley_on(), axes.get_ylim()
    notices = _paint(axes, request, kind)
    axes.set_ylim(limits, auto=is_automatic)
    axes.autoscale_view()
    return notices


def picture_of(figure: Figure, image_format: str) -> bytes:
    """The bytes of the figure, as `png`, `svg` or `pdf`."""
    picture = io.BytesIO()
    with _in_our_style():
        metadata = _METADATA.get(image_format)
        figure.savefig(picture, format=image_format, dpi=2 * PIXELS_PER_INCH, metadata=metadata)
    return picture.getvalue()
