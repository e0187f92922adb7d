"""The look that all charts share: colours, type and axes."""

import unicodedata
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from fertifit.core.arrays import Array
from fertifit.present.charts.fonts import FACES, face
from fertifit_schemas.chart import ChartRequest

PIXELS_PER_INCH = 96
INK, MUTED, GREY, GRID = "#1b2733", "#53616f", "#a3adb8", "#e2e7ec"
BLUE, ORANGE, GREEN = "#12609e", "#cf5a12", "#12876a"
# Told apart by colour-blind readers; the dashes serve in black and white.
COLOURS = (BLUE, ORANGE, GREEN, "#9b4f96", "#b58900", "#4fa8dc", "#8a2b2b", "#6b7785")
DASHES: tuple[Any, ...] = ("-", "--", "-.", ":")
BAND: dict[str, Any] = {"alpha": 0.2, "linewidth": 0}

Legend = list[tuple[Any, str]]
Surface = Figure | Axes
"""What a painter draws on: a figure of ours, or the caller's axes."""


@cache
def style() -> dict[str, Any]:
    """Matplotlib's settings for every chart."""
    return {
        # By name, since `sans-serif` is looked up anew whenever a figure is drawn, and the caller
        # draws ours under settings of their own. That follows it for the viewers of an SVG.
        "font.family": [face(), "sans-serif"],
        "font.sans-serif": list(FACES),
        "font.size": 10,
        "text.color": INK,
        # A label such as "$5 to $10" is text, not a formula.
        "text.parse_math": False,
        "svg.fonttype": "none",
        "svg.hashsalt": "fertifit",
        "pdf.fonttype": 42,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.spines.left": False,
        "axes.edgecolor": MUTED,
        "axes.labelcolor": MUTED,
        "axes.grid": True,
        "axes.grid.axis": "y",
        "axes.axisbelow": True,
        "axes.titlelocation": "left",
        "axes.titlesize": 10,
        "axes.titlecolor": MUTED,
        "axes.formatter.useoffset": False,
        "axes.xmargin": 0.02,
        "grid.color": GRID,
        "xtick.color": MUTED,
        "ytick.color": MUTED,
        "ytick.left": False,
        "lines.linewidth": 2,
        "legend.frameon": False,
    }


def literal(text: str, most: int = 200) -> str:
    """A caller's text on one line, without the control characters that SVG cannot hold."""
    shown = "".join(" " if unicodedata.category(c) in ("Cc", "Cn") else c for c in text)
    return shown if len(shown) <= most else shown[: most - 1] + "…"


def column(items: Sequence[Any], name: str) -> Array:
    """One field of every item, with NaN for null, which leaves a gap in a line."""
    return np.array([getattr(item, name) for item in items], dtype=float)


def interval_name(confidence: float | None) -> str:
    """What a legend calls a band, such as `95% interval`."""
    return f"{100 * confidence:g}% interval" if confidence else "Range"


def whole_numbers_along(axes: Axes, pixels: float) -> None:
    """Put ticks at whole ages or years, as many as suit an axis of this length."""
    ticks = MaxNLocator(max(int(pixels // 75), 3), integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
    axes.xaxis.set_major_locator(ticks)


def single_axes(
    figure: Surface,
    request: ChartRequest,
    measure: str,
    along: str,
    panel: tuple[int, int] = (1, 1),
) -> Axes:
    """The axes of a chart. `measure` names the y axis, and `along` the x axis.

    `panel` is their place from 1, and the number of panels that stand one above the other.
    """
    if isinstance(figure, Axes):
        axes, pixels = figure, figure.bbox.width
        axes.set_ylabel(measure)
    else:
        place, panels = panel
        axes = figure.add_subplot(panels, 1, place, sharex=figure.axes[0] if place > 1 else None)
        pixels = request.width
        if place > 1 and request.height is None:
            figure.set_figheight(1.5 * figure.get_figheight())
        axes.set_title(measure)
    axes.set_xlabel(along if panel[0] == panel[1] else "")
    whole_numbers_along(axes, pixels)
    return axes
