"""Which method completes the cohorts."""

from typing import NamedTuple

from fertifit.core.curves import curve_named
from fertifit.core.errors import InputError
from fertifit.core.notices import Code, Notice
from fertifit.core.projection import SeriesByOrder

# Many offices' tables end at this age, so rates that reach it are taken as finished.
USUAL_LAST_AGE = 44
# The curve for ages that no cohort has reached: it has the least error, at every age, of all the
# curves in `learned.CURVE_ERROR`.
FALLBACK_CURVE = "empirical_prior"
# It has the least error in benchmarks/cohorts.py.
DEFAULT_METHOD = "damped_trend"


class Method(NamedTuple):
    """A method of completion. `model` is set for those that fit a curve: `gompertz`, `curve`."""

    name: str
    model: str | None = None


def choose_method(
    name: str | None, model: str | None, series: SeriesByOrder, by_period: bool
) -> tuple[Method, list[Notice]]:
    """The method asked for, or else the best that the data allow."""
    if model is not None:
        if name not in (None, "curve"):
            detail = "`model` goes with the method `curve`. Choose that, or leave `model` out."
            raise InputError(detail, "/model")
        return Method("curve", curve_named(model).name), []
    if name == "curve":
        raise InputError(
            "The method `curve` needs a `model`. Name one of the curves in `/models`.", "/model"
        )
    if name == "gompertz":
        return Method("gompertz", "gompertz"), []
    schedules = [schedule for own in series.values() for schedule in own.values()]
    alone = not by_period and all(len(own) == 1 for own in series.values())
    if alone and max(schedule.groups.single_years[-1] for schedule in schedules) < USUAL_LAST_AGE:
        if name is not None:
            raise InputError(
                f"`{name}` takes later ages from older cohorts, and there is only one "
                "cohort. Add older ones, or choose `gompertz` or `curve`.",
                "/method",
            )
        message = (
            f"A single cohort can only be completed by a curve, here `{FALLBACK_CURVE}`, which is "
            "less accurate than using the trends of older cohorts. Add older cohorts."
        )
        return Method("curve", FALLBACK_CURVE), [Notice(Code.SINGLE_COHORT, message)]
    return Method(name or DEFAULT_METHOD), []
