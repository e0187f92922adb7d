"""The time and memory that it takes a server to refuse a file past the limits. Needs Linux.

python -m benchmarks.oversized_files [--cells N] [PART OF A NAME ...]

Each file gets a new server, capped at 1 GiB so that a failure cannot exhaust the machine. Its
memory, with that of any process it starts, is sampled every 5 ms. /health is polled throughout.
"""

import argparse
import contextlib
import resource
import time
from concurrent.futures import ThreadPoolExecutor

import httpx
import psutil

from fertifit.api.settings import Settings
from tests.support.oversized import OVERSIZED
from tests.support.server import Server, running_server


def rates_across(_: int) -> bytes:
    """Within the limit on cells, but with more rows than an answer may have."""
    rates = ",".join(f"{0.1 / (1 + (age - 30) ** 2 / 20):.4f}" for age in range(15, 50))
    lines = (f"Area {number},{rates}\n" for number in range(27_000))
    return (",".join(map(str, ["area", *range(15, 50)])) + "\n" + "".join(lines)).encode()


def measure(server: Server, body: bytes) -> tuple[httpx.Response, float, float, float]:
    """The answer, its seconds, the peak in MB and the slowest /health in seconds."""
    with ThreadPoolExecutor(2) as pool, httpx.Client(base_url=server.url, timeout=120) as client:
        reply = pool.submit(client.post, "/read-table", content=body)

        def slowest_health() -> float:
            slowest = 0.0
            while not reply.done():
                slowest = max(slowest, client.get("/health").elapsed.total_seconds())
                time.sleep(0.02)
            return slowest

        health, peak = pool.submit(slowest_health), server.megabytes()
        while not reply.done():
            with contextlib.suppress(psutil.NoSuchProcess):
                peak = max(peak, server.megabytes())
            time.sleep(0.005)
        return reply.result(), reply.result().elapsed.total_seconds(), peak, health.result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--cells", type=int, default=Settings().max_cells)
    given = parser.parse_args()
    print(f"{'file':<33}{'MB':>6}{'status':>7}{'seconds':>8}{'peak MB':>8}{'/health s':>10}")
    for name, make in (OVERSIZED | {"text, too many rows": rates_across}).items():
        if given.names and not any(part in name for part in given.names):
            continue
        body = make(given.cells)
        with running_server(max_cells=given.cells) as server:
            resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (2**30, 2**30))
            answer, seconds, peak, health = measure(server, body)
        print(
            f"{name:<33}{len(body) / 1e6:>6.2f}{answer.status_code:>7}{seconds:>8.2f}"
            f"{peak:>8.0f}{health:>10.2f}  {answer.json().get('detail', '')[:50]}",
            flush=True,
        )


if __name__ == "__main__":
    main()
