"""Totals from real regions made small, as registers give them: python -m benchmarks.registers

Each damaged table is set against the answer for the same births undamaged, and its intervals
against the totals that /smooth gives the regions at their real size.
The methods were designed on Sweden; name it to see that.

A region that is too small is made up with births drawn from its smoothed rates, which flatters
Greenland's coverage. The errors of schedules sent alone are uncertain by about two points.
"""

import argparse
from collections import defaultdict

import numpy as np
import pandas as pd

import fertifit
from fertifit.core.smoothing import say_if_short
from tests.support.areas import Country
from tests.support.gaps import frame_of
from tests.support.registers import (
    DAMAGES,
    damaged,
    fitted_alone,
    labelled,
    score,
    small_areas,
    totals_of,
)

COUNTRIES = ("greenland_municipalities", "nz_regions", "korea_regions")
SIZES, YEARS, DRAWS = (15, 50, 1000), 10, 4
# About so many schedules of each draw are sent alone.
ALONE = 40
WAYS = ("/smooth", "/fit-batch", "/fit alone")
MOST_ERROR, LEAST_COVERAGE = 0.02, 0.9


def totals(alone, table, **beside):
    """By each of `WAYS`; empty if the table is refused. `alone` has the labels to send to /fit."""
    try:
        read = fertifit.read_table(table, **beside)
        together = fertifit.smooth(read), fertifit.fit_batch(read, bootstrap=0)
    except fertifit.InputError:
        return [fitted_alone([])] * len(WAYS)
    return [*map(totals_of, together), fitted_alone(s for s in read.schedules if s.label in alone)]


def scores(name, women, damages):
    """For each damage, the `score` of each way."""
    country, generator = Country.named(name).in_years(np.s_[-YEARS:]), np.random.default_rng(women)
    rates = fertifit.smooth(frame_of(country)).to_frame("rates").fitted
    found = defaultdict(list)
    for _ in range(DRAWS):
        table, truth = small_areas(country, women, generator, rates)
        alone = {f"{region}, {year}" for region, year in generator.permutation(truth.index)[:ALONE]}
        found["truth"].append([truth])
        found["none"].append(totals(alone, labelled(table)))
        for damage in damages:
            found[damage].append(totals(alone, **damaged(table, damage, generator)))
    pooled = {
        damage: [pd.concat(way, keys=range(len(draws))) for way in zip(*draws, strict=True)]
        for damage, draws in found.items()
    }
    (truth,) = pooled.pop("truth")
    return {
        damage: [score(*pair, truth) for pair in zip(ways, pooled["none"], strict=True)]
        for damage, ways in pooled.items()
    }


def revisions(name, women, draws=5):
    """How far a further year moves the smoothed totals of the last year, and of those before."""
    country, generator = Country.named(name).in_years(np.s_[-YEARS:]), np.random.default_rng(women)
    rates, moves = fertifit.smooth(frame_of(country)).to_frame("rates").fitted, []
    for _ in range(draws):
        table, _ = small_areas(country, women, generator, rates)
        before, after = (
            totals_of(fertifit.smooth(each)).tfr
            for each in (table[table.year < table.year.max()], table)
        )
        moves.append((after / before - 1).abs().unstack().iloc[:, [-2, -3, -6]].to_numpy())
    return np.concatenate(moves)


def last_years(name):
    """The years that could be the last, and those doubted: whole, and with 1 or 2 months lost."""
    country = Country.named(name)
    totals = (country.births / country.women * country.widths).sum(axis=2)
    women, doubted = country.births.sum(axis=2) / totals, np.zeros(3, dtype=int)
    for end in range(2, len(country.years) + 1):
        for months in range(3):
            short = totals[:, :end] * np.append(np.ones(end - 1), 1 - months / 12)
            doubted[months] += bool(say_if_short(country.years[:end], short, women[:, :end]))
    return len(country.years) - 1, *doubted


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("countries", nargs="*", default=COUNTRIES)
    parser.add_argument("--women", type=int, nargs="+", default=SIZES)
    parser.add_argument("--damages", nargs="+", choices=DAMAGES, default=list(DAMAGES))
    parser.add_argument("--revisions", action="store_true", help="What a new year does instead.")
    parser.add_argument("--last-years", action="store_true", help="Or which are doubted as short.")
    asked = parser.parse_args()
    if asked.last_years:
        print("Last years, and those doubted: whole, without one month, and without two.")
        for name in asked.countries:
            print(f"{name:26}", *(f"{count:4}" for count in last_years(name)))
        return
    if asked.revisions:
        print("The last year, the one before and the fifth last: mean, and 95th percentile.")
        for women in asked.women:
            moves = np.concatenate([revisions(name, women) for name in asked.countries])
            cells = (f"{each.mean():6.1%} {np.quantile(each, 0.95):6.1%}" for each in moves.T)
            print(f"{women:6,} women an age", *cells, sep="   ")
        return
    print("For each way: the error of the mean total, coverage, and the share that is answered.")
    for name in asked.countries:
        for women in asked.women:
            print(f"\n{f'{name}, {women:,} women an age':46}", *(f"{way:>21}" for way in WAYS))
            for damage, ways in scores(name, women, asked.damages).items():
                cells = (
                    f"{error:+7.1%} {covered:5.0%} {answered:5.0%} "
                    + " !"[bool(abs(error) > MOST_ERROR or covered < LEAST_COVERAGE)]
                    for error, covered, answered in ways
                )
                print(f"  {damage:44}", *cells, flush=True)


if __name__ == "__main__":
    main()
