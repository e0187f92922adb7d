"""fertifit over HTTP with its full search, against scipy and lmfit in-process from one start.

python -m benchmarks.speed
"""

import http.client
import json
import os
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

import lmfit
import numpy as np
from scipy.optimize import curve_fit

from tests.support.data import between, tidy
from tests.support.plain_curves import PLAIN
from tests.support.server import running_server

AGES = np.arange(15.5, 50)
Rows = list[dict[str, Any]]


def rates_of(rows: Rows) -> Any:
    return np.array([row["rate"] for row in rows])


def caller(url: str, route: str, *requests: dict[str, Any]) -> Callable[[], None]:
    """Posts the requests and reads the whole of each answer."""
    bodies = [json.dumps(request) for request in requests]

    def call() -> None:
        connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=300)
        for body in bodies:
            connection.request("POST", route, body, {"Content-Type": "application/json"})
            response = connection.getresponse()
            answer = response.read()
            assert response.status == 200, answer[:300]
        connection.close()

    return call


def best_times(*jobs: Callable[[], None], rounds: int = 3) -> list[float]:
    """The jobs take turns, so that a busy moment of the machine slows them alike."""
    times = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for place, job in enumerate(jobs):
            began = time.perf_counter()
            job()
            times[place] = min(times[place], time.perf_counter() - began)
    return times


def scipy_bootstrap(rows: Rows, replicates: int) -> None:
    """Unbounded, which is scipy's quickest method, and each refit started from the estimate."""
    plain, rates = PLAIN["peristera_kostaki_2"], rates_of(rows)
    estimate = curve_fit(plain.rate, AGES, rates, [0.04, 21, 3, 0.1, 30, 7])[0]
    fitted = plain.rate(AGES, *estimate)
    for signs in np.random.default_rng(0).choice([-1, 1], (replicates, len(AGES))):
        curve_fit(plain.rate, AGES, fitted + signs * (rates - fitted), estimate)


def scipy_batch(schedules: list[Rows]) -> None:
    plain = PLAIN["peristera_kostaki_1"]
    start, bounds = plain.central_start, plain.bounds
    for rows in schedules:
        curve_fit(plain.rate, AGES, rates_of(rows), start, bounds=bounds)


def lmfit_compare(schedules: list[Rows]) -> None:
    for rows in schedules:
        for plain in PLAIN.values():
            model = lmfit.Model(plain.rate)
            parameters = model.make_params()
            for name, start, (lower, upper) in zip(
                model.param_names, plain.central_start, plain.bounds.T, strict=True
            ):
                parameters[name].set(value=start, min=lower, max=upper)
            # A fit that lmfit abandons has still taken its time.
            with suppress(ValueError):
                model.fit(rates_of(rows), parameters, x=AGES)


def main() -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    warnings.simplefilter("ignore")
    national = tidy("national_rates")
    schedules = [between(rows) for rows in national.values()][:1000]
    britain, mixed = between(national["GBR_NP", 2000]), schedules[::100]

    def bootstrapped(replicates: int) -> dict[str, Any]:
        options = {"model": "peristera_kostaki_2", "bootstrap": {"replicates": replicates}}
        return {"schedule": {"rows": britain}, **options}

    def batch(part: list[Rows]) -> dict[str, Any]:
        options = {"model": "peristera_kostaki_1", "bootstrap": {"replicates": 0}}
        return {"schedules": [{"rows": rows} for rows in part], **options}

    with running_server() as server:
        fit = caller(server.url, "/fit", bootstrapped(1000))
        fit_batch = caller(server.url, "/fit-batch", batch(schedules))
        comparisons = [{"schedule": {"rows": rows}, "models": list(PLAIN)} for rows in mixed]
        print(f"{'':44}{'fertifit':>10}{'peer':>10}{'ratio':>8}")
        for title, ours, peer, calls in (
            ("/fit, 1,000 refits; curve_fit", fit, lambda: scipy_bootstrap(britain, 1000), 1),
            (
                "/fit-batch of 1,000; bounded curve_fit",
                fit_batch,
                lambda: scipy_batch(schedules),
                1,
            ),
            (
                "/compare, ten curves; lmfit",
                caller(server.url, "/compare", *comparisons),
                lambda: lmfit_compare(mixed),
                len(mixed),
            ),
        ):
            own, other = (1000 * seconds / calls for seconds in best_times(ours, peer))
            print(f"{title:44}{own:7.0f} ms{other:7.0f} ms{other / own:8.1f}")

        print("\nTen times the work takes")
        for title, small, large in (
            ("1,000 to 10,000 replicates", fit, caller(server.url, "/fit", bootstrapped(10_000))),
            (
                "500 to 5,000 schedules",
                *(caller(server.url, "/fit-batch", batch(schedules[::2] * n)) for n in (1, 10)),
            ),
        ):
            short, long = best_times(small, large)
            print(f"{title:44}{long / short:7.1f} times as long")

        print("\nOne call with default options")
        for title, route, options in (
            ("/fit, hadwiger", "/fit", {"model": "hadwiger"}),
            ("/fit, no model named", "/fit", {}),
            ("/compare, every curve", "/compare", {}),
        ):
            (seconds,) = best_times(
                caller(server.url, route, {"schedule": {"rows": britain}, **options})
            )
            print(f"{title:44}{1000 * seconds:7.0f} ms")


if __name__ == "__main__":
    main()
