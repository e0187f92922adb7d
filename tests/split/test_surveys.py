"""A survey's standard errors in the intervals of a split."""

import numpy as np
import pytest

from tests.calls import column
from tests.samples import codes, groups
from tests.split.helpers import METHODS, assert_sound, grouped, hadwiger, run
from tests.support.data import tidy
from tests.support.scores import rates_of
from tests.support.surveys import surveyed

FIVES = range(15, 51, 5)


def truth(x):
    return hadwiger(x, 2.4, 3.0, 28.5)


def with_errors(rows, share):
    return [row | {"standard_error": share * row["rate"]} for row in rows]


def widths(result):
    return column(result, "upper") - column(result, "lower")


def coverage(rows, draws, **options):
    generator, hits = np.random.default_rng(3), []
    for _ in range(draws):
        result = run(surveyed(generator, rows, 2000), **options)
        rates = truth(column(result, "age") + 0.5)
        hits.append((column(result, "lower") <= rates) & (rates <= column(result, "upper")))
    return np.mean(hits)


@pytest.mark.parametrize("options", METHODS)
def test_intervals_cover_the_population_under_a_design_effect(options):
    assert 0.92 <= coverage(grouped(truth, FIVES), 60, **options) <= 0.98


def test_they_cover_real_rates_through_open_groups_and_a_change_of_age_definition(real_data):
    published = {key: rates_of([rows])[0] for key, rows in tidy("paper_populations").items()}
    options = {"open_first_group": True, "open_last_group": True}
    generator, hits = np.random.default_rng(3), []
    for key, reached in published.items():
        completed = published.get(tuple("HFD" if k == "HFD_age_reached" else k for k in key))
        if "HFD_age_reached" not in key or completed is None:
            continue
        # Under 20, four groups of five, and 40 and over, from the single ages 12 to 55.
        sums = np.add.reduceat(completed, [0, 8, 13, 18, 23, 28])
        rows = [{"age": a, "width": 5, "rate": s / 5} for a, s in zip(FIVES[:6], sums, strict=True)]
        result = run(surveyed(generator, rows, 2000), output_age_definition="reached", **options)
        hits.append((column(result, "lower") <= reached) & (reached <= column(result, "upper")))
    assert len(hits) == 41
    assert 0.92 <= np.mean(hits) <= 0.98


def test_a_single_age_keeps_its_own_error():
    result = run(with_errors(grouped(truth, range(15, 50)), 0.1))
    assert widths(result) == pytest.approx(2 * 1.959964 * 0.1 * column(result), rel=1e-6)


def test_an_open_group_has_the_error_of_its_births():
    rows = with_errors(groups()[:6], 0.2)
    wide = rows[-1] | {"width": 15, **{k: rows[-1][k] / 3 for k in ("rate", "standard_error")}}
    expected = widths(run([*rows[:-1], wide]))
    assert widths(run(rows, open_last_group=True)) == pytest.approx(expected, rel=1e-6)


def test_the_sample_is_not_taken_for_the_population():
    rows = with_errors(groups(), 0.1)
    result = run(rows)
    assert_sound(rows, result)
    assert column(result) == pytest.approx(column(run(groups())), rel=1e-12)
    with_women = run([row | {"exposure": 300} for row in rows])
    assert widths(with_women) == pytest.approx(widths(result), rel=1e-9)
    # In the middle of a group at the peak, the error is near the group's own.
    assert widths(result)[12] / column(result)[12] == pytest.approx(2 * 1.96 * 0.1, rel=0.25)


def test_a_group_without_births_in_the_sample_may_have_some_in_the_population():
    rows = [row | {"standard_error": (row["rate"] / 1000) ** 0.5} for row in groups()]
    rows[-1] |= {"rate": 0, "standard_error": 0}
    # The Poisson limit for no events is 3.69.
    assert column(run(rows), "upper")[-5:].mean() == pytest.approx(3.69 / 1000, rel=0.1)


def test_large_errors_are_few_births():
    assert "few_births" in codes(run(with_errors(groups(), 0.4)))
    assert "few_births" not in codes(run(with_errors(groups(), 0.1)))
