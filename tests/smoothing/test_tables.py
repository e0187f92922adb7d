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
from tests.samples import EXAMPLES
from tests.smoothing.helpers import codes, country, true_rates
from tests.support.reader import read_table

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


def late(old, new):
    """A change to the last line alone, which no sample of the first would show."""
    return lambda lines: [*lines[:-1], lines[-1].replace(old, new)]


@pytest.mark.parametrize(
    ("change", "ages", "code"),
    [
        (None, 35, None),
        (late(",500", ","), 34, "figures_missing"),
        (late(",500", ",many"), 34, "unreadable_cells"),
        (late(",49,", ",Total,"), 34, None),
        (lambda lines: lines[:-3], 32, None),
        (lambda lines: [*lines, "Source: made up"], 35, None),
        (lambda lines: [*lines[:900], "", *lines[900:]], 35, None),
    ],
)
def test_one_odd_line_of_a_long_table_moves_no_other_schedule(change, ages, code):
    sound, table = read_table(long_file()), read_table(long_file(change=change))
    assert len(table.schedules) == 48
    assert table.schedules[:-1] == sound.schedules[:-1]
    assert table.schedules[-1].rows == sound.schedules[-1].rows[:ages]
    assert code is None or code in codes(table)


def test_what_the_last_line_alone_says_is_not_lost():
    line = "{a},{y},{x},{b:.0f},{w:.0f},Female"
    data = long_file("area,year,age,births,women,sex", line, late("Female", "Male"))
    assert [(e.code, e.count) for e in read_table(data).reading.set_aside] == [("men", 1)]
