"""Every estimator on offer, and the curves that each suits."""

from fertifit.core.curves import PEARSON_1, Curve
from fertifit.core.errors import InputError
from fertifit.core.estimators import general, matching, pearson
from fertifit.core.estimators.base import Estimator, Formula, Specification
from fertifit.core.schedule import AgeGroups

# Which of Pearson I's parameters (R, m1, m2, start, end) a formula needs to be held.
SPAN_HELD, NONE_HELD = [False, False, False, True, True], [False] * 5


def _two_moments(spec: Specification, groups: AgeGroups) -> Formula | None:
    """Mitra and Romaniuk's own case has a formula; any other is matched by the solver."""
    as_in_the_paper = spec.curve is PEARSON_1 and spec.constraints.held.tolist() == SPAN_HELD
    return pearson.TWO_MOMENTS if as_in_the_paper and max(groups.widths) == 1 else None


def _pearson(name: str, description: str, formula: Formula, held: list[bool]) -> Estimator:
    def checked_formula(spec: Specification, _: AgeGroups) -> Formula:
        if spec.constraints.held.tolist() != held:
            needs = "the span held and the rest free" if any(held) else "every parameter free"
            raise InputError(f"`{name}` needs {needs}. Or use `moments`.", "/parameters")
        return formula

    return Estimator(
        name,
        description,
        formula=checked_formula,
        options=("modal_age",) if formula.uses_mode else (),
        frees_all_parameters=not any(held),
    )


ESTIMATORS: dict[str, Estimator] = {
    estimator.name: estimator
    for estimator in (
        Estimator(
            "least_squares",
            "Unweighted, on the rates; with `cumulative`, on their running total.",
            general.least_squares,
            general=True,
            options=("cumulative",),
        ),
        Estimator(
            "weighted_least_squares",
            "Weighted by `weight_matrix`, else by each row's `weight`, else by 1 / "
            "`standard_error`², else by 1 / rate, where a rate of 0 "
            "counts as the smallest rate above 0.",
            general.weighted_least_squares,
            general=True,
            options=("weight_matrix",),
            takes_row_weights=True,
        ),
        Estimator(
            "minimum_chi_square",
            "Hoem and Berge's Σ (births - expected)² / births, dividing by 1 in a row with less "
            "than one birth.",
            general.minimum_chi_square,
            needs_counts=True,
            general=True,
        ),
        Estimator(
            "poisson",
            "Maximum likelihood on births and exposure.",
            general.poisson,
            needs_counts=True,
            general=True,
        ),
        Estimator(
            "moments",
            "Keeps the total, and as many moments as there are free shape parameters.",
            matching.moments,
            _two_moments,
        ),
        _pearson(
            "four_moments",
            "Pearson's classical method, which estimates the span too and reports κ.",
            pearson.FOUR_MOMENTS,
            NONE_HELD,
        ),
        _pearson(
            "mean_and_mode",
            "Keeps the total, the mean and the mode: Mitra and Romaniuk's 1M.",
            pearson.MEAN_AND_MODE,
            SPAN_HELD,
        ),
        _pearson(
            "mode_and_peak",
            "Keeps the total, the mode and the highest rate.",
            pearson.MODE_AND_PEAK,
            SPAN_HELD,
        ),
        Estimator(
            "selected_points",
            "Keeps cumulated fertility at three `selected_ages`, by default the row ends nearest "
            "25, 35 and 45.",
            matching.selected_points,
            options=("selected_ages",),
        ),
        Estimator(
            "coale_trussell_matching",
            "Keeps the total, mean, standard deviation and the ratio of ages 15-19 to 20-24.",
            matching.coale_trussell_matching,
        ),
    )
}


def estimators_for(curve: Curve) -> list[str]:
    """The names of the estimators that suit a curve."""
    return [name for name, e in ESTIMATORS.items() if e.general or name in curve.special_estimators]
