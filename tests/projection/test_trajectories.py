"""Trajectories are drawn, and intervals worked out, by separate code: they must agree."""

import numpy as np
import pytest

from tests.calls import counted, refusal
from tests.projection.helpers import (
    AGES,
    bell,
    column,
    count,
    history,
    moments,
    project,
    schedule,
    women,
)

STOCK = women([2021], 0, 49)
YEARS = women(range(2021, 2031))
KNOWN = [{"year": 2022, "births": 3200}]
HIGH = history(rates=lambda year: bell(6 - 0.03 * (year - 2020), 29, 7))
CASES = {
    "a history": {"population": YEARS, "history": history()},
    "high fertility": {"population": women(range(2021, 2051, 3)), "history": HIGH},
    "high fertility and known births": {
        "population": YEARS,
        "history": HIGH,
        "total_births": [{"year": 2024, "births": 11000}],
    },
    "five-year groups": {"population": YEARS, "history": history(width=5)},
    "a small area": {
        "population": women(range(2021, 2026), at=lambda _: 100.0),
        "history": [counted(bell(), 100, year) | {"year": year} for year in range(2010, 2021)],
    },
    "an assumed total": {
        "population": YEARS,
        "history": history(),
        "assumptions": [{"year": 2030, "tfr": 1.5, "mean_age": 31}],
    },
    "known births": {"population": YEARS, "history": history(), "total_births": KNOWN},
    "daughters": {"population": STOCK, "history": history(width=5), "last_year": 2065},
    "a base": {
        "population": YEARS,
        "base": counted(bell(), 500),
        "bootstrap": {"replicates": 2000},
    },
}


def drawn(result, field):
    return np.array([column(each["years"], field) for each in result["trajectories"]])


def drawn_rates(result):
    return np.array(
        [[column(y["rates"]) for y in each["years"]] for each in result["trajectories"]]
    )


@pytest.mark.parametrize("name", CASES)
def test_the_intervals_hold_their_share_of_the_trajectories(name):
    result = project(**CASES[name], confidence=0.8, trajectories={"count": 1500, "seed": 1})
    years = result["years"]
    figures = [(drawn(result, "births"), column(years, "lower"), column(years, "upper"))]
    if years[0]["tfr_lower"] is not None:
        figures.append(
            (drawn(result, "tfr"), column(years, "tfr_lower"), column(years, "tfr_upper"))
        )
    ends = (np.array([column(y["rates"], end) for y in years]) for end in ("lower", "upper"))
    fertile = column(years[0]["rates"]) > 0.02
    figures.append(tuple(each[..., fertile] for each in (drawn_rates(result), *ends)))
    for values, lower, upper in figures:
        is_open = upper > lower * (1 + 1e-6)
        inside = ((lower <= values) & (values <= upper)).mean(axis=0)
        assert inside[is_open] == pytest.approx(0.8, abs=0.06)
        # Of births and totals, each tail holds its share too.
        if values.ndim == 2:
            assert (values < lower).mean(axis=0)[is_open] == pytest.approx(0.1, abs=0.04)


def test_the_same_seed_gives_the_same_futures():
    def births(seed):
        return drawn(
            project(**CASES["a history"], trajectories={"count": 5, "seed": seed}), "births"
        )

    assert (births(3) == births(3)).all()
    assert (births(3) != births(4)).all()


def test_years_and_ages_err_together_and_less_so_when_far_apart():
    result = project(**CASES["a history"], trajectories={"count": 1000})
    over_years = np.corrcoef(np.log(drawn(result, "tfr")).T)[-1]
    assert 0.2 < over_years[0] < over_years[4] < 0.9 < over_years[8] < 1
    over_ages = np.corrcoef(np.log(drawn_rates(result)[:, -1]).T)[15]
    assert over_ages[16] > 0.8 > over_ages[19] > over_ages[25]
    assert [each["number"] for each in result["trajectories"]] == list(range(1, 1001))


def test_a_trajectorys_figures_are_those_of_its_rates():
    many = women(range(2021, 2031), at=lambda age: 1e6 * count(age))
    result = project(many, history=history(), trajectories={"count": 20})
    rates = drawn_rates(result)
    assert drawn(result, "tfr") == pytest.approx(rates.sum(axis=-1))
    assert drawn(result, "births") == pytest.approx(rates @ count(AGES) * 1e6, rel=1e-4)


def test_every_trajectory_meets_what_is_assumed_or_known():
    result = project(**CASES["an assumed total"], trajectories={"count": 20})
    for each in result["trajectories"]:
        assert moments(each["years"][-1]["rates"])[:2] == pytest.approx((1.5, 31))
    result = project(**CASES["known births"], trajectories={"count": 20})
    assert drawn(result, "births")[:, 1] == pytest.approx(3200)


def test_rates_are_least_sure_at_the_ends_of_childbearing():
    (year,) = project(women(), history=history())["years"]
    widths = column(year["rates"], "upper") / column(year["rates"], "lower")
    assert widths[0] > widths[8] > widths[16] < widths[24] < widths[-1]
    assert widths.min() > year["tfr_upper"] / year["tfr_lower"]


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({"base": schedule(bell())}, "/trajectories"),
        (
            {
                "history": history(),
                "assumptions": [{"year": 2030, "tfr": 1.5, "tfr_lower": 1, "tfr_upper": 2}],
            },
            "/trajectories",
        ),
        ({"history": history(), "trajectories": {"count": 10_000}}, "/trajectories/count"),
    ],
)
def test_faults_are_pointed_at(fields, pointer):
    assert refusal(project, YEARS, **({"trajectories": {}} | fields)).pointers == (pointer,)
