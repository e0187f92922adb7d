"""Doubts about the errors and intervals, and reasons for nulls."""

from collections.abc import Iterator

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.fitting.checks.base import Doubt
from fertifit.core.fitting.local import Linearisation
from fertifit.core.fitting.result import Fits
from fertifit.core.notices import Code

FEW_DEGREES_OF_FREEDOM = 10


def about_the_errors(fits: Fits, linear: Linearisation) -> Iterator[Doubt]:
    spec, batch = fits.points.spec, fits.points.batch
    freedom = fits.diagnostics["degrees_of_freedom"]
    if linear.noise.residuals is not None:
        yield (
            Code.FEW_DEGREES_OF_FREEDOM,
            freedom < FEW_DEGREES_OF_FREEDOM,
            lambda i: (
                f"The errors rest on the residuals, which have only {freedom[i]:.2g} degrees of "
                "freedom, so the intervals may not cover as stated, and are null at 0. Give births "
                "and exposure, or single ages."
            ),
        )
    if spec.curve.own_exposure and "chi_square" not in fits.diagnostics:
        yield (
            Code.NOISE_NOT_DETERMINED,
            np.full(len(batch), len(batch.groups) < 15),
            (
                "A few rates do not show how noisy they are, so the intervals assume a large "
                "population. Give births and exposure."
            ),
        )
    if fits.points.weighed_by_data:
        # Such weights lose about one birth a row.
        variance = linear.noise.of_rates * batch.groups.width**2
        lost = variance / np.maximum(linear.fitted * batch.groups.width, 1e-300)
        bias = np.where(linear.fitted > 0.02 * linear.fitted.max(axis=1, keepdims=True), lost, 0)
        yield (
            Code.BIASED_BY_SMALL_COUNTS,
            bias.sum(axis=1) > 0.3 * np.sqrt(variance.sum(axis=1)),
            (
                "Weights taken from noisy rates pull the curve too low, and the intervals allow "
                "for that roughly at best. Use `poisson` or `least_squares`."
            ),
        )
    if spec.estimator.name in ("mean_and_mode", "mode_and_peak") and not spec.recipe.modal_age:
        yield (
            Code.MODE_FROM_NOISY_RATES,
            np.ones(len(batch), dtype=bool),
            (
                "The mode is read off the highest rates, which chance can move by years, and the "
                "errors understate that. Give a smoothed `modal_age`, as Mitra and Romaniuk did."
            ),
        )
    wanted, failed = spec.resampling.replicates, fits.failed_replicates
    yield (
        Code.BOOTSTRAP_FAILURES,
        failed > 0.01 * wanted,
        lambda i: (
            f"{failed[i]} of {wanted} bootstrap refits failed and were left out, so the intervals "
            "may be too narrow. A simpler curve is steadier."
        ),
    )
    needed = int(np.ceil(2 / (1 - spec.resampling.confidence) - 1e-6))
    yield (
        Code.FEW_REPLICATES,
        np.full(len(batch), 0 < wanted < needed),
        (
            f"{wanted} replicates are too few for this confidence, and the intervals will be too "
            f"narrow. Ask for at least {5 * needed}, or for 0 to get asymptotic intervals."
        ),
    )


def about_nulls(fits: Fits) -> Iterator[Doubt]:
    yield from undefined_figures(fits.diagnostics)
    names = np.isnan(fits.indicators.value) | np.isnan(fits.indicators.lower)
    yield (
        Code.NOT_COMPUTABLE,
        names.any(axis=1) | np.isnan(fits.derived.value).any(axis=1),
        (
            "Some indicators or their intervals are null: the curve has no peak within the rows' "
            "ages, or there are no residuals to judge noise by. Give more ages, or counts."
        ),
    )


def undefined_figures(diagnostics: dict[str, Array]) -> Iterator[Doubt]:
    missing = {name: ~np.isfinite(values) for name, values in diagnostics.items()}
    yield (
        Code.DIAGNOSTICS_UNDEFINED,
        np.any(list(missing.values()), axis=0),
        lambda i: (
            f"{', '.join(f'`{name}`' for name, null in missing.items() if null[i])} cannot be "
            "computed: there are too few rows for the parameters, or the rates do not vary. Judge "
            "the fit by the other figures."
        ),
    )
