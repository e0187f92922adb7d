import subprocess
import sys

import numpy as np
import pytest

import fertifit
from fertifit_schemas.fit import FitRequest
from tests.samples import EXAMPLES, base, example_request, groups

HADWIGER = [{"name": n, "value": v} for n, v in {"a": 1.0, "b": 3.5, "c": 29.0}.items()]
MARITAL = [
    {"age": age, "width": 5, "duration": d, "rate": level * 0.9**d}
    for age, level in ((20, 0.45), (25, 0.42), (30, 0.38))
    for d in range(1, 6)
]
REQUESTS = {
    "fit": {"schedule": base(), "model": "hadwiger"},
    "fit_batch": {"schedules": [base(), base(label="b")], "model": "gamma"},
    "evaluate": {"model": "hadwiger", "parameters": HADWIGER},
    "compare": {"schedule": base(), "models": ["hadwiger", "gamma"]},
    "split": {"schedule": base()},
    "project_births": example_request("project_births"),
    "complete_cohorts": example_request("complete_cohorts"),
    "fit_marital_duration": {"rows": MARITAL},
}


@pytest.mark.parametrize("name", REQUESTS)
def test_each_operation_answers_as_its_route_does(client, name):
    result = getattr(fertifit, name)(REQUESTS[name])
    route = client.post(f"/{name.replace('_', '-')}", json=REQUESTS[name])
    assert result.model_dump(mode="json") == route.json()
    assert len(fertifit.to_csv(result).splitlines()) > 1


def test_a_request_may_be_an_object_a_dict_or_keywords():
    fields = REQUESTS["fit"]
    expected = fertifit.fit(fields)
    assert fertifit.fit(FitRequest(**fields)) == expected
    assert fertifit.fit(**fields) == expected
    assert fertifit.fit(FitRequest(schedule=base(), model="gamma"), model="hadwiger") == expected


def test_numpy_numbers_are_numbers():
    rows = [
        {"age": np.int64(r["age"]), "width": 5.0, "births": np.int64(1000 * r["rate"] + 0.5)}
        | {"exposure": np.float32(1000)}
        for r in groups()
    ]
    result = fertifit.fit(schedule={"rows": rows}, model="hadwiger")
    assert result.indicators[0].observed == pytest.approx(1.77)


@pytest.mark.parametrize(
    ("fields", "pointer", "words"),
    [
        ({"schedule": base(), "modle": "gamma"}, "/modle", "Did you mean `model`"),
        ({"schedule": base(), "model": "hadwinger"}, "/model", "hadwiger"),
        ({"schedule": {"rows": [{"age": 20, "rate": "1"}]}}, "/schedule/rows/0/rate", "number"),
        ({}, "/schedule", "required"),
    ],
)
def test_every_fault_is_an_input_error_with_a_pointer(fields, pointer, words):
    with pytest.raises(fertifit.InputError, match=words) as caught:
        fertifit.fit(fields)
    assert caught.value.pointers == (pointer,)


def test_a_schedule_in_place_of_the_request_is_explained():
    table = fertifit.read_table(EXAMPLES / "five_year.csv")
    with pytest.raises(fertifit.InputError, match="not a Schedule"):
        fertifit.fit(table.schedules[0])


def test_files_lead_to_a_projection_and_a_chart(tmp_path):
    women = fertifit.read_population(b"year,age,women\n2030,15-49,35000\n")
    (rates,) = fertifit.read_table(str(EXAMPLES / "five_year.csv"), unit="per_woman").schedules
    projection = fertifit.project_births(population=women, base=rates)
    assert projection.years[0].births == pytest.approx(5000 * sum(row.rate for row in rates.rows))
    fertifit.plot(projection, tmp_path / "births.png")
    assert (tmp_path / "births.png").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(fertifit.InputError, match="/width"):
        fertifit.plot(projection, tmp_path / "births.png", width=5)


def test_everything_on_offer_exists_and_is_documented():
    assert dir(fertifit) == sorted(fertifit.__all__)
    assert all(getattr(fertifit, name).__doc__ for name in fertifit.__all__)
    assert fertifit.models().models[0].name == "hadwiger"
    assert not hasattr(fertifit, "nothing_of_the_kind")


def test_importing_loads_no_numerical_library():
    code = "import sys, fertifit; fertifit.__version__; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
