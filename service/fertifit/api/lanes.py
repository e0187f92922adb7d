"""Runs work off the event loop, so that /health always answers, and bounds what may wait.

A worker has two lanes of one thread each. More threads would only fight for the interpreter, and
with one, a small fit would wait minutes behind a large batch.
"""

import asyncio
import gc
from collections.abc import Awaitable, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event
from time import perf_counter, sleep
from typing import TypeVar

from fertifit.api.metrics import IN_FLIGHT
from fertifit.api.problems import CALLER_LEFT, Refusal
from fertifit.core.interrupt import watched_by

Result = TypeVar("Result")
# In seconds, from `benchmarks.load`: about what a refusal takes on a slow core, and the bounds that
# leave the work a tenth of the time in any flood.
REFUSAL_SECONDS, LONGEST_PAUSE, SHORTEST_TURN = 0.0006, 0.018, 0.002


class _Abandoned(BaseException):
    """Unwinds work that nobody waits for. No `except Exception` on the way can stop it."""


class RightOfWay:
    """Has the lanes leave the interpreter to the event loop while it refuses a flood.

    The loop gives up the interpreter at every call to the system, and a thread that computes then
    keeps it for a whole switch interval. The loop would fall behind, and /health with it.
    """

    def __init__(self) -> None:
        self._owed = 0.0
        self._resumed = 0.0

    def claim(self) -> None:
        """For one refusal."""
        self._owed = min(self._owed + REFUSAL_SECONDS, LONGEST_PAUSE)

    def give(self) -> None:
        """At a checkpoint. Between pauses the work has a turn, so it never stops altogether."""
        if self._owed and perf_counter() - self._resumed > SHORTEST_TURN:
            owed, self._owed = self._owed, 0.0
            sleep(owed)
            self._resumed = perf_counter()


class Lane:
    """One thread, and a bounded queue before it."""

    def __init__(self, name: str, queue_length: int, retry_after: int, way: RightOfWay) -> None:
        self._thread = ThreadPoolExecutor(1, thread_name_prefix=name)
        self._places = queue_length + 1
        self._retry_after, self._way = retry_after, way
        self._in_flight = IN_FLIGHT.labels(name)

    def check_room(self) -> None:
        """Refuse with 503 if the queue is full."""
        if not self._places:
            self._way.claim()
            wait = self._retry_after
            detail = f"The service's queue is full. Send the request again in {wait} s."
            raise Refusal(503, detail, headers={"Retry-After": str(wait)})

    @contextmanager
    def place(self) -> Iterator[None]:
        """Hold a place in the queue for the length of the block."""
        self.check_room()
        self._places -= 1
        self._in_flight.inc()
        try:
            yield
        finally:
            self._places += 1
            self._in_flight.dec()

    async def run(
        self, work: Callable[[], Result], caller_left: Callable[[], Awaitable[object]]
    ) -> Result:
        """Cancelling this, as the deadline does, stops the work at its next checkpoint."""
        abandoned = Event()

        def check() -> None:
            self._way.give()
            if abandoned.is_set():
                raise _Abandoned

        def watched() -> Result:
            with watched_by(check):
                return work()

        answer = asyncio.wrap_future(self._thread.submit(watched))
        departure = asyncio.ensure_future(caller_left())
        try:
            await asyncio.wait((answer, departure), return_when=asyncio.FIRST_COMPLETED)
            if not answer.done():
                raise Refusal(CALLER_LEFT, "The caller closed the connection.")
            return answer.result()
        finally:
            answer.cancel()
            departure.cancel()
            abandoned.set()
            # An error's traceback would otherwise keep the whole request alive, in a cycle.
            del answer

    def tidy(self) -> None:
        """Queue a garbage collection, to free a large request before the next one starts."""
        self._thread.submit(gc.collect)

    def close(self) -> None:
        """Drop the queued work, and wait for that which is running."""
        self._thread.shutdown(cancel_futures=True)


class Lanes:
    """A worker's two lanes: `quick` for small requests, and `slow` for the rest."""

    def __init__(self, queue_length: int) -> None:
        way = RightOfWay()
        self.quick = Lane("quick", queue_length, 1, way)
        self.slow = Lane("slow", queue_length, 10, way)
        # At most two large bodies are in memory: one being worked on, and the next arriving.
        self.large_bodies = asyncio.Semaphore(2)

    def close(self) -> None:
        """Stop both lanes."""
        self.quick.close()
        self.slow.close()
