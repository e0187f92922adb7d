"""Where a chart's points are and what they say, so that a page can show them under the pointer.

Painters note their traces here. With `hover`, an SVG carries them as JSON in a `metadata` element:

    {"traces": [{"name", "joined", "x": [...], "y": [...], "texts": [...], "picks": [...]}]}

x and y are shares of the picture's width and height, from its top left. `picks` gives each point's
place in the request's `curves` or `regions`, and is null where there is nothing to pick.
"""

import json
from collections.abc import Iterable, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary
from xml.sax.saxutils import escape

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fertifit.core.arrays import Array
from fertifit.present.charts.canvas import literal


class _Trace(NamedTuple):
    name: str
    points: Array
    texts: Iterable[str]
    picks: Sequence[int] | None
    joined: bool


_traces: WeakKeyDictionary[Axes, list[_Trace]] = WeakKeyDictionary()


def trace(
    axes: Axes,
    name: str,
    x: Array,
    y: Array,
    texts: Iterable[str],
    picks: Sequence[int] | None = None,
    joined: bool = True,
) -> None:
    """Note a line, or points that are not `joined`. `texts` are made only if they are wanted."""
    _traces.setdefault(axes, []).append(_Trace(name, np.column_stack([x, y]), texts, picks, joined))


def figure_text(value: float) -> str:
    """Four digits, and whole numbers from a thousand up."""
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e15 else f"{value:#.4g}"


def texts_of(
    places: Iterable[object], values: Array, lower: Array | None = None, upper: Array | None = None
) -> Iterable[str]:
    """Such as `2020: 1.532 (1.498 to 1.567)`."""
    for n, place in enumerate(places):
        text = f"{place}: {figure_text(values[n])}"
        if lower is not None and upper is not None and upper[n] > lower[n]:
            text += f" ({figure_text(lower[n])} to {figure_text(upper[n])})"
        yield text


def with_traces(svg: bytes, figure: Figure) -> bytes:
    """The SVG of a figure that has just been drawn, with its traces."""
    traces = []
    for axes in figure.axes:
        to_shares = axes.transData + figure.transFigure.inverted()
        for name, points, texts, picks, joined in _traces.pop(axes, ()):
            x, y = to_shares.transform(points).T
            kept = np.flatnonzero(np.isfinite(x + y)).tolist()
            said = list(texts)
            traces.append(
                {
                    "name": literal(name),
                    "joined": joined,
                    "x": x[kept].round(4).tolist(),
                    "y": (1 - y[kept]).round(4).tolist(),
                    "texts": [literal(said[n]) for n in kept],
                    "picks": picks and [picks[n] for n in kept],
                }
            )
    data = escape(json.dumps({"traces": [t for t in traces if t["x"]]}, separators=(",", ":")))
    head, end, tail = svg.rpartition(b"</svg>")
    return head + f'<metadata id="hover">{data}</metadata>\n'.encode() + end + tail
