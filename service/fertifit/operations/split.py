"""POST /split."""

from fertifit.core.curves import Curve, curve_named
from fertifit.core.errors import InputError, located_at
from fertifit.core.split import open_ends, split_schedule
from fertifit.operations.wire.convert import read_schedule, warnings_of
from fertifit_schemas.common import Schedule
from fertifit_schemas.split import SplitMethod, SplitOptions, SplitRequest, SplitResponse, SplitRow


def split(request: SplitRequest) -> SplitResponse:
    """Split age groups into single ages, with intervals, keeping each group's mean."""
    return split_one(request, request.schedule, "/schedule")


def method_of(request: SplitOptions) -> tuple[SplitMethod, Curve | None]:
    """The method and any curve that the options come to."""
    method = request.method
    curve = None if request.model is None else curve_named(request.model)
    if curve and method in ("learned", "curve"):
        method = "curve"
    elif curve and curve.name != method:
        raise InputError(
            f"`model` goes with the method `curve`, not `{method}`. Leave one out.", "/model"
        )
    return method, curve


def split_one(request: SplitOptions, given: Schedule, pointer: str) -> SplitResponse:
    """Split the schedule that stands at `pointer` in the request."""
    method, curve = method_of(request)
    schedule = open_ends(
        read_schedule(given, pointer).with_missing_ends(),
        request.open_first_group or given.open_first_group,
        request.open_last_group or given.open_last_group,
    )
    with located_at(pointer):
        singles, lower, upper, model = split_schedule(
            schedule, method, curve, request.confidence, request.output_age_definition
        )
    groups, rates = singles.groups, singles.rates
    columns = zip(groups.ages, rates.tolist(), lower.tolist(), upper.tolist(), strict=True)
    return SplitResponse(
        label=given.label,
        year=given.year,
        cohort=given.cohort,
        birth_order=given.birth_order,
        keys=given.keys,
        age_definition=groups.age_definition,
        method=method,
        model=model,
        confidence=request.confidence,
        tfr=singles.total,
        mean_age=float(rates @ groups.midpoints / singles.total),
        rows=[SplitRow(*row) for row in columns],
        warnings=warnings_of(singles.notices),
    )
