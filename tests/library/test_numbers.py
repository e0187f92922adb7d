"""Every kind of number is taken as Python's own, in every argument."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest

import fertifit
from tests.samples import EXAMPLES, base

AGES = range(15, 50, 5)
# Per 1,000, and exact in every float. With its three decimals, 12.125 might be read as 12,125.
RATES = [12.125, 48.375, 101.625, 118.125, 61.875, 13.125, 1.125]
KINDS = [np.float64, np.float32, np.float16, np.longdouble, np.array, Decimal, Fraction]
FIT = fertifit.fit(base(), model="hadwiger", bootstrap=0)


def in_a_cell(kind):
    rates = pd.Series([*RATES[:3], kind(RATES[3]), *RATES[4:]], dtype=object)
    return fertifit.fit(pd.DataFrame({"age": AGES, "rate": rates}), width=5, unit="per_1000")


def in_rows(kind):
    rows = [
        {"age": kind(age), "width": kind(5), "rate": kind(rate)}
        for age, rate in zip(AGES, RATES, strict=True)
    ]
    keys = [{"name": "code", "value": kind(180)}]
    return fertifit.fit({"rows": rows, "unit": "per_1000", "year": kind(2020), "keys": keys})


CALLS = {
    "lists": lambda kind: fertifit.fit(
        list(map(kind, AGES)), list(map(kind, RATES)), width=kind(5), unit="per_1000"
    ),
    "cell": in_a_cell,
    "rows": in_rows,
    "options": lambda kind: fertifit.fit(
        base(), model="gamma", bootstrap=kind(20), confidence=kind(0.75)
    ),
    "select": lambda kind: fertifit.read_table(
        EXAMPLES / "history.csv", select={"year": kind(2020)}
    ),
    "columns": lambda kind: fertifit.project_births(
        population=[{"year": kind(2030), "age": kind(15), "width": kind(35), "women": kind(1000)}],
        base=base(),
        last_year=kind(2032),
        assumptions={"year": [kind(2031)], "tfr": [kind(1.125)]},
    ),
    "predict": lambda kind: [FIT.predict(kind(21)), *FIT.predict([kind(20)])],
    "plot": lambda kind: FIT.plot(width=kind(400)).get_figwidth(),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("place", CALLS)
def test_the_result_is_that_of_pythons_own_numbers(place, kind):
    assert CALLS[place](kind) == CALLS[place](lambda number: number)


def test_numpys_truth_values_and_integers_are_options():
    given = fertifit.fit_batch([base()], borrow_strength=np.False_, jobs=np.uint8(1))
    assert given == fertifit.fit_batch([base()])


@pytest.mark.parametrize("missing", [np.float32("nan"), Decimal("nan"), np.ma.masked, pd.NA])
def test_every_kind_of_missing_value_is_missing(missing):
    def fitted(last):
        return fertifit.fit(AGES, [*RATES[:-1], last], width=5, unit="per_1000")

    assert fitted(missing).rows == fitted(None).rows


def test_a_frame_from_a_database_keeps_its_decimals_and_long_codes():
    code = Decimal(10**17 + 1)
    frame = pl.DataFrame({"region": [code] * 7, "age": AGES, "rate": list(map(Decimal, RATES))})
    (schedule,) = fertifit.read_table(frame, unit="per_1000", key_columns="region").schedules
    assert [row.rate for row in schedule.rows] == pytest.approx(np.array(RATES) / 1000)
    assert schedule.label == str(code)
