"""What the reader takes a register's absent rows, marks, totals, stocks and boundaries for."""

import pandas as pd
import pytest

import fertifit
from tests.registers.helpers import codes
from tests.tables.reading import BIRTHS, GROUPS, WOMEN, lines, read

OF_WOMEN = "age,women\n" + lines("{group},1000")
OF_BIRTHS = "age,births\n" + lines("{group},{births}")


def table(*births, prefix=""):
    """Births and women; None leaves the row out."""
    rows = zip(GROUPS, births, strict=True)
    return "".join(f"{prefix}{group},{n},1000\n" for group, n in rows if n is not None)


def births_of(schedule):
    """A pair for a range."""
    return [
        r.births if r.births is not None else (r.births_lower, r.births_upper)
        for r in schedule.rows
    ]


def last_of(*births, below="", **options):
    return births_of(read("age,births,women\n" + table(*births) + below, **options).schedules[0])[
        -1
    ]


@pytest.mark.parametrize(
    ("cell", "ends"),
    [
        *((cell, (1, 9)) for cell in ("1-9", "1–9", "1 to 9", "9-Jan", "01-Sep", "1/9/2026")),
        *((cell, (0, 9)) for cell in ("<10", "≤9", "Suppressed", "x", "*", "[c]", "confidential")),
        ("<5", (0, 4)),
    ],
)
def test_a_hidden_count_is_a_range(cell, ends):
    assert last_of(12, 48, 101, 118, 61, 13, cell) == ends


def test_a_hidden_count_is_not_zero_where_zeros_are_shown():
    assert (
        last_of(0, 48, 101, 118, 61, 13, "<10") == last_of("-", 48, 101, 118, 61, 13, "x") == (1, 9)
    )


@pytest.mark.parametrize(
    ("note", "most"),
    [
        ("Counts of fewer than five are suppressed.", 4),
        ("Figures from 1 to 2 are withheld for confidentiality.", 2),
        ("Counts of 5 or fewer are suppressed.", 5),
        ("Rates for mothers under 15 years are suppressed.", 9),
    ],
)
def test_a_footnote_gives_the_threshold(note, most):
    assert last_of(12, 48, 101, 118, 61, 13, "x", below=f"\n{note}\n") == (0, most)


def test_a_blank_is_hidden_only_if_the_table_or_the_caller_says_so():
    assert last_of(12, 48, 101, 118, 61, 13, "..") == 13
    assert last_of(12, 48, 101, 118, 61, 13, "..", suppressed_below=3) == (0, 2)
    assert last_of(10, 14, 17, 19, 12, 10, "") == (0, 9)


@pytest.mark.parametrize(
    ("first", "options", "last"),
    [
        (1, {}, 0),
        (12, {}, (0, 9)),
        (0, {}, 13),
        (1, {"absent": "missing"}, 13),
        (12, {"absent": "zero"}, 0),
        (0, {"absent": "suppressed", "suppressed_below": 5}, (1, 4)),
        (1, {"select": ["age=15..44"]}, 13),
    ],
)
def test_what_an_absent_row_stands_for(first, options, last):
    births = "age,births\n" + table(first, 48, 101, 118, 61, 13, None).replace(",1000", "")
    assert births_of(read(births, OF_WOMEN, **options).schedules[0])[-1] == last


def test_a_table_that_stops_amid_many_births_gets_no_further_rows():
    births = OF_BIRTHS.replace(f"45-49,{BIRTHS[-1]}\n", "")
    assert len(read(births, OF_WOMEN).schedules[0].rows) == 6


def test_suppressed_rows_need_a_threshold():
    with pytest.raises(fertifit.InputError, match="suppressed_below"):
        last_of(1, 48, 101, 118, 61, 13, None, absent="suppressed")


def test_a_sum_with_hidden_or_absent_parts_is_a_range():
    text = "county,age,births,women\n" + table(10, 48, 101, 118, 61, 13, 11, prefix="A,")
    text += table("Suppressed", 20, 31, 35, 19, None, None, prefix="B,")
    text += table("Suppressed", 11, 15, 17, 10, 12, None, prefix="C,")
    (whole,) = read(text, add_up=["county"]).schedules
    assert births_of(whole) == [(10, 28), 79, 147, 170, 90, (25, 34), (11, 29)]
    assert [row.exposure for row in whole.rows] == [3000] * 7


def test_cdc_wonders_absent_rows_are_suppressed(real_data):
    file = real_data / "published" / "cdc_wonder_natality_states_2003_2006.txt"
    options = {"select": "year=2003", "ignore_columns": ["Female Population", "Fertility Rate"]}
    states = fertifit.read_table(file, **options).to_frame()
    listed = states[states.age == 45].births
    (whole,) = fertifit.read_table(file, add_up="State", **options).schedules
    ends = next((row.births_lower, row.births_upper) for row in whole.rows if row.age == 45)
    assert ends == (listed.sum(), listed.sum() + 9 * (51 - len(listed)))
    assert len(listed) < 51


@pytest.mark.parametrize(
    ("more", "options", "unknown"),
    [
        ("Not stated,500\n", {}, 500),
        (f"Total,{sum(BIRTHS) + 700}\n", {}, 700),
        (f"Unknown,500\nAll ages,{sum(BIRTHS) + 700}\n", {}, 700),
        (f"Total,{sum(BIRTHS)}\n", {}, None),
        (",500\n", {}, 500),
        (f",{sum(BIRTHS)}\n", {}, None),
        ("Not stated,500\n", {"multiplier": 10}, 5000),
        ("Not stated,500\n", {"select": ["age=15..24"]}, 500 * sum(BIRTHS[:2]) / sum(BIRTHS)),
    ],
)
def test_births_without_an_age(more, options, unknown):
    answer = read(OF_BIRTHS + more, **options)
    assert answer.schedules[0].births_age_unknown == pytest.approx(unknown)
    assert "total_disagrees" not in codes(answer)


def test_unknown_ages_across_are_added_up_with_their_areas():
    rows = (f"{area},{','.join(map(str, BIRTHS))},{n}\n" for area, n in (("A", 40), ("B", 2)))
    text = f"Births\narea,{','.join(GROUPS)},Not stated\n" + "".join(rows)
    assert [each.births_age_unknown for each in read(text).schedules] == [40, 2]
    assert read(text, add_up=["area"]).schedules[0].births_age_unknown == 42


def test_an_area_that_has_only_a_row_of_its_total_keeps_its_women():
    births = "town,age,births\n" + lines("A,{group},{births}") + "B,All ages,300\n"
    women = "town,age,women\n" + lines("A,{group},{women}") + lines("B,{group},1000")
    _, town = read(births, women).schedules
    assert (town.label, town.births_age_unknown) == ("B", 300)
    assert [(row.births, row.exposure) for row in town.rows] == [(0, 1000)] * 7


BARE = "town,age,births\n" + lines("A,{group},{births}") + "B,All ages,300\n"
OF_TOWNS = "town,age,women\n" + lines("A,{group},{women}") + lines("B,{group},1000")


def test_a_total_alone_adds_to_the_births_of_a_sum():
    (whole,) = read(BARE, OF_TOWNS, add_up=["town"], exposure_add_up=["town"]).schedules
    assert (births_of(whole), whole.births_age_unknown) == (BIRTHS, 300)


def test_a_total_alone_is_not_put_into_some_of_the_ages():
    assert [each.label for each in read(BARE, OF_TOWNS, select=["age=15..29"]).schedules] == ["A"]


def test_a_total_alone_may_stand_in_a_column():
    text = f"Births\ntown,{','.join(GROUPS)},Total\nA,{','.join(map(str, BIRTHS))},{sum(BIRTHS)}\n"
    text += "B" + "," * 8 + f"300\nC,{','.join(map(str, BIRTHS))},{sum(BIRTHS)}\n"
    women = OF_TOWNS + lines("C,{group},{women}")
    assert [each.births_age_unknown for each in read(text, women).schedules] == [None, 300, None]


def test_a_sum_of_ranges_keeps_them_beside_its_unknown_ages():
    text = "status,age,births\n" + lines("married,{group},{births}") + "married,Unknown,40\n"
    (whole,) = read(text + lines("single,{group},1-4"), OF_WOMEN, add_up=["status"]).schedules
    assert (births_of(whole), whole.births_age_unknown) == ([(n + 1, n + 4) for n in BIRTHS], 40)


def test_a_total_is_beyond_its_ages_only_by_what_their_ranges_cannot_hold():
    text = (
        OF_BIRTHS.replace(f"45-49,{BIRTHS[-1]}", "45-49,1-9") + f"Total,{sum(BIRTHS[:-1]) + 509}\n"
    )
    assert read(text).schedules[0].births_age_unknown == 500
    assert read(text.replace("1-9", "x")).schedules[0].births_age_unknown is None


@pytest.mark.parametrize("cell", [None, "x"])
def test_a_large_count_that_a_part_lacks_makes_the_sum_missing(cell):
    text = "county,age,births,women\n" + table(10, 48, 101, 118, 61, 13, 11, prefix="A,")
    text += table(10, 48, cell, 118, 61, 13, 11, prefix="B,")
    answer = read(text, add_up=["county"])
    assert 25 not in [row.age for row in answer.schedules[0].rows]
    assert (answer.reading.figures.unaccounted, "figures_missing" in codes(answer)) == (0, True)


def test_births_that_are_merged_without_their_women_are_named():
    births = "town,age,births\n" + lines("A,{group},{births}") + lines("C,{group},{births}")
    found = fertifit.read_table(births.encode(), exposure=OF_TOWNS.encode(), recode={"C": "A"})
    assert "births_without_women" in codes(found)


def stocks(header, first, second):
    return header + lines(first + ",{group},1000") + lines(second + ",{group},1200")


@pytest.mark.parametrize(
    ("women", "options", "exposure"),
    [
        (stocks("date,age,women\n", "31.12.2022", "31.12.2023"), {}, 1100),
        (stocks("date,age,women\n", "2023-01-01", "2024-01-01"), {}, 1100),
        (stocks("year,age,women\n", "2023-01-01", "2024-01-01"), {}, 1000),
        (stocks("Population on 1 January\nyear,age,women\n", "2023", "2024"), {}, 1100),
        (
            stocks("Mean population by age on 31 December\nyear,age,women\n", "2022", "2023"),
            {},
            1200,
        ),
        (stocks("Women, boundaries of 1 January 2024\nyear,age,women\n", "2023", "2024"), {}, 1000),
        (stocks("Women, 1 January to 31 December\nyear,age,women\n", "2023", "2024"), {}, 1000),
        (stocks("year,age,women\n", "2022", "2023"), {"exposure_date": "december_31"}, 1100),
        (
            stocks("date,age,women\n", "31.12.2022", "31.12.2023"),
            {"exposure_date": "mid_year"},
            1200,
        ),
    ],
)
def test_the_date_of_the_women(women, options, exposure):
    (schedule,) = read("year,age,births\n" + lines("2023,{group},50"), women, **options).schedules
    assert [row.exposure for row in schedule.rows] == [exposure] * 7


def test_stocks_beside_the_births_do_not_depend_on_the_selection():
    text = "year,age,births,women on 1 January\n" + lines("2023,{group},50,1000")
    text += lines("2024,{group},50,1200")
    assert read(text, select=["year=2023"]).schedules[0] == read(text).schedules[0]
    assert read(text).schedules[0].rows[3].exposure == 1100


def test_swedens_stocks_give_its_published_exposure(real_data):
    folder = real_data / "tidy"
    counts = pd.read_csv(folder / "sweden_counties.csv").query("year > 2010")
    women = pd.read_csv(folder / "sweden_counties_women_dec31.csv").query("year >= 2010")
    births = counts.drop(columns="exposure")
    found = fertifit.read_table(
        births, exposure=women, exposure_date="december_31", age_definition="reached"
    )
    assert found.to_frame().exposure.tolist() == counts.exposure.tolist()


def test_a_projection_takes_the_date_that_its_file_states():
    base = ("age,rate\n" + lines("{group},0.05")).encode()
    dated = stocks("date,age,women\n", "31.12.2023", "31.12.2024").encode()
    (year,) = fertifit.project_births(dated, base=base).years
    assert (year.year, year.births) == (2024, pytest.approx(7 * 1100 * 0.05))
    assert len(fertifit.project_births(dated, base=base, population_date="mid_year").years) == 2


AREAS = "code,area,age,births,women\n" + "".join(
    lines(f"{code},{area},{{group}},{{births}},{{women}}")
    for code, area in enumerate(("Ash", "Elm", "Oak"), 101)
)


def recoded(lookup, text=AREAS, **options):
    found = fertifit.read_table(text.encode(), recode=lookup.encode(), **options).schedules
    return {
        each.label: (each.rows[2].births / BIRTHS[2], each.rows[2].exposure / WOMEN[2])
        for each in found
    }


@pytest.mark.parametrize(
    ("rows", "severity", "said"),
    [
        ("Ash,Elm\nYew,Larch", "note", "'Ash to Elm'"),
        ("Ash,Elm\nOak town,Elm", "warning", "Did you mean 'Oak'?"),
        ("Ash,Oaks", "warning", "Did you mean 'Oak'?"),
        ("110,102", "warning", "no area '110'"),
    ],
)
def test_an_area_that_recode_may_have_misspelt_is_named(rows, severity, said):
    found = fertifit.read_table(AREAS.encode(), recode=f"from,to\n{rows}\n".encode())
    (notice,) = (each for each in found.warnings if each.code == "areas_recoded")
    assert (notice.severity, said in notice.message) == (severity, True)


@pytest.mark.parametrize(
    ("lookup", "sizes"),
    [
        ("from,to\nash,ELM\n", {"ELM": 2, "Oak": 1}),
        ("from;to\n101;200\n0102;200\n", {"200": 2, "103": 1}),
        ("from,to,share\nAsh,Elm,0.25\nAsh,Oak,0.75\n", {"Elm": 1.25, "Oak": 1.75}),
        (
            "From;To;Share\nAsh;Ash;62,5\nAsh;Yew;37,5\n",
            {"Ash": 0.625, "Yew": 0.375, "Elm": 1, "Oak": 1},
        ),
    ],
)
def test_recode_merges_and_splits_births_and_women_alike(lookup, sizes):
    assert recoded(lookup) == {name: (size, size) for name, size in sizes.items()}


def test_the_new_areas_are_those_that_are_selected_and_added_up():
    lookup = "from,to\nAsh,Yew\nElm,Yew\n"
    assert recoded(lookup, select="area=Yew") == {"Yew": (2, 2)}
    assert recoded(lookup, add_up="area") == {None: (3, 3)}


def test_an_area_that_is_listed_without_figures_adds_nothing():
    text = AREAS + lines("104,Yew,{group},..,..")
    assert recoded("from,to\nYew,Oak\n", text)["Oak"] == (1, 1)


@pytest.mark.parametrize(
    ("lookup", "text", "words"),
    [
        ("from,to\nAsh,Elm\nAsh,Oak\n", AREAS, "do not add up to 1"),
        ("from,to,share\nAsh,Elm,0.4\n", AREAS, "any part that stays"),
        ("from,to\nAsh,\n", AREAS, "every row"),
        ("old,new\nAsh,Elm\n", AREAS, "no column 'from'"),
        ("from,to\nFir,Yew\n", AREAS, "No area of the table"),
        (
            "from,to\nA,B\n",
            "area,age,rate\n" + lines("A,{group},{rate}") + lines("B,{group},{rate}"),
            "by their rates",
        ),
    ],
)
def test_a_lookup_that_cannot_be_followed_is_refused(lookup, text, words):
    with pytest.raises(fertifit.InputError, match=words) as refusal:
        recoded(lookup, text)
    assert refusal.value.pointers == ("/recode",)


@pytest.mark.parametrize("blank", ["{group},,{women}", "{group},,", "{group},..,.."])
def test_a_blank_year_of_a_file_comes_back_estimated_in_its_place(blank):
    years = (
        lines(f"{y}," + (blank if y == 2021 else "{group},{births},{women}"))
        for y in range(2019, 2024)
    )
    content = ("year,age,births,women\n" + "".join(years)).encode()
    results = fertifit.smooth(content).results
    assert [each.year for each in results] == list(range(2019, 2024))
    assert results[2].indicators[0].value == pytest.approx(1.77, abs=0.01)
    assert len(fertifit.fit_batch(content).results) == 4
