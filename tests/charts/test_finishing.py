"""Charts of many areas, and what makes any chart fit for a report."""

import json
from xml.etree import ElementTree

import numpy as np
import pytest
from click.testing import CliRunner

import fertifit
from fertifit.cli import main
from fertifit.present.charts import chart, request_for
from fertifit_schemas.chart import ChartRequest
from tests.samples import EXAMPLES, base


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).findall(".//{*}text")]


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def areas(count, years=(2020, 2021), name="Area {}"):
    """Total fertility rises with the number of the area, and with the year."""
    return [
        {
            "label": f"{name.format(n)}, {year}",
            "year": year,
            "rows": [{"age": age, "width": 5, "fitted": tfr / 10} for age in (20, 25)],
            "indicators": [{"name": "tfr", "value": tfr, "lower": tfr - 0.1, "upper": tfr + 0.1}],
        }
        for n in range(count)
        for year in years
        if (tfr := 1 + n / 100 + (year - 2020) / 10)
    ]


def drawn(**fields):
    return fertifit.present.charts.figure_of(ChartRequest(**fields))


@pytest.fixture(scope="module")
def smoothed():
    return fertifit.smooth(EXAMPLES / "areas.csv")


def test_per_1000_scales_the_points_the_curve_and_the_band():
    fit = fertifit.fit(EXAMPLES / "rates.csv", model="hadwiger_mixture")
    usual, scaled = (fit.plot(unit=unit).axes[0] for unit in ("per_woman", "per_1000"))
    assert scaled.get_title("left") == "Births per 1,000 women"
    assert len(usual.lines) == 4
    for one, other in zip(usual.lines, scaled.lines, strict=True):
        assert other.get_ydata().astype(float) == pytest.approx(
            1000 * one.get_ydata().astype(float)
        )
    top = scaled.collections[0].get_paths()[0].vertices[:, 1].max()
    assert top == pytest.approx(1000 * max(row.upper for row in fit.rows))


@pytest.mark.parametrize("kind", ["parameters", "curves"])
def test_few_lines_are_all_named_and_of_many_the_extremes_or_those_asked_for(kind):
    years = (2020, 2021) if kind == "parameters" else (2020,)
    band = ["Range"] * (kind == "parameters")
    assert legend(drawn(curves=areas(2, years), kind=kind)) == ["Area 0", "Area 1", *band]
    many = areas(21, years)
    assert legend(drawn(curves=many, kind=kind)) == ["Area 20", "Area 0", "19 others", *band]
    for name in ("area 2", "Area 2, 2020"):
        assert legend(drawn(curves=many, kind=kind, highlight=[name])) == [
            "Area 2",
            "20 others",
            *band,
        ]


def test_a_highlight_takes_all_the_years_of_its_area():
    figure = drawn(curves=areas(3, range(2020, 2032)), highlight=["Area 1"])
    assert (legend(figure), len(figure.axes[0].lines)) == (["Area 1", "24 others"], 12)


def test_areas_are_ranked_in_their_last_year_with_their_intervals():
    figure = drawn(curves=areas(3)[:-1], kind="ranked")
    (axes,) = figure.axes
    assert figure.get_suptitle() == "Total fertility, 2021 or as marked"
    assert [label.get_text() for label in axes.get_yticklabels()] == [
        "Area 1",
        "Area 0",
        "Area 2, 2020",
    ]
    ends = [segment[:, 0] for segment in axes.collections[0].get_segments()]
    assert np.ravel(ends) == pytest.approx([1.01, 1.21, 1.0, 1.2, 0.92, 1.12])


@pytest.mark.parametrize("kind", ["ranked", "parameters"])
def test_hundreds_of_areas_stand_in_order_of_rank(kind):
    (axes,) = drawn(curves=areas(572, [2020]), kind=kind).axes
    assert (np.diff(axes.lines[0].get_ydata()) < 0).all()
    assert axes.get_xlabel() == "Rank, from the highest"


def test_a_heat_map_has_each_rate_at_its_ages_and_year_and_leaves_a_gap_blank():
    figure = drawn(curves=areas(2, (2020, 2021, 2023)), kind="heat_map", highlight=["Area 0"])
    (image,) = figure.axes[0].images
    assert image.get_extent() == [2019.5, 2023.5, 20, 30]
    cells = image.get_array().filled(np.nan)
    assert cells == pytest.approx(np.tile([0.1, 0.11, np.nan, 0.13], (10, 1)), nan_ok=True)


def test_regions_are_drawn_beside_their_whole():
    result = fertifit.project_regions(
        EXAMPLES / "area_stocks.csv", history=EXAMPLES / "areas.csv", last_year=2028
    )
    figure = result.plot("regions", highlight="Coast")
    assert legend(figure) == ["All regions", "Coast", "3 others", "95% interval"]
    line = figure.axes[0].lines[0]
    assert list(line.get_ydata()) == [year.tfr for year in result.regions[1].years]


def test_a_cohort_without_its_early_ages_is_not_drawn():
    cohorts = [{"cohort": 1930, "observed_fertility": 0.2}] + [
        {
            "cohort": year,
            "completed_fertility": 2,
            "lower": low,
            "upper": 2,
            "observed_fertility": seen,
        }
        for year, low, seen in ((1960, 2.0, 2.0), (1990, 1.8, 1.1))
    ]
    (axes,) = drawn(cohorts=cohorts).axes
    assert axes.get_xlim()[0] > 1950
    assert np.nanmin([line.get_ydata() for line in axes.lines]) == 1.1


@pytest.mark.parametrize("width", [280, 390, 800])
@pytest.mark.parametrize("height", [None, 200])
def test_title_legend_and_source_are_whole_and_clear_of_the_chart(width, height):
    name = "The Wide and Most Western Metropolitan Municipality {}"
    words = " ".join(["Wordy"] * 25)
    options = {"title": words, "source": words, "width": width, "height": height}
    figure = drawn(curves=areas(8, [2020], name), **options)
    assert [" ".join(text.split()) for text in legend(figure)] == list(map(name.format, range(8)))
    boxes = [part.get_window_extent() for part in (*figure.texts, *figure.legends)]
    boxes.append(figure.axes[0].get_tightbbox())
    assert len(boxes) == 4
    for n, box in enumerate(boxes):
        assert figure.bbox.padded(1).contains(*box.min)
        assert figure.bbox.padded(1).contains(*box.max)
        assert not any(box.overlaps(other) for other in boxes[:n])


def test_hover_gives_each_point_where_the_svg_draws_it():
    fit = fertifit.fit(schedule=base(), model="hadwiger")
    svg = ElementTree.fromstring(chart(request_for(fit, hover=True, source="Here")))
    traces = json.loads(svg.find(".//*[@id='hover']").text)["traces"]
    (observed,) = (trace for trace in traces if trace["name"] == "Observed")
    assert observed["texts"][3] == "Age 30-34: 0.1180"
    size = np.array(svg.get("viewBox").split()[2:], dtype=float)
    marks = svg.findall(".//*[@id='observed']//{*}use")
    places = np.array([[mark.get("x"), mark.get("y")] for mark in marks], dtype=float)
    assert np.column_stack([observed["x"], observed["y"]]) * size == pytest.approx(places, abs=0.5)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"highlight": "Cost"}, "No line is called 'Cost'.*'Coast'"),
        ({"kind": "heat_map"}, "one population, and there are 4"),
        ({"kind": "ranked", "indicator": "c"}, "no 'c'.*tfr, mean_age"),
        ({"kind": "ranked", "unit": "per_1000"}, "goes with these kinds"),
    ],
)
def test_an_option_that_cannot_be_met_is_refused(smoothed, options, words):
    with pytest.raises(fertifit.InputError, match=words):
        smoothed.plot(**options)


@pytest.mark.parametrize(("accept", "start"), [("image/png", b"\x89PNG"), ("*/*", b"<?xml")])
def test_the_route_gives_the_format_asked_for(client, accept, start):
    answer = client.post("/chart", json={"curves": [base()]}, headers={"Accept": accept})
    assert answer.content.startswith(start)
    assert answer.headers["content-type"].startswith(accept.replace("*/*", "image/svg"))


def test_the_command_line_draws_what_python_does(smoothed, tmp_path):
    options = {"kind": "heat_map", "title": "T", "source": "S", "unit": "per_1000"}
    flags = [f"--plot-{name}={value}" for name, value in options.items()]
    command = ["smooth", str(EXAMPLES / "areas.csv"), "--plot", str(tmp_path / "a.svg"), *flags]
    assert "--plot-highlight" in CliRunner().invoke(main, command).stderr
    assert CliRunner().invoke(main, [*command, "--plot-highlight=Coast"]).exit_code == 0
    smoothed.plot(path=tmp_path / "b.svg", highlight="Coast", **options)
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()
    assert {"T", "Source: S"} <= set(texts((tmp_path / "a.svg").read_text()))


def test_the_chart_of_regions_shows_one_variant_and_names_it():
    result = fertifit.project_regions(
        EXAMPLES / "area_stocks.csv",
        history=EXAMPLES / "areas.csv",
        last_year=2030,
        assumptions=EXAMPLES / "variants.csv",
    )
    assert "Projected total fertility, by region: medium" in texts(
        chart(request_for(result, kind="regions"))
    )
    figure = result.plot("regions", scenario="low")
    (whole,) = (line for line in figure.axes[0].lines if len(line.get_ydata()) > 10)
    assert whole.get_ydata()[-1] == pytest.approx(1.45)
    assert legend(result.plot(scenario="high"))[:2] == ["Observed", "high"]
    with pytest.raises(fertifit.InputError, match="'low', 'medium', 'high'"):
        result.plot(scenario="top")
