"""Prometheus metrics. With several workers, each writes to a shared folder and any can add up."""

import os
from pathlib import Path

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector, mark_process_dead

from fertifit.api import VERSION

_SECONDS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300, 600)


class Metrics:
    """The metrics of one application."""

    def __init__(self) -> None:
        self._folder = os.environ.get("PROMETHEUS_MULTIPROC_DIR")
        self._registry = CollectorRegistry()
        own = None if self._folder else self._registry
        if self._folder:
            MultiProcessCollector(self._registry)  # type: ignore[no-untyped-call]
            _forget_dead_workers(self._folder)
        self.requests = Counter(
            "fertifit_requests", "Requests answered.", ["method", "route", "status"], registry=own
        )
        self.duration = Histogram(
            "fertifit_request_duration_seconds",
            "From a request's first byte to its answer's last.",
            ["route"],
            buckets=_SECONDS,
            registry=own,
        )
        self.in_flight = Gauge(
            "fertifit_requests_in_flight",
            "Requests that are running or queued.",
            ["lane"],
            multiprocess_mode="livesum",
            registry=own,
        )
        Gauge(
            "fertifit_workers",
            "Workers alive.",
            ["version"],
            multiprocess_mode="livesum",
            registry=own,
        ).labels(VERSION).set(1)

    def exposition(self) -> bytes:
        """Every metric, in Prometheus's text format."""
        return generate_latest(self._registry)


def _forget_dead_workers(folder: str) -> None:
    """A worker that replaces a killed one clears that one's gauges."""
    if os.name != "posix":  # Only on POSIX is signal 0 a harmless test for a live process.
        return
    for file in Path(folder).glob("gauge_live*.db"):
        process = int(file.stem.rpartition("_")[2])
        try:
            os.kill(process, 0)
        except ProcessLookupError:
            mark_process_dead(process, folder)  # type: ignore[no-untyped-call]
