"""A worker's peak memory on the largest requests that the default limits allow. Needs Linux.

python -m benchmarks.memory [NAME ...]

Each case gets a new server. The schedules are simulated. /health is polled throughout. For
each of `SHAPES`, the largest request that is accepted is sought in each format.
"""

import json
import sys
import time
from bisect import bisect_left
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import httpx
import numpy as np

from fertifit.api.limits import checked_work
from fertifit.api.media_types import CSV, JSON, XLSX
from fertifit.api.messages.parsing import parse
from fertifit.api.problems import Refusal
from fertifit.api.routes import router
from fertifit.api.settings import Settings
from tests.support.server import running_server


def simulated(count: int, ages: range = range(15, 50), counts: bool = False) -> list[Any]:
    """Poisson births under one hump, whose level and timing vary between schedules."""
    random, middles = np.random.default_rng(0), np.array(ages) + ages.step / 2
    schedules = []
    for number in range(count):
        mode, women = random.uniform(25, 32), random.uniform(4e4, 6e4, len(middles))
        spread = np.where(middles < mode, 6.5, 7.5)
        rates = random.uniform(0.08, 0.16) * np.exp(-(((middles - mode) / spread) ** 2))
        births = random.poisson(rates * women).tolist()
        rows = [
            {"age": age, "width": ages.step}
            | ({"births": born, "exposure": exposure} if counts else {"rate": born / exposure})
            for age, born, exposure in zip(ages, births, women.tolist(), strict=True)
        ]
        schedules.append({"label": f"Area {number}", "rows": rows})
    return schedules


def batch(model: str, replicates: int, *shape: Any) -> dict[str, Any]:
    return {"model": model, "bootstrap": {"replicates": replicates}, "schedules": simulated(*shape)}


def one_fit(model: str, replicates: int, ages: range) -> dict[str, Any]:
    schedule = simulated(1, ages, True)[0]
    return {"model": model, "bootstrap": {"replicates": replicates}, "schedule": schedule}


def wide_file(count: int) -> str:
    """A table with ages across, so that nearly every cell becomes a row."""
    lines = [["area", *MAIN]]
    lines += [[s["label"], *(f"{row['rate']:.5f}" for row in s["rows"])] for s in simulated(count)]
    return "\n".join(",".join(map(str, line)) for line in lines)


def areas(count: int, years: int, ages: range) -> list[Any]:
    """As many schedules for each area as `years`, up to 2024."""
    schedules = simulated(count * years, ages, True)
    return [
        schedule | {"label": f"Area {n}", "year": year, "keys": [{"name": "area", "value": str(n)}]}
        for n in range(count)
        for year, schedule in enumerate(schedules[n * years : (n + 1) * years], 2025 - years)
    ]


def projection(years: int, variants: int = 0) -> dict[str, Any]:
    levels = [[{"year": 2040, "tfr": 1.2 + n / 30}] for n in range(variants)]
    scenarios = [{"name": f"Variant {n}", "assumptions": rows} for n, rows in enumerate(levels)]
    return {"last_year": 2024 + years, "scenarios": scenarios}


def population(ages: range, past: int = 10) -> dict[str, Any]:
    women = [{"year": 2025, "age": age, "width": ages.step, "women": 5e4} for age in ages]
    return {"history": areas(1, past, ages), "population": women}


def regions(count: int, years: int, variants: int, ages: range, past: int = 10) -> dict[str, Any]:
    history, women = areas(count, past, ages), population(ages)["population"]
    parts = [
        {"label": f"Area {n}", "history": history[n * past : (n + 1) * past], "population": women}
        for n in range(count)
    ]
    return {"regions": parts} | projection(years, variants)


def trajectories(count: int, years: int, ages: range) -> dict[str, Any]:
    return population(ages) | projection(years) | {"trajectories": {"count": count}}


def birth_orders() -> dict[str, Any]:
    return {"history": [s | {"birth_order": n} for n in range(1, 6) for s in areas(1, 300, HFD)]}


def marriages() -> dict[str, Any]:
    cells = [(y, a, d) for y in range(1958, 2022) for a in range(15, 50) for d in range(a - 12)]
    rows = [
        {"year": y, "age": a, "duration": d, "births": 400 * 0.93**d * 0.97**a, "exposure": 1000}
        for y, a, d in cells[:50_000]
    ]
    return {"rows": rows, "control": "common"}


def lines(count: int, ages: range, **options: Any) -> dict[str, Any]:
    rows = [{"age": age, "rate": 0.1} for age in ages]
    return {"curves": [{"label": str(n), "rows": rows} for n in range(count)], **options}


def largest(make: Callable[[int], Any], most: int, path: str, media_type: str) -> Any:
    """The request for the highest number up to `most` that the default limits accept."""
    route = next(route for route in router.routes if route.path == path)

    def is_refused(number: int) -> bool:
        body, settings = as_body(make(number)), Settings()
        try:
            request = parse(route.request_model, body, settings)
            checked_work(request, route.cost(request), settings, media_type)
        except Refusal:
            return True
        return len(body) > settings.max_body_bytes

    if not is_refused(most):
        return make(most)
    # In 200 steps.
    numbers = range(1, most, max(most // 200, 1))
    return make(numbers[bisect_left(numbers, True, key=is_refused) - 1])


def as_body(request: Any) -> bytes:
    text = request if isinstance(request, str) else json.dumps(request, separators=(",", ":"))
    return text.encode()


HFD, MAIN, GROUPS = range(12, 56), range(15, 50), range(15, 50, 5)
# Name: path, format, copies sent at once, request.
CASES = {
    "hfd": ("/fit-batch", JSON, 1, lambda: batch("peristera_kostaki_1", 200, 2000, HFD)),
    "counties": ("/fit-batch", JSON, 1, lambda: batch("hadwiger", 200, 2859, range(15, 45, 5))),
    "replicates": ("/fit", JSON, 1, lambda: one_fit("gamma", 50_000, HFD)),
    "compare": ("/compare", XLSX, 1, lambda: {"schedule": simulated(1, HFD, True)[0]}),
    "three": ("/fit-batch", JSON, 3, lambda: batch("gamma", 0, 10_000, MAIN, True)),
    "file": ("/read-table", JSON, 1, lambda: wide_file(11_400)),
    "file_csv": ("/read-table", CSV, 1, lambda: wide_file(11_400)),
    "file_xlsx": ("/read-table", XLSX, 1, lambda: wide_file(11_400)),
    "table": ("/fit-batch?bootstrap=0", JSON, 1, lambda: wide_file(10_000)),
    "table_csv": ("/fit-batch", CSV, 1, lambda: wide_file(3428)),
    "chart": (
        "/chart",
        "image/png",
        1,
        lambda: lines(10_000, range(15, 55), width=3000, height=3000),
    ),
}
# Name: path, the table to ask for as CSV, the request for a number, and the highest to try.
SHAPES = {
    "fits": (
        "/fit-batch",
        "rates",
        lambda n: batch("empirical_prior", 0, n, range(15, 55), True),
        10_000,
    ),
    "mixtures": (
        "/fit-batch",
        "rates",
        lambda n: batch("hadwiger_mixture", 0, n, range(12, 52, 2)),
        10_000,
    ),
    "splits": ("/split-batch", "rates", lambda n: {"schedules": simulated(n, GROUPS)}, 10_000),
    "smooth": ("/smooth", "rates", lambda n: {"schedules": areas(n, 20, range(12, 52, 2))}, 1000),
    "variants": ("/project-births", "rates", lambda n: population(HFD) | projection(n, 20), 119),
    "drawn": ("/project-births", "trajectory_rates", lambda n: trajectories(n, 50, MAIN), 1142),
    "drawn_few": (
        "/project-births",
        "trajectory_rates",
        lambda n: trajectories(n, 100, range(15, 51, 12)),
        6666,
    ),
    "regions": ("/project-regions", "rates", lambda n: regions(n, 75, 2, MAIN), 400),
    "regions_20": ("/project-regions", "rates", lambda n: regions(n, 75, 20, GROUPS), 400),
    "regions_long": (
        "/project-regions",
        "rates",
        lambda n: regions(n, 500, 0, range(15, 51, 12)),
        400,
    ),
    "regions_many": ("/project-regions", "rates", lambda n: regions(n, 25, 0, MAIN, 20), 1000),
    "cohorts": ("/complete-cohorts", "rates", lambda _: birth_orders(), 1),
    "marital": ("/fit-marital-duration", "rates", lambda _: marriages(), 1),
}
for shape, (path, table, make, most) in SHAPES.items():
    for suffix, kind in (("", JSON), ("_csv", CSV), ("_xlsx", XLSX)):
        accept = f"{CSV}; table={table}" if kind == CSV else kind
        CASES[shape + suffix] = (path, accept, 1, partial(largest, make, most, path, kind))


def measure(name: str) -> str:
    path, media_type, copies, make_request = CASES[name]
    body = as_body(make_request())

    def send() -> tuple[int, int]:
        headers = {"Content-Type": JSON, "Accept": media_type}
        with httpx.stream("POST", url + path, content=body, headers=headers, timeout=None) as reply:
            return reply.status_code, sum(map(len, reply.iter_raw()))

    with running_server() as server, ThreadPoolExecutor(copies) as pool, httpx.Client() as probe:
        url, start, slowest = server.url, time.perf_counter(), 0.0
        replies = [pool.submit(send) for _ in range(copies)]
        while not all(reply.done() for reply in replies):
            slowest = max(slowest, probe.get(f"{url}/health", timeout=60).elapsed.total_seconds())
            time.sleep(0.1)
        status, size = max(reply.result() for reply in replies)
        return (
            f"{name:<18}{status:>7}{len(body) / 1e6:>8.1f}{size / 1e6:>8.1f}"
            f"{time.perf_counter() - start:>9.1f}{server.peak_megabytes():>9.0f}{slowest:>19.2f}"
        )


if __name__ == "__main__":
    print("case               status   MB in  MB out  seconds  peak MB  slowest /health s")
    for case in sys.argv[1:] or CASES:
        print(measure(case), flush=True)
