"""Prometheus metrics. With several workers, each writes to a shared folder and any can add up.

Like prometheus_client itself, this looks for the folder when it is imported.
"""

import os
from pathlib import Path

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram
from prometheus_client.multiprocess import MultiProcessCollector, mark_process_dead

from fertifit.api import VERSION

_SECONDS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300, 600)
_FOLDER = os.environ.get("PROMETHEUS_MULTIPROC_DIR")

REGISTRY = CollectorRegistry()
_OWN = None if _FOLDER else REGISTRY
if _FOLDER:
    MultiProcessCollector(REGISTRY)  # type: ignore[no-untyped-call]

REQUESTS = Counter(
    "fertifit_requests", "Requests answered.", ["method", "route", "status"], registry=_OWN
)
DURATION = Histogram(
    "fertifit_request_duration_seconds",
    "From a request's first byte to its answer's last.",
    ["route"],
    buckets=_SECONDS,
    registry=_OWN,
)
IN_FLIGHT = Gauge(
    "fertifit_requests_in_flight",
    "Requests that are running or queued.",
    ["lane"],
    multiprocess_mode="livesum",
    registry=_OWN,
)
_WORKERS = Gauge(
    "fertifit_workers", "Workers alive.", ["version"], multiprocess_mode="livesum", registry=_OWN
)


def count_worker() -> None:
    """Count this process as a worker, and clear the gauges of any killed one that it replaces."""
    _WORKERS.labels(VERSION).set(1)
    # Only on POSIX is signal 0 a harmless test for a live process.
    if not _FOLDER or os.name != "posix":
        return
    for file in Path(_FOLDER).glob("gauge_live*.db"):
        process = int(file.stem.rpartition("_")[2])
        try:
            os.kill(process, 0)
        except ProcessLookupError:
            mark_process_dead(process, _FOLDER)  # type: ignore[no-untyped-call]
