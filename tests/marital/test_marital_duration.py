"""Page's model, on simulated tables."""

import numpy as np
import pytest

import fertifit
from tests.calls import refusal
from tests.samples import codes

PATTERN = {20: 0.4694, 25: 0.44, 30: 0.38, 35: 0.29, 40: 0.13}
LEVELS = {1950: 0.9, 1951: 0.8, 1952: 0.85, 1953: 0.7}


def control(cohort):
    return -0.05 - 0.002 * (cohort - 1940)


def table(years=LEVELS, slope=control):
    return [
        {
            "year": year,
            "age": age,
            "width": 5,
            "duration": d,
            "rate": LEVELS[year] * v * np.exp((d - 2) * slope(year - d) + 0.3 * (d == 0)),
        }
        for year in years
        for age, v in PATTERN.items()
        for d in range(min(age - 12, 12))
    ]


def with_births(rows, women, seed):
    generator = np.random.default_rng(seed)
    return [
        r | {"rate": None, "exposure": women, "births": int(generator.poisson(women * r["rate"]))}
        for r in rows
    ]


def page(rows, **options):
    return fertifit.fit_marital_duration(rows=rows, **options).model_dump()


def field(entries, name="value"):
    return np.array([entry[name] for entry in entries], dtype=float)


def test_recovers_known_parameters():
    result = page(table())
    assert result["converged"]
    assert field(result["levels"]) == pytest.approx(list(LEVELS.values()))
    assert field(result["age_pattern"]) == pytest.approx(list(PATTERN.values()))
    assert field(result["control"]) == pytest.approx(
        control(field(result["control"], "marriage_cohort"))
    )
    assert result["allowance"]["value"] == pytest.approx(0.3)
    assert codes(result) == {"durations_weighted_equally"}


@pytest.mark.parametrize("counts", [True, False])
def test_intervals_cover(counts):
    inside = []
    for seed in range(60):
        rows = with_births(table(), 3000, seed)
        if not counts:
            rows = [
                r | {"rate": r["births"] / 3000, "births": None, "exposure": None} for r in rows
            ]
        result = page(rows)
        truth = [*LEVELS.values(), *control(field(result["control"], "marriage_cohort"))]
        entries = result["levels"] + result["control"]
        inside += list((field(entries, "lower") < truth) & (truth < field(entries, "upper")))
    assert 0.92 < np.mean(inside) < 0.98


def test_check_value_with_natural_fertility():
    natural = {24: 0.460, 25: 0.455, 30: 0.420}
    rows = [
        {"age": age, "duration": d, "rate": 0.9 * n * np.exp(-0.05 * d)}
        for age, n in natural.items()
        for d in (1, 3, 8)
    ]
    rows.append({"age": 25, "duration": 5, "rate": 0.318919})
    result = page(rows, age_pattern="natural", reference_duration=0)
    assert (result["levels"][0]["value"], result["control"][0]["value"]) == pytest.approx(
        (0.9, -0.05), abs=1e-6
    )
    assert result["rows"][-1]["fitted"] == pytest.approx(0.318919, abs=1e-6)
    assert result["allowance"] is None


def test_one_year_has_one_control_and_implied_rates_weighted_by_exposure():
    rows = [r | {"exposure": 100.0 * (1 + r["duration"])} for r in table([1950], lambda _: -0.07)]
    result = page(rows)
    assert [(c["marriage_cohort"], c["value"]) for c in result["control"]] == [
        (None, pytest.approx(-0.07))
    ]
    youngest = [r for r in rows if r["age"] == 20]
    expected = np.average(field(youngest, "rate"), weights=field(youngest, "exposure"))
    assert result["implied_rates"][0]["fitted"] == pytest.approx(expected)


def test_what_the_table_cannot_tell_is_null():
    result = page(table([1950]), control="by_cohort")
    assert "parameters_not_identified" in codes(result)
    assert result["allowance"]["value"] is None


@pytest.mark.parametrize(
    ("extra", "pointer"),
    [
        ({"year": 1950, "age": 20, "width": 5, "duration": 0, "rate": 0.3}, "/rows/0"),
        (
            {"year": 1950, "age": 20, "width": 5, "duration": 7, "duration_width": 2, "rate": 0.3},
            "/rows/7",
        ),
        ({"year": 1950, "age": 44, "duration": 0, "rate": 0.1}, "/rows/56"),
        ({"age": 45, "duration": 0, "rate": 0.1}, "/rows/56/year"),
        ({"year": 1950, "age": 45, "duration": 0, "rate": 40}, "/unit"),
        ({"year": 1950, "age": 45, "duration": 0, "births": 4}, "/rows/56/exposure"),
    ],
)
def test_faults_are_pointed_at(extra, pointer):
    assert pointer in refusal(page, [*table([1950]), extra]).pointers
