"""From the options of a request to the core's curve and specification."""

from collections.abc import Sequence

import numpy as np

from fertifit.core.curves import CURVES, Curve, CurveOptions
from fertifit.core.errors import InputError, located_at
from fertifit.core.estimators import EstimatorOptions
from fertifit.core.fitting import ByAge, ExtraIndicators, FitSpec, make_spec
from fertifit.core.inference import Resampling
from fertifit.core.schedule import AgeDefinition, AgeGroups, Schedule, checked_groups
from fertifit.data import Given
from fertifit_schemas import fit_options
from fertifit_schemas.common import AgeGroup

CURVE_OPTIONS = ("standard", "standard_schedule", "knot_spacing", "smoothing", "borrow_strength")


def read_groups(
    given_groups: Sequence[AgeGroup], pointer: str, age_definition: AgeDefinition = "completed"
) -> tuple[AgeGroups, list[int]]:
    with located_at(pointer):
        return checked_groups(
            [g.age for g in given_groups], [g.width for g in given_groups], age_definition
        )


def shaped_curve(
    curve: Curve,
    request: fit_options.CurveOptions,
    constants: dict[str, float] | None = None,
    batch: Sequence[Schedule] | None = None,
) -> Curve:
    """The curve under the request's options. One that it does not take is refused, not ignored."""
    given = [name for name in CURVE_OPTIONS if getattr(request, name, None)]
    for name in given:
        if name not in curve.options:
            takers = ", ".join(other.name for other in CURVES.values() if name in other.options)
            raise InputError(
                f"`{name}` goes with these models: {takers}. Name one, or leave it out.", f"/{name}"
            )
    if request.standard and request.standard_schedule:
        raise InputError("Give `standard` or `standard_schedule`, not both.", "/standard")
    if curve.variant is None or not (given or constants):
        return curve
    own = None
    if request.standard_schedule:
        own = Given.of(request.standard_schedule).checked("/standard_schedule")
    return curve.variant(
        CurveOptions(
            request.standard,
            own,
            request.knot_spacing,
            getattr(request, "smoothing", None),
            batch if "borrow_strength" in given else None,
            constants or {},
        )
    )


def extras_of(request: fit_options.Readings) -> ExtraIndicators:
    women = survival = None
    if (given_groups := request.standard_population) is not None:
        groups, order = read_groups(given_groups, "/standard_population")
        per_year = np.array([given_groups[row].women for row in order]) / groups.width
        women = ByAge(groups, groups.spread(per_year), "/standard_population")
    reproduction = request.reproduction
    if reproduction and (table := reproduction.survival) is not None:
        groups, order = read_groups(table, "/reproduction/survival")
        alive = np.array([table[row].probability for row in order])
        survival = ByAge(groups, groups.spread(alive), "/reproduction/survival")
    return ExtraIndicators(women, reproduction.share_of_girls if reproduction else None, survival)


def resampling_of(
    bootstrap: fit_options.Bootstrap | None, confidence: float, errors: fit_options.ErrorSource
) -> Resampling:
    replicates, seed = (bootstrap.replicates, bootstrap.seed) if bootstrap else (0, 0)
    return Resampling(replicates, seed, confidence, errors)


def spec_of(request: fit_options.FitOptions, curve: Curve) -> FitSpec:
    entries, ages = request.weight_matrix, request.selected_ages
    if entries == []:
        raise InputError("The weight matrix is empty. Fill it, or leave it out.", "/weight_matrix")
    return make_spec(
        curve,
        request.estimator or "least_squares",
        request.parameters,
        resampling_of(request.bootstrap, request.confidence, request.errors),
        extras_of(request),
        EstimatorOptions(
            request.cumulative,
            tuple((e.row_age, e.column_age, e.value) for e in entries) if entries else None,
            tuple(sorted(selected.age for selected in ages)) if ages else None,
            request.modal_age,
        ),
    )
