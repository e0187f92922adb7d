"""Made-up extracts, each with an answer that was worked out apart from the product."""

import pytest

import fertifit
from tests.registers.helpers import CASES, codes

BIRCH = CASES / "district_without_births.csv", CASES / "district_without_births_women.csv"
MERGER = b"from,to\nAlder,Alderbirch\nBirch,Alderbirch\n"


def test_births_of_unknown_age_are_shared_in_proportion():
    fit = fertifit.fit(CASES / "age_not_stated.csv")
    stated = [100, 500, 1000, 1000, 500, 100, 10]
    assert [row.observed for row in fit.rows] == pytest.approx([n * 4010 / 3210e4 for n in stated])
    assert fit.tfr == pytest.approx(2.005, abs=1e-4)
    assert [(each.treatment, each.births) for each in fit.prepared] == [
        ("age_unknown", pytest.approx(800))
    ]
    assert all(notice.severity == "note" for notice in fit.warnings)


def test_absent_rows_are_zeros_among_small_counts():
    fit = fertifit.fit(CASES / "no_zero_rows.csv", exposure=CASES / "no_zero_rows_women.csv")
    assert fit.tfr == pytest.approx(1.5, abs=1e-3)
    assert [row.age for row in fit.rows] == list(range(15, 50))
    assert fit.prepared[0].ages == "15-21, 23-24, 26, 29, 32, 35, 37-38, 40-49"


@pytest.mark.parametrize(("name", "mean"), [("as_ranges", 1.78), ("suppressed", 1.75)])
@pytest.mark.parametrize("operation", [fertifit.smooth, fertifit.fit_batch])
def test_hidden_counts_are_estimated(operation, name, mean):
    result = operation(CASES / f"counts_{name}.csv")
    totals = result.to_frame("summary")
    assert totals.tfr.mean() == pytest.approx(mean, rel=0.01)
    assert ((totals.tfr_lower < 1.77) & (totals.tfr_upper > 1.77)).mean() >= 0.9
    assert all(notice.severity == "note" for notice in result.warnings)


def test_stocks_at_both_ends_of_a_year_give_its_exposure():
    fit = fertifit.fit(CASES / "year_end_stocks_births.csv", exposure=CASES / "year_end_stocks.csv")
    assert fit.indicators[0].observed == pytest.approx(5 * 3715 / 10_500)


def test_a_district_without_births_is_named_and_can_be_merged():
    named = fertifit.smooth(BIRCH[0], exposure=BIRCH[1]).warnings
    assert any("'Birch'" in each.message and "`recode`" in each.message for each in named)
    merged = fertifit.smooth(BIRCH[0], exposure=BIRCH[1], recode={"Birch": "Alder"})
    totals = merged.to_frame("summary").groupby("district").tfr.mean()
    assert totals["Alder"] == pytest.approx(1.77, abs=0.03)
    assert "area_without_births" not in codes(merged)


def test_merged_districts_are_named_and_recoded_keep_all_their_years():
    history, women = CASES / "merged_districts.csv", CASES / "merged_districts_women.csv"
    assert "'Birch (2012-2019)'" in fertifit.smooth(history).warnings[0].message
    with pytest.raises(fertifit.InputError, match="recode"):
        fertifit.project_regions(women, history=history)
    result = fertifit.project_regions(women, history=history, recode=MERGER)
    assert [each.year for each in result.observed] == list(range(2012, 2024))
    assert "areas_change" not in codes(result)
