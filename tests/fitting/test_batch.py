import pytest

import fertifit
from fertifit.operations.wire import fitting
from tests.calls import counted, fit, single_ages
from tests.samples import base, codes, groups
from tests.support.nearly import nearly
from tests.support.simulated import true_rates

HUMP = true_rates("peristera_kostaki_2", (0.04, 20, 3, 0.11, 30, 7))
MIXED = [
    counted(HUMP, 900, 1) | {"label": "a", "year": 2001},
    single_ages(HUMP[:22]),
    counted(HUMP, 90, 2),
    counted(HUMP, 9000, 3) | {"age_definition": "reached"},
    counted(HUMP * (HUMP > 0.02) + 0.09 * (HUMP < 0.001), 9000, 4),
    counted(HUMP, 9000, 5),
]


def batch(schedules, replicates=0, **options):
    request = {"schedules": schedules, "bootstrap": {"replicates": replicates}, **options}
    return fertifit.fit_batch(request).model_dump()


@pytest.mark.parametrize(
    ("model", "estimator"),
    [
        ("peristera_kostaki_2_adjusted", "least_squares"),
        ("beta", "weighted_least_squares"),
        ("coale_trussell", "least_squares"),
        ("hoem_polynomial", "least_squares"),
        ("p_spline", "least_squares"),
        ("empirical_prior", "least_squares"),
        ("pearson_1", "moments"),
    ],
)
def test_a_result_is_that_of_fit_within_the_promised_tolerance(model, estimator):
    results = batch(MIXED, 30, model=model, estimator=estimator)["results"]
    for schedule, item in zip(MIXED, results, strict=True):
        assert item["fit"] == nearly(fit(schedule, model, 30, estimator=estimator))


def test_the_tolerance_tells_slightly_different_data_apart():
    assert fit(single_ages(HUMP), "gamma") != nearly(fit(single_ages(HUMP * 1.00001), "gamma"))


def test_without_a_model_each_schedule_is_smoothed_on_its_own():
    fits = [item["fit"] for item in batch([single_ages(HUMP), base()])["results"]]
    assert fits == [nearly(fit(single_ages(HUMP))), nearly(fit(base()))]


def test_best_parametric_takes_one_formula_that_all_can_bear():
    humps = [single_ages(HUMP * level) for level in (0.9, 1, 1.1)]
    plain = single_ages(true_rates("hadwiger", (1, 3.5, 28)))

    def models(schedules):
        results = batch(schedules, model="best_parametric")["results"]
        return {item["fit"]["model"] for item in results}

    assert models([plain]) == {"hadwiger"}
    assert models(humps) == {"peristera_kostaki_2"}
    assert len(models([plain, *humps])) == 1
    assert len(models([*humps, {"rows": base()["rows"][:5]}])) == 1


def test_chunks_do_not_change_results(monkeypatch):
    whole = batch(MIXED, 20, model="gamma")
    monkeypatch.setattr(fitting, "CHUNK_AGES", 70)
    assert batch(MIXED, 20, model="gamma") == nearly(whole)


def test_a_bad_schedule_gets_its_own_error(client):
    schedules = [
        base(label="good"),
        {"label": "negative", "rows": groups([0.1, -0.1, 0.1, 0.1, 0.1])},
        {"label": "zeros", "rows": groups([0] * 7)},
        {"label": "short", "rows": groups()[:2]},
        {"label": "empty", "rows": []},
        base(label="also good"),
    ]
    answer = client.post("/fit-batch", json={"schedules": schedules, "model": "gamma"}).json()
    results = answer["results"]
    assert [item["label"] for item in results] == [schedule["label"] for schedule in schedules]
    assert [item["error"] is None for item in results] == [True, False, False, False, False, True]
    assert results[1]["error"]["errors"][0]["pointer"] == "/schedules/1/rows/1/rate"
    assert results[0]["fit"]["parameters"] == nearly(results[5]["fit"]["parameters"])
    assert codes(answer) == {"schedules_failed"}


def test_a_fault_in_the_options_refuses_the_whole_request(client):
    response = client.post("/fit-batch", json={"schedules": [base()], "model": "hadwinger"})
    assert response.status_code == 422
