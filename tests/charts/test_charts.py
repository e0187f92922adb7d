import sys
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from pydantic import ValidationError

import fertifit
from fertifit.present.charts import chart, picture, request_for
from fertifit.present.charts.names import series_names
from fertifit.present.charts.render import PAINTERS
from fertifit_schemas.chart import ChartCurve, ChartRequest
from tests.samples import BASE_RATES, EXAMPLES, base, example_request
from tests.support.plain_curves import hadwiger


def schedules(name):
    return fertifit.read_table(EXAMPLES / f"{name}.csv").schedules


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).findall(".//{*}text")]


def painted(result, kind, **options):
    figure = Figure(layout="constrained")
    PAINTERS[kind](figure, request_for(result, **options))
    return figure.axes


def curve_in(axes):
    return next(line for line in axes.lines if line.get_gid() == "curve").get_xydata()


@pytest.fixture(scope="module")
def fit():
    return fertifit.fit(schedule=base(label="Base"), model="hadwiger")


@pytest.fixture(scope="module")
def series():
    return fertifit.fit_batch(
        schedules=schedules("history")[:10], model="hadwiger", bootstrap={"replicates": 0}
    )


@pytest.fixture(scope="module")
def projection():
    women = example_request("project_births")["population"]
    low = {"name": "_Low", "assumptions": [{"year": 2025, "tfr": 1.2}]}
    return fertifit.project_births(population=women, history=schedules("history"), scenarios=[low])


def test_groups_sit_at_their_centres_under_the_published_formula(fit):
    (axes,) = painted(fit, "rates")
    points = axes.containers[0].lines[0].get_xydata()
    assert points.tolist() == [[17.5 + 5 * n, rate] for n, rate in enumerate(BASE_RATES)]
    a, b, c = (parameter.value for parameter in fit.parameters)
    x = np.arange(15.5, 50)
    assert curve_in(axes) == pytest.approx(np.column_stack([x, hadwiger(x, a, b, c)]))


def test_parameters_that_do_not_give_the_rows_are_not_drawn(fit):
    other = fit.to_model().model_copy(update={"parameters": fit.parameters[:2]})
    (axes,) = painted(other, "rates")
    assert curve_in(axes)[:, 1].tolist() == [row.fitted for row in fit.rows]


def test_a_mixture_shows_its_band_and_components_that_add_up():
    mixture = fertifit.fit(schedule=schedules("rates")[0], model="hadwiger_mixture")
    (axes,) = painted(mixture, "rates")
    early, late = (line.get_ydata() for line in axes.lines[-2:])
    assert early + late == pytest.approx([row.fitted for row in mixture.rows])
    assert early.argmax() < late.argmax()
    band = axes.collections[0].get_paths()[0].vertices[:, 1]
    assert band.max() == max(row.upper for row in mixture.rows)


def test_residuals_are_observed_minus_fitted(fit):
    (axes,) = painted(fit, "residuals")
    assert [bar.get_height() for bar in axes.patches] == pytest.approx(
        [row.residual for row in fit.rows]
    )


def test_a_series_has_one_panel_a_parameter_against_the_year(series):
    panels = {
        " ".join((axes.get_title("left") or axes.get_title()).split()): axes
        for axes in painted(series, "parameters")
    }
    assert list(panels) == [
        "Total fertility",
        "Mean age",
        "Level (a)",
        "Concentration about the mean age (b)",
        "Mean age (c)",
    ]
    expected = [[item.fit.year, item.fit.parameters[2].value] for item in series.results]
    assert panels["Mean age (c)"].lines[0].get_xydata().tolist() == expected


@pytest.mark.parametrize(
    ("fields", "name"),
    [
        ({"label": "CAN, 1961"}, "CAN"),
        ({"label": "Area 19610, 1961, urban"}, "Area 19610, urban"),
        ({"label": "1961", "birth_order": 1}, "birth order 1"),
        ({}, ""),
    ],
)
def test_a_series_is_named_without_its_year(fields, name):
    assert series_names([ChartCurve(year=1961, **fields)], "year") == [name]


def test_the_fan_spans_the_interval_and_scenarios_are_named(projection):
    axes, of_totals = painted(projection, "births")
    # The history has rates alone, so the past is shown as total fertility.
    assert list(of_totals.lines[0].get_ydata()) == [year.tfr for year in projection.observed]
    fan = axes.collections[0].get_paths()[0].vertices[:, 1]
    (scenario,) = projection.scenarios
    assert fan.max() == max(year.upper for year in scenario.years)
    assert fan.min() == min(year.lower for year in scenario.years)
    with_main = projection.to_model().model_copy(update={"main_is_requested": True})
    assert {"95% interval", "_Low"} <= set(texts(chart(request_for(with_main, kind="tfr"))))


def test_every_other_result_is_drawn_with_its_legend(series):
    cohorts = example_request("complete_cohorts")
    comparison = fertifit.compare(schedule=base(), models=["hadwiger", "gompertz"])
    for request, words in (
        (request_for(comparison), {"Observed", "Hadwiger", "Gompertz"}),
        (request_for(comparison, kind="parameters"), {"Hadwiger", "Modal age"}),
        (request_for(series, width=280), {"Year"}),
        (request_for(fertifit.split(schedule=base()), schedule=base()), {"Observed"}),
        (request_for(fertifit.complete_cohorts(cohorts)), {"Completed", "Borne so far"}),
    ):
        assert words <= set(texts(chart(request)))


def test_smoothed_rates_are_named_and_their_panels_are_indicators():
    batch = fertifit.fit_batch(schedules=schedules("history")[:3])
    assert "Smoothed rates" in texts(chart(request_for(batch.results[0].fit)))
    titles = [axes.get_title("left") or axes.get_title() for axes in painted(batch, "parameters")]
    assert titles == ["Total fertility", "Mean age", "Modal age", "Variance of age"]


@pytest.mark.parametrize("label", ["=1+1", "<b>x</b>", r"$5 to $10 \frac", "a & b_1^2", "東京"])
def test_a_label_is_the_same_text_in_the_chart(fit, label):
    labelled = fit.to_model().model_copy(update={"label": label})
    assert label in texts(chart(request_for(labelled)))
    assert label in texts(chart(request_for([labelled, fit])))


@settings(max_examples=10)
@given(
    title=st.text(max_size=80),
    rates=st.lists(st.floats(-1e100, 1e100), min_size=1, max_size=4),
    kind=st.sampled_from(["rates", "residuals", "curves"]),
)
def test_any_valid_request_gives_well_formed_svg(title, rates, kind):
    rows = [{"age": 20 + n, "fitted": r, "observed": rates[0]} for n, r in enumerate(rates)]
    request = ChartRequest(curves=[{"rows": rows}], title=title, kind=kind)
    assert "Age of mother" in texts(chart(request))


@pytest.mark.parametrize(("image_format", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_pictures_come_in_each_format_and_repeat_exactly(fit, image_format, start):
    drawn = picture(request_for(fit), image_format).content
    assert drawn.startswith(start)
    assert drawn == picture(request_for(fit), image_format).content


def test_threads_and_the_callers_settings_do_not_disturb_a_chart(fit):
    requests = [request_for(fit, kind=kind) for kind in ("rates", "residuals")]
    expected = [chart(request) for request in requests]
    with matplotlib.rc_context({"font.size": 30}), ThreadPoolExecutor(4) as pool:
        assert list(pool.map(chart, requests * 2)) == expected * 2
        assert matplotlib.rcParams["font.size"] == 30
    assert (
        "matplotlib.pyplot" not in sys.modules or not sys.modules["matplotlib.pyplot"].get_fignums()
    )


def test_the_route_takes_a_result_as_it_came(client, fit):
    answer = client.post("/chart", json={"curves": [fit.model_dump(mode="json")]})
    assert answer.headers["content-type"].startswith("image/svg+xml")
    assert answer.text == chart(request_for(fit))


def test_a_key_that_no_result_has_is_refused():
    with pytest.raises(ValidationError, match="lable"):
        ChartRequest(curves=[{"lable": "x", "rows": []}])


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({}, ""),
        ({"curves": [base()], "kind": "births"}, "/kind"),
        ({"curves": [base()], "kind": "residuals"}, "/kind"),
        ({"curves": [base()], "kind": "parameters"}, "/kind"),
        ({"curves": [base(), base()], "kind": "rates"}, "/kind"),
        ({"curves": [{"rows": []}]}, "/curves/0/rows"),
        ({"curves": [{"rows": [{"age": 20}]}]}, "/curves/0/rows"),
    ],
)
def test_what_cannot_be_drawn_is_refused_with_a_pointer(fields, pointer):
    with pytest.raises(fertifit.InputError) as caught:
        chart(ChartRequest(**fields))
    assert caught.value.pointers == (pointer,)
