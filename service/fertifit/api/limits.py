"""How much a request asks for, and whether that is within the service's limits."""

from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from fertifit.api.answer_size import answer_bytes, projected_years, scenario_names
from fertifit.api.media_types import CSV, JSON
from fertifit.api.problems import Refusal
from fertifit.api.settings import Settings
from fertifit.core.curves import CURVES
from fertifit.core.selection import MOST_JUDGED
from fertifit.operations.fitting import candidate_curves
from fertifit_schemas.common import Schedule
from fertifit_schemas.compare import CompareRequest
from fertifit_schemas.fit import FitBatchRequest
from fertifit_schemas.fit_options import FitOptions
from fertifit_schemas.smooth import SmoothRequest
from fertifit_schemas.split_batch import SplitBatchRequest

SCHEDULE_LISTS = ("schedules", "history", "cohorts", "rates")
# A fit from scratch tries several starts, and costs about as much as this many replicates.
FIT_COST = 10
# One replicate of one projected year counts as a refit of this many single ages.
YEAR_COST = 10
# Schedules are split one by one, and each takes as long as a fit with this many replicates.
SPLIT_COST = 200
# A unit of work takes about as long as making this many bytes of an answer.
BYTES_A_UNIT = 100
_ALL_AGES = 121
_DRAWN = ("rows", "parameters", "indicators")
_FEWER_YEARS = "Send fewer scenarios at a time, ask for fewer years"
# By the first of these fields that is filled: where a refusal points, and how to ask for less.
_TO_SHRINK = {
    "trajectories": (
        "/trajectories/count",
        "Ask for fewer trajectories, and for the rest with another `seed`",
    ),
    "regions": ("/regions", f"{_FEWER_YEARS}, run `fertifit project-regions`"),
    "population": ("/population", _FEWER_YEARS),
    "reading": ("/select", "Choose some schedules with `select`, run `fertifit read`"),
    "schedules": ("/schedules", "Send fewer schedules, use the command line"),
}
# A schedule counts as at least this many rows of a table: its parameters and indicators take some.
_FEWEST_ROWS = 20


def beyond_limit(
    fault: str,
    setting: str,
    settings: Settings,
    pointer: str = "",
    advice: str = "Send it in several parts",
    status: int = 422,
) -> Refusal:
    """The refusal of a request that passes the limit `setting`, with its value and its variable."""
    limit = f"the limit is {getattr(settings, setting):,.15g}"
    remedy = f"{advice}, or have FERTIFIT_{setting.upper()} raised on the server."
    return Refusal.at(pointer, status, f"{fault}; {limit}. {remedy}")


def check_list_length(model: type[BaseModel], name: str, length: int, settings: Settings) -> None:
    """Refuse one of the lists of a request of type `model` before its items are read."""
    kind = "schedules" if name in SCHEDULE_LISTS else "rows"
    setting, advice = f"max_{kind}", "Send it in several parts"
    if model is SmoothRequest:
        # Parts would not learn from each other.
        setting, advice = "max_smoothed", "Run `fertifit smooth`, which has no such limit"
    if length > getattr(settings, setting):
        raise beyond_limit(f"There are {length:,} {kind}", setting, settings, f"/{name}", advice)


def check_curves(curves: list[Any], settings: Settings) -> None:
    """Refuse a chart's `curves` as they are in the JSON, since reading them is most of the cost."""
    fields = (curve.get(name) for curve in curves if isinstance(curve, dict) for name in _DRAWN)
    if (rows := sum(len(each) for each in fields if isinstance(each, list))) > settings.max_rows:
        fault = f"The curves have {rows:,} rows, parameters and indicators"
        advice = "Send fewer curves, leave out what this kind of chart does not draw"
        raise beyond_limit(fault, "max_rows", settings, "/curves", advice)


def checked_size(request: Any, media_type: str, settings: Settings) -> int:
    """The bytes that it takes to make a request's answer. Raises past a limit."""
    if media_type != JSON and isinstance(request, FitBatchRequest | SplitBatchRequest):
        is_split = isinstance(request, SplitBatchRequest)
        lengths = (_ages(each) if is_split else len(each.rows) for each in request.schedules)
        rows = sum(max(length, _FEWEST_ROWS) for length in lengths)
        if rows > settings.max_table_rows:
            fault = f"As a table, with {_FEWEST_ROWS} or more for a schedule, that is {rows:,} rows"
            advice = "Ask for JSON, send it in several parts"
            raise beyond_limit(fault, "max_table_rows", settings, "/schedules", advice)
    if (size := answer_bytes(request, media_type)) <= settings.max_answer_bytes:
        return size
    pointer, advice = next(
        (remedy for name, remedy in _TO_SHRINK.items() if getattr(request, name, None)),
        ("", "Ask for less"),
    )
    if answer_bytes(request, JSON) <= settings.max_answer_bytes:
        fits = answer_bytes(request, CSV) <= settings.max_answer_bytes
        advice = f"Ask for {'CSV or ' * fits}JSON, {advice[0].lower()}{advice[1:]}"
    fault = f"The answer would take about {size:,} bytes to make"
    raise beyond_limit(fault, "max_answer_bytes", settings, pointer, advice)


def checked_work(request: BaseModel, settings: Settings, media_type: str = JSON) -> int:
    """The work that a request asks for: single ages times the fits of each. Raises past a limit."""
    schedules = dict(_schedules(request))
    years, projections = projected_years(request), 1 + len(scenario_names(request))
    sizes = {pointer: sum(len(s.rows) for s in some) for pointer, some in schedules.items()}
    of_women = "/regions" if hasattr(request, "regions") else "/population"
    for each in getattr(request, "regions", [request]):
        sizes[of_women] = sizes.get(of_women, 0) + len(getattr(each, "population", None) or ())
    sizes["/rows"] = len(getattr(request, "rows", None) or ())
    largest = max(sizes, key=sizes.__getitem__)
    if (rows := sum(sizes.values())) > settings.max_rows:
        raise beyond_limit(f"There are {rows:,} rows", "max_rows", settings, largest)
    if years > settings.max_years:
        raise beyond_limit(f"There are {years:,} years", "max_years", settings, of_women)

    bootstrap = getattr(request, "bootstrap", None)
    replicates, at_replicates = bootstrap.replicates if bootstrap else 0, "/bootstrap/replicates"
    if replicates > settings.max_replicates:
        fault, advice = "There are too many replicates", "Ask for fewer"
        raise beyond_limit(fault, "max_replicates", settings, at_replicates, advice)

    work = _fitting(request, schedules, replicates) + years * projections * replicates * YEAR_COST
    if drawn := getattr(request, "trajectories", None):
        work += years * drawn.count * YEAR_COST
    if work > settings.max_work:
        raise beyond_limit(
            f"The work asked for, which is ages times fits and replicates, comes to {work:,}",
            "max_work",
            settings,
            at_replicates if replicates else largest,
            "Ask for fewer replicates or curves, send it in several parts",
        )
    return work + rows + checked_size(request, media_type, settings) // BYTES_A_UNIT


def _schedules(request: BaseModel) -> Iterator[tuple[str, list[Schedule]]]:
    for name, value in vars(request).items():
        if isinstance(value, Schedule):
            yield f"/{name}", [value]
        elif name in SCHEDULE_LISTS and value and isinstance(value[0], Schedule):
            yield f"/{name}", value
        elif name == "regions":
            yield "/regions", [each for region in value for each in region.history]
        elif name == "scenarios" and value:
            yield "/scenarios", [each for scenario in value for each in scenario.rates or ()]


def _ages(schedule: Schedule) -> int:
    # Clipped, so that absurd widths get the operation's own error and not that of a limit.
    return min(max(sum([row.width for row in schedule.rows]), len(schedule.rows)), _ALL_AGES)


def _fitting(request: Any, schedules: dict[str, list[Schedule]], replicates: int) -> int:
    ages = {pointer: sum(map(_ages, some)) for pointer, some in schedules.items()}
    own = ages.get("/schedule", 0) + ages.get("/schedules", 0) + ages.get("/base", 0)
    if isinstance(request, CompareRequest):
        crossed = request.cross_validation or request.criterion == "cross_validation"
        refits = replicates + (len(request.schedule.rows) if crossed else 0)
        return own * len(set(request.models or CURVES)) * (FIT_COST + refits)
    if isinstance(request, SplitBatchRequest):
        seeks_curve = request.method == "curve" and request.model is None
        return own * SPLIT_COST * (len(CURVES) if seeks_curve else 1)
    judging = 0
    if isinstance(request, FitOptions) and (curves := len(candidate_curves(request))) > 1:
        count = sum(len(schedules.get(pointer, ())) for pointer in ("/schedule", "/schedules"))
        judging = own * min(count, MOST_JUDGED) // count * curves
    return (sum(ages.values()) + judging) * FIT_COST + own * replicates
