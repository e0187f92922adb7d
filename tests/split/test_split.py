import numpy as np
import pytest

import fertifit
from fertifit.core.errors import InputError
from fertifit.core.split.hfd import interpolate_logit
from fertifit.operations.split import split
from fertifit_schemas.split import SplitRequest
from tests.calls import column
from tests.samples import BASE_RATES, codes, example_request, groups
from tests.split.helpers import METHODS, assert_sound, grouped, hadwiger, run

FIVES = range(15, 51, 5)
MIDPOINTS = np.arange(15.5, 50)


def test_a_poor_curve_is_told_of_once():
    two_humps = {"rows": groups((0.09, 0.03, 0.03, 0.1, 0.09, 0.02, 0.001))}
    raised = codes(fertifit.split(schedule=two_humps, model="hadwiger").model_dump())
    assert raised & {"curve_fits_poorly", "methods_disagree"} == {"curve_fits_poorly"}


def test_hfd_check_values():
    totals = 5 * np.array([20, 80, 120, 100, 50, 10, 1]) / 1000
    rates = interpolate_logit(np.array(FIVES), totals)
    assert rates[:5] == pytest.approx([0, 0.000041, 0.001653, 0.023548, 0.074757], abs=5e-7)
    assert rates[10:15] == pytest.approx([0.116801, 0.11864, 0.119677, 0.12122, 0.123662], abs=5e-7)
    assert rates.sum() == pytest.approx(1.904988, abs=5e-7)


def test_hfd_keeps_the_published_middle_and_does_not_starve_the_young():
    rates = column(run(groups((0.02, 0.08, 0.12, 0.1, 0.05, 0.01, 0.001)), method="hfd"))
    assert rates[10:15] == pytest.approx([0.116801, 0.11864, 0.119677, 0.12122, 0.123662], abs=1e-6)
    assert rates[1] > 0.001


@pytest.mark.parametrize("options", [*METHODS, {"method": "curve"}, {"model": "empirical_prior"}])
def test_an_empty_last_group_stays_empty(options):
    rows = groups((*BASE_RATES[:-1], 0))
    result = run(rows, **options)
    assert_sound(rows, result)
    assert not column(result, "upper")[-5:].any()
    assert column(result)[:-5].all()
    assert column(result)[:20] == pytest.approx(column(run(groups(), **options))[:20], abs=0.005)


@pytest.mark.parametrize("model", ["quadratic_spline", "makeham", "topals", "brass_polynomial"])
def test_curves_that_end_or_go_negative_still_split(model):
    rows = groups((0.0003, *BASE_RATES, 0.0001), first=10)
    result = run(rows, model=model)
    assert_sound(rows, result)
    assert (result["method"], result["model"]) == ("curve", model)


@pytest.mark.parametrize(("definition", "midpoint"), [("completed", 0.5), ("reached", 0)])
def test_a_known_curve_comes_back(definition, midpoint):
    rows, truth = grouped(hadwiger, FIVES, midpoint), hadwiger(np.arange(15, 50) + midpoint)
    schedule = {"age_definition": definition}
    assert column(run(rows, schedule, model="hadwiger")) == pytest.approx(truth, abs=1e-6)
    assert column(run(rows, schedule)) == pytest.approx(truth, abs=0.004)


@pytest.mark.parametrize("options", [{}, {"method": "p_spline"}, {"model": "gompertz"}])
@pytest.mark.parametrize("rates", [BASE_RATES, (0.19, 0.31, 0.3, 0.26, 0.19, 0.1, 0.04)])
def test_no_steps_at_group_edges(options, rates):
    single = column(run(groups(rates), **options))
    changes = np.diff(single)
    edges = np.arange(4, 34, 5)
    steps = changes[edges] - (changes[edges - 1] + changes[edges + 1]) / 2
    assert np.abs(steps).max() < 0.025 * single.max()


def test_order_unit_level_and_counts_do_not_change_the_shape():
    expected = column(run(groups()))
    per_1000 = run(groups([1000 * rate for rate in BASE_RATES]), {"unit": "per_1000"})
    counts = [
        {"age": r["age"], "width": 5, "births": 9e3 * r["rate"], "exposure": 9e3} for r in groups()
    ]
    for result in (run(groups()[::-1]), per_1000, run(counts)):
        assert column(result) == pytest.approx(expected, rel=1e-8)
    tiny = run(groups([rate / 1000 for rate in BASE_RATES]))
    assert 1000 * column(tiny) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("options", METHODS)
def test_unequal_groups(options):
    rows = grouped(hadwiger, (15, 18, 20, 25, 30, 35, 40, 50))
    result = run(rows, **options)
    assert_sound(rows, result)
    assert column(result) == pytest.approx(hadwiger(MIDPOINTS), abs=0.012)


@pytest.mark.parametrize("options", METHODS)
def test_a_gap_is_filled_with_a_warning_and_wider_intervals(options):
    rows = grouped(hadwiger, FIVES)
    whole, result = run(rows, **options), run(rows[:2] + rows[3:], **options)
    assert_sound(rows[:2] + rows[3:], result)
    assert "gaps_filled" in codes(result)
    lower, upper = (column(result, name)[10:15] for name in ("lower", "upper"))
    assert ((lower < hadwiger(MIDPOINTS[10:15])) & (hadwiger(MIDPOINTS[10:15]) < upper)).all()
    assert (upper - lower > (column(whole, "upper") - column(whole, "lower"))[10:15]).all()


@pytest.mark.parametrize("options", METHODS[:3])
def test_a_schedule_cut_short_does_not_fall_to_zero(options):
    result = run(grouped(hadwiger, (12, 15, 20, 25, 30)), **options)
    assert column(result)[-1] == pytest.approx(hadwiger(29.5), rel=0.2)


def test_single_ages_come_back_as_they_are():
    rows = grouped(hadwiger, range(15, 51))
    result = run(rows)
    for name in ("rate", "lower", "upper"):
        assert column(result, name).tolist() == [row["rate"] for row in rows]


def test_open_groups_reach_the_ages_beyond_and_keep_their_births():
    rows = grouped(hadwiger, (10, 20, 25, 30, 35, 40, 55))
    rows[0] = {"age": 15, "width": 5, "rate": 2 * rows[0]["rate"]}
    rows[-1] = {"age": 40, "width": 5, "rate": 3 * rows[-1]["rate"]}
    result = run(rows, open_first_group=True, open_last_group=True)
    assert column(result, "age").tolist() == list(range(12, 55))
    assert result["tfr"] == pytest.approx(5 * sum(row["rate"] for row in rows), rel=1e-12)
    assert column(result) == pytest.approx(hadwiger(np.arange(12.5, 55)), abs=0.005)


def test_very_wide_end_groups_put_their_births_at_fertile_ages():
    rows = grouped(lambda x: hadwiger(x) * (x < 52), (0, 20, 25, 30, 35, 40, 121))
    result = run(rows)
    assert_sound(rows, result)
    assert column(result)[np.r_[:10, 56:121]].sum() < 1e-4


def test_intervals_widen_with_fewer_women_and_more_confidence():
    def width(women, confidence=0.95):
        result = run([row | {"exposure": women} for row in groups()], confidence=confidence)
        return (column(result, "upper") - column(result, "lower")).mean()

    assert width(1e6, 0.8) < width(1e6) < width(1e4) < width(500)


def test_intervals_cover_the_counts_of_a_small_population():
    generator, hits = np.random.default_rng(0), []
    for truth in generator.poisson(1000 * hadwiger(MIDPOINTS), (30, 35)) / 1000:
        result = run([row | {"exposure": 5000} for row in groups(truth.reshape(7, 5).mean(1))])
        hits.append((column(result, "lower") <= truth) & (truth <= column(result, "upper")))
    assert 0.92 < np.mean(hits) < 0.99


def test_doubtful_splits_get_warnings():
    assert codes(run(groups())) == set()
    assert "unusual_shape" in codes(run(groups((0.1, 0.01, 0.1, 0.01, 0.1, 0.01, 0.1))))
    assert "few_births" in codes(run([row | {"exposure": 100} for row in groups()]))
    assert "unusual_shape" in codes(run(groups((0, 0, 0, 0.1, 0, 0, 0))))
    assert "few_groups" in codes(run([{"age": 15, "width": 35, "rate": 0.05}]))
    very_early = groups((0.21, 0.32, 0.31, 0.28, 0.22, 0.11, 0.05))
    assert codes(run(very_early, method="hfd")) - codes(run(very_early)) == {"methods_disagree"}
    two_humps = groups((0.09, 0.03, 0.03, 0.1, 0.09, 0.02, 0.001))
    assert "curve_fits_poorly" in codes(run(two_humps, model="hadwiger"))


@pytest.mark.parametrize(
    ("rows", "options", "pointer", "words"),
    [
        (groups((0,) * 7), {}, "/schedule/rows", "nothing to split"),
        (groups(), {"model": "hadwinger"}, "/model", "hadwiger"),
        (groups(), {"model": "hadwiger", "method": "hfd"}, "/model", "curve"),
        (groups(), {"model": "peristera_kostaki_2_adjusted"}, "/schedule/rows", "7 rows"),
        (groups()[:3], {"method": "p_spline"}, "/schedule/rows", "3 rows"),
    ],
)
def test_refusals(rows, options, pointer, words):
    with pytest.raises(InputError, match=words) as caught:
        run(rows, **options)
    assert caught.value.pointers == (pointer,)


def test_the_example():
    request = example_request("split")
    result = split(SplitRequest(**request)).model_dump()
    assert_sound(request["schedule"]["rows"], result)
    assert result["label"] == request["schedule"]["label"]


@pytest.mark.parametrize("options", METHODS)
def test_rows_that_stop_short_get_the_warning_of_a_fit(options):
    code, rows = "curve_beyond_data_not_determined", groups((0.104, 0.211, 0.226, 0.187))
    assert code in codes(fertifit.fit(schedule={"rows": rows}).model_dump())
    assert code in codes(run(rows, **options))
    assert code not in codes(run(rows, open_last_group=True, **options))
    late = groups()[1:]
    assert code in codes(run(late, **options))
    assert code not in codes(run(late, {"open_first_group": True}, **options))
    assert code in codes(run(grouped(hadwiger, range(15, 33)), **options))


def test_without_a_model_the_curve_is_the_best_parametric():
    rows = groups((0.09, 0.03, 0.03, 0.1, 0.09, 0.02, 0.001))
    for given in (groups(), rows):
        best = fertifit.compare(schedule={"rows": given}, estimator="least_squares").best_parametric
        assert run(given, method="curve")["model"] == best
