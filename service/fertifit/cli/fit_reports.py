"""Fits, comparisons and evaluated curves as text. Each function gives blocks of lines."""

from collections.abc import Iterator, Sequence

from fertifit.cli.command import wrapped
from fertifit.cli.names import in_flags
from fertifit.cli.text import (
    ages_of,
    basis_of_rates,
    counted,
    figure,
    fixed,
    percent,
    rate_decimals,
    table,
)
from fertifit_schemas.compare import CompareResponse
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


def _indicators(indicators: Sequence[Indicator]) -> str:
    return table(
        ("Indicator", "Observed", "Curve", "Lower", "Upper"),
        (
            (INDICATORS.get(i.name, i.name), *map(figure, (i.observed, i.value, i.lower, i.upper)))
            for i in indicators
        ),
    )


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
    """One fit: its rates, parameters, indicators and diagnostics."""
    method = "asymptotic"
    if fit.bootstrap:
        draws = "posterior draws" if fit.bootstrap.method == "posterior" else "bootstrap refits"
        method = f"from {fit.bootstrap.replicates:,} {draws}"
    yield wrapped(
        f"{f'{fit.label}: ' if fit.label else ''}{fit.model}, fitted by {fit.estimator}"
        f"{'' if fit.converged else ' (NOT CONVERGED)'}. {basis_of_rates(fit.age_definition)} "
        f"Intervals are {percent(fit.confidence)}, {method}.",
        "",
    )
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
    yield _parameters(fit.parameters)
    yield _indicators(fit.indicators)
    yield _components(fit.components)
    yield _diagnostics(fit.diagnostics)


def _headline(fit: FitResult) -> tuple[str, str]:
    values = {indicator.name: indicator.value for indicator in fit.indicators}
    return fixed(values["tfr"], 3), fixed(values["mean_age"], 2)


def batch_report(batch: FitBatchResponse) -> Iterator[str]:
    """Many fits, one line each, with the count of its warnings; notes are not counted."""
    fits = [item.fit for item in batch.results if item.fit]
    models = {fit.model for fit in fits}
    curve = next(iter(models)) if len(models) == 1 else "the best curve for each"
    if fits:
        count = f"{len(fits):,} of {counted(len(batch.results), 'schedule')}"
        yield wrapped(f"Fitted {count} with {curve}, by {fits[0].estimator}.", "")
    rows = []
    for number, item in enumerate(batch.results, 1):
        name = item.label or f"Schedule {number}"
        if (fit := item.fit) is None:
            rows.append((name, "", "", "", "", "not fitted"))
            continue
        warnings = sum(notice.severity == "warning" for notice in fit.warnings)
        model = fit.model if len(models) > 1 else ""
        remark = str(warnings or "") if fit.converged else "not converged"
        rows.append((name, model, *_headline(fit), fixed(fit.diagnostics.rmse, 5), remark))
    yield table(("Schedule", "Model", "TFR", "Mean age", "RMSE", "Warnings"), rows, left=(0, 1))
    yield "For every parameter and fitted rate, add --output results.xlsx."


def comparison_report(comparison: CompareResponse) -> Iterator[str]:
    """The verdict, the ranking, the curves skipped and the early hump."""
    label = comparison.ranking[0].label
    verdict = f"Recommended: {comparison.recommended or 'none'}. {in_flags(comparison.reason)}"
    yield wrapped(f"{label}. {verdict}" if label else verdict, "")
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
                _headline(fit)[0],
                f"({objections.index(fit.objection) + 1})" if fit.objection else "tied" * fit.tied,
            )
            for fit in comparison.ranking
        ),
        left=(0, 6),
    )
    notes = (f"({n}) Not recommended: {why}." for n, why in enumerate(objections, 1))
    yield "\n".join(["k: effective number of parameters.", *map(wrapped, notes)])
    yield "\n".join(
        wrapped(f"Skipped {each.model}: {in_flags(each.reason)}") for each in comparison.skipped
    )
    hump = comparison.early_hump
    yield wrapped(f"Early hump: {'yes' if hump.detected else 'no'}. {in_flags(hump.reason)}", "")


def curve_report(curve: EvaluateResponse) -> Iterator[str]:
    """An evaluated curve: its rates, indicators and any diagnostics."""
    values = ", ".join(f"{each.name}={each.value:.6g}" for each in curve.parameters)
    yield wrapped(f"{curve.model} with {values}. Rates are per woman.", "")
    decimals = rate_decimals(row.rate for row in curve.rows)
    yield table(("Age", "Rate"), ((ages_of(row), fixed(row.rate, decimals)) for row in curve.rows))
    yield _indicators(curve.indicators)
    yield _components(curve.components)
    yield _diagnostics(curve.diagnostics)
