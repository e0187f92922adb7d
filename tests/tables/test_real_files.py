"""Publishers' own files against the check values that come with them."""

from functools import cache

import pytest

from fertifit.core.errors import InputError
from fertifit.data import Given
from tests.support.data import tidy
from tests.support.reader import read_table
from tests.tables.reading import codes, read, set_aside

EVERY_AGE, SINGLE_AGES = (0, 120), (15, 49)
# File, label, field, ages, rows, sum.
CHECKS = [
    ("hfd_NORasfrRR.txt", "2000", "rate", EVERY_AGE, 44, 1.85065),
    ("hfd_asfrRR_multi.txt", "CAN, 1961", "rate", EVERY_AGE, 44, 3.85272),
    ("hfd_DEUTNPasfrRRbo.txt", "2010, order 1", "rate", EVERY_AGE, 44, 0.70820),
    ("hfd_DEUTNPasfrVH.txt", "1960", "rate", EVERY_AGE, 44, 1.66109),
    ("hfd_DEUTNPasfrVV.txt", "2000", "rate", EVERY_AGE, 44, 1.39871),
    ("hfd_DEUTNPbirthsRR.txt", "2000", "births", EVERY_AGE, 44, 766_999.00),
    ("hfd_DEUTNPexposRR.txt", "2000", "exposure", EVERY_AGE, 44, 23_627_731.84),
    ("eurostat_demo_frate.tsv", "IE, 2000", "rate", SINGLE_AGES, 35, 1.88648),
    ("eurostat_demo_frate_LT.jsonstat2.json", "Lithuania, 2020", "rate", SINGLE_AGES, 35, 1.35546),
    ("eurostat_demo_fordagec.sdmx.csv", "Spain, 2014", "births", EVERY_AGE, 35, 425_820),
    (
        "ons_2023birthregistrations.xlsx",
        "England, Wales and Elsewhere, Mother, 2023",
        *("rate", EVERY_AGE, 6, 0.2884),
    ),
    (
        "statcan_13100418.csv",
        "Canada, place of residence of mother, 2000",
        *("rate", EVERY_AGE, 7, 0.3021),
    ),
    ("cdc_wonder_natality_states_2003_2006.txt", "Alabama, 2003", "rate", EVERY_AGE, 6, 0.38441),
    (
        "cso_ireland_VSA04.px",
        "Both sexes, All Births (Number), 2008",
        "births",
        (16, 44),
        29,
        74_938,
    ),
    ("destatis_12612_EXCERPT.csv", "2001", "rate", EVERY_AGE, 6, 0.0118),
]
TIDY = [
    "germany_birth_order", "korea_regions", "national_births_exposure", "national_cohort_rates",
    "national_rates", "paper_populations", "sweden_counties", "sweden_counties_women_dec31",
    "swiss_towns", "us_counties", "world_five_year",
]  # fmt: skip


@pytest.fixture(scope="module")
def published(real_data):
    return cache(lambda name: read_table((real_data / "published" / name).read_bytes()))


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check[0])
def test_check_value(published, check):
    name, label, field, (first, last), count, total = check
    answer = published(name)
    (schedule,) = (schedule for schedule in answer.schedules if schedule.label == label)
    values = [getattr(row, field) for row in schedule.rows if first <= row.age <= last]
    assert len(values) == count
    assert sum(values) == pytest.approx(total, rel=1e-9)
    assert str(schedule.cohort if "VH" in name else schedule.year) in label
    is_reached = "VV" in name or "destatis" in name
    assert schedule.age_definition == ("reached" if is_reached else "completed")
    assert "schedule_not_usable" not in codes(answer)


def test_crude_birth_rates_are_refused(published):
    with pytest.raises(InputError, match="not fertility by age: crude birth rates"):
        published("ine_crude_birth_rate_NOT_ASFR.csv")


def test_closed_groups_give_eurostats_own_total(published):
    (ireland,) = (
        s for s in published("eurostat_demo_frate.tsv").schedules if s.label == "IE, 2000"
    )
    assert Given.of(ireland).checked().total == pytest.approx(1.88684, abs=6e-5)


def test_the_sheet_of_fertility_is_found(published):
    answer = published("ons_2023birthregistrations.xlsx")
    assert (answer.reading.sheet, answer.reading.header_row) == ("Table_10", 6)
    assert "men" in set_aside(answer)
    assert "other_sheets" not in codes(answer)
    assert Given.of(answer.schedules[0]).checked().total == pytest.approx(1.442)


def test_births_join_women_at_both_open_ends(real_data):
    births, women = (
        (real_data / "published" / f"hfd_DEUTNP{name}RR.txt").read_bytes()
        for name in ("births", "expos")
    )
    (schedule,) = read(births, women, select=["year=2000"]).schedules
    assert len(schedule.rows) == 44
    assert sum(row.births for row in schedule.rows) == pytest.approx(766_999.00)
    assert sum(row.exposure for row in schedule.rows) == pytest.approx(23_627_731.84)


@pytest.mark.parametrize("name", TIDY)
def test_tidy_files_agree_with_a_plain_csv_reader(real_data, name):
    answer = read_table((real_data / "tidy" / f"{name}.csv").read_bytes())
    expected = {frozenset(map(str, key)): rows for key, rows in tidy(name).items()}
    assert len(answer.schedules) == len(expected)
    assert codes(answer) == ({"births_missing"} if "women" in name else set())
    for schedule, keys in zip(answer.schedules, answer.schedule_keys, strict=True):
        values = frozenset(key.value for key in keys.keys)
        assert [(r.age, r.width, r.rate, r.births, r.exposure) for r in schedule.rows] == [
            (
                r["age"],
                r["width"],
                r.get("rate"),
                r.get("births"),
                r.get("exposure", r.get("women")),
            )
            for r in expected[values]
        ]
        assert (schedule.age_definition == "reached") == ("HFD_age_reached" in values)
