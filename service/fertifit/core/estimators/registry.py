"""Every estimator on offer, and the curves that each suits."""

from fertifit.core.curves import PEARSON_1, Curve
from fertifit.core.errors import InputError
from fertifit.core.estimators import general, matching, pearson
from fertifit.core.estimators.objective import Objective
from fertifit.core.estimators.recipe import Estimator, Formula, Recipe
from fertifit.core.schedule import ScheduleBatch

SPAN_HELD = [False, False, False, True, True]


def _moments(batch: ScheduleBatch, recipe: Recipe) -> Objective | Formula:
    as_in_the_paper = recipe.curve is PEARSON_1 and recipe.constraints.held.tolist() == SPAN_HELD
    if as_in_the_paper and max(batch.groups.widths) == 1:
        return pearson.TWO_MOMENTS
    return matching.moments(batch, recipe)


def _pearson(name: str, description: str, formula: Formula, *options: str) -> Estimator:
    def method(_: ScheduleBatch, recipe: Recipe) -> Formula:
        span_is_held = formula is not pearson.FOUR_MOMENTS
        if recipe.constraints.held.tolist() != [held and span_is_held for held in SPAN_HELD]:
            needs = "the span held and the rest free" if span_is_held else "every parameter free"
            raise InputError(f"`{name}` needs {needs}. Or use `moments`.", "/parameters")
        return formula

    return Estimator(name, description, method, options=options)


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
            "Weighted by `weight_matrix`, else by each row's `weight`, else by 1 / rate, where a "
            "rate of 0 counts as the smallest rate above 0.",
            general.weighted_least_squares,
            general=True,
            options=("weight_matrix",),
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
            _moments,
        ),
        _pearson(
            "four_moments",
            "Pearson's classical method, which estimates the span too and reports κ.",
            pearson.FOUR_MOMENTS,
        ),
        _pearson(
            "mean_and_mode",
            "Keeps the total, the mean and the mode: Mitra and Romaniuk's 1M.",
            pearson.MEAN_AND_MODE,
            "modal_age",
        ),
        _pearson(
            "mode_and_peak",
            "Keeps the total, the mode and the highest rate.",
            pearson.MODE_AND_PEAK,
            "modal_age",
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
    return [name for name, e in ESTIMATORS.items() if e.general or name in curve.special_estimators]
