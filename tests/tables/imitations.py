"""The made-up schedule in the harder layouts of offices' tables, several of each kind.

Each entry is the text and the labels of its schedules. All rates are per 1,000.
"""

from tests.tables.reading import GROUPS, PER_1000, STARTS, lines

TITLE = "Live births per 1000 women\n"
YEARS = ["2020", "2021"]
PLACES = ["North", "South"]
BOTH = [f"{place}, {year}" for place in PLACES for year in YEARS]
BY_YEAR = [f"{place}, {year}" for year in YEARS for place in PLACES]


def row(*cells):
    """One line, from cells and lists of cells."""
    flat = [each for cell in cells for each in (cell if isinstance(cell, list) else [cell])]
    return ",".join(map(str, flat)) + "\n"


def rows(labels, *before):
    """The schedule in one row for each label."""
    return "".join(row(label, *before, PER_1000) for label in labels)


def each_age(template):
    return [template.format(a=age, b=age + 4, end=age + 5) for age in STARTS]


def blocks(heading, body):
    """A block for each age, with the age's rate for `{r}`."""
    return lines(heading + "\n" + body.replace("{r}", "{per_1000}"))


DOWN = lines("{group},{per_1000}")
DOWN_TWICE = lines("{group},{per_1000},{per_1000}")
HEADER = row("Year", GROUPS)
BROKEN = row("Year", "Under", GROUPS[1:-1], "45 and") + row("", "20", [""] * 5, "over")
SUBGROUPS = [PER_1000[0], "..", "..", *PER_1000[1:]]

OVER_SEVERAL_ROWS = {
    "both ends broken": (BROKEN + rows(YEARS), YEARS),
    "all broken after the dash": (
        row("Year", each_age("{a}-")) + row("", each_age("{b}")) + rows(YEARS),
        YEARS,
    ),
    "all broken after a word": (
        row("", each_age("{a} to")) + row("Year", each_age("{b}")) + rows(YEARS),
        YEARS,
    ),
    "first over last age": (
        row("From", STARTS) + row("To", each_age("{b}")) + rows(YEARS),
        YEARS,
    ),
    "German, on three rows": (
        row("Jahr", each_age("{a}")) + row("", ["bis unter"] * 7) + row("", each_age("{end}"))
        + rows(YEARS),
        YEARS,
    ),
    "Spanish, with the unit last": (
        row("", "Menos de", each_age("De {a} a")[1:])
        + row("Año", "20 años", each_age("{b} años")[1:])
        + rows(YEARS),
        YEARS,
    ),
    "ends start a row higher": (
        row("", "Under", [""] * 5, "45 years") + row("Year", "20 years", GROUPS[1:-1], "and over")
        + rows(YEARS),
        YEARS,
    ),
    "ends merged downwards": (
        row("Year", "Under 20", "Age of mother", [""] * 4, "45+") + row("", "", GROUPS[1:-1], "")
        + rows(YEARS),
        YEARS,
    ),
    "total and unknown broken too": (
        row("Year", "All", GROUPS, "Not") + row("", "ages", [""] * 7, "stated")
        + "".join(row(year, 55, PER_1000, 3) for year in YEARS),
        YEARS,
    ),
    "repeated on each page": (
        "".join(f"{place}\n{BROKEN}{rows(YEARS)}\n" for place in PLACES),
        BOTH,
    ),
    "years under each age": (
        row("Area", [cell for group in GROUPS for cell in (group, "")]) + row("", YEARS * 7)
        + "".join(row(place, [rate for rate in PER_1000 for _ in YEARS]) for place in PLACES),
        BOTH,
    ),
    "headings that start over the totals": (
        row("", "North", [""] * 7, "South", [""] * 7) + row("Year", ["All", *GROUPS] * 2)
        + row("", ["ages", *[""] * 7] * 2) + "".join(row(y, [55, *PER_1000] * 2) for y in YEARS),
        BY_YEAR,
    ),
    "each year with its own ages": (
        "2020,,2021,\nAge,Rate,Age,Rate\n" + lines("{group},{per_1000},{group},{per_1000}"),
        YEARS,
    ),
    "columns numbered": (HEADER + row([f"({n})" for n in range(1, 9)]) + rows(YEARS), YEARS),
    "columns lettered and numbered": (HEADER + row("A", [*range(1, 8)]) + rows(YEARS), YEARS),
    "columns numbered, ages down": ("Age,2020,2021\n1,2,3\n" + DOWN_TWICE, YEARS),
}  # fmt: skip

THREE = ["2019", *YEARS]
MARKS = [" 1", "1", "1)", " 2/", "a", " r", "*", "\\3", "^2", " [note 4]", "(1)", "²", " (revised)"]
MARKED_YEARS = {
    **{f"2020{m}, down": (HEADER + rows(["2019", f"2020{m}", "2021"]), THREE) for m in MARKS},
    **{
        f"2020{m}, across": (
            f",2019,2020{m},2021\n" + lines("{group}" + ",{per_1000}" * 3),
            THREE,
        )
        for m in MARKS
    },
    **{
        f"2020{m}, long": (
            "year,age,rate\n"
            + "".join(lines(y + ",{group},{per_1000}") for y in ("2019", f"2020{m}", "2021")),
            THREE,
        )
        for m in MARKS
    },
    "no header over the years": (row("", GROUPS) + rows(["2019", "2020", "2021 prov."]), THREE),
    "a year on two bases": (
        HEADER + rows(["2020", "2021", "2021 (new base)"]),
        [*YEARS, "new base, 2021"],
    ),
    "marks on the ages": (
        row("Year", "Under 20 1/", "20-24*", "25-29\\2", GROUPS[3:-2], "40-443", "45 and over4")
        + rows(YEARS),
        YEARS,
    ),
}  # fmt: skip

CODES = {
    "code before label": ("AGE,Age,rate\n" + lines("A{age},{age} - {last},{per_1000}"), [None]),
    "code after label": ("Age,AGE_CD,rate\n" + lines("{group} years,Y{age},{per_1000}"), [None]),
    "numbered": ("Age code,Age,rate\n" + lines("{n},{group},{per_1000}"), [None]),
    "run together": ("AGE,Age,rate\n" + lines("{age}{last},{group},{per_1000}"), [None]),
    "in one cell": ("Age,rate\n" + lines("0{n} {group} years,{per_1000}"), [None]),
    "numbered in one cell": ("Age,rate\n" + lines("{n}. {group},{per_1000}"), [None]),
    "codes alone": ("Age,rate\n" + lines("A{age},{per_1000}"), [None]),
    "codes over labels": (row("TIME", each_age("A{a}")) + HEADER + rows(YEARS), YEARS),
    "codes under labels": (HEADER + row("year", each_age("Y{a}T{b}")) + rows(YEARS), YEARS),
}

SUB_GROUPS = {
    "under the group": (
        row("Year", "15-19", "", "", GROUPS[1:]) + row("", "Total", "15-17", "18-19", [""] * 6)
        + "".join(row(year, SUBGROUPS) for year in YEARS),
        YEARS,
    ),
    "the group a row above the rest": (
        row("", "15-19", [""] * 8) + row("Year", "Total", "15-17", "18-19", GROUPS[1:])
        + "".join(row(year, SUBGROUPS) for year in YEARS),
        YEARS,
    ),
    "of which": (
        row("Year", "15-19", "of which", GROUPS[1:]) + row("", "", "15-17", [""] * 6)
        + "".join(row(year, PER_1000[0], 5, PER_1000[1:]) for year in YEARS),
        YEARS,
    ),
    "of which, down": (
        "Age,rate\n" + DOWN.replace("20-24", "of which 15-17,5\n20-24"),
        [None],
    ),
    "indented into a second column": (
        "Age,,rate\n" + lines("{group},,{per_1000}").replace("20-24", ",15-17,5\n20-24"),
        [None],
    ),
}  # fmt: skip

AGES_AS_HEADINGS = {
    "over years": ("Year,North,South\n" + blocks("{group}", "2020,{r},{r}\n2021,{r},{r}"), BY_YEAR),
    "over places": (
        "Area,2020,2021\n" + blocks("Mothers aged {group}", "North,{r},{r}\nSouth,{r},{r}"),
        BOTH,
    ),
    "after all ages": (
        "Year,Rate\nAll ages\n2020,55\n2021,54\n" + blocks("{group} years", "2020,{r}\n2021,{r}")
        + "Source: the register\n",
        YEARS,
    ),
    "in a column of their own": (
        "Age,Year,Rate\n" + blocks("{group},,", ",2020,{r}\n,2021,{r}"),
        YEARS,
    ),
    "centred over the figures": (
        "Year,North,South\n" + blocks(",{age} to {last} years,", "2020,{r},{r}\n2021,{r},{r}"),
        BY_YEAR,
    ),
    "as titles of tables": (blocks("Age {group}", "Year,Rate\n2020,{r}\n2021,{r}\n"), YEARS),
    "within places": (
        "Year,Rate\n" + "".join(f"{p}\n" + blocks("{group}", "2020,{r}\n2021,{r}") for p in PLACES),
        BOTH,
    ),
    "with their totals": (
        "Age and area,Rate\n" + blocks("{group},{per_1000}", "North,{r}\nSouth,{r}"),
        ["Total", *PLACES],
    ),
}  # fmt: skip

BLOCKS = {
    "under totals": (
        "Age,Rate\n" + "".join(f"Total {place},55\n{DOWN}" for place in PLACES),
        ["Total North", "Total South"],
    ),
    "under names with figures": (
        "Age,Rate\n" + "".join(f"{place},55\n{DOWN}" for place in ["Total", *PLACES]),
        ["Total", *PLACES],
    ),
    "over totals": (
        "Age,Rate\n" + "".join(f"{DOWN}Total {place},55\n" for place in PLACES),
        ["Total North", "Total South"],
    ),
    "a heading, then a total": (
        "Age,Rate\n" + "".join(f"{place}\nAll ages,55\n{DOWN}" for place in PLACES),
        PLACES,
    ),
    "a heading, and a total last": (
        "Age,Rate\n" + "".join(f"{place}:\n{DOWN}Total,55\n" for place in PLACES),
        PLACES,
    ),
    "nested": (
        "Age,Rate\n" + "".join(f"{p}\n" + "".join(f"{y}\n{DOWN}" for y in YEARS) for p in PLACES),
        BOTH,
    ),
    "nested, with totals": (
        "Age,Rate\n"
        + "".join(f"{p}\n" + "".join(f"{y},55\n{DOWN}" for y in YEARS) for p in PLACES),
        BOTH,
    ),
    "titles of two lines": (
        "".join(f"{place}\nAll mothers\nAge,Rate\n{DOWN}Source: register\n\n" for place in PLACES),
        PLACES,
    ),
    "ages across": (HEADER + "".join(f"{p}\\1:\n{rows(YEARS)}" for p in PLACES), BOTH),
    "ages across, years over the figures": (
        row("Area", GROUPS) + "".join(f",{year}\n{rows(PLACES)}" for year in YEARS),
        BY_YEAR,
    ),
    "ages across, years with codes": (
        row("", GROUPS) + "".join(f"{p}\n" + rows(["2020 (C)", "2021 (+U)"]) for p in PLACES),
        BOTH,
    ),
    "ages across, under rows with figures": (
        row("Area", GROUPS) + rows(["North", "Urban", "Rural", "South", "Urban", "Rural"]),
        [f"{part}, {p}" if part else p for p in PLACES for part in ("", "Urban", "Rural")],
    ),
    "ages across, named in the header's corner": (
        "".join(row(place, GROUPS) + rows(YEARS) for place in PLACES),
        BOTH,
    ),
    "named in the header's corner": (
        "".join(f"{place},2020,2021\n{DOWN_TWICE}" for place in PLACES),
        BOTH,
    ),
}  # fmt: skip

SPELLINGS = {
    **{
        template: (row("year", each_age(template)) + rows(YEARS), YEARS)
        for template in ("asfr_{a}{b}", "f{a}{b}", "{a}{b}", "Age {a}{b}", "r.{a}{b}_all")
    },
    "signs lost from the open groups": (
        row("year", "mother_s_age_20", each_age("mother_s_age_{a}_{b}")[1:-1], "mother_s_age_45_")
        + rows(YEARS),
        YEARS,
    ),
    "signs lost, down": ("age,rate\n" + DOWN.replace("15-19", "19").replace("45-49", "45"), [None]),
    **{
        young: (row("year", young, each_age(group)[1:-1], old) + rows(YEARS), YEARS)
        for young, group, old in [
            ("19歳以下", "{a}～{b}歳", "45歳以上"),
            ("20歳未満", "{a}～{b}歳", "45歳以上"),
            ("未滿20歲", "{a}～{b}歲", "45歲以上"),
            ("20세 미만", "{a}~{b}세", "45세 이상"),
        ]
    },
    "run together, down": ("agegrp,rate\n" + lines("{age}{last},{per_1000}"), [None]),
    "run together, open": (
        row("year", "b_0019", each_age("b_{a}{b}")[1:-1], "b_4599") + rows(YEARS),
        YEARS,
    ),
    "years that look run together": (
        "age,rate_2024,rate_2025\n" + DOWN_TWICE,
        ["2024", "2025"],
    ),
    "spaces in labels": (
        "age,rate last 12 months,area\n" + lines("{age} to {last} years,{per_1000},New North"),
        ["New North"],
    ),
    "spaced letter by letter": (
        "age,rate\n" + lines("{s},{per_1000}", s=[" ".join(group) for group in GROUPS]),
        [None],
    ),
    **{
        f"figures as {form}": ("age,rate\n" + DOWN.replace(",13\n", f",{form}\n"), [None])
        for form in ("[13]", "(13)", "[ 13 ]", "( 13.0 )", "{13}", "[13]*")
    },
}  # fmt: skip

TALLIES = {
    "serial numbers": (
        row("Sl. No.", "State", GROUPS) + rows(["1,North", "2,South"]),
        PLACES,
    ),
    "row numbers beside periods": (
        row("#", "Period", GROUPS) + rows(["7,1950-1955", "8,1955-1960"]),
        ["1950-1955", "1955-1960"],
    ),
    "a total in an unknown language": (
        row("Metai", "Iš viso", GROUPS)
        + "".join(
            f"{place}\n" + rows(YEARS[:1], total) + rows(YEARS[1:], total + 1)
            for place, total in zip(PLACES, (354, 356), strict=True)
        ),
        BOTH,
    ),
    "total fertility first": (
        row("Year", "TFR", "GFR", GROUPS)
        + "".join(f"{p}\n" + rows(YEARS, 1770 + n, 55 + n) for n, p in enumerate(PLACES)),
        BOTH,
    ),
    "notes that speak of ages": (
        row("Area", GROUPS, "Particulars")
        + row("North", PER_1000, "Women aged 15-19 include those younger")
        + row("South", PER_1000, "Women aged 45-49 include those older"),
        PLACES,
    ),
}  # fmt: skip

KINDS = {
    "several rows": OVER_SEVERAL_ROWS, "marks": MARKED_YEARS, "codes": CODES,
    "sub-groups": SUB_GROUPS, "ages as headings": AGES_AS_HEADINGS, "blocks": BLOCKS,
    "spelling": SPELLINGS, "tallies": TALLIES,
}  # fmt: skip
IMITATIONS = {
    f"{kind}: {name}": (TITLE + text, labels)
    for kind, cases in KINDS.items()
    for name, (text, labels) in cases.items()
}
