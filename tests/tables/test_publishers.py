"""The layouts that demographers start from, with made-up figures, and no options."""

import re

import pytest

import fertifit
from tests.tables.reading import (
    BASE,
    BIRTHS,
    GROUPS,
    PER_1000,
    WOMEN,
    across,
    doubts,
    labels,
    lines,
    rates_of,
    read,
    women_of,
)

THOUSANDS = [f"{(women + 123) / 1000:.3f}" for women in WOMEN]
PERSONS = [women + 123 for women in WOMEN]
WPP = "LocID,Location,VarID,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan,"
OF_WPP = "999,Estrel,2,Medium,2024,2024.5,{group},{age},5,"
HMD = "Estrel, {}\tLast modified: 12 Sep 2020;  Methods Protocol: v6 (2017)\n\n"
OF_HMD = "Year Age Female Male Total\n" + lines("2020 {group} {w} {women} 50000", w=PERSONS)
DEFINITION = "Age-specific fertility rate for the three years preceding the survey for age group"

OF_WOMEN = {
    "WPP": (
        WPP + "PopMale,PopFemale,PopTotal\n" + lines(OF_WPP + "{w},{w},50.246", w=THOUSANDS),
        None,
    ),
    "WPP, saved in persons": (
        WPP + "PopMale,PopFemale,PopTotal\n" + lines(OF_WPP + "{w},{w},50246", w=PERSONS),
        None,
    ),
    "wpp2019": (
        "country_code\tname\tage\t2020\n"
        + "999\tEstrel\t10-14\t..\n"
        + lines("999\tEstrel\t{group}\t{w}", w=THOUSANDS),
        None,
    ),
    "wpp2024": (
        '"","country_code","name","year","age","popM","popF","pop"\n'
        + lines('"{n}",999,"Estrel",2020,"{group}",{w},{w},50.246', w=THOUSANDS),
        None,
    ),
    "HMD population": (HMD.format("Population size (5-year)") + OF_HMD, "january_1"),
    "HMD exposure": (HMD.format("Exposure to risk (period 5x1)") + OF_HMD, None),
    "Eurostat": (
        "freq,unit,sex,age,geo\\TIME_PERIOD\t2019 \t2020 \n"
        + "".join(lines(f"A,NR,{sex},Y{{group}},XX\t: @C\t{{w}} bep", w=PERSONS) for sex in "FMT"),
        "january_1",
    ),
}
OF_FERTILITY = {
    "WPP": WPP
    + "ASFR,PASFR,Births\n"
    + lines(OF_WPP + "{per_1000}.000,1,{b}", b=[f"{n / 1000:.3f}" for n in BIRTHS]),
    "STATcompiler": across("Country,Survey", *(f"Age specific fertility rate: {g}" for g in GROUPS))
    + across("Estrel,2022 DHS", *PER_1000)
    + lines('Age specific fertility rate: {group},"' + DEFINITION + ' {group} per 1,000 women"'),
    "HFD triangles": "Estrel, Period fertility rates (Lexis triangles)\nYear Age Cohort ASFR\n"
    + "".join(
        f"2020 {first + n} {2020 - first - n - upper} {rate * (1.1 if upper else 0.9):.6f}\n"
        for first, _, rate in BASE
        for n in range(5)
        for upper in (0, 1)
    ),
}


@pytest.mark.parametrize(("text", "date"), OF_WOMEN.values(), ids=OF_WOMEN)
def test_women(text, date):
    answer = read(text)
    assert [women_of(schedule) for schedule in answer.schedules] == [PERSONS]
    assert (answer.reading.women_counted, doubts(answer)) == (date, set())


@pytest.mark.parametrize("name", ["WPP", "wpp2019", "wpp2024"])
def test_thousands_are_known_in_any_case_order_and_decimal_mark(name):
    rows = [re.split("[,\t]", line)[::-1] for line in OF_WOMEN[name][0].lower().splitlines()]
    text = "".join(";".join([*row, "x"]).replace(".", ",") + "\n" for row in rows).replace(
        ",,", ".."
    )
    assert women_of(read(text).schedules[0]) == PERSONS


@pytest.mark.parametrize("text", OF_FERTILITY.values(), ids=OF_FERTILITY)
def test_fertility(text):
    answer = read(text)
    (schedule,) = answer.schedules
    assert sum(width * rate for _, width, rate in rates_of(schedule)) == pytest.approx(1.77)
    assert (schedule.year >= 2020, doubts(answer)) == (True, set())


def test_the_demographic_yearbook():
    text = "10. Live births by age of mother and sex of child, and age-specific fertility rates\n"
    text += "Age of mother,Number,,,Rate\n,Total,Male,Female,\n"
    halves = [n // 2 for n in BIRTHS]
    for country, first in (("Estrel", "0 - 19"), ("Borvia2", "15 - 19")):
        text += f"{country},,,,\n2019 (C),,,,\nTotal,{sum(BIRTHS)},4224,4224,50.1\n"
        text += lines("{group},{births},{h},{h},{per_1000}", h=halves, group=[first, *GROUPS[1:]])
        text += "50 +,2,1,1,..\nUnknown,0,0,0,..\n"
    answer = read(text)
    assert [(s.year, rates_of(s)) for s in answer.schedules] == [(2019, BASE)] * 2
    assert (len(set(labels(answer))), doubts(answer)) == (2, set())


TOTALS = {
    "wpp2019": "country_code\tname\t2020-2025\t2025-2030\n1\tBorvia\t5\t4\n2\tEstrel\t1.5\t1.6\n",
    "wpp2024": "country_code,name,year,tfr\n"
    "1,Borvia,2022,5\n2,Estrel,2022,1.5\n2,Estrel,2027,1.6\n",
    "Eurostat": "freq,age,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n"
    "A,TOTAL,Estrel,2022,1.5,\nA,TOTAL,Estrel,2027,1.6,\n",
    "fields across": "year,2022,2027\nTFR,1.5,1.6\nmean_age,30,31\n",
    "variants across": "Total fertility\nvariant;2022;2027\nlow;1,5;1,6\nhigh;2;2\n",
}
BASE_RATES = ("country,age,rate\n" + lines("Estrel,{group},{rate}")).encode()


def assumed(text):
    women = "year,age,women\n" + "".join(lines(f"{y},{{group}},{{women}}") for y in (2022, 2027))
    return fertifit.project_births(women.encode(), base=BASE_RATES, assumptions=text.encode())


@pytest.mark.parametrize("text", TOTALS.values(), ids=TOTALS)
def test_assumed_totals(text):
    result = assumed(text)
    years = (result.scenarios[0] if result.scenarios else result).years
    assert [years[0].tfr, years[-1].tfr] == pytest.approx([1.5, 1.6])


@pytest.mark.parametrize(
    "text", [TOTALS["wpp2019"], TOTALS["wpp2024"], "country,year,tfr\nDorne,2022,5\n"]
)
def test_the_totals_of_other_countries_are_refused(text):
    with pytest.raises(fertifit.InputError, match=r"Drop it|drop that column"):
        assumed(text.replace("Estrel", "Dorne"))
