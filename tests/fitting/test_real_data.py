"""The papers' figures, and the best fits known."""

import numpy as np
import pytest

import fertifit
from tests.calls import compare
from tests.support import published
from tests.support import published_tables as papers
from tests.support.data import best_known_fits, between, tidy
from tests.support.plain_curves import PLAIN

pytestmark = pytest.mark.usefixtures("real_data")


@pytest.mark.parametrize(
    ("population", "year", "model", "reached_independently"),
    [
        ("Sweden", 1996, "peristera_kostaki_1", "0.122 28.283 6.544 8.426"),
        ("Sweden", 1996, "hadwiger", "0.912 3.836 29.771"),
        ("Sweden", 1996, "quadratic_spline", "0.12 15.46 29.70 35.57"),
        ("United States", 2003, "peristera_kostaki_2", "0.047 20.33 3.36 0.119 28.28 8.52"),
        ("United States", 2003, "hadwiger_mixture", "1.169 0.379 4.38 21.85 4.41 30.86"),
    ],
)
def test_peristera_and_kostaki(population, year, model, reached_independently):
    _, result = published.peristera_kostaki(population, year, model)
    assert result.identified
    found = [parameter.value for parameter in result.parameters]
    for cell in published.beside(reached_independently, found):
        theirs, ours = cell.split(" / ")
        assert ours == theirs
    tables = (
        (papers.PK_ONE_HUMP_MODELS, papers.PK_ONE_HUMP),
        (papers.PK_TWO_HUMP_MODELS, papers.PK_TWO_HUMPS),
    )
    (printed,) = (
        table[population, year][models.index(model)] for models, table in tables if model in models
    )
    assert found == pytest.approx([float(figure) for figure in printed.split()], rel=0.03)


def test_mitra_and_romaniuk():
    two, four = (published.mitra_romaniuk(1926, column) for column in (2, 0))
    assert two["modal age"] == pytest.approx(27.91, abs=0.005)
    assert (two["m1"], two["m2"], four["m1"], four["m2"]) == pytest.approx(
        (0.996, 2.017, 0.927, 1.673), abs=0.0006
    )
    assert (four["start"], four["end"]) == pytest.approx((16.9, 48.5), abs=0.05)
    later = published.mitra_romaniuk(1969, 2)
    assert (later["m1"], later["m2"]) == pytest.approx((0.78, 2.94), abs=0.005)


@pytest.mark.parametrize(
    ("model", "within"), [("coale_trussell", 15), ("gamma", 63), ("hadwiger_shifted", 63)]
)
def test_kosmas(model, within):
    ours = [10_000 * published.kosmas(year, model) for year in papers.KOSMAS_YEARS]
    assert ours == pytest.approx(
        [int(r) for r in papers.KOSMAS_R_SQUARED[model].split()], abs=within
    )


def test_the_comparison_page_is_current():
    assert published.PAGE.read_text(encoding="utf-8") == published.page()


def test_the_best_known_fits_are_reached():
    lines, ratios = best_known_fits(), []
    for model in PLAIN:
        listed = [line for line in lines if model in line["best"]]
        schedules = [{"rows": line["rows"]} for line in listed]
        batch = fertifit.fit_batch(schedules=schedules, model=model, bootstrap={"replicates": 0})
        assert all(item.fit.converged for item in batch.results)
        pairs = zip(batch.results, listed, strict=True)
        ratios += [item.fit.diagnostics.sse / line["best"][model]["sse"] for item, line in pairs]
    assert len(ratios) == 955
    assert np.mean(np.array(ratios) <= 1.001) >= 0.995


@pytest.mark.parametrize(
    ("key", "detected"),
    [
        (("United Kingdom", 2000, "HFD"), True),
        (("United Kingdom", 2000, "Eurostat"), True),
        (("Ireland", 2000, "Eurostat"), True),
        (("Canada", 1961, "HFD"), False),
        (("Canada", 1926, "HFD"), False),
    ],
)
def test_early_hump(key, detected):
    rows = tidy("paper_populations")[key]
    for some in (rows, between(rows)):
        assert compare({"rows": some}, models=["hadwiger"])["early_hump"]["detected"] == detected


def test_offices_own_rates_agree_with_their_counts():
    schedules = [{"rows": rows} for rows in tidy("germany_birth_order").values()]
    batch = fertifit.fit_batch(schedules=schedules, model="hadwiger", bootstrap={"replicates": 0})
    assert [item.error for item in batch.results if item.error] == []
