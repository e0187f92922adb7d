"""What stands around a chart: its title and legend above, and its source below.

Each is measured, and wrapped or reflowed until it fits the width, so none is ever cut off.
Lengths are in CSS pixels.
"""

import textwrap
from typing import Any, cast

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text
from matplotlib.transforms import ScaledTranslation, Transform

from fertifit.present.charts.canvas import MUTED, PIXELS_PER_INCH, Legend, Surface, literal
from fertifit.present.charts.fonts import add_fonts
from fertifit_schemas.chart import ChartRequest

MARGIN, GAP = 4, 6
# A legend's mark with the space around it.
MARK = 48
# Whoever views an SVG draws its text in a font of their own, which may run a little wider.
SLACK = 0.96


def finish(
    figure: Surface, request: ChartRequest, title: str | None, legend: Legend, subtitle: str = ""
) -> None:
    """The titles serve unless the request has its own. A figure of our own height grows to fit."""
    subtitle = subtitle if request.subtitle is None else request.subtitle
    title = title if request.title is None else request.title
    if isinstance(figure, Axes):
        return _within(figure, " · ".join(filter(None, [title, subtitle])), legend, request.source)
    room, above, below = SLACK * request.width - 2 * MARGIN, 0.0, 0.0
    if title:
        text = figure.suptitle("", x=0, y=1, ha="left", va="top", fontsize=13, fontweight="bold")
        text.set_transform(_moved(figure, -MARGIN))
        above += MARGIN + _wrapped(text, literal(title), room) + GAP
    if subtitle:
        text = figure.text(0, 1, "", color=MUTED, va="top")
        text.set_transform(_moved(figure, -above))
        above += _wrapped(text, literal(subtitle), room) + GAP
    if legend:
        above += _legend(figure, legend, room, above)
    if request.source:
        text = figure.text(0, 0, "", fontsize=8.5, color=MUTED, va="bottom")
        text.set_transform(_moved(figure, MARGIN))
        below += MARGIN + _wrapped(text, _credit(request.source), room) + GAP
    height = figure.get_figheight() * PIXELS_PER_INCH
    # A height that the caller set gives way only if it would leave the chart no room at all.
    height = max(height, above + below + 120) if request.height else height + above + below
    figure.set_figheight(height / PIXELS_PER_INCH)
    engine = cast(ConstrainedLayoutEngine, figure.get_layout_engine())
    engine.set(rect=(0, below / height, 1, 1 - (above + below) / height))


def _within(axes: Axes, title: str | None, legend: Legend, source: str | None) -> None:
    """The rest of the figure is the caller's."""
    axes.set_title(literal(title or "", 60), parse_math=False)
    if legend:
        marks, names = zip(*legend, strict=True)
        shown = axes.legend(marks, [literal(name, 40) for name in names], fontsize="small")
        for text in shown.get_texts():
            text.set_parse_math(False)
    if source:
        place: dict[str, Any] = {"xycoords": ("axes fraction", axes.xaxis.label), "va": "top"}
        axes.annotate(_credit(source), (0, -0.5), fontsize="small", parse_math=False, **place)


def _credit(source: str) -> str:
    """A line that has a heading of its own, such as `Quelle: Destatis`, keeps it."""
    has_heading = ": " in source[:12]
    return literal(source if has_heading else f"Source: {source}", 500)


def _moved(figure: Figure, up: float) -> Transform:
    """Places on the figure, moved up and in by the margin. They hold at any height."""
    inches = MARGIN / PIXELS_PER_INCH, up / PIXELS_PER_INCH
    return figure.transFigure + ScaledTranslation(*inches, figure.dpi_scale_trans)


def _size(artist: Artist) -> tuple[float, float]:
    box, figure = artist.get_window_extent(), cast(Figure, artist.figure)
    return box.width * PIXELS_PER_INCH / figure.dpi, box.height * PIXELS_PER_INCH / figure.dpi


def _wrapped(text: Text, words: str, room: float) -> float:
    """Give the text these words, on as many lines as it takes, and return its height."""
    text.set(text=words, in_layout=False)
    add_fonts(text)
    letters = len(words)
    while (size := _size(text))[0] > room and letters > 8:
        letters = min(letters - 1, int(letters * room / size[0]) + 1)
        text.set_text(textwrap.fill(words, letters))
    return size[1]


def _legend(figure: Figure, legend: Legend, room: float, down: float) -> float:
    """In as many columns as fit. Returns its height."""
    marks, names = [mark for mark, _ in legend], [literal(name, 120) for _, name in legend]
    columns = len(names)
    while True:
        shown = figure.legend(
            marks,
            names,
            loc="upper left",
            bbox_to_anchor=(0, 1),
            bbox_transform=_moved(figure, -down),
            ncols=columns,
            borderaxespad=0,
            borderpad=0.2,
            columnspacing=1.4,
        )
        shown.set_in_layout(False)
        for text, name in zip(shown.get_texts(), names, strict=True):
            _wrapped(text, name, room - MARK)
        width, height = _size(shown)
        if width <= room or columns == 1:
            return height + GAP / 2
        shown.remove()
        columns = min(columns - 1, int(columns * room / width) + 1)
