"""Fit many curves to one stack of schedules, sharing the work between them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from fertifit.core.compare.cross_validation import leave_one_out
from fertifit.core.compare.preference import head_start
from fertifit.core.compare.ranking import Candidate, Verdict, rank
from fertifit.core.errors import InputError
from fertifit.core.fitting.fit import failure, fit_stack
from fertifit.core.fitting.plan import Plan, check_fittable
from fertifit.core.fitting.search import Searches
from fertifit.core.schedule import Schedule, Stack


@dataclass
class Contest:
    searches: Searches
    candidates: list[Candidate] = field(default_factory=list)
    refused: dict[str, InputError] = field(default_factory=dict)

    def skipped(self, index: int) -> dict[str, InputError]:
        """The curves that have no fit to one schedule, and why."""
        failures = (
            (fits.points.plan.curve.name, failure(fits, index)) for fits, _ in self.candidates
        )
        return self.refused | {name: error for name, error in failures if error}

    def verdict(self, index: int, criterion: str = "aicc") -> Verdict | None:
        fitted = [c for c in self.candidates if failure(c.fits, index) is None]
        return rank(fitted, index, criterion) if fitted else None


def hold_contest(
    plans: Sequence[Plan], schedules: Sequence[Schedule], cross_validate: bool = False
) -> Contest:
    """The schedules share a layout, and each has something to fit."""
    stack = Stack.of(schedules)
    contest = Contest(Searches(stack))
    for plan in plans:
        try:
            check_fittable(plan, schedules[0])
            fits = fit_stack(plan, stack, contest.searches)
        except InputError as error:
            contest.refused[plan.curve.name] = error
            continue
        if cross_validate:
            fits.diagnostics["cross_validation"] = leave_one_out(fits.points)
        contest.candidates.append(Candidate(fits, head_start(fits, stack)))
    return contest
