"""The charts of the page, of --plot and of `fertifit.plot`. Matplotlib loads on first use."""

from fertifit.present.charts.draw import (
    ChartWarning,
    chart,
    figure_of,
    named_by_file,
    picture,
    request_for,
)

__all__ = ["ChartWarning", "chart", "figure_of", "named_by_file", "picture", "request_for"]
