"""An indicator or a parameter across schedules: its figures, and what to call it."""

from collections.abc import Iterator, Sequence

from fertifit.core.curves import CURVES
from fertifit.present.charts.canvas import interval_name
from fertifit_schemas.chart import ChartCurve, ChartEstimate

INDICATORS = {"tfr": "Total fertility", "mean_age": "Mean age"}
FURTHER_INDICATORS = {"modal_age": "Modal age", "variance": "Variance of age"}


def estimates_of(curves: Sequence[ChartCurve], name: str) -> list[ChartEstimate]:
    """One for each curve. It has no figures where the curve lacks it."""
    missing = ChartEstimate(name=name)
    return [next((e for e in _all_of(curve) if e.name == name), missing) for curve in curves]


def _all_of(curve: ChartCurve) -> Iterator[ChartEstimate]:
    yield from (*curve.parameters, *curve.indicators)
    if curve.ratios:
        ends = {"lower": curve.tfr_lower, "upper": curve.tfr_upper, "observed": curve.tfr_observed}
        yield ChartEstimate.model_validate({"name": "tfr", "value": curve.tfr, **ends})


def levels_of(curves: Sequence[ChartCurve], names: Sequence[str]) -> list[str]:
    """What a legend calls the intervals of these estimates: one name for each of their levels."""
    levels = (
        curve.confidence
        for name in names
        for curve, estimate in zip(curves, estimates_of(curves, name), strict=True)
        if estimate.lower is not None
    )
    return list(map(interval_name, dict.fromkeys(levels)))


def meaning_of(name: str, model: str | None) -> str:
    """Such as `Spread before the peak (sigma11)`."""
    parameters = CURVES[model].parameters if model in CURVES else ()
    for parameter in parameters:
        if parameter.name == name:
            # What follows a colon or a semicolon is a remark, too long for a heading.
            return f"{parameter.meaning.replace(';', ':').partition(':')[0]} ({name})"
    return (INDICATORS | FURTHER_INDICATORS | {"modal_rate": "Peak rate"}).get(name, name)
