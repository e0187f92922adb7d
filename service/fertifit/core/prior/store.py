"""The learned components that the package ships, and the prior built on them.

`scripts.learn_prior` writes shapes.json: each component's weight, mean and Cholesky root.
"""

import json
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import numpy as np

from fertifit.core.prior.grid import SIZE, kernel
from fertifit.core.prior.mixture import GaussianMixture

FILE_NAME = "shapes.json"
UNIT = 1e-4
# Shapes unlike any in the training data: the prior weight of each component, the multiple of
# the learned covariance, and further departures as (standard deviation of the log rate, years).
# Set by rule: the wider and rougher a component, the less its weight.
UNUSUAL_COMPONENTS = (
    (0.01, 1, ((0.15, 5),)),
    (0.002, 1, ((0.08, 1),)),
    (0.002, 2, ((0.6, 6),)),
    (0.0002, 2, ((0.6, 6), (0.3, 1))),
    (0.0002, 4, ((3, 8),)),
    (0.00002, 4, ((3, 8), (1.5, 1))),
)
# The last so many are far from anything seen, not just a little off.
FAR_COMPONENTS = 4
_LOWER = np.tril_indices(SIZE)


def to_figures(shapes: GaussianMixture) -> list[dict[str, Any]]:
    """Whole multiples of UNIT. A rounded Cholesky root still gives a valid covariance."""
    roots = np.linalg.cholesky(shapes.covariances)
    return [
        {
            "weight": round(weight / UNIT),
            "mean": np.rint(mean / UNIT).astype(int).tolist(),
            "root": np.rint(root[_LOWER] / UNIT).astype(int).tolist(),
        }
        for weight, mean, root in zip(shapes.weights, shapes.means, roots, strict=True)
    ]


def from_figures(components: list[dict[str, Any]]) -> GaussianMixture:
    weights, means, entries = (
        UNIT * np.array([component[name] for component in components])
        for name in ("weight", "mean", "root")
    )
    roots = np.zeros((len(components), SIZE, SIZE))
    roots[:, _LOWER[0], _LOWER[1]] = entries
    return GaussianMixture(weights / weights.sum(), means, roots @ roots.mT)


@cache
def learned_shapes() -> GaussianMixture:
    text = files("fertifit.core.prior").joinpath(FILE_NAME).read_text(encoding="utf-8")
    return from_figures(json.loads(text)["components"])


def general_prior() -> GaussianMixture:
    """The learned components, then the unusual ones that let plenty of data overrule them."""
    return _with_unusual_components(learned_shapes())


@lru_cache(maxsize=1)
def _with_unusual_components(shapes: GaussianMixture) -> GaussianMixture:
    mean, covariance = shapes.overall
    unusual = [
        (
            weight,
            GaussianMixture.single(
                mean, times * covariance + sum(s**2 * kernel(y) for s, y in more)
            ),
        )
        for weight, times, more in UNUSUAL_COMPONENTS
    ]
    return GaussianMixture.of((1, shapes), *unusual)
