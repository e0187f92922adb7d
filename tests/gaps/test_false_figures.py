"""Figures that cannot be true are taken as missing, and blanks in a file are not zeros."""

import io

import numpy as np
import pandas as pd
import pytest

import fertifit
from tests.calls import refusal
from tests.gaps.helpers import BIRTHS, NORTH, births_of, projected, table, totals_of, warned

SOUND, WOMEN = table("regions"), table("women")
NORTHS, ITS_WOMEN = SOUND[SOUND.region == "North"], WOMEN[WOMEN.region == "North"]
LAST, PEAK = SOUND.year.max(), SOUND.age.unique()[3]


def scaled(given, factors, year, age=None):
    """North's figures of one year, and perhaps of one age, times `factors` by column."""
    rows = (given.region == "North") & (given.year == year) & ((given.age == age) | (age is None))
    return given.assign(**{c: given[c].mask(rows, given[c] * f) for c, f in factors.items()})


@pytest.mark.parametrize("year", [LAST, LAST - 3])
@pytest.mark.parametrize(
    ("factors", "age"), [({"women": 10}, None), ({"women": 0.5}, None), ({"births": 0}, PEAK)]
)
def test_a_false_figure_moves_no_total(year, factors, age):
    given = scaled(SOUND, factors, year, age)
    assert births_of(projected(given)) == pytest.approx(BIRTHS, rel=0.005)
    smoothed = fertifit.smooth(given)
    assert totals_of(smoothed)["North", year] == pytest.approx(NORTH, rel=0.01)
    (doubt,) = smoothed.to_check
    assert "taken as missing" in doubt.reason
    alone = fertifit.project_births(population=ITS_WOMEN, history=given[given.region == "North"])
    assert alone.years[0].tfr == pytest.approx(NORTH, rel=0.01)
    assert f"In {year}: " in warned(alone)["schedules_left_out"]


def test_a_change_of_boundary_is_no_false_figure():
    result = fertifit.smooth(scaled(SOUND, {"women": 2, "births": 2}, LAST))
    assert not result.to_check
    assert all(each.indicators[0].observed for each in result.results)


def test_chance_in_tiny_areas_is_no_false_figure():
    generator = np.random.default_rng(0)
    tiny = pd.concat(NORTHS.assign(region=f"Hamlet {n}") for n in range(60))
    women = generator.poisson(12, len(tiny)) + 1
    tiny = tiny.assign(women=women, births=generator.poisson(women * tiny.births / tiny.women))
    assert all(row.observed is not None for r in fertifit.smooth(tiny).results for row in r.rows)


def test_no_women_at_a_fertile_age_are_refused():
    women = scaled(WOMEN, {"women": 0}, WOMEN.year.min(), PEAK)
    assert "no women aged 30-34" in refusal(projected, women=women).detail


@pytest.mark.parametrize("blank", [np.s_[:1], np.s_[-2:]])
@pytest.mark.parametrize("column", ["births", "women"])
def test_a_files_blank_ends_are_estimated(blank, column, client):
    year = NORTHS[NORTHS.year == LAST]
    text = year.assign(**{column: year[column].mask(year.age.isin(year.age[blank]))}).to_csv(
        index=False
    )
    total = fertifit.fit(text.encode()).indicators[0]
    assert total.lower < NORTH < total.upper
    assert total.observed is None
    assert fertifit.split(text.encode()).tfr == pytest.approx(NORTH, abs=0.04)
    (schedule,) = client.post("/read-table", content=text).json()["schedules"]
    assert schedule["listed_ages"] == {"first_age": 15, "last_age": 49}
    batch = client.post("/fit-batch", json={"schedules": [schedule] * 2}).json()
    assert batch["results"][0]["fit"]["indicators"][0]["value"] == pytest.approx(total.value)


def test_a_blank_that_holds_next_to_nothing_keeps_the_observed_total():
    ages = np.arange(15, 50)
    rates = 0.12 * np.exp(-(((ages - 30) / 7) ** 2))
    given = pd.DataFrame({"age": ages, "rate": np.where(ages < 49, rates, np.nan)})
    assert fertifit.fit(given).indicators[0].observed == pytest.approx(rates[:-1].sum())


def test_only_blanks_that_cost_an_age_are_warned_of():
    is_north = SOUND.region == "North"
    counts = {name: SOUND[name].mask(is_north) for name in ("births", "women")}
    mixed = SOUND.assign(rate=(SOUND.births / SOUND.women).where(is_north), **counts)
    assert "figures_missing" not in warned(fertifit.read_table(mixed))
    empty = fertifit.read_table(scaled(SOUND, {"births": np.nan}, LAST))
    assert f"'North, {LAST}'" in warned(empty)["figures_missing"]


def waving(years):
    """Single-age rates whose level swings by a twentieth, as real ones do."""
    rows = pd.MultiIndex.from_product([years, range(15, 50)], names=["year", "age"]).to_frame(False)
    level = 0.12 * (1 + 0.05 * np.sin(rows.year / 2))
    return rows.assign(rate=level * np.exp(-(((rows.age - 29) / 8) ** 2)))


def by_cohort(rates):
    rates = rates.assign(cohort=rates.year - rates.age).drop(columns="year")
    return {"cohorts": rates[rates.cohort.between(1950, 1970)]}


@pytest.mark.parametrize(
    "damaged",
    [
        lambda rates: {"history": rates[~rates.year.between(1987, 1991)]},
        lambda rates: {"history": rates[(rates.year != 1989) | (rates.age != 29)]},
        lambda rates: by_cohort(rates.assign(rate=rates.rate.mask(rates.year == 1989, 0))),
    ],
    ids=["years", "cell", "zeros by cohort"],
)
def test_a_finished_cohorts_interval_covers_what_was_interpolated(damaged):
    rates = waving(range(1960, 2021))
    truth = rates.rate[rates.year - rates.age == 1960].sum()
    (found,) = (c for c in fertifit.complete_cohorts(**damaged(rates)).cohorts if c.cohort == 1960)
    assert found.lower < truth < found.upper < 1.1 * truth
    assert not next(row for row in found.rows if row.age == 29).observed


@pytest.mark.parametrize(("year", "words"), [("20300", "'20300' in row 3"), ("", "Row 3 has no")])
def test_a_faulty_year_of_assumptions_is_named_by_its_row(year, words):
    given = io.BytesIO(f"year,tfr\n2026,1.5\n{year},1.2\n".encode())
    assert words in refusal(projected, assumptions=given).detail
