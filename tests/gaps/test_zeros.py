"""Zeros where many births are expected are missing figures, however long they last."""

import numpy as np
import pytest

import fertifit
from tests.calls import refusal
from tests.gaps.helpers import BIRTHS, CASES, NORTH, births_of, projected, table, totals_of, warned
from tests.smoothing.helpers import country, true_rates

SOUND = table("regions")
YEARS, AGES = sorted(set(SOUND.year)), sorted(set(SOUND.age))
SPELLS = {"first": YEARS[:3], "middle": YEARS[3:7], "last": YEARS[-3:], "most": YEARS[1:]}
RUNS = {"all": AGES, "youngest": AGES[:2], "peak": AGES[2:4], "oldest": AGES[-3:]}


def zeroed(years, ages):
    chosen = (SOUND.region == "North") & SOUND.year.isin(years) & SOUND.age.isin(ages)
    return SOUND.assign(births=SOUND.births * ~chosen)


def listed(result):
    return sorted(result.results[doubt.index].year for doubt in result.to_check)


def test_a_districts_last_two_years_lead_the_list():
    result = fertifit.smooth(CASES / "zeros_for_missing.csv")
    leading = [result.results[doubt.index] for doubt in result.to_check[:2]]
    assert [(each.keys[0].value, each.year) for each in leading] == [("Dale", 2022), ("Dale", 2023)]
    assert [each.indicators[0].value for each in leading] == pytest.approx([1.77] * 2, abs=0.04)


def test_a_historys_year_of_zeros_is_named():
    women = [{"year": 2025, "age": age, "women": 1000} for age in range(15, 50)]
    result = fertifit.project_births(population=women, history=CASES / "zero_year_in_history.csv")
    assert result.years[0].tfr == pytest.approx(1.77, abs=0.02)
    assert warned(result)["schedules_left_out"].startswith("In 2022")
    assert set(warned(result)) == {"schedules_left_out"}


@pytest.mark.parametrize("run", RUNS)
@pytest.mark.parametrize("spell", SPELLS)
def test_zeros_move_no_total(spell, run):
    given = zeroed(SPELLS[spell], RUNS[run])
    result = fertifit.smooth(given)
    assert totals_of(result)["North"].to_numpy() == pytest.approx(NORTH, rel=0.01)
    assert listed(result) == SPELLS[spell]
    assert births_of(projected(given)) == pytest.approx(BIRTHS, rel=0.005)
    alone = fertifit.project_births(history=given[given.region == "North"], last_year=2026)
    assert alone.tfr[2026] == pytest.approx(NORTH, rel=0.01)
    assert "taken as missing" in warned(alone)["schedules_left_out"]


@pytest.mark.parametrize("run", RUNS)
def test_the_other_areas_speak_for_one_whose_zeros_never_end(run):
    result = fertifit.smooth(zeroed(YEARS, RUNS[run]))
    assert listed(result) == YEARS
    for each in (result.results[doubt.index] for doubt in result.to_check):
        # North has the lowest fertility, and only the ages that are left can show it.
        assert 0.98 * NORTH < each.indicators[0].value < totals_of(result).max()
        assert each.indicators[0].observed is None


def test_a_region_with_nothing_but_zeros_is_refused_by_name():
    assert "'North' has women, but no births" in refusal(projected, zeroed(YEARS, AGES)).detail


def test_rates_alone_have_false_zeros_at_their_ends_too():
    given = zeroed(SPELLS["last"], AGES[:2])
    given = given.assign(rate=given.births / given.women).drop(columns=["births", "women"])
    result = fertifit.smooth(given)
    assert totals_of(result)["North"].to_numpy() == pytest.approx(NORTH, rel=0.01)
    assert listed(result) == SPELLS["last"]


def test_a_small_areas_many_years_of_zeros_are_judged_together():
    areas = country(true_rates(2, years=30), [6, 500])
    areas.births[0, 5:] = 0
    assert listed(areas.smoothed()[0]) == areas.years[5:].tolist()


def test_chance_zeros_at_single_ages_are_kept():
    areas = country(true_rates(40, years=30), np.geomspace(2, 2000, 40))
    assert not any("missing" in doubt.reason for doubt in areas.smoothed()[0].to_check)
