"""All the checks, in the order in which their notices are reported."""

from collections.abc import Iterator

from fertifit.core.fitting.batch_notices import Check
from fertifit.core.fitting.checks.data import about_the_data
from fertifit.core.fitting.checks.intervals import about_nulls, about_the_intervals
from fertifit.core.fitting.checks.optimum import about_the_optimum, about_the_parameters
from fertifit.core.fitting.result import Fits
from fertifit.core.fitting.secondary_optimum import SecondaryOptimum
from fertifit.core.inference import Linearisation
from fertifit.core.schedule import ScheduleBatch


def checks_of(
    fits: Fits,
    given: ScheduleBatch,
    linear: Linearisation,
    secondary: SecondaryOptimum,
    misfit: Check,
) -> Iterator[Check]:
    """The gravest first: a comparison quotes a fit's first objection."""
    yield from about_the_optimum(fits)
    yield from fits.points.method.checks(fits.points)
    yield from about_the_parameters(fits, linear, secondary)
    yield from about_the_data(fits, given)
    yield misfit
    yield from about_the_intervals(fits, given, linear)
    yield from about_nulls(fits, linear)
