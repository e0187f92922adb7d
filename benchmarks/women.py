"""Backtest of births from one count of women: python -m benchmarks.women

The count is the last women of the history. The baseline is `migration: none`. With `--constants`,
others than the shipped ones are tried on the origins that chose them.

Regions have up to twenty years of history, and no girls under 15 (10 in Korea). With each region's
own true rates, the error is that of the women alone. The constants come from Sweden's origins up to
1984, but Sweden, New Zealand, Korea and the nations all influenced the fading.
"""

import argparse
from unittest.mock import patch

from fertifit.core.projection.women import ratios
from tests.support.areas import Country, sweden
from tests.support.women import ageing, between_counts, in_groups, nations, us_counties

TARGET = 0.85
OTHER_CONSTANTS = {
    "YEARS_POOLED": (5, 10, 15),
    "NET_FADING": (0.75, 0.95),
    "PATTERN_FADING": (0.85, 1),
    "TURNOVER": (0.03, 0.3),
    "YEAR_SD": (0.002, 0.01),
    "BREAK": (100,),
    "DRIFT": (0.002, 0.004),
}


def show(label, country, origins, horizon, **options):
    """The error with the whole's true rates, over that of the baseline."""
    true, usual = (
        ageing(country, origins, horizon, true_rates=t, **options) for t in (True, False)
    )
    errors = (true.of_women, true.births, usual.births)
    print(
        f"{label:46}{options.get('share', 1):5.0%}",
        *(f"{ours:6.1f} ({none:4.1f}){ours / none:5.2f}" for ours, none in errors),
        *("{:6.0%} ({:4.0%})".format(*score.covered) for score in (true, usual)),
        flush=True,
    )
    return true.births[0] / true.births[1]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--constants", action="store_true", help="try other constants")
    print("Error in births %, with that of `none` and their ratio; then the share covered.")
    heads = (f"{rates:>18}" for rates in ("own true rates", "whole's true rates", "forecast"))
    print(f"{'size':>51}", *heads, f"{'true rates':>13}", f"{'forecast':>13}")
    if parser.parse_args().constants:
        for name, values in OTHER_CONSTANTS.items():
            for value in values:
                with patch.object(ratios, name, value):
                    show(f"Sweden from 1974-1984, {name} {value}", sweden(), (1974, 1979, 1984), 10)
        return
    korea, zealand = Country.named("korea_regions"), Country.named("nz_regions")
    regions = {
        "Sweden from 1995-2005": (sweden(), range(1995, 2006, 2)),
        "New Zealand from 2000-2006": (zealand, range(2000, 2007, 2)),
        "Korea from 2012-2013": (korea, (2012, 2013)),
    }
    found = {name: show(f"{name}, 10 years", *trial, 10) for name, trial in regions.items()}
    for share in (0.05, 0.01):
        for name, trial in regions.items():
            show(f"{name}, 10 years", *trial, 10, share=share)
    show("Sweden from 1995, 20 years", sweden(), [1995], 20)
    show("Korea from 2016-2018, 5 years", korea, range(2016, 2019), 5)
    show(
        "Greenland from 2013-2015, 5 years",
        Country.named("greenland_municipalities"),
        range(2013, 2016),
        5,
    )
    show("US counties from 2007, 3 years", us_counties(), [2007], 3)
    for name, (country, origins) in regions.items():
        show(f"{name}, each alone", country, origins[::2], 10, alone=True)
    for name, country in (("single ages", nations()), ("groups", in_groups(nations()))):
        show(f"Nations from 1979-1999, {name}", country, (1979, 1989, 1999), 10, alone=True)

    print("\nBirths between counts five years apart: error % (interpolated at the same age)")
    for name, country in {
        "Nations": nations(),
        "Nations in groups": in_groups(nations()),
        "Sweden": sweden(),
        "New Zealand": zealand,
        "Korea": korea,
    }.items():
        print("{:20}{:6.2f} ({:4.2f})".format(name, *between_counts(country)))
    if missed := [name for name, ratio in found.items() if ratio > TARGET]:
        raise SystemExit(f"Missed: over {TARGET} of the baseline in {', '.join(missed)}.")


if __name__ == "__main__":
    main()
