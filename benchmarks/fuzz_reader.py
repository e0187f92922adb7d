"""Feed the table reader damaged files, and report every crash and every slow read.

python -m benchmarks.fuzz_reader [--cases N] [--seed N] [--keep FOLDER]
"""

import argparse
import faulthandler
import random
import sys
import time
import warnings
from collections import Counter
from pathlib import Path

from tests.support.fuzz_reader import seeds, try_case

SLOW_SECONDS = 5
HUNG_SECONDS = 60


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=20_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, help="a folder for the files that fail")
    arguments = parser.parse_args()
    warnings.simplefilter("error")
    files, outcomes, slowest = seeds(), Counter[str](), 0.0
    for case in range(arguments.cases):
        # A read that never ends stops the run, with the place where it hangs.
        faulthandler.dump_traceback_later(HUNG_SECONDS, exit=True)
        start = time.process_time()
        outcome, data = try_case(files, random.Random(f"{arguments.seed}/{case}"))
        slowest = max(slowest, seconds := time.process_time() - start)
        if seconds > SLOW_SECONDS:
            outcome = f"took {seconds:.0f} s"
        if outcome not in ("read", "refused"):
            print(f"case {case}: {outcome}")
            if arguments.keep:
                (arguments.keep / f"{arguments.seed}-{case}").write_bytes(data)
            outcome = "failed"
        outcomes[outcome] += 1
    print(
        f"{outcomes['read']:,} read, {outcomes['refused']:,} refused, {outcomes['failed']:,} "
        f"crashed or slow; the slowest took {slowest:.2f} s"
    )
    return int(outcomes["failed"] > 0)


if __name__ == "__main__":
    sys.exit(main())
