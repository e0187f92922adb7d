import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fertifit
from fertifit.core.curves import CURVES
from fertifit.operations.fit import fit
from fertifit_schemas.fit import FitRequest
from tests.calls import refusal
from tests.projection.helpers import (
    AGES,
    MIDPOINTS,
    bell,
    column,
    complete,
    history,
    postponing,
    schedule,
)
from tests.samples import codes

TRENDS = ("damped_trend", "five_year_extrapolation", "frozen_rates")
YEARS = range(1980, 2021)


def diagonal(cohort, rates=postponing):
    return np.array([rates(cohort + age)[age - 15] for age in AGES])


def by_cohort(born=range(1965, 2006), width=1, **fields):
    """What has been seen of each cohort by 2020, in whole age groups."""
    seen = {c: diagonal(c)[: (2020 - c - 14) // width * width] for c in born}
    return [schedule(rates, width, cohort=c, **fields) for c, rates in seen.items() if len(rates)]


def only(cohort, **fields):
    (result,) = complete(first_cohort=cohort, last_cohort=cohort, **fields)["cohorts"]
    return result


@pytest.mark.parametrize("method", TRENDS)
@pytest.mark.parametrize("width", [1, 5])
def test_unchanging_rates_give_every_cohort_their_total(method, width):
    result = complete(history=history(YEARS, lambda _: bell(), width), method=method)
    assert column(result["cohorts"], "completed_fertility") == pytest.approx(1.7, abs=1e-4)
    assert result["cohorts"][-1]["cohort"] == 2005


def test_finished_cohorts_are_their_diagonals_with_no_interval():
    cohort = only(1968, history=history(YEARS))
    assert column(cohort["rows"]) == pytest.approx(diagonal(1968))
    assert cohort["lower"] == cohort["upper"] == pytest.approx(diagonal(1968).sum())
    both_years = only(1968, history=history(YEARS), cohort_rule="two_years")
    assert column(both_years["rows"]) == pytest.approx((diagonal(1968) + diagonal(1969)) / 2)


def test_five_year_extrapolation_and_frozen_rates_by_hand():
    past = history(YEARS, lambda year: np.full(35, 0.1 + 0.002 * max(year - 2016, 0)))
    extrapolated = only(1990, history=past, method="five_year_extrapolation")
    assert column(extrapolated["rows"])[15:22] == pytest.approx(
        [0.108, 0.11, 0.112, 0.114, 0.116, 0.118, 0.118]
    )
    assert column(extrapolated["rows"], "observed").tolist() == [True] * 16 + [False] * 19
    assert column(only(1990, history=past, method="frozen_rates")["rows"])[15:] == pytest.approx(
        0.108
    )


@pytest.mark.parametrize("method", TRENDS)
def test_cohort_schedules_and_a_history_agree(method):
    periods = only(1990, history=history(YEARS), method=method)
    cohorts = only(1990, cohorts=by_cohort(range(1940, 2006)), method=method)
    assert column(cohorts["rows"]) == pytest.approx(column(periods["rows"]), abs=2e-4)


@pytest.mark.parametrize(
    "data",
    [
        {"history": history(YEARS)},
        {"history": history(range(1980, 2021, 5), width=5)},
        {"cohorts": by_cohort(range(1965, 1992))},
        {"cohorts": by_cohort(range(1951, 2002, 5), width=5)},
    ],
)
def test_the_default_beats_frozen_rates_under_postponement(data):
    truth = diagonal(1991).sum()
    ours, frozen = (only(1991, **data, method=method) for method in (None, "frozen_rates"))
    assert abs(ours["completed_fertility"] - truth) < 0.6 * abs(
        frozen["completed_fertility"] - truth
    )
    assert ours["observed_fertility"] < ours["lower"] < truth < ours["upper"]


def test_gompertz_recovers_a_gompertz_cohort():
    cumulated = 2.2 * 0.35 ** (0.8 ** (np.arange(15, 51) - 24))
    rates = np.diff(cumulated)
    result = only(1990, cohorts=[schedule(rates[:16], cohort=1990)], method="gompertz")
    assert column(result["rows"]) == pytest.approx(rates, abs=1e-5)


@pytest.mark.parametrize("model", CURVES)
def test_any_curve_goes_on_as_its_fit_does(model):
    so_far = schedule(bell()[:24], cohort=1982)
    fitted = fit(FitRequest(schedule=so_far, model=model, bootstrap={"replicates": 0}))
    parameters = np.array([[parameter.value for parameter in fitted.parameters]])
    rest = CURVES[model].at(MIDPOINTS[24:], parameters[:, : len(CURVES[model].parameters)])[0]
    result = only(1982, cohorts=[so_far], model=model)
    assert column(result["rows"]) == pytest.approx([*bell()[:24], *np.maximum(rest, 0)], abs=1e-6)
    assert result["lower"] < result["completed_fertility"] < result["upper"]


def test_young_cohorts_are_warned_about_and_have_wide_intervals():
    result = complete(history=history(YEARS), first_cohort=1975)
    assert "cohort_too_young" in codes(result)
    young = [c["cohort"] for c in result["cohorts"] if "cohort_too_young" in codes(c)]
    assert young == list(range(1993, 2006))
    widths = column(result["cohorts"], "upper") - column(result["cohorts"], "lower")
    assert (np.diff(widths) > 0).all()


def test_a_cohort_too_short_for_the_curve_is_null_and_the_others_go_on():
    result = complete(cohorts=by_cohort((1980, 2004)), method="gompertz")
    assert [c["completed_fertility"] is None for c in result["cohorts"]] == [False, True]
    assert "not_completed" in codes(result)


@pytest.mark.parametrize("curve", [{"method": "gompertz"}, {"model": "hadwiger"}])
@pytest.mark.parametrize("confidence", [0.5, 0.99])
def test_a_curve_gives_no_estimate_that_may_be_off_by_a_factor_of_two(curve, confidence):
    result = complete(history=history(YEARS), first_cohort=1988, confidence=confidence, **curve)
    for cohort in result["cohorts"]:
        found, age = cohort["completed_fertility"], cohort["last_observed_age"]
        assert "cohort_too_young" in codes(cohort)
        assert (found is None) == ("not_completed" in codes(cohort))
        if age <= 23:
            assert (found, cohort["lower"], cohort["upper"]) == (None, None, None)
        elif age >= 30 or found is not None:
            assert 0.5 < found / diagonal(cohort["cohort"]).sum() < 2


def test_a_curve_that_ends_far_below_the_older_cohorts_gives_no_estimate():
    # A first wave of births that is nearly over at 26 looks like all of childbearing to a curve.
    first_wave = 0.05 * np.exp(-0.5 * ((MIDPOINTS[:12] - 21) / 3) ** 2)
    cohorts = [schedule(bell(), cohort=1970), schedule(first_wave, cohort=1994)]
    young = complete(cohorts=cohorts, method="gompertz")["cohorts"][-1]
    assert (young["completed_fertility"], "not_completed" in codes(young)) == (None, True)


def test_a_lone_cohort_of_teenagers_gets_no_estimate():
    assert only(2002, cohorts=by_cohort([2002]))["completed_fertility"] is None


def test_ages_that_no_cohort_has_reached_come_from_a_curve():
    result = complete(cohorts=by_cohort(range(1982, 1991)))
    assert "late_ages_from_curve" in codes(result)
    for cohort in result["cohorts"]:
        assert cohort["rows"][-1]["age"] == 49
        assert cohort["lower"] < diagonal(cohort["cohort"]).sum() < cohort["upper"]
    alone = complete(cohorts=by_cohort([1990]))
    assert (alone["method"], "single_cohort" in codes(alone)) == ("curve", True)


def test_cohorts_that_began_unseen_are_not_given_a_figure():
    result = complete(history=history(range(2010, 2021)))
    assert result["cohorts"][0]["cohort"] >= 1989
    assert "cohorts_left_out" in codes(result)
    cohorts = by_cohort(range(1965, 1970))
    del cohorts[0]["rows"][:12]
    first, second, *_ = complete(cohorts=cohorts)["cohorts"]
    assert (first["completed_fertility"], codes(first)) == (None, {"early_ages_missing"})
    assert second["completed_fertility"] == pytest.approx(diagonal(1966).sum())


def test_birth_orders_are_completed_and_added():
    shapes = {1: (0.85, 28), 2: (0.6, 31), 3: (0.25, 33)}
    past = [
        item
        for order, shape in shapes.items()
        for item in history(YEARS, lambda _, shape=shape: bell(*shape), birth_order=order)
    ]
    cohorts = complete(history=past, first_cohort=1990, last_cohort=1990)["cohorts"]
    found = {c["birth_order"]: c["completed_fertility"] for c in cohorts}
    assert found == pytest.approx({1: 0.85, 2: 0.6, 3: 0.25, None: 1.7}, abs=1e-4)
    # Later births begin later, so they leave out fewer cohorts.
    said = [n["message"] for n in complete(history=past)["warnings"] if "reported" in n["message"]]
    assert [each.partition(":")[0] for each in said] == [f"For birth order {n}" for n in shapes]


@settings(max_examples=20)
@given(
    seed=st.integers(0, 1000),
    cuts=st.dictionaries(st.integers(1950, 2000), st.integers(1, 7), min_size=2, max_size=6),
    size=st.sampled_from([10, 1000]),
    width=st.sampled_from([1, 5]),
    method=st.sampled_from([*TRENDS, "gompertz"]),
)
def test_ragged_noisy_cohorts_keep_their_data_and_their_order(seed, cuts, size, width, method):
    generator = np.random.default_rng(seed)
    cohorts = [
        schedule(generator.poisson(size * bell()[: 5 * cut]) / size, width, cohort=born)
        for born, cut in sorted(cuts.items())
    ]
    for given_, found in zip(
        cohorts, complete(cohorts=cohorts, method=method)["cohorts"], strict=True
    ):
        assert column(found["rows"][: len(given_["rows"])]) == pytest.approx(column(given_["rows"]))
        if found["completed_fertility"] is None:
            assert found["warnings"]
        else:
            figures = [
                found[n] for n in ("observed_fertility", "lower", "completed_fertility", "upper")
            ]
            assert (np.diff(figures) > -1e-12).all()
            assert column(found["rows"]) @ column(found["rows"], "width") == pytest.approx(
                figures[2]
            )


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({}, "/history"),
        ({"history": history(), "cohorts": by_cohort()}, "/cohorts"),
        ({"cohorts": [schedule(bell())]}, "/cohorts/0/cohort"),
        ({"cohorts": by_cohort([1990]), "method": "frozen_rates"}, "/method"),
        ({"cohorts": by_cohort(), "method": "curve"}, "/model"),
        ({"cohorts": by_cohort(), "method": "frozen_rates", "model": "gamma"}, "/model"),
        ({"cohorts": by_cohort(), "cohort_rule": "two_years"}, "/cohort_rule"),
        ({"cohorts": by_cohort(birth_order=0)}, "/cohorts/0/birth_order"),
        ({"history": history(), "last_cohort": 1900}, "/history"),
    ],
)
def test_faults_are_pointed_at(fields, pointer):
    assert pointer in refusal(complete, **fields).pointers


def test_the_note_on_early_cohorts_names_those_left_out_and_those_with_borrowed_rates():
    result = complete(history=history(YEARS))
    said = {notice["code"]: notice["message"] for notice in result["warnings"]}
    cohorts = result["cohorts"]
    assert f"born up to {cohorts[0]['cohort'] - 1} are not reported" in said["cohorts_left_out"]
    borrowing = [each["cohort"] for each in cohorts if not each["rows"][0]["observed"]]
    assert borrowing == [each["cohort"] for each in cohorts if "early_ages_borrowed" in codes(each)]
    assert f"born in {borrowing[0]}" in said["early_ages_borrowed"]


@pytest.mark.parametrize("curve", [{"method": "gompertz"}, {"model": "hadwiger"}])
def test_a_named_curves_interval_holds_that_of_the_default(curve):
    asked = {"history": history(YEARS), "first_cohort": 1975, "last_cohort": 1990}
    for own, usual in zip(*(complete(**asked, **o)["cohorts"] for o in (curve, {})), strict=True):
        assert own["lower"] <= min(usual["lower"], own["completed_fertility"])
        assert own["upper"] >= max(usual["upper"], own["completed_fertility"])


@pytest.mark.parametrize("curve", [{"method": "gompertz"}, {"model": "hadwiger"}])
def test_a_curves_intervals_hold_what_norways_cohorts_went_on_to_bear(real_data, curve):
    file, asked = real_data / "published" / "hfd_NORasfrRR.txt", {"last_cohort": 1977}
    later = fertifit.complete_cohorts(file, first_cohort=1955, **asked).cohorts
    cut = fertifit.complete_cohorts(
        file, first_cohort=1955, select="year=1967..2007", **asked, **curve
    ).cohorts
    held = [c.lower <= t.completed_fertility <= c.upper for c, t in zip(cut, later, strict=True)]
    assert len(held) == 23
    assert sum(held) >= 21
