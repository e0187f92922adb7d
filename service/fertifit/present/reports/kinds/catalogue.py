"""The curves and estimators on offer."""

from collections.abc import Iterator

from fertifit.core.selection import BEST_PARAMETRIC
from fertifit.present.reports.blocks import Block, Paragraph, terms
from fertifit.present.reports.wording import is_smoothed
from fertifit_schemas.models import ModelInfo, ModelsResponse, ParameterInfo


def catalogue_report(catalogue: ModelsResponse) -> Iterator[Block]:
    """A line for each curve and estimator, or all about the curve if there is only one."""
    if len(catalogue.models) == 1:
        yield from _details(catalogue.models[0])
        return
    curves = [(m.name, m.title + ", the default" * is_smoothed(m.name)) for m in catalogue.models]
    yield Paragraph("Curves:", kind="title")
    yield terms([*curves, (BEST_PARAMETRIC, "In a fit: the published formula that fits best")])
    yield Paragraph("Estimators:", kind="title")
    yield terms((each.name, each.description) for each in catalogue.estimators)


def _meaning(parameter: ParameterInfo) -> str:
    limits = (("from", parameter.lower), ("to", parameter.upper), ("held at", parameter.held_at))
    said = " ".join(f"{word} {value:g}" for word, value in limits if value is not None)
    return f"{parameter.meaning} ({said})" if said else parameter.meaning


def _details(model: ModelInfo) -> Iterator[Block]:
    yield Paragraph(f"{model.name}: {model.title}")
    yield Paragraph(model.formula, kind="item")
    parameters = [(p.name, _meaning(p)) for p in model.parameters]
    if is_smoothed(model.name):
        parameters[1:-1] = [("...", "and so on, at every age")]
    yield Paragraph("Parameters:", kind="title")
    yield terms(parameters)
    if others := ", ".join(model.alternative_parameters):
        yield Paragraph("", f"`/evaluate` also takes: {others}", "item")
    yield Paragraph(f"Estimators: {', '.join(model.estimators)}", kind="item")
    yield Paragraph(f"Source: {model.citation}", kind="item")
