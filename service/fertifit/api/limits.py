"""How much a request asks for, and whether that is within the service's limits."""

from typing import Any

import numpy as np
from pydantic import BaseModel

from fertifit.api.media_types import CSV, HTML, JSON, TABLES, XLSX
from fertifit.api.problems import Refusal
from fertifit.api.settings import Settings
from fertifit.operations.costs import RECORD, RESULT, Cost, schedules_in
from fertifit_schemas.smooth import SmoothRequest

SCHEDULE_LISTS = ("schedules", "history", "cohorts", "rates")
# A unit of work takes about as long as making this many bytes of an answer.
BYTES_A_UNIT = 100
# Of one cell, where an answer holds every table, beside any text of the caller's in it.
CELL_BYTES = {XLSX: 65, TABLES: 10}
# Drawing the charts of a report takes as long as this many units of work, at the least.
REPORT_WORK = 150_000
_DRAWN = ("rows", "parameters", "indicators")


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
        setting, advice = "max_smoothed", "Run `fertifit smooth`, which takes far more"
    if length > getattr(settings, setting):
        raise beyond_limit(f"There are {length:,} {kind}", setting, settings, f"/{name}", advice)


def check_curves(curves: list[Any], settings: Settings) -> None:
    """Refuse a chart's `curves` as they are in the JSON, since reading them is most of the cost."""
    fields = (curve.get(name) for curve in curves if isinstance(curve, dict) for name in _DRAWN)
    if (rows := sum(len(each) for each in fields if isinstance(each, list))) > settings.max_rows:
        fault = f"The curves have {rows:,} rows, parameters and indicators"
        advice = "Send fewer curves, leave out what this kind of chart does not draw"
        raise beyond_limit(fault, "max_rows", settings, "/curves", advice)


def answer_bytes(cost: Cost, media_type: str) -> int:
    """About as many as it takes to make the answer, and not far fewer."""
    total = 0
    for number, kind, (names, text) in cost.rows:
        cells = (kind.cells + names) * CELL_BYTES.get(media_type, 0)
        copies = int(media_type != JSON)
        if kind in (RESULT, RECORD):
            # It has a dozen rows in tables, and /read-table names it three times in JSON.
            copies = 3 + 12 * copies
        total += int(np.sum(1.0 * number * (kind.bytes + cells + copies * text)))
    return total


def checked_size(cost: Cost, media_type: str, settings: Settings) -> int:
    """The bytes that it takes to make an answer. Raises past the limit."""
    if (size := answer_bytes(cost, media_type)) <= settings.max_answer_bytes:
        return size
    pointer, advice = cost.to_shrink
    if answer_bytes(cost, JSON) <= settings.max_answer_bytes:
        fits = answer_bytes(cost, CSV) <= settings.max_answer_bytes
        advice = f"Ask for {'CSV or ' * fits}JSON, {advice[0].lower()}{advice[1:]}"
    fault = f"The answer would take about {size:,} bytes to make"
    raise beyond_limit(fault, "max_answer_bytes", settings, pointer, advice)


def checked_work(request: BaseModel, cost: Cost, settings: Settings, media_type: str = JSON) -> int:
    """All the work that a request asks for, its rows and its answer too. Raises past a limit."""
    sizes = {at: sum(len(each.rows) for each in some) for at, some in schedules_in(request)}
    of_women = "/regions" if hasattr(request, "regions") else "/population"
    for each in getattr(request, "regions", [request]):
        sizes[of_women] = sizes.get(of_women, 0) + len(getattr(each, "population", None) or ())
    sizes["/rows"] = len(getattr(request, "rows", None) or ())
    largest = max(sizes, key=sizes.__getitem__)
    if (rows := sum(sizes.values())) > settings.max_rows:
        raise beyond_limit(f"There are {rows:,} rows", "max_rows", settings, largest)
    if cost.years > settings.max_years:
        raise beyond_limit(f"There are {cost.years:,} years", "max_years", settings, of_women)
    bootstrap = getattr(request, "bootstrap", None)
    replicates, at_replicates = bootstrap.replicates if bootstrap else 0, "/bootstrap/replicates"
    if replicates > settings.max_replicates:
        fault, advice = "There are too many replicates", "Ask for fewer"
        raise beyond_limit(fault, "max_replicates", settings, at_replicates, advice)
    if cost.work > settings.max_work:
        raise beyond_limit(
            f"The work asked for, which is ages times fits and replicates, comes to {cost.work:,}",
            "max_work",
            settings,
            at_replicates if replicates else largest,
            "Ask for fewer replicates or curves, send it in several parts",
        )
    writing = checked_size(cost, media_type, settings) // BYTES_A_UNIT
    return cost.work + rows + writing + REPORT_WORK * (media_type == HTML)
