"""The caller's keys go through every operation into every table."""

import csv
import io

import pytest

import fertifit
from fertifit import to_csv
from fertifit.present.tables import outline_of, table_names
from fertifit_schemas.common import Key
from tests.samples import EXAMPLES, base

KEYS = [{"name": "Län", "value": "Örebro"}, {"name": "code", "value": "018"}]
KEYED = base(keys=KEYS)
BROKEN = {"rows": [{"age": 20, "rate": -1}], "keys": [{"name": "Län", "value": "Lost"}]}
WOMEN = [{"year": 2030, "age": 15, "width": 35, "women": 35_000}]
HADWIGER = [{"name": n, "value": v} for n, v in {"a": 1.0, "b": 3.5, "c": 29.0}.items()]


def history():
    schedules = fertifit.read_table(EXAMPLES / "history.csv").schedules
    return [s.model_dump() | {"keys": [*KEYS, *s.model_dump()["keys"]]} for s in schedules]


def rows_of(result, table=None):
    return list(csv.DictReader(io.StringIO(to_csv(result, table))))


OPERATIONS = {
    "fit": lambda: fertifit.fit(schedule=KEYED, model="peristera_kostaki_2"),
    "fit_batch": lambda: fertifit.fit_batch(schedules=[KEYED, KEYED], model="gamma"),
    "evaluate": lambda: fertifit.evaluate(schedule=KEYED, model="hadwiger", parameters=HADWIGER),
    "compare": lambda: fertifit.compare(schedule=KEYED, models=["gamma", "hadwiger_mixture"]),
    "split": lambda: fertifit.split(schedule=KEYED),
    "split_batch": lambda: fertifit.split_batch(schedules=[KEYED, KEYED]),
    "from a base": lambda: fertifit.project_births(population=WOMEN, base=KEYED),
    "from a history": lambda: fertifit.project_births(
        population=WOMEN, history=history(), backtest={"years": 3}, scenarios=[{"name": "Same"}]
    ),
    "complete_cohorts": lambda: fertifit.complete_cohorts(history=history()),
}


@pytest.mark.parametrize("name", OPERATIONS)
def test_every_row_of_every_table_has_the_keys(name):
    result = OPERATIONS[name]()
    for table in table_names(outline_of(result)):
        # The table of warnings has a `code` of its own.
        code = "code_key" if table == "warnings" else "code"
        assert {(row["Län"], row[code]) for row in rows_of(result, table)} <= {("Örebro", "018")}
    assert rows_of(result)


@pytest.mark.parametrize("batch", [fertifit.fit_batch, fertifit.split_batch])
def test_a_schedule_that_fails_keeps_its_keys(batch):
    result = batch(schedules=[KEYED, BROKEN])
    assert result.results[1].error.errors[0].pointer == "/schedules/1/rows/0/rate"
    assert result.results[1].keys == [Key("Län", "Lost")]
    assert (rows_of(result)[-1]["Län"], rows_of(result)[-1]["warnings"]) == ("Lost", "not_fitted")


def test_a_files_keys_share_our_year_and_the_rates_keep_their_counts():
    text = b"county,year,age,births,women\n" + b"".join(
        b"%s,2020,%d,%d,1000\n" % (county, age, births)
        for county in (b"North", b"South")
        for age, births in zip(range(15, 50, 5), (12, 48, 101, 118, 61, 13, 1), strict=True)
    )
    first = rows_of(fertifit.fit_batch(schedules=fertifit.read_table(text).schedules))[0]
    columns = ("county", "year", "age", "births", "exposure")
    assert [first[name] for name in columns] == ["North", "2020", "15", "12.0", "1000.0"]
    assert "year_key" not in first


def test_a_key_never_overwrites_a_column_of_ours():
    keys = [{"name": name, "value": "mine"} for name in ("model", "fitted", "fitted_key", "year")]
    first = rows_of(fertifit.fit(schedule=base(keys=keys, year=2020), model="gamma"))[0]
    assert (first["model"], first["year"], float(first["fitted"]) > 0) == ("gamma", "2020", True)
    theirs = ("model_key", "year_key", "fitted_key", "fitted_key_key")
    assert {first[name] for name in theirs} == {"mine"}


def test_the_year_of_a_base_is_not_that_of_its_projection():
    schedule = base(year=2020, keys=[*KEYS, {"name": "Year", "value": 2020}])
    projection = fertifit.project_births(population=WOMEN, base=schedule)
    assert [key.name for key in projection.keys] == ["Län", "code"]


def test_two_keys_of_one_name_are_refused():
    with pytest.raises(fertifit.InputError, match="same name") as caught:
        fertifit.fit(schedule=base(keys=KEYS * 2))
    assert caught.value.pointers == ("/schedule/keys",)
