"""Every form of data gives the result that the plain request gives."""

import io

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import fertifit
from tests.samples import BASE_RATES, EXAMPLES, base

AGES, RATES = np.arange(15, 50, 5), np.array(BASE_RATES)
GROUPS = [f"{age}-{age + 4}" for age in AGES]
COLUMNS = {"age": GROUPS, "rate": RATES.tolist()}
TEXT = pd.DataFrame(COLUMNS).to_csv(index=False)
OPTIONS = {"model": "gamma", "bootstrap": 0}
HADWIGER = {"a": 1.0, "b": 3.5, "c": 29.0}


def codes(result, severity="warning"):
    return [notice.code for notice in result.warnings if notice.severity == severity]


def plain_fit(schedule):
    return fertifit.fit({"schedule": schedule, "model": "gamma", "bootstrap": {"replicates": 0}})


TABLES = {
    "pandas": lambda: pd.DataFrame(COLUMNS),
    "pandas, filtered": lambda: pd.DataFrame(COLUMNS, index=range(20, 27)),
    "pandas, by age": lambda: pd.DataFrame(COLUMNS).set_index("age"),
    "pandas, by age twice": lambda: pd.DataFrame(COLUMNS).set_index("age", drop=False),
    "pandas, nullable": lambda: pd.DataFrame(COLUMNS).convert_dtypes(),
    "pandas, cut": lambda: pd.DataFrame(
        {"age": pd.cut(AGES, range(15, 51, 5), right=False), "rate": RATES}
    ),
    "pandas, ages across": lambda: pd.DataFrame([RATES], columns=GROUPS),
    "pandas series": lambda: pd.Series(RATES, index=GROUPS),
    "polars": lambda: pl.DataFrame(COLUMNS),
    "polars, lazy": lambda: pl.LazyFrame(COLUMNS),
    "arrow": lambda: pa.table(COLUMNS),
    "dict of columns": lambda: COLUMNS,
    "bytes": TEXT.encode,
    "open text": lambda: io.StringIO(TEXT),
    "open bytes": lambda: io.BytesIO(TEXT.encode("utf-16")),
    "read already": lambda: fertifit.read_table(pl.DataFrame(COLUMNS)),
    "schedule": lambda: fertifit.read_table(TEXT.encode()).schedules[0],
    "schedule as a dict": base,
    "rows": lambda: base()["rows"],
}


@pytest.mark.parametrize("form", TABLES)
def test_a_table_in_any_form(form):
    expected = plain_fit(base())
    assert fertifit.fit(TABLES[form](), **OPTIONS) == expected
    assert fertifit.fit(schedule=TABLES[form](), **OPTIONS) == expected


def test_a_path(tmp_path):
    (path := tmp_path / "rates.csv").write_text(TEXT)
    assert fertifit.fit(path, **OPTIONS) == fertifit.fit(str(path), **OPTIONS) == plain_fit(base())


@pytest.mark.parametrize("kind", [list, tuple, np.array, pd.Series, pl.Series])
def test_arrays(kind):
    ages, rates, expected = kind(AGES.tolist()), kind(RATES.tolist()), plain_fit(base())
    assert fertifit.fit(ages, rates, width=5, **OPTIONS) == expected
    assert fertifit.fit(ages, rates=rates, width=kind([5] * 7), **OPTIONS) == expected
    assert fertifit.fit(ages=kind(GROUPS), rates=rates, **OPTIONS) == expected


def test_arrays_of_counts_and_of_errors():
    births = [12, 48, 101, 118, 61, 13, 1]
    rows = [{"age": a, "width": 5} for a in AGES]
    counted = [row | {"births": b, "exposure": 900} for row, b in zip(rows, births, strict=True)]
    found = fertifit.fit(AGES, births=births, exposure=900, width=5, **OPTIONS)
    assert found == plain_fit({"rows": counted})
    surveyed = [row | {"standard_error": 0.004} for row in base()["rows"]]
    found = fertifit.fit(AGES, RATES, standard_errors=[0.004] * 7, width=5, **OPTIONS)
    assert found == plain_fit({"rows": surveyed})


def test_each_row_of_an_array_is_a_schedule():
    batch = fertifit.split_batch(AGES, np.outer([1, 2, 1], RATES), width=5)
    assert batch.tfr == pytest.approx([1.77, 3.54, 1.77])


@pytest.mark.parametrize(
    "data",
    [
        {"schedule": pd.DataFrame({"age": GROUPS, "rate": [*RATES[:-1], np.nan]})},
        {"schedule": pd.DataFrame({"age": GROUPS, "rate": pd.array([*RATES[:-1], pd.NA])})},
        {"schedule": pl.DataFrame({"age": GROUPS, "rate": [*RATES[:-1], None]})},
        {"schedule": pl.DataFrame({"age": GROUPS, "rate": [*RATES[:-1], np.nan]})},
        {"ages": GROUPS, "rates": np.ma.masked_array(RATES, AGES == 45)},
    ],
)
def test_a_missing_figure_is_left_out_with_a_warning(data):
    result = fertifit.fit(**data, **OPTIONS)
    assert result.params == plain_fit({"rows": base()["rows"][:-1]}).params
    assert ("rows_left_out" in codes(result), "figures_missing" in codes(result, "note")) == (
        True,
        True,
    )


def test_other_columns_are_fine():
    frame = pd.DataFrame(COLUMNS).assign(income=np.linspace(1, 9, 7), remark="x", id=range(7))
    result, expected = fertifit.fit(frame, **OPTIONS), plain_fit(base())
    assert (result.params, codes(result)) == (expected.params, codes(expected))
    assert "columns_unused" in codes(result, "note")


def test_the_readers_guesses_reach_the_result():
    result = fertifit.fit(AGES, 1000 * RATES, **OPTIONS)
    assert {"widths_inferred", "unit_guessed"} <= set(codes(result, "note"))
    assert result.params == pytest.approx(plain_fit(base()).params)


@pytest.mark.parametrize("select", ["year=2020", ["year=2020"], {"year": 2020}, {"year": [2020]}])
def test_a_selection_in_any_form(select):
    assert fertifit.fit(EXAMPLES / "history.csv", select=select, **OPTIONS).year == 2020
    assert len(fertifit.read_table(EXAMPLES / "history.csv", select=select).schedules) == 1


def test_women_in_a_second_frame():
    births, women = {"age": GROUPS, "births": 1000 * RATES}, {"age": GROUPS, "women": [1000] * 7}
    result = fertifit.fit(pd.DataFrame(births), exposure=pl.DataFrame(women), **OPTIONS)
    assert [row.observed for row in result.rows] == pytest.approx(RATES)


def test_parameters_by_name_or_from_a_fit():
    listed = [{"name": name, "value": value} for name, value in HADWIGER.items()]
    expected = fertifit.evaluate(model="hadwiger", parameters=listed)
    assert fertifit.evaluate(model="hadwiger", parameters=HADWIGER) == expected
    fit = fertifit.fit(base(), model="hadwiger", parameters={"c": {"fixed": 29}, "a": 1.0})
    fitted = pytest.approx([row.fitted for row in fit.rows])
    for given in ({"parameters": fit.parameters}, {"parameters": fit.params}):
        curve = fertifit.evaluate(model="hadwiger", ages=AGES, width=5, **given)
        assert [row.rate for row in curve.rows] == fitted
    assert [row.rate for row in fertifit.evaluate(fit, ages=AGES, width=5).rows] == fitted
    again = fertifit.fit(base(), model="hadwiger", parameters=fit.parameters)
    assert again.params == pytest.approx(fit.params | {"c": 29})


def test_a_projection_from_frames():
    women, history = (pd.read_csv(EXAMPLES / f"{name}.csv") for name in ("women", "history"))
    assumed = pl.DataFrame({"year": [2030, 2040], "TFR": [1.5, 1.4], "mean_age": [31.0, None]})
    expected = fertifit.project_births(
        population=fertifit.read_population(EXAMPLES / "women.csv"),
        history=fertifit.read_table(EXAMPLES / "history.csv").schedules,
        assumptions=[{"year": 2030, "tfr": 1.5, "mean_age": 31}, {"year": 2040, "tfr": 1.4}],
        backtest={"years": 3},
    )
    found = fertifit.project_births(women, history=history, assumptions=assumed, backtest=3)
    assert found == expected
    scenario = {"name": "Low", "assumptions": assumed.with_columns(note=1)}
    found = fertifit.project_births(women, history=history, scenarios=[scenario])
    assert found.scenarios[0].years == expected.years
    with pytest.raises(fertifit.InputError, match="'tfr_low', is unknown"):
        fertifit.project_births(women, history=history, assumptions=assumed.with_columns(tfr_low=1))


def test_options_for_the_women():
    women = pd.DataFrame({"area": ["a", "b"], "age": "15-49", "women": [35_000, 70_000]})
    options = {"base": pd.DataFrame(COLUMNS), "population_year": 2030}
    found = fertifit.project_births(women, population_select="area=b", **options)
    assert found.births == {2030: pytest.approx(2000 * 1.77)}
    with pytest.raises(fertifit.InputError, match="`population_select`, such as 'area=a'"):
        fertifit.project_births(women, **options)


def test_cohorts_are_told_from_periods():
    history = pd.read_csv(EXAMPLES / "history.csv")
    cohorts = history.assign(cohort=history.year - history.age).drop(columns="year")
    cohorts = cohorts[cohorts.cohort.between(1985, 1990)]
    expected = fertifit.complete_cohorts(cohorts=fertifit.read_table(cohorts).schedules)
    assert fertifit.complete_cohorts(cohorts).cohorts == expected.cohorts


def test_marital_rows_from_a_frame():
    rows = [
        {"age": age, "width": 5, "duration": years, "rate": level * 0.9**years}
        for age, level in ((20, 0.45), (25, 0.42), (30, 0.38))
        for years in range(1, 6)
    ]
    frame = pd.DataFrame(rows).assign(age=lambda f: [f"{a}-{a + 4}" for a in f.age])
    found = fertifit.fit_marital_duration(frame.drop(columns="width"))
    assert found == fertifit.fit_marital_duration(rows=rows)
    with pytest.raises(fertifit.InputError, match="decimals or thousands"):
        fertifit.fit_marital_duration(b'age,duration,births,exposure\n20,1,50,"1,750"\n')


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        ([RATES], {}, "^schedule: Give a frame, .* `ages=ages, rates=rates`"),
        ([AGES, RATES[:-1]], {}, r"^`rates` has the shape \(6,\), and `ages` \(7,\)"),
        ([], {"rates": RATES}, "^ages: `rates` needs `ages`"),
        (
            [AGES, -RATES],
            {"width": 5},
            r"^schedule.rows\[0\].rate \(age 15-19\) and 6 more: .* leave it empty",
        ),
        ([TEXT], {}, "io.StringIO"),
        ([pd.DataFrame(COLUMNS)[:0]], {}, "no rows"),
        ([EXAMPLES / "history.csv"], {}, "25 schedules.*'year=2000'.*`fertifit.fit_batch`"),
        ([base()], {"selct": "a"}, "^selct: .* Did you mean `select`"),
        ([base()], {"unit": "per_1000"}, "^unit: This option is for reading a table"),
        ([base()], {"cumulative": "yes"}, "^cumulative: Give True or False"),
        ([base()], {"reproduction": "x"}, "^reproduction: Give a dict"),
        ([pd.DataFrame(COLUMNS)], {"schedule": base()}, "given twice"),
        ([pd.DataFrame(COLUMNS)], {"ages": AGES}, "a table or arrays, not both"),
    ],
)
def test_errors_speak_python(arguments, keywords, message):
    with pytest.raises(fertifit.InputError, match=message) as caught:
        fertifit.fit(*arguments, **keywords)
    assert caught.value.pointers[0].startswith("/")
