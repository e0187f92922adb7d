"""POST /split."""

from fertifit.core.split import convert_age_definition
from fertifit.operations.convert import read_schedule, warnings_of
from fertifit_schemas.split import SplitRequest, SplitResponse, SplitRow


def split(request: SplitRequest) -> SplitResponse:
    """Split age groups into single ages, keeping each group's mean."""
    given = request.schedule
    definition = request.output_age_definition or given.age_definition
    result = convert_age_definition(read_schedule(given), definition)
    rates, total = result.rates.tolist(), result.total
    return SplitResponse(
        label=given.label,
        year=given.year,
        cohort=given.cohort,
        birth_order=given.birth_order,
        age_definition=definition,
        method="hfd",
        model=None,
        confidence=request.confidence,
        tfr=total,
        mean_age=float(result.rates @ result.layout.midpoints / total) if total else None,
        rows=[SplitRow(age, r, r, r) for age, r in zip(result.layout.ages, rates, strict=True)],
        warnings=warnings_of(result.notices),
    )
