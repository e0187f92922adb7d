"""Fits, comparisons and evaluated curves as text. Each function gives blocks of lines."""

from collections.abc import Iterator, Sequence

from fertifit.cli.command import wrapped
from fertifit.cli.names import in_flags, is_smoothed, model_name
from fertifit.cli.text import (
    MISSING,
    ages_of,
    basis_of_rates,
    counted,
    figure,
    fixed,
    intervals_of,
    rate_decimals,
    table,
)
from fertifit_schemas.compare import CompareResponse, EarlyHump
from fertifit_schemas.evaluate import EvaluateResponse
from fertifit_schemas.fit import FitBatchResponse
from fertifit_schemas.fit_result import Component, Diagnostics, Estimate, FitResult, Indicator

CRITERIA = {"aicc": "AICc", "aic": "AIC", "bic": "BIC", "cross_validation": "CV error"}
INDICATORS = {
    "tfr": "Total fertility",
    "mean_age": "Mean age",
    "modal_age": "Modal age",
    "modal_rate": "Modal rate",
    "variance": "Variance of age",
}
DIAGNOSTICS = {
    "rmse": "RMSE",
    "r_squared": "R-squared",
    "dissimilarity": "dissimilarity",
    "aicc": "AICc",
    "bic": "BIC",
    "chi_square": "chi-square",
    "p_value": "p",
    "dispersion": "dispersion",
    "net_error": "net error",
    "gross_error": "gross error",
}
REPLICATES = {
    "poisson": "bootstrap refits on Poisson births",
    "normal": "bootstrap refits on rates drawn with their standard errors",
    "wild": "bootstrap refits on resampled residuals",
    "posterior": "posterior draws",
}


def _parameters(parameters: Sequence[Estimate]) -> str:
    return table(
        ("Parameter", "Value", "Std. error", "Lower", "Upper", ""),
        (
            (
                each.name,
                figure(each.value),
                figure(each.standard_error, 3),
                figure(each.lower),
                figure(each.upper),
                "on a bound" if each.at_bound else "held" if each.fixed else "",
            )
            for each in parameters
        ),
        left=(0, 5),
    )


def _indicators(indicators: Sequence[Indicator], heading: str = "Fitted") -> str:
    def row(each: Indicator) -> tuple[str, ...]:
        observed = each.observed, each.observed_lower, each.observed_upper
        figures = map(figure, (*observed, each.value, each.lower, each.upper))
        return INDICATORS.get(each.name, each.name), *figures

    headers = ("Indicator", "Observed", "Lower", "Upper", heading, "Lower", "Upper")
    return table(headers, map(row, indicators))


def _components(components: Sequence[Component] | None) -> str:
    return table(
        ("Component", "Total fertility", "Share", "Mean age", "Modal age"),
        (
            (name, figure(c.tfr), fixed(c.share, 3), fixed(c.mean_age, 2), fixed(c.modal_age, 2))
            for name, c in zip(("Early", "Late"), components or (), strict=False)
        ),
    )


def _diagnostics(diagnostics: Diagnostics | None) -> str:
    known = ((title, getattr(diagnostics, name, None)) for name, title in DIAGNOSTICS.items())
    # A no-break space keeps each figure on the line of its name.
    figures = (f"{title}\xa0{figure(value, 4)}" for title, value in known if value is not None)
    return wrapped(", ".join(figures), "").replace("\xa0", " ")


def fit_report(fit: FitResult) -> Iterator[str]:
    """One fit: its indicators, any parameters, its rates and its diagnostics."""
    method = ", asymptotic"
    if fit.bootstrap:
        method = f", from {fit.bootstrap.replicates:,} {REPLICATES[fit.bootstrap.method]}"
    intervals = intervals_of([*fit.indicators, *fit.rows], fit.confidence, method)
    if any(each.observed_lower is not None for each in fit.indicators):
        intervals += " The bounds of observed figures come from the data alone."
    yield wrapped(
        f"{f'{fit.label}: ' if fit.label else ''}{model_name(fit.model)}, fitted by {fit.estimator}"
        f"{'' if fit.converged else ' (NOT CONVERGED)'}. {basis_of_rates(fit.age_definition)} "
        f"{intervals}",
        "",
    )
    yield _indicators(fit.indicators)
    if not is_smoothed(fit.model):
        yield _parameters(fit.parameters)
    yield _components(fit.components)
    decimals = rate_decimals(row.observed for row in fit.rows)
    yield table(
        ("Age", "Observed", "Fitted", "Residual", "Lower", "Upper"),
        (
            (
                ages_of(r),
                *(fixed(v, decimals) for v in (r.observed, r.fitted, r.residual, r.lower, r.upper)),
            )
            for r in fit.rows
        ),
    )
    yield _diagnostics(fit.diagnostics)


def _indicator(fit: FitResult, name: str) -> Indicator:
    return next(each for each in fit.indicators if each.name == name)


def _batch_figures(fit: FitResult) -> dict[str, str]:
    """Smoothed rates follow the data, so they show their intervals, and a curve its misfit."""
    tfr, age = _indicator(fit, "tfr"), _indicator(fit, "mean_age")
    if is_smoothed(fit.model):
        return {
            "TFR": fixed(tfr.value, 3),
            "TFR interval": _interval(tfr, 3),
            "Mean age": fixed(age.value, 2),
            "Age interval": _interval(age, 2),
        }
    return {
        "TFR": fixed(tfr.value, 3),
        "Obs. TFR": fixed(tfr.observed, 3),
        "Mean age": fixed(age.value, 2),
        "Obs. age": fixed(age.observed, 2),
        "RMSE": fixed(fit.diagnostics.rmse, 5),
    }


def _interval(estimate: Estimate, decimals: int) -> str:
    if estimate.lower is None or estimate.upper is None:
        return MISSING
    return f"{fixed(estimate.lower, decimals)}-{fixed(estimate.upper, decimals)}"


def batch_report(batch: FitBatchResponse) -> Iterator[str]:
    """Many fits of one curve, a line each, with the count of its warnings but not of its notes."""
    fits = [item.fit for item in batch.results if item.fit]
    headers = list(_batch_figures(fits[0])) if fits else []
    if fits:
        first = fits[0]
        count = f"{len(fits):,} of {counted(len(batch.results), 'schedule')}"
        heading = f"{model_name(first.model)}, fitted by {first.estimator} to {count}."
        if is_smoothed(first.model):
            heading += f" {intervals_of(first.indicators, first.confidence)}"
        yield wrapped(heading, "")
    rows = []
    for number, item in enumerate(batch.results, 1):
        name = item.label or f"Schedule {number}"
        if (fit := item.fit) is None:
            rows.append((name, *[""] * len(headers), "not fitted"))
            continue
        warnings = sum(notice.severity == "warning" for notice in fit.warnings)
        remark = str(warnings or "") if fit.converged else "not converged"
        rows.append((name, *_batch_figures(fit).values(), remark))
    yield table(("Schedule", *headers, "Warnings"), rows)
    yield "For every figure and fitted rate, add --output results.xlsx."


def _estimators(fits: Sequence[FitResult]) -> str:
    """The estimator that was asked for, and that of smoothed rates, which have their own."""
    usual = min(fits, key=lambda fit: is_smoothed(fit.model)).estimator
    others = (f"; {fit.model} by {fit.estimator}" for fit in fits if fit.estimator != usual)
    return f"Fitted by {usual}{''.join(others)}."


def _early_hump(hump: EarlyHump) -> str:
    verdict = "not tested" if hump.tested is False else "yes" if hump.detected else "no"
    return wrapped(f"Early hump: {verdict}. {in_flags(hump.reason)}", "")


def comparison_report(comparison: CompareResponse) -> Iterator[str]:
    """The verdict, the ranking, the curves skipped and the early hump."""
    verdict = (
        comparison.ranking[0].label,
        f"Recommended: {model_name(comparison.recommended or 'none')}",
        comparison.best_parametric and f"Best formula: {comparison.best_parametric}",
    )
    yield "\n".join(map(wrapped, filter(None, verdict)))
    yield wrapped(in_flags(comparison.reason), "")
    objections = list(dict.fromkeys(f.objection for f in comparison.ranking if f.objection))
    digits = 6 if comparison.criterion == "cross_validation" else 1
    yield table(
        ("Model", "k", CRITERIA[comparison.criterion], "Behind", "RMSE", "TFR", "Note"),
        (
            (
                fit.model,
                f"{fit.diagnostics.effective_parameters:.3g}",
                fixed(fit.score, digits),
                fixed(fit.difference, digits),
                fixed(fit.diagnostics.rmse, 5),
                fixed(_indicator(fit, "tfr").value, 3),
                f"({objections.index(fit.objection) + 1})" if fit.objection else "tied" * fit.tied,
            )
            for fit in comparison.ranking
        ),
        left=(0, 6),
    )
    notes = (f"({n}) Not recommended: {why}." for n, why in enumerate(objections, 1))
    key = ("k: effective number of parameters.", _estimators(comparison.ranking), *notes)
    yield "\n".join(map(wrapped, key))
    yield "\n".join(
        wrapped(f"Skipped {each.model}: {in_flags(each.reason)}") for each in comparison.skipped
    )
    yield _early_hump(comparison.early_hump)


def curve_report(curve: EvaluateResponse) -> Iterator[str]:
    """An evaluated curve: its rates, indicators and any diagnostics."""
    values = ", ".join(f"{each.name}={each.value:.6g}" for each in curve.parameters)
    subject = model_name(curve.model) + ("" if is_smoothed(curve.model) else f" with {values}")
    yield wrapped(f"{subject}. Rates are per woman.", "")
    decimals = rate_decimals(row.rate for row in curve.rows)
    yield table(("Age", "Rate"), ((ages_of(row), fixed(row.rate, decimals)) for row in curve.rows))
    yield _indicators(curve.indicators, "Curve")
    yield _components(curve.components)
    yield _diagnostics(curve.diagnostics)
