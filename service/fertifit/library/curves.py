"""The curves on offer, and rates at the ages of your choice."""

from collections.abc import Sequence
from typing import Literal, cast

from fertifit.library.keywords import Fields, Json, keywords_as_fields
from fertifit.operations.evaluate import evaluate as _evaluate
from fertifit.operations.models import models as _models
from fertifit.operations.split import split as _split
from fertifit_schemas.common import AgeDefinition, AgeGroup, Schedule
from fertifit_schemas.evaluate import EvaluateRequest, EvaluateResponse, ParameterValue
from fertifit_schemas.fit_options import Reproduction, StandardWomen
from fertifit_schemas.models import ModelsResponse
from fertifit_schemas.split import SplitMethod, SplitRequest, SplitResponse


def models() -> ModelsResponse:
    """List every curve with its parameters and bounds, and every estimator.

    Example:
        >>> import fertifit
        >>> hadwiger = fertifit.models().models[0]
        >>> hadwiger.name, [parameter.name for parameter in hadwiger.parameters]
        ('hadwiger', ['a', 'b', 'c'])
    """
    return _models()


@keywords_as_fields(EvaluateRequest)
def evaluate(
    request: EvaluateRequest | Fields = None,
    /,
    *,
    model: str | None = None,
    parameters: Sequence[ParameterValue | Json] | None = None,
    rows: Sequence[AgeGroup | Json] | None = None,
    age_definition: AgeDefinition = "completed",
    schedule: Schedule | Json | None = None,
    standard: Literal["booth", "zaba"] | None = None,
    standard_schedule: Schedule | Json | None = None,
    knot_spacing: float | None = None,
    standard_population: Sequence[StandardWomen | Json] | None = None,
    reproduction: Reproduction | Json | None = None,
) -> EvaluateResponse:
    """Give the rates of a curve with known parameters, or score it against a schedule.

    Args:
        request: A whole request, as an object or a dict. Keywords override its fields.
        model: The curve to evaluate, one of `models()`. Required.
        parameters: The curve's own parameters, or `total`, `mode`, `mean` and `variance` where
            `models()` lists those as `alternative_parameters`. Required.
        rows: The age groups to give rates for; by default single ages 15 to 49.
        age_definition: The definition of age in `rows`.
        schedule: In place of `rows`: observed rates to score the curve against.
        standard: The published standard of a relational curve or of `topals`.
        standard_schedule: Your own standard for a relational curve or `topals`, or the centre of
            `empirical_prior`.
        knot_spacing: Years between the knots of `p_spline` or `topals`.
        standard_population: Women by age, who weight Murphy and Nagnur's `net_error` and
            `gross_error`.
        reproduction: The share of girls and their survival. Adds gross and net reproduction rates
            to the indicators.

    Returns:
        The rates in `rows`, their `indicators`, and with a schedule the `diagnostics`.

    Example:
        >>> import fertifit
        >>> values = [{"name": n, "value": v} for n, v in [("a", 1), ("b", 3), ("c", 30)]]
        >>> curve = fertifit.evaluate(
        ...     model="hadwiger", parameters=values, rows=[{"age": 30}], age_definition="reached"
        ... )
        >>> round(curve.rows[0].rate, 6)
        0.1
    """
    return _evaluate(cast(EvaluateRequest, request))


@keywords_as_fields(SplitRequest)
def split(
    request: SplitRequest | Fields = None,
    /,
    *,
    schedule: Schedule | Json | None = None,
    method: SplitMethod = "learned",
    model: str | None = None,
    output_age_definition: AgeDefinition | None = None,
    open_first_group: bool = False,
    open_last_group: bool = False,
    confidence: float = 0.95,
) -> SplitResponse:
    """Split age groups into single ages, keeping each group's mean rate.

    Args:
        request: A whole request, as an object or a dict. Keywords override its fields.
        schedule: The fertility to split, in any age groups. Required.
        method: The source of the shape within groups: `learned` from real schedules, the Human
            Fertility Database's (`hfd`), the composite link `p_spline`, or the `curve` that `model`
            names.
        model: A curve of `models()` to split along; it implies the method `curve`, which otherwise
            takes the parametric curve that fits best.
        output_age_definition: The definition of age in the result; by default that of the schedule.
        open_first_group: The first row also holds the births to all younger women, as when 'under
            20' is divided by the women aged 15-19. The result then starts at age 12 or below.
        open_last_group: The last row also holds the births to all older women, as when '40 and
            over' is divided by the women aged 40-44. The result then runs to age 54 or beyond.
        confidence: The level of every interval, such as 0.95.

    Returns:
        The rates at single ages in `rows`, each with its interval.

    Example:
        >>> import fertifit
        >>> rates = [0.012, 0.048, 0.101, 0.118, 0.061, 0.013, 0.001]
        >>> rows = [{"age": 15 + 5 * n, "width": 5, "rate": r} for n, r in enumerate(rates)]
        >>> single = fertifit.split(schedule={"rows": rows})
        >>> len(single.rows), round(single.tfr, 2)
        (35, 1.77)
    """
    return _split(cast(SplitRequest, request))
