"""Whatever the rows, the answer is a refusal or a fit whose nulls are explained."""

import json

from hypothesis import given, settings
from hypothesis import strategies as st

import fertifit
from fertifit.core.curves import CURVES
from fertifit.core.estimators import estimators_for
from tests.calls import evaluate, fit


@st.composite
def requests(draw):
    model = draw(st.sampled_from(list(CURVES)))
    age, women = draw(st.integers(0, 35)), draw(st.sampled_from([None, 0.5, 30, 1e9]))
    rows = []
    for _ in range(draw(st.integers(4, 14))):
        width = draw(st.sampled_from([1, 1, 2, 5]))
        rate = draw(st.sampled_from([0, 0, 1e-11, 0.1]) | st.floats(0, 0.4))
        rows.append({"age": age, "width": width, "rate": rate, "exposure": women})
        age += width + draw(st.sampled_from([0, 0, 0, 1]))
    return {"rows": rows}, model, draw(st.sampled_from(estimators_for(CURVES[model])))


@settings(max_examples=80)
@given(requests())
def test_any_schedule(request):
    schedule, model, estimator = request
    try:
        result = fit(schedule, model, 3, estimator=estimator)
    except fertifit.InputError:
        return
    json.dumps(result, allow_nan=False)
    assert all(row["fitted"] is not None for row in result["rows"])
    nulls = [
        e
        for e in result["parameters"] + result["indicators"]
        if e["lower"] is None and not e["fixed"]
    ]
    assert not nulls or {w["code"] for w in result["warnings"]} - {"few_replicates", "gap_in_ages"}


@settings(max_examples=200)
@given(st.sampled_from(list(CURVES)), st.data())
def test_any_parameters(model, data):
    extreme = st.sampled_from([0, 1e-9, 0.5, 1, 15, 30, 1e9, -1]) | st.floats(0, 60)
    given_values = {name: data.draw(extreme) for name in CURVES[model].names}
    try:
        result = evaluate(
            model, given_values, rows=[{"age": 0, "width": 30}, {"age": 30, "width": 91}]
        )
    except fertifit.InputError:
        return
    json.dumps(result, allow_nan=False)
    assert len(result["rows"]) == 2
