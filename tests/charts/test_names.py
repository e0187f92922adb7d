"""A year is found by its place in a label, whatever digits the names and codes hold."""

import io

import openpyxl
import pytest

import fertifit
from fertifit.present.charts import request_for
from fertifit.present.charts.emphasis import highlighted
from fertifit.present.charts.names import names_of, series_of
from fertifit_schemas.chart import ChartCurve, ChartRequest
from tests.samples import BASE_RATES, base

AREAS = ["EU27_2020", "2020 Västerås", "12020", "32020", "2020", "2021", "Census 2020"]
YEARS = (2019, 2020, 2021)


def table(years=YEARS):
    return "\n".join(
        ["region,year,age,rate"]
        + [
            f"{area},{year},{15 + 5 * n}-{19 + 5 * n},{rate * (1 + place / 20):.5f}"
            for place, area in enumerate(AREAS)
            for year in years
            for n, rate in enumerate(BASE_RATES)
        ]
    ).encode()


@pytest.mark.parametrize(
    "form", ["{area}, {year}", "{area}", "{area} {year}", "{area} ({year})", "{year} | {area}"]
)
def test_saved_labels_without_keys_keep_their_names_and_series(form):
    curves = [
        ChartCurve(label=form.format(area=area, year=year), year=year)
        for area in AREAS
        for year in YEARS
    ]
    expected = {area: [3 * n, 3 * n + 1, 3 * n + 2] for n, area in enumerate(AREAS)}
    assert series_of(curves, "year") == expected


@pytest.mark.parametrize("form", ["{}, 2020", "{}"])
def test_the_areas_of_one_year_keep_their_names(form):
    assert names_of([ChartCurve(label=form.format(area), year=2020) for area in AREAS]) == AREAS


@pytest.mark.parametrize("label", [None, "Estimates"])
def test_keys_name_what_the_labels_do_not_tell_apart(label):
    curves = [
        ChartCurve(label=label, year=year, keys=[{"name": "region", "value": area}])
        for area in AREAS
        for year in YEARS
    ]
    assert list(series_of(curves, "year")) == AREAS


def test_a_period_goes_whole():
    curves = [ChartCurve(label=f"Chad, {y}-{y + 4}", year=y) for y in (2010, 2015)]
    assert series_of(curves, "year") == {"Chad": [0, 1]}


def test_a_digit_of_a_name_is_no_birth_order():
    curves = [
        ChartCurve(label=f"Area 12, {year}", year=year, birth_order=order)
        for order in (1, 2)
        for year in YEARS
    ]
    assert list(series_of(curves, "year")) == ["Area 12, birth order 1", "Area 12, birth order 2"]


def test_the_year_of_a_highlighted_label_is_no_area():
    assert highlighted(AREAS, ChartRequest(highlight=["12020, 2020"])) == {2: "12020"}


def test_a_file_of_such_areas_is_drawn_with_a_line_for_each():
    fits = fertifit.fit_batch(
        table(), model="hadwiger", bootstrap=0, key_columns=["region", "year"]
    )
    figure = fits.plot("parameters", indicator="tfr")
    assert [text.get_text() for text in figure.legends[0].get_texts()] == [*AREAS, "95% interval"]
    assert [tuple(line.get_xdata()) for line in figure.axes[0].lines] == [YEARS] * len(AREAS)
    assert request_for(fits).curves[0].keys[0].value == AREAS[0]


def test_a_report_gives_each_record_its_year():
    keys = [{"name": "region", "value": "EU27_2020"}]
    report = fertifit.smooth([base(year=year, keys=keys) for year in YEARS]).summary()
    assert all(f"EU27_2020, {year}" in report for year in YEARS)


def test_a_workbook_keeps_a_label_that_its_keys_only_spell():
    keys = [{"name": "zone", "value": "1"}, {"name": "period", "value": "2020"}]
    workbook = fertifit.to_xlsx(fertifit.fit(base(label="12020", keys=keys)))
    assert "12020" in list(openpyxl.load_workbook(io.BytesIO(workbook))["overview"].values)[1]
