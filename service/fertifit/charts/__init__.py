"""The charts of the page, of --plot and of `fertifit.plot`. Matplotlib loads on first use."""

from fertifit.charts.draw import (
    ChartWarning,
    Result,
    chart,
    draw,
    figure_of,
    picture,
    request_for,
    save,
)

__all__ = ["ChartWarning", "Result", "chart", "draw", "figure_of", "picture", "request_for", "save"]
