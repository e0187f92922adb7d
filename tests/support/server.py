"""A real server on a free loopback port, for benchmarks and tests."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import psutil

SERVE = (sys.executable, "-m", "fertifit.api.server")


class Server(NamedTuple):
    url: str
    process: subprocess.Popen
    port: int
    log: Path

    def processes(self) -> list[psutil.Process]:
        parent = psutil.Process(self.process.pid)
        return [parent, *parent.children(recursive=True)]

    def megabytes(self) -> float:
        """The resident memory of the server's processes together."""
        return sum(process.memory_info().rss for process in self.processes()) / 1e6

    def peak_megabytes(self) -> float:
        """The most that any one of its processes has ever held. Needs Linux."""
        statuses = (Path(f"/proc/{p.pid}/status").read_text() for p in self.processes())
        return max(int(text.split("VmHWM:")[1].split()[0]) for text in statuses) * 1024 / 1e6


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def running_server(
    workers: int = 1, command: Sequence[str] = SERVE, **settings: object
) -> Iterator[Server]:
    """Start a server and wait for all its workers. `settings` are such as `max_rows=100`."""
    port = free_port()
    settings = {"host": "127.0.0.1", "port": port, "workers": workers, **settings}
    environment = {k: v for k, v in os.environ.items() if not k.startswith("FERTIFIT_")}
    environment |= {f"FERTIFIT_{name.upper()}": str(value) for name, value in settings.items()}
    with TemporaryDirectory() as folder, open(Path(folder, "log"), "wb") as log:
        process = subprocess.Popen(command, env=environment, cwd=folder, stdout=log, stderr=log)
        server = Server(f"http://127.0.0.1:{port}", process, port, Path(log.name))
        try:
            _wait_for(server, workers)
            yield server
        finally:
            process.terminate()
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                for straggler in server.processes():
                    straggler.kill()
                process.wait()


def _wait_for(server: Server, workers: int) -> None:
    deadline = time.monotonic() + 120
    while server.process.poll() is None and time.monotonic() < deadline:
        if server.log.read_text().count("startup complete") >= workers and is_up(server.port):
            return
        time.sleep(0.05)
    raise RuntimeError(f"The server did not start:\n{server.log.read_text()}")


def is_up(port: int) -> bool:
    connection = HTTPConnection("127.0.0.1", port, timeout=5)
    try:
        connection.request("GET", "/health")
        return connection.getresponse().status == 200
    except OSError:
        return False
    finally:
        connection.close()
