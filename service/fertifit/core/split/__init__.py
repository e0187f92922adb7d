"""From age groups to single ages."""

import numpy as np

from fertifit.core.layout import AgeDefinition, Layout
from fertifit.core.schedule import Schedule
from fertifit.core.split.age_definition import convert_single_ages
from fertifit.core.split.hfd import hfd_pattern


def single_ages(schedule: Schedule) -> Schedule:
    """Rates on `layout.span`, gaps filled, with each group's mean kept. Counts are not kept."""
    layout, span = schedule.layout, schedule.layout.span
    covered = layout.single_years - span.ages[0]
    flat = np.interp(span.midpoints, layout.midpoints, layout.spread(schedule.rates))
    starts = sorted({*layout.ages, *np.add(layout.ages, layout.widths).tolist()})
    whole = Layout(tuple(starts[:-1]), tuple(np.diff(starts).tolist()), layout.age_definition)
    rates = hfd_pattern(whole, whole.row_means(flat))
    means = layout.row_means(rates[covered])
    rates[covered] *= layout.spread(schedule.rates / np.where(means > 0, means, 1))
    return Schedule(span, rates, notices=schedule.notices)


def convert_age_definition(schedule: Schedule, to: AgeDefinition) -> Schedule:
    """Single ages under the definition `to`; a conversion adds one age and keeps the total."""
    return convert_single_ages(single_ages(schedule), to)
