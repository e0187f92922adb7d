"""A comparison of curves."""

from collections.abc import Iterator, Sequence

from fertifit.present.reports.blocks import Block, Paragraph, table
from fertifit.present.reports.kinds.fits import indicator_of, indicators_table
from fertifit.present.reports.wording import fixed, is_smoothed, model_name, name_of
from fertifit_schemas.compare import CompareResponse
from fertifit_schemas.fit_result import FitResult

CRITERIA = {"aicc": "AICc", "aic": "AIC", "bic": "BIC", "cross_validation": "CV error"}


def comparison_report(comparison: CompareResponse) -> Iterator[Block]:
    """The verdict, the first curve's summary, the ranking, those skipped and the early hump."""
    first = comparison.ranking[0]
    verdict = (
        name_of(first),
        f"Recommended: {model_name(comparison.recommended or 'none')}",
        comparison.best_parametric and f"Best formula: {comparison.best_parametric}",
    )
    yield from (Paragraph(line, kind="item") for line in verdict if line)
    if not comparison.recommended:
        yield Paragraph(f"First in the ranking: {first.model}", kind="title")
    yield indicators_table([indicator_of(first, name) for name in ("tfr", "mean_age")])
    yield Paragraph("", comparison.reason)
    objections = list(dict.fromkeys(f.objection for f in comparison.ranking if f.objection))
    digits = 6 if comparison.criterion == "cross_validation" else 1
    yield table(
        ("Model", "k", CRITERIA[comparison.criterion], "Behind", "RMSE", "TFR", "Age", "Note"),
        (
            (
                fit.model,
                f"{fit.diagnostics.effective_parameters:.3g}",
                fixed(fit.score, digits),
                fixed(fit.difference, digits),
                fixed(fit.diagnostics.rmse, 5),
                fixed(indicator_of(fit, "tfr").value, 3),
                fixed(indicator_of(fit, "mean_age").value, 2),
                f"({objections.index(fit.objection) + 1})" if fit.objection else "tied" * fit.tied,
            )
            for fit in comparison.ranking
        ),
        left=(0, 7),
    )
    notes = (f"({n}) Not recommended: {why}." for n, why in enumerate(objections, 1))
    key = (
        "k: effective number of parameters. Behind: the score less that of the first curve. "
        "Age: mean age at childbearing."
    )
    for line in (key, _estimators(comparison.ranking), *notes):
        yield Paragraph(line, kind="item")
    for skipped in comparison.skipped:
        yield Paragraph(f"Skipped {skipped.model}:", skipped.reason, "item")
    hump = comparison.early_hump
    found = "not tested" if hump.tested is False else "yes" if hump.detected else "no"
    yield Paragraph(f"Early hump: {found}.", hump.reason)


def _estimators(fits: Sequence[FitResult]) -> str:
    """The estimator that was asked for, and that of smoothed rates, which have their own."""
    usual = min(fits, key=lambda fit: is_smoothed(fit.model)).estimator
    others = (f"; {fit.model} by {fit.estimator}" for fit in fits if fit.estimator != usual)
    return f"Fitted by {usual}{''.join(others)}."
