"""Regions and groups with assumptions of their own. Sums come from the answer's tables."""

import io

import numpy as np
import pandas as pd
import pytest

import fertifit
from tests.calls import refusal
from tests.projection.helpers import bell, schedule
from tests.samples import EXAMPLES

HISTORY = pd.read_csv(EXAMPLES / "nationalities.csv")
STOCK = pd.read_csv(EXAMPLES / "nationality_stocks.csv")
WOMEN = pd.concat(STOCK.assign(year=year) for year in (2025, 2030, 2040))
KEYS = ["region", "nationality"]
EVERY = STOCK[KEYS].drop_duplicates()


def text(*lines):
    return io.BytesIO("\n".join(lines).encode())


def rows(*lines, figures="tfr"):
    return text(f"region,nationality,year,{figures}", *lines)


def projected(assumptions=None, women=WOMEN, history=HISTORY, **options):
    return fertifit.project_regions(women, history=history, assumptions=assumptions, **options)


def together(result, query="age >= 0", year=2040):
    """The total and the mean age of these regions' births over their women."""
    cells = result.to_frame("births_by_age").query(f"year == {year} and ({query})")
    sums = cells.groupby("age")[["births", "women"]].sum()
    rates = sums.births / sums.women
    return rates.sum(), np.average(rates.index + 0.5, weights=rates)


def totals(result, year=2040):
    return result.to_frame("years").query(f"year == {year}").set_index(KEYS).tfr


def codes(result):
    return {notice.code: notice.severity for notice in result.warnings}


@pytest.fixture(scope="module")
def free():
    return projected()


def test_one_region_moves_alone_and_the_whole_is_the_sum(free):
    result = projected(rows("Coast,national,2040,1.0"))
    moved = totals(result) / totals(free)
    assert totals(result)["Coast", "national"] == pytest.approx(1.0)
    assert moved.drop(("Coast", "national")).to_numpy() == pytest.approx(1)
    assert result.total.years[-1].tfr == pytest.approx(together(result)[0])
    assert result.total.years[-1].births == pytest.approx(
        sum(r.years[-1].births for r in result.regions)
    )
    # It sets out from its own last rates, and not from the whole's.
    last = HISTORY.query("region == 'Coast' and nationality == 'national' and year == 2024")
    start = 5 * (last.births / last.women).sum()
    assert totals(result, 2025)["Coast", "national"] == pytest.approx(
        start + (1 - start) / 16, rel=0.015
    )
    assert "long_run_level" not in codes(result)


def test_the_women_of_past_years_do_not_move_a_regions_start():
    long_ago = STOCK.assign(
        year=2015, women=STOCK.women * np.where(STOCK.region == "Capital", 0.3, 2)
    )
    found, usual = (
        totals(projected(rows("Coast,national,2040,1.0"), women), 2025).to_dict()
        for women in (pd.concat([long_ago, WOMEN]), WOMEN)
    )
    assert found == pytest.approx(usual)


def test_the_others_make_room_by_one_factor():
    alone, result = (
        projected(rows(",,2040,1.5")),
        projected(rows(",,2040,1.5", "Coast,national,2040,1.9")),
    )
    assert together(result)[0] == pytest.approx(1.5)
    assert totals(result)["Coast", "national"] == pytest.approx(1.9)
    factors = (totals(result) / totals(alone)).drop(("Coast", "national"))
    assert factors.max() == pytest.approx(factors.min())
    assert factors.max() < 0.95
    assert codes(result)["room_made"] == "note"


def test_a_group_meets_its_total_together_and_keeps_its_differences(free):
    result = projected(rows(",foreign,2040,1.6"))
    assert together(result, "nationality == 'foreign'")[0] == pytest.approx(1.6)
    factors = (totals(result) / totals(free)).unstack()
    assert factors.foreign.max() == pytest.approx(factors.foreign.min())
    assert factors.national.to_numpy() == pytest.approx(1)


@pytest.mark.parametrize("seed", range(6))
def test_sets_that_cross_and_nest_are_all_met(seed):
    random = np.random.default_rng(seed)
    sets = {
        ",": ("age >= 0", 1.5, 32.5),
        ",foreign": ("nationality == 'foreign'", 1.8, 31.5),
        "Coast,": ("region == 'Coast'", 1.6, 32),
        "Highlands,foreign": ("region == 'Highlands' and nationality == 'foreign'", 2, 30),
    }
    aims = {
        keys: (query, tfr + random.uniform(-0.1, 0.1), age + random.uniform(-0.4, 0.4))
        for keys, (query, tfr, age) in sets.items()
    }
    timed = {keys for keys in aims if random.random() < 0.6}
    lines = (f"{k},2040,{tfr!r},{age if k in timed else ''}" for k, (_, tfr, age) in aims.items())
    given = {"women": STOCK, "last_year": 2045} if seed % 2 else {}
    result = projected(rows(*lines, figures="tfr,mean_age"), **given)
    for keys, (query, tfr, age) in aims.items():
        reached = together(result, query)
        assert reached[0] == pytest.approx(tfr, rel=1e-7)
        # The history's five-year groups hide a little of the timing.
        assert keys not in timed or reached[1] == pytest.approx(age, abs=0.05)
    summed = result.to_frame("years").groupby("year").births.sum()
    assert result.to_frame("total_years").births.to_numpy() == pytest.approx(summed.to_numpy())


def test_given_rates_and_known_births_of_the_whole_are_kept():
    own = "Coast,national,2030,1.7"
    result = projected(rows(own), rates=[schedule(bell(1.5, 31), year=2025)])
    assert [row.rate for row in result.total.years[-1].rates] == pytest.approx(bell(1.5, 31))
    assert totals(result)["Coast", "national"] == pytest.approx(1.7)
    result = projected(rows(own), total_births=[{"year": 2030, "births": 22_000}])
    assert result.total.years[1].births == pytest.approx(22_000)
    assert totals(result, 2030)["Coast", "national"] == pytest.approx(1.7)


def test_where_all_have_their_own_the_whole_is_their_sum_or_a_conflict():
    own = (",national,2040,1.4", ",foreign,2040,1.9")
    summed = projected(rows(*own)).total.years[-1]
    assert 1.4 < summed.tfr < 1.6
    assert summed.tfr_lower is None
    rounded = projected(rows(*own, f",,2040,{summed.tfr:.2f}"))
    assert rounded.total.years[-1].tfr == pytest.approx(summed.tfr)
    detail = refusal(projected, rows(*own, ",,2040,1.7")).detail
    assert "In 2040" in detail
    assert f"{summed.tfr:.4g} where 1.7 is assumed" in detail
    timing = rows(",national,2040,32", ",foreign,2040,31", ",,2040,33", figures="mean_age")
    assert "a timing of births other" in refusal(projected, timing).detail


def test_too_little_room_is_refused_and_little_room_is_a_warning():
    refused = refusal(projected, rows(",national,2040,2.1", ",,2040,1.5"))
    assert "conflict with those of the total" in refused.detail
    assert codes(projected(rows(",national,2040,1.6", ",,2040,1.5")))["room_made"] == "warning"


def test_each_variant_has_its_own_and_rows_without_one_hold_for_all():
    result = projected(EXAMPLES / "targets.csv", STOCK, last_year=2045)
    assert [each.name for each in result.scenarios] == ["low", "medium", "high"]
    for name, whole in {"low": 1.35, "medium": 1.55, "high": 1.75}.items():
        of = {
            "age >= 0": whole,
            "nationality == 'foreign'": whole + 0.2,
            "region == 'Highlands' and nationality == 'national'": 1.7,
        }
        for query, tfr in of.items():
            assert together(result, f"scenario == '{name}' and {query}", 2045)[0] == pytest.approx(
                tfr
            )


LONG = ("nationality,scenario,year,tfr", "foreign,low,2030,1.7", "foreign,low,2040,1.5")
LONG += ("foreign,high,2030,1.9", "foreign,high,2040,2.1")
TYPED = {
    "a column a variant": (
        "nationality,year,low,high",
        "foreign,2030,1.7,1.9",
        "foreign,2040,1.5,2.1",
    ),
    "years across": (
        "Nationality;Variant;2030;2040",
        "Foreign;low;1,7;1,5",
        "FOREIGN;high;1,9;2,1",
    ),
    "another header": (LONG[0].replace("nationality", "group"), *LONG[1:]),
    "a total over regions": (f"region,{LONG[0]}", *(f"Total,{line}" for line in LONG[1:])),
}


@pytest.mark.parametrize("lines", TYPED.values(), ids=TYPED)
def test_the_table_may_be_typed_in_other_ways(lines):
    first, second = (projected(text(*each)).to_frame("years") for each in (LONG, lines))
    assert list(second.scenario.unique()) == ["low", "high"]
    assert second.tfr.to_numpy() == pytest.approx(first.tfr.to_numpy())


def test_a_column_for_each_region_is_no_variant():
    result = projected(text("year,Capital,Coast,Total", "2040,1.3,1.7,1.5"))
    assert not result.scenarios
    for query, tfr in {
        "region == 'Capital'": 1.3,
        "region == 'Coast'": 1.7,
        "age >= 0": 1.5,
    }.items():
        assert together(result, query)[0] == pytest.approx(tfr)
    assert "Cost" in str(refusal(projected, text("year,Capital,Cost", "2040,1.3,1.7")))


def test_a_stray_variant_and_a_very_late_timing_bring_warnings():
    stray = text("region,scenario,year,tfr", "Coast,lwo,2040,1.4", ",low,2040,1.3")
    assert codes(projected(stray))["variants_unmatched"] == "warning"
    assert "variants_unmatched" not in codes(projected(text(*LONG)))
    late = projected(rows("Capital,foreign,2040,39", figures="mean_age"))
    assert codes(late)["late_rates_inflated"] == "warning"


def test_a_misspelt_region_is_refused_by_name():
    assert "Cost" in str(refusal(projected, rows("Cost,,2040,1.5")))


def test_a_region_of_a_request_has_its_own_rows_and_its_range():
    ranged = {"year": 2030, "tfr": 1.6, "tfr_lower": 1.4, "tfr_upper": 1.9}
    regions = [
        {
            "label": name,
            "history": HISTORY.query(f"region == '{name}' and nationality == 'national'"),
            "population": WOMEN.query(f"region == '{name}' and nationality == 'national'"),
            "assumptions": own,
        }
        for name, own in {
            "Capital": None,
            "Coast": [ranged],
            "Highlands": [{"year": 2030, "tfr": 2}],
        }.items()
    ]
    free, ranged, held = (each.years[-1] for each in fertifit.project_regions(regions).regions)
    assert (ranged.tfr_lower, ranged.tfr, ranged.tfr_upper) == pytest.approx((1.4, 1.6, 1.9))
    assert (held.tfr_lower, held.tfr) == (None, pytest.approx(2))
    assert 1 < held.upper / held.births < 1.1 < free.upper / free.births


def with_totals(table, figures):
    by = [name for name in ("year", "age") if name in table]
    sums = (
        table.groupby([*kept, *by], as_index=False)[figures].sum()
        for kept in ([], KEYS[:1], KEYS[1:])
    )
    return pd.concat([table, *sums]).fillna(dict.fromkeys(KEYS, "Total")).drop(columns="source")


def test_the_totals_of_a_table_by_two_keys_are_not_counted():
    tables = with_totals(WOMEN, ["women"]), with_totals(HISTORY, ["births", "women"])
    result = projected(rows("Total,Total,2040,1.5", "Total,foreign,2040,1.7"), *tables)
    plain = projected(rows(",,2040,1.5", ",foreign,2040,1.7"))
    assert totals(result).to_dict() == pytest.approx(totals(plain).to_dict())
    foreign = (table.query("nationality != 'national'") for table in tables)
    assert "counted twice" in refusal(projected, None, *foreign).detail
