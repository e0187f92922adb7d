"""Inputs of the kinds that break other packages, over HTTP."""

import numpy as np
import pytest

from fertifit.core.curves import CURVES
from fertifit.core.fitting import method_for
from fertifit.core.fitting.parameter_choices import default_constraints
from tests.calls import column, counted, single_ages, values
from tests.samples import BASE_RATES, base, by_name, codes, groups
from tests.support.simulated import FIVE_YEAR_GROUPS, true_rates

FREE = {
    name: (~default_constraints(c).held).sum()
    for name, c in CURVES.items()
    if method_for(c).is_parametric
}
HUMP = true_rates("hadwiger", (1, 3.8, 29))


@pytest.fixture
def post(client):
    def call(schedule, model="hadwiger", status=200, route="/fit", **options):
        named = {"model": model} if route == "/fit" else {}
        response = client.post(route, json={"schedule": schedule, **named, **options})
        assert response.status_code == status, response.text
        return response.json()

    return call


def pointers(problem):
    return [error["pointer"] for error in problem["errors"]]


def scaled(factor, **fields):
    return {"rows": groups([rate * factor for rate in BASE_RATES]), **fields}


def with_row(place, **fields):
    rows = groups()
    rows[place] = {"age": rows[place]["age"], "width": 5, **fields}
    return {"rows": rows}


@pytest.mark.parametrize("model", [name for name, free in FREE.items() if free <= 4])
def test_seven_groups_need_no_start(post, model):
    result = post(base(), model)
    assert result["converged"]
    assert result["indicators"][0]["observed"] == pytest.approx(1.77)
    assert result["indicators"][0]["value"] == pytest.approx(1.77, rel=0.1)


def test_groups_are_not_points(post):
    means = true_rates("hadwiger", (1, 3.8, 29)).reshape(7, 5).mean(axis=1)
    assert values(post({"rows": groups(means.tolist())})) == pytest.approx((1, 3.8, 29), rel=1e-7)


def test_order_of_rows_does_not_matter(post):
    assert post({"rows": groups()[::-1]}) == post(base())


def test_rates_per_1000(post):
    assert values(post(scaled(1000, unit="per_1000"))) == pytest.approx(values(post(base())))
    assert "per_1000" in post(scaled(1000), status=422)["detail"]


def test_percentages_and_shares(post):
    assert "percentages" in post(scaled(100 / sum(BASE_RATES)), status=422)["detail"]
    assert "rates_look_like_shares" in codes(post(scaled(1 / sum(BASE_RATES))))


def test_a_high_birth_order_has_the_same_shape(post):
    small = post(scaled(0.001, birth_order=5))
    assert values(small) == pytest.approx(values(post(base())) * (0.001, 1, 1))
    assert small["birth_order"] == 5


def test_widths_left_out(post):
    result = post({"rows": [{"age": row["age"], "rate": row["rate"]} for row in groups()]})
    assert "step by 5" in result["warnings"][0]["message"]
    assert result["indicators"] == post(base())["indicators"]
    single = [{"age": age, "rate": None if age % 5 else HUMP[age - 15]} for age in range(15, 50)]
    assert values(post({"rows": single})) == pytest.approx((1, 3.8, 29))


@pytest.mark.parametrize("model", ["peristera_kostaki_2_adjusted", "cubic_spline_fixed"])
def test_too_many_parameters(post, model):
    detail = post(base(), model, 422)["detail"]
    assert "7 parameters" in detail
    assert "7 rows" in detail
    skipped = post(base(), route="/compare", models=[model, "gamma"])["skipped"]
    assert skipped == [{"model": model, "reason": detail}]


@pytest.mark.parametrize(
    ("schedule", "code"),
    [
        ({"rows": groups()[:2] + groups()[3:]}, "gap_in_ages"),
        (with_row(2, rate=None), "rows_left_out"),
        (with_row(2, births=0, exposure=0), "rows_left_out"),
    ],
)
def test_a_missing_group(post, schedule, code):
    result = post(schedule)
    assert [row["age"] for row in result["rows"]] == [15, 20, 30, 35, 40, 45]
    assert "25-29" in {w["code"]: w["message"] for w in result["warnings"]}[code]
    assert by_name(result["indicators"])["tfr"] == pytest.approx(1.77, rel=0.15)


@pytest.mark.parametrize(("age", "other"), [(20, 1), (18, 0)])
def test_overlapping_rows(post, age, other):
    problem = post({"rows": [*groups(), {"age": age, "width": 5, "rate": 0.04}]}, status=422)
    assert pointers(problem) == [f"/schedule/rows/{other}", "/schedule/rows/7"]


def test_unequal_groups(post):
    spans = [(15, 3), (18, 2), (20, 5), (25, 5), (30, 5), (35, 5), (40, 10)]
    rows = [{"age": a, "width": w, "rate": HUMP[a - 15 : a - 15 + w].mean()} for a, w in spans]
    assert values(post({"rows": rows})) == pytest.approx((1, 3.8, 29), rel=1e-7)


@pytest.mark.parametrize(
    ("fields", "culprit"),
    [
        ({"rate": -0.1}, "rate"),
        ({"births": 5, "exposure": 0}, "exposure"),
        ({"births": 5}, "exposure"),
        ({"rate": 0.118, "births": 50, "exposure": 1000}, "rate"),
        ({"rate": 0.1, "width": 0}, "width"),
        ({"rate": 0.1, "age": 500}, "age"),
        ({"rate": 1e300}, "rate"),
    ],
)
def test_a_faulty_row_is_pointed_at(post, fields, culprit):
    assert pointers(post(with_row(3, **fields), status=422)) == [f"/schedule/rows/3/{culprit}"]


def test_a_rounded_rate_does_not_contradict_its_counts(post):
    rows = counted(HUMP, 7777)["rows"]
    rounded = [row | {"rate": round(row["births"] / 7777, 3)} for row in rows]
    assert post({"rows": rounded}) == post({"rows": rows})


@pytest.mark.parametrize("second", ["births", "exposure"])
def test_a_rate_with_either_count(post, second):
    rows = counted(HUMP, 50_000)["rows"]
    given = [{"age": r["age"], "rate": r["births"] / 50_000, second: r[second]} for r in rows]
    ours, plain = (post({"rows": r}, estimator="poisson") for r in (given, rows))
    assert values(ours) == pytest.approx(values(plain))


def test_nothing_to_fit(post):
    assert "nothing to fit" in post(scaled(0), status=422)["detail"]
    assert "nothing to fit" in post(scaled(0), status=422, route="/compare")["detail"]


@pytest.mark.parametrize(
    "estimator", ["least_squares", "weighted_least_squares", "minimum_chi_square", "poisson"]
)
@pytest.mark.parametrize("model", ["hadwiger", "gamma", "peristera_kostaki_1", "p_spline"])
def test_a_village(post, estimator, model):
    result = post(counted(HUMP * 0.75, 30, seed=3), model, estimator=estimator)
    tfr = result["indicators"][0]
    assert np.isfinite([*values(result), *column(result, "upper")]).all()
    assert tfr["upper"] - tfr["lower"] > 0.3 * tfr["value"]
    assert "few_births" in codes(result)


@pytest.mark.parametrize("model", [name for name in CURVES if CURVES[name].mixture])
@pytest.mark.parametrize(
    "schedule",
    [
        single_ages(HUMP),
        single_ages(true_rates("peristera_kostaki_1", (0.13, 29, 7, 7))),
        single_ages(true_rates("peristera_kostaki_1", (0.13, 25, 4, 10))),
        single_ages(true_rates("beta", (3.8, 1.9, 3.6, 17.2, 50))),
        counted(HUMP, 20_000),
    ],
)
def test_one_hump_fitted_with_a_mixture(post, model, schedule):
    result = post(schedule, model, bootstrap={"replicates": 40})
    assert "components_not_identified" in codes(result)
    assert not result["identified"]
    for field in ("standard_error", "bootstrap_standard_error", "lower", "upper"):
        assert np.isnan(values(result, field=field)).all()
    assert result["indicators"][0]["lower"] is not None


def test_a_parameter_on_its_bound(post):
    result = post(counted(HUMP, 5000), parameters=[{"name": "c", "upper": 28}])
    assert by_name(result["parameters"], "at_bound") == {"a": False, "b": False, "c": True}
    assert np.isfinite(values(result, field="standard_error")).tolist() == [True, True, False]
    assert "parameter_at_bound" in codes(result)


def test_a_cohort_cut_short(post):
    result = post(single_ages(HUMP[:13]) | {"cohort": 1995})
    assert "curve_beyond_data_not_determined" in codes(result)
    assert values(result) == pytest.approx((1, 3.8, 29), rel=1e-6)
    assert by_name(result["indicators"])["tfr"] == pytest.approx(HUMP[:13].sum())


def test_a_misspelt_model(post):
    problem = post(base(), "hadwinger", 422)
    assert pointers(problem) == ["/model"]
    assert all(name in problem["detail"] for name in CURVES)


def test_age_reached_lies_half_a_year_earlier(post):
    schedule = {
        "rows": groups(
            true_rates("peristera_kostaki_1", (0.1, 29, 6, 8), FIVE_YEAR_GROUPS).tolist()
        )
    }
    result = post(schedule | {"age_definition": "reached"}, "peristera_kostaki_1")
    assert values(result) == pytest.approx((0.1, 28.5, 6, 8))


def test_a_cohort_padded_with_zeros(post, client):
    padded, unfinished = (
        single_ages([*HUMP[:18], *[0] * 17]),
        single_ages(HUMP[:18]) | {"cohort": 1990},
    )
    may_be_chance = {"rows": groups([*BASE_RATES[:4], 0, 0, 0]), "cohort": 1990}
    for kept in (padded, may_be_chance):
        assert "rates_end_in_zeros" in codes(result := post(kept))
        assert len(result["rows"]) == len(kept["rows"])
    assert post(unfinished | padded)["rows"] == post(unfinished)["rows"]
    oldest = single_ages(HUMP) | {"cohort": 1970}
    with_zeros, without = (
        client.post("/complete-cohorts", json={"cohorts": [oldest, last]}).json()
        for last in (unfinished | padded, unfinished)
    )
    assert "rates_end_in_zeros" in codes(with_zeros)
    assert with_zeros["cohorts"] == without["cohorts"]
    for sound in ({"rows": groups([*BASE_RATES[:6], 0])}, counted(HUMP, 30)):
        assert "rates_end_in_zeros" not in codes(post(sound))
