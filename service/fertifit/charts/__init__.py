"""The charts of the page, of --plot and of `fertifit.plot`. Matplotlib loads on first use."""

from fertifit.charts.draw import Result, chart, draw, figure_of, request_for, save

__all__ = ["Result", "chart", "draw", "figure_of", "request_for", "save"]
