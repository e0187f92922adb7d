"""From the fits of several curves to an order, ties and a recommendation.

Curves are ranked by an information criterion, or by cross-validation error e, which is put on the
same scale as 2 n ln e for n rows. A fit with a disqualifying notice comes last, whatever its score.
So does one that misses the young or old ages by a factor of two, unless all the sound fits do.
"""

from typing import NamedTuple

import numpy as np

from fertifit.core.arrays import Array
from fertifit.core.fitting import Fits
from fertifit.core.notices import Code, Notice

TITLES = {"aicc": "AICc", "aic": "AIC", "bic": "BIC", "cross_validation": "cross-validation error"}
# The usual reading of information criteria (Burnham and Anderson 2002): within 2, a tie.
TIE = 2.0
# Curves that differ by less than this share of the peak rate are, by judgement, the same.
SAME_RATES = 0.002


class Candidate(NamedTuple):
    """One curve's fits to a batch, and what to take off each one's criterion."""

    fits: Fits
    head_start: Array


class Entry(NamedTuple):
    """One curve's standing on one schedule."""

    fits: Fits
    score: float
    merit: float
    """The score on the scale of an information criterion, less any head start."""
    objection: str | None
    faults: int
    """0 for none; 1 or 2 if it misses the young or old ages, or grossly so; 3 for any other."""

    @property
    def is_sound_but_unscored(self) -> bool:
        return not self.objection and not np.isfinite(self.merit)

    def notice(self, code: Code, index: int) -> Notice | None:
        """The fit's notice of this code for one schedule, if it has one."""
        return next((notice for notice in self.fits.notices[index] if notice.code is code), None)

    @property
    def name(self) -> str:
        return self.fits.points.spec.curve.name


class Verdict(NamedTuple):
    """The ranking on one schedule."""

    criterion: str
    entries: list[Entry]
    """Best first, with those that have an objection last."""
    tied: list[str]
    reason: str

    @property
    def recommended(self) -> Entry | None:
        return None if self.entries[0].objection else self.entries[0]

    @property
    def best_parametric(self) -> Entry | None:
        """The best of the published formulas, sound or not."""
        return next((e for e in self.least_faulty if e.fits.points.method.is_parametric), None)

    @property
    def least_faulty(self) -> list[Entry]:
        """The entries in the order in which to take them, if one must be taken."""
        return sorted(self.entries, key=lambda entry: entry.faults)


def rank(candidates: list[Candidate], index: int, criterion: str) -> Verdict:
    """The verdict on one schedule of the batch. AIC stands in where no curve has an AICc."""
    if criterion == "aicc" and not any(
        np.isfinite(fits.diagnostics["aicc"][index]) for fits, _ in candidates
    ):
        criterion = "aic"
    entries = [_entry(candidate, index, criterion) for candidate in candidates]
    if any(entry.faults == 0 for entry in entries):
        objection = "it misses the young or old ages by a factor of two"
        entries = [e._replace(objection=objection) if e.faults == 1 else e for e in entries]
    entries.sort(key=lambda entry: (entry.objection is not None, entry.merit))
    if entries[0].notice(Code.CURVE_MISFIT, index):
        # No criterion can weigh a misfit against smoothed rates that have no score. They win.
        entries.sort(key=lambda entry: not entry.is_sound_but_unscored)
    best, others = entries[0], [entry for entry in entries[1:] if not entry.objection]
    if best.objection:
        reason = (
            f"No curve can be recommended: the best is `{best.name}`, but {best.objection}. Try "
            "other models, or finer ages."
        )
        return Verdict(criterion, entries, [], reason)
    rates = best.fits.rows.value[index]
    tied = [
        entry.name
        for entry in others
        if 0 <= entry.merit - best.merit < TIE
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
    objections = [why for notice in fits.notices[index] if (why := notice.code.entry.objection)]
    faults = 3 if objections else int(fits.ends_missed[index])
    if faults == 2:
        objections = ["it misses the young or old ages by a factor of three"]
    if not np.isfinite(merit) or fits.diagnostics["degrees_of_freedom"][index] < 0.5:
        merit = np.inf
        # Smoothed rates may rightly pass through a few precise rows. They have no score then.
        if fits.points.method.imposes_shape:
            objections, faults = [*objections, "there are too few rows to judge it"], 3
    return Entry(fits, score, merit, objections[0] if objections else None, faults)


def _reason(entries: list[Entry], tied: list[str], title: str) -> str:
    best, sound = entries[0], [entry for entry in entries if not entry.objection]
    scored = [entry for entry in sound if np.isfinite(entry.merit)]
    if len(sound) == 1:
        reason = f"`{best.name}` is the only curve with an acceptable fit"
    elif best.is_sound_but_unscored:
        reason = f"`{best.name}` follows the data, and there are too few rows to give it a score"
    elif len(scored) < 2:
        reason = f"`{best.name}` is the only acceptable fit that has a score"
    elif (lowest := min(scored, key=lambda entry: entry.score)).score < best.score:
        reason = (
            f"`{best.name}` draws on the age patterns of real populations, so with so few births "
            f"it is preferred to `{lowest.name}`, whose {title} is only "
            f"{best.score - lowest.score:.3g} lower"
        )
    else:
        lead = f"{sound[1].score - best.score:.3g} below that of `{sound[1].name}`"
        reason = f"`{best.name}` has the lowest {title} of the acceptable fits, {lead}"
    if tied:
        reason += f", but is practically tied with {', '.join(f'`{name}`' for name in tied)}"
    if (
        leader := min(entries, key=lambda entry: entry.merit)
    ).objection and leader.merit < best.merit:
        reason += f"; `{leader.name}` scores lower, but {leader.objection}"
    return f"{reason}."
