"""`fertifit models`."""

from collections.abc import Iterator
from typing import Any

import click

from fertifit.cli.command import Command, wrapped
from fertifit.cli.names import is_smoothed
from fertifit.cli.output import Output, output_flags
from fertifit_schemas.models import ModelInfo, ModelsResponse, ParameterInfo


@click.command(cls=Command)
@click.argument("name", required=False)
@output_flags()
def models(name: str | None, **flags: Any) -> None:
    """List the curves and the estimators, or describe the curve NAME.

    \b
      fertifit models
      fertifit models hadwiger
    """
    from fertifit.core.curves import curve_named
    from fertifit.operations.models import models as catalogue

    output, everything = Output(flags), catalogue()
    if name is None:
        output.deliver(everything, _overview)
        return
    chosen = curve_named(name).name
    everything.models = [model for model in everything.models if model.name == chosen]
    output.deliver(everything, lambda one: _details(one.models[0]))


def _definitions(pairs: list[tuple[str, str]]) -> str:
    width = max(len(term) for term, _ in pairs) + 4
    return "\n".join(wrapped(f"  {term}".ljust(width) + text, " " * width) for term, text in pairs)


def _overview(catalogue: ModelsResponse) -> Iterator[str]:
    from fertifit.core.selection import BEST_PARAMETRIC

    curves = [(m.name, m.title + ", the default" * is_smoothed(m.name)) for m in catalogue.models]
    best = (BEST_PARAMETRIC, "For `fit`: the published formula that fits best")
    yield "Curves (--model):\n" + _definitions([*curves, best])
    estimators = [(each.name, each.description) for each in catalogue.estimators]
    yield "Estimators (--estimator):\n" + _definitions(estimators)
    yield "For a curve's formula and parameters: fertifit models NAME"


def _meaning(parameter: ParameterInfo) -> str:
    limits = (("from", parameter.lower), ("to", parameter.upper), ("held at", parameter.held_at))
    said = " ".join(f"{word} {value:g}" for word, value in limits if value is not None)
    return f"{parameter.meaning} ({said})" if said else parameter.meaning


def _details(model: ModelInfo) -> Iterator[str]:
    yield f"{model.name}: {model.title}"
    yield wrapped(model.formula)
    parameters = [(p.name, _meaning(p)) for p in model.parameters]
    if is_smoothed(model.name):
        parameters[1:-1] = [("...", "and so on, at every age")]
    yield "Parameters:\n" + _definitions(parameters)
    if model.alternative_parameters:
        yield wrapped(f"`fertifit evaluate` also takes: {', '.join(model.alternative_parameters)}")
    yield wrapped(f"Estimators: {', '.join(model.estimators)}")
    yield wrapped(f"Source: {model.citation}")
