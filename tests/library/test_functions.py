import doctest
import inspect
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest

import fertifit
from fertifit.api.document import EXAMPLES as API_EXAMPLES
from fertifit_schemas.chart import ChartRequest
from fertifit_schemas.compare import CompareRequest
from fertifit_schemas.complete_cohorts import CompleteCohortsRequest
from fertifit_schemas.evaluate import EvaluateRequest
from fertifit_schemas.fit import FitBatchRequest, FitRequest
from fertifit_schemas.fit_marital_duration import FitMaritalDurationRequest
from fertifit_schemas.project_births import ProjectBirthsRequest
from fertifit_schemas.project_regions import ProjectRegionsRequest
from fertifit_schemas.read_table import ReadOptions
from fertifit_schemas.smooth import SmoothRequest
from fertifit_schemas.split import SplitRequest
from fertifit_schemas.split_batch import SplitBatchRequest
from tests.samples import EXAMPLES, base, by_name, example_request, groups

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
    "split_batch": {"schedules": [base(), base(label="b")]},
    "project_births": example_request("project_births"),
    "smooth": API_EXAMPLES["smooth"],
    "project_regions": API_EXAMPLES["project_regions"],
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


def test_files_lead_to_a_projection_and_a_chart(tmp_path):
    women = fertifit.read_population(b"year,age,women\n2030,15-49,35000\n")
    (rates,) = fertifit.read_table(str(EXAMPLES / "five_year.csv"), unit="per_woman").schedules
    projection = fertifit.project_births(population=women, base=rates)
    assert projection.years[0].births == pytest.approx(5000 * sum(row.rate for row in rates.rows))
    fertifit.plot(projection, tmp_path / "births.png")
    assert (tmp_path / "births.png").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(fertifit.InputError, match=r"^width: "):
        fertifit.plot(projection, tmp_path / "births.png", width=5)


def test_everything_on_offer_exists_and_is_documented():
    assert dir(fertifit) == sorted(fertifit.__all__)
    assert all(getattr(fertifit, name).__doc__ for name in fertifit.__all__)
    assert fertifit.models().models[0].name == "hadwiger"
    assert not hasattr(fertifit, "nothing_of_the_kind")


def test_importing_loads_no_numerical_library():
    code = "import sys, fertifit; fertifit.__version__; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


KINDS = {
    "fit": FitRequest,
    "fit_batch": FitBatchRequest,
    "evaluate": EvaluateRequest,
    "compare": CompareRequest,
    "split": SplitRequest,
    "split_batch": SplitBatchRequest,
    "project_births": ProjectBirthsRequest,
    "smooth": SmoothRequest,
    "project_regions": ProjectRegionsRequest,
    "complete_cohorts": CompleteCohortsRequest,
    "fit_marital_duration": FitMaritalDurationRequest,
    "read_table": ReadOptions,
    "read_population": ReadOptions,
    "plot": ChartRequest,
}
# Where a function's keywords are not just its request's fields.
NOT_FIELDS = {
    "project_regions": {"population", "history"},
    "read_table": {"exposure"},
    "plot": {"ax", "scenario"},
} | {name: {"jobs"} for name in ("fit_batch", "split_batch", "smooth")}
NOT_KEYWORDS = {
    "plot": {"curves", "projection", "cohorts", "hover"},
}
FUNCTIONS = [name for name in fertifit.__all__ if inspect.isfunction(getattr(fertifit, name))]


@pytest.mark.parametrize("name", [name for name in KINDS if name != "read_population"])
def test_keywords_have_the_names_and_defaults_of_the_schema(name):
    parameters = inspect.signature(getattr(fertifit, name)).parameters.values()
    keywords = {each.name: each for each in parameters if each.kind is each.KEYWORD_ONLY}
    fields = KINDS[name].model_fields
    shared = keywords.keys() - {"recode", "layout", "population_layout", *NOT_FIELDS.get(name, ())}
    assert shared == fields.keys() - NOT_KEYWORDS.get(name, set())
    for key in shared:
        # One that is required may come in the request instead.
        field = fields[key]
        default = None if field.is_required() else field.get_default(call_default_factory=True)
        assert keywords[key].default == (() if default == [] else default), key


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_docstring_explains_every_argument_and_its_example_runs(name, tmp_path, monkeypatch):
    function = getattr(fertifit, name)
    text = inspect.getdoc(function)
    section = text.partition("Args:\n")[2].partition("\n\n")[0]
    entries = re.findall(r"^    (\w[\w,\s]*):", section, re.MULTILINE)
    assert set(re.findall(r"\w+", " ".join(entries))) == set(inspect.signature(function).parameters)
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(text, {}, name, None, None)
    assert any(f"fertifit.{name}(" in step.source for step in example.examples)
    assert doctest.DocTestRunner().run(example).failed == 0


@pytest.mark.parametrize("form", [dict, FitRequest])
def test_a_keyword_overrides_the_request_even_with_none_or_its_default(form):
    request = form(schedule=base(), model="topals", confidence=0.8, knot_spacing=7.0)
    kept = fertifit.fit(request).model_dump()
    assert (kept["confidence"], by_name(kept["parameters"])["knot_spacing"]) == (0.8, 7)
    reset = fertifit.fit(request, confidence=0.95, knot_spacing=None, parameters=())
    assert reset == fertifit.fit(schedule=base(), model="topals")
    assert dict(request)["confidence"] == 0.8


def test_the_readers_keywords_override_its_options():
    table = b"age,rate\n20-24,50\n25-29,90\n30-34,70\n"
    options = ReadOptions(unit="per_10000")
    assert fertifit.read_table(table, options).reading.unit == "per_10000"
    assert fertifit.read_table(table, options, unit=None).reading.unit == "per_1000"


@pytest.mark.parametrize("name", [name for name in KINDS if name != "plot"])
def test_an_unknown_keyword_is_an_input_error_that_suggests_the_nearest(name):
    field = max(KINDS[name].model_fields, key=len)
    arguments = [b""] if name.startswith("read_") else [REQUESTS[name]]
    with pytest.raises(fertifit.InputError, match=f"Did you mean `{field}`") as caught:
        getattr(fertifit, name)(*arguments, **{f"{field}x": 1})
    assert caught.value.pointers == (f"/{field}x",)


def test_each_fault_has_its_own_remedy():
    with pytest.raises(fertifit.InputError) as caught:
        fertifit.split(confidence=2)
    assert caught.value.faults == (
        ("/confidence", "This is too large. Give 0.9999 or less."),
        ("/schedule", "This is required. Give it."),
    )
    assert caught.value.detail.endswith("0.9999 or less.\nschedule: This is required. Give it.")


def test_the_wrong_number_of_arguments_is_a_type_error():
    with pytest.raises(TypeError, match="missing 1 required"):
        fertifit.read_table(unit="per_1000")
    with pytest.raises(TypeError, match="too many positional"):
        fertifit.fit({}, {}, {})
