"""All the age groups of some schedules as one list of *cells*, and smooth curves over them.

Schedules may differ in their groups and definitions of age. Each has births and women in its own
cells, and no women in the others, so that all are rows of one array.

The log rate of a cell is `offset` + `basis` θ. The first coefficient is the level. The others are
the principal components of the prior that `empirical_prior` finds for all years and areas pooled,
weighted to where the births are, and scaled to a variance of 1 under that prior. The offset is the
prior's mean in those components, and the pooled fit in all that they leave out.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fertifit.core.arrays import Array, Indices
from fertifit.core.prior import basis_at, general_prior, row_rates, update
from fertifit.core.schedule import AgeGroups

# Chosen on the simulations of `benchmarks.smoothing`. Every age counts for at least this share of
# the peak in the components. The variance of a cell's own roughness grows as (rate / peak +
# TAIL_FLOOR) to the power -TAIL_POWER.
LEAST_WEIGHT, TAIL_FLOOR, TAIL_POWER = 0.01, 0.001, 1.0
COMPONENTS = 10


@dataclass(frozen=True)
class Cells:
    """Curves over the cells.

    Attributes:
        offset, basis: As (cells,) and (cells, K).
        roughness: The variance of each cell's own departure from the curve, as a multiple of that
            at the peak.
        components: The basis on the prior's grid of ages.
        pooled: The rates of all years and areas together.
    """

    offset: Array
    basis: Array
    roughness: Array
    components: Array
    pooled: Array

    def basis_at(self, ages: Array) -> Array:
        """The basis at any exact ages, as (..., K)."""
        return np.asarray(basis_at(ages)[0] @ self.components)


def places_of(groupings: Sequence[AgeGroups]) -> dict[AgeGroups, Indices]:
    """Number the distinct age groups."""
    numbers: dict[object, int] = defaultdict(lambda: len(numbers))
    return {
        groups: np.array(
            [
                numbers[*row, groups.age_definition]
                for row in zip(groups.ages, groups.widths, strict=True)
            ]
        )
        for groups in dict.fromkeys(groupings)
    }


def cells_of(places: dict[AgeGroups, Indices], births: Array, women: Array) -> Cells:
    """From the births and women of each cell, summed over years and areas. Some must be born."""
    groups = max(
        places, key=lambda groups: (births[places[groups]].sum(), len(groups), groups.ages)
    )
    rows = np.flatnonzero(women[places[groups]] > 0)
    seen = places[groups][rows]
    fit = update(
        general_prior(), groups.select(rows), (births[seen] / women[seen])[None], women[seen][None]
    )
    pooled = fit.log_rates[0]

    weights = np.exp(pooled - pooled.max()) + LEAST_WEIGHT
    # Taking out the weighted mean leaves the shape, without the prior's free level.
    centring = np.eye(len(pooled)) - weights / weights.sum()
    covariance, roots = centring @ fit.covariance[0] @ centring.T, np.sqrt(weights)
    sizes, vectors = np.linalg.eigh(covariance * np.outer(roots, roots))
    shapes = (vectors * np.sqrt(sizes.clip(0)) / roots[:, None])[:, :-COMPONENTS:-1]
    components = np.column_stack([np.ones(len(pooled)), shapes])
    to_centre = np.linalg.lstsq(components * roots[:, None], (fit.centre[0] - pooled) * roots)[0]

    offset, basis = np.empty(len(births)), np.empty((len(births), COMPONENTS))
    for each, cells in places.items():
        rates, slopes = row_rates(each, pooled[None])
        offset[cells], basis[cells] = np.log(rates[0]), slopes[0] @ components
    roughness = (np.exp(offset - offset.max()) + TAIL_FLOOR) ** -TAIL_POWER
    return Cells(offset + basis @ to_centre, basis, roughness, components, np.exp(offset))
