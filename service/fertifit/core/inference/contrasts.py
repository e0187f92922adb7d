"""Whether a fit departs from its data by more than noise would make it.

A contrast is a weighted sum of the residuals, aᵀ(f - y), such as the fitted less the observed mean
age. If the curve is true, f - y = (H - I) e for the hat matrix H = J B and noise e of variance V,
so the contrast has mean 0 and variance aᵀ (H - I) V (H - I)ᵀ a. A penalty adds its own share.

V must not come from the residuals themselves, which hold the very misfit that is sought. It is
known from counts or a survey. With rates alone it is φ times a Poisson-like pattern, and φ comes
from second differences of the residuals, which cancel a smooth misfit (Gasser, Sroka and
Jennen-Steinmetz 1986).

Weights are (schedules, contrasts, rows) or, if shared, (contrasts, rows). Results are (schedules,
contrasts).
"""

from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from fertifit.core.arrays import Array, Mask
from fertifit.core.inference.linearisation import Linearisation
from fertifit.core.inference.sandwich import poisson_like, sampling_variances, variances_of
from fertifit.core.schedule import ScheduleBatch

# No rates are taken as less noisy than those of this many births, so that an exact curve, printed
# to a few digits, is not accused of its rounding. It is about twice the world's births in a year.
MOST_BIRTHS = 3e8
# Neighbouring second differences overlap, so each is worth 18/35 of a degree of freedom.
FREEDOM_PER_DIFFERENCE = 18 / 35
# The linear variance is too small for flexible curves on few births, and is 0 for a figure that an
# estimator keeps. So this share of the observed figure's own error is added: a bias so small costs
# an interval one point of coverage. Chosen on real schedules as in `benchmarks.real_schedules`,
# to balance false alarms against misses in silence, over six curves.
SLACK = 0.3
# For a known variance: Student's t is then the normal distribution.
KNOWN = 1e9


class PureNoise(NamedTuple):
    """The variance of each rate apart from any misfit, and its degrees of freedom."""

    variances: Array
    exposure: Array
    """The woman-years whose births would be as noisy."""
    freedom: float = KNOWN


def pure_noise(batch: ScheduleBatch, fitted: Array) -> PureNoise:
    """V, at the mean of the fitted and the observed rates, since either may be the truth."""
    rates = (np.maximum(fitted, 0) + batch.rates) / 2
    if (variances := sampling_variances(batch, rates)) is not None:
        return PureNoise(variances, np.asarray(batch.effective_exposure))
    pattern = poisson_like(rates) / batch.groups.width
    bends = np.diff((batch.rates - fitted) / np.sqrt(pattern), 2, axis=1)
    # The second difference of independent errors has 1 + 4 + 1 times their variance.
    scale = (bends**2).sum(axis=1) / (6 * bends.shape[1])
    scale = np.maximum(scale, batch.rates @ batch.groups.width / MOST_BIRTHS)
    freedom = FREEDOM_PER_DIFFERENCE * bends.shape[1]
    return PureNoise(scale[:, None] * pattern, batch.groups.width / scale[:, None], freedom)


def contrasts(
    weights: Array, rates: Array, linear: Linearisation, noise: PureNoise, level: Array | float
) -> Mask:
    """Whether each weighted sum of the residuals differs from 0, in a two-sided test at `level`."""
    value = (weights @ (linear.fitted - rates)[..., None])[..., 0]
    pure = linear.noise._replace(of_rates=noise.variances)
    variance = variances_of(weights @ linear.jacobian.mT, linear.influence, pure, less=weights)
    variance += SLACK**2 * (weights**2 @ noise.variances[..., None])[..., 0]
    return np.asarray(np.abs(value) > -stdtrit(noise.freedom, level / 2) * np.sqrt(variance))
