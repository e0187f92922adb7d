"""Which curve to fit when the caller has not named one.

The default is `empirical_prior`, at every size of population: real schedules follow no formula, and
it alone follows the data when they are plentiful. A caller who wants parameters gets one formula
for all the schedules, so that they can be compared.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fertifit.core.errors import InputError
from fertifit.core.fitting import FitSpec, check_fittable
from fertifit.core.inference import Resampling
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import Schedule, alike
from fertifit.core.selection.candidates import fit_candidates
from fertifit.core.selection.ranking import Verdict

BEST_PARAMETRIC = "best_parametric"
# The curves are ranked on at most this many of a batch's schedules. It bounds the time, and leaves
# a curve's mean rank uncertain by less than one place.
MOST_JUDGED = 60

SMOOTHED_BY_DEFAULT = Notice(
    Code.MODEL_CHOSEN,
    "No model was named, so these are smoothed rates (`empirical_prior`): your data, combined "
    "with the age patterns of real populations. For a formula with a few parameters, name one in "
    f"`model`, or `{BEST_PARAMETRIC}`.",
)


def best_for_all(specs: Sequence[FitSpec], schedules: Sequence[Schedule]) -> tuple[FitSpec, Notice]:
    """Of the curves that can be fitted to most schedules, the one of lowest mean rank.

    Each schedule ranks them as /compare does. Ranks, unlike criteria, give a large area no more
    say than a small one.
    """
    kinds = alike(schedules)
    reach = [
        sum(len(places) for places in kinds if _can_fit(spec, schedules[places[0]]))
        for spec in specs
    ]
    specs = [spec for spec, count in zip(specs, reach, strict=True) if count == max(reach)]
    quick = [replace(spec, resampling=Resampling(errors="sampling")) for spec in specs]
    spaced = np.linspace(0, len(schedules) - 1, min(len(schedules), MOST_JUDGED))
    judged = [schedules[place] for place in spaced.round().astype(int)]
    points: Counter[str] = Counter()
    verdicts: list[Verdict] = []
    for places in alike(judged):
        candidates = fit_candidates(quick, [judged[place] for place in places])
        verdicts += filter(None, map(candidates.verdict, range(len(places))))
    for verdict in verdicts:
        for rank, entry in enumerate(verdict.least_faulty):
            points[entry.name] += len(specs) - rank
    best = max(specs, key=lambda spec: points[spec.curve.name])

    name = best.curve.name
    if len(schedules) == len(verdicts) == 1:
        if verdicts[0].recommended is None:
            objection = verdicts[0].least_faulty[0].objection
            message = (
                f"No curve fits these data acceptably. The least faulty is `{name}`, but "
                f"{objection}. Leave out `model` and `estimator` for smoothed rates."
            )
            return best, Notice(Code.NO_SOUND_FIT, message)
        reason = verdicts[0].reason
    else:
        first = sum(verdict.least_faulty[0].name == name for verdict in verdicts)
        reason = (
            f"One curve serves all the schedules, so that their parameters can be compared: "
            f"`{name}` has the best mean rank on {len(judged)} of them, and is first on {first}."
        )
    return best, Notice(Code.MODEL_CHOSEN, f"{reason} Name it in `model` to keep it.")


def _can_fit(spec: FitSpec, schedule: Schedule) -> bool:
    try:
        check_fittable(spec, schedule)
    except InputError:
        return False
    return True
