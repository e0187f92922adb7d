"""Totals that only their counts give away, among areas with Poisson births."""

import numpy as np
import pandas as pd
import pytest

import fertifit
from tests.calls import refusal
from tests.gaps.helpers import births_of, noted
from tests.support.gaps import next_women, with_total

RATES = np.array([0.012, 0.048, 0.101, 0.118, 0.061, 0.013, 0.001])
SIZES = dict(zip("ABCDEFG", (30_000, 4000, 9000, 2500, 14_000, 6000, 11_000), strict=True))


def country(sizes=SIZES, seed=0):
    generator = np.random.default_rng(seed)
    names, years = ["region", "year", "age"], range(2015, 2025)
    rows = pd.MultiIndex.from_product([sizes, years, range(15, 50, 5)], names=names).to_frame(False)
    women = generator.poisson(rows.region.map(sizes))
    births = generator.poisson(women * np.resize(RATES, len(rows)))
    return rows.assign(width=5, women=women, births=births)


def projected(history):
    return fertifit.project_regions(next_women(history), history=history)


def in_nation(given, year):
    return (given.region == "X") & (given.year == year)


DAMAGES = {
    "a seventh is not listed": lambda given: given[given.region != "G"],
    "the largest starts late": lambda given: given[(given.region != "A") | (given.year > 2021)],
    "a year of zeros": lambda t: t.assign(births=t.births.mask(in_nation(t, 2018), 0)),
    "a slip in its women": lambda t: t.assign(
        women=t.women.mask(in_nation(t, 2018), t.women * 0.8)
    ),
}


@pytest.mark.parametrize("name", DAMAGES)
def test_a_nation_under_its_own_name_is_known_in_a_damaged_table(name):
    result = projected(DAMAGES[name](with_total(country(), "X")))
    assert "'X' is the total" in noted(result)["whole_among_regions"]
    assert births_of(result) == pytest.approx(births_of(projected(country())), rel=0.01)


def test_a_nation_whose_women_were_estimated_apart_is_not_counted_twice():
    given = with_total(country(), "X")
    given["women"] = given.women * np.where(given.region == "X", 0.98, 1)
    assert "counted twice" in refusal(projected, given).detail


def test_a_subtotal_is_known_wherever_its_parts_stand():
    regions = country()
    island = with_total(regions[regions.region.isin(["B", "D", "F"])], "Island")
    given = pd.concat([island[island.region == "Island"], regions])
    assert "'Island'" in refusal(projected, given).detail
    assert "'Island' is a total" in noted(fertifit.smooth(given))["whole_among_regions"]


@pytest.mark.parametrize("seed", range(5))
def test_a_region_a_little_larger_than_all_the_others_is_no_total(seed):
    given = country({"A": 100_000, "B": 50_000, "C": 42_000}, seed)
    assert len(projected(given).regions) == 3
