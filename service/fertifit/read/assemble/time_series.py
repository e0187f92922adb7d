"""Finds the time series among a file's schedules: those that differ in their time alone."""

from collections.abc import Sequence

from fertifit.data import Given
from fertifit.data.keys import time_keys
from fertifit_schemas.read_table import SeriesMember, TimeField, TimeSeries


def time_field(year: object, cohort: object) -> TimeField | None:
    """What places a schedule in time: its year if it has one, or else its cohort."""
    return "year" if year is not None else "cohort" if cohort is not None else None


def time_series_in(schedules: Sequence[Given]) -> list[TimeSeries]:
    """Group the schedules that have a time."""
    of_time = {
        "year": time_keys([(each.keys, each.year) for each in schedules]),
        "cohort": time_keys([(each.keys, each.cohort) for each in schedules]),
    }
    found: dict[tuple[object, ...], TimeSeries] = {}
    for index, schedule in enumerate(schedules):
        if (by := time_field(schedule.year, schedule.cohort)) is None:
            continue
        time, order = getattr(schedule, by), schedule.birth_order
        shared = [key for key in schedule.keys if key.name not in of_time[by]]
        identity = (by, order, *((key.name, key.value) for key in shared))
        if identity not in found:
            found[identity] = TimeSeries(by=by, birth_order=order, keys=shared, members=[])
        found[identity].members.append(SeriesMember(index, time))
    return list(found.values())
