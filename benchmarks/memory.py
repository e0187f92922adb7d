"""A worker's peak memory on the largest requests that the default limits allow. Needs Linux.

python -m benchmarks.memory [NAME ...]

Each case gets a new server. The schedules are simulated. /health is polled throughout.
"""

import json
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import httpx
import numpy as np

from fertifit.api.messages.formats import CSV, JSON, XLSX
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


HFD, MAIN = range(12, 56), range(15, 50)
# Name: path, format, copies sent at once, request.
CASES = {
    "hfd": ("/fit-batch", JSON, 1, lambda: batch("peristera_kostaki_1", 200, 2000, HFD)),
    "counties": ("/fit-batch", JSON, 1, lambda: batch("hadwiger", 200, 2859, range(15, 45, 5))),
    "replicates": ("/fit", JSON, 1, lambda: one_fit("gamma", 50_000, HFD)),
    "largest": ("/fit-batch", JSON, 1, lambda: batch("gamma", 0, 10_000, range(15, 55), True)),
    "mixture": ("/fit-batch", JSON, 1, lambda: batch("hadwiger_mixture", 0, 10_000, MAIN, True)),
    "three": ("/fit-batch", JSON, 3, lambda: batch("gamma", 0, 10_000, MAIN, True)),
    "csv": ("/fit-batch", CSV, 1, lambda: batch("hadwiger_mixture", 0, 6000, range(12, 52, 2))),
    "xlsx": ("/fit-batch", XLSX, 1, lambda: batch("gamma", 0, 2727, HFD, True)),
    "file": ("/read-table", JSON, 1, lambda: wide_file(11_400)),
    "table": ("/fit-batch?bootstrap=0", JSON, 1, lambda: wide_file(10_000)),
    "table_csv": ("/fit-batch", CSV, 1, lambda: wide_file(3428)),
    "splits": ("/split-batch", CSV, 1, lambda: {"schedules": simulated(3428, range(15, 50, 5))}),
}


def measure(name: str) -> str:
    path, media_type, copies, make_request = CASES[name]
    request = make_request()
    body = (request if isinstance(request, str) else json.dumps(request)).encode()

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
            f"{name:<11}{status:>7}{len(body) / 1e6:>8.1f}{size / 1e6:>8.1f}"
            f"{time.perf_counter() - start:>9.1f}{server.peak_megabytes():>9.0f}{slowest:>19.2f}"
        )


if __name__ == "__main__":
    print("case        status   MB in  MB out  seconds  peak MB  slowest /health s")
    for case in sys.argv[1:] or CASES:
        print(measure(case), flush=True)
