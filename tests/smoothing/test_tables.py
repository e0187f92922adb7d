"""Tables in and tables out, by each way in."""

import csv
import io

import pandas as pd
import pytest
from click.testing import CliRunner
from fastapi.testclient import TestClient

import fertifit
from fertifit.api.app import create_app
from fertifit.api.settings import Settings
from fertifit.cli import main
from fertifit.read import ReadOptions, long_tables, read_long_table, read_table
from tests.samples import EXAMPLES
from tests.smoothing.helpers import codes, country, true_rates

AREAS = EXAMPLES / "areas.csv"


def test_a_frame_comes_back_with_its_own_keys():
    frame = pd.read_csv(AREAS)
    result = fertifit.smooth(frame)
    merged = frame.drop_duplicates(["region", "year"]).merge(
        result.to_frame("summary"), on=["region", "year"]
    )
    assert len(merged) == 40
    (row,) = result.to_frame("to_check").to_dict("records")
    assert (row["rank"], row["region"], row["year"]) == (1, "Coast", 2021)
    rates = result.to_frame()
    assert set(rates[rates["warnings"] != ""]["label"]) == {"Coast, 2021"}
    assert [axes.get_title("left") for axes in result.plot().axes] == [
        "Total fertility",
        "Mean age",
    ]


def test_with_nothing_to_check_that_table_has_its_columns_and_no_rows():
    sound, faulty = fertifit.smooth(AREAS, select="year=2015..2020"), fertifit.smooth(AREAS)
    assert (
        sound.to_csv(table="to_check").splitlines()
        == faulty.to_csv(table="to_check").splitlines()[:1]
    )
    columns = list(faulty.to_frame("to_check"))
    for empty in (
        sound.to_frame("to_check"),
        pd.read_excel(io.BytesIO(fertifit.to_xlsx(sound)), "to_check", engine="openpyxl"),
    ):
        assert len(empty) == 0
        assert {"rank", "region", "year", "reason"} <= set(empty) & set(columns)


def test_every_way_in_gives_the_same_table(client, tmp_path):
    over_http = client.post(
        "/smooth", content=AREAS.read_bytes(), headers={"Content-Type": "text/csv"}
    )
    CliRunner().invoke(
        main, ["smooth", str(AREAS), "-o", tmp_path / "out.csv"], catch_exceptions=False
    )
    texts = over_http.text, (tmp_path / "out.csv").read_text(), fertifit.smooth(AREAS).to_csv()
    first, *others = ([row["fitted"] for row in csv.DictReader(io.StringIO(t))] for t in texts)
    assert len(first) == 280
    assert others == [first, first]


def test_the_server_refuses_too_many_and_says_what_to_do():
    with TestClient(create_app(Settings(max_smoothed=39))) as client:
        answer = client.post(
            "/smooth", content=AREAS.read_bytes(), headers={"Content-Type": "text/csv"}
        )
    assert answer.status_code == 422
    assert "40 schedules; the limit is 39. Run `fertifit smooth`" in answer.json()["detail"]


def test_the_servers_limits_admit_five_years_of_all_counties_of_the_united_states():
    settings, schedules = Settings(), 3144 * 5
    assert schedules <= settings.max_smoothed
    assert 9 * schedules <= min(settings.max_rows, settings.max_cells / 6)


def long_file(header="area,year,age,births,women", line="{a},{y},{x},{b:.0f},{w:.0f}", change=None):
    areas = country(true_rates(12, 4), 500)
    lines = [
        line.format(a=f"Area {a}", y=2000 + y, x=15 + x, b=births, w=500, r=births / 0.5)
        for a, own in enumerate(areas.births)
        for y, year in enumerate(own)
        for x, births in enumerate(year)
    ]
    return "\r\n".join([header, *(change(lines) if change else lines), ""]).encode()


@pytest.fixture
def short_files_count_as_long(monkeypatch):
    for name, value in {"LONG": 0, "HEAD": 5000, "FEW_LABELS": 5}.items():
        monkeypatch.setattr(long_tables, name, value)


def late(old, new):
    """A change to the last line alone, far from the sample's first schedules."""
    return lambda lines: [*lines[:-1], lines[-1].replace(old, new)]


@pytest.mark.usefixtures("short_files_count_as_long")
@pytest.mark.parametrize(
    "data",
    [
        long_file(),
        long_file(
            "Made up\r\nregion;age;year;births per 1000 women;note", '"{a}; Ö";{x};{y};{r:.0f},5;ok'
        ),
        long_file(change=late(",500", ",")),
        long_file(change=lambda lines: lines[:-3]),
    ],
    ids=["plain", "another dialect", "a missing figure", "missing ages"],
)
def test_a_long_table_is_read_in_bulk_as_the_reader_would(data):
    table = read_long_table(data, ReadOptions())
    assert len(table.sample.schedules) < len(table) == 48
    assert list(table) == read_table(data).schedules


@pytest.mark.usefixtures("short_files_count_as_long")
@pytest.mark.parametrize(
    "data",
    [
        long_file(change=late(",500", ",many")),
        long_file(change=late(",49,", ",Total,")),
        long_file(change=late(",49,", ",48,")),
        long_file(change=lambda lines: [*lines, "Source: made up"]),
        long_file(change=lambda lines: [*lines[:900], "", *lines[900:]]),
    ],
    ids=["words", "a total", "a repeated age", "a footnote", "an empty line"],
)
def test_anything_less_plain_is_left_to_the_reader(data):
    assert read_long_table(data, ReadOptions()) is None


@pytest.mark.usefixtures("short_files_count_as_long")
def test_a_warning_about_a_column_that_is_not_used_is_not_lost():
    line = "{a},{y},{x},{b:.0f},{w:.0f},Female"
    data = long_file("area,year,age,births,women,sex", line, late("Female", "Male"))
    assert codes(read_long_table(data, ReadOptions()).sample) == {"births_by_sex"}


def test_the_command_gives_the_same_for_a_table_read_in_bulk(request, tmp_path):
    (tmp_path / "areas.csv").write_bytes(long_file())

    def smoothed(form):
        arguments = ["smooth", str(tmp_path / "areas.csv"), "--format", form]
        return CliRunner().invoke(main, arguments, catch_exceptions=False).stdout

    usual = [smoothed("csv"), smoothed("json")]
    request.getfixturevalue("short_files_count_as_long")
    assert [smoothed("csv"), smoothed("json")] == usual
