"""Fit many curves to one batch of schedules, sharing the searches between them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from fertifit.core.errors import InputError
from fertifit.core.fitting import FitSpec, Searches, check_fittable, failure, fit_schedules
from fertifit.core.schedule import Schedule, ScheduleBatch
from fertifit.core.selection.cross_validation import leave_one_out
from fertifit.core.selection.preference import head_start
from fertifit.core.selection.ranking import Candidate, Verdict, rank


@dataclass
class CandidateFits:
    """The fits of several curves to one batch, and why the others could not be fitted."""

    searches: Searches
    candidates: list[Candidate] = field(default_factory=list)
    refused: dict[str, InputError] = field(default_factory=dict)

    def skipped(self, index: int) -> dict[str, InputError]:
        """The curves that have no fit to one schedule, and why."""
        failures = (
            (fits.points.spec.curve.name, failure(fits, index)) for fits, _ in self.candidates
        )
        return self.refused | {name: error for name, error in failures if error}

    def verdict(self, index: int, criterion: str = "aicc") -> Verdict | None:
        """The ranking for one schedule; None if no curve has a fit to it."""
        fitted = [c for c in self.candidates if failure(c.fits, index) is None]
        return rank(fitted, index, criterion) if fitted else None


def fit_candidates(
    specs: Sequence[FitSpec], schedules: Sequence[Schedule], cross_validate: bool = False
) -> CandidateFits:
    """The schedules share their age groups, and each has something to fit."""
    batch = ScheduleBatch.of(schedules)
    fitted = CandidateFits(Searches(batch))
    for spec in specs:
        try:
            check_fittable(spec, schedules[0])
            fits = fit_schedules(spec, batch, fitted.searches)
        except InputError as error:
            fitted.refused[spec.curve.name] = error
            continue
        if cross_validate:
            fits.diagnostics["cross_validation"] = leave_one_out(fits.points)
        fitted.candidates.append(Candidate(fits, head_start(fits, batch)))
    return fitted
