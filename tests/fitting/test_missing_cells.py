"""Sound schedules with something taken away: the total is still right, or the call is refused."""

import numpy as np
import pytest

import fertifit
from tests.calls import column, compare, fit, refusal, single_ages, values
from tests.samples import BASE_RATES, base, by_name, codes, groups
from tests.support.simulated import FIVE_YEAR_GROUPS, SINGLE_AGES, true_rates

SHAPES = [
    ("peristera_kostaki_1", (0.12, 30, 8, 6.5)),
    ("peristera_kostaki_1", (0.27, 25, 8, 13)),
    ("peristera_kostaki_2", (0.04, 21, 3.5, 0.11, 31, 7)),
]


def sound_rows(generator):
    ages = (SINGLE_AGES, FIVE_YEAR_GROUPS)[generator.integers(2)]
    women = generator.choice([300, 5000, 200_000]) * np.linspace(0.85, 1.15, len(ages)) * ages.width
    births = generator.poisson(women * true_rates(*SHAPES[generator.integers(3)], ages))
    return [
        {"age": age, "width": width, "births": b, "exposure": e}
        for age, width, b, e in zip(ages.ages, ages.widths, births.tolist(), women, strict=True)
    ]


def as_rate(row):
    return {"age": row["age"], "width": row["width"], "rate": row["births"] / row["exposure"]}


def damaged(rows, generator):
    """A share of the rows lose their counts; one or two are blank, or absent if not at an end."""
    share, left = generator.choice([0, 0.4, 1]), []
    lost = generator.choice(len(rows), 1 + (len(rows) > 7), replace=False)
    for place, row in enumerate(rows):
        if place not in lost:
            left.append(as_rate(row) if generator.random() < share else row)
        elif place in (0, len(rows) - 1) or generator.random() < 0.5:
            left.append({"age": row["age"], "width": row["width"]})
    return left


def without(place, rows=None):
    rows = rows or [row | {"exposure": 1e5} for row in groups()]
    return {"rows": [row | {"rate": None} if i == place else row for i, row in enumerate(rows)]}


def test_a_total_stays_within_its_interval_of_the_full_answer():
    generator = np.random.default_rng(0)
    full = [sound_rows(generator) for _ in range(120)]
    parts = [{"rows": damaged(rows, generator)} for rows in full]
    whole, found = (
        [item.fit.indicators[0] for item in fertifit.fit_batch(schedules=schedules).results]
        for schedules in ([{"rows": rows} for rows in full], parts)
    )
    off = np.array(
        [abs(a.value - b.value) / (b.upper - b.value) for a, b in zip(whole, found, strict=True)]
    )
    # A 95% interval is missed now and then, but never by much.
    assert (off <= 1).mean() >= 0.95
    assert off.max() < 2
    for schedule, in_batch in zip(parts[:12], found, strict=False):
        alone = fertifit.fit(schedule=schedule).indicators[0]
        assert (alone.value, alone.upper) == pytest.approx((in_batch.value, in_batch.upper))


@pytest.mark.parametrize("model", [None, "hadwiger", "p_spline"])
@pytest.mark.parametrize("place", [0, 2, 6])
def test_a_blank_group_is_estimated_and_no_total_is_observed(model, place):
    result = fit(without(place), model)
    total = result["indicators"][0]
    assert total["lower"] < 1.77 < total["upper"]
    assert total["value"] > 5 * column(result, "fitted").sum()
    for field in ("observed", "observed_lower", "observed_upper"):
        assert np.isnan(values(result, "indicators", field)).all()


def test_a_comparison_and_a_split_fill_a_blank_end_too():
    (first,) = compare(without(0), models=["peristera_kostaki_1"])["ranking"]
    assert first["indicators"][0]["lower"] < 1.77 < first["indicators"][0]["upper"]
    for options in ({}, {"method": "hfd"}, {"model": "gamma"}, {"open_first_group": True}):
        split = fertifit.split(schedule=without(0), **options).model_dump()
        assert [row["age"] for row in split["rows"]] == list(range(15, 50))
        assert column(split)[5:10].mean() == pytest.approx(BASE_RATES[1])
        assert split["tfr"] == pytest.approx(1.77, abs=0.04)
        assert codes(split) & {"gaps_filled", "rows_left_out"} == {"gaps_filled"}


def test_blank_ages_outside_childbearing_or_still_to_come_are_not_estimated():
    wider = {"rows": [{"age": 10, "width": 5}, *groups(), {"age": 50, "width": 5}]}
    assert fit(wider)["indicators"] == fit(base())["indicators"]
    cohort = fit({"rows": groups([*BASE_RATES[:4], None, None, None]), "cohort": 1990})
    assert by_name(cohort["indicators"])["tfr"] == pytest.approx(5 * sum(BASE_RATES[:4]))


def test_a_table_that_starts_at_20_says_so_however_low_its_first_rate():
    late = true_rates("peristera_kostaki_1", (0.1, 33, 6, 6))
    assert "curve_beyond_data_not_determined" in codes(fit(single_ages(late[5:], first=20)))


def test_a_row_without_counts_does_not_cost_the_others_theirs():
    rows = [row | {"exposure": 1000} for row in groups()]
    mixed = fit({"rows": [*rows[:3], groups()[3], *rows[4:]]}, "empirical_prior")
    assert mixed["indicators"] == fit({"rows": rows})["indicators"]
    assert [(w["code"], w["severity"]) for w in mixed["warnings"]] == [
        ("exposure_interpolated", "note")
    ]


@pytest.mark.parametrize("place", [0, 2])
def test_a_blank_percentage_is_what_the_others_leave(place):
    percents = groups([100 * rate / sum(BASE_RATES) for rate in BASE_RATES])
    result = fit(without(place, percents) | {"unit": "percent", "tfr": 1.77})
    assert column(result, "observed") == pytest.approx(BASE_RATES)


def test_percentages_beside_a_gap_are_not_scaled_up():
    percents = groups([100 * rate / sum(BASE_RATES) for rate in BASE_RATES])
    result = fit({"rows": percents[:5] + percents[6:], "unit": "percent", "tfr": 1.77})
    assert column(result, "observed")[:5] == pytest.approx(BASE_RATES[:5])
    shares = without(2, groups([rate / sum(BASE_RATES) for rate in BASE_RATES]))
    assert "not to 100" in refusal(fit, shares | {"unit": "percent", "tfr": 1.77}).detail


def test_a_level_that_no_population_has_is_refused():
    assert "`per_woman`" in refusal(fit, base(unit="per_1000")).detail
    assert fit(base(unit="per_1000", birth_order=9))["converged"]
    per_five_years = {"rows": groups([0.5, 0.9, 0.9, 0.8, 0.5, 0.2, 0.05])}
    assert "no population has" in refusal(fit, per_five_years).detail
