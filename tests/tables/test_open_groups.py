"""An open group that the reader closes reaches `/split` as open, and keeps its births."""

import json

import pytest
from click.testing import CliRunner

import fertifit
from fertifit.cli import main
from tests.tables.reading import (
    codes,
    lines,
    read,
)

MIDDLE = "20-24,0.048\n25-29,0.101\n30-34,0.118\n35-39,0.061\n"
OPEN = f"age,rate\nUnder 20,0.012\n{MIDDLE}40 and over,0.014\n"
COUNTS = "age,births,women\n30-34,2950,25000\n35-39,1403,23000\n40+,365,{}\n"


def flags(content, exposure=None, **options):
    schedule = read(content, exposure, **options).schedules[0]
    return schedule.open_first_group, schedule.open_last_group


def test_groups_that_hold_births_beyond_their_women_stay_open():
    assert flags(OPEN) == (True, True)
    assert flags(COUNTS.format(26_000)) == (False, True)
    births = "age,births\n30-34,2950\n35-39,1403\n40+,365\n"
    assert flags(births, "age,women\n" + lines("{group},{women}")) == (False, True)


def test_the_women_of_all_later_ages_give_way_to_those_of_the_next_group():
    assert read(COUNTS.format(153_000)).schedules[0].rows[-1].exposure == 23_000


def test_other_groups_do_not():
    assert flags(COUNTS.format(45_000)) == (False, False)
    assert flags("age,rate\n<15,0.001\n" + lines("{group},{rate}") + "50+,0.0001\n") == (
        False,
        False,
    )
    assert flags("age,women\nUnder 20,900\n20-24,1000\n25+,1100\n") == (False, False)


def test_split_spreads_them_by_every_way_in(client, tmp_path):
    (path := tmp_path / "rates.csv").write_text(OPEN)
    sent = client.post("/read-table", content=OPEN).json()["schedules"][0]
    for result in (
        client.post("/split", json={"schedule": sent}).json(),
        fertifit.split(schedule=read(OPEN).schedules[0]).model_dump(),
        json.loads(CliRunner().invoke(main, ["split", str(path), "--format", "json"]).stdout),
    ):
        rates = {row["age"]: row["rate"] for row in result["rows"]}
        assert min(rates[14], rates[45]) > 0
        assert sum(rates.values()) == pytest.approx(1.77)


def test_the_advice_names_the_flag_and_widening_warns():
    (notice,) = read(OPEN).warnings
    assert "`open_last_group`" in notice.message
    assert "open_group_widened" in codes(read(OPEN, oldest_age=49))
    assert "open_group_widened" in codes(read(COUNTS.format(26_000), oldest_age=49))
    assert "open_group_widened" not in codes(read(COUNTS.format(53_000), oldest_age=49))
    assert "open_group_widened" not in codes(read(OPEN, oldest_age=44))
