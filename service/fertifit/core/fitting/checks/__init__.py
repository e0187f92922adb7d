"""The checks on a fit: of its optimum, of how it sits on the data, and of its intervals."""

from fertifit.core.fitting.checks.data import negative_rates, stops_short
from fertifit.core.fitting.checks.intervals import undefined_figures
from fertifit.core.fitting.checks.misfit import about_the_shape
from fertifit.core.fitting.checks.order import checks_of

__all__ = ["about_the_shape", "checks_of", "negative_rates", "stops_short", "undefined_figures"]
