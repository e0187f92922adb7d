"""The warnings of a fit. Each check yields a code, the schedules it applies to, and its words."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.special import chdtrc, ndtr

from fertifit.core.arrays import Array, Mask
from fertifit.core.errors import Notice
from fertifit.core.fitting.diagnostics import LEAST_EXPECTED
from fertifit.core.fitting.result import Fits
from fertifit.core.fitting.uncertainty import Local
from fertifit.core.layout import Layout
from fertifit.core.rows import age_ranges

Doubt = tuple[str, Mask | np.bool_, str | Callable[[int], str]]
FEW_DEGREES_OF_FREEDOM = 10


def collect(doubts: Iterator[Doubt], notices: list[list[Notice]]) -> None:
    for code, applies, words in doubts:
        for index in applies.nonzero()[0].tolist():
            notices[index].append(Notice(code, words if isinstance(words, str) else words(index)))


def _names(fits: Fits, which: Mask) -> str:
    return ", ".join(f"`{fits.points.plan.curve.names[index]}`" for index in np.flatnonzero(which))


def _ages(layout: Layout, rows: Mask) -> str:
    return age_ranges(layout.single_years[np.repeat(rows, layout.widths)].tolist())


def negative_rates(layout: Layout, rates: Array) -> Iterator[Doubt]:
    """`rates` are at the single years of the layout, since a group's mean can hide a dip."""
    negative = rates < -1e-9 * np.abs(rates).max(axis=1, keepdims=True)
    yield (
        "negative_rates",
        negative.any(axis=1),
        lambda i: (
            "The curve is negative at ages "
            f"{age_ranges(layout.single_years[negative[i]].tolist())}. "
            "Do not use it there, or choose a curve that cannot go below 0."
        ),
    )


def about_the_optimum(fits: Fits, local: Local) -> Iterator[Doubt]:
    points, plan = fits.points, fits.points.plan
    yield (
        "not_converged",
        ~points.converged,
        (
            "The search stopped before the gradient vanished, so this may not be an optimum. Try a "
            "simpler curve, or hold a parameter fixed."
        ),
    )
    if not plan.estimator.general and not points.formula:
        yield (
            "not_matched",
            points.optima.cost[:, 0] > 1e-12 * points.objective.size,
            (
                f"No curve within the bounds keeps all that `{plan.estimator.name}` asks; this one "
                "comes nearest. Move the bounds, or use `least_squares`."
            ),
        )
    yield (
        "parameter_at_bound",
        fits.at_bound.any(axis=1),
        lambda i: (
            f"{_names(fits, fits.at_bound[i])} ended on a bound and has no asymptotic error; "
            "the others' errors take it as known. Move the bound, hold it fixed, or try "
            "another curve."
        ),
    )
    value, error = fits.parameters.value, fits.parameters.standard_error
    region = plan.recipe.region
    near = (value - 2 * error < region.lower) | (value + 2 * error > region.upper)
    yield (
        "parameter_near_bound",
        near.any(axis=1),
        lambda i: (
            f"{_names(fits, near[i])} lies within two standard errors of a bound, so the "
            "parameters' intervals may not cover as stated. Rely on the indicators and rates, "
            "or hold it fixed."
        ),
    )
    if plan.estimator.general and points.optima.cost.shape[1] > 1:
        yield from _rival_optimum(fits, local)


def _rival_optimum(fits: Fits, local: Local) -> Iterator[Doubt]:
    optima = fits.points.optima
    cost = optima.cost
    freedom = np.maximum(fits.diagnostics["degrees_of_freedom"], 1)[:, None]
    noise = np.maximum(cost[:, :1] / freedom, 1.0 * fits.points.objective.is_chi_square)
    # Within one basin, a cost two units of noise higher is less than 1.5 errors away.
    shift = np.abs(optima.parameters - optima.parameters[:, :1])
    scale = 3 * fits.parameters.standard_error + 1e-3 * np.abs(fits.parameters.value)
    rival = (cost - cost[:, :1] < 2 * noise) & (shift > scale[:, None]).any(axis=2)

    def words(index: int) -> str:
        place = rival[index].argmax()
        values = zip(fits.points.plan.curve.names, optima.parameters[index, place], strict=True)
        return (
            f"Another optimum, with a cost {cost[index, place] / cost[index, 0] - 1:.1%} higher, "
            f"has {', '.join(f'{name} {value:.4g}' for name, value in values)}. The errors do not "
            "cover it: read little into the parameters, or choose between the two with bounds."
        )

    yield "rival_optimum", rival.any(axis=1), words


def about_identification(fits: Fits, local: Local) -> Iterator[Doubt]:
    if fits.points.plan.curve.mixture:
        yield (
            "components_not_identified",
            ~fits.identified,
            (
                "The two components are not identified: the data do not show two humps, so other "
                "pairs would fit as well. The rates hold, but the parameters get no errors and the "
                "components mean nothing. Use a one-hump curve."
            ),
        )
    else:
        yield (
            "parameters_not_identified",
            ~fits.identified,
            lambda i: (
                f"{_names(fits, local.influence.undetermined[i])} cannot be identified from these "
                "data, and get no errors. Hold one fixed, or choose a simpler curve."
            ),
        )


def about_the_data(fits: Fits, local: Local) -> Iterator[Doubt]:
    curve, stack = fits.points.plan.curve, fits.points.stack
    span = stack.layout.span
    yearly = curve.at(span.midpoints, fits.points.parameters)
    if curve.can_be_negative:
        yield from negative_rates(span, yearly)
    high = yearly > 0.2 * yearly.max(axis=1, keepdims=True)
    first, last = span.ages[0], span.ages[-1]
    cut = (high[:, -1] & (last < 44)) | (high[:, 0] & (first > 15)) | (last < 35)
    yield (
        "curve_beyond_data_not_determined",
        cut,
        (
            f"The rows cover only ages {first} to {last}, and the curve beyond the data is not "
            "determined. The indicators cover those ages alone, and the parameters are an "
            "extrapolation. For an unfinished cohort, use /complete-cohorts."
        ),
    )
    residuals = stack.rates - local.fitted
    chance = _chance_of_so_few_runs(residuals, local.fitted)
    yield (
        "residual_runs",
        chance < 0.005,
        (
            "The residuals come in runs of one sign, so the curve misses the shape of the schedule "
            "and the intervals do not cover that. Try /compare for a better curve."
        ),
    )
    if "chi_square" in fits.diagnostics:
        yield from _about_counts(fits, local)


def _chance_of_so_few_runs(residuals: Array, fitted: Array) -> Array:
    """Wald and Wolfowitz's test, without the tails, where small counts all fall on one side."""
    peak = fitted.max(axis=1, keepdims=True)
    signs = np.sign(residuals) * ((fitted > 0.03 * peak) & (np.abs(residuals) > 1e-6 * peak))
    signs = np.take_along_axis(signs, np.argsort(signs == 0, axis=1, kind="stable"), axis=1)
    runs = 1 + (signs[:, 1:] * signs[:, :-1] < 0).sum(axis=1)
    above, below = (signs > 0).sum(axis=1), (signs < 0).sum(axis=1)
    mean = 1 + 2 * above * below / (above + below)
    variance = (mean - 1) * (mean - 2) / (above + below - 1)
    return np.asarray(ndtr((runs + 0.5 - mean) / np.sqrt(variance)))


def _about_counts(fits: Fits, local: Local) -> Iterator[Doubt]:
    stack = fits.points.stack
    assert stack.exposure is not None
    births, expected = stack.rates * stack.exposure, local.fitted * stack.exposure
    stray = (births >= 0.5) & (expected < LEAST_EXPECTED)
    yield (
        "births_beyond_curve",
        stray.any(axis=1),
        lambda i: (
            f"There are births at ages {_ages(stack.layout, stray[i])}, where the curve has next "
            "to none, and those rows dominate chi-square and deviance. Leave out those ages, or "
            "choose a curve with longer tails."
        ),
    )
    if local.noise.residuals is None:
        # A stray birth in a tail inflates Pearson's statistic but has no bearing on the errors.
        steady = (births - expected) ** 2 / np.maximum(np.maximum(expected, births / 2), 1)
        misfit, freedom = steady.sum(axis=1), fits.diagnostics["degrees_of_freedom"]
        over = (chdtrc(freedom, misfit) < 0.001) & (misfit > 1.5 * freedom) & (freedom > 0.5)
        yield (
            "overdispersion",
            over,
            lambda i: (
                f"The dispersion is {fits.diagnostics['dispersion'][i]:.3g}: the curve's misfit "
                "outweighs sampling noise, and the errors cover sampling alone. Set `errors` to "
                "`misfit` for errors that allow for it."
            ),
        )
    yield (
        "few_births",
        births.sum(axis=1) < 100,
        lambda i: (
            f"There are only {births[i].sum():.0f} births, so the intervals are wide and rough. "
            "Pool years or areas, or use `empirical_prior`."
        ),
    )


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
    weighed_by_data = plan.estimator.name == "minimum_chi_square" or (
        plan.estimator.name == "weighted_least_squares"
        and stack.weights is None
        and plan.recipe.weight_matrix is None
    )
    if weighed_by_data:
        # Such weights lose about one birth a row.
        variance = local.noise.of_rates * stack.layout.width**2
        lost = variance / np.maximum(local.fitted * stack.layout.width, 1e-300)
        bias = np.where(local.fitted > 0.02 * local.fitted.max(axis=1, keepdims=True), lost, 0)
        yield (
            "biased_by_small_counts",
            bias.sum(axis=1) > 0.3 * np.sqrt(variance.sum(axis=1)),
            (
                "Weights taken from noisy rates pull the curve too low, by enough to spoil the "
                "intervals. Use `poisson` or `least_squares`."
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
