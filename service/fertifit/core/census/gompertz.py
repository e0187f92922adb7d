"""The relational Gompertz method: one curve through both the recent rates and the parities.

Cumulated fertility is R exp(-exp(-alpha - beta Y(x))), with Zaba's standard Y (Brass 1981; Zaba
1981; Moultrie et al. 2013). The recent rates follow the same curve with a total of their own, so
they tell alpha and beta, and only the parities tell R. The manuals fit a line to points that are
chosen by eye. Here all four parameters are found together, by least squares in which each point
weighs what it is worth.

Parameters are (tables, 4): ln R, alpha, beta and the log of the reported total.
"""

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.census.bands import BANDS, LEVELLING, WIDTH
from fertifit.core.census.ratios import cumulated
from fertifit.core.curves import CurveOptions
from fertifit.core.curves.relational import RELATIONAL_GOMPERTZ
from fertifit.core.prior import times
from fertifit.core.solver import Constraints, Linearised, solve

# Wider than any population needs, and narrow enough that every band keeps some births.
BOUNDS = Constraints(np.array([-np.inf, -3, 0.3, -np.inf]), np.array([np.inf, 3, 3, np.inf]))
assert RELATIONAL_GOMPERTZ.variant
CURVE = RELATIONAL_GOMPERTZ.variant(CurveOptions(standard="zaba"))


def _shares(parameters: Array, lag: float) -> Array:
    """Of the total at each single age, and their slopes in alpha and beta: (tables, 3, ages)."""
    alpha, beta = parameters.T[1:3, :, None]
    shares, slopes = CURVE.rate(BANDS.midpoints - lag, np.ones_like(alpha), alpha, beta)
    return np.stack([shares, *slopes()[1:]], axis=1)


def fit_gompertz(
    rates: Array,
    rate_weights: Array,
    log_parities: Array,
    whitening: Array,
    lag: float,
) -> Array:
    """The parameters. The misfits are multiplied by `rate_weights` and each table's `whitening`."""

    def model(parameters: Array, places: Indices) -> Linearised:
        shares, weights = _shares(parameters, lag), rate_weights[places]
        recent = np.exp(parameters[:, 3, None, None]) * BANDS.row_means(shares)
        parities = cumulated(shares, lag)[..., LEVELLING]
        misfit = parameters[:, :1] + np.log(parities[:, 0]) - log_parities[places]
        # The first row becomes 1, which is the slope in ln R.
        of_parities = parities / parities[:, :1] @ whitening[places].mT
        of_rates = recent * weights[:, None]
        residuals = np.hstack(
            [weights * (recent[:, 0] - rates[places]), times(whitening[places], misfit)]
        )
        jacobian = np.block(
            [
                [0 * of_rates[:, :1], of_parities[:, :1]],
                [of_rates[:, 1:], of_parities[:, 1:]],
                [of_rates[:, :1], 0 * of_parities[:, :1]],
            ]
        )
        return Linearised(residuals, jacobian, (residuals**2).sum(axis=1))

    level = np.log(WIDTH * rates.sum(axis=1))
    starts = np.column_stack([level, 0 * level, 0 * level + 1, level])
    return solve(model, starts, BOUNDS, negligible=1e-12).parameters


def true_rates(parameters: Array) -> Array:
    """The curve's rates in the bands, by completed age at the birth."""
    return np.exp(parameters[:, :1]) * BANDS.row_means(_shares(parameters, 0)[:, 0])
