"""Headers whose figures would pass for one year's births, its women or their rates."""

import pytest

from tests.tables.reading import BASE, BIRTHS, WOMEN, codes, lines, rates_of, read, refusal

COUNTS = lines("{group};{births};{women}")
GIRLS = [births // 2 for births in BIRTHS]
BOYS = [births - girls for births, girls in zip(BIRTHS, GIRLS, strict=True)]


def counts_of(answer):
    (schedule,) = answer.schedules
    return [row.births for row in schedule.rows], [row.exposure for row in schedule.rows]


@pytest.mark.parametrize(
    "header", ["Population (both sexes)", "Male population", "Población ambos sexos"]
)
def test_men_are_not_taken_for_women(header):
    text = f"Age;Births;{header}\n{COUNTS}"
    assert refusal(text).pointers == ("/exposure_column",)
    assert counts_of(read(text, exposure_column=header)) == (BIRTHS, WOMEN)
    apart = "Age;Births\n" + lines("{group};{births}"), f"Age;{header}\n" + lines("{group};{women}")
    assert "women_not_identified" in codes(read(*apart))


@pytest.mark.parametrize(
    "header",
    [
        "Population total;Population male;Population female",
        "Bevölkerung;Bevölkerung männlich;Bevölkerung weiblich",
        "Population totale;Population masculine;Population féminine",
    ],
)
def test_the_women_are_taken_from_a_population_by_sex(header):
    answer = read(f"Age;Births;{header}\n" + lines("{group};{births};9{women};8{women};{women}"))
    assert counts_of(answer) == (BIRTHS, WOMEN)
    assert codes(answer) == {"columns_unused"}


@pytest.mark.parametrize(
    "sexes", ["Boys;Girls", "Male births;Female births", "Garçons;Filles", "Pojkar;Flickor"]
)
def test_boys_and_girls_make_one_schedule(sexes):
    parts = {"boys": BOYS, "girls": GIRLS}
    added = read(f"Age;{sexes};Women\n" + lines("{group};{boys};{girls};{women}", **parts))
    body = lines("{group};{boys};{girls};{births};{women}", **parts)
    total = read(f"Age;{sexes};Total births;Women\n{body}")
    assert counts_of(added) == counts_of(total) == (BIRTHS, WOMEN)
    assert (codes(added), codes(total)) == ({"births_added"}, {"columns_unused"})


def test_a_sum_of_the_sexes_with_a_missing_part_is_missing():
    body = lines("{group};{boys};{girls};{women}", boys=BOYS, girls=[*GIRLS[:-1], ".."])
    answer = read(f"Age;Boys;Girls;Women\n{body}")
    assert counts_of(answer)[0] == BIRTHS[:-1]
    assert "figures_missing" in codes(answer)


@pytest.mark.parametrize("other", ["Pregnancy rate", "Taux d'avortement", "Tasa de aborto"])
def test_other_events_are_not_fertility(other):
    answer = read(f"Age;{other};Birth rate\n" + lines("{group};{rate}1;{rate}"))
    assert [rates_of(schedule) for schedule in answer.schedules] == [BASE]
    assert other in answer.warnings[0].message


@pytest.mark.parametrize(
    ("header", "warns"),
    [
        ("Births 2020-2022;Women 2021", True),
        ("Geburten 2018 bis 2022;Frauen", True),
        ("Births 2020–22;Women", True),
        ("Births 2020-21;Women", False),
        ("Births 2020-2022;Woman-years", False),
        ("Mean births 2020-2022;Women", False),
    ],
)
def test_births_of_several_years(header, warns):
    assert ("births_of_several_years" in codes(read(f"Age;{header}\n{COUNTS}"))) == warns


@pytest.mark.parametrize(
    "header",
    [
        "Leeftijd moeder (op 31 december)",
        "Age of mother at the end of the year",
        "Alter der Mutter am Jahresende",
        "Alter am 31.12.",
        "Mors alder ved utgangen av året",
        "Äidin ikä vuoden lopussa",
        "Âge de la mère au 31 décembre",
    ],
)
def test_age_at_the_end_of_the_year_is_age_reached(header):
    assert read(f"{header};Births;Women\n{COUNTS}").reading.age_definition == "reached"


@pytest.mark.parametrize(
    "mark", ["('000)", "’000", "(000s)", "000s", "(thousands)", "x 1 000", "×1000", "(1,000)"]
)
def test_women_in_thousands(mark):
    body = lines("{group};{births};{few}", few=[women / 1000 for women in WOMEN])
    assert counts_of(read(f"Age;Births;Women {mark}\n{body}")) == (BIRTHS, WOMEN)
