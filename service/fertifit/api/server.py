"""Runs the service. `python -m fertifit.api.server` does so with the environment's settings."""

import gc
import math
import os
import sys
import warnings
from contextlib import ExitStack
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import uvicorn
from pydantic import ValidationError
from threadpoolctl import threadpool_limits

from fertifit.api.logs import log_config, log_warning
from fertifit.api.settings import Settings

if TYPE_CHECKING:
    from fastapi import FastAPI

# Longer than a proxy keeps an idle connection, so that the proxy is the one to close it.
_KEEP_ALIVE_SECONDS = 75
# A worker silent for this long is replaced. On a busy machine, loading scipy alone takes seconds.
_WORKER_PATIENCE_SECONDS = 60
# More than deploy/nginx.conf passes on: past this, uvicorn refuses in plain text.
_MOST_HEAD_BYTES = 160 * 1024


def serve(host: str | None = None, port: int | None = None, workers: int | None = None) -> None:
    """Serve until interrupted. What is not given here comes from the FERTIFIT_* variables."""
    settings = _settings(host=host, port=port, workers=workers)
    for library in ("OMP", "OPENBLAS", "MKL"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    with ExitStack() as cleanup:
        if settings.workers > 1 and "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
            folder = TemporaryDirectory(prefix="fertifit-metrics-", ignore_cleanup_errors=True)
            os.environ["PROMETHEUS_MULTIPROC_DIR"] = cleanup.enter_context(folder)
            cleanup.callback(os.environ.pop, "PROMETHEUS_MULTIPROC_DIR")
        if settings.metrics_port:
            _serve_metrics(settings.host, settings.metrics_port, cleanup)
        uvicorn.run(
            "fertifit.api.server:create_worker",
            factory=True,
            host=settings.host,
            port=settings.port,
            workers=settings.workers,
            root_path=settings.root_path.rstrip("/"),
            log_config=log_config(settings.log_level),
            access_log=False,
            server_header=False,
            proxy_headers=False,
            # Java's HttpClient offers to upgrade to HTTP/2, and httptools then drops the body.
            http="h11",
            h11_max_incomplete_event_size=_MOST_HEAD_BYTES,
            ws="none",
            timeout_worker_healthcheck=_WORKER_PATIENCE_SECONDS,
            timeout_keep_alive=_KEEP_ALIVE_SECONDS,
            timeout_graceful_shutdown=math.ceil(settings.deadline_seconds + settings.stall_seconds),
        )


def _serve_metrics(host: str, port: int, cleanup: ExitStack) -> None:
    """The metrics alone, on a port that asks for no key."""
    # Imported here, once the workers' folder is in the environment.
    from prometheus_client import start_http_server

    from fertifit.api.metrics import REGISTRY

    try:
        server, _ = start_http_server(port, host, REGISTRY)
    except OSError as error:
        raise SystemExit(f"FERTIFIT_METRICS_PORT: {error.strerror}.") from None
    cleanup.enter_context(server)
    cleanup.callback(server.shutdown)


def _settings(**given: str | int | None) -> Settings:
    chosen = {name: value for name, value in given.items() if value is not None}
    try:
        return Settings(**chosen)  # type: ignore[arg-type]
    except ValidationError as error:
        faults = ((str(fault["loc"][0]), fault["msg"]) for fault in error.errors())
        lines = (
            f"{f'--{name}' if name in chosen else f'FERTIFIT_{name.upper()}'}: {message}."
            for name, message in faults
        )
        raise SystemExit("\n".join(lines)) from None


def create_worker() -> "FastAPI":
    """The application, in a process that is tuned to run nothing else."""
    # Imported here so that a parent of several workers stays small.
    from fertifit.api.app import create_app
    from fertifit.operations.cores import keep_freed_memory

    app = create_app()
    warnings.showwarning = log_warning  # type: ignore[assignment]
    # The matrices are tiny, so more BLAS threads would only compete with the other workers.
    threadpool_limits(1)
    # A batch makes millions of objects and no cycles; the default thresholds would rescan them.
    gc.collect()
    gc.freeze()
    gc.set_threshold(200_000, 20, 20)
    keep_freed_memory()
    # While a lane computes, the event loop waits at most this many seconds for the GIL.
    sys.setswitchinterval(0.001)
    return app


if __name__ == "__main__":
    serve()
