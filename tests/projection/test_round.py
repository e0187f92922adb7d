"""A subnational round in its natural order: rates first, then a model's women, then births."""

import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import fertifit
from fertifit.cli import main
from tests.calls import refusal
from tests.samples import EXAMPLES

HISTORY, TARGETS = EXAMPLES / "nationalities.csv", EXAMPLES / "targets.csv"
STOCK = EXAMPLES / "nationality_stocks.csv"
WHOSE = ["scenario", "region", "nationality"]
COMMAND = ["project-regions", "--history", str(HISTORY), "--assumptions", str(TARGETS)]
COMMAND += ["--last-year", "2049", "--rate-width", "1", "--table", "rates"]


@pytest.fixture(scope="module")
def round_(tmp_path_factory):
    """The table of rates, and what the example's model makes of it."""
    path = tmp_path_factory.mktemp("round") / "rates.csv"
    assert CliRunner().invoke(main, [*COMMAND, "--output", str(path)]).exit_code == 0
    model = [sys.executable, EXAMPLES / "regional_model.py", path, STOCK]
    return pd.read_csv(path), pd.read_csv(io.BytesIO(subprocess.check_output(model)))


def test_one_command_gives_single_ages_for_25_years_in_three_variants(round_):
    rates, _ = round_
    assert rates.groupby(WHOSE).size().tolist() == [25 * 35] * 18
    totals = rates.query("year == 2049").groupby(WHOSE).rate.sum()
    assert totals[:, "Highlands", "national"].to_numpy() == pytest.approx(1.7)


def test_the_models_births_are_ours_for_its_women(round_):
    rates, women = round_
    for keys, own in women.groupby(WHOSE[1:]):
        of_it = rates[(rates[WHOSE[1:]] == list(keys)).all(axis=1)]
        ours = fertifit.project_births(own.drop(columns="births"), rates=of_it).to_frame("years")
        theirs = own.groupby(["scenario", "year"]).births.sum()
        assert ours.set_index(["scenario", "year"]).births.to_dict() == pytest.approx(
            theirs.to_dict()
        )


def test_each_variant_of_the_regions_has_its_own_women(round_):
    _, women = round_
    result = fertifit.project_regions(women, history=HISTORY, assumptions=TARGETS)
    both = result.to_frame("births_by_age").merge(women, on=[*WHOSE, "year", "age"])
    assert len(both) == len(women)
    assert both.women_x.to_numpy() == pytest.approx(both.women_y.to_numpy())
    sums = both.groupby([*WHOSE, "year"])[["births_x", "births_y"]].sum()
    assert sums.births_x.to_numpy() == pytest.approx(sums.births_y.to_numpy(), rel=0.01)


def test_without_women_the_rates_are_those_of_the_last_women_aged_forward():
    last = pd.read_csv(HISTORY).query("year == 2024").drop(columns="births")
    alone, given = (
        fertifit.project_regions(women, history=HISTORY, assumptions=TARGETS, last_year=2045)
        for women in (None, last)
    )
    assert alone.to_frame("rates").rate.to_numpy() == pytest.approx(given.to_frame("rates").rate)
    assert alone.to_frame("years").births.isna().all()
    assert "weighed_by_last_women" in [notice.code for notice in alone.warnings]
    assert "a total of 1.55 in 2045" in repr(alone)


def test_without_women_a_regions_birth_orders_are_added():
    whole = pd.read_csv(HISTORY)
    first = whole.assign(births=whole.births // 2, birth_order="1")
    orders = pd.concat([first, whole.assign(births=whole.births - first.births, birth_order="2+")])
    both, added = (
        fertifit.project_regions(history=each, last_year=2030).to_frame("years")
        for each in (whole, orders)
    )
    assert added.tfr.to_numpy() == pytest.approx(both.tfr)


def test_without_women_a_form_gives_the_same_rates(client, round_):
    files = {"history": HISTORY.read_bytes(), "assumptions": TARGETS.read_bytes()}
    query = {"last_year": 2049, "rate_width": 1, "format": "csv", "table": "rates"}
    answer = client.post("/project-regions", params=query, files=files)
    assert pd.read_csv(io.BytesIO(answer.content)).rate.to_numpy() == pytest.approx(round_[0].rate)


def test_women_that_are_piped_in_are_still_used():
    done = CliRunner().invoke(main, COMMAND[:7], input=STOCK.read_bytes())
    assert "Births in 6 regions" in done.stdout


def test_without_women_what_is_lacking_is_named():
    assert "last_year" in refusal(fertifit.project_regions, history=HISTORY).detail
    rates = pd.read_csv(HISTORY).eval("rate = births / women").drop(columns=["births", "women"])
    detail = refusal(fertifit.project_regions, history=rates, last_year=2030).detail
    assert "any one count of women" in detail
    known = {"last_year": 2030, "total_births": [{"year": 2025, "births": 24_000}]}
    assert "without the women" in refusal(fertifit.project_regions, history=HISTORY, **known).detail


WOMEN = pd.read_csv(EXAMPLES / "women.csv")[["year", "age", "women"]]
SIZES = {"Low": 0.9, "Medium": 1.0, "High": 1.2}
LONG = pd.concat(WOMEN.assign(variant=name, women=WOMEN.women * n) for name, n in SIZES.items())
WIDE = LONG.pivot(index=["year", "age"], columns="variant", values="women").reset_index()
ROWS = LONG.rename(columns={"variant": "scenario"}).to_dict("records")


def births(women, **options):
    options = {"assumptions": EXAMPLES / "variants.csv"} | options
    result = fertifit.project_births(women, history=EXAMPLES / "history.csv", **options)
    return {
        each.name: np.array([y.births for y in each.years]) for each in result.scenarios
    }, result


@pytest.mark.parametrize("women", [LONG, WIDE, {"population": ROWS}], ids=["long", "wide", "rows"])
def test_women_go_with_the_variant_of_their_name(women):
    same, _ = births(WOMEN)
    own, _ = births(women)
    for name, size in SIZES.items():
        assert own[name.lower()] == pytest.approx(size * same[name.lower()])


def test_variants_of_the_women_alone_are_each_projected():
    own, result = births(LONG, assumptions=[{"year": 2030, "tfr": 1.5}])
    assert own["High"] == pytest.approx(1.2 * own["Medium"])
    assert (result.scenario, result.main_is_requested) == ("Medium", False)


def test_a_variant_without_women_is_refused_and_spare_women_are_named():
    detail = refusal(births, LONG.query("variant != 'High'")).detail
    assert "'high' has no women" in detail
    assert "'Low'" in detail
    assert (
        "no women for 2040"
        in refusal(births, LONG.query("variant != 'High' or year < 2040")).detail
    )
    _, result = births(pd.concat([LONG, WOMEN.assign(variant="No migration")]))
    assert any("'No migration' were not used" in notice.message for notice in result.warnings)
