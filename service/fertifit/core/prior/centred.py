"""The prior of an area that resembles a schedule of the caller's, such as the nation's."""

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
    belief = update(general_prior(), batch.groups, batch.rates, batch.exposure)
    seen = Observations.near(belief.log_rates, batch.groups, batch.rates, belief.exposure)
    centre, doubt = shapes_of(belief.log_rates[0]), seen.posterior_covariance(belief.covariance)[0]
    share = (1 - UNRELATED) / len(DISTANCES)
    near = [(share, GaussianMixture.single(centre, doubt + departures(d))) for d in DISTANCES]
    return GaussianMixture.of(*near, (UNRELATED, general_prior()))
