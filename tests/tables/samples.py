"""One made-up schedule, laid out as offices, programs and people lay it out."""

from tests.tables.reading import BIRTHS, GROUPS, PER_1000, RATES, STARTS, WOMEN, lines, workbook


def across(values, mark=","):
    return mark.join(map(str, values))


ONE = {
    "no header, tabs": lines("{group}\t{rate}"),
    "no header, first ages": lines("{age},{rate}"),
    "no header, space and decimal comma": lines("{group} {comma}"),
    "no header, rate first": lines("{rate};{group}"),
    "no header, births and women": lines("{group}\t{births}\t{women}"),
    "no header, women and births": lines("{group}\t{women}\t{births}"),
    "no header, exponents": lines("{group}\t{births:.3E}\t{women}"),
    "no header, with width": lines("{age},5,{rate}"),
    "no header, across": f"{across(GROUPS)}\n{across(RATES)}\n",
    "unknown headers": "qq,zz\n" + lines("{age},{rate}"),
    "unknown headers, all three": "a,b,c,d\n" + lines("{group},{births},{women},{per_1000}"),
    "unknown header of women": "age,births,gyvent\n" + lines("{group},{births},{women}"),
    "R write.csv": '"","age","rate"\n' + lines('"{n}","{group}",{rate}'),
    "R write.csv of a subset": '"","x","y"\n' + lines('"2{n}",{age},{rate}'),
    "R write.csv2": '"";"age";"rate"\n' + lines('"{n}";{age};{comma}'),
    "R write.table": '"age" "rate"\n' + lines('"{n}" "{group}" {rate}'),
    "R write.table, commas": '"age","rate"\n' + lines('"{n}",{age},{rate}'),
    "R named vector": '"","x"\n' + lines('"{group}",{rate}'),
    "R printed": "  age  rate\n" + lines("{n}  {age} {rate:.3f}"),
    "R cut": "age,fx\n" + lines('"[{age},{end})",{rate}'),
    "R column names": f"{across(f'X{a}.{a + 4}' for a in STARTS)}\n{across(RATES)}\n",
    "pandas index": ",age,rate\n" + lines("{i},{age}.0,{rate}"),
    "pandas index twice": ",Unnamed: 0,age,f\n" + lines("{i},{i},{age},{rate}"),
    "pandas without names": ",0,1\n" + lines("{i},{age},{rate}"),
    "pandas series": "age,0\n" + lines("{group},{rate}"),
    "first and last age": "age_from,age_to,rate\n" + lines("{age},{last},{rate}"),
    "first and next age": "from,to,rate\n" + lines("{age},{end},{rate}"),
    "middle ages": "age,rate\n" + lines("{mid},{rate}", mid=[a + 2.5 for a in STARTS]),
    "label and middle age": "age,midpoint,f\n"
    + lines("{group},{mid},{rate}", mid=[a + 2.5 for a in STARTS]),
    "markdown": "| Age | Rate |\n|---|---:|\n" + lines("| {group} | {rate} |"),
    "aligned phrases": "Age of mother    Fertility rate\n"
    + lines("{age} to {last} years   {rate}"),
    "phrases, single spaces": "Age group Rate\n" + lines("{age} to {last} {rate}"),
    "aligned, ruled": "Table 4\nAge    Births  Women\n-----  ------  -----\n"
    + lines("{group}  {births:6,} {women:6,}"),
    "comments": '# made up, 2020\n# the "base\nage,rate\n' + lines("{group},{rate}") + "# end, 7\n",
    "title with commas": "Births to women aged 15-49, Utopia, 2020\nage,births,women\n"
    + lines("{group},{births},{women}"),
    "lines of metadata": "Country,Utopia\nExported,2024-01-31\n\nage,rate\n"
    + lines("{group},{rate}"),
    "row of units": "Age,Rate\n(years),(per 1000 women)\n" + lines("{group},{per_1000}"),
    "total first": "age,rate\nTotal,1.77\n" + lines("{group},{rate}"),
    "summaries last": "age,rate\n"
    + lines("{group},{rate}")
    + "TFR,1.77\nMean age,30.2\n15-49,0.05",
    "footnote with ages": "age,rate\n" + lines("{group},{rate}") + "\n1) 45-49 includes 50+\n",
    "errors beside rates": "age,rate,se,lower,upper\n"
    + lines("{group},{rate},0.001,0.0{n},0.2{n}"),
    "thousands of women": "age,births,women (thousands)\n"
    + lines("{group},{births},{k}", k=[w // 1000 for w in WOMEN]),
    "men beside women": "age,births,men,women\n" + lines("{group},{births},3{women},{women}"),
    "measures down": "age,indicator,value\n"
    + lines("{group},Live births,{births}\n{group},Women,{women}\n{group},Deaths,{n}"),
    "measures under merged ages": "age,,n\n" + lines("{group},Births,{births}\n,Women,{women}"),
    "measures in rows": f"age,{across(GROUPS)}\nbirths,{across(BIRTHS)}\nwomen,{across(WOMEN)}\n",
    "measures in headers": across([f"{m}_{a}_{a + 4}" for m in ("births", "pop") for a in STARTS])
    + f"\n{across(BIRTHS + WOMEN)}\n",
    "measures in blocks": "age,number\nBirths\n"
    + lines("{group},{births}")
    + "Women\n"
    + lines("{group},{women}"),
    "transposed": f"age,{across(STARTS)}\nwidth,{across([5] * 7)}\nrate,{across(RATES)}\n",
    "French": "Âge de la mère;Taux de fécondité pour 10 000 femmes\n"
    + lines("De {age} à {last} ans;{x}", x=[f"{10 * r:,}".replace(",", " ") for r in PER_1000]),
    "French, per 100": "Nombre de naissances pour 100 femmes\nÂge;Valeur\n"
    + lines("{group} ans;{x}", x=[str(r / 10).replace(".", ",") for r in PER_1000]),
    "German": "Alter der Mutter;Lebendgeborene;Frauen\n"
    + lines("{age} bis unter {end} Jahre;{births:_};{women:_}").replace("_", "."),
    "Dutch": "Leeftijd moeder;Levend geboren kinderen per 1 000 vrouwen\n"
    + lines("{age} tot {end} jaar;{per_1000}"),
    "Polish": "Wiek matki;Urodzenia żywe;Kobiety\n" + lines("{group} lat;{births};{women}"),
    "Greek": "Ηλικία;Γεννήσεις;Γυναίκες\n" + lines("{group} ετών;{births};{women}"),
    "Russian": "Возраст;Родившиеся на 1000 женщин\n" + lines("{group} лет;{per_1000}"),
    "Korean": "연령,출산율\n" + lines("{age}~{last}세,{per_1000}.0"),
}


def twice(template, first=2020, second=2021):
    return lines(template.replace("@", str(first))) + lines(template.replace("@", str(second)))


YEARS = ["2020", "2021"]
PLACES = ["North", "South"]
BOTH = ["North, 2020", "North, 2021", "South, 2020", "South, 2021"]
SEVERAL = {
    "years across": ("age,2020,2021\n" + lines("{group},{rate},{rate}"), YEARS),
    "years across, no corner": (",2020,2021\n" + lines("{age},{rate},{rate}"), YEARS),
    "years across, odd corner": ("Gruppe;2020;2021\n" + lines("{age};{comma};{comma}"), YEARS),
    "years across, marked": ("age,X2020,2021 (p)\n" + lines("{group},{rate},{rate} p"), YEARS),
    "R matrix": ('"2020" "2021"\n' + lines('"{age}" {rate} {rate}'), YEARS),
    "places across": ("age,North,South\n" + lines("{group},{rate},{rate}"), PLACES),
    "places that sound like statistics": (
        "age,SE,Lower Austria,Tyrol,Vienna,Total\n" + lines("{group}" + ",{rate}" * 5),
        ["SE", "Lower Austria", "Tyrol", "Vienna", "Total"],
    ),
    "no header, years": (twice("@ {group} {rate}"), YEARS),
    "numbered places": ("reg,age,f\n" + twice("@,{group},{rate}", 101, 102), ["101", "102"]),
    "numbered populations": (
        "population,age,rate\n" + twice("@,{group},{rate}", 1, 2),
        ["1", "2"],
    ),
    "codes of places like years": (
        "region,age,rate\n" + twice("@,{group},{rate}", 1804, 1806),
        ["1804", "1806"],
    ),
    "sorted by age": ("age,year,rate\n" + lines("{age},2020,{rate}\n{age},2021,{rate}"), YEARS),
    "names with spaces": (
        "Region  Age  Rate\n" + twice("@ {group} {rate}", "New North", "South"),
        ["New North", "South"],
    ),
    "merged header": (
        "Age,2020,,2021,\n,Births,Women,Births,Women\n"
        + lines("{group},{births},{women},{births},{women}"),
        YEARS,
    ),
    "merged header, measures above": (
        ",Births,,Women,\nAge,North,South,North,South\n"
        + lines("{group},{births},{births},{women},{women}"),
        PLACES,
    ),
    "suffixes": (
        "age,births_2020,births_2021,women_2020,women_2021\n"
        + lines("{group},{births},{births},{women},{women}"),
        YEARS,
    ),
    "pandas pivot": (
        "region,North,North,South,South\nyear,2020,2021,2020,2021\nage,,,,\n"
        + lines("{group}" + ",{rate}" * 4),
        BOTH,
    ),
    "headings in the body": (
        "age,rate\nNorth,\n" + lines("{group},{rate}") + "\nSouth,\n" + lines("{group},{rate}"),
        PLACES,
    ),
    "stacked with headers": (
        "".join(f"{year}\nage,rate\n" + lines("{group},{rate}") + "\n" for year in YEARS),
        YEARS,
    ),
    "labels written once": (
        "region,age,2020,2021\n"
        + "".join(lines("{r},{group},{rate},{rate}", r=[p] + [""] * 6) for p in PLACES),
        BOTH,
    ),
    "ages across": (
        f"Year,Total,{across(GROUPS)},Mean age\n"
        + "".join(f"{year},1770,{across(PER_1000)},30.1\n" for year in YEARS),
        YEARS,
    ),
    "ages across, under a heading": (
        f"Live births per 1,000 women\nYear;Age of mother;;;;;;\n;{across(GROUPS, ';')}\n"
        + "".join(f"{year};{across(PER_1000, ';')}\n" for year in YEARS),
        YEARS,
    ),
    "Eurostat bulk": (
        "unit,age,geo\\time\t2020 \t2021 \n" + lines("NR,Y{group},NO\t{rate} \t{rate} ep"),
        ["NO, 2020", "NO, 2021"],
    ),
    "SDMX with labels": (
        "DATAFLOW,MEASURE: Measure,AGE: Age,REGION: Region,TIME_PERIOD: Time Period,OBS_VALUE,"
        "UNIT_MEASURE: Unit of Measure,OBS_STATUS: Observation Status\n"
        + twice(
            "X:FERT(1.0.0),1: Births,A{age}: {group},1: North,@,{births},NUM: Number,\n"
            "X:FERT(1.0.0),2: Female population,A{age}: {group},1: North,@,{women},PSNS: Persons,"
        ),
        ["1: North, 2020", "1: North, 2021"],
    ),
    "GENESIS flat file": (
        "Statistik_Code;Statistik_Label;Zeit_Code;Zeit_Label;Zeit;1_Merkmal_Code;1_Merkmal_Label;"
        "1_Auspraegung_Code;1_Auspraegung_Label;BEV__Lebendgeborene_je_1000_Frauen__Anzahl;"
        "BEV__Lebendgeborene_je_1000_Frauen__q\n"
        + twice(
            "12612;Statistik der Geburten;JAHR;Jahr;@;ALT013;Altersgruppen;ALT0{age}B{end};"
            "{age} bis unter {end} Jahre;{per_1000},0;e"
        ),
        YEARS,
    ),
    "GENESIS flat file, 2024": (
        "statistics_code;statistics_label;time_code;time;1_variable_attribute_code;"
        "1_variable_attribute_label;value;value_unit;value_variable_code;value_variable_label\n"
        + twice(
            "12612;Statistik der Geburten;JAHR;@;ALT0{age}B{end};{age} bis unter {end} Jahre;"
            "{per_1000},0;Anzahl;BEV061;Lebendgeborene je 1000 Frauen"
        ),
        YEARS,
    ),
    "UN prospects": (
        "SortOrder,LocID,Notes,ISO3_code,LocTypeName,Location,VarID,Variant,Time,MidPeriod,AgeGrp,"
        "AgeGrpStart,AgeGrpSpan,ASFR,PASFR,Births\n"
        + twice("7,108,,UTO,Country,North,2,Medium,@,@.5,{group},{age},5,{per_1000},{n}.1,{n}.234"),
        ["North, 2020", "North, 2021"],
    ),
    "Human Fertility Collection": (
        "Country,Region,Urban,Origin,Year1,Year2,Age,AgeInt,AgeDef,Vitality,ASFR,CPFR,RefCode\n"
        + twice("UTO, 0, 0, 0, @, @, {age}, 5, ACY, 1, {rate}, 0.{n}, UTO_01"),
        ["UTO, 2020", "UTO, 2021"],
    ),
    "INE": (
        "Total Nacional;Edad;Orden del nacimiento;Periodo;Total\n"
        + twice("Total Nacional;De {age} a {last} años;Todos;@;{per_1000},00001").replace(
            ",00001", ",00"
        ),
        YEARS,
    ),
    "ISTAT": (
        '"ITTER107","Territorio","TIPO_DATO15","Tipo dato","ETA1","Età della madre","TIME",'
        '"Seleziona periodo","Value","Flag Codes","Flags"\n'
        + twice(
            '"IT","North","ASFR","tasso di fecondità specifico per 1.000 donne","Y{group}",'
            '"{group} anni","@","@",{per_1000},,'
        ),
        ["North, 2020", "North, 2021"],
    ),
    "PxWeb, men and women": (
        '"Fruktsamhet per 1000 efter kön, ålder och år"\n\n"kön";"ålder";"2020";"2021"\n'
        + lines('"män";"{group} år";{n};{n}\n"kvinnor";"{group} år";{per_1000};{per_1000}'),
        ["kvinnor, 2020", "kvinnor, 2021"],
    ),
    "PxWeb, contents in the header": (
        '"alder";"Levendefødte per 1 000 kvinner 2020";"Levendefødte per 1 000 kvinner 2021"\n'
        + lines('"{group} år";{per_1000};{per_1000}'),
        YEARS,
    ),
    "StatLine": (
        '"ID";"Leeftijd van de moeder";"Perioden";"Vruchtbaarheidscijfer_1"\n'
        + twice('"@{n}";"{age} tot {end} jaar";"@JJ00";"   {per_1000}.0"'),
        YEARS,
    ),
    "DHS": (
        "Country,Survey,"
        + across(f"Age specific fertility rate: {group}" for group in GROUPS)
        + ",Total fertility rate 15-49\n"
        + "".join(f"North,{year} DHS,{across(PER_1000)},1.8\n" for year in YEARS),
        ["North, 2020 DHS", "North, 2021 DHS"],
    ),
    "numbered footnotes": (
        "age,2020,2021\n" + lines("{group},{rate},{rate}") + '\n1,"Made up"\n15,"Also made up"\n',
        YEARS,
    ),
    "paternity below": (
        ",Units,2020,2021\nAge-specific fertility rates\n"
        + lines("{group} years,rate,{per_1000},{per_1000}")
        + "Age-specific paternity rates\n"
        + lines("{group} years,rate,{n}.5,{n}.5"),
        YEARS,
    ),
    "places in the headers of ages": (
        across(f"{place} {group}" for place in PLACES for group in GROUPS)
        + f"\n{across(RATES * 2)}",
        ["North", "South"],
    ),
    "periods": (
        "age,2010-2015,2015-2020\n" + lines("{group},{rate},{rate}"),
        ["2010-2015", "2015-2020"],
    ),
    "orders with one column of women": (
        "age,B1,B2,B3p,exposure\n" + lines("{group},{births},{births},{births},{women}"),
        ["order 1", "order 2", "order 3+"],
    ),
    "orders as bare numbers": (
        "age,1,2,3,4+\n" + lines("{group}" + ",{rate}" * 4),
        ["order 1", "order 2", "order 3", "order 4+"],
    ),
    "age of father too": (
        "age of father,age of mother,rate\n" + twice("@,{group},{rate}", "20-29", "30-39"),
        ["20-29", "30-39"],
    ),
}


_PC_AXIS_START = """CHARSET="ANSI";
LANGUAGES="en","sv";
TITLE="Age-specific fertility rates; by age and year";
UNITS="per 1000 women";
STUB="age";
STUB[sv]="ålder";
HEADING="year";
VALUES("age")="15-19","20-24","25-29","30-"
"34","35-39","40-44",
"45-49";
VALUES[sv]("ålder")="a","b","c","d","e","f","g";
VALUES("year")="2020","2021";
CODES("age")="1","2","3","4","5","6","7";
"""
PC_AXIS = _PC_AXIS_START + "DATA=\n" + lines("{per_1000} {per_1000}.000") + ";"
SPARSE_PC_AXIS = (
    _PC_AXIS_START + 'KEYS("age")=CODES;\nDATA=\n' + lines('"{n}",{per_1000} {per_1000}') + ";"
)
JSON_STAT = {
    "version": "2.0",
    "class": "dataset",
    "label": "Fertility rates",
    "id": ["age", "time"],
    "size": [7, 2],
    "dimension": {
        "age": {"category": {"index": {group: i for i, group in list(enumerate(GROUPS))[::-1]}}},
        "time": {"label": "Year", "category": {"index": YEARS}},
    },
    "value": [rate for rate in RATES for _ in YEARS],
}
WORKBOOK = workbook(
    Notes=[["Made-up figures"], ["Table", "Holds"], [1, "Deaths"]],
    Deaths=[["Age", "Deaths"], *zip(GROUPS, PER_1000, strict=True)],
    Fertility=[
        ["Live births per 1,000 women"],
        [],
        [None, "Age of mother", 2020, 2021],
        *([None, group, rate, rate] for group, rate in zip(GROUPS, PER_1000, strict=True)),
    ],
    Births=[["Age", "Births"], *zip(GROUPS, BIRTHS, strict=True)],
    Women=[["Age", "Women"], *zip(GROUPS, WOMEN, strict=True)],
)
