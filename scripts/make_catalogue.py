"""Writes docs/reference/models.md and its pictures from the registry.

python -m scripts.make_catalogue
"""

from collections.abc import Iterator
from pathlib import Path

import fertifit
from fertifit_schemas.models import ModelInfo, ParameterInfo
from tests.support.markdown import table
from tests.support.simulated import draw, true_rates

DOCS = Path(__file__).parent.parent / "docs"
PAGE = DOCS / "reference" / "models.md"
ONE_HUMP = ("gamma", (1.9, 11, 1.7, 10))
TWO_HUMPS = ("peristera_kostaki_2", (0.04, 20.3, 3.2, 0.11, 30, 7))
INTRODUCTION = """# The curves

This page lists every curve that you can name as `model`, with its formula and parameters. If you
name none, you get [smoothed rates](#empirical_prior). The name `best_parametric` chooses the
published formula that fits best. [Choosing a curve](../methods/choosing.md) says where to begin,
and [the bibliography](../methods/bibliography.md) gives the sources in full.

In the formulas, x is exact age. The rate of a single age is the curve's value at the middle of that
year of age, such as 20.5 for completed age 20. Where a formula gives cumulated fertility F, the
rate is F(x + 0.5) - F(x - 0.5). The rate of an age group is the mean over its single ages.

The bounds are defaults, which you
[can change](../methods/fitting.md#starts-held-values-and-bounds). The pictures show fits to
simulated data. `fertifit models` and `GET /models` give the same list, and
`python -m scripts.make_catalogue` writes this page from it."""


def _bounds(parameter: ParameterInfo) -> str:
    lower, upper = parameter.lower, parameter.upper
    if lower is None:
        bounds = "any"
    else:
        bounds = f"{lower:g} or more" if upper is None else f"{lower:g} to {upper:g}"
    return (
        bounds
        if parameter.held_at is None
        else f"held at {parameter.held_at:g}; if freed, {bounds}"
    )


def _code(names: list[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _section(model: ModelInfo, general: list[str]) -> Iterator[str]:
    yield f"## `{model.name}`"
    yield f"{model.title}. {model.citation}."
    yield f"> {model.formula}"
    rows = [[f"`{p.name}`", p.meaning, _bounds(p)] for p in model.parameters]
    if model.penalised:
        rows = [rows[0], ["…", "", ""], rows[-1]]
    yield table(["parameter", "meaning", "bounds"], rows)
    special = [name for name in model.estimators if name not in general]
    notes = [
        special and f"Further estimators: {_code(special)}.",
        model.options and f"Options: {_code(model.options)}.",
        model.alternative_parameters
        and f"To evaluate it, you may instead give {_code(model.alternative_parameters)}.",
        model.can_be_negative and "It can give negative rates, which brings a warning.",
    ]
    if any(notes):
        yield " ".join(filter(None, notes))
    yield f"![{model.title}, fitted to simulated rates](../images/models/{model.name}.svg)"


def page() -> str:
    catalogue = fertifit.models()
    general = [
        e.name
        for e in catalogue.estimators
        if all(e.name in m.estimators for m in catalogue.models)
    ]
    index = [
        [
            f"[`{m.name}`](#{m.name})",
            m.title,
            "penalised" if m.penalised else sum(p.held_at is None for p in m.parameters),
        ]
        for m in catalogue.models
    ]
    parts = [
        INTRODUCTION,
        table(["model", "name", "parameters estimated"], index),
        f"An estimator is a method of fitting. Every curve can be fitted by {_code(general)}. "
        "The other estimators match certain figures exactly, and each curve lists those that it "
        "allows.",
        table(
            ["estimator", "what it does"],
            ([f"`{e.name}`", e.description] for e in catalogue.estimators),
        ),
        *(part for model in catalogue.models for part in _section(model, general)),
    ]
    return "\n\n".join(parts) + "\n"


def draw_pictures() -> None:
    for model in fertifit.models().models:
        two = model.components == 2 or model.penalised or model.name.startswith("flexible")
        rates = draw(true_rates(*(TWO_HUMPS if two else ONE_HUMP)), 6000, 1, counts=True).rates[0]
        rows = [{"age": 15 + i, "rate": rate, "exposure": 6000} for i, rate in enumerate(rates)]
        result = fertifit.fit(schedule={"rows": rows}, model=model.name)
        path = DOCS / "images" / "models" / f"{model.name}.svg"
        fertifit.plot(result, path, title=model.title, width=620, height=320)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
    draw_pictures()
