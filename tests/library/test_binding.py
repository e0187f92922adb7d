"""Tables that are given for the wrong argument, or within another."""

import pytest

import fertifit
from tests.samples import EXAMPLES

RATES, STOCK, HISTORY = (EXAMPLES / f"{name}.csv" for name in ("rates", "stock", "history"))


@pytest.mark.parametrize(
    ("call", "pointer", "words"),
    [
        (lambda table: fertifit.project_births(table, base=RATES), "/population", "no women"),
        (lambda table: fertifit.fit(table, unit="per_1000"), "/schedule", "read already"),
        (
            lambda table: fertifit.project_births(STOCK, base=RATES, assumptions=table),
            "/assumptions",
            "columns year, tfr",
        ),
        (
            lambda table: fertifit.fit(table, standard_schedule=EXAMPLES / "regions.csv"),
            "/standard_schedule",
            "fertifit.read_table",
        ),
    ],
)
def test_a_table_that_cannot_serve_is_refused_under_its_own_name(call, pointer, words):
    with pytest.raises(fertifit.InputError, match=words) as refusal:
        call(fertifit.read_table(RATES))
    assert refusal.value.pointers == (pointer,)


def test_a_region_takes_files_as_it_takes_rows():
    read = {
        "population": fertifit.read_population(STOCK),
        "history": fertifit.read_table(HISTORY).schedules,
    }
    by_files, by_rows = (
        fertifit.project_regions([{"label": label, **own} for label in "ab"], last_year=2027)
        for own in ({"population": STOCK, "history": HISTORY}, read)
    )
    assert by_files.to_frame().equals(by_rows.to_frame())
