"""Checks on the errors and intervals, and the reasons for nulls."""

from collections.abc import Iterator

import numpy as np

from fertifit.core.arrays import Array, Mask
from fertifit.core.fitting.batch_notices import Check
from fertifit.core.fitting.result import Fits
from fertifit.core.inference import Linearisation
from fertifit.core.notices import Code
from fertifit.core.schedule import ScheduleBatch

# Set by judgement: below this, a variance taken from residuals is itself uncertain by half or so.
FEW_DEGREES_OF_FREEDOM = 10
# A bias of this many standard errors lowers the coverage of a 95% interval by one point.
TELLING_BIAS = 0.3
WHAT_TO_SEND = "Give each row its `births` or `exposure`, or a `standard_error`."


def about_the_intervals(fits: Fits, given: ScheduleBatch, linear: Linearisation) -> Iterator[Check]:
    spec, batch = fits.points.spec, fits.points.batch
    freedom = fits.diagnostics["degrees_of_freedom"]
    if linear.noise.residuals is not None:
        yield Check(
            Code.FEW_DEGREES_OF_FREEDOM,
            (freedom < FEW_DEGREES_OF_FREEDOM) & ~_kept_as_given(fits, linear),
            lambda i: (
                f"The standard errors come from the residuals, which have only {freedom[i]:.2g} "
                "degrees of freedom, so the intervals are unreliable. Give births and exposure, "
                "standard errors, or single ages."
            ),
        )
    elif given.hides_noise:
        yield Check(
            Code.NOISE_NOT_DETERMINED,
            np.ones(len(batch), bool),
            "A few rates alone do not show their sampling error, so they were kept as given. The "
            "intervals are those of the smallest population that could plausibly have such rates. "
            f"{WHAT_TO_SEND}",
        )
    if fits.points.objective.weights_from_rates:
        # Weights of 1 / births bias each row down by about one birth: its variance over its mean.
        # The tails, where a fit has no births to lose, are left out.
        variance = linear.noise.of_rates * batch.groups.width**2
        lost = variance / np.maximum(linear.fitted * batch.groups.width, 1e-300)
        bias = np.where(linear.fitted > 0.02 * linear.fitted.max(axis=1, keepdims=True), lost, 0)
        yield Check(
            Code.BIASED_BY_SMALL_COUNTS,
            bias.sum(axis=1) > TELLING_BIAS * np.sqrt(variance.sum(axis=1)),
            "This estimator takes its weights from the observed rates. With so few births, that "
            "pulls the curve too low, and the parameters' intervals allow for it only roughly. Use "
            "`poisson` or `least_squares`.",
        )
    wanted, failed = spec.resampling.replicates, fits.failed_replicates
    yield Check(
        Code.BOOTSTRAP_FAILURES,
        failed > 0.01 * wanted,
        lambda i: (
            f"{failed[i]} of {wanted} bootstrap refits failed and were left out, so the intervals "
            "may be too narrow. Try a curve with fewer parameters."
        ),
    )
    # The fewest replicates that put one beyond each end of the interval.
    needed = int(np.ceil(2 / (1 - spec.resampling.confidence) - 1e-6))
    yield Check(
        Code.FEW_REPLICATES,
        np.full(len(batch), 0 < wanted < needed),
        f"{wanted} replicates are too few for this confidence, and the intervals will be too "
        f"narrow. Ask for at least {5 * needed}, or for 0 to get asymptotic intervals.",
    )


def about_nulls(fits: Fits, linear: Linearisation) -> Iterator[Check]:
    """Rates that are kept as given get one note, for all that follows from it."""
    unknown = _kept_as_given(fits, linear)
    yield Check(
        Code.NOISE_NOT_DETERMINED,
        unknown,
        "A few rates alone do not show their sampling error, so they were kept as given, with no "
        f"standard errors or intervals. {WHAT_TO_SEND}",
        routine=True,
    )
    for check in undefined_figures(fits.diagnostics):
        yield check._replace(applies=check.applies & ~unknown)
    null = np.isnan(fits.indicators.value) | (np.isnan(fits.indicators.lower) & ~unknown[:, None])
    yield Check(
        Code.NOT_COMPUTABLE,
        null.any(axis=1) | np.isnan(fits.derived.value).any(axis=1),
        "Some indicators or their intervals are not given: the curve has no peak within the "
        "rows' ages. Give more ages.",
    )


def _kept_as_given(fits: Fits, linear: Linearisation) -> Mask:
    """Under `errors: misfit`, counts give intervals even where no residuals are left."""
    return linear.noise.unknown & np.isnan(fits.indicators.lower[:, 0])


def undefined_figures(diagnostics: dict[str, Array]) -> Iterator[Check]:
    missing = {name: ~np.isfinite(values) for name, values in diagnostics.items()}
    yield Check(
        Code.DIAGNOSTICS_UNDEFINED,
        np.any(list(missing.values()), axis=0),
        lambda i: (
            f"{', '.join(f'`{name}`' for name, null in missing.items() if null[i])} cannot be "
            "computed: there are too few rows for the parameters, or the rates do not vary. Judge "
            "the fit by the other figures."
        ),
    )
