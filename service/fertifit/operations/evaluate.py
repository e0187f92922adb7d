"""POST /evaluate."""

from fertifit.core.arrays import Array
from fertifit.core.curves import Curve, curve_named, parameters_from
from fertifit.core.errors import InputError
from fertifit.core.fitting import evaluate_curve, indicator_names
from fertifit.core.notices import Notice
from fertifit.core.schedule import AgeGroups, ScheduleBatch
from fertifit.operations.wire import results
from fertifit.operations.wire.convert import numbers_or_null, read_schedule, warnings_of
from fertifit.operations.wire.options import extras_of, read_groups, shaped_curve
from fertifit_schemas.evaluate import EvaluateRequest, EvaluateResponse
from fertifit_schemas.fit_result import Diagnostics, Indicator


def evaluate(request: EvaluateRequest) -> EvaluateResponse:
    """Read a curve with known parameters at any ages, or score it against a schedule."""
    curve, parameters = _curve_and_parameters(request)
    groups, batch, notices = _ages(request)
    extras = extras_of(request)
    derived, summary, observed, rates, parts, figures, own = evaluate_curve(
        curve, parameters, groups, batch, extras
    )
    printed = [*zip(curve.names, parameters[0].tolist(), strict=True), *curve.constants]
    names = indicator_names(groups, extras)
    return EvaluateResponse(
        model=curve.name,
        keys=request.schedule.keys if request.schedule else [],
        age_definition=groups.age_definition,
        parameters=results.known_values(printed),
        derived_parameters=results.known_values(
            zip(results.derived_names(curve), numbers_or_null(derived[0]), strict=True)
        ),
        rows=results.rate_rows(groups, rates[0]),
        indicators=[
            Indicator(name, value, None, None, None, None, False, True, *of_rows)
            for name, value, *of_rows in zip(
                names,
                numbers_or_null(summary[0]),
                *results.observed_columns(observed)[0],
                strict=True,
            )
        ],
        components=results.components_of(parts, groups, 0),
        diagnostics=Diagnostics(**results.diagnostics_of(figures)[0]) if figures else None,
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
    schedule = read_schedule(request.schedule)
    return schedule.groups, ScheduleBatch.of([schedule]), list(schedule.notices)
