"""The prior of an area that resembles a schedule of the caller's, such as the nation's.

The area's log rates are normal around the standard's posterior mode, with the standard's own
posterior covariance plus d times that between all real schedules. The distance d is not known, so
there is a component for each of several, and the general prior for an area that is unrelated.
The constants were chosen on the simulations of `benchmarks.small_areas`.
"""

from fertifit.core.arrays import Array
from fertifit.core.prior.grid import kernel, shapes_of
from fertifit.core.prior.mixture import GaussianMixture
from fertifit.core.prior.posterior import Observations, update
from fertifit.core.prior.store import general_prior, learned_shapes
from fertifit.core.schedule import Schedule, ScheduleBatch

# How far areas stray from their centre, as shares of the variance between all real schedules.
DISTANCES = (0.001, 0.008, 0.04, 0.2)
# The chance that the centre says nothing of an area.
UNRELATED = 0.05


def departures(distance: float) -> Array:
    """Areas differ from their centre in the ways that countries differ from each other."""
    return distance * (learned_shapes().overall[1] + 0.15**2 * kernel(5))


def centred_prior(standard: Schedule) -> GaussianMixture:
    """A standard in groups, with gaps or with noise is uncertain, which is allowed for."""
    batch = ScheduleBatch.of([standard])
    approximation = update(general_prior(), batch.groups, batch.rates, batch.effective_exposure)
    observations = Observations.near(
        approximation.log_rates, batch.groups, batch.rates, approximation.exposure
    )
    centre, uncertainty = (
        shapes_of(approximation.log_rates[0]),
        observations.posterior_covariance(approximation.covariance)[0],
    )
    share = (1 - UNRELATED) / len(DISTANCES)
    near = [(share, GaussianMixture.single(centre, uncertainty + departures(d))) for d in DISTANCES]
    return GaussianMixture.of(*near, (UNRELATED, general_prior()))
