"""From the fits of several curves to an order, ties and a recommendation.

Curves are ranked by an information criterion, or by cross-validation error e, which is put on the
same scale as 2 n ln e for n rows. A fit with a disqualifying notice comes last, whatever its score.
"""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.fitting import Fits

TITLES = {"aicc": "AICc", "aic": "AIC", "bic": "BIC", "cross_validation": "cross-validation error"}
# The usual reading of information criteria (Burnham and Anderson 2002): within 2, a tie.
TIE = 2.0
# Curves that differ by less than this share of the peak rate are, by judgement, the same.
SAME_RATES = 0.002


class Candidate(NamedTuple):
    fits: Fits
    head_start: Array


class Entry(NamedTuple):
    fits: Fits
    score: float
    merit: float
    """The score on the scale of an information criterion, less any head start."""
    objection: str | None

    @property
    def name(self) -> str:
        return self.fits.points.spec.curve.name


class Verdict(NamedTuple):
    criterion: str
    entries: list[Entry]
    """Best first, with those that have an objection last."""
    tied: list[str]
    reason: str

    @property
    def recommended(self) -> Entry | None:
        return None if self.entries[0].objection else self.entries[0]


def rank(candidates: list[Candidate], index: int, criterion: str) -> Verdict:
    """The verdict on one schedule of the batch. AIC stands in where no curve has an AICc."""
    if criterion == "aicc" and not any(
        np.isfinite(fits.diagnostics["aicc"][index]) for fits, _ in candidates
    ):
        criterion = "aic"
    entries = [_entry(candidate, index, criterion) for candidate in candidates]
    entries.sort(key=lambda entry: (entry.objection is not None, entry.merit))
    best, others = entries[0], [entry for entry in entries[1:] if not entry.objection]
    if best.objection:
        reason = (
            f"No curve can be recommended: the best is {best.name}, but {best.objection}. Try "
            "other models, or finer ages."
        )
        return Verdict(criterion, entries, [], reason)
    rates = best.fits.rows.value[index]
    tied = [
        entry.name
        for entry in others
        if entry.merit - best.merit < TIE
        or np.abs(entry.fits.rows.value[index] - rates).max() < SAME_RATES * rates.max()
    ]
    return Verdict(criterion, entries, tied, _reason(entries, tied, TITLES[criterion]))


def _entry(candidate: Candidate, index: int, criterion: str) -> Entry:
    fits, batch = candidate.fits, candidate.fits.points.batch
    score = merit = float(fits.diagnostics[criterion][index])
    if criterion == "cross_validation":
        merit = 2 * len(batch.groups) * np.log(score + 1e-8 * batch.rates[index].max())
    else:
        merit -= candidate.head_start[index]
    objections = [n.code.entry.objection for n in fits.notices[index] if n.code.entry.objection]
    if not np.isfinite(merit) or fits.diagnostics["degrees_of_freedom"][index] < 0.5:
        merit, objections = np.inf, [*objections, "there are too few rows to judge it"]
    return Entry(fits, score, merit, objections[0] if objections else None)


def _reason(entries: list[Entry], tied: list[str], title: str) -> str:
    best, sound = entries[0], [entry for entry in entries if not entry.objection]
    if len(sound) == 1:
        reason = f"{best.name} is the only curve with a sound fit"
    elif (lowest := min(sound, key=lambda entry: entry.score)).score < best.score:
        reason = (
            f"{best.name} draws on what real schedules look like, and these data are too few for "
            f"{lowest.name} to overturn it with an {title} only "
            f"{best.score - lowest.score:.3g} lower"
        )
    else:
        lead = f"{sound[1].score - best.score:.3g} below that of {sound[1].name}"
        reason = f"{best.name} has the lowest {title} of the sound fits, {lead}"
    plain = (entry.name for entry in sound if entry.fits.points.method.is_parametric)
    parametric = next(plain, best.name)
    if tied:
        reason += f", but is practically tied with {', '.join(tied)}"
    if (
        leader := min(entries, key=lambda entry: entry.merit)
    ).objection and leader.merit < best.merit:
        reason += f"; {leader.name} scores lower, but {leader.objection}"
    if parametric != best.name:
        reason += f"; the best curve with a few parameters is {parametric}"
    return f"{reason}."
