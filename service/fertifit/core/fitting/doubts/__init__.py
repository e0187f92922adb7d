"""The warnings of a fit."""

from collections.abc import Iterator

from fertifit.core.fitting.doubts.base import Doubt, collect
from fertifit.core.fitting.doubts.data import about_the_data, negative_rates
from fertifit.core.fitting.doubts.errors import about_nulls, about_the_errors, undefined_figures
from fertifit.core.fitting.doubts.optimum import about_identification, about_the_optimum
from fertifit.core.fitting.local import Local
from fertifit.core.fitting.result import Fits

__all__ = ["about", "collect", "negative_rates", "undefined_figures"]


def about(fits: Fits, local: Local) -> Iterator[Doubt]:
    yield from about_the_optimum(fits, local)
    yield from about_identification(fits, local)
    yield from about_the_data(fits, local)
    yield from about_the_errors(fits, local)
    yield from about_nulls(fits)
