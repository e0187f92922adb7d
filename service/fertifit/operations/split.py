"""POST /split."""

import numpy as np

from fertifit.core.curves import CURVES, Curve, curve_named
from fertifit.core.errors import InputError, located_at
from fertifit.core.split import open_ends, split_schedule
from fertifit.data import Given, Schedules, Table, warnings_of
from fertifit.operations.costs import BOUNDED_RATE, Cost, age_span, results, single_ages
from fertifit.operations.examples import SCHEDULE
from fertifit.operations.operation import operation
from fertifit.operations.wire.results import HEADING
from fertifit_schemas.split import SplitMethod, SplitOptions, SplitRequest, SplitResponse

# Schedules are split one by one, and each takes as long as a fit with this many replicates.
SPLIT_COST = 200


def splitting_cost(request: SplitOptions, given: Schedules) -> Cost:
    seeks_curve = request.method == "curve" and request.model is None
    work = single_ages(given) * SPLIT_COST * (len(CURVES) if seeks_curve else 1)
    # Open groups are spread over further ages.
    return Cost(work, results(given, (age_span(given) + 15, BOUNDED_RATE)))


@operation(
    SplitResponse,
    main="schedule",
    example={"schedule": SCHEDULE},
    cost=lambda request: splitting_cost(request, Schedules.of([request.schedule])),
)
def split(request: SplitRequest) -> Table:
    """Split the rates of age groups into rates by single age, with intervals.

    The single ages of each group average to that group's rate, so the groups are not smoothed. It
    can also convert between age at last birthday and age reached during the year.
    """
    return split_one(request, Given.of(request.schedule), "/schedule")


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


def split_one(request: SplitOptions, given: Given, pointer: str) -> Table:
    """Split the schedule that stands at `pointer` in the request."""
    method, curve = method_of(request)
    schedule = open_ends(
        given.checked(pointer).with_missing_ends(),
        request.open_first_group or given.open_first_group,
        request.open_last_group or given.open_last_group,
    )
    with located_at(pointer):
        singles, lower, upper, model = split_schedule(
            schedule, method, curve, request.confidence, request.output_age_definition
        )
    groups, rates = singles.groups, singles.rates
    return Table.row(
        SplitResponse,
        **{name: getattr(given, name) for name in HEADING},
        age_definition=groups.age_definition,
        method=method,
        model=model,
        confidence=request.confidence,
        tfr=singles.total,
        mean_age=float(rates @ groups.midpoints / singles.total),
        rows=np.column_stack([groups.ages, rates, lower, upper]),
        warnings=warnings_of(singles.notices),
    )
