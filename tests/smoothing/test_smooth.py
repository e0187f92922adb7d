from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fertifit
from fertifit.core.smoothing import hierarchy
from tests.calls import refusal
from tests.projection.helpers import bell, history, schedule
from tests.smoothing.helpers import codes, country, true_rates
from tests.support.scores import covered, rmse

SIZES = [50, 100, 200, 400, 1000, 3000, 10_000, 30_000]
TRUTH = true_rates(len(SIZES))
AREAS = country(TRUTH, SIZES)


def fitted_in(result):
    return np.array([[row.fitted for row in each.rows] for each in result.results])


def test_areas_borrow_from_each_other_and_intervals_hold_the_truth():
    answer, (fitted, lower, upper) = AREAS.smoothed()
    _, (alone, *_) = replace(AREAS, births=AREAS.births[:1], women=AREAS.women[:1]).smoothed()
    assert rmse(fitted[0] - TRUTH[0]) < 0.8 * rmse(alone[0] - TRUTH[0])
    for own, truth, births, women in zip(fitted, TRUTH, AREAS.births, AREAS.women, strict=True):
        assert rmse(own - truth) < 0.5 * rmse(births / women - truth)
    assert covered(TRUTH, lower, upper).mean() > 0.92
    assert (answer.areas, answer.to_check, answer.warnings) == (8, [], [])


def test_births_by_year_are_kept():
    _, (fitted, *_) = AREAS.smoothed()
    assert (fitted * AREAS.women).sum(axis=(0, 2)) == pytest.approx(AREAS.births.sum(axis=(0, 2)))


def test_one_area_keeps_its_births_only_if_asked():
    area = country(true_rates(1), 200)
    answer, (free, *_) = area.smoothed()
    _, (kept, *_) = area.smoothed(keep_births=True)
    counted = area.births.sum(axis=2)
    assert 200 * kept.sum(axis=2) == pytest.approx(counted)
    assert np.std(np.diff(free.sum(axis=2))) < 0.4 * np.std(np.diff(kept.sum(axis=2)))
    assert 200 * free.sum() == pytest.approx(counted.sum(), rel=0.01)
    assert codes(answer) == {"births_not_kept"}


def test_indicators_are_those_of_the_rows():
    for result in AREAS.smoothed()[0].results[::13]:
        for column, field in (("fitted", "value"), ("observed", "observed")):
            rates = np.array([getattr(row, column) for row in result.rows])
            expected = [rates.sum(), np.average(np.arange(15.5, 50), weights=rates)]
            assert [getattr(each, field) for each in result.indicators] == pytest.approx(expected)


@pytest.mark.parametrize("areas", [1, 8])
@pytest.mark.parametrize("lasts", [True, False])
def test_a_sudden_change_in_a_large_area_survives(areas, lasts):
    truth = TRUTH[-areas:].copy()
    truth[-1, 6 : None if lasts else 7] *= 0.8
    answer, (fitted, *_) = country(truth, SIZES[-areas:]).smoothed()
    # Each total is within three standard errors of a raw one: under 2% in the large area.
    totals, sizes = truth.sum(axis=2), np.c_[SIZES[-areas:]]
    assert (abs(fitted.sum(axis=2) - totals) < 3 * np.sqrt(totals / sizes)).all()
    changed = len(answer.results) - 6
    assert [doubt.index for doubt in answer.to_check] == ([] if lasts else [changed])
    # Alone, an area may learn that its level takes large steps, and then this one is no surprise.
    if areas > 1 or not lasts:
        assert codes(answer.results[changed]) == {"lasting_change" if lasts else "record_to_check"}


def test_a_change_that_all_areas_share_is_no_fault_of_any():
    truth = TRUTH.copy()
    truth[:, 6] *= 0.75
    answer, (fitted, *_) = country(truth, SIZES).smoothed()
    assert fitted[:, 6].sum(axis=1) == pytest.approx(truth[:, 6].sum(axis=1), rel=0.08)
    assert answer.to_check == []


def cut(births, women):
    births *= 0.6


def inflated(births, women):
    women *= 1.3


def shifted(births, women):
    births[:] = np.roll(births, 2)


def mistyped(births, women):
    births[25] = 10 * births[24:27].mean()


def emptied(births, women):
    births[:] = 0


@pytest.mark.parametrize("area", [4, 7])
@pytest.mark.parametrize("year", [0, 5, 11])
@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (cut, "births, against"),
        (emptied, "There are 0 births"),
        (inflated, "30% more women"),
        (shifted, "mean age at birth"),
        (mistyped, "age 40"),
    ],
)
def test_a_faulty_record_is_listed_with_its_reason_and_drags_no_other(fault, words, area, year):
    births, women = AREAS.births.copy(), AREAS.women.copy()
    fault(births[area, year], women[area, year])
    answer, (fitted, *_) = replace(AREAS, births=births, women=women).smoothed()
    (doubt,) = answer.to_check
    assert doubt.index == 12 * area + year
    assert words in doubt.reason
    others = np.delete(fitted.sum(axis=2) / AREAS.smoothed()[1][0].sum(axis=2), doubt.index)
    assert others == pytest.approx(1, abs=0.02)


def test_an_area_without_births_gets_small_rates_and_no_alarm():
    tiny = country(true_rates(4), [0.01, 500, 500, 500])
    assert not tiny.births[0].any()
    answer, (fitted, lower, upper) = tiny.smoothed()
    assert 1 < fitted[0].sum(axis=1).mean() < 2
    assert (upper - lower)[0].sum() > 2 * (upper - lower)[1].sum()
    assert answer.to_check == []


def test_groups_definitions_gaps_and_order_may_vary():
    schedules = AREAS.schedules
    for each in schedules[::3]:
        rows = np.reshape([(row["births"], row["exposure"]) for row in each["rows"]], (7, 5, 2))
        each["rows"] = [
            {"age": 15 + 5 * n, "width": 5, "births": b, "exposure": w}
            for n, (b, w) in enumerate(rows.sum(axis=1).tolist())
        ]
    schedules[1]["age_definition"] = "reached"
    kept = [n for n in range(len(schedules)) if n % 12 not in (4, 5, 6) and n != 20][::-1]
    answer = fertifit.smooth([schedules[n] for n in kept])
    assert [len(each.rows) for each in answer.results] == [35 if n % 3 else 7 for n in kept]
    assert answer.tfr == pytest.approx(TRUTH.sum(axis=2).ravel()[kept], rel=0.09)
    assert answer.tfr[::-1] == pytest.approx(
        fertifit.smooth([schedules[n] for n in kept[::-1]]).tfr
    )


def test_blocks_of_areas_give_nearly_the_same_as_one(monkeypatch):
    _, (whole, *_) = AREAS.smoothed()
    monkeypatch.setattr(hierarchy, "BLOCK", 40)
    _, (in_blocks, *_) = AREAS.smoothed()
    assert rmse(in_blocks - whole) < 0.25 * rmse(whole - TRUTH)


@pytest.mark.parametrize(
    "row",
    [{}, {"rate": None}, {"births": None, "exposure": None}, {"births": None, "exposure": 3000}],
)
def test_a_blank_record_is_estimated_with_a_warning(row):
    schedules = AREAS.schedules
    schedules[65]["rows"] = [{"age": age} | row for age in range(15, 50)]
    result = fertifit.smooth(schedules).results[65]
    assert result.indicators[0].value == pytest.approx(TRUTH[5, 5].sum(), rel=0.03)
    assert (result.rows[0].observed, result.indicators[0].observed) == (None, None)
    assert codes(result) == {"record_without_data"}


def test_rates_alone_are_smoothed_by_their_own_roughness():
    area = country(true_rates(1), 300)
    raw = area.births[0] / 300
    answer = fertifit.smooth([schedule(rates, year=2000 + n) for n, rates in enumerate(raw)])
    assert rmse(fitted_in(answer) - true_rates(1)[0]) < 0.4 * rmse(raw - true_rates(1)[0])
    assert codes(answer) == {"noise_from_roughness"}


def test_birth_orders_are_smoothed_apart():
    first, third = (
        history(range(2010, 2016), lambda _, rates=rates: rates, birth_order=order)
        for order, rates in ((1, bell(0.8, 27)), (3, bell(0.2, 34, 4.5)))
    )
    answer = fertifit.smooth([*first, *third])
    assert answer.mean_age == pytest.approx([27.1] * 6 + [34] * 6, abs=0.1)
    assert answer.areas == 1


@settings(max_examples=25)
@given(
    seed=st.integers(0, 1000),
    sizes=st.lists(st.sampled_from([1, 30, 1000, 10**9]), min_size=1, max_size=4),
    years=st.sets(st.integers(0, 11), min_size=1, max_size=5),
)
def test_any_areas_get_finite_rates_within_their_intervals(seed, sizes, years):
    areas = country(true_rates(len(sizes) + 1), [*sizes, 20], seed).in_years(sorted(years))
    answer, (fitted, lower, upper) = areas.smoothed()
    assert ((lower >= 0) & (lower <= fitted) & (fitted <= upper) & (upper < 5)).all()
    assert (fitted * areas.women).sum() == pytest.approx(areas.births.sum())
    assert all(0.5 < each.indicators[0].value < 4 for each in answer.results)


@pytest.mark.parametrize(
    ("schedules", "pointer"),
    [
        ([schedule(bell())], "/schedules/0/year"),
        (history([2000, 2001, 2000]), "/schedules/2"),
        (history([2000, 2001], lambda _: 0 * bell()), "/schedules"),
        (history([1000, 2000], lambda _: bell()), "/schedules"),
        ([*history([2000]), schedule(-bell(), year=2001)], "/schedules/1/rows/0/rate"),
    ],
)
def test_faults_are_pointed_at(schedules, pointer):
    assert pointer in refusal(fertifit.smooth, schedules).pointers
