"""One schedule: a fit, an evaluated curve or a split. Summary, then parameters, then rates."""

from collections.abc import Iterator, Sequence
from typing import Any

from fertifit.present.reports.blocks import Block, Paragraph, Table, table
from fertifit.present.reports.wording import (
    NO_BREAK,
    ages_of,
    basis_of_rates,
    figure,
    fixed,
    heading,
    intervals_of,
    is_smoothed,
    model_name,
    rate_decimals,
)
from fertifit_schemas.evaluate import EvaluateResponse
from fertifit_schemas.fit_result import Component, Estimate, FitResult, Indicator
from fertifit_schemas.split import SplitResponse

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
    "degrees_of_freedom": "degrees of freedom",
    "p_value": "p",
    "dispersion": "dispersion",
    "net_error": "net error",
    "gross_error": "gross error",
}
REPLICATES = {
    "poisson": "bootstrap refits on Poisson births",
    "normal": "bootstrap refits on rates drawn with their standard errors",
    "wild": "bootstrap refits on resampled residuals",
}
TESTS = ("chi_square", "degrees_of_freedom", "p_value", "dispersion")


def _parameters(parameters: Sequence[Estimate]) -> Table:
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


def indicators_table(indicators: Sequence[Indicator], title: str = "Fitted") -> Table:
    """The summary: each indicator as observed, beside the curve's under this `title`."""

    def row(each: Indicator) -> tuple[str, ...]:
        observed = each.observed, each.observed_lower, each.observed_upper
        figures = map(figure, (*observed, each.value, each.lower, each.upper))
        return INDICATORS.get(each.name, each.name.replace("_", " ").capitalize()), *figures

    headers = ("Indicator", "Observed", "Lower", "Upper", title, "Lower", "Upper")
    return table(headers, map(row, indicators))


def _components(components: Sequence[Component] | None) -> Table:
    return table(
        ("Component", "Total fertility", "Share", "Mean age", "Modal age"),
        (
            (name, figure(c.tfr), fixed(c.share, 3), fixed(c.mean_age, 2), fixed(c.modal_age, 2))
            for name, c in zip(("Early", "Late"), components or (), strict=False)
        ),
    )


def diagnostics_line(diagnostics: Any) -> Iterator[Block]:
    """The measures of any kind of fit that are known, and that mean something."""
    if diagnostics is None:
        return
    known = {name: value for name, value in diagnostics if value is not None}
    if "dispersion" not in known:
        known = {name: value for name, value in known.items() if name not in TESTS}
    written = {name: figure(value, 4) for name, value in known.items()}
    if "degrees_of_freedom" in known:
        written["degrees_of_freedom"] = f"{round(diagnostics.degrees_of_freedom, 1):g}"
    figures = (f"{title} {written[name]}" for name, title in DIAGNOSTICS.items() if name in known)
    # Each figure stays on the line of its name.
    if line := ", ".join(each.replace(" ", NO_BREAK) for each in figures):
        yield Paragraph(line)


def indicator_of(fit: FitResult, name: str) -> Indicator:
    """One of those that every fit has."""
    return next(each for each in fit.indicators if each.name == name)


def _source_of_intervals(fit: FitResult) -> str:
    if is_smoothed(fit.model):
        return ", from the posterior"
    if fit.bootstrap is None:
        return ", asymptotic"
    source = REPLICATES.get(fit.bootstrap.method, f"{fit.bootstrap.method} draws")
    return f", from {fit.bootstrap.replicates:,} {source}"


def fit_report(fit: FitResult) -> Iterator[Block]:
    """One fit: its indicators, any parameters, its rates and its diagnostics."""
    estimates = [*fit.indicators, *fit.rows]
    intervals = intervals_of(estimates, fit.confidence, _source_of_intervals(fit))
    if any(each.observed_lower is not None for each in fit.indicators):
        intervals += " Those of the observed figures assume no curve."
    how = f"fitted by {fit.estimator}{'' if fit.converged else ' (NOT CONVERGED)'}"
    basis = basis_of_rates(fit.age_definition)
    yield Paragraph(heading(fit, f"{model_name(fit.model)}, {how}. {basis} {intervals}"))
    yield indicators_table(fit.indicators)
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
    yield from diagnostics_line(fit.diagnostics)


def curve_report(curve: EvaluateResponse) -> Iterator[Block]:
    """An evaluated curve, in the same order."""
    basis = basis_of_rates(curve.age_definition)
    yield Paragraph(heading(curve, f"{model_name(curve.model)}, as given. {basis}"))
    yield indicators_table(curve.indicators, "Curve")
    if not is_smoothed(curve.model):
        yield table(
            ("Parameter", "Value"), ((p.name, figure(p.value, 6)) for p in curve.parameters)
        )
    yield _components(curve.components)
    decimals = rate_decimals(row.rate for row in curve.rows)
    yield table(("Age", "Rate"), ((ages_of(row), fixed(row.rate, decimals)) for row in curve.rows))
    yield from diagnostics_line(curve.diagnostics)


def method_of(splits: Sequence[SplitResponse]) -> str:
    """Such as `the method curve (gamma)`."""
    curves = ", ".join(dict.fromkeys(split.model for split in splits if split.model))
    methods = " or ".join(dict.fromkeys(split.method for split in splits))
    return f"the method {methods}{f' ({curves})' if curves else ''}"


def split_report(split: SplitResponse) -> Iterator[Block]:
    """One split: its total and mean age, and its rates."""
    basis, names = basis_of_rates(split.age_definition), ["rate", "lower", "upper"]
    how = f"Split by {method_of([split])}. {basis} {intervals_of(split.rows, split.confidence)}"
    if all(row.lower == row.upper for row in split.rows):
        how, names = f"Single ages, as given. {basis}", ["rate"]
    yield Paragraph(heading(split, how))
    summary = {"tfr": split.tfr, "mean_age": split.mean_age}
    yield table(("Indicator", "Value"), ((INDICATORS[n], figure(v)) for n, v in summary.items()))
    decimals = rate_decimals(row.rate for row in split.rows)
    yield table(
        ("Age", *map(str.title, names)),
        ((str(r.age), *(fixed(getattr(r, n), decimals) for n in names)) for r in split.rows),
    )
