"""Fit a batch with the curve that the caller named, or with the best curve for each schedule."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from fertifit.core.errors import InputError
from fertifit.core.fitting import Fits, FitSpec, fit_schedules
from fertifit.core.notices import Code, Notice
from fertifit.core.schedule import Schedule, ScheduleBatch
from fertifit.core.selection.candidates import fit_candidates


class Chosen(NamedTuple):
    """Some schedules of a batch, by their places in it, and their fits under one curve."""

    places: list[int]
    fits: Fits | InputError
    notices: Sequence[Notice] = ()
    """Why that curve: one for each schedule, or none if the caller named it."""


def fit_named(spec: FitSpec, schedules: Sequence[Schedule]) -> Chosen:
    """The schedules share their age groups. A refusal concerns them all, and is not raised."""
    places = list(range(len(schedules)))
    try:
        return Chosen(places, fit_schedules(spec, ScheduleBatch.of(schedules)))
    except InputError as error:
        return Chosen(places, error)


def fit_best(specs: Sequence[FitSpec], schedules: Sequence[Schedule]) -> Iterator[Chosen]:
    """Choose each schedule's curve as /compare does, and spend the bootstrap on that one only."""
    quick = [replace(spec, resampling=spec.resampling._replace(replicates=0)) for spec in specs]
    candidates = fit_candidates(quick, schedules)
    winners: dict[str, dict[int, Notice]] = defaultdict(dict)
    for index in range(len(schedules)):
        if (verdict := candidates.verdict(index)) is None:
            yield Chosen([index], next(iter(candidates.skipped(index).values())))
        elif verdict.recommended:
            message = f"No model was named. {verdict.reason} Name it in `model` to keep it."
            winners[verdict.entries[0].name][index] = Notice(Code.MODEL_CHOSEN, message)
        else:
            winners[verdict.entries[0].name][index] = Notice(Code.NO_SOUND_FIT, verdict.reason)
    for spec in specs:
        if won := winners.get(spec.curve.name):
            fitted = fit_named(spec, [schedules[index] for index in won])
            yield Chosen(list(won), fitted.fits, list(won.values()))
