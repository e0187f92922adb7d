"""Advice must work: when a message names an option, that option mends the file."""

import re
from pathlib import Path

import pytest

import fertifit.read
from tests.tables import samples
from tests.tables.advice import options_named, remedies, try_reading
from tests.tables.imitations import IMITATIONS
from tests.tables.reading import (
    BASE,
    BIRTHS,
    GROUPS,
    PER_1000,
    RATES,
    WOMEN,
    blocks,
    lines,
    rates_of,
    women_of,
    workbook,
)

CASES = sorted((Path(__file__).parent / "cases").glob("*/*"))
FILES = {
    **{path.name: path.read_bytes() for path in CASES if path.name != "expected.json"},
    **samples.ONE,
    **{name: text for name, (text, _) in (samples.SEVERAL | IMITATIONS).items()},
}
# These ask for a second table, which no option can supply.
NEEDS_MORE_DATA = "`exposure=FILE`"


@pytest.mark.parametrize("name", FILES)
def test_following_a_message_makes_it_go_away(name):
    said = try_reading(FILES[name], {})
    unmended = [
        message
        for message in said.messages
        if options_named(message) and NEEDS_MORE_DATA not in message
        if not any(remedies(FILES[name], {}, message))
    ]
    assert unmended == []


def across(*cells):
    return ",".join(map(str, cells)) + "\n"


def sheet(name, figures):
    return [("age", name), *zip(GROUPS, figures, strict=True)]


PLAIN = "age,rate\n" + lines("{group},{rate}")
OPEN = PLAIN.replace("15-19", "under 20").replace("45-49", "45+")
HALVES = [n / 2 for n in BIRTHS]
# A file that is refused, misread or doubted, the options that it was read with, and the remedy.
MENDED = {
    "unit": (
        "age,rate\n" + lines("{group},{r}", r=[n / 10 for n in PER_1000]),
        {},
        {"unit": "per_100"},
    ),
    "percentages": (
        "age,rate\n" + lines("{group},{r}", r=[100 * n / sum(PER_1000) for n in PER_1000]),
        {},
        {"unit": "percent", "tfr": sum(PER_1000) / 200},
    ),
    "unit too high": ("age,rate\n" + lines("{group},{per_1000}00"), {}, {"unit": "per_100000"}),
    "per population": (
        "age,rate per 1000 population\n" + lines("{group},{per_1000}"),
        {},
        {"unit": "per_1000"},
    ),
    "values": ("age,x\n" + lines("{group},{per_1000}"), {}, {"values": "rates"}),
    "other events": ("Abortions\nage,value\n" + lines("{group},{rate}"), {}, {"values": "rates"}),
    "decimal mark": (
        "age;births;women\n" + lines("{group};{births};{w}", w=[f"{n / 1000:.3f}" for n in WOMEN]),
        {},
        {"decimal_mark": "comma"},
    ),
    "delimiter": ("age!rate\n" + lines("{group}!{rate}"), {}, {"delimiter": "!"}),
    "encoding": (
        ("région," + PLAIN.replace("\n", "\né,", 7)).encode("cp850"),
        {},
        {"encoding": "cp850"},
    ),
    "second table": (
        "age,deaths\n" + lines("{group},{births}") + "\n" + PLAIN.replace("rate", "asfr"),
        {},
        {"header_row": 10},
    ),
    "table below": (
        "age,births\n" + lines("{group},{births}") + "\n" + PLAIN,
        {},
        {"header_row": 10},
    ),
    "fathers": (
        "age of father,rate\n" + lines("{group},{rate}"),
        {},
        {"age_column": "age of father"},
    ),
    "two ages": (
        "age,age at marriage,rate\n"
        + lines(
            "{group},{m},{rate}", m=["15-19", "15-19", "20-24", "20-24", "25-29", "25-29", "25-29"]
        ),
        {},
        {"age_column": "age"},
    ),
    "width column": ("age,width,n,rate\n" + lines("{age},0,5,{rate}"), {}, {"width_column": "n"}),
    "width": ("age,rate\n" + lines("{age},{rate}"), {}, {"width": 5}),
    "rate column": ("age,share\n" + lines("{group},{rate}"), {}, {"rate_column": "share"}),
    "nameless columns": (
        lines("{group},{births},{women}"),
        {},
        {"births_column": "column 2", "exposure_column": "column 3"},
    ),
    "births that are rates": (
        "age,births\n" + lines("{group},{r}", r=[n / 10 for n in PER_1000]),
        {"unit": "per_100"},
        {"values": "rates"},
    ),
    "boys alone": (
        "age,boys,girls,women\n" + lines("{group},{births},{births},{women}"),
        {},
        {"births_column": "boys"},
    ),
    "header of two rows below": (
        "age,births\n"
        + lines("{group},{births}")
        + "\n,Rate,\nage,North,South\n"
        + lines("{group},{rate},{rate}"),
        {},
        {"header_row": 11},
    ),
    "oldest age": (OPEN, {"oldest_age": 54}, {"oldest_age": 49}),
    "youngest age": (OPEN, {"youngest_age": 10}, {"youngest_age": 15}),
    "date of women": (
        "age,births\n" + lines("{group},{births}"),
        {"exposure": "Women on 1 January\nage,women\n" + lines("{group},{women}")},
        {"exposure_date": "mid_year"},
    ),
    "rival children": (
        "age,births,women,CEB raw,CEB edited\n" + lines("{group},{births},{women},{n}000,{n}100"),
        {},
        {"children_ever_born_column": "CEB edited"},
    ),
    "dash": (PLAIN + "50-54,-\n", {}, {"dash": "missing"}),
    "year": ("age,women\n" + lines("{group},{women}"), {"as_population": True}, {"year": 2020}),
    "year column": (
        "code,age,women\n" + lines("2020,{group},{women}"),
        {"as_population": True},
        {"year_column": "code"},
    ),
    "sex in codes": (
        blocks("sex,age,population", "{label},{group},{women}", {"1": 1, "2": 2}),
        {},
        {"select": ["sex=1"]},
    ),
    "keys": (
        blocks(
            "region,kind,age,births,women",
            "x,{label},{group},{births},{women}",
            {"urban": 1, "rural": 2},
        ),
        {"key_columns": ["region"]},
        {"key_columns": ["region", "kind"]},
    ),
    "errors": (
        "age,rate,lower 95,spread\n" + lines("{group},{rate},0,0.00{n}"),
        {},
        {"standard_error_column": "spread"},
    ),
    "header too low": (
        across(*GROUPS) + across(*RATES) + "A note\n",
        {"header_row": 2},
        {"header_row": 1},
    ),
    "men": (
        "age,births,men and women\n" + lines("{group},{births},{women}"),
        {},
        {"exposure_column": "men and women"},
    ),
    "unused column": (
        "age,rate,North\n" + lines("{group},{rate}1,{rate}"),
        {},
        {"value_columns": ["North"]},
    ),
    "rates disagree": (
        "age,births,women,rate\n" + lines("{group},{births},{women},{r}", r=[2 * r for r in RATES]),
        {},
        {"ignore_columns": ["rate"]},
    ),
    "women in thousands": (
        "age,births,women\n" + lines("{group},{births},{w}", w=[n // 1000 for n in WOMEN]),
        {},
        {"exposure_multiplier": 1000},
    ),
    "months": (
        "month,age,births,women\n"
        + "".join(
            lines(f"{m},{{group}},{{b}},{{women}}", b=[n / 12 for n in BIRTHS])
            for m in range(1, 13)
        ),
        {},
        {"add_up": ["month"]},
    ),
    "sheet": (
        workbook(A=sheet("rate", [2 * r for r in RATES]), B=sheet("rate", RATES)),
        {},
        {"sheet": "B"},
    ),
    "sheet of women": (
        workbook(A=sheet("births", BIRTHS), B=sheet("women", WOMEN)),
        {},
        {"exposure_sheet": "B"},
    ),
    "choice of women": (
        "age,births\n" + lines("{group},{births}"),
        {
            "exposure": blocks(
                "status,age,women", "{label},{group},{women}", {"single": 1, "married": 2}
            )
        },
        {"exposure_select": ["status=single"]},
    ),
    "sum of women": (
        "age,births\n" + lines("{group},{births}"),
        {
            "exposure": blocks(
                "status,age,women", "{label},{group},{women}", {"single": 0.25, "married": 0.75}
            )
        },
        {"exposure_add_up": ["status"]},
    ),
    "total that is no sum": (
        blocks(
            "region,age,births,women",
            "{label},{group},{births},{women}",
            {"Total": 5, "North": 1, "South": 2},
        ),
        {"add_up": ["region"]},
        {"select": ["region=North", "region=South"]},
    ),
    "both definitions": (
        "Age reached in the year, or age at last birthday\n" + PLAIN,
        {},
        {"age_definition": "reached"},
    ),
}


@pytest.mark.parametrize(("content", "options", "remedy"), MENDED.values(), ids=MENDED)
def test_the_option_named_gives_the_right_schedule(content, options, remedy):
    before = try_reading(content, options).messages
    advice = [message for message in before if remedy.keys() <= set(options_named(message))]
    after = try_reading(content, options | remedy)
    assert advice, before
    assert not set(advice) & set(after.messages)
    assert after.answer, after.messages
    for schedule in after.answer.schedules:
        is_of_women = after.answer.holds == "women"
        assert women_of(schedule) == WOMEN if is_of_women else rates_of(schedule) == BASE


def test_every_option_that_the_reader_names_is_shown_to_mend_a_file():
    source = "".join(p.read_text("utf-8") for p in Path(fertifit.read.__path__[0]).rglob("*.py"))
    in_messages = re.sub(r'(?s)""".*?"""|# [^\n]*', "", source)
    # These change the schedule itself. tests/registers follows their advice.
    of_registers = {"absent", "suppressed_below"}
    mending = {name for *_, fix in MENDED.values() for name in fix}
    assert set(options_named(in_messages)) == mending | of_registers
