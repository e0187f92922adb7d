"""A whole comparison of curves on one schedule."""

from collections.abc import Sequence
from typing import NamedTuple

from fertifit.core.curves import Curve
from fertifit.core.errors import InputError
from fertifit.core.estimators import ESTIMATORS
from fertifit.core.fitting import make_spec
from fertifit.core.inference import Resampling
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import Schedule
from fertifit.core.selection.candidates import fit_candidates
from fertifit.core.selection.early_hump import EarlyHump, find_early_humps
from fertifit.core.selection.ranking import Entry, Verdict


class Comparison(NamedTuple):
    """The verdict, the curves that could not be fitted, and the notices about the ranking."""

    verdict: Verdict
    skipped: dict[str, InputError]
    early_hump: EarlyHump
    notices: list[Notice]


def compare_curves(
    curves: Sequence[Curve],
    schedule: Schedule,
    estimator: str,
    criterion: str,
    resampling: Resampling,
    cross_validate: bool = False,
) -> Comparison:
    """The pointers of errors are those of a /compare request."""
    cross_validate = cross_validate or criterion == "cross_validation"
    if cross_validate and not ESTIMATORS[estimator].general:
        raise InputError(
            f"`{estimator}` needs every row, so none can be left out. Cross-validate with "
            "`least_squares` or `poisson`.",
            "/estimator",
        )
    specs, skipped = [], {}
    for curve in curves:
        try:
            specs.append(make_spec(curve, estimator, resampling=resampling))
        except InputError as error:
            skipped[curve.name] = error
    candidates = fit_candidates(specs, [schedule], cross_validate)
    skipped |= candidates.skipped(0)
    verdict = candidates.verdict(0, criterion)
    if verdict is None:
        first = skipped[(specs[0].curve if specs else curves[0]).name]
        pointers = (f"/schedule{p}" if p == "/rows" else p for p in first.pointers)
        raise InputError(f"No curve could be fitted. {first.detail}", *pointers)

    notices = []
    if verdict.criterion != criterion:
        message = "There are too few rows for AICc, so the ranking is by AIC, and is only a hint."
        notices.append(Notice(Code.CRITERION_REPLACED, message))
    if verdict.recommended is None:
        notices.append(Notice(Code.NO_SOUND_FIT, verdict.reason))
    if formula := verdict.best_parametric:
        verdict = verdict._replace(reason=verdict.reason + _about_formula(formula, verdict))
        if misfit := formula.notice(Code.CURVE_MISFIT, 0):
            message = f"Even the best formula, `{formula.name}`, misses the data. {misfit.message}"
            notices.append(Notice(Code.CURVE_MISFIT, message))
    in_order = {curve.name: skipped[curve.name] for curve in curves if curve.name in skipped}
    early_hump = find_early_humps(candidates.searches.unweighted)[0]
    return Comparison(verdict, in_order, early_hump, notices)


def _about_formula(formula: Entry, verdict: Verdict) -> str:
    """What the verdict's reason leaves unsaid of the best formula."""
    words = ""
    if formula is not verdict.entries[0]:
        objection = f", but {formula.objection}" if formula.objection else ""
        words = f" The best formula is `{formula.name}`{objection}."
    if formula.notice(Code.CURVE_MISFIT, 0):
        words += " Even the best formula misses the data."
    return words
