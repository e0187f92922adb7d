"""The P/F and relational Gompertz methods, against answers that are known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fertifit
from fertifit.core.census import learned
from fertifit.core.curves.constants import ZABA_GOMPITS
from scripts import learn_census
from tests.census.helpers import CASES, TOTAL, adjusted, changed, codes, stable, true_rates
from tests.support.censuses import districts, reported, schedules_of, score, united_nations

METHODS = ("pf_ratio", "relational_gompertz")
# From the R package fertestr, with Coale and Trussell's multipliers: the ratios from age 20, and
# the total by the first of them.
FERTESTR = {
    "Malawi": ([1.198, 1.147, 1.184, 1.193, 1.247, 1.260], 6.18),
    "Bangladesh": ([1.527, 1.490, 1.480, 1.432, 1.375, 1.270], 7.375),
}


@pytest.mark.parametrize("country", FERTESTR)
def test_the_ratios_agree_with_fertestr(real_data, country):
    file, (ratios, total) = real_data / "tidy" / "census_parities.csv", FERTESTR[country]
    (own,) = fertifit.fit_census(file, select=f"population={country}", parity_ages=20).results
    assert [row.ratio for row in own.ratios[1:]] == pytest.approx(ratios, rel=0.02)
    assert own.tfr == pytest.approx(total, rel=0.005)


def test_malawi_has_about_six_children_and_bangladesh_omits_some(real_data):
    malawi, bangladesh = fertifit.fit_census(real_data / "tidy" / "census_parities.csv").results
    assert malawi.tfr_observed == pytest.approx(5.16)
    assert malawi.tfr_observed < malawi.tfr_lower < 5.9 < malawi.tfr < 6.2 < malawi.tfr_upper
    assert (codes(malawi), codes(bangladesh)) == ({"fertility_falling"}, {"children_omitted"})


@pytest.mark.parametrize("width", [1, 5])
@pytest.mark.parametrize("share", [0.6, 1, 1.1])
def test_unchanging_fertility_is_recovered_at_the_true_ages(share, width):
    own = adjusted(stable(share, width=width))
    assert own.tfr_observed == pytest.approx(share * TOTAL, rel=0.001)
    assert own.tfr == pytest.approx(TOTAL, rel=0.01)
    assert [row.rate for row in own.rows] == pytest.approx(true_rates(), abs=0.003)
    assert [row.observed for row in own.rows] == pytest.approx(share * true_rates(), abs=0.002)
    assert not own.warnings


def test_women_who_round_their_age_do_not_make_the_mothers_older():
    schedule = stable(width=1)
    fields = ("exposure", "births", "children_ever_born")
    rows = {row["age"]: dict(row) for row in schedule["rows"]}
    for row in schedule["rows"]:
        for field in fields if (rounded := 5 * round(row["age"] / 5)) in rows else ():
            rows[row["age"]][field] -= 0.4 * row[field]
            rows[rounded][field] += 0.4 * row[field]
    true, heaped = adjusted(schedule), {"rows": list(rows.values())}
    assert adjusted(heaped | {"keep_heaping": True}).mean_age > true.mean_age + 0.5
    own = adjusted(heaped)
    assert own.mean_age == pytest.approx(true.mean_age, abs=0.15)
    assert own.tfr == pytest.approx(TOTAL, rel=0.02)


def test_a_longer_recall_means_younger_mothers():
    schedule = stable(months=36)
    own = adjusted(schedule, recall_months=36)
    assert own.tfr_observed == pytest.approx(0.8 * TOTAL, rel=0.005)
    assert own.tfr == pytest.approx(TOTAL, rel=0.015)
    assert adjusted(schedule).tfr > 1.15 * TOTAL


def test_registered_births_are_not_shifted():
    """The case's parities are those of its rates, were these by age at the birth."""
    (own,) = fertifit.fit_census(CASES / "census_parities.csv", recall_months=0).results
    assert own.tfr == pytest.approx(5, rel=0.01)
    assert own.rows[0].observed == pytest.approx(3520 / 40000)


def test_the_gompertz_method_recovers_its_own_curve():
    def cumulated(ages):
        return 6 * np.exp(-np.exp(0.2 - 1.1 * np.interp(ages, np.arange(11, 50), ZABA_GOMPITS)))

    ages = np.arange(15, 45).reshape(-1, 5) + 0.5
    parities, rates = cumulated(ages).mean(1), (cumulated(ages) - cumulated(ages - 1)).mean(1)
    rows = [
        {"age": 15 + 5 * n, "width": 5, "rate": 0.7 * rates[n], "mean_parity": parities[n]}
        for n in range(6)
    ]
    for points in ({}, {"parity_ages": [25, 30], "rate_ages": [20, 25, 30, 35]}):
        own = adjusted({"rows": rows}, method="relational_gompertz", **points)
        assert (own.tfr, own.alpha, own.beta) == pytest.approx((6, -0.2, 1.1), abs=0.005)


def test_chosen_ages_give_the_mean_of_their_ratios():
    schedule = changed(stable(women=50), "children_ever_born", [1, 1, 1.1, 1.2, 1.3, 1.4, 1.5])
    own, usual = adjusted(schedule, parity_ages=[25, 30]), adjusted(schedule)
    assert own.adjustment == pytest.approx((own.ratios[2].ratio + own.ratios[3].ratio) / 2)
    assert own.tfr_lower == pytest.approx(usual.tfr_lower)
    assert own.tfr_upper > usual.tfr_upper


def test_women_of_unstated_parity_are_not_childless():
    whole = stable()
    partial = changed(whole, "children_ever_born", [0.9] * 7)
    for row in partial["rows"]:
        row["parity_unknown"] = row["exposure"] / 10
    own = adjusted(partial)
    assert own.tfr == pytest.approx(adjusted(whole).tfr, rel=1e-4)
    assert [(n.code, n.severity) for n in own.warnings] == [("parity_unstated", "warning")]


def test_a_mistyped_parity_is_set_aside():
    own = adjusted(changed(stable(), "children_ever_born", [1, 10, 1, 1, 1, 1, 1]))
    assert own.tfr == pytest.approx(TOTAL, rel=0.01)
    assert codes(own) == {"parity_not_believed"}


@pytest.mark.parametrize("place", range(7))
@pytest.mark.parametrize("field", ["births", "children_ever_born"])
def test_any_one_figure_may_be_missing(field, place):
    own = adjusted(changed(stable(), field, [None if n == place else 1 for n in range(7)]))
    assert own.tfr == pytest.approx(TOTAL, rel=0.07)
    assert own.tfr_lower < TOTAL < own.tfr_upper
    assert [row.observed is None for row in own.rows] == [
        (field, n) == ("births", place) for n in range(7)
    ]


def test_ages_without_widths_are_groups():
    rows = [row | {"width": 1} for row in stable()["rows"]]
    assert adjusted({"rows": rows}).tfr == adjusted(stable()).tfr


def test_a_small_district_borrows_and_a_large_one_does_not():
    large = [stable(share, label=str(share)) for share in (0.78, 0.8, 0.82, 0.79, 0.81)]
    small = changed(stable(women=5), "children_ever_born", [1, 1.5, 1.1, 1, 1, 1, 1])
    *others, own = fertifit.fit_census(schedules=[*large, small]).results
    alone = fertifit.fit_census(schedules=[*large, small], borrow_strength=False).results
    assert [each.tfr for each in others] == pytest.approx([r.tfr for r in alone[:-1]], rel=1e-3)
    assert abs(own.tfr - TOTAL) < 0.7 * abs(alone[-1].tfr - TOTAL)
    assert "adjustment_borrowed" in codes(own)
    assert alone[-1].tfr == pytest.approx(adjusted(small).tfr)
    elsewhen = fertifit.fit_census(schedules=[*large, small | {"year": 1998}]).results[-1]
    assert elsewhen.tfr == pytest.approx(alone[-1].tfr)


def test_a_district_that_cannot_be_adjusted_keeps_its_place():
    result = fertifit.fit_census(schedules=[stable(0, label="Empty"), stable(label="Full")])
    assert result.results[0].error.errors[0].pointer == "/schedules/0/rows"
    summary = result.to_frame("summary")
    assert summary["label"].tolist() == ["Empty", "Full"]
    assert summary["tfr"].isna().tolist() == [True, False]


@pytest.mark.parametrize(
    ("factors", "options", "words"),
    [
        ([None] * 7, {}, "fertility cannot be estimated"),
        ([1000] * 7, {}, "over 15 children a woman"),
        ([1e-9] * 7, {}, "too few births or children"),
        ([8, 1.3, 1, 1, 1, 1, 1], {}, "those of mothers alone"),
        ([-1] * 7, {}, "cannot be negative"),
        ([1, 1, 0.3, 0.2, 0.1, 0.1, 0.1], {}, "no more children ever born than the younger"),
        ([1, None, 1, 1, 1, 1, 1], {"parity_ages": [20]}, "Leave 20 out"),
        ([1] * 7, {"parity_ages": [22]}, "first ages of five-year groups"),
        ([1] * 7, {"rate_ages": [20, 25, 30]}, "uses the rates at all ages"),
        ([1] * 7, {"rate_ages": [20, 25], "method": METHODS[1]}, "needs the rates of 3"),
    ],
)
def test_refusals_name_the_cause(factors, options, words):
    with pytest.raises(fertifit.InputError, match=words):
        adjusted(changed(stable(), "children_ever_born", factors), **options)


@given(st.integers(0, 10_000), st.sampled_from([1, 5, 200]), st.sampled_from(METHODS))
def test_noisy_districts_get_finite_figures_within_their_intervals(seed, women, method):
    generator, schedules = np.random.default_rng(seed), [stable(women=women) for _ in range(3)]
    for row in (row for schedule in schedules for row in schedule["rows"]):
        row |= {
            name: int(generator.poisson(row[name])) for name in ("births", "children_ever_born")
        }
    for own in fertifit.fit_census(schedules=[stable(), *schedules], method=method).results:
        if own.error:
            assert women < 200
            continue
        assert 0 < own.tfr_lower < own.tfr < own.tfr_upper < 20
        assert all(0 <= row.lower <= row.rate <= row.upper for row in own.rows)
        assert 5 * sum(row.rate for row in own.rows) == pytest.approx(own.tfr)


def test_on_countries_that_tuned_nothing(real_data):
    truth = united_nations(tuned=False)
    schedules = schedules_of(reported(truth, np.random.default_rng(1)))
    default = score(truth, schedules)
    assert default.error <= score(truth, schedules, parity_ages=[20]).error
    assert min(default.totals_covered, default.rates_covered) >= 0.9


def test_borrowing_helps_small_districts_with_real_histories(real_data):
    whole = united_nations(tuned=False)
    truth, census = districts(whole.take(whole.total > 3), np.random.default_rng(1), 200, count=60)
    schedules = schedules_of(census, together=True)
    assert score(truth, schedules).error < score(truth, schedules, borrow_strength=False).error


def test_the_shipped_constants_are_those_that_the_script_learns(real_data):
    for name, matrix in learn_census.departures().items():
        assert np.array(getattr(learned, name)) == pytest.approx(matrix, abs=2e-6)
