"""Where the time of the four timed calls goes: python -m benchmarks.stages

Each stage's function is wrapped in a clock, and its time counts less that of the stages inside it.
The calls run in this process, which is tuned as a worker of the server is, without the socket.
"""

import io
import json
from collections import Counter
from time import perf_counter

from benchmarks.speed import batch, bootstrapped, samples
from fertifit.api.messages.parsing import parse
from fertifit.api.server import create_worker
from fertifit.api.settings import Settings
from fertifit.core.fitting import fit as fitting
from fertifit.core.fitting import search, uncertainty
from fertifit.core.fitting.methods.base import FitMethod
from fertifit.core.fitting.methods.posterior import Posterior
from fertifit.operations import compare as comparing
from fertifit.operations.compare import compare
from fertifit.operations.fit import fit
from fertifit.operations.fit_batch import fit_batch
from fertifit.operations.wire import fitting as batches
from fertifit.present.json_text import write_json
from fertifit_schemas.compare import CompareRequest
from fertifit_schemas.fit import FitBatchRequest, FitRequest

JSON_IN, JSON_OUT, REST = "reading the JSON", "writing the JSON", "checking rows, and the rest"
STAGES = {
    "finding the optimum": [(fitting, "fit_points"), (search.Search, "by_default")],
    "the test of two humps": [(fitting, "find_humps")],
    "replicates": [(FitMethod, "draws"), (Posterior, "draws"), (uncertainty, "_measured")],
    "errors and intervals": [(fitting, "linearise"), (fitting, "estimate")],
    "diagnostics and warnings": [(fitting, "collect"), (fitting, "_diagnostics")],
    "building results": [(batches, "fits_table"), (comparing, "fits_table")],
}
spent, inside = Counter(), [0.0]


def clocked(stage, function):
    def call(*arguments, **keywords):
        began = perf_counter()
        inside.append(0.0)
        result = function(*arguments, **keywords)
        seconds = perf_counter() - began
        spent[stage] += seconds - inside.pop()
        inside[-1] += seconds
        return result

    return call


def main():
    create_worker()
    for stage, places in STAGES.items():
        for owner, name in places:
            setattr(owner, name, clocked(stage, getattr(owner, name)))
    schedules, britain, _ = samples()
    tasks = {
        "refits": (fit, FitRequest, [bootstrapped(1000, britain)] * 10),
        "one curve": (fit_batch, FitBatchRequest, [batch(schedules)]),
        "defaults": (fit_batch, FitBatchRequest, [{"schedules": batch(schedules)["schedules"]}]),
        "compare": (compare, CompareRequest, [{"schedule": {"rows": r}} for r in schedules[::50]]),
    }
    shares, settings = {}, Settings()
    for title, (operation, kind, requests) in tasks.items():
        spent.clear()
        for body in [json.dumps(request).encode() for request in requests] * 5:
            request = clocked(JSON_IN, parse)(kind, body, settings)
            clocked(JSON_OUT, write_json)(io.BytesIO(), clocked(REST, operation)(request))
        shares[title] = {stage: seconds / spent.total() for stage, seconds in spent.items()}
    print(f"{'':30}", *(f"{title:>10}" for title in tasks))
    for stage in (JSON_IN, *STAGES, JSON_OUT, REST):
        print(f"{stage:30}", *(f"{own.get(stage, 0):10.0%}" for own in shares.values()))


if __name__ == "__main__":
    main()
