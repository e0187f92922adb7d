"""Every chart says whose figures it shows, and every band gives its level."""

from functools import cache
from xml.etree import ElementTree

import pytest

import fertifit
from fertifit.present.charts import chart, request_for
from fertifit_schemas.chart import ChartRequest
from tests.projection.helpers import bell, history, schedule
from tests.samples import EXAMPLES

COAST = {"select": "region=Coast", "confidence": 0.8}
AREAS = EXAMPLES / "areas.csv"
CALLS = {
    "fit": lambda: fertifit.fit(AREAS, select=["region=Coast", "year=latest"], confidence=0.8),
    "fits": lambda: fertifit.fit_batch(AREAS, **COAST),
    "smoothed": lambda: fertifit.smooth(AREAS, **COAST),
    "births": lambda: fertifit.project_births(
        EXAMPLES / "area_stocks.csv", history=AREAS, last_year=2030, **COAST
    ),
    "regions": lambda: fertifit.project_regions(history=AREAS, last_year=2030, **COAST),
    "cohorts": lambda: fertifit.complete_cohorts(AREAS, **COAST),
}


@cache
def result(name):
    return CALLS[name]()


def words(request):
    nodes = ElementTree.fromstring(chart(request)).findall(".//{*}text")
    return " ".join(node.text for node in nodes)


@pytest.mark.parametrize(
    ("name", "kind", "has_band"),
    [
        ("fit", "rates", True),
        ("fit", "residuals", False),
        ("fits", "curves", False),
        ("fits", "parameters", True),
        ("smoothed", "parameters", True),
        ("smoothed", "ranked", True),
        ("smoothed", "heat_map", False),
        ("births", "births", True),
        ("births", "tfr", True),
        ("regions", "tfr", True),
        ("cohorts", "cohorts", True),
    ],
)
def test_a_chart_names_its_population_and_its_level(name, kind, has_band):
    shown = words(request_for(result(name), kind=kind))
    assert "Coast" in shown
    assert ("80% interval" in shown) == has_band


def test_the_parts_of_an_answer_say_the_same_as_they_came():
    cohorts = words(ChartRequest(cohorts=result("cohorts").model_dump()["cohorts"]))
    without_rows = [each | {"rows": []} for each in result("smoothed").model_dump()["results"]]
    totals = words(ChartRequest(curves=without_rows, kind="parameters"))
    assert "Coast: completed cohort fertility" in cohorts
    assert "Coast: Smoothed rates, by year" in totals
    assert "80% interval" in cohorts
    assert "80% interval" in totals


def test_the_file_names_data_that_have_no_other_name():
    def shown(file, **options):
        figure = fertifit.complete_cohorts(EXAMPLES / file, **options).plot()
        return [text.get_text() for text in figure.texts]

    assert "From history.csv" in shown("history.csv")
    assert shown("areas.csv", **COAST) == ["Coast: completed cohort fertility"]


def test_the_whole_of_regions_is_named():
    regions = fertifit.project_regions(history=AREAS, last_year=2030)
    assert "All 4 regions" in words(request_for(regions, kind="regions"))


@pytest.mark.parametrize(
    ("orders", "name"), [((1,), "Norway, birth order 1"), ((1, 2), "Norway"), ((None,), "Norway")]
)
def test_labels_name_a_history_and_only_a_lone_birth_order_is_named(orders, name):
    past = [
        schedule(bell(0.7), year=year, label=f"Norway, {year}", birth_order=order)
        for year in range(2000, 2021)
        for order in orders
    ]
    projection = fertifit.project_births(history=past, last_year=2025)
    assert f"{name}: projected" in words(request_for(projection))
    assert f"{name}: completed" in words(request_for(fertifit.complete_cohorts(history=past)))


def test_a_key_of_birth_order_is_no_bare_number():
    past = history(birth_order=2, keys=[{"name": "birth_order", "value": "2"}])
    assert fertifit.project_births(history=past, last_year=2025).label == "order 2"
