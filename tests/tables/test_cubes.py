"""PC-Axis and JSON-stat, by the features of their specifications."""

import json

import pytest

from tests.support.oversized import zipped
from tests.tables.reading import (
    BASE,
    BIRTHS,
    GROUPS,
    PER_1000,
    WOMEN,
    codes,
    labels,
    lines,
    rates_of,
    read,
    refusal,
)

AGES = ",".join(f'"{group}"' for group in GROUPS)
RATES = 'TITLE="Fertility rates";UNITS="per 1000 women";\n'
BY_AGE = f'STUB="age";\nVALUES("age")={AGES};\n'
DATA = f"DATA=\n{lines('{per_1000}')};"


def by(variable, values, row, keywords=""):
    listed = ",".join(f'"{value}"' for value in values)
    head = f'{BY_AGE}HEADING="{variable}";VALUES("{variable}")={listed};'
    return f"{head}{keywords}\nDATA=\n{lines(row)};"


def dataset(values=PER_1000, label="Fertility rates per 1000 women", **dimensions):
    dimensions = {"age": {"category": {"index": GROUPS}}} | dimensions
    sizes = [len(d["category"].get("index") or d["category"]["label"]) for d in dimensions.values()]
    cube = {"id": list(dimensions), "size": sizes, "dimension": dimensions, "value": values}
    return {"version": "2.0", "class": "dataset", "label": label, **cube}


def collection(*items):
    return {"version": "2.0", "class": "collection", "link": {"item": list(items)}}


@pytest.mark.parametrize(
    "text",
    [
        'Axis.Version="2013";my_key[en] ("a", "b") = YES;' + RATES + BY_AGE + DATA,
        RATES + BY_AGE.replace("STUB", "stub").replace("VALUES", "Values ") + DATA,
        RATES + BY_AGE.replace("STUB", "HEADING") + DATA,
        'LANGUAGE="en";' + RATES + BY_AGE.replace("VALUES", "VALUES[en]") + DATA,
        'NOTE="a; b = (c)";;CELLNOTE("*")="d";' + RATES + BY_AGE + DATA,
        RATES + BY_AGE.replace('"20-24"', '"20"\n"-24"') + DATA,
        RATES + BY_AGE + "DATA=" + lines("{per_1000};"),
        RATES + BY_AGE + DATA[:-1],
        RATES + BY_AGE + DATA + "\r\n\x1a",
        (RATES + BY_AGE + DATA).encode("utf-16"),
    ],
    ids=range(10),
)
def test_pc_axis_syntax(text):
    answer = read(text)
    assert (rates_of(answer.schedules[0]), answer.warnings) == (BASE, [])


@pytest.mark.parametrize(
    ("timeval", "times"),
    [
        ('TLIST(A1),"2020","2021"', ["2020", "2021"]),
        ('TLIST(A1, "2020-2021")', ["2020", "2021"]),
        ('TLIST(A1,"2021"-"2020")', ["2021", "2020"]),
        ('TLIST(Q1, "20204"-"20211")', ["2020Q4", "2021Q1"]),
        ('TLIST(M1, "202012"-"202101")', ["2020M12", "2021M01"]),
    ],
)
def test_times_without_values(timeval, times):
    head = f'{RATES}{BY_AGE}HEADING="time";TIMEVAL("time")={timeval};'
    answer = read(head + f"DATA={lines('{per_1000} {per_1000}')};", select=[f"time={times[0]}"])
    assert labels(answer) == times[:1]


@pytest.mark.parametrize(("symbol", "keywords"), [("-", ""), ("nil", 'DATASYMBOLNIL="nil";')])
def test_nil_is_zero_wherever_it_stands(symbol, keywords):
    answer = read(RATES + BY_AGE + keywords + DATA.replace("\n12\n", f'\n"{symbol}"\n'))
    assert rates_of(answer.schedules[0]) == [(15, 5, 0), *BASE[1:]]
    assert "dash_as_zero" not in codes(answer)


@pytest.mark.parametrize(
    ("symbol", "options"), [*(("." * n, {}) for n in range(1, 7)), ("-", {"dash": "missing"})]
)
def test_dots_are_missing(symbol, options):
    text = RATES + BY_AGE + 'DATASYMBOLNIL=".";' + DATA.replace("\n12\n", f'\n"{symbol}"\n')
    assert rates_of(read(text, **options).schedules[0]) == BASE[1:]


def test_a_sparse_file_leaves_out_zeros_and_repeats_nothing():
    head = RATES + BY_AGE + 'KEYS("age")=VALUES;DATA=\n'
    rows = lines('"{group}",{per_1000}').splitlines()
    assert rates_of(read(head + "\n".join(rows[-2::-1]) + ";").schedules[0])[-2:] == [
        BASE[-2],
        (45, 5, 0),
    ]
    assert "Row 8" in refusal(head + "\n".join([*rows, rows[0]]) + ";").detail
    assert "Row 1" in refusal(head + '"15",1;').detail


def test_a_last_figure_that_may_be_cut_is_refused():
    assert "cut short" in refusal(RATES + BY_AGE + DATA[:-2]).detail


@pytest.mark.parametrize(
    ("unit", "factor"),
    [
        *((unit, 1000) for unit in ("1 000 personer", "1,000", "x1000", "'000", "000s", "Tausend")),
        *((unit, 1000) for unit in ("Persons (1,000)", "tis. osob", "тыс. человек", "Thousand")),
        ("100 persons", 100),
        ("Millions", 10**6),
        ("1 000 000", 10**6),
        *((unit, 1) for unit in ("persons", "number (2000)", "antal", "1 January")),
    ],
)
def test_multipliers_in_units(unit, factor):
    text = f'TITLE="Women";UNITS="{unit}";{BY_AGE}DATA={lines("{women}")};'
    assert read(text).schedules[0].rows[0].exposure == WOMEN[0] * factor


@pytest.mark.parametrize(("multiplier", "factor"), [("Units", 1), ("Thousands", 1000), ("3", 1000)])
def test_a_multiplier_in_words(multiplier, factor):
    dimensions = {
        "age": {"category": {"index": GROUPS}},
        "m": {"category": {"index": ["Women"], "unit": {"Women": {"multiplier": multiplier}}}},
    }
    dataset = {"id": ["age", "m"], "size": [7, 1], "dimension": dimensions, "value": WOMEN}
    assert read(json.dumps(dataset)).schedules[0].rows[0].exposure == WOMEN[0] * factor


def test_a_scale_that_is_stated_twice_is_applied_once():
    keywords = 'UNITS="thousands";UNITS("contents","Births")="number";CONTVARIABLE="contents";'
    text = by("contents", ["Births", "Women (thousands)"], "{births} {women}", keywords)
    row = read(text).schedules[0].rows[0]
    assert (row.births, row.exposure) == (BIRTHS[0], WOMEN[0] * 1000)


def test_rates_with_a_unit_each():
    keywords = 'UNITS("Rate A")="per 1000 women";UNITS("Rate B")="per 100 women";'
    answer = read(by("contents", ["Rate A", "Rate B"], "{per_1000} {per_1000}e-1", keywords))
    assert [rates_of(schedule) for schedule in answer.schedules] == [BASE, BASE]


def test_a_note_on_rounding_is_no_multiplier():
    text = f'TITLE="Women";NOTE="Rounded to the nearest thousand";{BY_AGE}DATA={lines("{women}")};'
    assert read(text).schedules[0].rows[0].exposure == WOMEN[0]


@pytest.mark.parametrize(
    ("keywords", "definition"),
    [
        ('NOTE("age")="At the end of the year.";', "reached"),
        ('DESCRIPTION="Births by age reached in the year";', "reached"),
        ('VALUENOTEX("age","15-19")="Age at the end"\n" of#the year";', "reached"),
        ('NOTE[en]="Age at the end of the year.";', "reached"),
        ('NOTE("region")="Borders at the end of the year.";', "completed"),
    ],
)
def test_notes_that_define_age(keywords, definition):
    answer = read(RATES + by("region", ["North"], "{per_1000}", keywords))
    assert answer.schedules[0].age_definition == definition


def test_english_is_used_only_where_the_default_language_is_not_known():
    english = (
        f'STUB[en]="age";VALUES[en]("age")={AGES};HEADING[en]="contents";'
        'CONTVARIABLE[en]="contents";VALUES[en]("contents")="Live births","Women";'
    )
    foreign = by("imai", ["Inunngortut", "Arnat"], "{births} {women}", english)
    answer = read(foreign.replace('STUB="age"', 'STUB="ukiut"').replace('S("age', 'S("ukiut'))
    assert rates_of(answer.schedules[0]) == BASE
    assert "English" in answer.reading.summary

    english = english.replace('"Live births","Women"', '"North","South"').replace("CONTV", "X")
    known = RATES + by("region", ["Norr", "Söder"], "{per_1000} {per_1000}", english)
    assert labels(read(known)) == ["Norr", "Söder"]


@pytest.mark.parametrize(
    ("declared", "encoding", "name"),
    [
        ("windows-1250", "cp1250", "Győr"),
        ("1257", "cp1257", "Cēsis"),
        ("ISO-8859-2", "iso8859-2", "Šaľa"),
        ("iso-8859-1", "cp1252", "Ärø – Ü"),
        ("iso-8859-1", "utf-8", "Örebro"),
        ("ibm850", "cp850", "Isère"),
    ],
)
def test_the_declared_code_page(declared, encoding, name):
    text = f'CODEPAGE="{declared}";' + RATES + by("region", [name], "{per_1000}")
    answer = read(text.encode(encoding))
    assert (labels(answer), answer.warnings) == ([name], [])


@pytest.mark.parametrize(
    ("declared", "cause"),
    [("ISO-8859-2", "not plain text in ISO-8859-2"), ("win-central", "'win-central' is not known")],
)
def test_a_declared_code_page_that_is_wrong_is_named(declared, cause):
    text = f'CODEPAGE="{declared}";' + RATES + by("region", ["Šaľa"], "{per_1000}")
    error = refusal(text.encode("cp1250"))
    assert (cause in error.detail, error.pointers) == (True, ("/encoding",))
    assert labels(read(text.encode("cp1250"), encoding="cp1250")) == ["Šaľa"]


@pytest.mark.parametrize(
    "document",
    [
        collection(collection(dataset()), {"class": "dataset", "href": "other.json"}),
        {"class": "bundle", "births": dataset()},
        {"jsonrpc": "2.0", "result": dataset()},
        [dataset()],
        dataset([f"{rate}.000" for rate in PER_1000]),
        dataset(
            label="Fertility", m={"category": {"index": ["F"], "unit": {"F": {"multiplier": -3}}}}
        ),
    ],
    ids=["nested collection", "bundle", "envelope", "list", "strings", "multiplier of rates"],
)
def test_forms_of_json_stat(document):
    for content in (json.dumps(document), zipped({"a.json": json.dumps(document)})):
        answer = read(content)
        assert (rates_of(answer.schedules[0]), answer.warnings) == (BASE, [])


def test_several_datasets_are_like_sheets():
    text = json.dumps(collection(dataset(WOMEN, "Women"), dataset(BIRTHS, "Births")))
    answer = read(text, exposure_sheet="Women")
    assert (answer.reading.sheet, answer.reading.sheets) == ("Births", ["Women", "Births"])
    assert rates_of(answer.schedules[0]) == BASE


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        (collection({"class": "dataset", "href": "a.json"}), "only links"),
        ({"class": "dimension", "category": {"index": GROUPS}}, "no 'value'"),
        (dataset() | {"dimension": {"age": {"href": "age.json"}}}, "categories of 'age'"),
        (dataset(PER_1000[1:]), "cut short"),
        (dataset([*PER_1000, 1]), "more values"),
    ],
)
def test_json_stat_without_a_whole_table(document, cause):
    assert cause in refusal(json.dumps(document)).detail


def test_a_dash_in_the_status_stands_for_its_cell():
    document = dataset([*PER_1000[:-1], None]) | {"status": {"6": "-"}}
    assert rates_of(read(json.dumps(document)).schedules[0])[-1] == (45, 5, 0)


def px_web(content, ages, year="2020"):
    columns = [("age", "d"), ("year", "t"), (content, "c")]
    return json.dumps(
        {
            "columns": [{"code": text, "text": text, "type": kind} for text, kind in columns],
            "data": [{"key": [str(age), year], "values": ["900"]} for age in ages],
        }
    )


def test_px_web_codes_pass_for_ages_only_where_they_can_be():
    assert read(px_web("Births", range(15, 50))).schedules[0].rows[0].age == 15
    assert read(px_web("Women", range(100))).holds == "women"
    for text in (px_web("Births", range(1, 8)), px_web("Women", range(100), year="0")):
        assert "not ages" in refusal(text).detail


def test_a_declared_total_stands_for_parts_that_are_not_all_listed():
    places, figures = ["Allt", "North"], [n for women in WOMEN for n in (3 * women, women)]
    px = by("region", places, "{women}0 {women}", 'TITLE="Women";ELIMINATION("region")="Allt";')
    region = {"category": {"index": places, "child": {"Allt": ["North"]}}}
    for text, times in ((px, 10), (json.dumps(dataset(figures, "Women", region=region)), 3)):
        answer = read(text, add_up=["region"])
        assert answer.schedules[0].rows[0].exposure == times * WOMEN[0]
        assert "do not add up" in " ".join(warning.message for warning in answer.warnings)
    default = px.replace('="Allt";', '="North";')
    assert read(default, add_up=["region"]).schedules[0].rows[0].exposure == 11 * WOMEN[0]
