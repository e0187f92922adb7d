"""Which of many lines get a colour and a name. The others are drawn in grey behind them."""

from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from fertifit.core.arrays import Array
from fertifit.core.errors import InputError
from fertifit.present.charts.canvas import COLOURS, DASHES, GREY, Legend
from fertifit_schemas.chart import ChartRequest

Styles = dict[int, dict[str, Any]]
"""By the place of each line that stands out, its `color`, `linestyle` and `label`."""


def _parts(name: str) -> frozenset[str]:
    return frozenset(part.strip() for part in name.casefold().split(","))


def _first(name: str) -> str:
    return name.casefold().partition(",")[0].strip()


def highlighted(names: Sequence[str], request: ChartRequest) -> dict[int, str]:
    """By place, each name that the request highlights, and what a legend is to call it.

    Names match by their parts between commas, so `Coast` and `Coast, 2020` find each other.
    """
    parts = list(map(_parts, names))
    found: dict[int, str] = {}
    for number, wanted in enumerate(request.highlight):
        own = _parts(wanted)
        tests = (own.__eq__, own.issubset, own.issuperset)
        matches = ([n for n, each in enumerate(parts) if test(each)] for test in tests)
        if not (places := next(filter(None, matches), [])):
            near = get_close_matches(wanted, names, 3, 0.4) or names[:3]
            offer = ", ".join(f"'{name}'" for name in near)
            detail = f"No line is called '{wanted}'. Set `highlight` to a name such as {offer}."
            raise InputError(detail, f"/highlight/{number}")
        # An area comes first in a name, so the year of `0180, 1980` is not the area `1980`.
        places = [n for n in places if _first(names[n]) == _first(wanted)] or places
        found |= {place: wanted if len(places) > 1 else names[place] for place in places}
    return found


def styles_of(names: Sequence[str], levels: Array, request: ChartRequest) -> Styles:
    """Those highlighted; or else all, if they can be told apart; or else the two extremes."""
    labels = highlighted(names, request)
    kinds = [list(dict.fromkeys(labels.values())).index(label) for label in labels.values()]
    if not labels:
        places = list(range(len(names)))
        if len(names) > len(COLOURS):
            is_known = np.isfinite(levels).any()
            places = [int(np.nanargmax(levels)), int(np.nanargmin(levels))] if is_known else []
        labels = {place: names[place] for place in places}
        kinds = list(range(len(labels)))
    return {
        place: {"color": COLOURS[n], "linestyle": DASHES[n % len(DASHES)], "label": label}
        for n, (place, label) in zip(kinds, labels.items(), strict=True)
    }


def draw_others(axes: Axes, paths: Sequence[Array], styles: Styles) -> None:
    """The lines that do not stand out. Each path is (points, 2)."""
    others = [path for place, path in enumerate(paths) if place not in styles]
    if not others:
        return
    alpha = max(0.25, min(0.9, 40 / len(others)))
    axes.add_collection(LineCollection(others, colors=GREY, linewidths=0.9, alpha=alpha, zorder=1))
    if lone := [path[0] for path in others if len(path) == 1]:
        axes.plot(*np.transpose(lone), ".", color=GREY, zorder=1)
    axes.autoscale_view()


def legend_of(names: Sequence[str], styles: Styles, marker: str = "") -> Legend:
    """An entry for each line that stands out, and one for the rest. With a `marker`, of points."""

    def mark(**style: Any) -> Line2D:
        if marker:
            style.update(marker=marker, linestyle="")
        return Line2D([], [], **style)

    distinct = {style["color"]: style for style in styles.values()}.values()
    legend: Legend = [(mark(**style), style["label"]) for style in distinct]
    if others := len(names) - len(styles):
        legend.append((mark(color=GREY, linewidth=1), f"{others:,} other{'s' * (others > 1)}"))
    return legend
