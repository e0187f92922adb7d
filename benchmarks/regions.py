"""Backtest of /project-regions, given the nation's true rates: python -m benchmarks.regions

The baseline is each region's five-year mean ratio to the nation, by age. With `--fading`, other
rates of fading are tried on the origins that chose the shipped one.

Each region has up to twenty years of history, whole or thinned to 5%, and its true women. The
baseline is scaled to the nation's births. Rates are scored for coverage at ages with 1,000 births
or more.
"""

import argparse
from unittest.mock import patch

from fertifit.core.projection.regions import following
from tests.support.areas import Country, sweden
from tests.support.regions import backtest


def show(label, country, origins, horizon):
    """Whether the baseline was beaten, in births and in the age pattern, at both sizes."""
    wins = []
    for share in (1, 0.05):
        found = backtest(country, origins, horizon, share)
        pairs = found.births_errors, found.dissimilarities
        errors = "".join(f"{ours:8.2f} ({usual:5.2f})" for ours, usual in pairs)
        print(
            f"{label:32}{share:5.0%}{errors}{found.covered:9.1%}{found.rates_covered:8.1%}",
            flush=True,
        )
        wins += [ours < usual for ours, usual in pairs]
    return all(wins)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fading", action="store_true", help="try other rates of fading")
    print(f"{'':32}{'size':>5}{'births %':>16}{'age pattern':>16}{'covered':>9}{'rates':>8}")
    if parser.parse_args().fading:
        for fading in (1, 0.99, 0.98, 0.96):
            with patch.object(following, "FADING", fading):
                show(f"Sweden to 1990, fading {fading}", sweden(), range(1976, 1991, 2), 10)
        return
    korea = Country.named("korea_regions")
    wins = [
        show("Sweden from 1991-2005, 10 years", sweden(), range(1991, 2006), 10),
        show("Korea from 2013, 10 years", korea, [2013] * 5, 10),
        show("Korea from 2015-2018, 5 years", korea, range(2015, 2019), 5),
    ]
    if not all(wins):
        raise SystemExit("Missed: the baseline must be beaten in every row.")


if __name__ == "__main__":
    main()
