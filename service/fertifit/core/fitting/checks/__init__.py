"""The warnings of a fit."""

from collections.abc import Iterator

from fertifit.core.fitting.checks.base import Doubt, collect
from fertifit.core.fitting.checks.data import about_the_data, negative_rates
from fertifit.core.fitting.checks.errors import about_nulls, about_the_errors, undefined_figures
from fertifit.core.fitting.checks.optimum import about_identification, about_the_optimum
from fertifit.core.fitting.local import Linearisation
from fertifit.core.fitting.result import Fits

__all__ = ["about", "collect", "negative_rates", "undefined_figures"]


def about(fits: Fits, linear: Linearisation) -> Iterator[Doubt]:
    yield from about_the_optimum(fits, linear)
    yield from about_identification(fits, linear)
    yield from about_the_data(fits, linear)
    yield from about_the_errors(fits, linear)
    yield from about_nulls(fits)
