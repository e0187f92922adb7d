"""What is made of ranges and of births without an age, however they were sent."""

import json

import numpy as np
import pytest
from click.testing import CliRunner
from scipy import stats

import fertifit
from fertifit.cli import main
from fertifit.core.schedule.incomplete import within_range
from tests.registers.helpers import RATES, codes, counts, simulated
from tests.support.registers import DAMAGES, damaged, labelled, score, totals_of

SOUND = [12, 48, 101, 118, 61, 13, 1]


@pytest.mark.parametrize("ends", [(0, 4), (1, 9), (1, 2), (30, 75), (5000, 5018)])
@pytest.mark.parametrize("share", [0.3, 0.8, 1, 1.1])
def test_the_moments_in_a_range_are_those_of_scipys_poisson(ends, share):
    mean = ends[1] * share if ends[1] < 100 else ends[1] + 200 * (share - 1)
    numbers = np.arange(ends[0], ends[1] + 1)
    chances = stats.poisson.pmf(numbers, mean)
    middle = np.average(numbers, weights=chances)
    found = within_range(*np.array([[mean], *zip(ends)], dtype=float))
    expected = middle, np.average((numbers - middle) ** 2, weights=chances)
    assert np.ravel(found) == pytest.approx(expected, rel=1e-4)


def test_a_mean_far_outside_its_range_leaves_the_count_at_an_end():
    mean, variance = within_range(np.array([1e-200, 1e9]), np.full(2, 1.0), np.full(2, 9.0))
    assert mean == pytest.approx([1, 9], abs=0.25)
    assert (variance < 0.3).all()


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_table_gives_the_totals_of_the_sound_one(damage):
    # The areas of one table share much of their error, so it takes several to judge coverage.
    scores = []
    for seed in range(3):
        table, truth = simulated(seed, areas=12, years=8)
        given = damaged(table, damage, np.random.default_rng(1))
        first = given.pop("table")
        scores.append(
            [
                score(totals_of(work(first, **given)), totals_of(work(labelled(table))), truth)
                for work in (fertifit.smooth, fertifit.fit_batch)
            ]
        )
    for error, covered, answered in np.mean(scores, axis=0):
        assert (error, answered) == (pytest.approx(0, abs=0.02), 1)
        assert covered >= 0.9


@pytest.mark.parametrize(("seed", "damage"), list(enumerate(DAMAGES)))
def test_every_operation_and_way_in_prepares_the_same_figures(client, tmp_path, damage, seed):
    table, _ = simulated(seed, areas=4, years=5)
    given = damaged(table, damage, np.random.default_rng(seed))
    if "recode" in given:
        given["recode"] = type(table)(given["recode"].items(), columns=["from", "to"])
    files = {name: tmp_path / f"{name}.csv" for name in given}
    for name, frame in given.items():
        frame.to_csv(files[name], index=False)
    first, path = given.pop("table"), files.pop("table")
    women = labelled(table)[table.year == 2019].assign(year=2020).drop(columns="births")
    read = fertifit.read_table(first, **given)
    flags = [f"--{name}={file}" for name, file in files.items()]
    form = {name: file.read_bytes() for name, file in (files | {"file": path}).items()}
    answers = [
        fertifit.smooth(first, **given).model_dump(),
        fertifit.smooth(first.sample(frac=1, random_state=seed), **given).model_dump(),
        fertifit.smooth(read.to_csv().encode()).model_dump(),
        client.post("/smooth?format=json", files=form).json(),
        client.post("/smooth", json={"schedules": read.model_dump()["schedules"]}).json(),
        json.loads(CliRunner().invoke(main, ["smooth", str(path), *flags, "-f", "json"]).stdout),
        fertifit.fit_batch(first, model="gamma", bootstrap=0, **given).model_dump(),
        fertifit.split_batch(first, **given).model_dump(),
        fertifit.project_regions(women, history=first, **given).model_dump(),
    ]

    def whose(item):
        keys = {key["name"]: key["value"] for key in item["keys"]}
        return keys["region"], item.get("year") or int(keys["year"])

    def account(answer):
        return {
            (*whose(row), row["treatment"], row["ages"]): row["births"]
            for row in answer["prepared"]
        }

    def observed(answer):
        results = (each.get("fit", each) for each in answer["results"])
        return {
            (*whose(one), row["age"]): row["observed"] for one in results for row in one["rows"]
        }

    for answer in answers[1:]:
        assert account(answer) == pytest.approx(account(answers[0]), rel=1e-6)
    for answer in answers[1:7]:
        assert observed(answer) == pytest.approx(observed(answers[0]), rel=1e-6)
    assert bool(account(answers[0])) == (damage not in ("year-end stocks", "new boundaries"))


def test_one_areas_history_is_prepared_as_it_is_for_smoothing():
    table, _ = simulated(3, areas=1, years=12)
    history = damaged(table, "1-9", None)["table"]
    expected = fertifit.smooth(history).prepared
    assert fertifit.project_births(history=history, last_year=2030).prepared == expected != []
    assert fertifit.complete_cohorts(history).prepared == expected


def test_unknown_ages_leave_the_total_as_sure_and_the_mean_age_less_so():
    """The total rests on all the births, and the mean age on those that have one."""
    stated = np.array(SOUND) * 10
    whole, some = (
        fertifit.fit(
            counts((stated * n).tolist(), 20_000, births_age_unknown=(2 - n) * 3540)
        ).indicators
        for n in (2, 1)
    )
    total, mean_age = (
        (b.observed_upper - b.observed) / (a.observed_upper - a.observed)
        for a, b in zip(whole[:2], some, strict=False)
    )
    assert (total, mean_age) == pytest.approx((1, 2**0.5), rel=1e-6)
    assert some[1].standard_error / whole[1].standard_error == pytest.approx(2**0.5, rel=0.05)


@pytest.mark.parametrize("operation", [fertifit.fit_batch, fertifit.smooth])
def test_an_area_with_only_a_total_is_standardised_on_the_others(operation):
    women = np.array([3000, 9000, 3000, 1000, 1000, 1000, 1000])
    town = counts([None] * 7, year=2020, births_age_unknown=0.8 * RATES @ women)
    for row, number in zip(town["rows"], women, strict=True):
        row["exposure"] = number
    others = [counts(SOUND, year=2020) for _ in range(9)]
    named = [
        each | {"keys": [{"name": "area", "value": f"A{n}"}]}
        for n, each in enumerate([town, *others])
    ]
    totals = operation(named).to_frame("summary")
    # Its crude rate is above the others', since its women are young.
    assert totals.tfr_lower[0] < 0.8 * 1.77 < totals.tfr_upper[0] < 1.77
    # It has three times the births of any other, but its pattern by age is a guess.
    spans = totals.mean_age_upper - totals.mean_age_lower
    assert spans[0] > spans[1]


@pytest.mark.parametrize("model", [None, "gamma"])
def test_a_range_widens_the_intervals_of_a_fit_and_a_split(model):
    hidden = counts([(1, 9), (1, 9), 10, 12, (1, 9), (1, 9), 0], women=100)
    fit = fertifit.fit(hidden, model=model)
    filled = counts([100 * row.observed for row in fit.rows], women=100)
    plain = fertifit.fit(filled, model=model)
    assert fit.tfr == pytest.approx(plain.tfr)
    assert fit.indicators[0].upper > plain.indicators[0].upper + 0.05
    assert fertifit.split(hidden).rows[7].upper > fertifit.split(filled).rows[7].upper


@pytest.mark.parametrize("ends", [(0, 0), (1, 9)])
def test_a_range_where_many_births_are_expected_is_a_missing_figure(ends):
    fit = fertifit.fit(counts([12, 48, ends, 118, 61, 13, 1]))
    assert fit.tfr == fertifit.fit(counts([12, 48, None, 118, 61, 13, 1])).tfr
    assert "range_not_believed" in codes(fit)


def test_counts_that_are_lacking_whatever_their_size_are_all_missing():
    tables = [
        [(0, 9) if age == n % 7 else count for age, count in enumerate(SOUND)] for n in range(14)
    ]
    prepared = fertifit.fit_batch(list(map(counts, tables))).prepared
    assert [each.treatment for each in prepared] == ["missing"] * 14


@pytest.mark.parametrize(
    ("schedule", "pointer"),
    [
        (counts([(9, 1), *SOUND[1:]]), "/rows/0/births_lower"),
        (counts([(-1, 4), *SOUND[1:]]), "/rows/0/births_lower"),
        ({"rows": [{"age": 20, "births_upper": 4}, {"age": 21, "rate": 0.1}]}, "/rows/0/exposure"),
        ({"rows": [{"age": 20, "rate": 0.1}], "births_age_unknown": 5}, "/births_age_unknown"),
        (counts([None] * 7, births_age_unknown=300), "/births_age_unknown"),
        (counts([(0, 9)] * 7), "/rows"),
    ],
)
def test_what_cannot_be_prepared_is_refused(client, schedule, pointer):
    refusal = client.post("/fit", json={"schedule": schedule}).json()
    assert refusal["errors"][0]["pointer"] == f"/schedule{pointer}"


def test_a_faulty_range_costs_a_batch_only_its_own_schedule():
    batch = fertifit.fit_batch([counts([(9, 1), *SOUND[1:]]), counts([*SOUND[:6], (0, 4)])])
    assert [bool(each.error) for each in batch.results] == [True, False]


def test_the_table_prepared_is_empty_if_nothing_was_done():
    result = fertifit.fit(counts(SOUND))
    assert "prepared" not in result.table_names
    assert result.to_frame("prepared").treatment.tolist() == []
