"""Doubts about the errors and intervals, and reasons for nulls."""

from collections.abc import Iterator

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.fitting.doubts.base import Doubt
from fertifit.core.fitting.local import Local
from fertifit.core.fitting.result import Fits

FEW_DEGREES_OF_FREEDOM = 10


def about_the_errors(fits: Fits, local: Local) -> Iterator[Doubt]:
    plan, stack = fits.points.plan, fits.points.stack
    freedom = fits.diagnostics["degrees_of_freedom"]
    if local.noise.residuals is not None:
        yield (
            "few_degrees_of_freedom",
            freedom < FEW_DEGREES_OF_FREEDOM,
            lambda i: (
                f"The errors rest on the residuals, which have only {freedom[i]:.2g} degrees of "
                "freedom, so the intervals may not cover as stated, and are null at 0. Give births "
                "and exposure, or single ages."
            ),
        )
    if plan.curve.own_exposure and "chi_square" not in fits.diagnostics:
        yield (
            "noise_not_determined",
            np.full(len(stack), len(stack.layout) < 15),
            (
                "A few rates do not show how noisy they are, so the intervals assume a large "
                "population. Give births and exposure."
            ),
        )
    if fits.points.weighed_by_data:
        # Such weights lose about one birth a row.
        variance = local.noise.of_rates * stack.layout.width**2
        lost = variance / np.maximum(local.fitted * stack.layout.width, 1e-300)
        bias = np.where(local.fitted > 0.02 * local.fitted.max(axis=1, keepdims=True), lost, 0)
        yield (
            "biased_by_small_counts",
            bias.sum(axis=1) > 0.3 * np.sqrt(variance.sum(axis=1)),
            (
                "Weights taken from noisy rates pull the curve too low, and the intervals allow "
                "for that roughly at best. Use `poisson` or `least_squares`."
            ),
        )
    if plan.estimator.name in ("mean_and_mode", "mode_and_peak") and not plan.recipe.modal_age:
        yield (
            "mode_from_noisy_rates",
            np.ones(len(stack), dtype=bool),
            (
                "The mode is read off the highest rates, which chance can move by years, and the "
                "errors understate that. Give a smoothed `modal_age`, as Mitra and Romaniuk did."
            ),
        )
    wanted, failed = plan.resampling.replicates, fits.failed_replicates
    yield (
        "bootstrap_failures",
        failed > 0.01 * wanted,
        lambda i: (
            f"{failed[i]} of {wanted} bootstrap refits failed and were left out, so the intervals "
            "may be too narrow. A simpler curve is steadier."
        ),
    )
    needed = int(np.ceil(2 / (1 - plan.resampling.confidence) - 1e-6))
    yield (
        "few_replicates",
        np.full(len(stack), 0 < wanted < needed),
        (
            f"{wanted} replicates are too few for this confidence, and the intervals will be too "
            f"narrow. Ask for at least {5 * needed}, or for 0 to get asymptotic intervals."
        ),
    )


def about_nulls(fits: Fits) -> Iterator[Doubt]:
    yield from undefined_figures(fits.diagnostics)
    names = np.isnan(fits.indicators.value) | np.isnan(fits.indicators.lower)
    yield (
        "not_computable",
        names.any(axis=1) | np.isnan(fits.derived.value).any(axis=1),
        (
            "Some indicators or their intervals are null: the curve has no peak within the rows' "
            "ages, or there are no residuals to judge noise by. Give more ages, or counts."
        ),
    )


def undefined_figures(diagnostics: dict[str, Array]) -> Iterator[Doubt]:
    missing = {name: ~np.isfinite(values) for name, values in diagnostics.items()}
    yield (
        "diagnostics_undefined",
        np.any(list(missing.values()), axis=0),
        lambda i: (
            f"{', '.join(f'`{name}`' for name, null in missing.items() if null[i])} cannot be "
            "computed: there are too few rows for the parameters, or the rates do not vary. Judge "
            "the fit by the other figures."
        ),
    )
