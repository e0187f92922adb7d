"""Cells and years that a table lacks, and zeros that stand for missing figures."""

import numpy as np
import pandas as pd
import pytest

import fertifit
from tests.calls import refusal
from tests.gaps.helpers import (
    BIRTHS,
    CASES,
    NORTH,
    births_of,
    projected,
    record_of,
    table,
    totals_of,
    warned,
)
from tests.projection.helpers import bell, schedule
from tests.samples import groups

SOUND = table("regions")
NORTH_2024 = (SOUND.region == "North") & (SOUND.year == 2024)


def test_rates_beside_counts_are_not_scaled_by_the_others_noise():
    totals = totals_of(fertifit.smooth(CASES / "rates_beside_counts.csv"))
    assert totals["City"].tolist() == pytest.approx([1.77] * 10, abs=0.005)
    assert np.ptp(totals["Isle"]) < 0.05


def test_births_are_kept_where_they_are_counted_and_nowhere_else():
    given = table("rates_beside_counts")
    totals = totals_of(fertifit.smooth(given, keep_births=True))
    births = given[given.region == "Isle"].groupby("year").births.sum()
    assert (totals["Isle"] * 60 / 5).tolist() == pytest.approx(births.tolist())
    assert totals["City"].tolist() == pytest.approx([1.77] * 10, abs=0.005)


def test_a_missing_cell_is_estimated_and_gets_its_row():
    found, full = (
        record_of(fertifit.smooth(CASES / f"{name}.csv"), "North, 2024")
        for name in ("one_cell_missing", "regions")
    )
    total, known = found.indicators[0], full.indicators[0]
    assert total.value == pytest.approx(NORTH, abs=0.002)
    assert total.upper - total.lower > known.upper - known.lower
    assert total.observed is None
    row = found.rows[3]
    assert (row.age, row.width, row.observed) == (30, 5, None)
    assert row.fitted == pytest.approx(3776 / 40_000, rel=0.01)
    assert "Ages 30-34" in warned(found)["rates_interpolated"]


@pytest.mark.parametrize("ages", [["15-19"], ["15-19", "20-24"], ["40-44", "45-49"], ["25-29"]])
@pytest.mark.parametrize("years", [[2024], [2015], list(range(2015, 2025))])
def test_missing_groups_count_neither_as_no_fertility_nor_as_no_women(ages, years):
    given = SOUND[~((SOUND.region == "North") & SOUND.year.isin(years) & SOUND.age.isin(ages))]
    total = record_of(fertifit.smooth(given), f"North, {years[0]}").indicators[0]
    assert total.lower < NORTH < total.upper
    assert total.value == pytest.approx(NORTH, rel=0.02)
    assert births_of(projected(given)) == pytest.approx(BIRTHS, rel=0.01)


def test_no_row_is_added_beyond_an_open_group():
    def year(n, rows, **fields):
        return {"year": 2000 + n, "rows": groups()[:rows], **fields}

    result = fertifit.smooth([year(0, 7), year(1, 6, open_last_group=True), year(2, 6)])
    assert [len(each.rows) for each in result.results] == [7, 6, 7]


def test_a_table_that_is_mostly_gaps_is_refused():
    sparse = [{"year": 2000 + n, "rows": [{"age": 20 + n, "rate": 0.1}]} for n in range(5)]
    error = refusal(fertifit.smooth, [schedule(bell(), year=1999), *sparse])
    assert "Over half of the rows are missing" in error.detail


def test_the_whole_is_right_with_a_cell_missing():
    result = projected(table("one_cell_missing"))
    assert births_of(result) == pytest.approx(BIRTHS, rel=0.001)
    assert "'North'" in warned(result)["rates_interpolated"]
    assert (result.observed[-2].births, result.observed[-1].births) == (BIRTHS, None)


def test_one_regions_gap_does_not_cost_the_whole_its_years():
    result = projected(table("small_region_lacks_years"))
    assert births_of(result) == pytest.approx(28_600, rel=0.01)
    assert result.observed[-1].tfr == pytest.approx(0.8 * 1.77, rel=0.002)
    isle = next(region for region in result.regions if region.label == "Isle")
    assert warned(isle)["record_without_data"].startswith("In 2021-2024")


def test_the_largest_regions_gap_does_not_give_the_whole_the_others_fertility():
    result = projected(SOUND[(SOUND.region != "South") | (SOUND.year < 2022)])
    assert births_of(result) == pytest.approx(BIRTHS, rel=0.002)


def test_one_regions_stray_year_is_not_where_the_forecast_starts():
    given = SOUND.copy()
    given.loc[(given.region == "Isle") & (given.year == 2024), "year"] = 2042
    result = projected(given)
    assert result.observed[-1].year == 2024
    assert warned(result)["schedules_left_out"].startswith("In 2042")


def test_regions_that_lack_most_of_their_years_are_refused():
    given = SOUND[(SOUND.region == "South") | (SOUND.year == 2024)]
    women = table("women").query("region != 'North'")
    assert "Over half" in refusal(projected, given.query("region != 'North'"), women).detail


def test_regions_in_different_age_groups_add_up():
    isle = SOUND[SOUND.region == "Isle"]
    singles = isle.loc[isle.index.repeat(5)]
    ages = singles.age.str[:2].astype(int) + np.resize(range(5), len(singles))
    singles = singles.assign(age=ages.astype(str), births=singles.births / 5, women=200)
    given = pd.concat([SOUND.query("region != 'Isle'"), singles])
    assert births_of(projected(given)) == pytest.approx(BIRTHS, rel=0.001)


@pytest.mark.parametrize("year", [2015, 2020, 2024])
@pytest.mark.parametrize("as_rates", [False, True])
def test_a_year_of_all_zeros_is_a_missing_year(year, as_rates):
    given = SOUND.assign(births=SOUND.births * (SOUND.year != year))
    if as_rates:
        given = given.assign(rate=given.births / given.women).drop(columns=["births", "women"])
    result = fertifit.smooth(given)
    assert totals_of(result)["North"].tolist() == pytest.approx([NORTH] * 10, rel=0.005)
    assert [result.results[doubt.index].year for doubt in result.to_check] == [year] * 4
    assert births_of(projected(given)) == pytest.approx(BIRTHS, rel=0.002)
    north = given[given.region == "North"]
    alone = fertifit.project_births(history=north, last_year=2026)
    assert alone.tfr[2026] == pytest.approx(NORTH, rel=0.002)
    assert warned(alone)["schedules_left_out"].startswith(f"In {year}")
    assert "schedules_left_out" in warned(fertifit.complete_cohorts(north))


def test_zeros_that_last_for_years_are_missing_too():
    given = SOUND.assign(births=SOUND.births * ((SOUND.region != "North") | (SOUND.year < 2021)))
    assert totals_of(fertifit.smooth(given))["North", 2023] == pytest.approx(NORTH, rel=0.005)
    assert births_of(projected(given)) == pytest.approx(BIRTHS, rel=0.002)


@pytest.mark.parametrize("columns", [["women"], ["births", "women"]])
@pytest.mark.parametrize("figure", [0, np.nan])
def test_an_area_without_women_in_one_year_is_no_bar(columns, figure):
    given = SOUND.astype({"births": float, "women": float})
    given.loc[NORTH_2024, columns] = figure
    totals = totals_of(fertifit.smooth(given))
    assert totals["North"].to_numpy() == pytest.approx(NORTH, rel=0.005)
    assert totals["South"].to_numpy() == pytest.approx(2.124, rel=0.005)
    assert births_of(projected(given)) == pytest.approx(BIRTHS, rel=0.002)


def test_a_refusal_of_a_table_names_the_area_and_the_year(client):
    given = SOUND.assign(births=SOUND.births.mask(NORTH_2024 & (SOUND.age == "20-24"), -5))
    problem = client.post("/smooth", content=given.to_csv(index=False)).json()
    assert [error["pointer"] for error in problem["errors"]] == [""]
    for detail in (
        problem["detail"],
        refusal(fertifit.smooth, given).detail,
        refusal(projected, given).detail,
    ):
        assert detail.startswith("North, 2024, age 20-24: `births` cannot be negative.")
