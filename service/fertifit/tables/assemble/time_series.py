"""Finds the time series among a file's schedules: those that differ in their time alone."""

from collections.abc import Sequence

from fertifit_schemas.common import Schedule
from fertifit_schemas.read_table import Key, SeriesMember, TimeField, TimeSeries


def time_field(year: object, cohort: object) -> TimeField | None:
    """What places a schedule in time: its year if it has one, or else its cohort."""
    return "year" if year is not None else "cohort" if cohort is not None else None


def time_series_in(schedules: Sequence[Schedule], keys: Sequence[list[Key]]) -> list[TimeSeries]:
    """Group the schedules that have a time. `keys` are those of each schedule, in order."""
    found: dict[tuple[object, ...], TimeSeries] = {}
    for index, (schedule, own) in enumerate(zip(schedules, keys, strict=True)):
        if (by := time_field(schedule.year, schedule.cohort)) is None:
            continue
        time, order = getattr(schedule, by), schedule.birth_order
        shared = _without_time(own, str(time))
        identity = (by, order, *((key.name, key.value) for key in shared))
        if identity not in found:
            found[identity] = TimeSeries(by=by, birth_order=order, keys=shared, members=[])
        found[identity].members.append(SeriesMember(index, time))
    return list(found.values())


def _without_time(keys: list[Key], time: str) -> list[Key]:
    """The key that gives the time is the one equal to it, or else one such as `2020 (p)`."""
    candidates = [key for key in keys if key.value == time] or [k for k in keys if time in k.value]
    return [key for key in keys if not candidates or key is not candidates[0]]
