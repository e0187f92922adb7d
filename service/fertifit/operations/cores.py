"""Runs the tasks of `core.spreading` on several cores, for the command line and for Python.

The workers are loky's. They never import the caller's script, so it needs no guard on `__main__`,
and a notebook is as safe as any program. Each call has a pool of its own, since loky's shared one
may be the caller's. The server does not use them: it has its own workers.
"""

import multiprocessing
import os
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import cache
from itertools import chain, islice, starmap
from multiprocessing.connection import wait
from numbers import Integral
from threading import Lock, Thread
from time import perf_counter
from typing import Any

from threadpoolctl import ThreadpoolController

from fertifit.core.errors import InputError
from fertifit.core.spreading import Task, spread_by

# Workers take a second or two to start, so they are called only for more seconds' work than this.
WORTH_SPREADING = 2.5
# Tasks under way for each worker: one to do and one waiting. It bounds the results in memory.
TASKS_EACH = 2
_ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL")} | {
    "VECLIB_MAXIMUM_THREADS": "1"
}
_limiting = Lock()


@contextmanager
def on_cores(jobs: int | None) -> Iterator[None]:
    """Spread long work inside the block over at most `jobs` cores; by default over all."""
    if jobs is not None and (isinstance(jobs, bool) or not isinstance(jobs, Integral) or jobs < 1):
        raise InputError("Give a number of cores from 1 up, or leave it out for all.", "/jobs")
    keep_freed_memory()
    with _one_blas_thread(), _Cores(jobs) as cores, spread_by(cores.run):
        yield


def keep_freed_memory() -> None:
    """Once it has freed a block this large, glibc keeps freed memory for reuse.

    Otherwise the arrays of each step go back to the system, and a third of a fit is page faults.
    """
    bytes(30 * 1024 * 1024)


@contextmanager
def _one_blas_thread() -> Iterator[None]:
    """Threads within the linear algebra gain nothing on matrices so small, and move the rounding.

    The limit is the whole process's, and only the thread that set it can lift it. So a call that
    begins during another sets none: it would take that limit for the caller's own, and restore it.
    """
    with ExitStack() as stack:
        if _limiting.acquire(blocking=False):
            stack.callback(_limiting.release)
            stack.enter_context(_libraries().limit(limits=1))
        yield


@cache
def _lifeline() -> tuple[Any, Any]:
    """A pipe whose second end this process alone holds, and so closes however it dies."""
    return multiprocessing.Pipe(duplex=False)


def _end_with_parent(lifeline: Any) -> None:
    """In a worker, which would otherwise outlive a parent that is killed."""

    def watch() -> None:
        wait([lifeline])
        os._exit(1)

    Thread(target=watch, daemon=True).start()
    keep_freed_memory()


@cache
def _libraries() -> Any:
    return ThreadpoolController()


class _Cores(AbstractContextManager["_Cores"]):
    """Works in this process until what is left proves worth the workers."""

    def __init__(self, jobs: int | None) -> None:
        self.jobs, self.has_workers = jobs, False
        self.pool: Any = None
        # Work that comes in many short rounds, as smoothing does, adds up to a long one.
        self.earlier_seconds = 0.0
        # A worker of the caller's own pool has its core already, and a daemon may have no children.
        is_worker = multiprocessing.parent_process() is not None
        if (is_worker and jobs is None) or multiprocessing.current_process().daemon:
            self.jobs = 1

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        if self.pool:
            # After Ctrl-C or SIGTERM, the tasks that are under way are not waited for.
            self.pool.shutdown(kill_workers=isinstance(error, KeyboardInterrupt | SystemExit))

    def run(self, work: Callable[..., Any], tasks: Iterable[Task], count: int) -> Iterator[Any]:
        """As `spread`."""
        tasks, done, seconds = iter(tasks), 0, 0.0
        while not self.has_workers:
            began = perf_counter()
            if not (results := list(starmap(work, islice(tasks, 1)))):
                self.earlier_seconds += seconds
                return
            done, seconds = done + 1, seconds + perf_counter() - began
            yield from results
            left = count - done
            if left > 1 and self.earlier_seconds + seconds / done * left >= WORTH_SPREADING:
                self.has_workers = self._count() > 1
        yield from self._by_workers(work, tasks)

    def _count(self) -> int:
        from loky import cpu_count

        # Unlike Python's own count, loky's heeds the limits of a container.
        self.jobs = int(self.jobs or cpu_count())
        return self.jobs

    def _by_workers(self, work: Callable[..., Any], tasks: Iterator[Task]) -> Iterator[Any]:
        from loky import ProcessPoolExecutor

        waiting: deque[Task] = deque()
        futures: deque[Future[Any]] = deque()
        try:
            self.pool = self.pool or ProcessPoolExecutor(
                self._count(),
                env=_ONE_THREAD,
                initializer=_end_with_parent,
                initargs=_lifeline()[:1],
            )
            while True:
                for task in islice(tasks, TASKS_EACH * self._count() - len(waiting)):
                    waiting.append(task)
                    futures.append(self.pool.submit(work, *task))
                if not futures:
                    return
                yield futures.popleft().result()
                waiting.popleft()
        except (BrokenExecutor, OSError) as error:
            self.jobs, self.has_workers = 1, False
            message = f"The work goes on with one core, since its workers failed: {error}"
            warnings.warn(message, RuntimeWarning, stacklevel=1)
            yield from starmap(work, chain(waiting, tasks))
