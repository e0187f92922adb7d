"""POST /evaluate."""

from fertifit.core.arrays import Array
from fertifit.core.curves import Curve, curve_named, parameters_from
from fertifit.core.errors import InputError
from fertifit.core.fitting import evaluate_curve, indicator_names
from fertifit.core.notices import Notice
from fertifit.core.schedule import AgeGroups, ScheduleBatch
from fertifit.data import Given, Table, warnings_of
from fertifit.operations.examples import AGES
from fertifit.operations.operation import operation
from fertifit.operations.wire import results
from fertifit.operations.wire.options import extras_of, read_groups, shaped_curve
from fertifit_schemas.evaluate import EvaluateRequest, EvaluateResponse
from fertifit_schemas.fit_result import Estimate, Indicator, RateRow

EXAMPLE = {
    "model": "hadwiger",
    "parameters": [{"name": n, "value": v} for n, v in {"a": 1.0, "b": 3.5, "c": 30.0}.items()],
    "rows": [{"age": age, "width": 5} for age in AGES],
}


@operation(EvaluateResponse, main="schedule", example=EXAMPLE)
def evaluate(request: EvaluateRequest) -> Table:
    """Compute the rates of a curve whose parameters you know.

    Use it for published parameters, or to get a fitted curve's rates at other ages. Given observed
    rates too, it also measures how closely the curve follows them.
    """
    curve, parameters = _curve_and_parameters(request)
    groups, batch, notices = _ages(request)
    extras = extras_of(request)
    derived, summary, observed, rates, parts, figures, own = evaluate_curve(
        curve, parameters, groups, batch, extras
    )
    return Table.row(
        EvaluateResponse,
        model=curve.name,
        keys=request.schedule.keys if request.schedule else [],
        age_definition=groups.age_definition,
        parameters=results.parameters_of(curve, parameters, fixed=True),
        derived_parameters=results.by_name(
            Estimate, results.derived_names(curve), derived, fixed=True
        ),
        rows=results.by_age(RateRow, groups, rate=rates),
        indicators=results.by_name(
            Indicator,
            indicator_names(groups, extras),
            summary,
            fixed=True,
            **results.as_observed(observed),
        ),
        components=results.components_of(parts, groups),
        diagnostics=results.diagnostics_of(figures) if figures else None,
        warnings=warnings_of([*notices, *own]),
    )


def _curve_and_parameters(request: EvaluateRequest) -> tuple[Curve, Array]:
    given: dict[str, float] = {}
    for place, parameter in enumerate(request.parameters):
        if parameter.name in given:
            raise InputError("Give each parameter once.", f"/parameters/{place}/name")
        given[parameter.name] = parameter.value
    curve = shaped_curve(curve_named(request.model), request, constants=given)
    return curve, parameters_from(curve, given)


def _ages(request: EvaluateRequest) -> tuple[AgeGroups, ScheduleBatch | None, list[Notice]]:
    if request.schedule is None:
        if request.standard_population is not None:
            raise InputError(
                "Net and gross error need a `schedule` to score against.", "/standard_population"
            )
        if request.rows is None:
            return AgeGroups.single_ages(15, 49, request.age_definition), None, []
        return read_groups(request.rows, "/rows", request.age_definition)[0], None, []
    if request.rows is not None:
        raise InputError("Give `rows` or a `schedule`, not both.", "/rows", "/schedule")
    if request.age_definition == "reached" != request.schedule.age_definition:
        raise InputError(
            "This `age_definition` is that of `rows`. Set it inside the schedule.",
            "/age_definition",
        )
    schedule = Given.of(request.schedule).checked()
    return schedule.groups, ScheduleBatch.of([schedule]), list(schedule.notices)
