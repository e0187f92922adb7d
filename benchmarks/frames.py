"""From a table to a table, against a pandas groupby and a bounded `curve_fit`.

python -m benchmarks.frames

Both sides take turns on one core, so it needs Linux.
"""

import compileall
import io
import os
import subprocess
import sys
import warnings
from functools import partial
from pathlib import Path

import httpx
import pandas as pd
from scipy.optimize import curve_fit

import fertifit
import fertifit_schemas
from benchmarks.speed import best_times, samples
from tests.support.plain_curves import PLAIN
from tests.support.server import running_server

MODEL, SCHEDULES = "peristera_kostaki_1", 2000


def by_hand(table):
    plain = PLAIN[MODEL]

    def fitted(own):
        ages, rates = own.age.to_numpy() + 0.5, (own.births / own.exposure).to_numpy()
        found = curve_fit(plain.rate, ages, rates, plain.central_start, bounds=plain.bounds)[0]
        return own.assign(fitted=plain.rate(ages, *found))

    return table.groupby("area").apply(fitted, include_groups=False)


def ours(table, **options):
    return fertifit.fit_batch(table, jobs=1, **options).to_frame("rates")


def over_http(url, text):
    query = {"model": MODEL, "bootstrap": 0}
    httpx.post(f"{url}/fit-batch", params=query, content=text, timeout=300).raise_for_status()


def python(*arguments):
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)


def main():
    warnings.simplefilter("ignore")
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    schedules = samples()[0]
    table = pd.DataFrame(
        {"area": f"Area {n}", **row}
        for n in range(SCHEDULES)
        for row in schedules[n % len(schedules)]
    )
    text = table.to_csv(index=False)
    print(f"{'':40}{'fertifit':>10}{'peer':>10}{'ratio':>8}")
    with running_server() as server:
        for title, *jobs in (
            (
                "frame to frame, one curve, no refits",
                partial(ours, table, model=MODEL, bootstrap=0),
                partial(by_hand, table),
            ),
            (
                "the same as CSV over HTTP",
                partial(over_http, server.url, text),
                lambda: by_hand(pd.read_csv(io.StringIO(text))).to_csv(),
            ),
            ("frame to frame, all defaults", partial(ours, table), partial(by_hand, table)),
        ):
            own, other = best_times(*jobs, rounds=3)
            print(f"{title:40}{own:8.2f} s{other:8.2f} s{other / own:8.2f}", flush=True)

    # pip compiles what it installs, but not an editable checkout.
    for package in (fertifit, fertifit_schemas):
        compileall.compile_dir(Path(package.__file__).parent, quiet=1)
    own, other = best_times(
        partial(python, "-m", "fertifit", "fit", "examples/rates.csv"),
        partial(python, "-c", "import pandas, scipy.optimize"),
        rounds=10,
    )
    print(f"fertifit fit takes {own:.2f} s: {own / other:.2f} times the import of pandas and scipy")


if __name__ == "__main__":
    main()
